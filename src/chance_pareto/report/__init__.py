"""Statistics, tables and figures of a study. `catalog` says which, and needs no NumPy."""
