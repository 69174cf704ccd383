import json
from dataclasses import replace

import mpmath
import pytest

from hilfstafeln.appendix.published import verifying
from hilfstafeln.appendix.published.examples import examples
from hilfstafeln.appendix.published.figures import published
from hilfstafeln.notation.angles import parse_angle

FIGURES = {figure.id: figure for figure in published()}


def test_every_figure_is_verified(run):
    outcome = run("verify", "--format", "json")
    report = json.loads(outcome.out)
    assert outcome.status == 0
    assert len({figure["id"] for figure in report["figures"]}) == 217
    counts = {"figures": 217, "exact": 150, "last_digit": 33, "wrong": 34, "unrecorded": 0}
    assert report["summary"] == counts


def test_a_figure_has_a_formula_or_an_example():
    assert all(bool(figure.formula) != bool(figure.example) for figure in published())
    assert sum(figure.example in examples() for figure in published()) == 41


@pytest.mark.parametrize(
    ("name", "changes", "complaint"),
    [
        ("41.15.a", {"printed": "69194.106"}, "no erratum is recorded"),
        ("77.log_k1", {"printed": "8.510 1335·4"}, "no erratum is recorded"),
        ("73.IV.s", {"reads": ""}, "no erratum is recorded"),
        ("73.IV.s", {"printed": "63 364.251"}, "now agrees"),
        ("34.4.2", {"printed": "96.733113"}, "now agrees"),
        ("73.III.turn", {"reads": "2° 49′ 23.18112″"}, "the erratum on record"),
    ],
)
def test_a_surprise_fails_verify(run, monkeypatch, name, changes, complaint):
    changed = FIGURES | {name: replace(FIGURES[name], **changes)}
    monkeypatch.setattr(verifying, "published", changed.values)
    outcome = run("verify")
    (line,) = outcome.err.splitlines()
    assert outcome.status == 1
    assert name in line and complaint in line


def geodesic(mp, given):
    """On Bessel's auxiliary sphere, with the integrals by quadrature."""
    a, e2 = 10 ** mp.mpf("6.8046434637"), 10 ** (mp.mpf("7.8244104237") - 10)
    phi1, phi2, l = (
        mp.radians(mp.mpf(x.numerator) / x.denominator) for x in map(parse_angle, given.values())
    )
    u1, u2 = (mp.atan(mp.sqrt(1 - e2) * mp.tan(phi)) for phi in (phi1, phi2))

    def on_sphere(omega):
        north = mp.cos(u1) * mp.sin(u2) - mp.sin(u1) * mp.cos(u2) * mp.cos(omega)
        alpha1 = mp.atan2(mp.cos(u2) * mp.sin(omega), north)
        north = mp.cos(u1) * mp.sin(u2) * mp.cos(omega) - mp.sin(u1) * mp.cos(u2)
        alpha2 = mp.atan2(mp.cos(u1) * mp.sin(omega), north)
        ends = [mp.atan2(mp.tan(u), mp.cos(x)) for u, x in ((u1, alpha1), (u2, alpha2))]
        clairaut = mp.sin(alpha1) * mp.cos(u1)

        def w(sigma):
            return mp.sqrt(1 - e2 * (1 - (1 - clairaut**2) * mp.sin(sigma) ** 2))

        lag = e2 * clairaut * mp.quad(lambda sigma: 1 / (1 + w(sigma)), ends)
        return omega - lag, a * mp.quad(w, ends), alpha1, alpha2

    _, s, alpha1, alpha2 = on_sphere(mp.findroot(lambda x: on_sphere(x)[0] - l, (l, l * 1.001)))
    angles = {"azimuth1": alpha1, "azimuth2": alpha2, "convergence": alpha2 - alpha1}
    return {"distance": s} | {key: mp.degrees(x) * 3600 for key, x in angles.items()}


@pytest.mark.parametrize("name", ["I", "II", "III", "IV", "V"])
def test_the_true_geodesics_have_the_digits_of_a_quadrature(name):
    mp = mpmath.mp.clone()
    mp.dps = 30
    true = geodesic(mp, examples()[name].given)
    verdicts = verifying.verify(x for x in published() if x.id.startswith(f"73.{name}.")).verdicts
    assert len(verdicts) >= 3
    for verdict in verdicts:
        figure = verdict.figure
        units = int(mp.nint(true[figure.key.removeprefix("rigorous.")] * 10**figure.places))
        assert figure.units - verdict.units_off == units


def test_the_replay_tells_rounding_from_slips(run):
    report = json.loads(run("verify", "--format", "json").out)
    figures = {figure["id"]: figure for figure in report["figures"]}
    assert report["rounded"] == {"differences": 67, "replayed": 9, "reproduced": 6}
    assert {name for name, figure in figures.items() if figure["reproduced"]} == {
        "41.15.log_c",
        "42.13.log_a",
        "44.31.A",
        "44.31.C",
        "44.excess",
        "77.example.log_s_sin",
    }
    assert figures["42.13.log_c"]["rounded"] == "4.929 1176·7"
    assert figures["42.A.table"]["rounded"] == "199.6"
    assert figures["73.IV.s"]["rounded"] is None
    assert run("verify", "--errata").out.count("(no slip:") == 6
    assert "follow from rounded lines (6)" in run("verify", "--format", "html").out


def test_the_replay_owes_nothing_to_the_published_figure():
    miscopied = replace(FIGURES["77.example.log_s_sin"], printed="4.855 4425·8")
    (verdict,) = verifying.verify([miscopied]).verdicts
    assert (verdict.rounded, verdict.reproduced) == ("4.855 4425·7", False)
