"""What is found out about an answer, and what may then be claimed of it."""

from collections.abc import Sequence
from typing import NamedTuple

Gains = list[tuple[int, float]]  # each item, and what it adds to those before it


class Figures(NamedTuple):
    """In the user's own numbers, and worked out apart from the search."""

    value: float
    total_distance: float | None = None  # None without distances, or where a place has no route
    unserved: Sequence[str] = ()  # those places
    standard_error: float | None = None  # where the value is an estimate


class Standing(NamedTuple):
    """An answer beside its bound, both in scores."""

    items: Sequence[int]
    score: float
    figures: Figures
    is_feasible: bool
    bound: float
    to_reach: float  # to be the best; above the bound, where that is of a sample of costs alone
    excluded: Sequence[int]  # the items that no rival may have


class Verdict(NamedTuple):
    bound: float  # on the value; infinite where there is none
    is_optimal: bool = False
    doubt: str | None = None
    distance_bound: float | None = None
    is_best_score: bool = False  # whatever the grid has lost
    confidence: float | None = None  # with which the bound holds, where it is not certain
    cost_bound: float | None = None  # with a target; it is then this that `is_optimal` speaks of

    def resting_on(self, confidence: float, standing: Standing) -> "Verdict":
        """Where the bound is that of drawn costs. An answer may pass it, and a higher holds too."""
        bound, least = self.bound, self.distance_bound
        if standing.is_feasible:
            bound, distance = max(bound, standing.figures.value), standing.figures.total_distance
            least = least if least is None or distance is None else min(least, distance)
        together = round(confidence - (1 - (self.confidence or 1)), 12)
        return self._replace(
            bound=bound, distance_bound=least, confidence=together, is_optimal=False
        )
