# Snakemake finds this through the link `profiles` beside the Snakefile. It applies to every
# command, and other profiles add to it.

# Jobs are many and alike, so choosing among them with care would cost more than it gains.
scheduler: greedy
scheduler-subsample: 64
max-jobs-per-timespan: 10000/1s

# Paths in the cache already change with their inputs and code.
rerun-triggers: [mtime, params]
rerun-incomplete: true
