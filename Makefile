# Every target sets up what it needs in a virtual environment. PYTHON must be 3.11 or later.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LATEX := pdflatex -interaction=nonstopmode -halt-on-error -no-shell-escape

.PHONY: demo test lint benchmark clean

# The three uses: derive a theorem, put it in a paper, and check that paper.
demo: $(VENV)/.with-plot
	@mkdir -p build
	$(BIN)/symtrop derive examples/timetable.trop --proof build/proof.trop
	$(BIN)/symtrop check build/proof.trop
	$(BIN)/symtrop derive examples/timetable.trop --fragment -o build/solution.tex
	cp examples/timetable.tex build/paper.tex
	@if command -v pdflatex >/dev/null; \
	then cd build && $(LATEX) paper >/dev/null && $(LATEX) paper >/dev/null && echo "The paper is build/paper.pdf."; \
	else echo "pdflatex is not installed, so build/paper.tex is left uncompiled."; fi
	$(BIN)/symtrop check build/paper.tex || test $$? -eq 1  # It holds a misprint, on purpose.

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
