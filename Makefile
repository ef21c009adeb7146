PYTHON ?= python3
# The pinned versions. `make test REQUIREMENTS=` in a fresh clone tries the latest releases.
REQUIREMENTS ?= requirements.txt

# Relative, so that the clone's path may hold spaces.
BIN := .venv/bin
READY := .venv/ready
BUILD := $(BIN)/jupyter-book build . --all -W --keep-going -n
export PATH := $(CURDIR)/$(BIN):$(PATH)
export OPENBLAS_NUM_THREADS := 1

.PHONY: book serve test notebooks lab labs pdf slides bench lint check-site check-labs check-notebooks \
	check-install check-lessons clean

book: $(READY)
	$(BIN)/python -m tools.runner
	rm -rf _build/html
	$(BUILD)

serve: $(READY)
	@test -f _build/html/index.html || $(MAKE) book
	$(BIN)/python -m tools.serve $(PORT)

test: $(READY)
	$(BIN)/pytest --nbval --nbval-current-env --doctest-modules \
		-n logical --maxprocesses 8 --dist loadfile --no-loadscope-reorder

notebooks: $(READY)
	$(BIN)/ruff format --quiet book
	$(BIN)/python -m tools.notebooks.refresh $(CHAPTERS)
	$(if $(CHAPTERS),,$(BIN)/python -m tools.labs --refresh)

lab: $(READY)
	$(BIN)/jupyter lab book

labs: $(READY)
	$(BIN)/python -m tools.labs $(if $(COURSE),"$$COURSE")

pdf: $(READY)
	@command -v latexmk >/dev/null && command -v xelatex >/dev/null || { echo "make pdf needs the system packages in tools/latex-packages.txt"; exit 1; }
	$(BUILD) --builder latex
	cd _build/latex && latexmk -xelatex -interaction=nonstopmode -halt-on-error -quiet book.tex
	$(BIN)/python -m tools.check_pdf _build/latex/book.log
	$(BIN)/python -m tools.site

slides: $(READY)
	$(BIN)/python -m tools.slides
	$(BIN)/python -m tools.site

bench: $(READY)
	$(BIN)/python -m tools.bench $(PARTS)

check-site: $(READY)
	@test -f _build/html/index.html || $(MAKE) book
	$(BIN)/pytest tests/browser -n 2

check-labs: $(READY)
	$(BIN)/pytest tests/labs

check-lessons: $(READY)
	$(BIN)/pytest tests/lessons -n logical --maxprocesses 8 --dist loadfile

check-notebooks: $(READY)
	$(BIN)/python -m tools.check_notebooks

check-install: $(READY)
	bash tools/check_install.sh $(BIN)/python

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/python -m tools.runner
	npm --prefix tools/runner run --silent lint

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet $(if $(REQUIREMENTS),-r $(REQUIREMENTS),-e ".[test]")
	touch $@
