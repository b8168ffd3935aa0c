SHELL := bash
.SHELLFLAGS := -o pipefail -c

PYTHON ?= python3
VENV ?= .venv
PYTHONS := 3.11 3.12 3.13 3.14
export PATH := $(abspath $(VENV))/bin:$(PATH)
READY := $(VENV)/.installed

# Galaxy and planemo pin many packages, so each has an environment of its own.
PLANEMO := $(abspath $(VENV))/planemo
GALAXY := $(abspath $(VENV))/galaxy
UV := $(VENV)/bin/uv
LOCK := $(UV) pip compile --quiet --universal --python-version 3.11 --upgrade --no-annotate \
	--custom-compile-command 'make lock'

# $(call require,PROGRAMS,DEBIAN PACKAGES): install the packages unless all the programs are there.
require = (for program in $(1); do command -v $$program || exit 1; done) > /dev/null || \
	{ apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $(2); }

# Snakemake's lines that `make run` leaves out. Its count of steps and all errors remain.
SCHEDULING := ^(Assuming |Building DAG|Using shell|Provided cores|Rules claiming|Conda environments|Job stats|Select jobs
SCHEDULING := $(SCHEDULING)|Execute [0-9]|Finished jobid|Complete log|\[.*\]$$|[a-z0-9_]+ +(count|[0-9]+)$$|[- ]*$$)

.PHONY: run test test-pythons test-newest-python lint lint-workflow lint-galaxy test-galaxy test-slurm generate setup lock

run: $(READY)  ## Run the workflow on config/samples.tsv, which starts with a simulated example
	@echo "Searching. The first run compiles for this machine, which takes up to a minute."
	@$(VENV)/bin/snakemake --cores all --quiet rules host reason 2>&1 | grep --line-buffered -Ev '$(SCHEDULING)'
	@cut -f 1,5,7 results/summary.tsv
	@for report in $(CURDIR)/results/*/report.html; do echo "Report: $$report"; done

test: $(READY)  ## Run the tests
	$(VENV)/bin/pytest -q -n auto --dist loadfile

test-pythons:  ## Install afresh and run the tests on every version of Python
	for version in $(PYTHONS); do tests/install/check $$version || exit 1; done

test-newest-python:  ## Install afresh on the newest, and try a first search
	tests/install/check $(lastword $(PYTHONS)) short

lint: $(READY)  ## Check style and types
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy

lint-workflow: $(READY)  ## Check the Snakemake rules
	$(VENV)/bin/snakefmt --check Snakefile workflow
	$(VENV)/bin/snakemake --lint

lint-galaxy: $(PLANEMO)/.installed  ## Check the Galaxy wrappers and workflows
	$(PLANEMO)/bin/planemo lint --report_level warn galaxy
	$(PLANEMO)/bin/planemo workflow_lint --report_level error --fail_level error galaxy/workflows

test-galaxy: $(READY) $(PLANEMO)/.installed $(GALAXY)/.installed  ## Test in a real Galaxy (as root)
	@$(call require,ip chromium,iproute2 chromium fonts-dejavu-core)
	GALAXY_VENV=$(GALAXY) tests/servers/isolate $(PLANEMO)/bin/pytest -v --noconftest tests/servers/galaxy_checks.py

test-slurm: $(READY)  ## Test under a real Slurm (as root)
	@$(call require,ip slurmd slurmctld munged,iproute2 slurm-wlm munge)
	tests/servers/isolate $(VENV)/bin/pytest -v tests/servers/slurm_checks.py

generate: $(READY)  ## Rewrite what follows from the options: schemas, Galaxy forms, conda files, the reference
	$(VENV)/bin/python -m generate

setup: $(READY)  ## Install, and compile every kernel
	$(VENV)/bin/motifsmith compile

lock: $(UV)  ## Pin the newest versions that pyproject.toml and envs/*.in allow
	$(LOCK) --all-extras --group dev pyproject.toml -o requirements-dev.txt
	for name in planemo galaxy; do $(LOCK) envs/$$name.in -o envs/$$name.txt || exit 1; done

$(READY): pyproject.toml requirements-dev.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet -r requirements-dev.txt
	$(VENV)/bin/pip install --quiet --no-deps --editable .
	touch $@

$(UV): | $(READY)
	$(VENV)/bin/pip install --quiet uv

# Without bytecode, each of Galaxy's jobs would compile its imports again where PYTHONDONTWRITEBYTECODE is set.
$(GALAXY)/.installed: BYTECODE := --compile-bytecode
$(PLANEMO)/.installed $(GALAXY)/.installed: $(abspath $(VENV))/%/.installed: envs/%.txt | $(UV)
	$(UV) venv --quiet --clear --python $(VENV)/bin/python $(@D)
	$(UV) pip install --quiet --python $(@D) $(BYTECODE) -r $<
	touch $@
