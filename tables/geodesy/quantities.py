"""Every named quantity, once, as the books write it.

W. Jordan, Handbuch der Vermessungskunde, vol. III, Stuttgart 1896, is cited by section alone;
H. Loewe, Anfangsgründe der niederen Geodäsie, Liebenwerda 1892, by name.
"""

from itertools import pairwise

from ..formulas.vocabulary import CONSTANTS, Quantity, Vocabulary
from .variables import LATITUDE, VARIABLES

Q = Quantity
SEVENTH = "units of the 7th place"
_SUMMARY = "before § 40"

# fmt: off
_CONSTANTS = (
    Q("rho", "648000/pi", "ϱ", r"\varrho", "seconds in a radian", "§ 40", "″", 5),
    Q("rho_min", "rho/60", "ϱ′", r"\varrho'", "minutes in a radian", "§ 34", "′", 7),
    Q("mu", "1/ln(10)", "μ", r"\mu", "modulus of the common logarithms"),
    Q("mu7", "1e7*mu", "μ₇", r"\mu_7", "modulus for units of the 7th place", "§ 77", places=3),
    Q("a", "", "a", "a", "semi-major axis", unit="m", places=3, log_places=10),
    Q("e2", "", "e²", "e^2", "first eccentricity, squared", places=12, log_places=10),
    Q("e", "sqrt(e2)", "e", "e", "first eccentricity", places=12, log_places=10),
    Q("ep2", "e2/(1-e2)", "e′²", "e'^2", "second eccentricity, squared", _SUMMARY, "", 12, 10),
    Q("b", "a*sqrt(1-e2)", "b", "b", "semi-minor axis", "", "m", 3, 10),
    Q("c", "a/sqrt(1-e2)", "c", "c", "radius of curvature at the pole", _SUMMARY, "m", 3, 10),
    Q("f", "(a-b)/a", "f", "f", "flattening", places=12, log_places=10),
    Q("n", "(a-b)/(a+b)", "n", "n", "third flattening", places=12, log_places=10),
)

_CURVATURE = (
    Q("t", "tan(phi)", "t", "t", "tangent of the latitude", "§ 34 (a)"),
    Q("eta2", "ep2*cos(phi)^2", "η²", r"\eta^2", "Jordan's η²", "§ 34 (23)"),
    # With these two, the pole needs no special case.
    Q("eta2t", "ep2*sin(phi)*cos(phi)", "", "", ""),
    Q("eta2t2", "ep2*sin(phi)^2", "", "", ""),
    Q("W", "sqrt(1-e2*sin(phi)^2)", "W", "W", "first latitude function", "§ 34 (1)", "", 10, 10),
    Q("V", "sqrt(1+eta2)", "V", "V", "second latitude function", "§ 34 (1)", "", 10, 10),
    Q("V2", "1+eta2", "V²", "V^2", "square of V, which is N/M", "§ 34 (23)"),
    Q("M", "c/V^3", "M", "M", "radius of curvature of the meridian", _SUMMARY, "m", 3),
    Q("N", "c/V", "N", "N", "radius of curvature across the meridian", _SUMMARY, "m", 3),
    Q("r", "c/V^2", "r", "r", "mean radius of curvature", "§ 40 (1)", "m", 3),
    Q("inv_r2", "1/r^2", "1/r²", "1/r^2", "Gaussian curvature", "§ 40 (8)", "1/m²", 22,
      shown=r"\frac{V^4}{c^2}"),
    Q("R", "N/(1+eta2*cos(alpha)^2)", "R", "R", "radius of curvature in the azimuth α", "§ 33",
      "m", 3),
)

