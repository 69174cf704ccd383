"""The manual's round at the desk in Firefox, which Playwright cannot drive as Debian builds it.

python tests/typeset/firefox.py

It speaks Marionette, the protocol that every Firefox has, to a headless one of its own.
"""

import json
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import chdir, contextmanager
from pathlib import Path

from hilfstafeln.cli import main

PAGE = Path(__file__).parents[2] / "docs" / "examples" / "page.jpg"
ENTER = "\ue007"  # as WebDriver names the key
PATIENCE = 120  # seconds


def awaited(path):
    end = time.monotonic() + PATIENCE
    while not (path.exists() and path.stat().st_size):
        if time.monotonic() > end:
            sys.exit(f"Firefox did not write {path.name}")
        time.sleep(0.1)
    return path


@contextmanager
def firefox(folder):
    """A function that sends it a command. Its downloads go to the folder."""
    program = shutil.which("firefox-esr") or shutil.which("firefox") or sys.exit("needs Firefox")
    (profile := folder / "profile").mkdir()
    settings = {
        "marionette.port": 0,  # any that is free
        "browser.download.folderList": 2,
        "browser.download.dir": str(folder),
        "browser.download.alwaysOpenPanel": False,
    }
    lines = (f"user_pref({json.dumps(key)}, {json.dumps(x)});" for key, x in settings.items())
    (profile / "user.js").write_text("\n".join(lines))
    options = "--headless", "--marionette", "--offline", "--no-remote", "--profile", profile
    process = subprocess.Popen(
        [program, *options], stdout=subprocess.DEVNULL, stderr=subprocess.STDOUT
    )
    try:
        port = int(awaited(profile / "MarionetteActivePort").read_text())
        with socket.create_connection(("127.0.0.1", port), PATIENCE) as connection:
            stream = connection.makefile("rb")

            def received():
                return json.loads(stream.read(int(b"".join(iter(lambda: stream.read(1), b":")))))

            def send(command, **parameters):
                message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
                connection.sendall(b"%d:%s" % (len(message), message))
                _, _, error, result = received()
                assert not error, error
                return result.get("value", result) if result else None

            received()
            print("Firefox", send("NewSession")["capabilities"]["browserVersion"])
            yield send
    finally:
        process.terminate()
        process.wait()


def round_at_the_desk(send, folder):
    def run(script):
        return send("ExecuteScript", script=f"return {script}", args=[])

    def press(keys):
        actions = [{"type": way, "value": key} for key in keys for way in ("keyDown", "keyUp")]
        send("PerformActions", actions=[{"type": "key", "id": "keys", "actions": actions}])

    send("SetWindowRect", width=1280, height=1100)
    send("Navigate", url=(folder / "report.html").as_uri())
    press(f"jrrnA blot.{ENTER}i")
    run("document.querySelector('.leaf').scrollIntoView({block: 'center'})")
    leaf = run("document.querySelector('.leaf').getBoundingClientRect().toJSON()")
    start, end = (
        {
            "type": "pointerMove",
            "x": round(leaf["x"] + x * leaf["width"]),
            "y": round(leaf["y"] + y * leaf["height"]),
        }
        for x, y in ((0.02, 0.07), (0.98, 0.687))
    )
    down, up = ({"type": way, "button": 0} for way in ("pointerDown", "pointerUp"))
    mouse = {"type": "pointer", "id": "mouse", "actions": [start, down, end, up]}
    send("PerformActions", actions=[mouse])
    send("Refresh")
    assert run("document.getElementById('progress').textContent") == "3 of 3 settled"
    press("s")
    awaited(folder / "page.toml")
    return shlex.split(run("document.getElementById('command').textContent"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, chdir(name):
        shutil.copy(PAGE, ".")
        main(["check", "page.jpg", "-o", "report.html"])
        with firefox(Path(name)) as send:
            _, *call = round_at_the_desk(send, Path(name))
        main([*call, "-o", "second.json"])
        second = json.loads(Path("second.json").read_text(encoding="utf-8"))
    assert (second["doubtful"], second["summary"]["cells"]) == ([], 13 * 4), second["summary"]
    assert [reading["note"] for reading in second["readings"]] == ["A blot.", "", ""]
    print("The second check has the three readings and the box, and no doubt.")
