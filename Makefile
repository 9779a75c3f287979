PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint lint-js docs browser-test screenshots

run: .venv/with-app
	$(BIN)/fdrcore app

test: .venv/with-test
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

lint: .venv/with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python -m scripts.lint_docstrings

# Any warning fails, and a dead link is one.
docs: .venv/with-docs
	$(BIN)/sphinx-build --fail-on-warning --fresh-env --quiet --conf-dir docs . build/docs

# The only target that needs Node.
lint-js:
	npx --yes @biomejs/biome@2.6.11 check --error-on-warnings fdrcore/ui/browser
	npx --yes --package typescript@5.9.3 tsc --project jsconfig.json

# These two need Chromium on the PATH.
browser-test: .venv/with-dev
	$(BIN)/pytest tests/browser --numprocesses 2 --dist worksteal

screenshots: .venv/with-dev
	$(BIN)/python -m scripts.screenshots

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/with-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.$(if $(filter app,$*),,[$*])'
	@touch $@