_DERIVATIVES = (
    Q("d1_ln_V", "-eta2*t/V^2", "(ln V)′", r"(\ln V)'", "first derivative of ln V", "§ 34 (24)",
      regular="-eta2t/V^2", changes_sign=True),
    Q("d2_ln_V", "eta2/V^4*(-1+t^2-eta2-eta2*t^2)", "(ln V)″", r"(\ln V)''",
      "second derivative of ln V", "§ 34 (25)",
      regular="(eta2t2-eta2*(1+eta2+eta2t2))/V^4", changes_sign=True),
    Q("d3_ln_V", "2*eta2*t/V^6*(2+eta2+3*eta2*t^2-eta2^2-eta2^2*t^2)", "(ln V)‴", r"(\ln V)'''",
      "third derivative of ln V", "§ 34 (25)",
      regular="2*eta2t/V^6*(2+eta2+3*eta2t2-eta2^2-eta2*eta2t2)"),
    Q("d1_V", "-eta2*t/V", "V′", "V'", "first derivative of V", "§ 34 (e)",
      regular="-eta2t/V", changes_sign=True),
    Q("d2_V", "-eta2/V^3*(1-t^2+eta2)", "V″", "V''", "second derivative of V", "§ 34 (f)",
      regular="(eta2t2-eta2*(1+eta2))/V^3", changes_sign=True),
    Q("d3_V", "eta2*t/V^5*(4+5*eta2+3*eta2*t^2+eta2^2)", "V‴", "V'''", "third derivative of V",
      "§ 34 (g)", regular="eta2t/V^5*(4+5*eta2+3*eta2t2+eta2^2)"),
    Q("d4_V",
      "eta2/V^7*(4-4*t^2+9*eta2+10*eta2*t^2-3*eta2*t^4+6*eta2^2+14*eta2^2*t^2+12*eta2^2*t^4"
      "+eta2^3)",
      "V⁽⁴⁾", "V^{(4)}", "fourth derivative of V", "§ 34 (h)",
      regular="(eta2*(4+9*eta2+10*eta2t2+6*eta2^2+14*eta2*eta2t2+12*eta2t2^2+eta2^3)"
      "-4*eta2t2-3*eta2t2^2)/V^7", changes_sign=True),
)

_SERIES = (
    Q("power_W2", "mu7*e2^k/k", "2w", "2w_k", "coefficient of sin²ᵏφ in log 1/W²", "§ 34 (3)",
      SEVENTH, 7, 10),
    Q("power_W", "mu7*e2^k/(2*k)", "w", "w_k", "coefficient of sin²ᵏφ in log 1/W", "§ 34 (5)",
      SEVENTH, 7, 10),
    Q("power_V2", "(-1)^(k+1)*mu7*ep2^k/k", "2v", "2v_k", "coefficient of cos²ᵏφ in log V²",
      "§ 34 (8)", SEVENTH, 7, 10, changes_sign=True),
    Q("power_V", "(-1)^(k+1)*mu7*ep2^k/(2*k)", "v", "v_k", "coefficient of cos²ᵏφ in log V",
      "§ 34 (10)", SEVENTH, 7, 10, changes_sign=True),
    Q("fourier_V2", "(-1)^(k+1)*2*mu7*n^k/k", "2u", "2u_k",
      "coefficient of cos 2kφ in log V² and log W²", "§ 34 (15), (17)", SEVENTH, 7, 10,
      changes_sign=True),
    Q("fourier_V", "(-1)^(k+1)*mu7*n^k/k", "u", "u_k", "coefficient of cos 2kφ in log V and log W",
      "§ 34 (18)", SEVENTH, 7, 10, changes_sign=True),
    Q("mean_log_V", "-1e7*log10(1-n)", "V₀", "V_0", "constant term of the Fourier series of log V",
      "§ 34 (18)", SEVENTH, 7),
    Q("mean_log_W", "-1e7*log10(1+n)", "W₀", "W_0", "constant term of the Fourier series of log W",
      "§ 34 (15), halved", SEVENTH, 7),
)


