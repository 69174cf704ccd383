# Needs only Python 3.11 or later; everything else goes into .venv.
PYTHON ?= python3
OUT = build
PY := .venv/bin/python
INSTALL := $(PY) -m pip install --quiet --disable-pip-version-check --editable
# Many tests start the command, which would otherwise be compiled anew where Python keeps no cache.
PYTEST := $(PY) -m compileall -q tables && $(PY) -m pytest --numprocesses auto --dist worksteal

.PHONY: tables test test-long lint bench sweep catalogues

tables: .venv/.installed
	$(PY) -m hilfstafeln build $(if $(VOLUME),"$(VOLUME)") --out "$(OUT)"

test: .venv/.installed-test
	$(PYTEST) -m "not long"

test-long: .venv/.installed-test
	$(PYTEST) -m long

lint: .venv/.installed-test .venv/.installed-lint
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

bench: .venv/.installed-test
	$(PY) tests/benchmarks/run.py
	$(PY) tests/benchmarks/proofreading.py
	$(PY) tests/benchmarks/scans.py
	$(PY) tests/benchmarks/approximations.py
	$(PY) tests/benchmarks/explaining.py

sweep: .venv/.installed-test
	PYTHONPATH=tests $(PY) -m proofread.sweep
	PYTHONPATH=tests $(PY) -m proofread.sweep --only handbook
	PYTHONPATH=tests $(PY) -m proofread.sweep --stated
	PYTHONPATH=tests $(PY) -m proofread.scans.sweep
	PYTHONPATH=tests $(PY) -m analysis.sweep
	$(PY) tests/polynomials.py

catalogues: .venv/.installed-test
	$(PY) tests/catalogues.py

.venv/.installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("hilfstafeln needs Python 3.11 or later; try make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv
	$(INSTALL) .
	@touch $@

.venv/.installed-%: .venv/.installed
	$(INSTALL) '.[$*]'
	@touch $@
