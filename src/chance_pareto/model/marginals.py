"""Each item's own law, in batches that SciPy works out at once."""

import warnings
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy import special, stats

from chance_pareto.errors import InputError
from chance_pareto.model.families import Family
from chance_pareto.model.fixed_point import Floats, Mask, flat
from chance_pareto.model.fixed_point import Items as Items
from chance_pareto.model.parts import Weights

NO_LAW = -1  # in place of a batch's number, for a fixed cost
SYMMETRIC = {"norm", "uniform", "logistic", "laplace", "t"}


class _Beta(type(stats.beta)):  # type: ignore[misc]
    """SciPy's upper tail of this law takes ten times as long as the lower one of its mirror."""

    def _sf(self, x: Floats, a: Floats, b: Floats) -> Any:
        return special.betainc(b, a, 1 - x)


class _Counts:
    """A family of whole amounts. Some of SciPy's are wrong between those, or when moved."""

    def __init__(self, family: Any) -> None:
        self.dist, self.ppf, self.isf = family, family.ppf, family.isf
        self.stats, self.support = family.stats, family.support

    def sf(self, x: Floats, *arguments: Floats) -> Any:
        return self.dist.sf(np.floor(x - arguments[-1]), *arguments[:-1])

    def cdf(self, x: Floats, *arguments: Floats) -> Any:
        return self.dist.cdf(np.floor(x - arguments[-1]), *arguments[:-1])

    def pmf(self, x: Floats, *arguments: Floats) -> Any:
        return self.dist.pmf(np.rint(x - arguments[-1]), *arguments[:-1])

    def rvs(self, *arguments: Floats, **options: Any) -> Any:
        shapes = (own if (own % 1).any() else own.astype(np.int64) for own in arguments[:-1])
        return self.dist.rvs(*shapes, **options) + arguments[-1]


def _generator(law: Any) -> Any:
    if not isinstance(law, str):
        return law
    family = _Beta(a=0, b=1, name=law) if law == "beta" else getattr(stats, law)
    return _Counts(family) if isinstance(family, stats.rv_discrete) else family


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
        marginals = cls(weights.laws, batches, arguments)
        marginals.moments = np.reshape(weights.parameters["moments"], (3, -1))
        return marginals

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
            "moments": flat(self.moments, np.float64),  # SciPy takes seconds over some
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
        if method in ("sf", "cdf") and np.isnan(found).any():
            point = points.flat[int(np.isnan(found).argmax())]
            raise InputError(f"the {method} of a cost's distribution is NaN at {point:g}")
        return found

    def atoms(self, item: int, top: float, most: int) -> tuple[Floats, Floats, float] | None:
        """A discrete cost's amounts up to `top` or so, their chances, and that of the rest.

        None where there are more than `most`.
        """
        low, high = self.support[:, item]
        family = self._families[self.batches[item]]
        if hasattr(family, "xk"):
            amounts = family.xk + (low - family.xk[0])
            return (amounts, family.pk, 0.0) if len(amounts) <= most else None
        if not (count := max(min(high, top) - low, 0) + 1.5) <= most:
            return None
        amounts, items = low + np.arange(int(count)), np.array([item])
        beyond = float(self.at("sf", items, amounts[-1] + 0.5)[0])
        return amounts, self.at("pmf", items, amounts[None, :])[0], beyond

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
    def _families(self) -> list[Any]:
        return [getattr(law, "dist", law) for law in self._generators]

    @cached_property
    def is_discrete(self) -> Mask:
        found = [isinstance(family, stats.rv_discrete) for family in self._families]
        return np.array([*found, False])[self.batches]

    @cached_property
    def is_whole(self) -> Mask:
        """Whether a cost's possible amounts are a whole number apart."""
        found = [not (np.diff(getattr(own, "xk", [0])) % 1).any() for own in self._families]
        return np.asarray(self.is_discrete & np.array([*found, False])[self.batches])

    @cached_property
    def is_symmetric(self) -> Mask:
        """Where that is known; such a law is continuous too."""
        first, second = self.arguments[:, 0], self.arguments[:, min(1, self.arguments.shape[1] - 1)]
        names = np.array([law if isinstance(law, str) else "" for law in [*self.laws, ""]])
        names = names[self.batches]
        is_centred = (names == "triang") & (first == 0.5) | (names == "beta") & (first == second)
        return np.asarray(is_centred | np.isin(names, list(SYMMETRIC)))
