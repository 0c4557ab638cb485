"""What a table of items, or SciPy's constraint, says of which sets are allowed."""
