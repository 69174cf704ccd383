import csv
import io
import json

import pytest

from hilfstafeln import solve
from hilfstafeln.typeset.markup import pdf

PLAIN = "name,lat1,azimuth,distance\nTübingen,48.5,32.25,1234.567\n"
EXPECTED = format(solve.direct(48.5, 32.25, "1234.567").latitude, "f")
NAMES = ["=1+1", "+x", "@SUM(A1)", "-2-3", 'a,"b"\nc', r"<script>x</script> \input{x} $&%#_^~"]


def batch(run, data, *options, problem="direct"):
    outcome = run("solve", problem, "--batch", "-", *options, stdin=data)
    return outcome, list(csv.DictReader(io.StringIO(outcome.out.removeprefix("\ufeff"))))


def named(names):
    text = io.StringIO()
    csv.writer(text).writerows([("name", "lat1", "azimuth", "s"), *((x, 1, 2, 3) for x in names)])
    return text.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        PLAIN,
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.replace("\n", "\r").encode("cp1252"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", "\t").replace(".", ","),
        "sep=;\n" + PLAIN.replace(",", ";"),
        "Survey of 1896,,,\n,,,\n" + PLAIN.replace("\n", ",,\n") + ",,,\n\n",
        "name;lat1;azimuth;distance\nTübingen;48:30:00;32°15';1.234,567",
        'name,lat1,azimuth,distance\nTübingen,48°30\'0",32.25,"1,234.567"',
        'Distance (km), "Azimuth 1",LAT_1 [deg],name\n1.234567,32.25,48.5,Tübingen',
        "name,lat1,azimuth_gon,s_m\nTübingen,48.5,35.83333333333333,1 234.567",
    ],
)
def test_a_file_is_read_however_it_was_saved(run, data):
    outcome, (row,) = batch(run, data)
    assert outcome.status == 0
    assert (row["name"], row["latitude"]) == ("Tübingen", EXPECTED)


def test_a_guessed_code_page_is_named(run):
    assert "Windows-1252" in batch(run, PLAIN.encode("cp1252"))[0].err
    assert batch(run, PLAIN)[0].err == batch(run, PLAIN.encode("utf-16"))[0].err == ""


def test_only_what_is_not_ascii_gets_a_byte_order_mark(run):
    assert batch(run, PLAIN)[0].data.startswith(b"\xef\xbb\xbf")
    assert batch(run, PLAIN.replace("ü", "ue"))[0].data.isascii()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("lat1;azimuth;s\n48,5;32;1.234", "two ways"),
        ("lat1\tazimuth\ts\n48\t32\t1,234", "two ways"),
        ('lat1,azimuth,s\n48,32,"1,234"', "two ways"),
        ("lat1,azimuth,s\n48,5,32,1234", "more cells"),
        ("lat1,azimuth,s\n48,32", "distance is missing"),
        ("lat1 (gon),azimuth,s\n48°30′,32,1", "under gon"),
        ("lat1,azimuth,s,azimuths from\n48,32,1,S", "choose north or south"),
        ("lat1,azimuth,s\n48,32,#DIV/0!", "not a number"),
    ],
)
def test_a_doubtful_row_is_not_guessed_at(run, data, cause):
    outcome, (row,) = batch(run, data)
    assert (outcome.status, row["latitude"]) == (2, "")
    assert cause in row["error"] and f"line 2: {row['error']}" in outcome.err


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("", "needs a header row"),
        ("lat1,azimuth\n1,2", "the column distance"),
        ("lat1,azimuth,s\n", "no problem"),
        ("lat1,azimuth,s (ell)\n1,2,3", "unit of the column"),
        ("lat1,azimuth,s,distance\n1,2,3,4", "both give distance"),
        ('name,lat1,azimuth,s\n"open,1,2,3\nb,1,2,3', "line 2"),
    ],
)
def test_an_unusable_file_leaves_the_output_alone(run, tmp_path, data, cause):
    (tmp_path / "out.csv").write_text("kept")
    outcome, _ = batch(run, data, "-o", tmp_path / "out.csv")
    assert (outcome.status, (tmp_path / "out.csv").read_text()) == (2, "kept")
    assert cause in outcome.err and outcome.err.count("\n") == 1


def test_a_bad_row_does_not_stop_the_others(run):
    data = 'name,lat1,azimuth,s\n"two\nlines",1,2,3\n\nbad,89,0,5e5\nlong,45,30,1e6\n'
    outcome, rows = batch(run, data)
    assert outcome.status == 2
    assert [(bool(x["error"]), bool(x["warning"])) for x in rows] == [(0, 0), (1, 0), (0, 1)]
    assert "line 5: the line runs over the pole" in outcome.err and "line 6: warning" in outcome.err
    problems = json.loads(batch(run, data, "--format", "json")[0].out)["problems"]
    assert [(x["line"], x.get("latitude", "")) for x in problems] == [
        (line, row["latitude"]) for line, row in zip((2, 5, 6), rows, strict=True)
    ]


def test_options_hold_where_a_row_is_silent(run):
    data = "lat,lon,lat0,ellipsoid,method\n52,14,,,\n52,14,51,WGS84,loewe\n"
    _, rows = batch(run, data, "--origin", 50, 13, problem="soldner")
    first = solve.soldner(52, 14, origin=(50, 13))
    second = solve.soldner(52, 14, origin=(51, 13), ellipsoid="WGS84", method="loewe")
    assert [row["x"] for row in rows] == [str(first.x), str(second.x)]


def test_the_output_of_soldner_is_input_for_geographic(run):
    there, _ = batch(run, "lat,lon\n-33,-71\n", "--origin", -34, -70, problem="soldner")
    _, (row,) = batch(run, there.data, problem="geographic")
    assert float(row["given_latitude"]) == -33 == pytest.approx(float(row["latitude"]), abs=1e-9)


