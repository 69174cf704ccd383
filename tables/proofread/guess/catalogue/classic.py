"""The functions of the classic collections of tables.

An entry is a formula, its price, and a pattern for the words that suggest it in a heading.
"""

from typing import NamedTuple

from ..prices import COMMON, RARE, USUAL


class Entry(NamedTuple):
    formula: str
    price: float
    words: str = ""
    logarithm: bool = False  # its logarithm is tabulated too
    special: bool = False  # it needs the extra `special`


# The special functions are slow to estimate, and no table of them goes further.
SPECIAL_REACH = 200

E = Entry
CIRCULAR = {
    "sin": r"\bsin(?!h)|\bsen\b",
    "cos": r"\bcos(?!h|ec)",
    "tan": r"\btan(?!h)|\btg\b",
    "cot": r"\bcot(?!h)|\bctg|\bctn",
    "sec": r"\bsec(?!h|ond)",
    "csc": r"\bcsc(?!h)|\bcosec",
}

# By an angle phi, which a table may give in degrees or in gon.
OF_AN_ANGLE = (
    *(E(f"{name}(phi)", COMMON, words, logarithm=True) for name, words in CIRCULAR.items()),
    E("phi", COMMON, r"\barc\b|\brad|\bbogen"),
    E("90°-phi", RARE),
    E("1/phi", RARE),  # the radius of a railway curve, by its arc
    E("csc(phi/2)", RARE),  # and by its chord
    E("1-cos(phi)", RARE, r"\bvers", logarithm=True),
    E("sin(phi/2)^2", RARE, r"\bhav", logarithm=True),
    E("2*sin(phi/2)", RARE, r"chord|sehne|corde"),
    E("1-cos(phi/2)", RARE),  # the height of a segment
    E("(phi-sin(phi))/2", RARE),  # and its area
    E("sec(phi)-1", RARE, r"exsec"),
    E("sin(2*phi)", RARE, logarithm=True),
    E("cos(2*phi)", RARE),
    *(E(f"{name}(phi)^2", RARE) for name in ("sin", "cos", "tan", "sec")),
    E("sin(phi)*cos(phi)", RARE),
    E("tan(phi)-phi", RARE, r"\binv"),
    E("10800/pi*atanh(sin(phi))", RARE, r"meridional part"),
    E("ellipk(sin(phi)^2)", USUAL, r"^k\b", logarithm=True, special=True),
    E("ellipe(sin(phi)^2)", USUAL, r"^e\b", logarithm=True, special=True),
)

