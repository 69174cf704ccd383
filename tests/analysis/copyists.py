"""Seeded families of copies, whose descent is known."""

import io
import random
from collections import Counter
from dataclasses import dataclass, field
from functools import cache

from analysis.computers import half_up, misprinted, mp

from hilfstafeln import compare

ROWS, FIRST, PLACES = 200, 1000, 7


@cache
def right(row):
    return half_up(mp.log10(FIRST + row) * 10**PLACES)


@dataclass
class Copy:
    """`errors` has the wrong figures by their rows."""

    errors: dict = field(default_factory=dict)
    rows: range = range(ROWS)

    def copied(self, chance, adds=8, corrects=0.0, rows=None):
        rows = rows or self.rows
        errors = {r: e for r, e in self.errors.items() if r in rows and chance.random() >= corrects}
        for row in chance.sample([row for row in rows if row not in errors], adds):
            # The last five digits, so that the table is still known for what it is.
            head, tail = divmod(right(row), 10**5)
            errors[row] = head * 10**5 + misprinted(10**5 + tail, chance) % 10**5
            errors[row] += 3 * (errors[row] == right(row))
        return Copy(errors, rows)

    def mixed_with(self, other, cut=ROWS // 2):
        """This one as far as a row, and the other from there on."""
        errors = {r: e for r, e in self.errors.items() if r < cut}
        return Copy(errors | {r: e for r, e in other.errors.items() if r >= cut})

    @property
    def data(self):
        figures = ((row, str(self.errors.get(row, right(row)))) for row in self.rows)
        return "".join(f"{FIRST + row}\t{x[0]}.{x[1:]}\n" for row, x in figures).encode()


def family(seed, size, corrects=0.0, lost=0, excerpts=False):
    """Each witness's copy and its source: another's name, "lost", or None. The order is random.

    Each copyist adds 5 to 11 errors, and corrects each with the chance `corrects`. Up to `lost`
    sources of several copies are taken away. With `excerpts`, some copies have 2/3 of the rows.
    """
    chance = random.Random(f"{seed} {size}")
    copies, parents = [Copy().copied(chance, chance.randint(8, 16))], [None]
    while len(copies) < size + lost:
        parents.append(chance.randrange(len(copies)))
        source = copies[parents[-1]]
        rows = source.rows
        if excerpts and len(rows) == ROWS and chance.random() < 0.4:
            start = chance.randrange(ROWS // 3)
            rows = range(start, start + ROWS * 2 // 3)
        adds = round(chance.randint(5, 11) * len(rows) / ROWS)
        copies.append(source.copied(chance, adds, corrects, rows))
    forks = [at for at in range(len(copies)) if parents.count(at) > 1]
    gone = chance.sample(forks, min(lost, len(forks)))
    kept = [at for at in range(len(copies)) if at not in gone][:size]
    chance.shuffle(kept)

    def source_of(at):
        parent = parents[at]
        if (
            parent in gone
            and sum(p == parent and (c in kept or c in gone) for c, p in enumerate(parents)) < 2
        ):
            return source_of(parent)  # A lost source of one copy leaves no trace.
        return None if parent is None else "lost" if parent in gone else f"w{parent}"

    return {f"w{at}": (copies[at], source_of(at)) for at in kept}


def named(name, data):
    file = io.BytesIO(data)
    file.name = name
    return file


def collated(witnesses):
    return compare(
        *(named(name, copy.data) for name, (copy, _) in witnesses.items()), stated="log10(x)"
    )


def outcomes(witnesses, stemma):
    """Of the witnesses that have a source, and of lines that lead to one that has none."""
    counts = Counter()
    for descent in stemma:
        source, found = witnesses[descent.file][1], descent.parent and descent.parent.split()[0]
        if source or found:
            counts["right" if found == source else "wrong" if found else "left open"] += 1
    return counts
