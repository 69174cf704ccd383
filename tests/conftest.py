import io
import os
import shutil
import sys
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from hilfstafeln.cli import main

os.environ["HILFSTAFELN_TRACEBACK"] = "1"  # A crash must fail its test, and not pass for a refusal.

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("long")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """Without TeX or Chromium their tests are skipped; with HILFSTAFELN_NO_SKIPS they fail."""
    report = yield
    if report.skipped and os.environ.get("HILFSTAFELN_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped: {report.longrepr}"
    return report


@dataclass
class Outcome:
    status: int
    data: bytes
    err: str

    @property
    def out(self):
        return self.data.decode()


@pytest.fixture
def run(monkeypatch):
    """The command line, in this process."""

    def run(*arguments, stdin=b""):
        out, err = io.BytesIO(), io.BytesIO()
        data = stdin.encode() if isinstance(stdin, str) else stdin
        with monkeypatch.context() as patch:
            for name, buffer in ("stdin", io.BytesIO(data)), ("stdout", out), ("stderr", err):
                patch.setattr(sys, name, io.TextIOWrapper(buffer, "utf-8", write_through=True))
            try:
                status = main([str(argument) for argument in arguments])
            except SystemExit as stop:
                status = stop.code
            return Outcome(status, out.getvalue(), err.getvalue().decode())

    return run


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)
    if path is None:
        pytest.skip("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path)
        yield chromium
        chromium.close()
