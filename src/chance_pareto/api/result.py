"""What `solve` returns."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from types import ModuleType
from typing import TYPE_CHECKING, Any

from chance_pareto.api.findings import Findings
from chance_pareto.api.markup import summary_table
from chance_pareto.api.members import Members
from chance_pareto.api.summary import summarise
from chance_pareto.errors import InputError
from chance_pareto.options import number
from chance_pareto.risk import Risk, true_risk
from chance_pareto.store.atomic import write_text

if TYPE_CHECKING:
    import pandas as pd
    from _typeshed import StrPath
    from matplotlib.axes import Axes

NO_MAP = "a map needs points with two coordinates, such as latitude and longitude"
_LEVEL = number("a probability strictly between 0 and 1, such as 0.9", lambda p: 0 < 1 - p < 1)

_Members = Members  # as a released pickle names it


@dataclass(frozen=True)
class Result(Findings):
    """The best set found, with its risk and a proof of its quality. `print` it for a summary."""

    trace: pd.DataFrame | None = field(repr=False, compare=False)
    """The offspring that entered the population, if they were asked for."""
    _members: Members = field(repr=False, compare=False)
    best: Result | None = field(default=None, repr=False, compare=False, kw_only=True)
    """For a plan that was assessed: the answer of `solve` that it is compared with."""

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
        route. `risk_share` is the item's covariance with the cost of the whole selection, over the
        variance of that cost. The shares add up to 1, or are all 0 where the cost is certain.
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
        if members.has_cost:
            shares = dict(zip(members.items[-1], members.total_cost.shares, strict=True))
            table["risk_share"] = [shares[item] for item, _, _ in members.bought]
        return table.set_axis(range(1, len(table) + 1)).rename_axis("rank")

    def quantile(self, p: float) -> float:
        """The amount that the selection's cost stays within with probability p: 0.8 gives P80.

        Where the law of the total is not known, it is an estimate from scenarios that the search
        did not see.
        """
        return self._members.total_cost.quantile(_LEVEL.check("p", p))

    def plot_cost(self, ax: Axes | None = None) -> Axes:
        """Draw the S-curve of the selection's cost with the budget, on new axes or on these."""
        drawn: Axes = _plots().plot_cost(self._members.total_cost, self.budget, ax)
        return drawn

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

    def report(self, path: StrPath) -> None:
        """Write one HTML page for whoever decides. It needs no network and no other file."""
        from chance_pareto.api.page import Contents, page_of  # needs Matplotlib

        front, cost = (self.best or self).front, self._members.total_cost
        write_text(path, page_of(Contents(self, self.best, self.ranking, front, cost)))

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints: the plain fields, and the rows of `ranking` and of `front`."""
        facts = {entry.name: getattr(self, entry.name) for entry in fields(Findings)}
        has_ranking = self._members.rank or self._members.bought is not None
        return facts | {
            "gap": self.gap,
            "best": self.best and self.best.to_dict(),
            "ranking": self.ranking.reset_index().to_dict("records") if has_ranking else None,
            "front": self.front.to_dict("records"),
        }

    def __str__(self) -> str:
        return summarise(self, self.best)

    def _repr_html_(self) -> str:
        return summary_table(self, self.best)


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
