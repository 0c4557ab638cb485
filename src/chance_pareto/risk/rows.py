"""Rows that are the whole law: a set fits if it breaks the budget in few enough of them.

Of any figure that adds up over the items, a set can have no more than each row that it fits
allows. So if it may break k rows, the (k + 1)-th lowest of the rows' own limits is a limit.
"""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from chance_pareto.kernel.bounds.rows import RowSearch
from chance_pareto.model.fixed_point import MAX_ENTRY, Floats
from chance_pareto.model.linear import LinearLimits
from chance_pareto.model.totals import room_left
from chance_pareto.risk.knapsack import (
    FREE,
    IN,
    OUT,
    SLACK,
    Items,
    Knapsack,
    Row,
    States,
    hedged_knapsack,
    knapsack,
)
from chance_pareto.risk.relaxation import Relaxation, SumSearch
from chance_pareto.risk.tails import ROUNDING

MOST_CELLS = 4_000_000  # of a table whose rows are each solved
MOST_ADDED_ROWS = 5000
NEAR = 1e-9  # of a row's costs; so near the budget it is added up again, exactly


def may_break(n_rows: int, alpha: float) -> int:
    return min(math.floor(alpha * n_rows * (1 + ROUNDING)), n_rows - 1)


def totals_of(table: Floats, items: Sequence[int]) -> Floats:
    totals = np.zeros(table.shape[1])
    with np.errstate(over="ignore"):
        for item in items:
            totals += table[item]
    return totals


def rows_over(table: Floats, items: Sequence[int], budget: float, depth: float) -> int:
    """`table` has a row for each item, and no set's costs add up to less than -`depth`."""
    excess, near = totals_of(table, items) - budget, NEAR * (budget + depth)
    doubtful = table[np.ix_(np.array(items, np.intp), np.flatnonzero(np.abs(excess) <= near))]
    rows = Counter(map(tuple, doubtful.T.tolist()))
    exact = sum(count for row, count in rows.items() if room_left(budget, row) < 0)
    return int(np.count_nonzero(excess > near)) + exact


def tangent_of_rows(table: Floats, items: Sequence[int], budget: float, alpha: float) -> Row:
    """Each item is charged its mean in the rows where this set is near its quantile."""
    totals, n_rows = totals_of(table, items), table.shape[1]
    place, reach = n_rows - 1 - may_break(n_rows, alpha), int(min(alpha, 1 - alpha) * n_rows / 4)
    first, last = max(place - reach, 0), min(place + reach, n_rows - 1)
    order = np.argpartition(totals, [first, place, last])
    costs = table[:, np.sort(order[first : last + 1])].mean(axis=1)
    return Row(costs, high=budget - float(totals[order[place]] - costs[list(items)].sum()))


