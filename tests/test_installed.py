"""The package as a user installs it, away from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def call(*command, cwd):
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "GIT_"))}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def texts(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.mark.long
def test_a_wheel_and_a_git_url_give_the_same_bytes_on_either_mpmath(tmp_path):
    if not shutil.which("git"):
        pytest.skip("needs git")
    source = tmp_path / "source"
    for name in ("tables", "templates"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.org")
    for step in ("init", "add .", "commit --no-gpg-sign --message test"):
        call(*git, *step.split(), cwd=source)

    call(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    pip, command = (tmp_path / "venv" / "bin" / name for name in ("pip", "hilfstafeln"))
    call(pip, "wheel", "--no-deps", "./source", cwd=tmp_path)
    build = ("build", "--no-pdf", "--out")
    call(sys.executable, "-m", "hilfstafeln", *build, "checkout", cwd=tmp_path)
    ways = {
        "wheel": (next(tmp_path.glob("*.whl")), "mpmath==1.3.*"),
        "git": (f"git+{source.as_uri()}", "mpmath==1.4.*"),
    }
    for way, requirements in ways.items():
        call(pip, "install", "--no-compile", *requirements, cwd=tmp_path)
        call(command, *build, way, cwd=tmp_path)
        ours, theirs = texts(tmp_path / "checkout"), texts(tmp_path / way)
        assert [path for path in ours if ours[path] != theirs.get(path)] == []
        assert "0.000 6522" in call(command, "table", "log-v", cwd=tmp_path)
        call(command, "check", f"{way}/html/log-v.html", "--format", "html", cwd=tmp_path)
        call(pip, "uninstall", "--yes", "hilfstafeln", cwd=tmp_path)
