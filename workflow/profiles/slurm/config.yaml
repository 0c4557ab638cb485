# docs/cluster.md says how to set the partition and account.
executor: slurm
jobs: 200
local-cores: 2
latency-wait: 60
retries: 1  # with more memory and time

set-scatter:
  seeds_per_job: 100  # so a cell is one submission

# Measured on the paper study, with room for the Snakemake process that wraps each job. Searches
# and bounds work out their own from the input's size and the iterations.
default-resources:
  mem_mb: 1000 * attempt  # figures peak at 210 MB for each core, and tables at 140
  runtime: 5 * attempt    # minutes; they take under one
