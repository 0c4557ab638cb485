"""Where the costs have no known law: what rows that had no say in a set certify of it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.totals import room_left
from chance_pareto.problem import Problem
from chance_pareto.risk import SIGNIFICANCE, Risk
from chance_pareto.risk.quantiles import certified_quantile, certified_risk
from chance_pareto.solver.certifying import FRESH_CELLS, FRESH_IN_TAIL, FRESH_ROWS

FRONT_ROWS = 20_000


class Unseen:
    def __init__(self, problem: Problem, seen: int, seed: int, seconds: float) -> None:
        """The search has `seen` so many of the observed rows. Each question may take `seconds`."""
        self._problem, self._seen, self._seed, self._seconds = problem, seen, seed, seconds
        self._doubt = 1 - confidence if (confidence := problem.costs.confidence) else SIGNIFICANCE

    def least_budget(self, items: Sequence[int]) -> tuple[float, Risk]:
        """That is certified at alpha, and the risk there."""
        if not items:
            return 0.0, Risk(0.0, "exact")
        blocks = self._rows(items, self._plenty(items), "budget")
        totals = np.concatenate([block.sum(axis=0) for block in blocks])
        if not (found := certified_quantile(totals, self._problem.tail, self._doubt)):
            raise InputError(
                f"{len(totals):,} scenarios certify no budget at alpha = {self._problem.tail:g}. "
                "Give more of them, a longer time_limit or a higher alpha."
            )
        budget = max(found[0], 0.0)
        if budget % 1:  # or an exact sum might pass the rounded one
            budget += 2 * (len(items) + 2) * math.ulp(budget)
        over = int(np.count_nonzero(totals > budget))
        return budget, certified_risk(over, len(totals), self._doubt)

    def risks(self, sets: Sequence[Sequence[int]], budget: float) -> list[Risk]:
        """Each holds by itself. One set alone gets many more rows."""
        items = sorted({item for own in sets for item in own})
        wanted = self._plenty(items) if len(sets) == 1 else FRONT_ROWS
        places = [np.searchsorted(items, own) for own in sets]
        over, n_rows = np.zeros(len(sets), int), 0
        for block in self._rows(items, wanted, "risks") if items else ():
            over += [_rows_over(block[own], budget) for own in places]
            n_rows += block.shape[1]
        return [
            certified_risk(count, n_rows, self._doubt) if own else Risk(0.0, "exact")
            for count, own in zip(over.tolist(), sets, strict=True)
        ]

    def _plenty(self, items: Sequence[int]) -> int:
        problem = self._problem
        affordable = min(FRESH_ROWS, FRESH_CELLS / problem.costs.drawn_with(items))
        return int(max(affordable, FRESH_IN_TAIL / problem.tail))

    def _rows(self, items: Sequence[int], wanted: int, purpose: str) -> Iterator[Floats]:
        named = purpose, self._seed
        return self._problem.costs.unseen_rows(items, wanted, self._seen, named, self._seconds)


def _rows_over(table: Floats, budget: float) -> int:
    """A sum at the very edge is worked out exactly."""
    totals = table.sum(axis=0)
    is_near = np.abs(totals - budget) <= 2 * (len(table) + 2) * math.ulp(budget)
    near = np.unique(table[:, is_near].T, axis=0, return_counts=True)
    at_the_edge = sum(
        int(n) for row, n in zip(*near, strict=True) if room_left(budget, row.tolist()) < 0
    )
    return int(np.count_nonzero(totals[~is_near] > budget)) + at_the_edge
