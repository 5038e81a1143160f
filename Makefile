# `make quick` and `make test` need only Python 3.11+ and make: each builds .venv if needed.
PYTHON ?= python3
CORES ?= all
# For `make report` and `make archive`.
SCALE ?= paper
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: quick standard paper report archive docs test lint format identities test-cluster pins

quick standard paper: $(INSTALLED)
	$(BIN)/snakemake --cores $(CORES) --config scale=$@

# Every table, figure and verdict from the committed archive, without a run.
report: $(INSTALLED)
	$(BIN)/snakemake --cores $(CORES) --config scale=$(SCALE) archives='[results/reference]'

archive: $(INSTALLED)
	$(BIN)/qiealab archive --scale $(SCALE)

# The manual as a web site, in site/. A broken link or formula fails the build.
docs: $(INSTALLED)
	$(BIN)/mkdocs build --strict

test: $(INSTALLED)
	$(BIN)/pytest --numprocesses auto --maxprocesses 8 --dist worksteal

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow

format: $(INSTALLED)
	$(BIN)/ruff format .
	$(BIN)/snakefmt Snakefile workflow

# After a change to any code that runs use. Name what finds other results now: CHANGED='cmaes sphere'.
# UNREACHED accepts changed lines that no sample executes; the refusal lists them.
identities: $(INSTALLED)
	$(BIN)/python tools/identities.py $(CHANGED) --unreached $(UNREACHED)

# Needs root on Debian or Ubuntu; see docs/clusters.md.
test-cluster: $(INSTALLED)
	bash tests/cluster/slurm.sh

# After a change to the dependencies in pyproject.toml.
pins: $(INSTALLED)
	$(BIN)/pip install --quiet uv
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-annotate --custom-compile-command "make pins" --quiet --output-file requirements.txt

$(INSTALLED): pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11+ is needed: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@
