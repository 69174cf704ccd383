"""What a user asks of `approximate`, on the command line and in the library."""

import json
import math
import re
import shlex

import numpy
import pytest

from hilfstafeln import InputError, approximate, value


def words(line):
    return ["approximate", *shlex.split(line)]


def test_without_a_file_it_prints_the_coefficients(run):
    done = run(*words("log_V --from 45 --to 57 --within 1e-12"))
    assert (done.status, done.err) == (0, "")
    assert "1 piece of degree 5" in done.out
    printed = tuple(map(float, re.findall(r"(?m)^  c\d+ +(\S+)$", done.out)))
    assert printed == approximate("log_V", 45, 57, 1e-12).pieces[0].coefficients


def test_the_command_in_a_file_makes_that_file(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = "--angles gon --ellipsoid 'a=6378000 rf=300' --unit km --at alpha=18:55 --relative"
    line = f"'R,N*cos(phi)' --from -10 --to 20° --within 1e-9 --pieces 2 --name geo {options}"
    assert run(*words(line), "-o", "radii.json").status == 0
    first = (tmp_path / "radii.json").read_text()
    data = json.loads(first)
    assert [f["name"] for f in data["functions"]] == ["geo_R", "geo_N_cos_phi"]
    assert [len(f["pieces"]) for f in data["functions"]] == [2, 2]
    assert (data["from"], data["to"], data["argument_unit"]) == (-10, 200 / 9, "gon")
    (tmp_path / "radii.json").unlink()
    assert run(*shlex.split(data["command"])[1:]).status == 0
    assert (tmp_path / "radii.json").read_text() == first


def test_json_has_the_bound_and_the_pieces(run):
    data = json.loads(run(*words("ln(x) --from 1 --to 2 --within 1e-6 --format json")).out)
    assert 0 < data["bound"] <= 1e-6
    assert data["pieces"][0].keys() >= {"from", "to", "coefficients"}
    assert (data["name"], data["ellipsoid"]) == ("ln_x", None)


def test_a_template_sees_what_the_json_holds(run, tmp_path):
    template = tmp_path / "mine.j2"
    template.write_text("{{ bound }} {{ functions[0].pieces[0].coefficients }} {{ from }}")
    line = words("ln(x) --from 1 --to 2 --within 1e-6")
    data = json.loads(run(*line, "--format", "json").out)
    done = run(*line, "--template", template)
    assert done.out == f"{data['bound']} {data['pieces'][0]['coefficients']} 1.0"
    assert run(*line, "--template", template, "-o", template).status == 2
    assert "{{ bound }}" in template.read_text()


@pytest.mark.parametrize(
    ("angles", "start", "stop", "at_54"),
    [("", 45, 57, 54), ("gon", 50, "57°", 60), ("radians", "45°", 1, math.radians(54))],
)
def test_the_unit_of_the_argument(angles, start, stop, at_54):
    found = approximate("meridian_arc", start, stop, "0.1mm", angles=angles, ellipsoid="GRS80")
    true = value("meridian_arc", 54, 9, ellipsoid="GRS80")
    assert abs(found(at_54) - float(true)) <= found.bound + 1e-8 <= 1.001e-4


def test_a_range_in_radians_holds_its_ends_however_they_are_converted():
    for degrees in range(1, 12):
        found = approximate("x", "0°", f"{degrees}°", 1e-3, angles="rad")
        ends = math.radians(degrees), degrees * math.pi / 180, degrees / 180 * math.pi
        assert not numpy.isnan(found(ends)).any()


def test_an_end_whose_double_has_no_value_moves_inwards():
    found = approximate("sqrt(x-0.3)", 0.3, 1, 0.02)
    assert found.pieces[0].start == math.nextafter(0.3, 1)


@pytest.mark.parametrize(
    ("what", "within", "unit", "most"),
    [("N", "0.1mm", "", 1e-4), ("N", "1cm", "km", 1e-5), ("reduced_lat", "0.036″", "", 1e-5)],
)
def test_an_accuracy_with_a_unit(what, within, unit, most):
    found, bare = (approximate(what, 0, 50, x, unit=unit) for x in (within, most))
    assert found.pieces == bare.pieces


def test_the_object_is_called_like_the_saved_function():
    found = approximate("M,N", 45, 57, 1e-3)
    assert repr(found) == f"<Approximation M, N: 45° to 57°, within {found.bound}>"
    assert abs(found(50)[1] - float(value("N", 50, 6))) <= found.bounds["N"] + 1e-6
    many = found([[50, 44.9], [math.nan, 57]])[0]
    assert many[0, 0] == found(50)[0] and numpy.isnan(many).tolist() == [[0, 1], [1, 0]]
    with pytest.raises(InputError, match="its own pieces"):
        _ = found.pieces


def test_names_that_differ_in_case_only_are_parted():
    assert approximate("r,R", 0, 1, 1, at={"alpha": 3}).names == ("r", "R_2")


REFUSALS = [
    ("tan(phi) --from 0 --to 90 --within 1e-6", "has a pole at 90°"),
    ("tan(x) --from 0 --to 3 --within 1e-6", "has a pole at 1.57079632679489"),
    ("ln(x) --from 0 --to 3 --within 1e-6", "has a pole at 0,"),
    ("1/(x-0.1)^2 --from 0 --to 3 --within 1e-6 --relative", "has a pole at 0.1,"),
    ("floor(x) --from 0.5 --to 3 --within 1e-6", "jumps at 1,"),
    ("sign(x) --from -1 --to 3 --within 1e-6", "jumps at 0,"),
    ("atan2(x,-1) --from -1 --to 3 --within 1e-6", "jumps at 0,"),
    ("piecewise(x<2,x,0) --from 0 --to 3 --within 1e-6", "jumps at 2,"),
    ("sin(x)/x --from -1 --to 1 --within 1e-6", "has no value at 0;"),
    ("sqrt(1-x) --from 0 --to 2 --within 1e-3", "has no value just beyond 1;"),
    ("sheet_north --from 0 --to 90 --within 1", "has no value just beyond 89.9°;"),
    ("sin(x) --from 1 --to 4 --within 1e-9 --relative", "is zero at 3.14159265358979"),
    ("exp(x) --from 0 --to 800 --within 1e-9 --relative", "too large for a double at 800"),
    ("exp(-x) --from 0 --to 800 --within 1e-9 --relative", "too small for a double at 800"),
    ("binomial(x,0.5) --from 1 --to 2 --within 1e-9", "no bound can be proved"),
    ("N --from 0 --to 90 --within 1e-12", "doubles cannot hold 'N' within 1e-12; the best"),
    ("N --from 0 --to 90 --within 0", "at least 1e-300"),
    ("N --from 0 --to 90 --within 2 --relative", "less than 1"),
    ("N --from 0 --to 90 --within 1mm --relative", "give a bare number"),
    ("log_N --from 0 --to 90 --within 1mm", "give a bare number"),
    ("N --from 0 --to 90 --within 1″", "give a bare number"),
    ("N --from 9 --to 9 --within 1", "empty or runs backwards"),
    ("N --from 0 --to 91 --within 1", "beyond the pole"),
    ("N --from 0 --to 90 --within 1 --angles rad", "for degrees write"),
    ("N --from 0 --to 90 --within 1 --angles turns", "unknown unit of angle"),
    ("additament --from 0 --to 90 --within 1 --angles gon", "is no angle"),
    ("x --from 0 --to 1e400 --within 1", "limit for an argument"),
    ("N --from 0 --to 90 --within 1 --pieces 257", "from 1 to 256"),
    ("rho --from 0 --to 1 --within 1", "has no argument"),
    ("N --from 0 --to 90 --within 1 --name 2x", "cannot name a function"),
    ("N --from 0 --to 90 --within 1 --name a,b", "2 names for 1"),
    ("M,N --from 0 --to 90 --within 1 --name a,A", "must differ"),
    ("N --from 0 --to 90 --within 1 --name erf --format c", "is taken in c"),
    ("N --from 0 --to 90 --within 1 --name lambda --format py", "is taken in python"),
    ("N --from 0 --to 90 --within 1 --format cobol", "unknown format"),
    ("N --from 0 --to 90", "--within"),
]


@pytest.mark.parametrize(("line", "cause"), REFUSALS)
def test_a_refusal_is_one_line_and_keeps_the_old_file(run, tmp_path, line, cause):
    (path := tmp_path / "old.h").write_text("kept")
    done = run(*words(line), "-o", path)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert cause in done.err
    assert path.read_text() == "kept"


@pytest.mark.parametrize(
    ("what", "start", "stop", "within", "options", "cause"),
    [
        ("N", 0, 90, 1e-12, {}, "doubles cannot hold"),
        ("exp(x)", 0, 1, 1e-17, {"relative": True}, "doubles cannot hold"),
        ("sqrt(x)", 0.05, 1, 1e-14, {"pieces": 1}, "needs more than 1 piece of a degree up to 40"),
    ],
)
def test_the_accuracy_that_is_offered_can_be_had(what, start, stop, within, options, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        approximate(what, start, stop, within, **options)
    best = float(re.search(r"the best that can be had is (\S+)", str(refusal.value))[1])
    assert within < best
    assert approximate(what, start, stop, best, **options).bound <= best


def test_the_limits_of_pieces_and_of_effort(monkeypatch):
    monkeypatch.setattr("hilfstafeln.exact.approximation.pieces.MOST_PIECES", 2)
    with pytest.raises(InputError, match=r"more pieces than the limit .* best that can be had"):
        approximate("sin(x)", 0, 24, 1e-12)
    monkeypatch.setattr("hilfstafeln.exact.approximation.attempts._WORK", 0)
    with pytest.raises(InputError, match="not found within the limit of effort"):
        approximate("sin(x)", 0, 1, 1e-6)
    monkeypatch.setattr("hilfstafeln.exact.approximation.segments._MOST_EFFORT", 2000)
    with pytest.raises(InputError, match="limit of effort"):
        approximate("sin(x)", 0, 1000, 1e-12)
