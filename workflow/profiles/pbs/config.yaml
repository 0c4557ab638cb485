# For OpenPBS and PBS Professional. docs/cluster.md says what to change for Torque.
__use_yte__: true  # a value that starts with ? is worked out in Python
__definitions__:
  - import shlex, sys
  - from chance_pareto.pipeline.launch import ROOT

executor: cluster-generic
cluster-generic-submit-cmd: >-
  qsub -V -j oe -o .snakemake/log/
  -l select=1:ncpus={threads}:mem={resources.mem_mb}mb
  -l walltime=$((60 * {resources.runtime}))
# Without it, Snakemake would wait for ever for a job that PBS has killed.
cluster-generic-status-cmd: ?shlex.join([sys.executable, "-Pm", "chance_pareto.pipeline.pbs"])
cluster-generic-cancel-cmd: qdel
# By its whole path, as a relative one is not found under --directory.
jobscript: ?f"{ROOT}/workflow/profiles/pbs/jobscript.sh"

jobs: 200
local-cores: 2
latency-wait: 60
retries: 1  # with more memory and time

set-scatter:
  seeds_per_job: 100  # so a cell is one submission

# Searches and bounds work out their own.
default-resources:
  mem_mb: 1000 * attempt
  runtime: 5 * attempt  # minutes
