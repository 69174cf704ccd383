"""Time hilfstafeln beside Arb, mpmath and PARI/GP, as whole processes that write the same figures.

Exit status 1 if an output differs or a target is missed. docs/speed.md has the method.
"""

import argparse
import hashlib
import os
import platform
import random
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
HILFSTAFELN = str(Path(sysconfig.get_path("scripts")) / "hilfstafeln")
ROWS = 90 * 3600 + 1
SCATTERED = 100_000  # latitudes on standard input
NAMES = {1: "log_V", 4: "log_V,log_M,log_N,log_k1"}
TABLES = [(1, 10), (4, 10), (1, 30), (4, 30)]  # columns and places

# A child's peak memory starts from its parent's, so a small parent starts and measures each.
LAUNCHER = """
import os, sys
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ)
_, status, used = os.wait4(child, 0)
print(used.ru_utime + used.ru_stime, used.ru_maxrss, file=sys.stderr)
sys.exit(status != 0)
"""


class Cost(NamedTuple):
    seconds: float  # user and system
    memory: float  # MB at the peak
    digest: str  # of the output


class Bench:
    def __init__(self, folder, repeats):
        self.folder, self.repeats, self.failures = folder, repeats, []
        # Python as it runs once a package is installed: from bytecode, with buffered output.
        unset = ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED")
        self.environment = {key: value for key, value in os.environ.items() if key not in unset}
        self.environment["PYTHONPYCACHEPREFIX"] = str(folder / "bytecode")

    def once(self, command, source=os.devnull):
        with open(self.folder / "output", "w+b") as output, open(source, "rb") as given:
            done = subprocess.run(
                [sys.executable, "-S", "-c", LAUNCHER, *map(str, command)],
                stdin=given,
                stdout=output,
                stderr=subprocess.PIPE,
                env=self.environment,
                text=True,
            )
            if done.returncode:
                sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
            output.seek(0)
            digest = hashlib.file_digest(output, "sha256").hexdigest()
        seconds, peak = map(float, done.stderr.split()[-2:])
        return Cost(seconds, peak / (1e6 if sys.platform == "darwin" else 1e3), digest)

    def side_by_side(self, commands, repeats, source=os.devnull):
        """The best of each. They take turns, so that a busy spell falls on all alike."""
        rounds = [[self.once(command, source) for command in commands] for _ in range(repeats)]
        return [min(costs) for costs in zip(*rounds, strict=True)]

    def judged(self, work, ratio, must, aim=None):
        if ratio > must:
            self.failures.append(f"{work}: {ratio:.2f}× misses the limit of {must}×")
        goal = f"≤ {must}×" + (f", aim {aim}×" if aim else "")
        return f"{ratio:.2f}× ({goal})"

    def table(self, columns, places, with_mpmath):
        work = f"{NAMES[columns].replace(',', ', ')}; {places} places"
        commands = {"ours": ours(columns, places), "Arb": loop("arb", columns, ROWS, places)}
        if gp := shutil.which("gp"):
            script = self.folder / "table.gp"
            call = f"table({columns}, {ROWS}, {places});\n"
            script.write_text((HERE / "with_pari.gp").read_text() + call)
            commands["PARI/GP"] = [gp, "-q", "-f", script]
        costs = dict(zip(commands, self.side_by_side(commands.values(), self.repeats), strict=True))
        if with_mpmath:
            costs["mpmath"] = self.once(loop("mpmath", columns, ROWS, places))
        own = costs.pop("ours")
        for name, cost in costs.items():
            if cost.digest != own.digest:
                self.failures.append(f"{work}: the output of {name} differs from ours")
        others = [
            f"{costs[name].seconds:.2f} s: {own.seconds / costs[name].seconds:.{digits}f}×"
            if name in costs
            else "not run"
            for name, digits in (("PARI/GP", 2), ("mpmath", 3))
        ]
        arb = costs["Arb"].seconds
        ratio = self.judged(work, own.seconds / arb, 1.0, 0.5)
        show(work, f"{own.seconds:.2f} s", f"Arb {arb:.2f} s", ratio, *others)

    def scattered(self, columns, as_floats=False):
        work = f"{NAMES[columns].replace(',', ', ')}; scattered" + ", 17 digits" * as_floats
        commands = [
            [HILFSTAFELN, "value", NAMES[columns], "-", "--places", 10],
            [sys.executable, HERE / "with_arb_lines.py", columns],
        ]
        own, arb = self.side_by_side(commands, self.repeats, self.latitudes(SCATTERED, as_floats))
        if own.digest != arb.digest:
            self.failures.append(f"{work}: the output of Arb differs from ours")
        ratio = self.judged(work, own.seconds / arb.seconds, 1.0, 0.5)
        show(work, f"{own.seconds:.2f} s", f"Arb {arb.seconds:.2f} s", ratio)

    def long_stream(self):
        command, work = [HILFSTAFELN, "value", "log_V", "-"], "Ten times the lines: memory"
        short, long = (self.once(command, self.latitudes(n * SCATTERED)).memory for n in (1, 10))
        show(
            work,
            f"{long:.3g} MB",
            f"{SCATTERED:,} lines {short:.3g} MB",
            self.judged(work, long / short, 1.2),
        )

    def latitudes(self, count, as_floats=False):
        rng, path = random.Random(count), self.folder / "latitudes"
        with open(path, "w") as file:
            for _ in range(count):
                x = rng.uniform(-90, 90)
                print(x if as_floats else f"{x:.8f}", file=file)
        return path

    def tenfold(self):
        short, long = self.side_by_side([ours(1, 10), ours(1, 10, "0.1s")], self.repeats)
        for what, i, unit, must in ("time", 0, "s", 11), ("memory", 1, "MB", 1.2):
            work = f"Ten times the rows: {what}"
            ratio = self.judged(work, long[i] / short[i], must)
            show(work, f"{long[i]:.3g} {unit}", f"by 1″ {short[i]:.3g} {unit}", ratio)

    def f_table(self):
        command = [HILFSTAFELN, "table", HERE / "f.toml", "--format", "csv"]
        (own,) = self.side_by_side([command], self.repeats)
        work, limit = "Quantiles of F, 750 cells", 3
        ratio = self.judged(work, own.seconds / limit, 1.0)
        show(work, f"{own.seconds:.2f} s", f"a limit of {limit} s", ratio)

    def value(self):
        commands = [HILFSTAFELN, "value", "log_V", "48"], [sys.executable, "-c", "import mpmath"]
        own, bare = (cost.seconds for cost in self.side_by_side(commands, 8 * self.repeats))
        ratio = self.judged("One value", own / bare, 2, 1.5)
        show("One value", f"{own * 1e3:.0f} ms", f"import mpmath {bare * 1e3:.0f} ms", ratio)


