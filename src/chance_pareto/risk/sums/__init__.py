"""Sums of independent costs of any law. docs/proof.md has the mathematics."""
