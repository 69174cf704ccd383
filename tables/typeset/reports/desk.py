"""The editor's desk in the report of a scan: its cards, and what its script needs to save them."""

import hashlib
import json
import re
import shlex
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from pathlib import PurePath
from typing import Any, NamedTuple

from ...proofread.describing import argument_text, parts_of
from ...proofread.description.model import Reading
from ...proofread.findings import EXACT, MISSING
from ...proofread.report import Report
from .cases import CONFIRMED, Case
from .drafts import Draft, drafts_of, stated_file
from .facsimiles import Facsimile, Frame, Tint, facsimiles

MOST_OF_A_KIND = 2000  # cards, of cells that are missing or that share a fault: a book has many
_FEW = 10  # pages, of which even those without a table are shown, so that a box can be drawn


class Call(NamedTuple):
    """How the check was called, less the options that the saved description takes over."""

    files: Sequence[str]
    options: Sequence[str] = ()


class Card(NamedTuple):
    anchor: str
    case: Case
    frame: Frame | None
    scan: int  # the number of its facsimile, or 0
    cell: dict[str, Any] | None  # for the script; None if no description can name it

    @property
    def is_settled(self) -> bool:
        reading = self.case.reading
        return (
            bool(reading and (reading.reads or reading.illegible)) or self.case.state == CONFIRMED
        )

    @property
    def column(self) -> str:
        """With the heading under which the page has it."""
        own, label = self.case.column, self.case.finding.label
        if own is None:
            return "the argument"
        is_told = own.heading and own.heading.strip(" .") not in label
        at = own.truth.quantity.at.items() if own.truth else ()
        label += "".join(f", {key} = {x}" for key, x in at if label == own.heading)
        return f"column {label}" + f" (“{own.heading[:40]}”)" * bool(is_told)


class Desk(NamedTuple):
    cards: list[Card]
    scans: list[Facsimile]
    data: dict[str, Any]
    file: str  # the name under which the description is saved
    command: str


def desk_of(report: Report, cases: list[Case], call: Call | None) -> Desk:
    kinds = [c for c in cases if c.state == MISSING], [c for c in cases if c.is_shared]
    surplus = {id(case): case for own in kinds for case in own[MOST_OF_A_KIND:]}
    tints = [*_tints(report, surplus.values())]
    cases = [case for case in cases if id(case) not in surplus]
    wanted = {row.line.page for table in report.tables for row in table.rows}
    wanted |= {page.name for page in report.pages if len(report.pages) <= _FEW}
    scans = facsimiles(report.pages, [case.finding for case in cases], wanted, tints, report.boxes)
    frames = {frame.number: frame for scan in scans for frame in scan.frames}
    shown = {name: at for at, scan in enumerate(scans, 1) for name in scan.names}
    drafts = drafts_of(report, [*parts_of([table.transcript for table in report.tables])])
    namer = _Namer(report, drafts)
    cards = [
        Card(f"cell-{at}", case, frames.get(at), shown.get(case.finding.page, 0), namer.cell(case))
        for at, case in enumerate(cases, 1)
    ]
    data: dict[str, Any] = {
        "tables": [_table(draft, report) for draft in drafts],
        "pages": sorted({page.number for page in report.pages}),
        "cells": {card.anchor: card.cell for card in cards if card.cell},
        "scans": [{"page": s.number, "turns": s.turns, "boxes": s.regions} for s in scans],
    }
    # Decisions are kept for this report, and for no other that the browser may open.
    identity = json.dumps([data, [scan.image.uri for scan in scans]])
    data["key"] = "hilfstafeln-" + hashlib.sha256(identity.encode()).hexdigest()[:32]
    call = call or Call([report.file])
    file = _file_name(report, call)
    words = ["hilfstafeln", "check", *call.files, "--as", file, *call.options]
    return Desk(cards, scans, data, file, shlex.join(words))