def ours(columns, places, step="1s", stop=90):
    options = f"--from 0 --to {stop} --step {step} --places {places} --format csv"
    return [HILFSTAFELN, "table", NAMES[columns], *options.split()]


def loop(library, columns, rows, places):
    return [sys.executable, HERE / f"with_{library}.py", columns, rows, places]


def show(*cells):
    print("|", " | ".join([*cells, "", ""][:6]), "|", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=7, help="runs of each (default: 7)")
    parser.add_argument("--no-mpmath", action="store_true", help="leave out the slowest loop")
    options = parser.parse_args()
    libraries = ", ".join(f"{name} {version(name)}" for name in ("mpmath", "python-flint"))
    print(f"Python {platform.python_version()}, {libraries}, {platform.machine()}\n")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), max(1, options.repeats))
        for command in ours(1, 10, stop=1), loop("arb", 1, 1, 10), loop("mpmath", 1, 1, 10):
            bench.once(command)  # writes the bytecode
        show("Work", "hilfstafeln", "Against", "Ratio (target)", "PARI/GP", "mpmath, 50 digits")
        show(*["---"] * 6)
        for columns, places in TABLES:
            bench.table(columns, places, not options.no_mpmath)
        for as_floats in False, True:
            for columns in NAMES:
                bench.scattered(columns, as_floats)
        bench.tenfold()
        bench.long_stream()
        bench.value()
        bench.f_table()
    print(
        "\n" + ("\n".join(bench.failures) or "The outputs agree byte for byte; every limit holds.")
    )
    return bool(bench.failures)


if __name__ == "__main__":
    sys.exit(main())
