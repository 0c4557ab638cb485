PYTHON ?= python3
CC ?= cc
BIN := .venv/bin
# Passed to Snakemake, as in: make paper ARGS="--config graph_dir=DIR"
ARGS ?=

.PHONY: demo paper tight peers beyond competition setup dev test lint sanitize benchmark compare compare-costs reference rule-graph
.PHONY: cache-test conda-test lowest-test newest-test slurm-test wheel-test

competition: .venv/ioh-installed
demo paper tight peers beyond competition: setup
	$(BIN)/snakemake --cores all $@ $(ARGS)
	@echo "The tables and figures are in results/$@"

setup: .venv/installed
	@$(BIN)/python -c "from chance_pareto.pipeline.compiling import compile_if_stale; \
	from chance_pareto.errors import run_or_explain; run_or_explain(compile_if_stale)"

.venv/installed: envs/requirements.txt pyproject.toml setup.py
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11))" 2>/dev/null || \
	{ echo "chance-pareto needs Python 3.11 or later. Name yours: make PYTHON=python3.12" >&2; exit 1; }
	@command -v $(firstword $(CC)) >/dev/null || \
	{ echo "chance-pareto needs a C compiler, such as gcc or clang, and found no $(CC)." >&2; exit 1; }
	@$(PYTHON) -c "import os, sys, sysconfig; \
	sys.exit(not os.path.exists(sysconfig.get_path('include') + '/Python.h'))" || \
	{ echo "chance-pareto needs Python's C headers (on Debian or Ubuntu: python3-dev)." >&2; exit 1; }
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -r envs/requirements.txt
	$(BIN)/pip install --quiet --disable-pip-version-check --no-build-isolation --no-deps -e .
	@touch $@

.venv/ioh-installed: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check ioh -c envs/requirements-dev.txt
	@touch $@

dev: .venv/dev-installed setup

.venv/dev-installed: envs/requirements-dev.txt .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check -r $<
	@touch $@

test: setup
	$(BIN)/pytest --numprocesses auto --dist worksteal

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	PATH="$(BIN):$$PATH" cython-lint $$(find src benchmarks -name '*.pyx' -o -name '*.pxd')
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

sanitize: setup
	bash tests/checks/sanitize.sh

# Needs root, slurm-wlm and munge.
slurm-test: setup
	bash tests/checks/slurm.sh

wheel-test: setup
	bash tests/checks/wheel.sh

STEPS ?= 200
SEED ?= 2
cache-test: setup
	CACHE_STEPS=$(STEPS) CACHE_SEED=$(SEED) $(BIN)/pytest --capture=no tests/pipeline/test_any_history.py

conda-test: setup
	PYTHON=$(PYTHON) bash tests/checks/conda.sh

lowest-test newest-test:
	PYTHON=$(PYTHON) bash tests/checks/versions.sh $(@:-test=)

# Needs Graphviz. The picture is replaced only once a whole new one is there.
rule-graph: setup
	folder=$$(mktemp -d) && trap 'rm -r "$$folder"' EXIT && \
	$(BIN)/snakemake paper --rulegraph --directory "$$folder" >"$$folder/rules.dot" && \
	dot -Tsvg -Grankdir=LR "$$folder/rules.dot" >"$$folder/rules.svg" && \
	test -s "$$folder/rules.svg" && mv "$$folder/rules.svg" docs/rules.svg

benchmark: dev
	$(BIN)/python benchmarks/run.py $(ARGS)

# INSTANCES is a folder of published problems, as benchmarks/solvers.py describes it.
compare: setup
	$(BIN)/pip install --quiet --disable-pip-version-check -r envs/requirements-peers.txt
	$(BIN)/python benchmarks/solvers.py "$(INSTANCES)" $(ARGS)

compare-costs: setup
	$(BIN)/pip install --quiet --disable-pip-version-check -r envs/requirements-peers.txt
	$(BIN)/python benchmarks/costs.py "$(INSTANCES)" $(ARGS)

# Copy finished studies into the repository. The figures that no page shows are left out.
STUDIES ?= paper tight peers beyond competition
reference:
	@for study in $(STUDIES); do \
	    test -f results/$$study/runs.csv || { echo "Run make $$study first." >&2; exit 1; }; \
	    target=results/reference/$$study; \
	    rm -rf $$target && mkdir -p $$target/tables && \
	    cp -R results/$$study/runs.csv results/$$study/provenance.json results/$$study/figures $$target && \
	    cp results/$$study/tables/*.csv results/$$study/tables/*.md results/$$study/tables/*.tex $$target/tables || exit 1; \
	done
	@rm -f results/reference/tight/figures/figure* results/reference/beyond/figures/[cdtv]*
	@rm -rf results/reference/competition/figures
