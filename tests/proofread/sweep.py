"""Proofread many seeded tables: PYTHONPATH=tests python -m proofread.sweep [first] [count]

Of every 20 seeds, 7 are geodetic, 7 classic and 6 faultless tables of unknown functions.
`--only` takes one sort alone, which may also be the faultless tables of `handbooks.py`.
With `--stated`, the tables of known functions are checked as their owners would state them.
"""

import argparse
import sys
from collections import Counter, defaultdict
from functools import partial
from multiprocessing import Pool
from pathlib import Path

from proofread.classics import classic_table, unknown_table
from proofread.handbooks import handbook_table
from proofread.planting import failings, random_table
from proofread.stating import stated_trial

from hilfstafeln import InputError, check

MAKERS = {"geodetic": random_table, "classic": classic_table, "unknown": unknown_table}
TURNS = (list(MAKERS) * 7)[:20]
MAKERS["handbook"] = handbook_table
FAULTLESS = ("unknown", "handbook")
TOTALS = {
    "tables": "tables",
    "accused": "tables in which a sound cell is accused",
    "planted": "errors planted",
    "missed": "  missed in checked columns",
    "passed by": "  missed in cells that were not recomputed",
    "miscorrected": "  found, but wrongly corrected",
    "quoted in part": "  found, but only some groups of the figure quoted",
    "columns": "columns printed",
    "unchecked": "  left unchecked, or checked by differences only",
    "left out": "tables with lines left out, and said to be",
    "overlooked": "tables with cells left out in silence",
    "refused": "files refused",
    "crashed": "crashes",
}
BY_TABLE = ("accused", "left out", "overlooked")


def trial(seed, sort=None, stated=False):
    if stated:
        sort = sort or TURNS[seed % 2]
        return seed, sort, *stated_trial(MAKERS[sort], seed)
    sort = sort or TURNS[seed % len(TURNS)]
    printed = MAKERS[sort](seed)
    try:
        found = failings(printed, check(printed.data))
    except InputError as error:
        found = {"refused": [str(error)]}
    except Exception as error:  # One crash must not cost the rest of the sweep.
        found = {"crashed": [repr(error)]}
    return seed, sort, printed, found


def counted(printed, found):
    about = printed.about
    columns = len(about["columns"]) * (1 + about.get("differences", False))
    counts = Counter({kind: 1 if kind in BY_TABLE else len(cells) for kind, cells in found.items()})
    # A column that was taken for several, as in blocks or double entry, still counts once.
    counts["unchecked"] = min(counts["unchecked"], columns)
    return counts + Counter(
        tables=1,
        planted=len(printed.wrong if about.get("stated") else printed.slips),
        columns=columns,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", nargs="?", type=int, default=0)
    parser.add_argument("count", nargs="?", type=int, default=1000)
    parser.add_argument("--jobs", type=int, help="processes (default: one for each core)")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="save the failing files here")
    parser.add_argument("--only", choices=MAKERS, help="make tables of this sort alone")
    parser.add_argument("--stated", action="store_true", help="say what each table is")
    options = parser.parse_args()
    totals = defaultdict(Counter)
    with Pool(options.jobs) as pool:
        seeds = range(options.first, options.first + options.count)
        for seed, sort, printed, found in pool.imap(
            partial(trial, sort=options.only, stated=options.stated), seeds
        ):
            totals[sort] += counted(printed, found)
            # That an unknown function is not recomputed is no failing.
            if found.keys() - ({"unchecked"} if sort in FAULTLESS else set()):
                about = printed.about
                make = [about.get("family"), "double entry" * about.get("double", False)]
                make = ", ".join(filter(None, [sort, *make, about["file"]]))
                what = "; ".join(f"{kind} {len(x)}: {x[:3]}" for kind, x in found.items())
                print(f"{seed} ({make}) {about['columns']}: {what}", flush=True)
                if options.keep:
                    options.keep.mkdir(parents=True, exist_ok=True)
                    (options.keep / f"{seed}.{about['file']}").write_bytes(printed.data)
    sorts = [sort for sort in MAKERS if sort in totals]
    print(f"\n{'':50}" + "".join(f"{sort:>10}" for sort in sorts))
    for kind, words in TOTALS.items():
        print(f"{words:50}" + "".join(f"{totals[sort][kind]:10}" for sort in sorts))
    fatal = ["accused", "crashed", *["missed", "passed by", "refused"] * options.stated]
    return int(any(counts[kind] for counts in totals.values() for kind in fatal))


if __name__ == "__main__":
    sys.exit(main())
