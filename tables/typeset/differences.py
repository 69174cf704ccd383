"""Marking the digits in which two figures differ."""

from itertools import groupby

Marked = list[tuple[str, bool]]  # runs of characters, and whether each differs


def marked(figure: str, other: str) -> Marked:
    """Figures of the same places are compared from the right."""
    against = other.rjust(len(figure))[len(other.rjust(len(figure))) - len(figure) :]
    runs = groupby(zip(figure, against, strict=True), key=lambda pair: pair[0] != pair[1])
    return [("".join(own for own, _ in run), differs) for differs, run in runs]
