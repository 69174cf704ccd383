"""A line drawing, which drawings.html sets as SVG and drawings.tex as a picture of LaTeX's own."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

Point = tuple[float, float]  # from the upper left corner


class Segment(NamedTuple):
    start: Point
    angle: float  # in degrees, against the clock
    length: float


class Stroke(NamedTuple):
    kind: str  # grid, axis, line or method
    points: list[Point]

    @property
    def segments(self) -> Iterator[Segment]:
        """LaTeX draws a line as a rule that is turned."""
        for a, b in pairwise(self.points):
            angle = math.degrees(math.atan2(a[1] - b[1], b[0] - a[0]))
            yield Segment(a, round(angle, 2), round(math.dist(a, b), 2))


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
