"""What `solve` returns."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from types import ModuleType
from typing import TYPE_CHECKING, Any

from chance_pareto.api.findings import Findings
from chance_pareto.api.summary import summarise
from chance_pareto.errors import InputError
from chance_pareto.model.parts import Places
from chance_pareto.model.totals import total
from chance_pareto.risk import Risk, true_risk

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

NO_MAP = "a map needs points with two coordinates, such as latitude and longitude"

Ranking = tuple[list[tuple[int, float, float]], list[float] | None]


@dataclass(frozen=True)
class _Members:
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

    def named(self, items: Sequence[int]) -> list[Hashable]:
        return [self.labels[item] for item in items]

    def cost_of(self, items: Sequence[int], as_searched: float) -> float:
        """An earlier release's result of observed costs has no means."""
        return total([self.means[item] for item in items]) if self.means else as_searched

    def ranked(self) -> _Members:
        if not self.rank:
            return self
        bought, distances = self.rank()
        return replace(self, bought=bought, distances=distances, rank=None)

    def __getstate__(self) -> dict[str, Any]:
        risks = self.assess() if self.assess else self.risks
        return vars(replace(self.ranked(), risks=risks, assess=None))


@dataclass(frozen=True)
class Result(Findings):
    """The best set found, with its risk and a proof of its quality. `print` it for a summary."""

    trace: pd.DataFrame | None = field(repr=False, compare=False)
    """The offspring that entered the population, if they were asked for."""
    _members: _Members = field(repr=False, compare=False)

    @cached_property
    def front(self) -> pd.DataFrame:
        """The best set for each smaller weight. Its last row is the selection."""
        members = self._members
        risks = members.certified or (members.assess() if members.assess else members.risks)
        risks = risks or list(map(self._risk_of, members.items))
        rows = [
            (
                type(self.value)(value),
                weight,
                members.cost_of(items, mean),
                size,
                *risk,
                members.named(items),
            )
            for (value, weight, size, mean, *_), risk, items in zip(
                members.points, risks, members.items, strict=True
            )
        ]
        columns = ["value", "weight", "expected_weight", "size", "risk", "risk_kind", "selection"]
        return _frame(rows, columns)

    def _risk_of(self, items: Sequence[int]) -> Risk:
        if self.budget is None:
            return Risk(0.0, "exact")
        means, scales = self._members.means, self._members.scales
        moments = [means[item] for item in items], [scales[item] for item in items]
        return true_risk(self.distribution, *moments, self.budget)

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """The chosen items in the order in which to buy them: the included, then by gain for cost.

        It has each `item`'s `gain` and expected `cost`, and the `value` and `total_cost` so far.
        With distances it has the `total_distance` so far as well: infinite while some place has no
        route.
        """
        members = self._members.ranked()
        if members.bought is None:
            raise InputError("this result was saved without its ranking: solve again")
        rows = [(members.labels[item], gain, cost) for item, gain, cost in members.bought]
        table = _frame(rows, ["item", "gain", "cost"])
        to_come = table["gain"][::-1].cumsum().shift(fill_value=0)[::-1]
        table = table.assign(value=self.value - to_come, total_cost=table["cost"].cumsum())
        if self.total_distance is not None:
            table["total_distance"] = members.distances or self.total_distance + to_come
        return table.set_axis(range(1, len(table) + 1)).rename_axis("rank")

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the front with the budget and the bound, on new axes or on these."""
        drawn: Axes = _plots().plot_front(
            self.front,
            budget=self.budget,
            alpha=self.alpha,
            upper_bound=self.upper_bound if self.upper_bound < math.inf else None,
            ax=ax,
            confidence=self.confidence,
        )
        return drawn

    def map(self, ax: Axes | None = None) -> Axes:
        """Draw the chosen points and what they cover or serve, on new axes or on these."""
        members = self._members
        if members.places is None:
            raise InputError(NO_MAP)
        names = list(map(str, self.selection))
        drawn: Axes = _plots().plot_map(members.places, list(members.items[-1]), names, ax)
        return drawn

    def to_dict(self) -> dict[str, Any]:
        """The fields that `chance-pareto solve --json` prints."""
        return {entry.name: getattr(self, entry.name) for entry in fields(Findings)} | {
            "gap": self.gap
        }

    def __str__(self) -> str:
        return summarise(self)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `result` has the best answer and bound by then."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result

    def __reduce__(self) -> tuple[type[Interrupted], tuple[Result]]:
        return Interrupted, (self.result,)

    def __str__(self) -> str:
        return "the best answer so far is this exception's `result`"


def _frame(rows: Sequence[tuple[object, ...]], columns: list[str]) -> pd.DataFrame:
    import pandas as pd

    # Where Arrow is installed, pandas keeps text in it, and it refuses a lone surrogate.
    with pd.option_context("mode.string_storage", "python"):
        return pd.DataFrame(rows, columns=columns)


def _plots() -> ModuleType:
    from chance_pareto.api import plot  # needs Matplotlib

    return plot
