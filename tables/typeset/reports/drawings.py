"""A line drawing, which drawings.html sets as SVG and drawings.tex as a picture of LaTeX's own."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

Point = tuple[float, float]  # from the upper left corner

_DOTS_TO_A_UNIT = 2.2  # LaTeX draws a slanting line dot by dot; so many of them merge.


class Segment(NamedTuple):
    start: Point
    middle: Point
    end: Point
    dots: int


class Stroke(NamedTuple):
    kind: str  # grid, axis, line, dotted, or method
    points: list[Point]

    @property
    def segments(self) -> Iterator[Segment]:
        density = 0.3 if self.kind in ("grid", "dotted") else _DOTS_TO_A_UNIT
        for a, b in pairwise(self.points):
            middle = round((a[0] + b[0]) / 2, 2), round((a[1] + b[1]) / 2, 2)
            yield Segment(a, middle, b, max(2, round(density * math.dist(a, b))))


class Label(NamedTuple):
    text: str
    point: Point  # at the middle of its height
    anchor: str = "middle"  # or start, or end
    kind: str = "scale"  # or witness, or lost


@dataclass
class Drawing:
    width: int
    height: int
    title: str  # for one who cannot see it
    strokes: list[Stroke] = field(default_factory=list)
    marks: dict[str, list[Point]] = field(default_factory=dict)  # dot, ring, node or cross
    labels: list[Label] = field(default_factory=list)

    def mark(self, kind: str, point: Point) -> None:
        self.marks.setdefault(kind, []).append(point)