def _chain(step: str) -> str:
    """log V at the whole degree below, less each of the 10′ steps that lie before φ."""
    degree = "floor(phi/deg)*deg"
    starts = [f"{degree}+{minutes}′" for minutes in range(0, 60, 10)]
    steps = (f"piecewise(phi>={end},{step}({start}),0)" for start, end in pairwise(starts))
    return "-".join([f"1e7*log_V({degree})", *steps])


def _quick_chain(fall: str) -> str:
    """The same, with the fall at the middle of each step, which a degree's rows can share."""
    steps = (f"min(1,floor(sixths/{j + 1}))*{fall}(degree+{10 * j + 5}′)" for j in range(5))
    return "-".join(["1e7*log_V(degree)", *steps])


# Jordan crosses each degree in six steps of 10′, with V, η and t at the middle of the step.
_A_STEP_REMAINS = "90°-10′-phi"
_INTERPOLATION = (
    Q("term1", "5*mu7*ep2/rho_min*(sin(2*phi)/V^2)", "T₁", "T_1",
      "first term of the fall of log V over 10′ centred on φ", "§ 34 (27)", SEVENTH, 5),
    Q("term2", "1000*mu7*ep2/(24*rho_min^3)*(sin(2*phi)/V^6)*(2+eta2+3*eta2*t^2)", "T₂", "T_2",
      "second term of that fall, from the third derivative", "§ 34 (27)", SEVENTH, 8,
      regular="1000*mu7*ep2/(24*rho_min^3)*sin(2*phi)/V^6*(2+eta2+3*eta2t2)"),
    Q("fall", "term1-term2", "", "", ""),
    Q("degree", "floor(phi/deg)*deg", "", "", ""),
    Q("sixths", "(phi-degree)/10′", "", "", ""),
    Q("first_term", "term1(phi+5′)", "first term", r"\text{first term}",
      "first term of the 10′ step that begins at φ", "§ 34 (27)", SEVENTH, 5,
      needs=_A_STEP_REMAINS),
    Q("second_term", "term2(phi+5′)", "second term", r"\text{second term}",
      "third-derivative correction of the 10′ step that begins at φ", "§ 34 (27)", SEVENTH, 8,
      needs=_A_STEP_REMAINS),
    Q("step", "first_term-second_term", "step", r"\text{step}",
      "fall of log V over the 10′ that begin at φ", "§ 34 (27)", SEVENTH, 5),
    Q("log_V_interpolated", _chain("step"), "log V by steps", r"\log V\text{ by steps}",
      "log V at the whole degree, less the steps up to φ", "§ 34", SEVENTH, 5,
      regular=_quick_chain("fall"), needs="floor(sixths)-sixths",
      shown=r"10^7\log V(\text{whole degree})-\sum\text{step}"),
    Q("log_V_uncorrected", _chain("first_term"), "log V by first terms",
      r"\log V\text{ by first terms}", "the same chain without the second terms", "§ 34",
      SEVENTH, 5, regular=_quick_chain("term1"), needs="floor(sixths)-sixths",
      shown=r"10^7\log V(\text{whole degree})-\sum\text{first term}"),
    Q("closure", "log_V_interpolated(phi+50′)-step(phi+50′)-1e7*log_V(phi+1°)", "closure",
      r"\text{closure}", "what the six steps from the whole degree φ miss the next degree by",
      "§ 34", SEVENTH, 10, needs="-sixths"),
)

