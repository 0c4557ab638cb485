# Snakemake finds this through the link `profiles` beside the Snakefile. It applies to every
# command, and other profiles add to it.

# Jobs are many and alike, so choosing among them with care would cost more than it gains.
scheduler: greedy
scheduler-subsample: 8

# Paths in the cache already change with their inputs and code.
rerun-triggers: [mtime, params]
max-checksum-file-size: 0
rerun-incomplete: true
