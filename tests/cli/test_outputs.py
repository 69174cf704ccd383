"""No call destroys what a user wrote, and none ends in a traceback."""

import math
import os
import resource
import subprocess
import sys

import pytest

import hilfstafeln
from hilfstafeln.proofread.page import Line, Page, Word
from hilfstafeln.typeset.reports.transcriptions import transcription

ROOTS = "".join(f"{n}  {math.sqrt(n):.5f}\n" for n in range(101, 121))
DEFINITION = """title = "Roots"
[argument]
from = "101"
to = "120"
step = "1"
[[column]]
formula = "sqrt(x)"
places = 5
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "book").mkdir()
    for name in "a.txt", "b.txt", "book/1.txt":
        (tmp_path / name).write_text(ROOTS)
    (tmp_path / "d.toml").write_text(DEFINITION)
    os.link("a.txt", "hard.txt")
    os.symlink("a.txt", "soft.txt")
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def shell(call, **more):
    line = f'exec "{sys.executable}" -m hilfstafeln {call}'
    return subprocess.run(line, shell=True, capture_output=True, text=True, **more)


@pytest.mark.parametrize(
    "call",
    [
        "check a.txt -o hard.txt",
        "check b.txt a.txt --transcription soft.txt",
        "check book -o book/1.txt",
        "check a.txt --columns d.toml --transcription d.toml",
        "check a.txt --columns d.toml --format text -o ./d.toml",
        "compare a.txt b.txt -o b.txt",
        "compare a.txt b.txt --reprint-columns d.toml --format text -o d.toml",
        "identify a.txt --columns d.toml --format text -o d.toml",
        "table d.toml --format csv -o d.toml",
        "table M --template a.txt -o a.txt",
        "solve inverse --batch a.txt -o a.txt",
    ],
)
def test_an_output_that_is_an_input_is_refused(run, folder, call):
    before, outcome = contents(folder), run(*call.split())
    assert outcome.status == 2
    assert "would overwrite" in outcome.err
    assert contents(folder) == before


@pytest.mark.parametrize(
    "call", ["check - -o a.txt < a.txt", "solve inverse --batch a.txt >> a.txt"]
)
def test_so_is_the_file_behind_a_standard_stream(folder, call):
    done = shell(call)
    assert (done.returncode, (folder / "a.txt").read_text()) == (2, ROOTS)
    assert "would overwrite" in done.stderr


@pytest.mark.parametrize("outputs", ["-o x.txt --transcription ./x.txt", "--transcription -"])
def test_two_outputs_need_a_file_each(run, outputs):
    assert "need a file each" in run("check", "a.txt", *outputs.split()).err


def test_a_formula_is_not_taken_for_a_file_of_its_name(run, folder):
    (folder / "sqrt(x)").write_text("an earlier report")
    assert run("check", "a.txt", "--columns", "sqrt(x)", "-o", "sqrt(x)").status == 0


@pytest.mark.parametrize("call", ["check a.txt --transcription", "table M -o", "verify -o"])
def test_a_read_only_file_is_not_replaced(run, folder, call):
    os.chmod("b.txt", 0o444)
    outcome = run(*call.split(), "b.txt")
    assert (outcome.status, (folder / "b.txt").read_text()) == (2, ROOTS)
    assert "read-only" in outcome.err


def test_nor_is_it_by_the_library(folder):
    os.chmod("b.txt", 0o444)
    with pytest.raises(hilfstafeln.InputError, match="read-only"):
        hilfstafeln.table("d.toml").save("b.txt")


def test_each_corrected_transcription_is_kept(run, folder):
    call = "check", "a.txt", "--columns", "sqrt(x)", "--transcription", "page.txt"
    assert [run(*call).err for _ in "12"] == ["", ""]  # An unchanged one needs no copy.
    written = (folder / "page.txt").read_text()
    for n in "12":
        (folder / "page.txt").write_text(f"correction {n}")
        assert f"kept as page.old-{n}.txt" in run(*call).err
    kept = [path.read_text() for path in sorted(folder.glob("page*"))]
    assert kept == ["correction 1", "correction 2", written]


def test_a_refused_check_still_writes_its_transcription(run, folder):
    outcome = run("check", "-", "--transcription", "page.txt", stdin="Only prose, of 1896\n")
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert "what was read is in page.txt" in outcome.err
    assert (folder / "page.txt").read_text().strip() == "Only prose, of 1896"


def test_without_a_check_every_doubtful_word_is_queried():
    line = Line.of_words(1, [Word("10", 0, 2), Word("3.162", 5, 10, doubtful=True)])
    assert transcription([Page("", [line])], None).split() == ["10", "3.162?"]


def test_an_unforeseen_exception_has_one_line_and_its_own_status(run, monkeypatch):
    monkeypatch.setattr("hilfstafeln.cli.check.run", lambda options: 1 / 0)
    monkeypatch.delenv("HILFSTAFELN_TRACEBACK", raising=False)
    outcome = run("check", "a.txt")
    assert (outcome.status, outcome.err.count("\n")) == (70, 1)
    assert "ZeroDivisionError" in outcome.err
    monkeypatch.setenv("HILFSTAFELN_TRACEBACK", "1")
    assert "Traceback" in run("check", "a.txt").err


@pytest.mark.parametrize(
    ("call", "status", "said"),
    [
        ("value M - <&-", 2, "no standard input"),
        ("value M - 0>/dev/null", 2, "cannot read standard input"),
        ("solve inverse --batch - <&-", 2, "no standard input"),
        ("value M 48 >&-", 2, "standard output is closed"),
        ("table d.toml --format csv >&-", 2, "standard output is closed"),
        ("table d.toml -o t.csv <&- >&-", 0, ""),
        ("value M 48 >/dev/full", 2, "No space left"),
        ("value nothing 48 2>&-", 2, ""),
        ("value nothing 48 2>/dev/full", 2, ""),
    ],
)
def test_a_stream_that_is_closed_or_full(call, status, said):
    done = shell(call)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (status, "", bool(said))
    assert said in done.stderr


def test_a_full_disk_under_a_workbook(folder):
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))

    before = contents(folder)
    done = shell("table d.toml --to 600 --format xlsx -o b.txt", preexec_fn=little_room)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "cannot draft the workbook" in done.stderr
    assert contents(folder) == before
