"""Time `hilfstafeln explain` on 1,000 cells of each method, and `compare` on twenty witnesses.

Exit status 1 if a target is missed. docs/analysis.md has the figures.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
sys.path[:0] = [str(HERE.parent)]

from analysis.computers import METHODS, computed  # noqa: E402
from analysis.copyists import family  # noqa: E402
from run import HILFSTAFELN, LAUNCHER, Bench  # noqa: E402

CELLS, SECONDS = 1000, 3


def cost(bench, *arguments):
    """The CPU seconds of the whole process, and its report."""
    output = Path(arguments[-1]).with_name("report.json")
    output.unlink(missing_ok=True)
    command = [sys.executable, "-S", "-c", LAUNCHER, HILFSTAFELN, *arguments, "-o", output]
    done = subprocess.run(command, capture_output=True, text=True, env=bench.environment)
    return float(done.stderr.split()[-2]), json.loads(output.read_text())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=2, help="tables of each method (default: 2)")
    seeds, missed = range(1, parser.parse_args().seeds + 1), []
    with tempfile.TemporaryDirectory() as folder:
        bench, path = Bench(Path(folder), 1), Path(folder) / "table"
        path.write_bytes(computed("truncated", 0).data)
        cost(bench, "explain", f"--as={computed('truncated', 0).formula}", path)  # writes bytecode
        for method in METHODS:
            times = []
            for table in (computed(method, seed, CELLS) for seed in seeds):
                path.write_bytes(table.data)
                seconds, report = cost(bench, "explain", f"--as={table.formula}", path)
                times.append(seconds)
                if (cells := report["columns"][0]["cells"]) != CELLS:
                    missed.append(f"{method}: {cells} cells were found, and not {CELLS}")
            print(f"{method}: at most {max(times):.1f} s", flush=True)
            if max(times) > SECONDS:
                missed.append(f"{method} takes over {SECONDS} s")
        witnesses = family(1, 20, corrects=0.15, lost=2)
        for name, (copy, _) in witnesses.items():
            Path(folder, name).write_bytes(copy.data)
        seconds, _ = cost(bench, "compare", "--as=log10(x)", *(Path(folder, n) for n in witnesses))
        print(f"20 witnesses of 200 cells: {seconds:.1f} s")
    print("\n".join(missed) or "Every limit holds.")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
