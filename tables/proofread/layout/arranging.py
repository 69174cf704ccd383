"""From a grid to tables: which columns are arguments, and how blocks and pages follow on."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..figures import is_blank
from ..headings import quantity_hint
from .arguments import Arguments, read_angle, read_arguments, regularity
from .model import Argument, Cell, Grid, Row, Run, Transcription, Unused
from .words import heading_angles, sort_of, words_of

_SAMPLE = 120


class Arrangement(NamedTuple):
    """One guess at where the arguments are."""

    start: int = 0  # counted among the columns that hold figures
    parts: int = 0  # columns to an argument; 0: as many as it seems
    blocks: bool = True
    across: bool = False  # the headings give the degrees or the minutes


class _Block(NamedTuple):
    argument: list[int]
    values: list[int]
    echoes: list[int]


@dataclass(slots=True)
class _Strip:
    """One block of one run."""

    run: Run
    block: _Block
    degree: Fraction | None = None
    offset: Fraction | None = None

    def headings(self, columns: list[int]) -> list[str]:
        given = self.run.headings if self.offset is None else []
        return [given[at] if at < len(given) else "" for at in columns]


def arrangements(grids: list[Grid]) -> Iterator[Arrangement]:
    """The guesses worth trying, the likeliest first."""
    yield Arrangement()
    runs = [run for grid in grids for run in grid if run.rows]
    if any(_angles_above(run) for run in runs[:50]):
        yield Arrangement(across=True)
    yield Arrangement(blocks=False)
    if not runs:
        return
    rows = max(grids, key=lambda grid: sum(len(run.rows) for run in grid))
    sample = [row for run in rows for row in run.rows][:_SAMPLE]
    figured = _figured(sample)
    for parts in (1, 2, 3):
        if parts < len(figured) and all(_is_sixties(sample, at) for at in figured[1:parts]):
            yield Arrangement(parts=parts)
    for start in range(1, len(figured)):
        if len(sample) > 2 and regularity(_read(sample, [figured[start]]).values)[0] > 0.6:
            yield Arrangement(start=start, blocks=False)


def arrange(grids: list[Grid], guess: Arrangement, unused: Unused) -> list[Transcription]:
    strips = [strip for grid in grids for strip in _strips(grid, guess)]
    strips.sort(key=lambda strip: strip.run.position)
    stacks: list[list[_Strip]] = []
    for strip in strips:
        stack = next((stack for stack in reversed(stacks[-20:]) if _follows(strip, stack[0])), None)
        if stack is None:
            stacks.append([strip])
        else:
            stack.append(strip)
    return [table for stack in stacks for table in _tables(stack, unused)]


def _figured(rows: list[list[Cell]]) -> list[int]:
    return [
        at
        for at, column in enumerate(zip(*rows, strict=True))
        if (sorts := Counter(sort_of(cell.text) for cell in column))["figure"] > sorts["text"]
    ]


def _read(rows: list[list[Cell]], columns: list[int]) -> Arguments:
    texts = [tuple(row[at].text for at in columns) for row in rows]
    return read_arguments([row for row in texts if any(row)] or [("",)])


def _is_sixties(rows: list[list[Cell]], column: int) -> bool:
    angles = [read_angle(row[column].text) for row in rows if not is_blank(row[column].text)]
    fit = sum(bool(a and len(a.parts) == 1 and a.parts[0] <= 60 and a.first != 0) for a in angles)
    return fit > 0.7 * len(angles)


def _parts(rows: list[list[Cell]], columns: list[int], headings: list[str]) -> int:
    """Whether the next one or two columns are the minutes and seconds of the first."""
    best, score = 1, regularity(_read(rows, columns[:1]).values)[0] if len(rows) > 1 else 0
    for parts in range(2, min(4, len(columns))):
        column = columns[parts - 1]
        first = read_angle(rows[0][columns[0]].text)
        if not _is_sixties(rows, column) or (first and len(first.parts) > 1):
            break
        texts = [row[column].text for row in rows] + headings[column : column + 1]
        marked = any(
            re.search(r"(?i)['′’″\"]$|^min|^se[ck]", text) for text in texts[:3] + texts[-1:]
        )
        zeros = all(not row[column].text.strip("0") for row in rows)
        even = regularity(_read(rows, columns[:parts]).values)[0] if len(rows) > 1 else 0
        if even > score or zeros or (marked and not re.search(r"\d", texts[-1][3:])):
            best, score = parts, even
    return best


def _strips(grid: Grid, guess: Arrangement) -> Iterator[_Strip]:
    runs = [run for run in grid if run.rows]
    if not runs:
        return
    _join_leading_digits(runs)
    everything = [row for run in runs for row in run.rows]
    headings = next((run.headings for run in runs if run.headings), [])
    kept = [
        at
        for at in range(len(everything[0]))
        if any(sort_of(row[at].text) in ("figure", "text", "infinite") for row in everything)
        or any(heading.startswith("sign") for heading in headings[at : at + 1])
    ]
    sample = everything[:_SAMPLE]
    figured = _figured(sample)[guess.start :]
    if not figured or len(kept) < 2:
        return
    parts = min(guess.parts, len(figured)) or _parts(sample, figured, headings)
    above = _angles_above(runs[0])
    starts = [figured[:parts]]
    if guess.blocks:
        starts += _further_blocks(sample, figured, parts, headings, len(above) > 1)
    blocks = []
    for argument, following in zip(starts, [*starts[1:], [len(everything[0])]], strict=True):
        begin = argument[0] if argument is not starts[0] else 0
        others = [at for at in kept if begin <= at < following[0] and at not in argument]
        echoes = [at for at in others if _is_echo(sample, argument, at)]
        blocks.append(_Block(argument, [at for at in others if at not in echoes], echoes))
    for run in runs:
        angles = _angles_above(run)
        if guess.across and len(blocks) == 1:
            above = angles or above
            yield from _across(run, blocks[0], above)
            continue
        for index, block in enumerate(blocks):
            given = index < len(angles) <= len(blocks) and angles[index].denominator == 1
            if block.values:
                yield _Strip(run, block, angles[index] if given else None)


def _join_leading_digits(runs: list[Run]) -> None:
    """Join a column of `8.510` to the column of `1335.3` beside it."""
    sample = [row for run in runs for row in run.rows][:_SAMPLE]
    for at in range(len(sample[0]) - 1, 1, -1):
        leads = [row[at - 1].text for row in sample if sort_of(row[at - 1].text) == "figure"]
        tails = [row[at].text for row in sample if row[at].text]
        if not leads or len(set(leads)) > len(tails) / 2 or not tails:
            continue
        if all(re.fullmatch(r"\d\d?[.,·]\d{2,3}", lead) for lead in leads) and sum(
            bool(re.fullmatch(r"\*? ?\d{3,4}(?:[.,·]\d+)?n?", tail)) for tail in tails
        ) > 0.8 * len(tails):
            for run in runs:
                run.headings = run.headings[:at] + run.headings[at + 1 :]
                for row in run.rows:
                    tail = row.pop(at)
                    row[at - 1] = Cell(f"{row[at - 1].text} {tail.text}".strip(), tail.line)


def _further_blocks(
    rows: list[list[Cell]], figured: list[int], parts: int, headings: list[str], headed: bool
) -> list[list[int]]:
    first = _read(rows, figured[:parts])
    step = regularity(first.values)[1] if len(first.values) > 1 else None
    found, index = [], parts + 1
    while index + parts < len(figured):
        columns = figured[index : index + parts]
        other = _read(rows, columns)
        even, other_step = regularity(other.values) if len(other.values) > 1 else (0.0, None)
        names = [headings[at] for at in (figured[0], columns[0]) if at < len(headings)]
        same_name = len(names) == 2 and names[0] == names[1] != ""
        goes_on = step and other.values[0].value in {
            argument.value + step for argument in first.values if argument.value is not None
        } - {argument.value for argument in first.values}
        alike = other.angle == first.angle and (
            (even > 0.5 and other_step == step) or (goes_on and len(other.values) < 3)
        )
        same = sum(a.value == b.value for a, b in zip(first.values, other.values, strict=False))
        if (alike or same_name) and (headed or same <= len(other.values) / 2):
            found.append(columns)
            index += parts
        index += 1
    return found


def _is_echo(rows: list[list[Cell]], argument: list[int], column: int) -> bool:
    same = sum(echoes(row[column].text, " ".join(row[at].text for at in argument)) for row in rows)
    return len(rows) > 2 and same > 0.7 * len(rows) and len({row[column].text for row in rows}) > 1


def echoes(text: str, argument: str) -> bool:
    """Whether a cell repeats the argument, or its last part."""
    ours, theirs = re.findall(r"\d+", text), re.findall(r"\d+", argument)
    return bool(ours) and [n.lstrip("0") for n in theirs[-len(ours) :]] == [
        n.lstrip("0") for n in ours
    ]


def _angles_above(run: Run) -> list[Fraction]:
    for line in reversed(run.head[-3:]):
        texts = line.cells or [word.text for word in words_of(line)]
        texts = [re.sub(r"^\D{1,12}[= ]", "", text) for text in texts]
        if angles := heading_angles(texts):
            return angles
    return []


def _across(run: Run, block: _Block, angles: list[Fraction]) -> Iterator[_Strip]:
    """A table of double entry: each heading adds its degrees or minutes to the row's argument."""
    if not angles:
        yield _Strip(run, block)
        return
    each = max(1, len(block.values) // len(angles))
    for index, angle in enumerate(angles):
        if values := block.values[index * each : (index + 1) * each]:
            part = _Block(block.argument, values, [])
            whole = all(angle.denominator == 1 for angle in angles) and angles[:2] != [0, 1]
            yield _Strip(run, part, angle, Fraction(0)) if whole else _Strip(run, part, None, angle)
    if rest := block.values[len(angles) * each :]:
        yield _Strip(run, _Block(block.argument, rest, []))


def _follows(strip: _Strip, first: _Strip) -> bool:
    ours, theirs = strip.block, first.block
    if (len(ours.argument), len(ours.values)) != (len(theirs.argument), len(theirs.values)):
        return False
    if (strip.offset is None) != (first.offset is None):
        return False
    for a, b in zip(strip.headings(ours.values), first.headings(theirs.values), strict=True):
        hints = [quantity_hint(a), quantity_hint(b)] if a != b else []
        if hints and all(hints) and not hints[0] & hints[1]:
            return False
    return True


def _tables(stack: list[_Strip], unused: Unused) -> list[Transcription]:
    """The strips one below the other; one that gives other values for old arguments is apart."""
    sources: list[list[list[Cell]]] = []
    texts: list[tuple[str, ...]] = []
    degrees = {}
    for strip in stack:
        block = strip.block
        rows = [
            r
            for r in strip.run.rows
            if not all(is_blank(r[at].text) for at in block.argument + block.values)
        ]
        if rows and strip.degree is not None:
            degrees[len(texts)] = strip.degree
        sources.append(rows)
        texts += [tuple(row[at].text for at in block.argument) for row in rows]
    if not texts:
        return []
    given = [at for at, row in enumerate(texts) if any(row)]
    renumbered = {at: index for index, at in enumerate(given)}
    degrees = {renumbered[at]: degree for at, degree in degrees.items() if at in renumbered}
    read = read_arguments([texts[at] for at in given] or [("",)], degrees)
    arguments = (
        read.values[renumbered[at]] if at in renumbered else None for at in range(len(texts))
    )
    tables: list[tuple[Transcription, dict[Fraction | None, str]]] = []
    for strip, source in zip(stack, sources, strict=True):
        rows_read = _rows(strip, [(cells, next(arguments)) for cells in source], unused)
        if not rows_read:
            continue
        firsts = {row.argument.value: row.cells[0].text for row in rows_read}
        for table, seen in tables[-20:]:
            clashes = sum(seen.get(value, text) != text for value, text in firsts.items())
            if clashes <= max(2, 0.6 * len(firsts)):
                table.rows += rows_read
                seen.update(firsts)
                break
        else:
            heading = " ".join(dict.fromkeys(strip.headings(strip.block.argument))).strip()
            title = " ".join(line.text for line in strip.run.head[-12:])[:2000]
            headings = strip.headings(strip.block.values)
            angle = read.angle or strip.offset is not None
            tables.append((Transcription(rows_read, headings, heading, angle, title), firsts))
    if stack[0].offset is not None:
        for table, _ in tables:
            table.rows.sort(key=lambda row: row.argument.value or 0)
    return [table for table, _ in tables]


def _rows(
    strip: _Strip, source: list[tuple[list[Cell], Argument | None]], unused: Unused
) -> list[Row]:
    rows: list[Row] = []
    block = strip.block
    for cells, argument in source:
        values = [cells[at] for at in block.values]
        filled = [at for at, cell in enumerate(values) if not is_blank(cell.text)]
        if not filled:
            continue
        if argument is None:
            if rows and all(is_blank(rows[-1].cells[at].text) for at in filled):
                for at in filled:  # differences, set between the lines
                    rows[-1].cells[at] = values[at]
                continue
            if len(filled) == 1 and len(values[filled[0]].text) < 4:
                continue  # a page number
            argument = Argument("", None)
        elif strip.offset and argument.value is not None:
            argument = Argument(argument.text, argument.value + strip.offset, argument.damage)
        line = cells[block.argument[-1]].line
        if argument.value is None and not any(sort_of(cell.text) == "figure" for cell in values):
            unused.append((line, "no figure in it can be read"))
            continue
        rows.append(Row(line, argument, values, tuple(cells[at] for at in block.echoes)))
    return rows
