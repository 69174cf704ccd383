"""The published figures, as the TOML files beside this module record them."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from pathlib import Path

from ...exact.rounding import to_units
from ...notation.angles import parse_angle


@dataclass(frozen=True)
class Published:
    id: str
    source: str
    what: str
    printed: str
    formula: str = ""
    argument: str | None = None
    at: Mapping[str, str] = field(default_factory=dict)
    reads: str = ""  # the recorded erratum
    cause: str = ""
    cell: tuple[str, str] | None = None
    lookup: tuple[str, str, str] | None = None
    example: str = ""  # in place of a formula: a worked example, and the key of its figure
    key: str = ""

    @property
    def is_angle(self) -> bool:
        return "°" in self.printed

    @property
    def places(self) -> int:
        """Of the seconds, for an angle."""
        return len(re.sub(r"\D", "", self.printed.partition(".")[2]))

    @property
    def units(self) -> int:
        if self.is_angle:
            return to_units(parse_angle(self.printed) * Fraction(3600), self.places)
        return int(re.sub(r"\D", "", self.printed))


@cache
def published() -> tuple[Published, ...]:
    """In the order of the book's sections."""
    figures = [
        Published(**entry)
        for path in sorted(Path(__file__).parent.glob("*.toml"))
        for entry in tomllib.loads(path.read_text(encoding="utf-8"))["figure"]
    ]
    return tuple(sorted(figures, key=lambda figure: int(figure.id.partition(".")[0])))
