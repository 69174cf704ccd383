"""The part of a page that the user wants read."""

import math
import re
from dataclasses import dataclass

from ...errors import InputError, quoted
from ..page import Box

_SIDE = r"\s*([0-9]{1,9}(?:\.[0-9]{1,9})?)\s*(%?)\s*"
_REGION = re.compile(r"(?:\s*([0-9]{1,9})\s*:)?" + ",".join([_SIDE] * 4))


@dataclass(frozen=True, slots=True)
class Region:
    """A box on a page as a viewer shows it, measured from the top left corner."""

    left: float
    top: float
    right: float
    bottom: float
    in_per_cent: bool = False  # of the page's width and height; otherwise in pixels
    page: int | None = None  # counted from 1 through all the files; None for every page

    def __post_init__(self) -> None:
        if not (0 <= self.left < self.right and 0 <= self.top < self.bottom):
            raise InputError(f"the region {self} is empty; give its left, top, right and bottom")
        if self.in_per_cent and max(self.right, self.bottom) > 100:
            raise InputError(f"the region {self} goes beyond 100%")
        if self.page is not None and self.page < 1:
            raise InputError(f"the region {self} is on no page: pages are counted from 1")

    @classmethod
    def parse(cls, text: str, page: int | None = None) -> "Region":
        """From "120,80,900,1400" or "10%,5%,90%,60%". "3:" before either names the page."""
        if not (found := _REGION.fullmatch(text)):
            raise InputError(
                f"cannot read the region {quoted(text)}; write its left, top, right and bottom "
                "as 120,80,900,1400 or 10%,5%,90%,60%"
            )
        sides, units = [*map(float, found.groups()[1::2])], found.groups()[2::2]
        if len({unit for side, unit in zip(sides, units, strict=True) if side}) > 1:
            raise InputError(f"the region {quoted(text)} mixes pixels and per cent; use one")
        left, top, right, bottom = sides
        return cls(left, top, right, bottom, "%" in units, int(found[1]) if found[1] else page)

    def __str__(self) -> str:
        sides, unit = (self.left, self.top, self.right, self.bottom), "%" * self.in_per_cent
        box = ",".join(f"{side:f}".rstrip("0").rstrip(".") + unit for side in sides)
        return box if self.page is None else f"{self.page}:{box}"

    def box_on(self, width: float, height: float) -> Box:
        """In the pixels of a page of this size, and no larger than the page."""
        across, down = (width / 100, height / 100) if self.in_per_cent else (1, 1)
        box = Box(
            math.floor(self.left * across),
            math.floor(self.top * down),
            math.ceil(min(self.right * across, width)),
            math.ceil(min(self.bottom * down, height)),
        )
        if box.left >= box.right or box.top >= box.bottom:
            raise InputError(
                f"the region {self} lies outside the page, which measures {width:g} by {height:g}"
            )
        return box