class ByRows(Relaxation):
    """A part's `detail` is the number of items that were free when its limit was worked out."""

    few_items, solver_rounds = 14, 12

    def __init__(self, table: Floats, budget: float, alpha: float, most_items: int) -> None:
        self._may_break, self._is_small = may_break(table.shape[1], alpha), table.size <= MOST_CELLS
        self._budget, self._most_items = budget * (1 + SLACK), most_items
        fitting = table.shape[1] - self._may_break
        # A set that fits in so many rows fits on their average, and so at its items' lowest costs.
        cheapest = (np.partition(own, fitting - 1)[:fitting] for own in table)
        lowest = np.array([own.clip(max=MAX_ENTRY).mean() for own in cheapest])
        self.whole = hedged_knapsack(lowest, budget).limited(0, most_items)
        if self._is_small:
            # A row is broken by any cost that its hedges cannot make up for, however large.
            self._table = np.minimum(table, 2 * (budget - table.clip(max=0).sum(axis=0)) + 1e-300)
            self._means = self._table.mean(axis=1).clip(min=0)
            self._is_usable = np.isfinite(self.whole.costs)
            closer = self._by_means(np.where(self._is_usable, FREE, OUT).astype(np.int8))
            if closer.best(self._means).profit < self.whole.best(self._means).profit:
                self.whole = closer

    def _limit(self, figures: Floats, states: States) -> float:
        """Each row's own limit is a fractional knapsack."""
        useful = (states == FREE) & (figures > 0)
        costs, worths = self._table[useful].T.clip(min=0), figures[useful]
        rooms = self._budget - self._table[states == IN].sum(axis=0)
        rooms -= self._table[states == FREE].clip(max=0).sum(axis=0)
        order = np.argsort(costs / worths, axis=1)
        costs = np.take_along_axis(costs, order, axis=1)
        left = rooms[:, None] - (np.cumsum(costs, axis=1) - costs)
        shares = np.divide(left.clip(0, costs), costs, out=np.ones_like(costs), where=costs > 0)
        limits = np.where(rooms < 0, -np.inf, (shares * worths[order]).sum(axis=1))
        limit = float(np.partition(limits, self._may_break)[self._may_break])
        return limit + float(figures[states == IN].sum()) + SLACK * float(worths.sum())

    def _by_means(self, states: States) -> Knapsack:
        costs = np.where(self._is_usable, self._means, np.inf)
        part = knapsack(costs, max(self._limit(self._means, states), -1.0))
        return part.limited(0, self._most_items)._replace(detail=np.count_nonzero(states == FREE))

    def undercharge(self, part: Knapsack, shares: Floats) -> float:
        if not self._is_small:
            return 0.0
        totals = np.sort(shares @ self._table)
        excess = max(float(totals[-1 - self._may_break]) - self._budget, 0)
        return excess * part.capacity / (self._budget or 1)

    def split(self, part: Knapsack, states: States, shares: Floats) -> list[Knapsack]:
        if not self._is_small or part.detail in (None, np.count_nonzero(states == FREE)):
            return []
        return [self._by_means(states)]

    def sum_search(
        self, values: Floats, states: States, linear: LinearLimits | None
    ) -> SumSearch | None:
        """A linear limit is a row that comes more often than rows may be broken."""
        copies = self._may_break + 1
        added = len(linear.highs) * copies if linear else 0
        if not self._is_small or added > min(MOST_ADDED_ROWS, MOST_CELLS / len(values)):
            return None
        inside, free = np.flatnonzero(states == IN), self._in_order(states)
        table, worths = self._table[free], values[free]
        excess = self._table[inside].sum(axis=0) - self._budget
        # The dearest rows come first, since they are the first to be lost.
        rows = np.argsort(-(excess + table.sum(axis=0) / 2), kind="stable")
        unit = float(np.abs(table).max(initial=0)) or 1
        table, excess = table[:, rows] / unit, (excess[rows] / unit).clip(-1e30, 1e30)
        if linear and added:
            amounts = linear.matrix.T.toarray()
            units = np.abs(amounts).max(axis=0).clip(min=1e-300)
            over = (amounts[inside].sum(axis=0) - linear.highs).clip(-1e30 * units, 1e30 * units)
            table = np.hstack([(amounts[free] / units).repeat(copies, axis=1), table])
            excess = np.r_[(over / units).repeat(copies), excess]
        excess -= 1.2e-7 * (len(free) + 4) * (np.abs(excess) + np.abs(table).sum(axis=0)) + 1e-30
        ratios = table.clip(min=0) / np.where(worths > 0, worths, np.inf)[:, None]
        ranked = np.argsort(ratios, axis=0, kind="stable")
        search = RowSearch(
            worths.data,
            table.astype(np.float32).ravel().data,
            ranked.astype(np.int32).ravel().data,
            np.take_along_axis(ratios, ranked, axis=0).ravel().data,
            excess.data,
            self._may_break,
            self._most_items - len(inside),
        )
        return SumSearch(search, free, inside, self._limit(values, states))

    def _in_order(self, states: States) -> Items:
        """The dearest first. Each of them settles most of what a row can still come to."""
        free = np.flatnonzero(states == FREE)
        return free[np.argsort(-self._means[free], kind="stable")]
