import json
import os
import pty
import subprocess
import sys

import pytest

from hilfstafeln.appendix.catalogue import NAMES
from hilfstafeln.cli import COMMANDS

COMMAND = [sys.executable, "-m", "hilfstafeln"]


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        ("log_V 48 --places 30", "0.000652292572625701122572907194\n"),
        ("log_k1 50 --places 8 --notation book", "8.510 1335·3\n"),
        ("log[1],log[2] 50", "-1.48986647\t-1.49107050\n"),
        ("meridian_arc -0:30 0:30 --places 0", "-55282\n55282\n"),
        ("--digits 4 k3", "0.000004253\n"),
        ("log_k6 0 --notation book", "2.930n\n"),
        ("log_k6+2*log10(3600) 30 --notation book", "9.747 9650n\n"),
        ("2*48°10′30″/deg --places 3", "96.350\n"),
        ("s 1000toise --places 3", "1949.036\n"),
        ("N 0 --ellipsoid wgs84", "6378137.000\n"),
        ("phi*rho 47°59′59.9996″ --places 3 --notation dms", "48°00′00.000″\n"),
    ],
)
def test_value_prints_the_figures_and_nothing_else(run, arguments, printed):
    outcome = run("value", *arguments.split())
    assert (outcome.status, outcome.out, outcome.err) == (0, printed, "")


def test_plain_output_does_not_lose_the_sign(run):
    outcome = run("value", "log_k6", "30")
    assert outcome.out.count("\n") == 1
    assert "k6 is negative at 30" in outcome.err
    lines = run("table", "log_k6", "--from", 45, "--to", 46, "--format", "csv").out.splitlines()
    assert [line.split(",")[-1] for line in lines] == ["sign_k6", "-1", "1"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_value_reads_standard_input(run, encoding):
    outcome = run("value", "log_V", "-", stdin="48°\r\n\r\n48 10\r\n".encode(encoding))
    assert outcome.out == "0.0006522926\n\n0.0006480855\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("value log_V 48°61′", "less than 60"),
        ("value log_V 91°", "beyond the pole"),
        ("value log_V NaN", "not an angle"),
        ("value log_V", "argument is missing"),
        ("value logV 48", "log_V"),
        ("value k5 90", "undefined"),
        ("value V 1 --places 10001", "10,000"),
        ("value V 1 --places -1", "places"),
        ("value V 1 --places 2 --digits 2", "not both"),
        ("value V 1 --ellipsoid WGS48", "WGS84"),
        ("table log_V --step 0", "greater than 0"),
        ("table log_V --from 50 --to 40", "backwards"),
        ("table log_V --step 0.01″ --format csv", "10,000,000"),
        ("table log_V --step 1″ --format html", "100,000"),
        ("table log_V --step 1″ --format pdf", "100,000|TeX"),
        ("table mid-lattitude", "mid-latitude"),
        ("table absent.toml", "cannot read absent.toml"),
        ("table log_V --format cvs", "csv"),
        ("table log_V --frm 3", "--frm"),
        ("tabel", "table"),
        ("value M*0,001 50", "two ways"),
        ("value sin(x) 30 --at x=1", "no place for an argument"),
        ("value sqrt(2*r*10) 50 --unit km", "no length"),
        ("value x^2/(2*r) 50 --at phi=50 --unit km", "no length"),
        ("value acos(x) 0.5 --notation dms", "multiply an angle in radians by rho"),
        ("table M --notation dms", "not in seconds"),
        ("table azimuth-radius --at alpha=10", "differ by alpha"),
    ],
)
def test_bad_input_gets_one_line(run, arguments, cause):
    outcome = run(*arguments.split())
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert any(part in outcome.err for part in cause.split("|"))


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(run, command):
    outcome = run(command, "--help")
    assert outcome.status == 0
    assert outcome.out.startswith(f"usage: hilfstafeln {command}")


def test_list_names_tables_quantities_and_ellipsoids(run):
    assert {*NAMES, "k1", "meridian_arc", "bessel-jordan", "WGS84"} <= set(run("list").out.split())


@pytest.mark.parametrize(
    ("arguments", "lines"),
    [
        (
            "M --from 50g --to 51 --step 0.5",
            ["latitude,latitude_deg,latitude_gon,M", "45d54m00s,45.90,51.0,"],
        ),
        ("additaments-angle --from 8.2 --to 8.21", ["log_sigma,", "-1.790,190."]),
        (
            "a:km,a:toise --to 0",
            ["latitude,latitude_deg,a:km,a:toise", "0d00m00s,0,6377.397,3272077.14"],
        ),
        ("log_k6+1 --from 44 --to 45", ["latitude,latitude_deg,log_k6+1,sign_k6+1", "45d"]),
    ],
)
def test_the_head_and_the_last_row(run, arguments, lines):
    head, *_, last = run("table", *arguments.split(), "--format", "csv").out.splitlines()
    assert [head[: len(lines[0])], last[: len(lines[1])]] == lines


def test_the_output_may_not_be_the_input(run, tmp_path):
    path = tmp_path / "mine.j2"
    path.write_text("{{ title }}")
    assert "overwrite" in run("table", "M", "--template", path, "-o", path).err
    assert path.read_text() == "{{ title }}"


def test_csv_and_json_hold_the_same_strings(run):
    call = ("table", "mid-latitude", "--from", "89°50′", "--format")
    head, *rows = (line.split(",") for line in run(*call, "csv").out.splitlines())
    document = json.loads(run(*call, "json").out)
    assert rows[0][:2] == ["89d50m00s", "89.8333333333"]
    assert rows[1][head.index("log_k5")] == ""
    assert document["rows"] == [{k: v or None for k, v in zip(head, r, strict=True)} for r in rows]


def test_a_failure_leaves_the_old_file_whole(run, tmp_path):
    path = tmp_path / "kept.csv"
    path.write_text("kept")
    call = ("table", "10^x", "--from", 9990, "--to", 10010, "--step", 1, "--places", 5000)
    assert run(*call, "-o", path).status == 2
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("kept.csv", "kept")]


def test_csv_streams_and_a_closed_pipe_is_no_error():
    call = [*COMMAND, "table", "log_V", "--step", "0.04″", "--places", "400", "--format", "csv"]
    with subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"latitude,latitude_deg,log_V\n"
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
@pytest.mark.parametrize("call", ["table mid-latitude --to 1", "list", "verify", "table --help"])
def test_a_narrow_console(encoding, call):
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run([*COMMAND, *call.split()], env=environment, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert "?" not in done.stdout.decode(encoding)


def test_long_work_shows_progress_on_a_terminal(tmp_path):
    impatient = "import sys, hilfstafeln.cli as c; c.console._PATIENCE = 0; sys.exit(c.main())"
    call = [sys.executable, "-c", impatient, "table", "log_V", "-o", tmp_path / "out.csv"]
    screen, terminal = pty.openpty()
    subprocess.run(call, stderr=terminal, check=True, env=os.environ | {"TERM": "xterm"})
    os.close(terminal)
    assert b"91 rows" in os.read(screen, 10_000)
    assert subprocess.run(call, capture_output=True, check=True).stderr == b""
