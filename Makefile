PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

# Python is to keep the bytecode of what it imports: pip compiles nothing here, and the tests start gndld very often.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo install test test-thorough lint bench generated

demo: $(INSTALLED)
	$(BIN)/gndld headings examples/records.pica3.txt
	$(BIN)/gndld validate examples/records.pica3.txt || [ $$? -eq 1 ]  # the examples hold errors on purpose
	mkdir -p build
	$(BIN)/gndld convert examples/records.pica3.txt -o build/examples.ttl
	@echo "Wrote build/examples.ttl"

install: $(INSTALLED)

test: $(INSTALLED)
	$(BIN)/pytest -q -n auto --dist worksteal

# The same tests, with more random input and larger samples.
test-thorough: $(INSTALLED)
	THOROUGH=1 $(BIN)/pytest -q -n auto --dist worksteal

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(INSTALLED)
	$(BIN)/python -m benchmarks.run $(BENCH)

# Run after a change to vocab/ or shapes/.
generated: $(INSTALLED)
	$(BIN)/python -m gndld.validation.term_shapes > shapes/terms.ttl
	$(BIN)/python -m gndld.reports.rule_reference > docs/rule-reference.md

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --upgrade pip  # the one that comes with Python may take twice as long
	$(BIN)/pip install --quiet --no-compile -e ".[dev]"
	touch $@
