"""The seeded tables as their owners would state them, and what a report on one gets wrong."""

import random
from fractions import Fraction

from hilfstafeln import InputError, check

_PLAIN = {
    "log": "log10(x)",
    "ln": "ln(x)",
    "antilog": "10^x",
    "Square": "x^2",
    "Cube": "x^3",
    "Square root": "sqrt(x)",
    "Cube root": "x^(1/3)",
    "√10n": "sqrt(10*x)",
    "Reciprocal": "1/x",
    "exp −x": "exp(-x)",
    "Φ(x)": "ncdf(x)",
    "Γ(x)": "gamma(x)",
    "J0(x)": "besselj(0,x)",
    "J1(x)": "besselj(1,x)",
    "K": "ellipk(x)",
    "E": "ellipe(x)",
}
_INTEREST = {"amounts": "(1+{i})^x", "present values": "(1+{i})^(-x)"}
_INTEREST["annuities"] = "(1-(1+{i})^(-x))/{i}"
_ANGLES = {"degrees": "sigma", "gon": "x*pi/200", "radians": "x"}


def formula_of(family, heading):
    if family in _INTEREST:
        return _INTEREST[family].format(i=f"({heading[:-1]}/100)")
    if angle := _ANGLES.get(family.removeprefix("log ")):
        natural = f"{heading.removeprefix('log ')}({angle})"
        return f"log10({natural})" if family.startswith("log") else natural
    return _PLAIN.get(heading) or f"{heading.split()[0]}(x)"


def statement(printed, with_range):
    """The keywords of `check`."""
    about, arguments = printed.about, sorted(printed.arguments)
    family = about.get("family")
    names = [formula_of(family, c[0]) if family else c[0] for c in about["columns"]]
    keywords = {"stated": names, "ellipsoid": about.get("ellipsoid")}
    ends = {"start": arguments[0], "stop": arguments[-1], "step": arguments[1] - arguments[0]}
    return keywords | (ends if with_range else {})


def stated_table(maker, seed):
    """Every other has displaced rows, and every other is stated with its range."""
    chance = random.Random(f"stated {seed}")
    fixed = {"displaced": chance.uniform(0.1, 0.8)} if chance.random() < 0.5 else {}
    printed = maker(seed, stated=True, **fixed)
    return printed, statement(printed, with_range=chance.random() < 0.5)


def stated_failings(printed, report):
    judged, blamed = set(), {}
    short = set()  # A slip may leave a final 0; if that is dropped, the figure can be right again.
    for table in report.tables:
        columns = [column for column in table.columns if column.truth]
        # The mantissas of 563.1 and 5631 are the same, so without a range either is right.
        is_tenth = printed.about.get("family") == "mantissae" and table.rows[-1].argument < min(
            printed.arguments
        )
        for number, column in enumerate(columns):
            for row, verdict in zip(table.rows, column.verdicts, strict=True):
                cell = row.argument * 10**is_tenth, number
                judged |= {cell} if verdict else set()
                if verdict and verdict.error == 0 and verdict.places < column.places:
                    short.add(cell)
                if verdict and verdict.finding:
                    blamed[cell] = verdict.finding.printed
    every = {(x, n) for x in printed.arguments for n in range(len(printed.about["columns"]))}
    arguments = [finding.printed for finding in report.findings if not finding.column]
    wrong_scale = [f.remark for f in report.findings if f.printed == f.read and f.column]

    def named(cells):
        return [f"{float(Fraction(x)):g} in column {n + 1}" for x, n in sorted(cells)]

    found = {
        "accused": [text for cell, text in blamed.items() if cell not in printed.wrong]
        + arguments
        + wrong_scale,
        "missed": named(printed.wrong & judged - blamed.keys() - short),
        "passed by": named(printed.wrong - judged),
        "overlooked" if report.complete else "left out": named(every - printed.empty - judged),
    }
    return {kind: cells for kind, cells in found.items() if cells}


def stated_trial(maker, seed):
    printed, keywords = stated_table(maker, seed)
    try:
        return printed, stated_failings(printed, check(printed.data, **keywords))
    except InputError as error:
        return printed, {"refused": [str(error)]}
    except Exception as error:  # One crash must not cost the rest of the sweep.
        return printed, {"crashed": [repr(error)]}
