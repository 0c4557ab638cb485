"""The plain fields of a result."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Findings:
    """What `Result.to_dict` and the summary are made of."""

    selection: list[Any]
    """The chosen items, by the input's labels."""
    value: float
    upper_bound: float
    """No set that truly meets the chance constraint has a larger value."""
    risk: float
    """The probability that the selection's cost exceeds the budget."""
    risk_kind: str
    """exact; bound (never below the truth); or certified (from scenarios, with 95% confidence)."""
    size: int
    weight: float
    """The selection's weight by the evaluator."""
    expected_weight: float
    n: int
    budget: float
    alpha: float
    objective: str
    distribution: str
    algorithm: str
    evaluator: str
    samples: int | None
    iterations: int
    seed: int
    population: int
    seconds: float
    """Of the search alone."""
    notes: list[str]
    """What was read and dropped, and why nothing was selected if so."""