OF_A_NUMBER = (
    E("log10(x)", COMMON, r"\blog|\blg\b|mantiss"),
    E("10^x", COMMON, r"antilog"),
    E("ln(x)", COMMON, r"\bln\b|\blog ?_?e|nat\w* log|hyp\w* log"),
    E("ln(x)+10", RARE),
    E("log2(x)", RARE),
    *(E(f"log10({sum_})", RARE) for sum_ in ("1+10^x", "1+10^-x", "1-10^-x")),  # Gauss's
    E("x", USUAL),
    E("x^2", COMMON, r"square(?!\s*root)|quadrat(?!wurzel)|carre|\^\{?2"),
    E("x^3", COMMON, r"cube(?!\s*root)|kub(?!ikwurzel)|\^\{?3"),
    E("x^4", USUAL),
    E("x^5", RARE),
    E("x^(3/2)", RARE),
    E("x^(2/3)", RARE),
    E("sqrt(x)", COMMON, r"sq\w*\.? ?r|√|quadratwurzel|racine"),
    E("sqrt(10*x)", USUAL),
    E("cbrt(x)", COMMON, r"cub\w* ?root|∛|kubikwurzel|sqrt\[3"),
    E("cbrt(10*x)", USUAL),
    E("cbrt(100*x)", USUAL),
    E("1/x", COMMON, r"re[cz]ipro|\b10* ?/ ?[nx]"),
    E("1/x^2", RARE),
    E("1/sqrt(x)", RARE),
    E("1/cbrt(x)", RARE),
    E("pi*x", USUAL, r"circumf|umfang"),
    E("pi*x^2/4", USUAL, r"\barea|inhalt"),
    E("pi*x^2", RARE),
    E("sqrt(pi)*x/2", RARE, r"equal sq"),
    E("pi*x^3/6", RARE, r"sphere|kugel"),
    E("2^x", USUAL),
    E("exp(x)", COMMON, r"\bexp|\be ?\^?\{?x", logarithm=True),
    E("exp(-x)", COMMON, r"\be ?\^?\{?[-−]x"),
    E("1-exp(-x)", RARE),
    E("exp(-x^2)", RARE),
    *(E(f"10^({sign}x/{n})", RARE) for sign in ("", "-") for n in (10, 20)),  # decibels
    *(E(f"{name}(x)", COMMON, rf"\b{name}", logarithm=True) for name in ("sinh", "cosh", "tanh")),
    E("1/tanh(x)", USUAL, r"\bcoth"),
    E("1/cosh(x)", RARE, r"\bsech"),
    E("1/sinh(x)", RARE, r"\bcsch"),
    *(E(f"{name}(x)", USUAL, words, logarithm=True) for name, words in CIRCULAR.items()),
    *(E(f"{name}(x)", RARE) for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh")),
    *(E(f"{name}(x)/deg", RARE) for name in ("asin", "acos", "atan")),
    E("atan(sinh(x))", RARE, r"\bgd\b|guderm"),
    E("atan(sinh(x))/deg", RARE),
    E("x/deg", RARE),
    E("atanh(x/100)", RARE),
    E("exp(-x^2/2)/sqrt(2*pi)", USUAL, r"density|ordinate"),
    E("ncdf(x)", COMMON, r"normal|φ", special=True),
    E("ncdf(x)-1/2", USUAL, special=True),
    E("ncdf(-x)", USUAL, special=True),
    E("2*ncdf(x)-1", USUAL, special=True),
    E("2*ncdf(-x)", USUAL, special=True),
    E("erf(x)", USUAL, r"\berf\b", special=True),
    E("erfc(x)", USUAL, r"\berfc", special=True),
    E("gamma(x)", USUAL, r"gamma|γ", logarithm=True, special=True),
    E("factorial(x)", USUAL, r"factorial|!", logarithm=True, special=True),
    E("1/factorial(x)", RARE, special=True),
    E("loggamma(x)", RARE, special=True),
    *(E(f"besselj({n},x)", USUAL, rf"\bj ?_?{n}", special=True) for n in (0, 1)),
    *(E(f"besselj({n},x)", RARE, rf"\bj ?_?{n}", special=True) for n in range(2, 11)),
    *(E(f"bessel{kind}({n},x)", RARE, special=True) for kind in "yik" for n in (0, 1)),
    *(E(f"bessel{kind}(0,x)-bessel{kind}(1,x)/x", RARE, special=True) for kind in "jy"),  # J₁′, Y₁′
    *(E(f"ellip{kind}({m})", USUAL, special=True) for kind in "ke" for m in ("x", "x^2")),
)

DEGREES = tuple(map(str, range(2, 17)))  # of the Legendre polynomials

# Compound interest over x years at the rate i: amount, present value, and the annuities.
INTEREST = (
    "(1+{i})^x",
    "(1+{i})^-x",
    "((1+{i})^x-1)/{i}",
    "(1+{i})*((1+{i})^x-1)/{i}",
    "(1-(1+{i})^-x)/{i}",
    "(1+{i})*(1-(1+{i})^-x)/{i}",
    "{i}/((1+{i})^x-1)",
    "{i}/(1-(1+{i})^-x)",
)
# By eighths of a per cent to 5, by quarters to 15, and by whole ones to 50.
RATES = tuple(
    f"{eighths / 800:.5f}".rstrip("0")
    for eighths in (*range(1, 40), *range(40, 120, 2), *range(120, 401, 8))
)
