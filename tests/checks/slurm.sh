#!/usr/bin/env bash
# Run a small study on a real one-node SLURM, and compare its results with a local run's.
set -euo pipefail
export PATH="$PWD/.venv/bin:$PATH"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
cat >"$work/small.yaml" <<'YAML'
studies:
  small:
    graphs: [demo-sparse]
    weights: [iid]
    budgets: [20*n]
    chance: [{alpha: 0.1, samples: [100]}]
    methods: [{algorithm: asw-gsemo, evaluator: sampling}, {algorithm: hybrid, evaluator: exact}]
    iterations: 20000
    runs: 10
YAML

snakemake small --configfile "$work/small.yaml" --directory "$work/local" --cores all
tests/checks/local-slurm "$work/slurm" \
    snakemake small --configfile "$work/small.yaml" --directory "$work/on the cluster" \
    --profile workflow/profiles/slurm --slurm-status-command squeue --slurm-init-seconds-before-status-checks 5

python - "$work" <<'PYTHON'
import sys
from pathlib import Path

from chance_pareto.store.records import read_record

work = Path(sys.argv[1])
local, cluster = (
    {path.relative_to(work / name): read_record(path) | {"seconds": 0} for path in (work / name).rglob("seed-*.json")}
    for name in ("local", "on the cluster")
)
jobs = (work / "slurm/jobs.log").read_text().splitlines()
assert len(local) == 20 and local == cluster, "the records differ"
# Two cells, a bound, a trace, the tables and the figures.
assert len(jobs) == 6 and all("JobState=COMPLETED" in job for job in jobs), jobs
print(f"{len(cluster)} records from {len(jobs)} SLURM jobs are identical to the local run's.")
PYTHON
