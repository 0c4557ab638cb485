"""Lagrangian duals of the objectives, and the descent that tightens their bound."""

from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np
import scipy  # which loads `sparse` on first use: not where greedy reaches the optimum

from chance_pareto.model import SetFunction
from chance_pareto.model.fixed_point import Floats
from chance_pareto.proof.relaxation import Items, Knapsack

MOMENTUM = 0.9
FIRST_STEP, LAST_STEP = 0.1, 0.001  # as shares of an element's value


class Dual(Protocol):
    """Grant each element a level for nothing, and pay items for what they add above the levels.

    Whatever the levels, their sum and the best knapsack of those profits bound f.
    """

    ceilings: Floats  # the most that each element can be worth

    def profits(self, levels: Floats) -> Floats: ...

    def claims(self, levels: Floats, items: Items, shares: Floats) -> Floats:
        """How many of these items are paid for each element."""


class CoverageDual:
    def __init__(self, function: SetFunction) -> None:
        self.matrix = _matrix(function, np.ones(len(function.arrays["elements"])))
        self.ceilings = np.asarray(function.arrays.get("values", np.ones(function.n_elements)))

    def profits(self, levels: Floats) -> Floats:
        return np.asarray(self.matrix @ (self.ceilings - levels))

    def claims(self, levels: Floats, items: Items, shares: Floats) -> Floats:
        return np.asarray(shares @ self.matrix[items])


class FacilityDual:
    def __init__(self, function: SetFunction) -> None:
        self.matrix = _matrix(function, np.asarray(function.arrays["similarities"]))
        self.ceilings = self.matrix.max(axis=0).toarray().ravel()
        self.surplus = self.matrix.copy()

    def profits(self, levels: Floats) -> Floats:
        self.surplus.data = np.maximum(self.matrix.data - levels[self.matrix.indices], 0)
        return np.asarray(self.surplus.sum(axis=1))

    def claims(self, levels: Floats, items: Items, shares: Floats) -> Floats:
        rows = self.matrix[items]
        rows.data = (rows.data >= levels[rows.indices]).astype(float)
        return np.asarray(shares @ rows)


DUALS: dict[str, Callable[[SetFunction], Dual]] = {
    "coverage": CoverageDual,
    "facility": FacilityDual,
}


def _matrix(function: SetFunction, entries: Floats) -> "scipy.sparse.csr_array":
    columns, starts = np.asarray(function.arrays["elements"]), np.asarray(function.arrays["starts"])
    shape = len(function.labels), function.n_elements
    return scipy.sparse.csr_array((entries, columns, starts), shape=shape, copy=True)


def descend(dual: Dual, knapsack: Knapsack, steps: int) -> Iterator[float]:
    """Projected subgradient steps with momentum. Every step's value is a valid bound."""
    levels, direction = dual.ceilings / 2, np.zeros(len(dual.ceilings))
    for size in np.geomspace(FIRST_STEP, LAST_STEP, steps):
        profit, items, shares = knapsack.best(dual.profits(levels))
        yield float(levels.sum()) + profit
        direction += (1 - MOMENTUM) * (dual.claims(levels, items, shares) - 1 - direction)
        levels = np.clip(levels + size * dual.ceilings * direction, 0, dual.ceilings)
