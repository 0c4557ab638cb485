"""Each item's own law, in batches that SciPy works out at once."""

import warnings
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import special, stats

from chance_pareto.model.families import Family
from chance_pareto.model.fixed_point import Floats, Mask, flat
from chance_pareto.model.parts import Weights

Items = NDArray[np.intp]

NO_LAW = -1  # in place of a batch's number, for a fixed cost
SYMMETRIC = {"norm", "uniform", "logistic", "laplace", "t"}


class _Beta(type(stats.beta)):  # type: ignore[misc]
    """SciPy's upper tail of this law takes ten times as long as the lower one of its mirror."""

    def _sf(self, x: Floats, a: Floats, b: Floats) -> Any:
        return special.betainc(b, a, 1 - x)


def _generator(law: Any) -> Any:
    if not isinstance(law, str):
        return law
    return _Beta(a=0, b=1, name=law) if law == "beta" else getattr(stats, law)


class Marginals:
    """`laws` are names in scipy.stats, or a user's own objects, which take no arguments."""

    def __init__(self, laws: Sequence[Any], batches: Items, arguments: Floats) -> None:
        """`arguments` has a row for each item, filled up with NaN. A fixed cost has its amount."""
        self.laws, self.batches, self.arguments = laws, batches, arguments
        self._generators = list(map(_generator, laws))
        self.is_fixed: Mask = batches == NO_LAW

    @classmethod
    def of(cls, weights: Weights) -> Self:
        assert weights.parameters
        batches = np.asarray(weights.parameters["batches"]).astype(np.intp)
        arguments = np.reshape(weights.parameters["arguments"], (len(batches), -1))
        return cls(weights.laws, batches, arguments)

    @classmethod
    def of_families(cls, fixed: Floats, families: Sequence[tuple[Items, Family]]) -> Self:
        """An item in no family has its `fixed` cost."""
        width = max(len(arguments) for _, (_, arguments) in families) or 1
        batches, table = np.full(len(fixed), NO_LAW), np.full((len(fixed), width), np.nan)
        table[:, 0] = fixed
        for batch, (items, (_, arguments)) in enumerate(families):
            batches[items], table[items] = batch, np.nan
            for at, argument in enumerate(arguments):
                table[items, at] = argument
        return cls([law for _, (law, _) in families], batches, table)

    def as_stored(self) -> dict[str, memoryview]:
        return {
            "batches": flat(self.batches, np.int32),
            "arguments": flat(self.arguments, np.float64),
        }

    @cached_property
    def kinds(self) -> Items:
        """For each item, the first that has the same law."""
        rows = np.column_stack([self.batches, np.nan_to_num(self.arguments)])
        _, firsts, places = np.unique(rows, axis=0, return_index=True, return_inverse=True)
        return np.asarray(firsts[places.ravel()])

    def _by_batch(self, items: Items) -> Iterator[tuple[Any, Items, list[Floats]]]:
        """Each law, with its places among these items and their arguments. Not the fixed ones."""
        batches = self.batches[items]
        order = np.argsort(batches, kind="stable")
        for places in np.split(order, np.flatnonzero(np.diff(batches[order])) + 1):
            if len(places) and (batch := batches[places[0]]) != NO_LAW:
                used = np.flatnonzero(~np.isnan(self.arguments[items[places[0]]]))
                own = items[places]
                yield self._generators[batch], places, [self.arguments[own, at] for at in used]

    def at(self, method: str, items: Items, points: Floats | float) -> Floats:
        """A method of SciPy's, such as sf, at a point or a row of points for each item.

        A fixed cost gives its amount, as any of its quantiles would.
        """
        points = np.broadcast_to(points, (len(items), *np.shape(points)[1:]))
        column = (-1, *[1] * (points.ndim - 1))
        found = np.array(np.broadcast_to(self.arguments[items, 0].reshape(column), points.shape))
        with np.errstate(all="ignore"):
            for law, places, arguments in self._by_batch(items):
                shaped = (argument.reshape(column) for argument in arguments)
                found[places] = getattr(law, method)(points[places], *shaped)
        return found

    def draw(self, random: np.random.Generator, count: int, items: Items) -> Floats:
        """Independent costs: a row for each item."""
        table = np.repeat(self.arguments[items, :1], count, axis=1)
        for law, places, arguments in self._by_batch(items):
            shaped = (argument[:, None] for argument in arguments)
            table[places] = law.rvs(*shaped, size=(len(places), count), random_state=random)
        return table

    @cached_property
    def moments(self) -> Floats:
        """Rows of the means, variances and skews, each of which may be infinite or NaN."""
        distinct, places = np.unique(self.kinds, return_inverse=True)
        found = np.zeros((3, len(distinct)))
        found[0] = self.arguments[distinct, 0]
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            for law, own, arguments in self._by_batch(distinct):
                found[:, own] = np.reshape(law.stats(*arguments, moments="mvs"), (3, -1))
        return found[:, places]

    @cached_property
    def support(self) -> Floats:
        """Rows of the least and the most that each item can cost."""
        found = np.repeat(self.arguments[:, :1].T, 2, axis=0)
        with np.errstate(all="ignore"):
            for law, own, arguments in self._by_batch(np.arange(len(self.batches))):
                found[:, own] = np.reshape(law.support(*arguments), (2, -1))
        return found

    @cached_property
    def is_whole(self) -> Mask:
        """Whether a cost's possible amounts are a whole number apart."""
        is_whole = [
            isinstance(family := getattr(law, "dist", law), stats.rv_discrete)
            and not (np.diff(getattr(family, "xk", [0])) % 1).any()
            for law in self._generators
        ]
        return np.array([*is_whole, False])[self.batches]

    @cached_property
    def is_symmetric(self) -> Mask:
        """Where that is known; such a law is continuous too."""
        first, second = self.arguments[:, 0], self.arguments[:, min(1, self.arguments.shape[1] - 1)]
        names = np.array([law if isinstance(law, str) else "" for law in [*self.laws, ""]])
        names = names[self.batches]
        is_centred = (names == "triang") & (first == 0.5) | (names == "beta") & (first == second)
        return np.asarray(is_centred | np.isin(names, list(SYMMETRIC)))
