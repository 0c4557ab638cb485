"""Tables and figures of a study. The Snakefile loads this package, so it imports nothing."""
