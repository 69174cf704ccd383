"""What a form says of each method. Every sentence is whole, for a name may have to be declined."""

from typing import NamedTuple

from ...languages import phrase

RIGOROUS = "rigorous"  # the method that every problem has beside the book's


class Method(NamedTuple):
    """In a sentence, {distance} is that of the method's result from the rigorous one."""

    name: str
    head: str  # of a column
    verdict: str
    warning: str = ""


TRUE_GEODESIC = Method(RIGOROUS, phrase("true geodesic"), phrase("By the true geodesic."))
CLOSED_FORMULAS = Method(RIGOROUS, phrase("closed formulas"), phrase("By the closed formulas."))

MID_LATITUDE = Method(
    "mid-latitude",
    phrase("mid-latitude formulas"),
    phrase("By the mid-latitude formulas; {distance} from the result of the true geodesic."),
    phrase(
        "the result by the mid-latitude formulas lies {distance} from that of the true geodesic"
    ),
)
JORDAN = Method(
    "jordan",
    phrase("Jordan’s series"),
    phrase("By Jordan’s series; {distance} from the result of the true geodesic."),
    phrase("the result by Jordan’s series lies {distance} from that of the true geodesic"),
)
LOEWE = Method(
    "loewe",
    phrase("Loewe’s scheme"),
    phrase("By Loewe’s scheme; {distance} from the result of the true geodesic."),
    phrase("the result by Loewe’s scheme lies {distance} from that of the true geodesic"),
)
ADDITAMENTS = Method(
    "additaments",
    phrase("additaments"),
    phrase("By additaments; {distance} from the result of the closed formulas."),
    phrase("the result by additaments lies {distance} from that of the closed formulas"),
)
FOURTH_ORDER = Method(
    "fourth_order",
    phrase("fourth order"),
    phrase("By the fourth order; {distance} from the result of the closed formulas."),
    phrase("the result by the fourth order lies {distance} from that of the closed formulas"),
)

# In a triangle these two follow the verdict on the fourth order.
ALSO_LEGENDRE = Method(
    "legendre",
    phrase("Legendre’s theorem"),
    phrase("By Legendre’s theorem: {distance}."),
    phrase("the result by Legendre’s theorem lies {distance} from that of the closed formulas"),
)
ALSO_ADDITAMENTS = ADDITAMENTS._replace(verdict=phrase("By additaments: {distance}."))
