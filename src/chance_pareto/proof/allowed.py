"""Any set that meets the limits, whatever it is worth; or else a few limits that conflict."""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.inequality import Limit
from chance_pareto.model.limits import Limits
from chance_pareto.model.linear import LinearLimits
from chance_pareto.proof import highs
from chance_pareto.proof.programme import Programme
from chance_pareto.proof.propagation import propagated
from chance_pareto.risk.knapsack import FREE, IN, Row, first_states, limit_rows
from chance_pareto.search.monitor import Monitor

CHECKS_TO_IMPROVE, MOST_CHECKS = 50, 20_000  # of the integer solver; the second with no time limit
MOST_ROUNDS = 50  # each cuts off a set that only the solver's tolerance allows


class Allowed(NamedTuple):
    items: list[int] | None
    is_impossible: bool = False  # proven so


def allowed_set(limits: Limits, costs: Floats, monitor: Monitor) -> Allowed:
    """One that costs little."""
    states = propagated(limits.linear, first_states(limits, len(costs)))
    if states is None:
        return Allowed(None, is_impossible=True)
    free, inside = np.flatnonzero(states == FREE), np.flatnonzero(states == IN)
    if limits.allow(inside.tolist()):
        return Allowed(inside.tolist())
    if not len(free):
        return Allowed(None, is_impossible=True)
    no_rows = sparse.csr_array((0, len(free)))
    programme = Programme(free, inside, 0, -costs[free], no_rows).within(limits.linear)
    rows, found, refused = limit_rows(limits, len(costs)), list[list[int]](), list[list[int]]()

    def goes_on(bound: float, checks: int) -> bool:
        most = CHECKS_TO_IMPROVE if found else math.inf if monitor.time_limit else MOST_CHECKS
        return checks < most and not monitor.is_over

    def on_set(items: list[int]) -> None:
        (found if limits.allow(items) else refused).append(items)

    for _ in range(MOST_ROUNDS):
        reply = highs.ask(programme, rows, -math.inf, highs.Listener(on_set, goes_on, monitor))
        if found or not (reply.is_finished and refused):
            return Allowed(found[-1] if found else None, not found and reply.is_finished)
        held = np.isin(np.arange(len(costs)), refused[-1])
        rows.append(Row(2.0 * held - 1, high=held.sum() - 1))
        refused.clear()
    return Allowed(None)


def conflict_among(limits: Limits, labels: Sequence[Hashable], monitor: Monitor) -> list[Limit]:
    """Of limits that no set meets, a few that no set meets either. Given time, none is needless."""
    n_items = len(labels)

    def is_impossible(parts: list[Limit]) -> bool:
        some = Limits(linear=LinearLimits(parts, n_items))
        return allowed_set(some, np.zeros(n_items), monitor).is_impossible

    def needed(kept: list[Limit], others: list[Limit]) -> list[Limit]:
        """Together they are impossible."""
        if len(others) == 1 or monitor.is_over:
            return others
        first, second = others[: len(others) // 2], others[len(others) // 2 :]
        for half in (first, second):
            if is_impossible(kept + half):
                return needed(kept, half)
        second = needed(kept + first, second)
        return needed(kept + second, first) + second

    return needed([], limits.one_by_one(labels))
