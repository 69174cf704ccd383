"""Time the generated code beside the closed formula, and the generating itself.

Exit status 1 if a target is missed. docs/approximations.md has the method.
"""

import os
import resource
import runpy
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy

import hilfstafeln

ARGUMENTS, ROUNDS = 1_000_000, 21
MOST_IN_C, MOST_IN_NUMPY, MOST_SECONDS = 1 / 2, 1 / 3, 2
CASES = [
    "log_V --from 0 --to 90 --within 1e-12 --pieces 1",
    "log_V --from 45 --to 57 --within 1e-12 --pieces 1",
    "N --from 0 --to 90 --within 0.1mm --pieces 1",
    "erf(x) --from 0 --to 4 --within 1e-10 --pieces 1",
    "sqrt(x) --from 0.001 --to 100 --within 1e-9",
]
EP2 = float(hilfstafeln.value("ep2", digits=17))
MAIN = f"""
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include "log_V.h"

double xs[{ARGUMENTS}], ours[{ARGUMENTS}], theirs[{ARGUMENTS}];

static double closed(double x) {{
    double c = cos(x * (M_PI / 180));
    return log10(1 + {EP2!r} * c * c) / 2;
}}

int main(void) {{
    double best[2] = {{INFINITY, INFINITY}}, apart = 0;
    for (int i = 0; i < {ARGUMENTS}; i++) xs[i] = 90.0 * rand() / RAND_MAX;
    for (int round = 0; round < {ROUNDS}; round++) {{
        clock_t first = clock();
        for (int i = 0; i < {ARGUMENTS}; i++) ours[i] = log_V(xs[i]);
        clock_t second = clock();
        for (int i = 0; i < {ARGUMENTS}; i++) theirs[i] = closed(xs[i]);
        best[1] = fmin(best[1], clock() - second);
        best[0] = fmin(best[0], second - first);
        for (int i = 0; i < {ARGUMENTS}; i++) apart = fmax(apart, fabs(ours[i] - theirs[i]));
    }}
    printf("%g %g %g", best[0] / CLOCKS_PER_SEC, best[1] / CLOCKS_PER_SEC, apart);
}}
"""


def in_c(folder):
    (folder / "main.c").write_text(MAIN)
    subprocess.run(["cc", "-O2", "main.c", "-o", "main", "-lm"], cwd=folder, check=True)
    return map(float, subprocess.check_output([folder / "main"]).split())


def in_numpy(folder):
    def closed(x):
        return numpy.log10(1 + EP2 * numpy.cos(x * (numpy.pi / 180)) ** 2) / 2

    def seconds(function):
        begun = time.process_time()
        function(xs)
        return time.process_time() - begun

    ours = runpy.run_path(str(folder / "log_V.py"))["log_V"]
    xs = numpy.random.default_rng(1896).uniform(0, 90, ARGUMENTS)
    rounds = [(seconds(ours), seconds(closed)) for _ in range(ROUNDS)]
    return *map(min, zip(*rounds, strict=True)), abs(ours(xs) - closed(xs)).max()


def generating(case, folder):
    """A whole process, from bytecode as once it is installed."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    environment["PYTHONPYCACHEPREFIX"] = str(folder / "bytecode")
    command = [sys.executable, "-m", "hilfstafeln", "approximate", *case.split(), "-o", "case.h"]
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, cwd=folder, env=environment, check=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def main(folder):
    missed = False
    found = hilfstafeln.approximate("log_V", 0, 90, 1e-12)
    for ending in "h", "py":
        found.save(folder / f"log_V.{ending}")
    for name, run, most in ("C", in_c, MOST_IN_C), ("numpy", in_numpy, MOST_IN_NUMPY):
        ours, theirs, apart = run(folder)
        missed |= ours / theirs > most or not apart <= 1e-12
        print(
            f"log V in {name}: {ours * 1e3:.1f} ms beside {theirs * 1e3:.1f} ms, "
            f"{ours / theirs:.2f} of it (at most {most:.2f}); they differ by {apart:.1e}"
        )
    for case in CASES:
        seconds = min(generating(case, folder) for _ in range(3))
        missed |= seconds > MOST_SECONDS
        print(f"{seconds:.2f} s (at most {MOST_SECONDS}) for {case}")
    return missed


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
