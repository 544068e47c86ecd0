# Each target builds the virtual environment that it needs. Python 3.11 or later must be at hand.
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
DOCTEST := PATH="$(BIN):$$PATH" PYTHONPATH=tests $(BIN)/sage -t -p 2 --environment=sage_prompt

.PHONY: demo test pytest doctest lint sweep doc pictures benchmark clean
.PHONY: check-installs check-wheel check-sdist check-git check-debian check-tutorial

demo: $(VENV)/.passagemath
	$(BIN)/python -m sage_alcove expand B2 "P[1,0]*P[1,1]" --factored
	$(BIN)/python -m sage_alcove verify B2 --max-length 4

test: pytest doctest

pytest: $(VENV)/.test $(VENV)/.plot $(VENV)/.symbolics
	$(BIN)/python -m pytest -q -n 2

doctest: $(VENV)/.test $(VENV)/.plot $(VENV)/.symbolics build/README.rst
	$(DOCTEST) --force-lib sage_alcove
	$(DOCTEST) doc/*.rst build/README.rst

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

sweep: $(VENV)/.test $(VENV)/.plot $(VENV)/.symbolics
	$(BIN)/python -m pytest -q -n 2 -m sweep

doc: $(VENV)/.doc
	$(BIN)/python -m sphinx -W --keep-going -q -b html doc doc/_build/html

pictures: $(VENV)/.plot
	$(BIN)/python doc/pictures/draw.py

benchmark: $(VENV)/.benchmark
	$(BIN)/python benchmarks/run.py $(SECTIONS)

check-installs: check-wheel check-sdist check-git check-debian

check-wheel check-sdist check-git check-debian:
	PYTHON=$(PYTHON) bash tools/check_install.sh $(@:check-%=%)

check-tutorial: $(VENV)/.jupyter $(VENV)/.plot
	PATH="$(BIN):$$PATH" $(BIN)/python tools/run_tutorial.py

clean:
	rm -rf build dist doc/_build *.egg-info

# Sage's doctester does not read Markdown, so the README's examples become literal blocks.
build/README.rst: README.md
	mkdir -p build
	awk '/^```sage/ {print "::\n"; on = 1; next} /^```/ {on = 0; print ""} on {print "    " $$0}' $< > $@

$(VENV)/.passagemath: pyproject.toml sage_alcove/arithmetic/_sweeps.pyx
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -q -e ".[passagemath]"
	touch $@

$(VENV)/.%: $(VENV)/.passagemath
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@
