"""A table and its columns, with what is known of each so far."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from ...errors import InputError
from ...geodesy.formulas import Formula
from ..entries import Entries
from ..layout.model import Transcription
from . import sources as S
from .differences import Differences
from .matching import Match
from .models import NEAR, Model, Residuals, Sample, agrees, drifts
from .requests import OPEN, SKIP


@dataclass(eq=False)
class Column:
    heading: str
    entries: Entries
    sample: Sample
    wanted: Formula | str = OPEN
    matches: list[Match] = field(default_factory=list)
    hinted: set[S.Source] = field(default_factory=set)
    # What it turns out to be: one of these three, or nothing.
    model: Model | None = None
    differences: Differences | None = None
    repeats: Fraction | None = None  # the argument again, times this
    remark: str = ""

    @property
    def forced(self) -> bool:
        return isinstance(self.wanted, Formula)

    @property
    def fit(self) -> float:
        """The share of its cells that something accounts for, to the last place."""
        if self.repeats or self.wanted == SKIP or not self.sample.rows:
            return 1.0
        if self.differences:
            return self.differences.share
        return self.matches[0].free.share(NEAR) * self.legible if self.is_matched else 0.0

    @cached_property
    def legible(self) -> float:
        """The share of its cells that hold a figure."""
        read = [bool(entry.figure or entry.infinite) for entry in self.entries.cells if entry]
        return sum(read) / max(1, len(read))

    @property
    def is_matched(self) -> bool:
        return bool(self.matches) and self.accepts(self.matches[0].model, self.matches[0].free)

    def accepts(self, model: Model, residuals: Residuals) -> bool:
        """Whether the figures agree beyond chance. Only a likely quantity may drift from them."""
        hinted = model.source in self.hinted
        usual = model.sign > 0 and (model.offset % 10 == 0 or model.unit == "km")
        likely = hinted or (usual and model.source.rarity < 0.3 and len(residuals.errors) > 6)
        telling = max(map(abs, residuals.sizes)) >= 10 or not model.power
        return agrees(residuals, hinted and usual and telling) or (
            likely and drifts(residuals, hinted)
        )


@dataclass(eq=False)
class Survey:
    """A table with one understanding of its argument."""

    table: Transcription
    scale: S.Scale
    arguments: list[Fraction | None]
    estimates: S.Estimates
    order: list[int]
    columns: list[Column]
    complaint: InputError | None = None  # why --columns does not suit it
    misprinted: set[int] = field(default_factory=set)  # rows whose argument was put right

    @property
    def is_known(self) -> bool:
        return any(column.model for column in self.columns)

    @property
    def is_beyond_doubt(self) -> bool:
        """Whether some column agrees so well that the argument must be rightly understood."""
        fitting = (c.matches[0].free for c in self.columns if c.matches and c.fit > 0.4)
        return any(
            len(free.errors) > 3 and free.spread > (100 if len(free.errors) > 10 else 10_000)
            for free in fitting
        )

    def explained(self) -> float:
        """About how many printed digits are accounted for."""
        total = 0.0
        for column in self.columns:
            sample = column.sample
            cells = sum(column.entries.cells[row] is not None for row in self.order)
            if column.repeats or column.differences or column.wanted == SKIP:
                total += cells * column.fit * sum(sample.digits) / max(1, len(sample.rows))
            elif column.is_matched:
                # A block's figures also have the shape of the block beside it, but not its size.
                best = column.matches[0]
                right = sum(
                    max(0, digits - 1.5 * math.log10(max(1, 2 * abs(error)))) / 2
                    for residuals in (best.raw, best.free)
                    for digits, error in zip(sample.digits, residuals.errors, strict=True)
                )
                total += cells * column.legible * right / len(sample.rows)
        valued = any(c.matches and c.fit > 0.25 for c in self.columns)
        return total + valued * sum(len(row.argument.text) for row in self.table.rows) * 0.5
