PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: demo test lint bench generated

demo: $(INSTALLED)
	$(BIN)/gndld headings examples/records.pica3.txt
	$(BIN)/gndld validate examples/records.pica3.txt || [ $$? -eq 1 ]  # the examples hold errors on purpose
	mkdir -p build
	$(BIN)/gndld convert examples/records.pica3.txt -o build/examples.ttl
	@echo "Wrote build/examples.ttl"

# The tests start gndld hundreds of times, which is slow where Python is told to keep no bytecode.
test: $(INSTALLED)
	$(BIN)/python -m compileall -q gndld
	$(BIN)/pytest -q -n auto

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
	$(BIN)/pip install --quiet --disable-pip-version-check -e ".[dev]"
	touch $@
