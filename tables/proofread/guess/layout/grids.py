"""The ways to see a passage as a grid: by its own cells, by its lines, as a stream, on its side."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from statistics import median_high

from ...figures.cells import Cell, Cells
from ...figures.shapes import form_of, whole_part
from ...figures.words import is_blank, is_figure, last_mark, masked, own_cells, phrases_of, words_of
from ...page import MAX_COLUMNS, Line
from .arguments import looks_like_arguments, read_arguments
from .joins import WAYS, are_groups, figures_of, joined, variously_joined, with_sixtieths
from .model import Grid
from .passages import cells_of, is_scale
from .stacks import stacked
from .streams import has_one_cell_a_line, streams
from .tracks import OUT_OF_LINE, OUT_OF_LINE_IF_RAGGED, Tracker

_SAMPLE = 300  # lines that show what a typical one is
_COMMON = 0.2  # lines of one look that are so many belong to the table, whatever they hold
_FLUSH = 0.8  # of the words of a text that is set in columns end where one above them does
_SPACED = 0.6  # wide gaps to a row, where gaps part the columns and single spaces do not
_MERGED = 0.04  # of the cells hold several figures, where a converter has merged them
_FEWEST_LYING = 4  # arguments; so few figures in a line may rise by chance
_SECONDS = 2  # the rank of ″ among the marks
_LONGEST_ROW = 60  # words; a longer line is more likely a table that has lost its line ends


def grids(lines: list[Line], above: Sequence[Line]) -> Iterator[Grid]:
    """The likeliest first. `above` are the lines before the passage."""
    sample = lines[:: len(lines) // _SAMPLE + 1]
    has_cells = sum(len(line.cells or ()) > 1 for line in sample) > len(sample) / 2
    scale = words_of(above[-1]) if above and is_scale(above[-1]) else []
    heads = sum(is_figure(word.text) for word in scale)
    if has_cells and _are_merged(sample):
        yield from _by_lines(lines, has_cells, heads)
        return
    by_rates = all("%" in line.text[:20] for line in sample[1:]) and _may_lie_on_its_side(lines)
    if by_rates:
        yield from _on_its_side(lines)
    widths = sorted(len(cells_of(line)) for line in sample)
    is_stream = widths[len(widths) // 3] < 2 or widths[-1] > _LONGEST_ROW > 10 * len(lines)
    head = lines[:_SAMPLE]
    is_stream = is_stream or (has_one_cell_a_line(head) and not _begin_with_arguments(head))
    if has_cells:
        yield from _by_cells(lines)
    elif is_stream:
        yield from stacked(lines)
        yield from streams(lines, above)
    if not has_cells or any(" " in cell for line in sample for cell in line.cells or ()):
        yield from _by_lines(lines, has_cells, heads)
    if scale and len(lines) <= MAX_COLUMNS:
        yield from _on_its_side([above[-1], *lines])
    elif not by_rates and _may_lie_on_its_side(lines):
        yield from _on_its_side(lines)
    if not (has_cells or is_stream or lines[0].placed or _are_rows(lines[:_SAMPLE])):
        yield from stacked(lines)
        yield from streams(lines, above)


def _may_lie_on_its_side(lines: list[Line]) -> bool:
    """Whether the first line may hold the arguments of the others, though they go by no step."""
    if not 1 < len(lines) <= MAX_COLUMNS:
        return False
    cells: Cells = [cell for cell in cells_of(lines[0]) if is_figure(cell.text)]
    are_labelled = not any(is_figure(row[0].text) for line in lines if (row := cells_of(line)))
    if not (_FEWEST_LYING if are_labelled else 2 * len(lines)) < len(cells) <= MAX_COLUMNS:
        return False
    values = read_arguments(cells, [lines[0]] * len(cells)).values
    return len(values) == len(cells) and all(a < b for a, b in pairwise(values))


def _are_rows(lines: list[Line]) -> bool:
    """Whether the lines are of one length and begin with arguments, as no wrapped text does."""
    rows = [words_of(line) for line in lines]
    return len(set(map(len, rows))) == 1 and looks_like_arguments([row[0] for row in rows if row])


def _begin_with_arguments(lines: list[Line]) -> bool:
    """As 19 6379654 116 does, though it might be one figure. They may have two fields."""
    rows = [words for line in lines if len(words := words_of(line)) > 1]
    firsts: list[Cells] = [[row[0] for row in rows], [row[0].joined(row[1]) for row in rows]]
    return 2 * len(rows) > len(lines) and any(map(looks_like_arguments, firsts))


def _are_merged(lines: list[Line]) -> bool:
    """Whether a converter has put several figures into many of the cells."""

    def holds_several(text: str) -> bool:
        words = masked(text).split()
        alike = len(words) > 1 and len(set(words[-2:])) == 1 and len(words[-1]) > 2
        return alike and is_figure(words[-1]) and not are_groups(" ".join(words[:-1]), words[-1])

    rows = [[cell for cell in line.cells or () if cell] for line in lines]
    counts = [len(" ".join(row).split()) for row in rows]
    # Merging adds no word to a row; an editor's second reading of a figure does.
    usual = median_high(counts)
    whole = (row for row, count in zip(rows, counts, strict=True) if count <= usual)
    return sum(holds_several(cell) for row in whole for cell in row) > _MERGED * sum(map(len, rows))


def _by_cells(lines: list[Line]) -> Iterator[Grid]:
    rows = [line for line in lines if line.cells is not None]
    columns: list[Cells] = [
        [None] * len(rows) for _ in range(max(len(x.cells or ()) for x in rows))
    ]
    for row, line in enumerate(rows):
        for cell in own_cells(line):
            if cell.text[-1].isdigit() or not is_blank(cell.text):
                columns[int(cell.left)][row] = cell
    columns = [column for column in columns if any(column)]
    yield Grid(rows, joined(columns, WAYS[0], False), "the file's own cells")


def _by_lines(lines: list[Line], has_cells: bool, heads: int) -> Iterator[Grid]:
    sample = [words_of(line) for line in lines[:_SAMPLE]]
    gaps = sum(not a.is_close_to(b) for cells in sample for a, b in pairwise(cells))
    spaced = not has_cells and gaps >= _SPACED * sum(len(cells) > 1 for cells in sample)
    edges = [{cell.right for cell in cells} for cells in sample]
    flush = sum(len(a & b) for a, b in pairwise(edges)) > _FLUSH * sum(map(len, edges[1:]))
    on_a_page = lines[0].placed is not None
    out_of_line = OUT_OF_LINE if on_a_page or (flush and spaced) else OUT_OF_LINE_IF_RAGGED * spaced
    description = "columns by their places" if on_a_page else "columns parted by spaces"
    # OCR parts the groups of a figure in one row and not in the next, so they are joined at once.
    cuts = [figures_of, words_of] if on_a_page else [words_of]
    if sum(last_mark(cells[0].text) == _SECONDS for cells in sample if cells) > len(sample) / 2:
        cuts.append(_with_degree_apart)
    fewer = (len(with_sixtieths(line)) < len(x) for line, x in zip(lines, sample, strict=False))
    if sum(fewer) > len(sample) / 2:
        cuts.append(with_sixtieths)
    for cut in cuts:
        if found := _tracked(lines, cut, out_of_line):
            yield from variously_joined(Grid(*found, description, not out_of_line), spaced, heads)


def _with_degree_apart(line: Line) -> list[Cell]:
    """5°  2′ 0.4″ may be one angle, or an argument and its value."""
    cells, first = words_of(line), line.words()[0]
    if not (cells and first.text.endswith("°") and cells[0].right > first.right):
        return cells
    value = cells[0].text.removeprefix(first.text).strip()
    degree = Cell(first.text, line, first.left, first.right)
    return [degree, Cell(value, line, line.words()[1].left, cells[0].right), *cells[1:]]


def _tracked(
    lines: list[Line], cut: Callable[[Line], list[Cell]], out_of_line: float
) -> tuple[list[Line], list[Cells]] | None:
    sample = [cut(line) for line in lines[:_SAMPLE]]
    looks = [tuple(form_of(cell.text).look for cell in cells) for cells in sample]
    counts, widths = Counter(looks), Counter(map(len, looks))
    seed = max(
        range(len(sample)),
        key=lambda at: (counts[looks[at]] + widths[len(looks[at])]) * (len(looks[at]) - 1),
    )
    # A first row is often the only one with all its degrees and leading digits.
    usual = next(cells for cells in sample[1:] + sample if len(cells) == len(sample[seed]))
    seed = next((at for at in range(min(2, seed)) if _is_fuller(looks[at], looks[seed])), seed)
    if not 1 < len(sample[seed]) <= MAX_COLUMNS:
        return None
    tracker, rows = Tracker(sample[seed], out_of_line), []
    tracker.expect(usual)
    for line in lines:
        cells = cut(line)
        if 0 < len(cells) <= 2 * len(sample[seed]) + 4 and len(tracker.tracks) <= MAX_COLUMNS:
            lone = len(cells) < 3 and counts[tuple(form_of(cell.text).look for cell in cells)]
            if tracker.take_line(cells, anyhow=lone > max(2, _COMMON * len(sample))):
                rows.append(line)
    return (rows, tracker.columns()) if rows else None


def _is_fuller(row: tuple[str, ...], usual: tuple[str, ...]) -> bool:
    words = map(whole_part, row)
    return (
        len(usual) < len(row) <= 2 * len(usual)
        and "text" not in row
        and all(whole_part(look) in words for look in usual)
    )


def _on_its_side(lines: list[Line]) -> Iterator[Grid]:
    """The arguments run along the first line, and each further line is a column."""
    for cut in (phrases_of, words_of):
        rows = [cut(line) for line in lines]
        labels = ["" if is_figure(row[0].text) else row[0].text for row in rows]
        figures: list[list[Cell]] = [
            row[bool(label) :] for row, label in zip(rows, labels, strict=True)
        ]
        kept = [at for at, row in enumerate(figures) if len(row) == len(figures[0]) > 1]
        if len(kept) > 1:
            columns: list[Cells] = [[*figures[at]] for at in kept]
            headings = tuple(labels[at] for at in kept)
            yield Grid([lines[0]] * len(figures[0]), columns, "rows for columns", False, headings)
            return