def test_triangles_of_either_kind_share_a_file(run):
    _, rows = batch(run, "a,b,beta,gamma\n3000,4000,,90\n3000,,45,90\n", problem="triangle")
    assert [round(float(row["c"])) for row in rows] == [5000, 4243]
    assert [(row["given_b"], row["latitude"][:3]) for row in rows] == [
        ("4000.00000", "50."),
        ("", "50."),
    ]


def test_a_users_text_is_no_formula_in_a_spreadsheet(run):
    _, rows = batch(run, named([*NAMES, "-5", "007"]))
    expected = ["'" + name for name in NAMES[:4]] + [*NAMES[4:], "-5", "007"]
    assert [row["name"] for row in rows] == expected


def test_a_users_text_is_no_markup_in_html(run, browser):
    page = browser.new_page()
    page.set_content(batch(run, named(NAMES[-1:] * 2), "--format", "html")[0].out)
    assert page.locator("h2").first.text_content() == f"Line 2: {NAMES[-1]}"
    assert page.locator("script").count() == 0
    page.close()


@pytest.mark.skipif(not pdf.find_engine(), reason="needs TeX")
def test_a_users_text_is_no_command_in_latex(run):
    source = batch(run, named([*NAMES, "Ж" * 30, "w" * 500]), "--format", "tex")[0].out
    assert r"\input" not in source
    assert "Overfull" not in pdf.compiled(source).log


def test_too_many_forms_for_pages_are_refused_at_once(run):
    outcome, _ = batch(run, named(range(201)), "--format", "html")
    assert (outcome.status, outcome.out) == (2, "")
    assert "up to 200" in outcome.err


def test_the_input_is_never_overwritten(run, tmp_path):
    path = tmp_path / "lines.csv"
    path.write_bytes(PLAIN.encode())
    outcome = run("solve", "direct", "--batch", path, "-o", path)
    assert (outcome.status, path.read_bytes()) == (2, PLAIN.encode())
    assert run("solve", "direct", "--batch", path, "-o", tmp_path / "results").status == 0
    assert EXPECTED in (tmp_path / "results").read_text(encoding="utf-8")


def test_two_points_a_row_each_by_its_own_method(run):
    data = "lat1,lon1,lat2,lon2,method\n55.75,0,-33:26,108:13,rigorous\n49.5,27 Ferro,50.5,10:20,\n"
    outcome, rows = batch(run, data, "--ellipsoid", "bessel", problem="inverse")
    assert outcome.status == 0
    assert [(row["distance"][:9], row["method"]) for row in rows] == [
        ("14110526.", "rigorous"),
        ("132315.37", "mid-latitude"),
    ]
    assert "the column longitude2" in batch(run, "lat1,lon1,lat2\n1,2,3", problem="inverse")[0].err


def test_a_files_own_columns_are_not_taken_for_ours(run):
    data = "lat1,lat2,dlon,lon1,lon2,method\n1,2,1,here,there,tape\n"
    outcome, (row,) = batch(run, data, problem="inverse")
    assert (outcome.status, row["lon1"], row["given_method"]) == (0, "here", "tape")
    outcome, (row,) = batch(run, "lat1,lon1,azimuth,s,s_ft\n0,7,0,3,9.8\n")
    assert (row["lon1"], row["s_ft"], row["longitude2"]) == ("7", "9.8", "7.0000000000")
    assert row["distance"] == "3.00000"


def test_a_heading_gives_its_unit_to_every_bare_figure(run):
    data = "lat1 (gon),azimuth [gon],s (toise)\n50 N,100/2,log 3\n50g,50g 0c,1000\n"
    _, rows = batch(run, data)
    expected = str(solve.direct(45, 45, "1000 toise").latitude)
    assert [(row["latitude"], row["warning"]) for row in rows] == [(expected, "")] * 2


def test_a_column_without_a_unit_beside_one_in_gon_is_warned_of(run):
    outcome, (row,) = batch(run, "lat1 (gon),azimuth,s\n50,50,1\n")
    assert "azimuth1 '50' is read as degrees" in row["warning"] in outcome.err
    assert batch(run, "lat1 (gon),azimuth (deg),s\n50,50,1\n")[0].err == ""


@pytest.mark.parametrize(
    ("there", "back"),
    [
        (("--origin", "EPSG:8044", "--angles", "gon", "--unit", "toise"), ()),
        (("--origin", "EPSG:8044"), ("--origin", "EPSG:8044")),
        (("--origin", 48, 31, "--false-origin", 1e4, 4e4, "--axes", "north-west"), ()),
        (("--origin", "+proj=cass +lat_0=48 +lon_0=31 +units=link"),) * 2,
        (
            ("--origin", "+proj=cass +lat_0=48 +lon_0=31 +units=link", "--unit", "m"),
            ("--origin", "+proj=cass +lat_0=48 +lon_0=31 +units=link"),
        ),
    ],
)
def test_an_output_says_its_terms_and_so_reads_back(run, there, back):
    plane, _ = batch(run, "lat (deg),lon (deg)\n48.5,31.25\n", *there, problem="soldner")
    outcome, (row,) = batch(run, plane.data, *back, problem="geographic")
    assert (outcome.status, outcome.err) == (0, "")
    found = float(row["latitude"]), float(row["longitude"])
    assert found == pytest.approx((48.5, 31.25), abs=1e-8)


def test_azimuths_from_the_south_read_back(run):
    options = "--azimuths-from", "south", "--method", "rigorous"
    line, _ = batch(run, "lat1,lat2,dlon\n10,60,100\n", *options, problem="inverse")
    _, (row,) = batch(run, line.data)
    assert float(row["latitude"]) == pytest.approx(60, abs=1e-9)