def _tints(report: Report, without_cards: Iterable[Case]) -> Iterator[Tint]:
    """The confirmed cells, and those that are too many for cards."""
    for table in report.tables:
        for own, column in zip(table.transcript.columns, table.columns, strict=True):
            for cell, verdict in zip(own.cells, column.verdicts, strict=False):
                if cell and verdict and verdict.status == EXACT and (box := cell.box):
                    yield Tint(CONFIRMED, cell.line.page, box)
    for case in without_cards:
        if case.finding.box:
            yield Tint(case.state, case.finding.page, case.finding.box)


def _file_name(report: Report, call: Call) -> str:
    if path := stated_file(report.stated_as):
        return path.name
    # Browsers change the other signs in the name of a download.
    stem = re.sub(r"[^\w.-]+", "-", PurePath(call.files[0]).stem).strip(".-")
    return f"{stem or 'table'}.toml"


class _Namer:
    """Names a cell as a [[reading]] does."""

    def __init__(self, report: Report, drafts: list[Draft]) -> None:
        self._numbers = {page.name: page.number for page in report.pages}
        self._parts = [(at, draft, draft.part) for at, draft in enumerate(drafts) if draft.part]
        self._rows: dict[tuple[object, Fraction | None], list[int]] = {}
        for table in report.tables:
            for row, x in enumerate(table.transcript.arguments):
                self._rows.setdefault((table.transcript, x), []).append(row)

    def cell(self, case: Case) -> dict[str, Any] | None:
        for at, draft, part in self._parts:
            if part.table is not case.table or (case.column and case.column not in part.names):
                continue
            if case.column and case.column.role == "unknown" and not case.table.stated:
                continue
            name = part.names[case.column] if case.column else part.variable.name
            place = self._place(case)
            earlier = [r for r in part.readings if (r.argument, r.column) == (case.x, name)]
            earlier = [r for r in earlier if _may_be_at(r, place)]
            return {
                "table": at,
                "name": {"argument": argument_text(case.x, part.variable), "column": name} | place,
                "computed": _computed(case),
                "read": ""
                if case.reading and case.reading.reads
                else case.finding.printed.strip("?"),
                "said": _said(earlier) if case.table.stated else {},
                "unsure": any(reading.unsure for reading in earlier),
                # One that also speaks of the cell's twin stays, and the later reading prevails.
                "replaces": [
                    section
                    for reading in earlier
                    if reading.unsure or place.keys() <= {*_given(reading)}
                    for section in draft.sections_of(reading)
                ],
            }
        return None

    def _place(self, case: Case) -> dict[str, int]:
        """What tells a cell from its twins, if it is printed more than once."""
        cells = case.column.cells if case.column else case.table.cells
        twins = [cell for row in self._rows.get((case.table, case.x), ()) if (cell := cells[row])]
        if len(twins) < 2:
            return {}
        page = self._numbers[case.finding.page]
        on_page = sum(self._numbers[cell.line.page] == page for cell in twins)
        return {"page": page} | ({"line": case.finding.line} if on_page > 1 else {})


def _computed(case: Case) -> str:
    finding = case.finding
    has_value = finding.correct is not None or not finding.kind or finding.printed == finding.read
    is_recomputed = case.column is None or case.column.role != "smooth"
    return finding.read if has_value and is_recomputed else ""


def _given(reading: Reading) -> Iterator[str]:
    return (key for key in ("page", "line") if getattr(reading, key))


def _may_be_at(reading: Reading, place: dict[str, int]) -> bool:
    return all(place[key] == getattr(reading, key) for key in _given(reading) if key in place)


def _said(readings: list[Reading]) -> dict[str, Any]:
    keys = ("reads", "illegible", "unsure", "note")
    return {key: x for reading in readings[-1:] for key in keys if (x := getattr(reading, key))}


def _table(draft: Draft, report: Report) -> dict[str, Any]:
    numbers = {page.name: page.number for page in report.pages}
    lines = draft.part.table.lines if draft.part else []
    return {
        "prefix": draft.prefix,
        "sections": [
            {"text": section.text, "region": section.kind == "region" and section.entries()}
            for section in draft.sections
        ],
        "pages": sorted({numbers[line.page] for line in lines}),
    }
