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
    """With a target, the least that was found to reach it. None where only limits hold."""
    alpha: float
    """0 where none was given: the costs are fixed, or a plan was assessed without."""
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
    """Whether the selection meets the constraints, and it is proven that no better set does.
    With a target, a better set is one that needs less budget."""
    target: float | None = field(default=None, kw_only=True)
    """The value that was to be reached."""
    cost_bound: float | None = field(default=None, kw_only=True)
    """No allowed set reaches the target with a smaller budget."""
    broken_limits: list[str] | None = field(default=None, kw_only=True)
    """Of a plan that was assessed: each limit that it breaks, in words."""

    @property
    def gap(self) -> float:
        """1 − value / upper_bound; or with distances, 1 − distance_bound / total_distance.

        With a target it is 1 − cost_bound / budget. A plan that breaks a constraint may pass the
        bound, and its gap is then negative.
        """
        if self.budget is not None and self.cost_bound is not None:
            return 0.0 if self.optimal else (self.budget - self.cost_bound) / (self.budget or 1)
        if self.total_distance is not None and self.distance_bound is not None:
            return (self.total_distance - self.distance_bound) / (self.total_distance or 1)
        if self.upper_bound == math.inf or self.distance_bound is not None:  # or no route
            return 1.0
        return (self.upper_bound - self.value) / abs(self.upper_bound or 1)
