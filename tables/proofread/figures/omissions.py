"""Which figures of a column leave out the leading digits of those above them."""

from collections import Counter
from itertools import pairwise

from ...notation.printed import Figure

_SHORTENED = 0.25  # of a column: so many short cells are no lost digits


def _magnitude(figure: Figure) -> float:
    return float(f"{figure.digits}e{-figure.places}")


def shortened_in(figures: list[Figure]) -> set[int]:
    """The cells that leave out their leading digits, by their places in the list."""
    lengths = Counter(len(f.digits) for f in figures)
    if len(lengths) == 1 or max(lengths) > 200:
        return set()
    width, count = lengths.most_common(1)[0]
    if not _continues(figures, width):
        shorter = [(n, size) for size, n in lengths.items() if size < width]
        count, width = max(shorter, default=(0, 0))
        marked = any(f.dittoed or f.starred for f in figures)
        # One digit fewer is as likely a lost digit, unless most of the column does it.
        enough = (
            max(2, _SHORTENED * len(figures))
            if width < max(lengths, key=lengths.__getitem__) - 1
            else 0
        )
        if not (enough or marked) or count < enough or not _continues(figures, width):
            return set()
    longer = Counter({size: n for size, n in lengths.items() if size > width + 1})
    full = longer.most_common(1)[0][0] if longer else width + 1
    first = len(figures[0].digits)
    full = first if first == width + 1 else full
    return {at for at, f in enumerate(figures) if len(f.digits) < (width + full + 1) // 2}


def _continues(figures: list[Figure], width: int) -> bool:
    """Whether cells of so many digits make more sense as the ends of the figures above them."""
    votes = 0
    if len(figures[0].digits) <= width:  # A fragment, or just a cell that is too long.
        longer = [at for at, f in enumerate(figures) if len(f.digits) > width + 1]
        if len(longer) < 2 or longer[0] >= 12:
            return False
    for above, below in pairwise(figures):
        if len(above.digits) > width == len(below.digits):
            if len(above.digits) == width + 1 and (
                above.places != width or (below.pointed and below.places == width - 1)
            ):
                continue  # One digit alone is left out only if it is the characteristic.
            if above.digits[0] == "0" and not (above.pointed or below.pointed):
                votes += 1  # A column that prints its leading zeros has no short numbers.
                continue
            modulus = 10**width
            step = (int(below.digits) - int(above.digits) + modulus // 2) % modulus - modulus // 2
            if below.places == above.places and (
                int(above.digits) + step == int(below.digits) or 0 < below.places == width - 1
            ):
                votes -= 1  # merely a smaller number
                continue
            as_it_stands = abs(_magnitude(below) - _magnitude(above)) * 10.0**above.places
            same_scale = below.places == above.places and int(above.digits) < 3 * modulus
            votes += 1 if as_it_stands > 2 * abs(step) and not same_scale else -1
    if votes <= 0:
        return False
    # A figure that shrinks row by row gets shorter too, but not for most of a column.
    short = [f for f in figures if len(f.digits) == width]
    return votes > 1 or len(short) >= len(figures) / 2 or any(f.dittoed for f in short)
