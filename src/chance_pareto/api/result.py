"""What `solve` returns."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

from chance_pareto.api.findings import Findings
from chance_pareto.api.summary import summarise, why_empty
from chance_pareto.model import SetFunction, Weights
from chance_pareto.risk import Risk, true_risk
from chance_pareto.search.settings import Settings
from chance_pareto.search.solver import Answer, describe

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class _Members:
    """The final population, in plain objects so that a result can be pickled."""

    labels: Sequence[Hashable]
    points: list[tuple[float, ...]]
    items: list[array[int]]
    certified: list[Risk] | None
    means: list[float]
    scales: list[float]


@dataclass(frozen=True)
class Result(Findings):
    """The best set found, with its risk and a proof of its quality. `print` it for a summary."""

    trace: pd.DataFrame | None = field(repr=False, compare=False)
    """The offspring that entered the population, if they were asked for."""
    _members: _Members = field(repr=False, compare=False)

    @cached_property
    def front(self) -> pd.DataFrame:
        """The best set for each smaller weight. Its last row is the selection."""
        import pandas as pd

        members = self._members
        risks = members.certified or [
            true_risk(
                self.distribution,
                [members.means[item] for item in items],
                [members.scales[item] for item in items],
                self.budget,
            )
            for items in members.items
        ]
        rows = [
            (type(self.value)(value), weight, mean, size, *risk, [members.labels[i] for i in items])
            for (value, weight, size, mean, *_), risk, items in zip(
                members.points, risks, members.items, strict=True
            )
        ]
        columns = ["value", "weight", "expected_weight", "size", "risk", "risk_kind", "selection"]
        return pd.DataFrame(rows, columns=columns)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the front with the budget and the bound, on new axes or on these."""
        from chance_pareto.api.plot import plot_front  # needs Matplotlib

        return plot_front(
            self.front, budget=self.budget, alpha=self.alpha, upper_bound=self.upper_bound, ax=ax
        )

    def to_dict(self) -> dict[str, Any]:
        """The fields that `chance-pareto solve --json` prints."""
        return {entry.name: getattr(self, entry.name) for entry in fields(Findings)}

    def __str__(self) -> str:
        return summarise(self)


def collect_result(
    function: SetFunction,
    weights: Weights,
    settings: Settings,
    found: Answer,
    upper_bound: float,
    entered: array[float] | None,
) -> Result:
    archive, places = found.outcome.archive, range(found.place + 1)
    facts = describe(function, settings, found)
    notes = [*function.notes, *weights.notes]
    if not facts["selection"]:
        notes.append(why_empty(function, weights, settings, len(archive)))
    trace = None
    if entered is not None:
        from chance_pareto.search.trace_table import trace_frame  # needs pandas

        trace = trace_frame(memoryview(entered), settings, weights.distribution)
    means, scales = (list(weights.arrays.get(name, ())) for name in ("means", "scales"))
    members = _Members(
        labels=function.labels,
        points=[archive.point(place) for place in places],
        items=[array("i", archive.items(place)) for place in places],
        certified=found.certified,
        means=list(map(float, means)),
        scales=list(map(float, scales)),
    )
    return Result(
        **facts,
        upper_bound=int(upper_bound) if function.integral else upper_bound,
        objective=function.kind,
        distribution=weights.distribution,
        notes=notes,
        trace=trace,
        _members=members,
    )