_MID_LATITUDE = (
    Q("k1", "rho/M", "[1]", "[1]", "seconds of latitude in a metre", "§ 77 (24)", "″/m", 10, 8),
    Q("k2", "rho/N", "[2]", "[2]", "seconds in a metre across the meridian", "§ 77 (24)", "″/m",
      10, 8),
    Q("k3", "mu7/(24*rho^2)", "[3]", "[3]", "coefficient of l² sin²φ in log s sin α", "§ 77 (26)",
      "", 12, 4),
    Q("k4", "k3*(1+eta2-9*eta2*t^2)/V^4", "[4]", "[4]", "coefficient of b² in log s sin α",
      "§ 77 (26)", "", 12, 4, regular="k3*(1+eta2-9*eta2t2)/V^4"),
    Q("k5", "k3*(2+3*t^2+2*eta2)", "[5]", "[5]", "coefficient of l² cos²φ in log s cos α",
      "§ 77 (26)", "", 12, 4),
    Q("k6", "3*k3*eta2*(t^2-1-eta2-4*eta2*t^2)/V^4", "[6]", "[6]",
      "coefficient of b² in log s cos α", "§ 77 (26)", "", 14, 3,
      regular="3*k3*(eta2t2-eta2*(1+eta2+4*eta2t2))/V^4", changes_sign=True),
    Q("k7", "2*k3*V^2", "[7]", "[7]", "coefficient of l² cos²φ in log Δα", "§ 77 (26)", "", 12, 4),
    Q("k8", "k3*(3+8*eta2+5*eta2^2)/V^4", "[8]", "[8]", "coefficient of b² in log Δα", "§ 77 (26)",
      "", 12, 4),
)

_TRIANGLES = (
    Q("excess_factor", "rho/(2*r^2)", "ϱ/2r²", r"\varrho/2r^2",
      "factor of ab sin γ in the spherical excess", "§ 40 (9)", "″/m²", 16, 5),
    Q("additament", "1e7*(log10(s/r)-log10(sin(s/r)))", "A", "A", "additament of the side s",
      "§ 42 (9)", SEVENTH, 1, regular="additament_angle(s/r)"),
    Q("additament_angle", "1e7*(log10(sigma)-log10(sin(sigma)))", "A", "A",
      "additament of the central angle σ", "§ 42 (9)", SEVENTH, 1,
      regular="-1e7*log10(sinc(sigma))"),
    Q("linear_additament", "s^3/(6*r^2)", "s³/6r²", "s^3/6r^2", "linear additament of the side s",
      "§ 42 (4)", "m", 3),
    Q("S", "log10(sin(sigma)/(sigma*rho))", "S", "S", "log sin σ less log σ″", "§ 42, end",
      places=8, regular="log10(sinc(sigma)/rho)", is_log=True),
    Q("T", "log10(tan(sigma)/(sigma*rho))", "T", "T", "log tan σ less log σ″", "§ 42, end",
      places=8, regular="log10(sinc(sigma)/cos(sigma)/rho)", is_log=True),
    Q("round_radius", "6370000", "r₀", "r_0", "the round radius that the table of ΔA₄ implies",
      "inferred from § 44", "m", 0),
    Q("delta_A4", "epsilon*(1000*asymmetry)^2/(60*round_radius^2)", "ΔA₄", r"\Delta A_4",
      "fourth-order term of Legendre's theorem", "§ 44 (42)", "″", 5,
      shown=r"\frac{\varepsilon}{60}\,\frac{m^2-a^2}{r_0^2}"),
)

