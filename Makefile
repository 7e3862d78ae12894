BIN := .venv/bin
# WNTR, which the tests use, does not build on every Python that hydro runs on.
PYTHON ?= $(or $(shell command -v python$(shell cat .python-version)),python3)

.PHONY: demo test lint

demo: .venv/.product
	$(BIN)/hydro build projects/ejemplo-4-2.yaml

test: .venv/.tests
	$(BIN)/pytest -n auto --dist loadfile -q -rs

lint: .venv/.tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e .
	touch $@

# EPANET's toolkit is compiled with SWIG 4.3 or later, which is newer than Debian's.
.venv/.tests: pyproject.toml | $(BIN)/pip
	if command -v micromamba >/dev/null; then micromamba create -q -y -p "$(CURDIR)/.venv/swig" -c conda-forge "swig>=4.3"; fi
	PATH="$(CURDIR)/.venv/swig/bin:$$PATH" $(BIN)/pip install -q -e ".[test]"
	touch $@ .venv/.product
