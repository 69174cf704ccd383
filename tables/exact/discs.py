"""How far an expression can stray on a disc of the complex plane: the M of Cauchy's estimate.

The disc lies about a real point, and its real diameter holds the segment that is to be tabulated.
"""

from fractions import Fraction

from .enclosures import Enclosure
from .primitives import PRIMITIVES
from .programs import Program
from .strays import Disc, centre_of, rounded_up
from .strays import Singular as Singular


class Discs:
    """The discs about the middle of one segment. Raises what `Program.run` does, or `Singular`."""

    def __init__(self, program: Program, first: Fraction, last: Fraction, bits: int) -> None:
        values: list[Enclosure] = []
        program.run((first + last) / 2, bits, values)
        self._steps = program.steps
        self._skipped = {
            i for i, s in enumerate(self._steps) if s.guard is not None and not values[s.guard]
        }
        self._half = (last - first) / 2
        used = {i for step in self._steps if step.varies for i in step.operands}
        self._centres = {i: centre_of(values[i]) for i in sorted(used | {len(values) - 1})}

    def stray(self, ratio: int) -> Fraction:
        """A bound of |f(z) − f(centre)| on a disc `ratio` times as wide as the segment."""
        discs: dict[int, Disc] = {}
        for i, centre in self._centres.items():
            step = self._steps[i]
            if step.op == "variable":
                r = self._half * ratio
            elif step.varies and i not in self._skipped and any(discs[j].r for j in step.operands):
                if (rule := PRIMITIVES[step.op].stray) is None:
                    raise Singular
                r = rounded_up(rule(centre, *[discs[j] for j in step.operands]))
            else:
                r = Fraction(0)
            discs[i] = Disc(centre, r, r and r / ratio)  # Schwarz's lemma
        return r
