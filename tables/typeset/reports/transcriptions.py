"""What was read on the pages, as a table for a person to correct. Nothing computed enters it."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from ...proofread.findings import Finding
from ...proofread.page import WIDE_GAP, Box, Line, Page, Word
from ..terminal.text import one_line

QUERY = "?"  # after a doubtful figure, which `check` then takes for damaged, and not for wrong

_SPREAD = 1.3  # letters to the width of a digit: points and spaces are narrower in print
_WIDEST = 1000  # letters to a line


def transcription(
    pages: list[Page], doubtful: Iterable[Finding] | None, delimiter: str = ""
) -> str:
    """Aligned as on the page; or, with a delimiter, in cells.

    Where no check says which cells are `doubtful`, every word is queried that was hard to read.
    """
    queried: dict[tuple[str, int], list[Finding]] = {}
    for finding in doubtful or ():
        queried.setdefault((finding.page, finding.line), []).append(finding)
    sheets = []
    for page in pages:
        rows = [
            _phrases(line, None if doubtful is None else queried.get((line.page, line.number), []))
            for line in page.lines
        ]
        if rows:
            sheets.append(_in_cells(rows, delimiter) if delimiter else _aligned(rows))
    return ("\n" if delimiter else "\f\n").join(sheets)


def _phrases(line: Line, doubtful: list[Finding] | None) -> list[Word]:
    if line.cells is not None:
        width = 30  # of a file's own cell, which has no place
        return [Word(text, at * width, (at + 1) * width - 2) for at, text in enumerate(line.cells)]
    phrases: list[Word] = []
    words = line.words()
    for word, following in zip(words, [*words[1:], None], strict=False):
        if doubtful is None:
            ends_doubt = word.doubtful
        else:
            ends_doubt = any(
                _is_in(word, f) and not (following and _is_in(following, f)) for f in doubtful
            )
        text = one_line(word.text) + QUERY * ends_doubt
        if phrases and not word.ruled and word.left - phrases[-1].right < WIDE_GAP:
            phrases[-1] = phrases[-1]._replace(text=f"{phrases[-1].text} {text}", right=word.right)
        else:
            phrases.append(word._replace(text=text))
    return phrases


def _is_in(word: Word, finding: Finding) -> bool:
    if not (word.box and finding.box):
        return word.text in finding.printed.split()
    outer = Box(*finding.box)
    x, y = (word.box.left + word.box.right) / 2, (word.box.top + word.box.bottom) / 2
    return outer.left <= x <= outer.right and outer.top <= y <= outer.bottom


def _columns(rows: list[list[Word]]) -> list[tuple[float, float]]:
    """The stretches that the figures of several rows cover."""
    tabular = [row for row in rows if 2 * sum(map(_is_figure, row)) > len(row)]
    cover = Counter(
        x for row in tabular for w in row for x in range(round(w.left * 2), round(w.right * 2))
    )
    places = sorted(x for x, count in cover.items() if count > len(tabular) / 10)
    runs = ([x for _, x in run] for _, run in groupby(enumerate(places), lambda p: p[1] - p[0]))
    return [(run[0] / 2, (run[-1] + 1) / 2) for run in runs] or [(0, 0)]


def _is_figure(phrase: Word) -> bool:
    return sum(map(str.isdigit, phrase.text)) > sum(map(str.isalpha, phrase.text))


def _in_cells(rows: list[list[Word]], delimiter: str) -> str:
    columns = _columns(rows)

    def cells(row: list[Word]) -> Iterator[str]:
        shared = [[min(w.right, end) - max(w.left, start) for start, end in columns] for w in row]
        homes = [overlaps.index(max(overlaps)) for overlaps in shared]
        for column in range(len(columns)):
            words = [word for word, home in zip(row, homes, strict=True) if home == column]
            text = " ".join(word.text for word in words)
            # A spreadsheet would run what begins like a formula. A figure's sign is harmless.
            runs = text[:1] in tuple("=+-@") and text.strip("+-0123456789.,·°′″ n?") != ""
            yield "'" * runs + text

    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator="\n").writerows(map(cells, rows))
    return out.getvalue()


def _aligned(rows: list[list[Word]]) -> str:
    margin = min((row[0].left for row in rows if row), default=0)
    ends = [end for _, end in _columns(rows)]
    lines = []
    for row in rows:
        line = ""
        for phrase in row:
            # The figures of a column end at one letter, though the scan has them waver.
            right = min(ends, key=lambda end: abs(end - phrase.right))
            right = right if abs(right - phrase.right) < 0.9 else phrase.right
            end = min(
                round((right - margin) * _SPREAD) + 2 * sum(e <= right for e in ends), _WIDEST
            )
            line += " " * max(end - len(line) - len(phrase.text.rstrip(QUERY)), 2 * bool(line))
            line += phrase.text
        lines.append(line.rstrip() + "\n")
    return "".join(lines)
