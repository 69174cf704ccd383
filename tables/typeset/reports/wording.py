"""The sentences that the formats of a report share."""

from bisect import bisect
from collections.abc import Iterator
from itertools import groupby

from ...formulas.variables import PLAIN_NUMBER
from ...geodesy.ellipsoids import Ellipsoid
from ...proofread.findings import CheckedColumn, CheckedTable, Finding, UnusedLine
from ...proofread.judge.kinds import OF_A_COLUMN, WITHOUT_SIZE, WORDS
from ...proofread.report import NEXT_STEP, Report
from ...proofread.transcript import Transcript


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def argument(table: CheckedTable) -> str:
    rows = [row for row in table.rows if row.argument is not None]
    if not rows:
        return table.argument
    ends = [extreme(rows, key=lambda row: row.argument or 0).written for extreme in (min, max)]
    variable = table.transcript.variable
    is_angle = variable and variable.is_angle and table.argument == PLAIN_NUMBER.meaning
    what = "an angle" if is_angle else table.argument
    return f"{what}, from {ends[0]} to {ends[1]}, {counted(len(rows), 'row')}"


def column_title(column: CheckedColumn) -> str:
    heading = column.heading if len(column.heading) < 40 else column.heading[:38] + "…"
    return f"column {column.number}" + (f" ({heading})" if heading else "")


def column(column: CheckedColumn, main: Ellipsoid | None = None, is_stated: bool = False) -> str:
    """What a column was taken for."""
    if column.repeats_argument:
        return column.remark
    if column.missing and column.transcribed and not any(column.transcribed.cells):
        return f"{column.quantity or column.name}, not found"
    if not column.quantity:
        return f"not checked{' against a function' * bool(column.least_slip)}: {column.remark}"
    if column.misfit:
        return f"{column.quantity}, as named; {column.remark}"
    name = column.quantity if not column.label.startswith("−") else f"−{column.quantity}"
    if is_stated and column.truth and (formula := column.truth.quantity.formula).text not in name:
        name += f" = {formula.text}" * (not formula.quantity)
    parts = [
        name + "".join(f" at {key} = {value}" for key, value in column.at.items()),
        column.constant and f"with the constant {column.constant} fitted to the figures",
        f"on {column.ellipsoid}" if main and column.ellipsoid not in (None, main) else "",
        column.unit and f"in {column.unit}",
        f"times 10^{column.power}" if column.power else "",
        "" if "sixtieths" in column.notation else counted(column.places, "place"),
        "" if column.notation == "plain" else column.notation,
    ]
    return ", ".join(filter(None, parts)) + (f"; {column.remark}" if column.remark else "")


def ellipsoid(report: Report) -> str:
    description = report.ellipsoid.description
    return (
        f"{report.ellipsoid}{f' ({description})' if description else ''}, {report.ellipsoid_reason}"
    )


def summary(report: Report) -> str:
    counts = report.summary
    irregular = sum(finding.kind == "irregular" for finding in report.findings)
    sentences = {
        f"{counted(counts.cells, 'cell')} checked: {counts.exact:,} exact, "
        f"{counts.last_digit:,} one unit off in the last place, {counts.wrong:,} wrong, "
        f"{counts.unreadable:,} unreadable.": counts.cells or not counts.differenced,
        f"{counted(counts.differenced, 'cell')} not recomputed, but tested by differences: "
        f"{irregular:,} irregular.": counts.differenced,
        f"{counted(counts.doubtful, 'cell')} doubtful in the image.": counts.doubtful,
        f"{counted(counts.missing, 'cell')} missing.": counts.missing,
    }
    return " ".join(sentence for sentence, due in sentences.items() if due)


def verdict(report: Report) -> str:
    failing = [finding for finding in report.findings if not finding.passes]
    faults = sum(finding.kind in OF_A_COLUMN for finding in failing)
    smooth = sum(bool(column.least_slip) for column in report.unchecked_columns)
    pages = sum(bool(page.trouble) for page in report.pages)
    partly = sum(line in report.rests for line in report.unused_lines)
    lines = len(report.unused_lines) - pages - partly  # An unread page is listed among them.
    counts = {"page": pages, "column": len(report.unchecked_columns), "line": lines}
    left = [counted(count, noun) for noun, count in counts.items() if count]
    left += [f"part of {counted(partly, 'line')}"] * bool(partly)
    unchecked = f" Not checked: {' and '.join(left)}." if left else ""
    if smooth:
        unchecked += f" A test by differences stood in for {counted(smooth, 'column')}."
    if report.unchecked_cells:
        judged = report.summary.cells + report.summary.differenced + report.summary.doubtful
        unchecked += (
            f" That leaves out {'about ' * bool(lines + partly)}{report.unchecked_cells:,} of "
            f"{counted(judged + report.unchecked_cells, 'cell')}."
        )
    if not report.passed:
        irregular = sum(finding.kind == "irregular" for finding in failing)
        parts = (
            (len(failing) - faults - irregular, "figure", " to correct"),
            (irregular, "irregular figure", ""),
            (faults, "faulty column", ""),
            (sum(column.misfit for column in report.columns), "column", " other than named"),
        )
        said = (counted(count, noun) + more for count, noun, more in parts if count)
        return f"Failed: {' and '.join(said)}.{unchecked}"
    passed = "Passed" if report.complete else "Passed in part"
    if not report.summary.cells:
        return f"{passed}: no slip shows, but no cell was recomputed.{unchecked}"
    if report.findings:
        within = counted(report.tolerance, "unit")
        return f"{passed}: no cell that was checked is more than {within} off.{unchecked}"
    return (
        f"{passed}: every cell that was checked is exact.{unchecked}"
        if report.notes or not report.complete
        else "Passed: no errors."
    )


