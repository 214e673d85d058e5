# Every target sets up what it needs in a virtual environment. PYTHON must be 3.11 or later.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint benchmark clean

demo: $(VENV)/.with-plot
	$(BIN)/symtrop derive --generic 2
	$(BIN)/symtrop derive examples/two_alternatives.trop
	@mkdir -p build
	$(BIN)/symtrop derive examples/four_alternatives.trop -o build/appendix.tex
	@if command -v pdflatex >/dev/null; \
	then $(BIN)/symtrop derive examples/four_alternatives.trop -o build/appendix.pdf; \
	else echo "pdflatex is not installed, so build/appendix.tex is left uncompiled."; fi
	$(BIN)/symtrop check examples/identities.trop
	$(BIN)/symtrop check examples/workshop.tex || test $$? -eq 1  # It holds two errors, on purpose.

test: $(VENV)/.with-test
	PATH="$(abspath $(BIN)):$$PATH" $(BIN)/pytest -q -n auto

lint: $(VENV)/.with-test $(VENV)/.with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: $(VENV)/.with-test
	$(BIN)/python -m benchmarks

clean:
	rm -rf $(VENV) build dist

$(BIN)/python:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and \"symtrop needs Python 3.11 or later; try make PYTHON=python3.11\")"
	$(PYTHON) -m venv $(VENV)

$(VENV)/.with-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@
