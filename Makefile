PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PEERS ?= .venv-peers
OLDEST ?= .venv-oldest
QUIET := --quiet --disable-pip-version-check
PYTEST := $(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal
# The examples in docstrings, and the tests that start no server, browser or long build.
QUICK := catalog data_schema builder queries cvforms tests/catalog tests/queries/lookups

.PHONY: catalog test coverage test-quick test-slow test-oldest test-peers docs site bench

catalog: $(VENV)/.installed
	$(BIN)/cvforms build 9
	$(BIN)/cvforms forms 8 --degree 16 --class 44321110 --limit 3 --columns form,tableau

test: $(VENV)/.installed-dev
	@$(MAKE) --no-print-directory site
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	@bash tests/get_browser.sh $(BIN)/python
	$(PYTEST) --durations=15

# Lines and branches, with those of subprocesses. htmlcov/index.html shows them in the source.
coverage: $(VENV)/.installed-dev
	@bash tests/get_browser.sh $(BIN)/python
	$(PYTEST) --cov --cov-report=term --cov-report=html

test-quick: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(PYTEST) $(QUICK)

test-slow: $(VENV)/.installed-dev
	$(PYTEST) -m slow

docs: $(VENV)/.installed
	$(BIN)/python -m docs.generate

# From scratch each time, because Sphinx repeats no warning for a page that has not changed.
site: $(VENV)/.installed-docs
	rm -rf site
	$(BIN)/sphinx-build --quiet --fail-on-warning docs site

# Each library that users get is at the least version that pyproject.toml allows.
test-oldest: $(VENV)/.installed-dev
	$(PYTHON) -m venv --clear $(OLDEST)
	$(BIN)/python tests/oldest.py > $(OLDEST)/least.txt
	$(OLDEST)/bin/pip install $(QUIET) --constraint $(OLDEST)/least.txt --editable '.[dev]'
	$(OLDEST)/bin/pytest -q -n auto --maxprocesses 4

# It also needs Macaulay2 and pdflatex on the path.
test-peers: $(PEERS)/.installed
	$(PEERS)/bin/pytest -q -m peer tests/peers

bench: $(VENV)/.installed-dev $(PEERS)/.installed
	$(BIN)/python -m benchmarks $(PEERS)/bin/python $(ONLY)

# SageMath and the other peers take over 1 GB, so they get an environment of their own.
$(PEERS)/.installed: pyproject.toml tests/peers/requirements.txt
	$(PYTHON) -m venv $(PEERS)
	$(PEERS)/bin/pip install $(QUIET) --editable . --requirement tests/peers/requirements.txt
	@touch $@

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("cvforms needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install $(QUIET) --editable .
	@touch $@

$(VENV)/.installed-docs: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install $(QUIET) --editable '.[docs]'
	@touch $@ $(VENV)/.installed

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install $(QUIET) --editable '.[dev]'
	@touch $@ $(VENV)/.installed $(VENV)/.installed-docs
