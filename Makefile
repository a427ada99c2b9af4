PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
# Unused plugins take seconds to load in each process. Temporary files may be in memory.
PYTEST_OPTIONS := --disable-plugin-autoload -p xdist -p hypothesispytest -o tmp_path_retention_policy=failed

.PHONY: run install test quick test-lowest lint bench messages docs pictures

run: .venv/product
	$(BIN)/solvent-ledger demo --port $(PORT)

install: .venv/dev

test: .venv/dev
	@$(BIN)/python -m compileall -q app
	$(BIN)/pytest --numprocesses auto --dist loadfile --no-loadscope-reorder $(PYTEST_OPTIONS) $(ARGS)

quick:
	@$(MAKE) --no-print-directory test ARGS="tests/domain tests/formats -k 'not libreoffice' $(ARGS)"

# The lowest version allowed of each dependency, in an environment of its own.
test-lowest:
	$(PYTHON) -m venv --clear .venv/lowest
	$(PYTHON) .ci/lowest.py > .venv/lowest/bounds.txt
	.venv/lowest/bin/pip install --quiet --constraint .venv/lowest/bounds.txt --editable '.[dev]'
	.venv/lowest/bin/pytest --numprocesses auto --dist loadfile $(PYTEST_OPTIONS) $(ARGS)

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/bench
	$(BIN)/python -m benchmarks $(ARGS)

messages: .venv/dev
	$(BIN)/python -m app.language.extraction

# Any warning fails the build: a broken link or anchor, a missing picture, a page that no index lists.
docs: .venv/manual
	rm -rf site
	$(BIN)/python -m sphinx --quiet --fail-on-warning --conf-dir docs/_site --doctree-dir site/.doctrees . site
	@echo "The manual is in site/index.html"

pictures: .venv/dev
	$(BIN)/python -m scripts.pictures $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable .
	@touch $@

.venv/dev: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable '.[dev]'
	@touch $@ .venv/product

.venv/manual: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable '.[docs]'
	@touch $@ .venv/product

.venv/bench: .venv/dev
	$(PIP) --editable '.[bench]'
	@touch $@
