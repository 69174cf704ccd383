"""What kind of slip turns the right digits into the printed ones."""

from ...notation.printed import BAR

WORDS = {
    "last_digit": "last digit",
    "digit_replaced": "one digit replaced",
    "digits_swapped": "two digits swapped",
    "digit_lost": "a digit lost",
    "digit_added": "a digit added",
    "wrong_sign": "wrong sign",
    "neighbouring_row": "a neighbouring row's value",
    "misprinted_argument": "misprinted argument",
    "run": "a run of rows with the same error",
    "other": "several digits wrong",
    "wrong_mark": "the star for a change of the leading digits",
    "irregular": "irregular in its differences; not recomputed",
    "doubtful": "the image does not settle it",
    "missing": "not found",
    "ocr_damage": "OCR damage",
    "unreadable": "unreadable",
    "truncated": "cut off, not rounded",
    "drift": "drift",
    "wrong_scale": "wrong scale",
}
WITHOUT_SIZE = (
    "digit_lost",
    "digit_added",
    "wrong_sign",
    "wrong_mark",
)  # so no tolerance lets them pass
OF_A_COLUMN = ("truncated", "drift", "wrong_scale")


def slip(printed: str, right: str) -> str:
    """The kind of a single slip between two strings of digits, or "other"."""
    if len(printed) == len(right):
        wrong = [at for at, (a, b) in enumerate(zip(printed, right, strict=True)) if a != b]
        if len(wrong) == 1:
            return "digit_replaced"
        if len(wrong) == 2:
            i, j = wrong
            if j - i <= 2 and (printed[i], printed[j]) == (right[j], right[i]):
                return "digits_swapped"
    elif _lacks_one(printed, right):
        return "digit_lost"
    elif _lacks_one(right, printed):
        return "digit_added"
    return "other"


def _lacks_one(short: str, long: str) -> bool:
    if len(short) + 1 != len(long):
        return False
    at = next((at for at, digit in enumerate(short) if digit != long[at]), len(short))
    return short[at:] == long[at + 1 :]


def marked(text: str, other: str) -> list[tuple[str, bool]]:
    """The text in pieces, each with whether it differs from the other in its digits or sign."""
    ours = [at for at, c in enumerate(text) if c.isalnum() or c in "-−"]
    theirs = [c.replace("−", "-") for c in other if c.isalnum() or c in "-−"]
    signs = [text[at].replace("−", "-") for at in ours]
    if len(signs) == len(theirs):
        wrong = {at for at, a, b in zip(ours, signs, theirs, strict=True) if a != b}
    else:
        width = min(len(signs), len(theirs))
        start = next((i for i in range(width) if signs[i] != theirs[i]), width)
        end = next(
            (i for i in range(width - start) if signs[-1 - i] != theirs[-1 - i]), width - start
        )
        wrong = set(ours[start : len(ours) - end])
    wrong |= {at + 1 for at in wrong if text[at + 1 : at + 2] == BAR}
    pieces: list[tuple[str, bool]] = []
    begin = 0
    for at in range(1, len(text) + 1):
        if at == len(text) or (at in wrong) != (begin in wrong):
            pieces.append((text[begin:at], begin in wrong))
            begin = at
    return pieces
