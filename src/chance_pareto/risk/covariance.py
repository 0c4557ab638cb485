"""Correlations, as one number or as a matrix, and all that is asked of either."""

import math
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from chance_pareto.model import Weights
from chance_pareto.model.correlation import NOISE
from chance_pareto.model.fixed_point import Floats, Items

MOST_DECOMPOSED = 1500  # items, whose matrix is searched for a part that is independent


class Correlations(ABC):
    least: float  # of any pair
    deficit = 0.0  # with this on its diagonal, the matrix is surely positive semidefinite

    @abstractmethod
    def times(self, vector: Floats) -> Floats: ...

    @abstractmethod
    def variance(self, items: Items, stds: Floats) -> float:
        """Of the sum of these items, which have these standard deviations."""

    @property
    @abstractmethod
    def own_shares(self) -> Floats | float:
        """Of each item's variance, which can be taken off as independent of all else."""

    @abstractmethod
    def scores(self, random: np.random.Generator, count: int, items: Items) -> Floats:
        """Standard normal draws with these correlations: a row for each item."""


class Common(Correlations):
    def __init__(self, correlation: float, n_items: int) -> None:
        self.least = self._correlation = correlation
        self._lowest_eigenvalue = min(1 - correlation, 1 + (n_items - 1) * correlation)
        self.deficit = max(-self._lowest_eigenvalue, 0)

    def times(self, vector: Floats) -> Floats:
        return (1 - self._correlation) * vector + self._correlation * float(vector.sum())

    def variance(self, items: Items, stds: Floats) -> float:
        return max(float(stds @ self.times(stds)), 0)

    @property
    def own_shares(self) -> float:
        return max(self._lowest_eigenvalue, 0)

    def scores(self, random: np.random.Generator, count: int, items: Items) -> Floats:
        draws = random.standard_normal((len(items), count))
        own = math.sqrt(1 - self._correlation)
        together = math.sqrt(max(1 + (len(items) - 1) * self._correlation, 0))
        shared = (together - own) * draws.mean(axis=0)
        draws *= own
        draws += shared
        return draws


class Matrix(Correlations):
    def __init__(self, matrix: Floats) -> None:
        self.matrix, self.least = matrix, float(matrix.min())
        self._last: tuple[Items, Floats] | None = None

    def times(self, vector: Floats) -> Floats:
        return self.matrix @ vector

    def variance(self, items: Items, stds: Floats) -> float:
        return max(float(stds @ self.matrix[np.ix_(items, items)] @ stds), 0)

    @property
    def deficit(self) -> float:  # type: ignore[override]
        return 0.0 if np.any(self.own_shares) else NOISE

    @cached_property
    def own_shares(self) -> Floats | float:
        """The largest multiple that will do of what the other items leave unexplained."""
        if len(self.matrix) > MOST_DECOMPOSED:
            return 0.0
        eigenvalues, vectors = np.linalg.eigh(self.matrix)
        if eigenvalues[0] < 1e-6:
            return 0.0
        unexplained = 1 / (vectors**2 / eigenvalues).sum(axis=1)
        scaled = self.matrix / np.sqrt(np.outer(unexplained, unexplained))
        return np.asarray(unexplained * np.linalg.eigvalsh(scaled)[0] * (1 - 1e-4))

    def scores(self, random: np.random.Generator, count: int, items: Items) -> Floats:
        last = self._last
        if last is None or not np.array_equal(last[0], items):
            own = self.matrix[np.ix_(items, items)] + 2 * NOISE * np.eye(len(items))
            last = self._last = items, np.linalg.cholesky(own).astype(np.float64)
        return last[1] @ random.standard_normal((len(items), count))


def correlations_of(weights: Weights, n_items: int) -> Correlations:
    if weights.correlation:
        return Common(weights.correlation, n_items)
    assert weights.parameters
    return Matrix(np.reshape(weights.parameters["correlations"], (n_items, n_items)))
