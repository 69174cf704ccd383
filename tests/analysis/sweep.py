"""How often `explain` names the method, and `compare` the source, of seeded tables.

Run it as `PYTHONPATH=tests python -m analysis.sweep`. docs/analysis.md has the figures.
The exit status is 1 if a correctly rounded table is given another method.
"""

import argparse
import os
import sys
from collections import Counter

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from analysis.computers import METHODS, TELLING, computed, explained
from analysis.copyists import collated, family, outcomes

from hilfstafeln import InputError

FAMILIES = {
    "faithful copyists": {},
    "each corrects 15%": {"corrects": 0.15},
    "each corrects 30%": {"corrects": 0.3},
    "each corrects 50%": {"corrects": 0.5},
    "a lost source": {"lost": 1},
    "a lost source, and each corrects 15%": {"lost": 1, "corrects": 0.15},
    "excerpts, and each corrects 15%": {"excerpts": True, "corrects": 0.15},
}


def outcome(table):
    try:
        column = explained(table)
    except InputError:
        return "refused"
    if column.method != table.method:
        return "none" if column.method in ("rounded", "unexplained") else "another"
    found, meant = column.parameters, table.parameters
    if table.method == "constant":
        (constant,) = column.constants
        ratio = meant["estimate"] / (constant.right if constant.name == "π" else 1)
        is_right = constant.name not in ("π", "factor") or (
            abs(constant.estimate / constant.right - ratio) <= 3 * constant.uncertainty
        )
    else:
        is_right = all(found.get(key) == value for key, value in meant.items())
    return "right" if is_right else "other parameters"


def methods(chosen, first, count, verbose):
    """Whether every correctly rounded table was called so."""
    passed = True
    for method in chosen:
        counts, faint = Counter(), Counter()
        for seed in range(first, first + (5 * count if method == "rounded" else count)):
            table = computed(method, seed)
            found = outcome(table)
            is_faint = method != "rounded" and table.errors < TELLING
            (faint if is_faint else counts)[found] += 1
            if verbose and found != "right" and not (is_faint and found == "none"):
                print(f"  seed {seed}, {table.formula}, {table.parameters}: {found}")
        print(f"{method}: {dict(counts)}; with under {TELLING} errors: {dict(faint)}", flush=True)
        if method == "rounded":
            passed = counts.keys() == {"right"}
    return passed


def descents(first, count):
    for name, options in FAMILIES.items():
        counts = Counter()
        for seed in range(first, first + count):
            witnesses = family(seed, (3, 4, 5, 8)[seed % 4], **options)
            counts += outcomes(witnesses, collated(witnesses).stemma)
        print(f"{name}: {dict(counts)}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=5000, help="the first seed (default: 5000)")
    parser.add_argument("--tables", type=int, default=100, help="of each method; 5 times rounded")
    parser.add_argument("--families", type=int, default=20, help="of each kind (default: 20)")
    parser.add_argument("--only", nargs="+", choices=[*METHODS, "families"])
    parser.add_argument("--verbose", action="store_true", help="name the tables that are missed")
    options = parser.parse_args()
    chosen = [method for method in METHODS if method in (options.only or METHODS)]
    passed = methods(chosen, options.first, options.tables, options.verbose)
    if not options.only or "families" in options.only:
        descents(options.first, options.families)
    return not passed


if __name__ == "__main__":
    sys.exit(main())