def where(line: int, page: str) -> str:
    return f"{page}, line {line}" if page else f"line {line}"


def assumptions(report: Report) -> Iterator[tuple[str, str]]:
    if any(column.ellipsoid for column in report.columns):
        yield "ellipsoid", ellipsoid(report)
    if report.stated_as:
        yield from _stated(report)
    yield "layout", report.layout
    for table in report.tables:
        yield "argument", argument(table)
        for each in table.columns:
            yield column_title(each), column(each, report.ellipsoid, bool(report.stated_as))


def unused(line: UnusedLine, report: Report) -> str:
    """Of a line that was checked in part, it quotes only the figures that were left."""
    text = "  ".join(report.rests.get(line, ())) or line.text
    text = text if len(text) < 60 else text[:58] + "…"
    state = "checked in part" if line in report.rests else "not checked"
    place = where(line.line, line.page) if text or not line.page else line.page
    return f"{place} {state}, {line.reason}" + (text and f": {text}")


def cause(finding: Finding) -> str:
    """The kind of an error, with its size."""
    parts = [WORDS[finding.kind]]
    if finding.units_off and abs(finding.units_off) < 10**6 and finding.kind not in WITHOUT_SIZE:
        parts.append(f"{finding.units_off:+}")
    return ", ".join(parts) + (f"; {finding.remark}" if finding.remark else "")


def fault(finding: Finding) -> str:
    if finding.printed == finding.read:  # The fault is in the heading.
        return f"{finding.remark} ({counted(finding.count, 'cell')})"
    return (
        f"{finding.remark} ({counted(finding.count, 'cell')}); at worst "
        f"{where(finding.line, finding.page)}, {finding.argument}: "
        f"for {finding.printed} read {finding.read}"
    )


def faults_and_cells(report: Report) -> tuple[list[Finding], list[Finding]]:
    return (
        [finding for finding in report.findings if finding.kind in OF_A_COLUMN],
        [finding for finding in report.findings if finding.kind not in OF_A_COLUMN],
    )


def _stated(report: Report) -> Iterator[tuple[str, str]]:
    """Which of the assumptions are the user's."""
    tables = [table.transcript.stated for table in report.tables if table.transcript.stated]
    parts = {
        "range": all(table.range.axis == table.definition.axis for table in tables),
        "places": all(c.defined.rounding_stated for table in tables for c in table.columns),
        "notation": all(c.defined.notation_stated for table in tables for c in table.columns),
        "position": all(any(region.columns for region in table.regions) for table in tables),
    }
    stated = [f"the {name}" for name, is_stated in parts.items() if is_stated]
    yield "stated", ", ".join([report.stated_as, *stated])
    if others := [f"the {name}" for name, is_stated in parts.items() if not is_stated]:
        yield "worked out", ", ".join(others)


def missing(report: Report) -> Iterator[str]:
    """The stated cells that were not found, and whatever else of a description had no place."""
    for table in report.tables:
        for column in (column for column in table.columns if column.missing):
            yield from _missing_in(table.transcript, column)
    yield from unplaced(report)


def unplaced(report: Report) -> Iterator[str]:
    yield from (f"{title}: missing; this table was not found" for title in report.absent)
    yield from report.stray_readings


def _missing_in(table: Transcript, column: CheckedColumn) -> Iterator[str]:
    """Neighbours are named together."""
    at = column.number - 1
    pairs = zip(table.arguments, table.columns[at].cells, strict=True)
    found = [x for x, cell in pairs if cell and x is not None]
    gaps = zip((gap.x for gap in table.gaps if gap.column == at), column.missing, strict=True)
    for _, group in groupby(gaps, lambda pair: bisect(found, pair[0])):
        first, *more = (finding for _, finding in group)
        if more:
            span = f"{first.argument} to {more[-1].argument}"
            yield f"{span}, {column.name}: {1 + len(more):,} cells missing"
        else:
            place = f"{where(first.line, first.page)}, " * bool(first.line)
            due = f"; it should read {first.read}" * bool(first.read)
            yield f"{place}{first.argument}, {column.name}: missing{due}"


def settled(report: Report) -> Iterator[str]:
    """The readings that are a person's."""
    for row, column, reading in report.readings:
        said = "illegible" if reading.illegible else reading.reads
        what = f"read by a person as {said}" if said else "unsure, and not judged" * reading.unsure
        name = column.name if column else "the argument"
        yield f"{row.written}, {name}: {'; '.join(filter(None, [what, reading.note]))}"


def next_step(report: Report) -> str:
    """For a report that is not complete."""
    if report.complete:
        return ""
    is_open = report.doubtful or report.missing or report.stated_as
    if is_open and any(page.scanned for page in report.pages):
        return "To settle what is left beside the image, give -o report.html and open that file."
    if report.stated_as.lower().endswith(".toml"):
        return (
            f"To settle what is left, correct {report.stated_as}, or add a [[region]] or a "
            "[[reading]] to it."
        )
    if not report.stated_as:
        return f"Not all of the table was checked; {NEXT_STEP}."
    return (
        "To settle what is left, write a description with --describe table.toml, add a [[region]] "
        "or a [[reading]] to it, and give --as table.toml."
    )
