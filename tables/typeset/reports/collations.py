"""The report of `compare` on three or more witnesses."""

from collections.abc import Iterator, Mapping
from string import ascii_uppercase
from typing import Any, NamedTuple

from ...analysis.descent import stemma
from ...analysis.descent.collation import Collation, SharedErrors
from ...analysis.descent.readings import Reading, Variant
from ...analysis.descent.stemma import Descent
from ..exports.data import json_text
from ..terminal.text import aligned
from . import checks, stemmata
from .analysis_pages import MarkedFigure, cuttings_of, figure_of, page, short_names
from .wording import counted

_CSV = ["argument", "quantity", "file", "reading", "correct", "right", "of_method"]
_LEAST_PROBABILITY = 1e-300  # that a float tells from nothing
MATRIX = (
    "Above the diagonal are the errors that two witnesses share, with a star if that is more than "
    "chance. Below it is the probability of so many in tables that were made apart."
)


class Square(NamedTuple):
    """One of the matrix."""

    text: str
    beyond_chance: bool = False


def formatted(collation: Collation, name: str) -> str | bytes:
    sigla = dict(zip(collation.files, ascii_uppercase, strict=False))
    if name == "text":
        return checks.as_lines(_text(collation, sigla))
    if name == "json":
        return json_text(_document(collation, sigla))
    if name == "csv":
        return checks.as_csv(_CSV, _csv_rows(collation))
    variants = _listed(collation)
    cells = (item for variant in variants for item in variant.cells.items())
    return page(
        "collation",
        name,
        cuttings_of(collation.reports, cells) if name != "tex" else None,
        collation=collation,
        sigla=[*sigla.values()],
        names=short_names(collation.files),
        summary=_summary(collation),
        drawing=stemmata.drawing_of(collation, sigla),
        sentences=[*_sentences(collation, sigla)],
        matrix=_matrix(collation),
        about_the_matrix=MATRIX,
        variants=variants,
        witnesses_of=_witnesses,
        figures_of=lambda variant: [_figure(variant, w) for w in range(len(sigla))],
    )


def _listed(collation: Collation) -> list[Variant]:
    return [variant for variant in collation.variants if not variant.of_method]


def _figure(variant: Variant, witness: int) -> MarkedFigure:
    if variant.cells:
        commonest = max(variant.readings, key=lambda reading: len(reading.witnesses)).witnesses
        other = None if witness in commonest else variant.cells[commonest[0]]
        return figure_of(variant.cells.get(witness), other)
    text = variant.texts.get(witness, "")  # of an argument
    is_wrong = any(witness in each.witnesses and not each.right for each in variant.readings)
    return MarkedFigure(text, variant.read if is_wrong else text)


def _witnesses(reading: Reading) -> str:
    return " ".join(ascii_uppercase[witness] for witness in reading.witnesses)


def _summary(collation: Collation) -> str:
    related = sum(pair.beyond_chance for pair in collation.shared)
    return (
        f"{len(collation.files)} witnesses compared, with "
        f"{counted(len(_listed(collation)), 'place')} of error or disagreement. "
        f"Of their {len(collation.shared)} pairs, {related or 'none'} "
        f"share{'s' * (related < 2)} more errors than chance would give."
    )


def _sentences(collation: Collation, sigla: Mapping[str, str]) -> Iterator[str]:
    for descent in collation.stemma:
        yield f"{sigla[descent.file]} {_origin(descent, sigla)}."
    for lost in collation.lost:
        of = f"a copy of {sigla.get(lost.parent, lost.parent)}" if lost.parent else "a source"
        unsure = "; the errors do not settle where it came from" * (lost.status == stemma.UNSETTLED)
        yield f"{lost.file.capitalize()} is {of} that is not among the files{unsure}."


def _origin(descent: Descent, sigla: Mapping[str, str]) -> str:
    def source(files: tuple[str, ...], lost: bool) -> str:
        names = [sigla[file] for file in files]
        if len(names) == 1 and lost:
            return f"a lost copy of {names[0]}"
        return (
            "a lost source" if lost and not names else " and ".join(names) or "none of the others"
        )

    sure = f" (support {descent.support:.2f})" if descent.support is not None else ""
    if descent.status == stemma.COPY and descent.parent:
        return f"was copied from {sigla.get(descent.parent, descent.parent)}{sure}"
    if descent.status == stemma.FIRST:
        return f"is a source of others, and was copied from none of them{sure}"
    if descent.status == stemma.UNRELATED:
        return "shares no more errors with any other than chance would give it"
    if descent.status == stemma.TWO_SOURCES:
        both = " and ".join(sigla.get(file, file) for file in descent.sources)
        return f"has errors of two sources, {both}, so no line is drawn{sure}"
    rivals = ", or ".join(
        f"from {source(r.files, r.lost)} ({r.support:.2f})" for r in descent.rivals
    )
    return f"is not placed: the errors do not settle whether it was copied {rivals}"


