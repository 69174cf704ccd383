"""Time `hilfstafeln check` on small tables of every make, and on long ones, as whole processes.

Exit status 1 if a target is missed. docs/proofreading.md has the figures.
"""

import argparse
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
sys.path[:0] = [str(HERE.parent)]

from proofread.classics import classic_table, unknown_table  # noqa: E402
from proofread.planting import random_table  # noqa: E402
from run import HILFSTAFELN, LAUNCHER, Bench  # noqa: E402

SMALL_SECONDS = 2  # for up to 1,000 cells
LONG_ROWS, LONG_SECONDS, LONG_MEGABYTES = 100_000, 10, 250
STATED_SECONDS = 1  # for 1,000 cells with --as
LONG_STATED_SECONDS, LONG_STATED_MEGABYTES = 5.5, 243  # what guessing took before there was --as
GEODETIC = "log_V,log_M,log_N"
THOUSAND_CELLS = [
    "log10(x) --from 1000 --to 1999 --step 1 --places 7",
    "sin(x),cos(x),tan(x),cot(x) --from 0:10 --to 41:40 --step 0:10 --places 5",
    "log_M,log_N --from 45 --to 53:19 --step 0:01 --places 7",
]


def cost(bench, path, *options):
    """CPU seconds, MB at the peak, and whether it passed whole. A refusal is timed all the same."""
    command = [sys.executable, "-S", "-c", LAUNCHER, HILFSTAFELN, "check", str(path), *options]
    done = subprocess.run(command, capture_output=True, text=True, env=bench.environment)
    seconds, peak = map(float, done.stderr.split()[-2:])
    return (
        seconds,
        peak / (1e6 if sys.platform == "darwin" else 1e3),
        "Passed: no errors." in done.stdout,
    )


def noise(seed):
    chance = random.Random(seed)
    rows = ([str(row), *(f"{chance.random():.6f}" for _ in range(9))] for row in range(100))
    return "".join(chance.choice([" ", "  "]).join(row) + "\n" for row in rows).encode()


def bare_table(options):
    """The argument and the figures alone, without the names that would give them away."""
    command = [HILFSTAFELN, "table", *options.split(), "--format", "csv"]
    rows = subprocess.run(command, capture_output=True, check=True).stdout.splitlines()
    cells = [row.split(b",") for row in rows if row[:1].isdigit()]
    first = len(cells[0]) - len(options.split()[0].split(","))
    return b"".join(b",".join([row[0], *row[first:]]) + b"\n" for row in cells)


def long_table(rows):
    stop = f"{(rows - 1) // 3600}:{(rows - 1) // 60 % 60:02}:{(rows - 1) % 60:02}"
    data = bare_table(f"{GEODETIC} --from 0 --to {stop} --step 1s --places 10")
    assert data.count(b"\n") == rows
    return data


def stated(bench, path):
    """Yields the targets that are missed, as `guessed` does."""
    for options in THOUSAND_CELLS:
        path.write_bytes(bare_table(options))
        formulas = options.split()[0]
        for way, said in ("with its range", options.split()), ("alone", [formulas]):
            seconds, _, passed = min(cost(bench, path, "--as", *said) for _ in range(2))
            print(f"1,000 cells --as {formulas} {way}: {seconds:.2f} s")
            if seconds > STATED_SECONDS or not passed:
                yield f"--as {formulas} {way} fails, or takes over {STATED_SECONDS} s"
    path.write_bytes(long_table(LONG_ROWS))
    seconds, memory, passed = cost(bench, path, "--as", GEODETIC)
    print(f"{LONG_ROWS:,} rows --as {GEODETIC}: {seconds:.1f} s, {memory:.0f} MB")
    if not passed:
        yield "the long table does not pass with --as"
    if seconds > LONG_STATED_SECONDS or memory > LONG_STATED_MEGABYTES:
        yield f"with --as it takes over {LONG_STATED_SECONDS} s or {LONG_STATED_MEGABYTES} MB"


def guessed(bench, path, seeds):
    makes = {
        "geodetic": [random_table(seed).data for seed in seeds],
        "classic": [classic_table(seed).data for seed in seeds],
        "unknown": [unknown_table(seed).data for seed in seeds],
        "noise": [noise(seed) for seed in seeds[:2]],
    }
    path.write_bytes(makes["unknown"][0])
    cost(bench, path)  # writes the bytecode
    for name, files in makes.items():
        times = []
        for data in files:
            path.write_bytes(data)
            times.append(cost(bench, path)[0])
        print(f"{name}: median {statistics.median(times):.1f} s, at most {max(times):.1f} s")
        if slow := sum(seconds > SMALL_SECONDS for seconds in times):
            yield f"{slow} of {len(files)} {name} files take over {SMALL_SECONDS} s"
    for rows in LONG_ROWS // 4, LONG_ROWS:
        path.write_bytes(long_table(rows))
        seconds, memory, _ = cost(bench, path)
        print(f"{rows:,} rows of three columns: {seconds:.1f} s, {memory:.0f} MB")
    if seconds > LONG_SECONDS or memory > LONG_MEGABYTES:
        yield f"the long table takes over {LONG_SECONDS} s or {LONG_MEGABYTES} MB"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=15, help="tables of each make (default: 15)")
    parser.add_argument("--stated", action="store_true", help="time only the checks with --as")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench, path = Bench(Path(folder), 1), Path(folder) / "table"
        missed = [*stated(bench, path)]
        missed += [] if options.stated else guessed(bench, path, range(options.seeds))
    print("\n".join(missed) or "Every limit holds.")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
