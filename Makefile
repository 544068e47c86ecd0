# Each target builds the virtual environment that it needs. Python 3.11 or later must be at hand.
PYTHON ?= python3
NEW_PYTHON ?= python3.13
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
DOCTEST := PATH="$(BIN):$$PATH" PYTHONPATH=tests $(BIN)/sage -t -p 2 --environment=sage_prompt

.PHONY: demo test test-plain pytest doctest lint test-wide sweep doc pictures benchmark clean
.PHONY: check-installs check-standard check-wheel check-sdist check-git check-debian
.PHONY: notebook check-conda check-script check-tutorial check-sage-doctests

demo: $(VENV)/.standard
	$(BIN)/python -m sage_alcove expand B2 "P[0,1]*P[0,1]" --factored
	$(BIN)/python -m sage_alcove verify B2 --max-length 4

test: pytest doctest check-script

pytest: $(VENV)/.test
	$(BIN)/python -m pytest -q -n 2

test-plain: $(VENV)/.test
	SAGE_ALCOVE_PLAIN=1 $(BIN)/python -m pytest -q -n 2

doctest: $(VENV)/.test build/README.rst
	$(DOCTEST) --force-lib sage_alcove
	$(DOCTEST) doc/*.rst doc/reference/*.rst build/README.rst

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-wide sweep: $(VENV)/.test
	$(BIN)/python -m pytest -q -n 2 -m wide

doc: $(VENV)/.doc
	$(BIN)/python -m sphinx -W --keep-going -q -b html doc doc/_build/html

pictures: $(VENV)/.standard
	$(BIN)/python doc/pictures/draw.py

benchmark: $(VENV)/.benchmark
	$(BIN)/python benchmarks/run.py $(SECTIONS)

check-installs: check-standard check-wheel check-sdist check-git check-debian check-conda

check-standard check-sdist check-git check-debian:
	PYTHON=$(PYTHON) bash tools/check_install.sh $(@:check-%=%)

check-wheel:
	PYTHON=$(NEW_PYTHON) bash tools/check_install.sh wheel

check-script: $(VENV)/.standard
	PATH="$(BIN):$$PATH" bash tools/check_script.sh

check-conda:
	bash tools/check_conda.sh $(CONDA_SAGE)

# The modules whose classes get a hook from roots/sage_groups.py.
HOOKED := combinat/affine_permutation combinat/permutation combinat/root_system/weyl_group \
	combinat/root_system/extended_affine_weyl_group groups/matrix_gps/coxeter_group

check-sage-doctests: $(VENV)/.standard
	PATH="$(BIN):$$PATH" PYTHONPATH=tests $(BIN)/sage -t -p 2 --environment=sage_with_package \
		$(HOOKED:%=$(wildcard $(VENV)/lib/python3*/site-packages)/sage/%.py)

notebook: $(VENV)/.jupyter build/tutorial.ipynb
	PATH="$(BIN):$$PATH" $(BIN)/jupyter lab --allow-root build/tutorial.ipynb

build/tutorial.ipynb: doc/tutorial.rst | $(VENV)/.jupyter
	mkdir -p build
	$(BIN)/python tools/make_notebook.py $@

check-tutorial: $(VENV)/.jupyter doc
	PATH="$(BIN):$$PATH" $(BIN)/python tools/run_tutorial.py

clean:
	rm -rf build dist doc/_build *.egg-info

# Sage's doctester does not read Markdown, so the README's examples become literal blocks.
build/README.rst: README.md
	mkdir -p build
	awk '/^```sage/ {print "::\n"; on = 1; next} /^```/ {on = 0; print ""} on {print "    " $$0}' $< > $@

$(VENV)/.standard: pyproject.toml $(wildcard sage_alcove/arithmetic/compiled/*.p[xy][ix])
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -q -e ".[standard]"
	touch $@

$(VENV)/.%: $(VENV)/.standard
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@
