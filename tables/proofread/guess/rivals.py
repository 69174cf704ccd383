"""Of the rival readings of one passage, the one that its figures bear out best."""

from dataclasses import replace

from ..page import Line
from .layout.arguments import goes_evenly
from .layout.grids import grids
from .layout.model import Table
from .layout.passages import Surroundings
from .layout.tables import readings
from .mending.cuts import with_cuts_moved
from .mending.degrees import by_degrees
from .request import Request
from .scores import (
    BETTER,
    ENOUGH_IF_LONG,
    LONG,
    MOST,
    MUCH_BETTER,
    SAMPLE,
    SMOOTH,
    digits_in,
    enough_for,
    explained_digits,
    score_of,
)
from .series.columns import guess_table
from .series.table_guess import TableGuess

_MOST_READINGS, _MOST_IF_NAMED, _MOST_THOROUGH = 8, 3, 2
_MOST_SEARCHED = 40  # columns of all readings; so many take about a second
_MOST_PIECES = 3  # A reading that falls into more tables, of a few rows each, is none.
_SOUND = 0.85  # of a column's cells
_WIDE = 8  # columns


def best_reading(passage: list[Line], around: Surroundings, request: Request) -> list[TableGuess]:
    if request.entries:
        # Columns that are wrongly named tell nothing of the layout, so it is sought without them.
        free = best_reading(passage, around, replace(request, entries=()))
        named = [guess_table(guess.table, request) for guess in free]
        is_laid_out = sum(map(score_of, free)) > SMOOTH * MOST * digits_in(passage)
        if is_laid_out or any(explained_digits(guess) for guess in named):
            return named
    enough = enough_for(passage)
    most, best_grid, searched = -1.0, None, 0
    best: list[TableGuess] = []
    seen: set[object] = set()
    settled = ""  # the way of seeing the passage that accounts for it, if only as smooth
    for grid in grids(passage, around.above(passage[0])):
        if settled not in ("", grid.description):
            break
        is_firm = best and not (best[0].table.loose or best[0].table.counted)
        if grid.loose and is_firm and most > ENOUGH_IF_LONG * enough:
            break  # Cells or gutters that explain a fair part are better than any guess.
        for tables in readings(grid, around.breaks(grid)):
            key = tuple(map(_key, tables))
            if key in seen or not tables or (settled and not _is_rival(tables[0], best[0].table)):
                continue
            if len(tables) > _MOST_PIECES and len(passage) < 3 * len(tables):
                continue
            if seen and (
                _is_ragged(tables[0]) or (tables[0].counted and any(s.is_known for s in best))
            ):
                continue
            seen.add(key)
            thorough = len(seen) <= _MOST_THOROUGH
            guesses = [s for table in tables for s in _explained(table, request, thorough)]
            score = sum(map(score_of, guesses))
            is_new = grid is not best_grid or any(guess.is_known for guess in guesses)
            if score > max(most, most * (BETTER if is_new else MUCH_BETTER)):
                most, best, best_grid = score, guesses, grid
                # Where the cells are certain, those that disagree are misprints and no misreading.
                least = _SOUND if grid.loose else 0.5
                is_plain = not grid.loose or all(
                    s.is_clean for g in best for s in g.series if s.model
                )
                if (
                    is_plain
                    and sum(explained_digits(s, least, smooth=False) for s in best) >= enough
                ):
                    return best
                if sum(map(explained_digits, best)) >= enough:
                    settled = grid.description
            # A long passage is read in other ways only if one of them explains its first lines.
            is_long = len(seen) == 1 and len(passage) > LONG
            if is_long and not any(map(score_of, best_reading(passage[:SAMPLE], around, request))):
                return best
            known = sum(explained_digits(s, smooth=False) for s in best) >= enough
            searched += sum(len(table.columns) for table in tables)
            is_costly = searched > _MOST_SEARCHED and most > 0 and len(seen) >= _MOST_THOROUGH
            if is_costly or len(seen) >= (_MOST_IF_NAMED if known else _MOST_READINGS):
                return best
    return best


def _explained(table: Table, request: Request, thorough: bool) -> list[TableGuess]:
    whole = with_cuts_moved(guess_table(table, request, thorough), request)
    parts = [] if request.entries else [guess_table(part, request) for part in by_degrees(whole)]
    is_better = sum(map(score_of, parts)) > BETTER * score_of(whole)
    return parts if is_better and all(part.is_known for part in parts) else [whole]


def _is_rival(table: Table, settled: Table) -> bool:
    """Where a table is smooth, only a column that is as plainly an argument is tried."""
    arguments = [row.cell for row in table.arguments[:SAMPLE] if row.cell]
    is_other = table.arguments[0].cell != settled.arguments[0].cell or not settled.regular
    return table.across >= settled.across and goes_evenly(arguments) and (is_other or table.loose)


def _is_ragged(table: Table) -> bool:
    """Whether it is mostly holes, or has many columns and no plain argument: a poor guess."""
    filled = sum(sum(map(bool, c.cells[:SAMPLE])) for c in table.columns)
    holes = not table.across and filled < len(table.columns) * len(table.arguments[:SAMPLE]) / 2
    return not table.counted and (holes or (len(table.columns) > _WIDE and not table.regular))


def _key(table: Table) -> object:
    texts = [
        tuple(cell and cell.text for cell in column.cells[:SAMPLE]) for column in table.columns
    ]
    return len(table.arguments), tuple(row.value for row in table.arguments[:3]), *texts