def _probability(pair: SharedErrors) -> str:
    if not pair.evidence.cells:
        return "–"
    probability = max(pair.evidence.probability, _LEAST_PROBABILITY)
    return format(probability, ".1g" if probability > 0.001 else ".0e").replace("e-0", "e-")


def _matrix(collation: Collation) -> list[list[Square]]:
    squares = [[Square("·")] * len(collation.files) for _ in collation.files]
    for pair in collation.shared:
        count = (
            f"{pair.evidence.shared:,}{'*' * pair.beyond_chance}" if pair.evidence.cells else "–"
        )
        squares[pair.first][pair.second] = Square(count, pair.beyond_chance)
        squares[pair.second][pair.first] = Square(_probability(pair))
    return squares


def _text(collation: Collation, sigla: Mapping[str, str]) -> Iterator[str]:
    for (file, siglum), report in zip(sigla.items(), collation.reports, strict=True):
        yield f"Assumed for {siglum}, {file}"
        yield from checks.assumptions(report)
        yield from (f"  {line}" for line in checks.unused(report))
    yield from ["", "Variant readings"] * bool(variants := _listed(collation))
    for variant in variants:
        readings = [
            f"{r.text} {_witnesses(r)}{' (right)' * bool(r.right)}" for r in variant.readings
        ]
        if variant.read and not any(reading.right for reading in variant.readings):
            readings.append(f"correct {variant.read}")
        yield f"  {variant.argument}, {variant.label}: {'; '.join(readings)}"
    yield from ["", "Shared errors, and below the diagonal their probability by chance"]
    rows = [
        [siglum, f"{errors:,}", *(square.text for square in squares)]
        for siglum, errors, squares in zip(
            sigla.values(), collation.errors, _matrix(collation), strict=True
        )
    ]
    yield from (f"  {x}" for x in aligned([["", "errors", *sigla.values()], *rows]).splitlines())
    yield from ["", "Stemma", *(f"  {line}" for line in stemmata.outline(collation, sigla)), ""]
    yield from _sentences(collation, sigla)
    yield from ["", *collation.notes] if collation.notes else []
    yield from ["", _summary(collation)]


def _document(collation: Collation, sigla: Mapping[str, str]) -> dict[str, Any]:
    files = collation.files
    witnesses = zip(
        sigla.items(), collation.reports, collation.cells, collation.errors, strict=True
    )
    return {
        "format_version": checks.FORMAT_VERSION,
        "witnesses": [
            checks.assumed(report)
            | {"file": file, "siglum": siglum, "cells": cells, "errors": errors}
            for (file, siglum), report, cells, errors in witnesses
        ],
        "quantities": collation.quantities,
        "variants": [
            {
                "argument": variant.argument,
                "quantity": variant.quantity,
                "correct": checks.decimal(variant.correct),
                "readings": [
                    {"text": r.text, "files": [files[w] for w in r.witnesses]}
                    | {"right": r.right, "of_method": r.of_method}
                    for r in variant.readings
                ],
            }
            for variant in collation.variants
        ],
        "shared": [
            {
                "files": [files[first], files[second]],
                "cells": evidence.cells,
                "shared": evidence.shared,
                "expected": f"{evidence.expected:.3g}",
                "probability": f"{evidence.probability:.2g}",
                "beyond_chance": beyond_chance,
            }
            for first, second, evidence, beyond_chance in collation.shared
        ],
        "stemma": [
            {
                "file": each.file,
                "parent": each.parent,
                "status": each.status,
                "support": each.support,
                "sources": each.sources,
                "rivals": [rival._asdict() for rival in each.rivals],
                "remark": f"{each.file} {_origin(each, {file: file for file in files})}.",
            }
            for each in collation.stemma
        ],
        "lost": [{"name": x.file, "parent": x.parent, "status": x.status} for x in collation.lost],
        "notes": collation.notes,
    }


def _csv_rows(collation: Collation) -> Iterator[dict[str, Any]]:
    for variant in collation.variants:
        for reading in variant.readings:
            for witness in reading.witnesses:
                yield {
                    "argument": variant.argument,
                    "quantity": variant.quantity,
                    "file": collation.files[witness],
                    "reading": variant.texts[witness],
                    "correct": checks.decimal(variant.correct),
                    "right": reading.right,
                    "of_method": reading.of_method,
                }
