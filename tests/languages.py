"""Run a saved approximation in its language. Each runner gives a row of values for each argument.

Numbers go in and come out as their bits, so that only the generated code can lose any.
"""

import json
import re
import runpy
import shutil
import struct
import subprocess
from bisect import bisect_right
from math import nan

import numpy
import openpyxl
import pytest


def call(folder, *command, given=b""):
    if not shutil.which(command[0]):
        pytest.skip(f"needs {command[0]}")
    done = subprocess.run(command, cwd=folder, input=given, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


def piped(folder, command, names, xs):
    output = call(folder, *command, given=struct.pack(f"{len(xs)}d", *xs))
    return list(struct.iter_unpack(f"{len(names)}d", output))


def in_c(path, names, xs, flags=("-std=c99", "-ffp-contract=off")):
    calls = "".join(f"y_ = {name}(x_); fwrite(&y_, 8, 1, stdout);" for name in names)
    (path.parent / "main.c").write_text(
        f'#include <stdio.h>\n#include "{path.name}"\n#include "{path.name}"\n'
        f"int main(void) {{ double x_, y_; while (fread(&x_, 8, 1, stdin)) {{ {calls} }} }}\n"
    )
    strict = "-Wall", "-Wextra", "-pedantic", "-Werror"
    call(path.parent, "cc", "-O2", *strict, *flags, "main.c", "-o", "c")
    return piped(path.parent, [str(path.parent / "c")], names, xs)


def in_fused_c(path, names, xs):
    """Fused if this processor can."""
    return in_c(path, names, xs, ("-march=native", "-ffp-contract=fast"))


def in_python(path, names, xs):
    module = runpy.run_path(str(path))
    return [tuple(module[name](x) for name in names) for x in xs]


def in_numpy(path, names, xs):
    module = runpy.run_path(str(path))
    return list(zip(*(module[name](numpy.array(xs)).tolist() for name in names), strict=True))


def in_javascript(path, names, xs):
    (path.parent / "package.json").write_text('{"type": "module"}')
    (path.parent / "main.mjs").write_text(
        f'import * as all from "./{path.name}";\nimport fs from "node:fs";\n'
        "const xs = new Float64Array(new Uint8Array(fs.readFileSync(0)).buffer);\n"
        f"const ys = [...xs].flatMap(x => {json.dumps(names)}.map(name => all[name](x)));\n"
        "process.stdout.write(new Uint8Array(new Float64Array(ys).buffer));\n"
    )
    return piped(path.parent, ["node", "main.mjs"], names, xs)


def in_rust(path, names, xs):
    calls = "".join(f"out.write_all(&{path.stem}::{n}(x).to_ne_bytes()).unwrap();" for n in names)
    (path.parent / "main.rs").write_text(
        f"use std::io::{{Read, Write}};\nmod {path.stem};\n"
        "fn main() { let (mut bytes, mut out) = ([0u8; 8], std::io::stdout());\n"
        "while std::io::stdin().read_exact(&mut bytes).is_ok() {\n"
        f"let x = f64::from_ne_bytes(bytes); {calls} }} }}\n"
    )
    call(path.parent, "rustc", "--edition=2021", "-Dwarnings", "main.rs", "-o", "rust")
    return piped(path.parent, [str(path.parent / "rust")], names, xs)


def in_fortran(path, names, xs):
    (path.parent / "xs").write_bytes(struct.pack(f"{len(xs)}d", *xs))
    calls = "".join(f"write (2) {name}(x_(i_))\n" for name in names)
    (path.parent / "main.f90").write_text(
        f"program main_\nuse {names[0]}_module\nimplicit none\n"
        f"double precision :: x_({len(xs)})\ninteger :: i_\n"
        'open (1, file="xs", access="stream")\n'
        'open (2, file="ys", access="stream", status="replace")\n'
        f"read (1) x_\ndo i_ = 1, {len(xs)}\n{calls}end do\nend program\n"
    )
    strict = "-std=f2008", "-Wall", "-Werror"
    call(path.parent, "gfortran", "-O1", *strict, path.name, "main.f90", "-o", "fortran")
    call(path.parent, str(path.parent / "fortran"))
    return list(struct.iter_unpack(f"{len(names)}d", (path.parent / "ys").read_bytes()))


def in_json(path, names, xs):
    """As docs/approximations.md says to read it."""

    def value(function, x):
        for piece in reversed(function["pieces"]):
            if piece["from"] <= x <= piece["to"]:
                t, y = (x - piece["centre"]) * piece["scale"], 0.0
                for c in reversed(piece["coefficients"]):
                    y = y * t + c
                return y
        return nan

    functions = {f["name"]: f for f in json.loads(path.read_text(encoding="utf-8"))["functions"]}
    return [tuple(value(functions[name], x) for name in names) for x in xs]


class Sheetlike(float):
    """A number that is added and compared as LibreOffice does it."""

    def __add__(self, other):
        total = float(self) + float(other)
        return Sheetlike(0.0 if abs(total) < min(abs(self), abs(other)) * 2.0**-48 else total)

    def __sub__(self, other):
        return self + -other

    def __mul__(self, other):
        return Sheetlike(float(self) * float(other))

    def __ge__(self, other):
        return float(self - other) >= 0

    def __le__(self, other):
        return float(self - other) <= 0

    def __lt__(self, other):
        return float(self - other) < 0


def in_a_spreadsheet(path, names, xs):
    """The formulas of the first row, read as Python."""
    book = openpyxl.load_workbook(path)
    scope = {
        "INDEX": lambda column, row: column[row - 1],
        "MATCH": lambda x, column, kind: bisect_right(column, x),
        "IF": lambda truth, then, otherwise: then if truth else otherwise,
        "AND": lambda *truths: all(truths),
        "ISNUMBER": lambda x: x == x,
        "MAX": max,
        "NA": lambda: None,
    }

    def named(reference):
        cells = book[reference[1] or reference[2]][reference[3].replace("$", "")]
        is_column = isinstance(cells, tuple)
        value = [Sheetlike(c.value) for (c,) in cells] if is_column else Sheetlike(cells.value)
        scope[name := f"r{len(scope)}"] = value
        return name

    cells = book["Values"][2][1:]
    texts = [re.sub(r"(?:'([^']+)'|(\w+))!([$A-Z0-9:]+)", named, c.value[1:]) for c in cells]
    code = [compile(text.replace("$", ""), "cell", "eval") for text in texts]
    rows, count = [], len(names)
    for x in xs:
        scope["A2"] = Sheetlike(x)
        for i in (*range(count, len(cells)), *range(count)):
            try:
                scope[cells[i].coordinate] = eval(code[i], scope)
            except TypeError:  # #N/A
                scope[cells[i].coordinate] = None
        values = (scope[cell.coordinate] for cell in cells[:count])
        rows.append(tuple(nan if y is None else float(y) for y in values))
    return rows
