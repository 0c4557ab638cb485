"""The plain fields of a result."""

import math
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Findings:
    """What `Result.to_dict` and the summary are made of."""

    selection: list[Any]
    """The chosen items, by the input's labels."""
    value: float
    upper_bound: float
    """No set that truly meets the chance constraint has a larger value. Infinite for a Python
    function that was seen not to be monotone and submodular."""
    risk: float
    """The probability that the selection's cost exceeds the budget."""
    risk_kind: str
    """exact; bound (never below the truth); or certified (a limit, with `risk_confidence`)."""
    size: int
    weight: float
    """The selection's weight by the evaluator."""
    expected_weight: float
    n: int
    budget: float | None
    """None where only `max_items` limits the choice."""
    alpha: float
    """0 where the costs are fixed, and none was given."""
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
    max_items: int | None = field(default=None, kw_only=True)
    total_distance: float | None = field(default=None, kw_only=True)
    """With distances, the sum over elements of value × distance to the nearest chosen item."""
    distance_bound: float | None = field(default=None, kw_only=True)
    """No set that truly meets the constraints has a smaller total distance."""
    standard_error: float | None = field(default=None, kw_only=True)
    """Of an influence's `value`, which is estimated from cascades that the search did not see."""
    confidence: float | None = field(default=None, kw_only=True)
    """With which `upper_bound` holds, where it rests on drawn costs or on cascades."""
    risk_confidence: float | None = field(default=None, kw_only=True)
    """Of a certified risk: 0.95 from observed rows, and 0.999 from fresh draws."""
    calls: int | None = field(default=None, kw_only=True)
    """Of a Python function, by the search, the bound and the last check together."""
    optimal: bool = field(default=False, kw_only=True)
    """Whether the selection meets the constraints, and it is proven that no better set does."""

    @property
    def gap(self) -> float:
        """1 − value / upper_bound; or with distances, 1 − distance_bound / total_distance."""
        if self.total_distance is not None and self.distance_bound is not None:
            return (self.total_distance - self.distance_bound) / (self.total_distance or 1)
        if self.upper_bound == math.inf:
            return 1.0
        return (self.upper_bound - self.value) / abs(self.upper_bound or 1)
