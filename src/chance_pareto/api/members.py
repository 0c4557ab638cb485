"""What a result keeps of its problem, for the tables and pictures that are made on demand."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from chance_pareto.errors import InputError
from chance_pareto.model.parts import Places
from chance_pareto.model.totals import total
from chance_pareto.risk import Risk

if TYPE_CHECKING:
    from chance_pareto.problem.costs.totals import Total

Ranking = tuple[list[tuple[int, float, float]], list[float] | None]


@dataclass(frozen=True)
class Members:
    """The final population, in plain objects so that a result can be pickled."""

    labels: Sequence[Hashable]
    points: list[tuple[float, ...]]
    items: list[array[int]]
    certified: list[Risk] | None
    means: list[float]
    scales: list[float]
    bought: list[tuple[int, float, float]] | None = None  # each item, its gain and its cost
    places: Places | None = None
    distances: list[float] | None = None  # in all, after each item that is bought
    rank: Callable[[], Ranking] | None = None  # gives `bought` and `distances`, if they are to come
    # Where the means and scales do not tell a set's risk: each member's, or what gives them.
    risks: list[Risk] | None = None
    assess: Callable[[], list[Risk]] | None = None
    # The law of what the selection costs in all, or what gives it.
    cost: Total | None = None
    add_up: Callable[[], Total] | None = None

    @property
    def has_cost(self) -> bool:
        return bool(self.add_up or self.cost)

    @property
    def total_cost(self) -> Total:
        if not (cost := self.add_up() if self.add_up else self.cost):
            raise InputError("this result was saved without the law of its cost: solve again")
        return cost

    def named(self, items: Sequence[int]) -> list[Hashable]:
        return [self.labels[item] for item in items]

    def cost_of(self, items: Sequence[int], as_searched: float) -> float:
        """An earlier release's result of observed costs has no means."""
        return total([self.means[item] for item in items]) if self.means else as_searched

    def ranked(self) -> Members:
        if not self.rank:
            return self
        bought, distances = self.rank()
        return replace(self, bought=bought, distances=distances, rank=None)

    def __getstate__(self) -> dict[str, Any]:
        risks = self.assess() if self.assess else self.risks
        cost = self.add_up() if self.add_up else self.cost
        return vars(replace(self.ranked(), risks=risks, assess=None, cost=cost, add_up=None))
