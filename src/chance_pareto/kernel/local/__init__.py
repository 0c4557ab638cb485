"""Greedy and local search, which move one `Walker` in place."""
