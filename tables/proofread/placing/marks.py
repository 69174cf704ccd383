"""The custom of a column in its '− 10' and in its stars, and so where each is due."""

from collections import Counter

from ..description.truth import Truth
from ..figures.entries import Entries
from ..transcript import Transcript


def due_tens(table: Transcript, entries: Entries, truth: Truth) -> dict[int, int]:
    """What should be taken off behind each right logarithm, by the custom of its column."""
    added, nets = {}, [0]
    for row, (entry, x) in enumerate(zip(entries.cells, table.arguments, strict=True)):
        if not (entry and entry.kept and entry.kept.tens) or x is None:
            continue
        if entry.units == truth.units(x, entry.places, entry.units):
            bare = truth.bare(x, entry.places) or 0
            added[row] = (entry.units - bare) // 10 ** max(0, entry.places)
            nets.append(added[row] - entry.kept.tens)
    usual = Counter(nets).most_common(1)[0][0]
    return {row: tens - usual for row, tens in added.items() if len(added) > 2}


def due_stars(table: Transcript, entries: Entries, truth: Truth) -> dict[int, bool]:
    """A star says that the leading digits have changed since they were last printed.

    Some books star every such figure and others only the first. By double entry, a row may answer
    to its own first figure.
    """
    ends = enumerate(entries.cells if entries.abbreviated else ())
    starred = {row: e.kept.starred for row, e in ends if e and e.tail and e.kept}
    if not any(starred.values()):
        return {}
    rights = {
        row: abs(right)
        for row, (entry, x) in enumerate(zip(entries.cells, table.arguments, strict=True))
        if entry and x is not None
        if (right := truth.units(x, entries.places, entry.units)) is not None
    }
    rules: list[dict[int, bool]] = [{} for _ in range(3 if table.across else 2)]
    printed = above = None
    for row, right in rights.items():
        if (entry := entries.cells[row]) and row in starred and printed is not None:
            first = rights.get(row - row % (table.across or 1))
            for rule, before in zip(rules, (printed, above, first), strict=False):
                one = 10**entry.tail
                rule[row] = starred[row] if before is None else right // one != before // one
        elif row not in starred:
            printed = right
        above = right
    return min(rules, key=lambda rule: sum(due != starred[row] for row, due in rule.items()))