_LENGTHS_AND_AREAS = (
    Q("meridian_arc", "a*(1-e2)*arc(phi,e2)", "B", "B", "meridian arc from the equator", "", "m", 3,
      shown=r"\int_0^{\varphi}M\,d\varphi", uses="M"),
    Q("parallel_radius", "N*cos(phi)", "N cos φ", r"N\cos\varphi", "radius of the parallel", "",
      "m", 3),
    Q("degree_lat", "M*pi/180", "1° of latitude", r"1^\circ\text{ of latitude}",
      "degree of the meridian's circle of curvature at φ", "", "m", 3),
    Q("degree_lon", "N*cos(phi)*pi/180", "1° of longitude", r"1^\circ\text{ of longitude}",
      "degree of the parallel", "", "m", 3),
    Q("degree_arc", "meridian_arc(phi+1°)-meridian_arc", "arc to φ + 1°",
      r"\text{arc to }\varphi+1^\circ", "meridian arc from φ to φ + 1°", "", "m", 3,
      needs="89°-phi"),
    Q("second_lat", "M/rho", "m", "m", "second of the meridian", "Loewe § 34", "m", 6),
    Q("second_lon", "N*cos(phi)/rho", "L", "L", "second of the parallel", "Loewe § 34", "m", 6),
    Q("q", "V^2*sin(2*phi)/(4*rho)", "q", "q", "factor of λ″² in the footpoint latitude",
      "derived for Loewe § 34", "", 13, 5),
    Q("zone_area", "pi*b^2/1e6*(sin(phi)/W^2+atanh(e*sin(phi))/e)", "Z", "Z",
      "area of the zone between the equator and φ", "", "km²", 1,
      regular="pi*b^2/1e6*sin(phi)*(1/W^2+atanhc(e*sin(phi)))"),
    Q("degree_area", "(zone_area(phi+1°)-zone_area)/360", "quadrangle", r"\text{quadrangle}",
      "area of the degree quadrangle north of φ", "", "km²", 3, needs="89°-phi"),
    Q("sheet_south", "N*cos(phi)*10′", "south side", r"\text{south side}",
      "south side of the 6′ × 10′ sheet north of φ", "", "m", 3),
    Q("sheet_north", "sheet_south(phi+6′)", "north side", r"\text{north side}",
      "north side of that sheet", "", "m", 3, needs="90°-6′-phi"),
    Q("sheet_side", "meridian_arc(phi+6′)-meridian_arc", "meridian side", r"\text{meridian side}",
      "east and west side of that sheet", "", "m", 3, needs="90°-6′-phi"),
    Q("sheet_area", "(zone_area(phi+6′)-zone_area)/2160", "area", r"\text{area}",
      "area of that sheet", "", "km²", 4, needs="90°-6′-phi"),
)

# An angle in degrees is in radians within a formula, like any other.
_LATITUDES = (
    Q("geocentric_lat", "atan((1-e2)*t)", "φ′", r"\varphi'", "geocentric latitude", "", "°",
      regular="atan2((1-e2)*sin(phi),cos(phi))"),
    Q("reduced_lat", "atan(sqrt(1-e2)*t)", "β", r"\beta", "reduced (parametric) latitude", "", "°",
      regular="atan2(sqrt(1-e2)*sin(phi),cos(phi))"),
    Q("shortfall", "e*atanh(e*sin(phi))", "", "", ""),  # of ψ, against the sphere's
    Q("isometric_lat", "atanh(sin(phi))-e*atanh(e*sin(phi))", "ψ", r"\psi",
      "isometric latitude, a pure number"),
    Q("meridional_parts", "rho_min*isometric_lat", "meridional parts", r"\text{meridional parts}",
      "Mercator's northing, in minutes of the equator", "", "′", 3),
    Q("conformal_lat", "atan(sinh(isometric_lat))", "χ", r"\chi", "conformal latitude", "", "°",
      regular="atan2(sin(phi)*cosh(shortfall)-sinh(shortfall),cos(phi))"),
    Q("authalic_lat", "asin(zone_area/zone_area(90°))", "ξ", r"\xi",
      "authalic (equal-area) latitude", "", "°"),
    Q("rectifying_lat", "90°*meridian_arc/meridian_arc(90°)", "ω", r"\omega",
      "rectifying latitude", "", "°"),
)
# fmt: on

GEODESY = Vocabulary(
    (
        *CONSTANTS,
        *_CONSTANTS,
        *_CURVATURE,
        *_MID_LATITUDE,
        *_TRIANGLES,
        *_LENGTHS_AND_AREAS,
        *_LATITUDES,
        *_INTERPOLATION,
        *_DERIVATIVES,
        *_SERIES,
    ),
    VARIABLES,
    LATITUDE,
)
QUANTITIES = GEODESY.quantities
unprefixed, variables_of = GEODESY.unprefixed, GEODESY.variables_of
