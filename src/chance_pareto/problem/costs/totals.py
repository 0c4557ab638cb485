"""What a chosen set costs in all, for a result. It can be pickled."""

from array import array
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from chance_pareto.model import Weights
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.registry import code_at
from chance_pareto.risk.rows import may_break

SECONDS_FOR_A_QUANTILE = 5
CLOSENESS = 0.01  # of the limits on a quantile's tail; their middle is far closer
# The error of a probability in a picture. The more items, the closer is the middle of its limits.
DRAWN_TO, ROUGHEST = 0.0005, 0.03  # for each item, and in all


class Total(Protocol):
    @property
    def shares(self) -> Sequence[float]:
        """Each item's covariance with the total, over the total's variance; 0 if it has none."""

    def quantile(self, level: float) -> float:
        """The least amount that it stays within with this probability."""

    def levels(self, amounts: Floats) -> Floats:
        """The probability of staying within each, closely enough for a picture."""


def shares_of(covariances: Floats, variance: float) -> list[float]:
    """Costs of no finite variance have all of it between them."""
    if not (is_finite := np.isfinite(covariances)).all():
        covariances, variance = ~is_finite * 1.0, float((~is_finite).sum())
    return (covariances / variance if variance else 0 * covariances).tolist()  # type: ignore[no-any-return]


class TotalOfALaw:
    def __init__(self, stored: Weights, items: Sequence[int], shares: Sequence[float]) -> None:
        self._stored, self._items, self.shares = stored, list(items), shares

    @cached_property
    def _costs(self) -> Any:
        return code_at(self._stored.code)(self._stored, len(self._stored.arrays["means"]))

    def quantile(self, level: float) -> float:
        found = self._costs.quantile(self._items, 1 - level, CLOSENESS, SECONDS_FOR_A_QUANTILE)
        return float(
            found.high if found.high - found.low < 1e-9 * abs(found.high) else found.middle
        )

    def levels(self, amounts: Floats) -> Floats:
        allowed = min(DRAWN_TO * len(self._items), ROUGHEST)

        def level(amount: float) -> float:
            for tail in self._costs.tails(self._items, amount):
                if tail.error <= allowed and tail.is_worth_stating:
                    break
            return 1 - float(tail.probability)

        return np.maximum.accumulate([level(amount) for amount in amounts.tolist()])

    def __reduce__(self) -> tuple[Any, ...]:
        def packed(view: memoryview) -> "array[Any]":
            return array(view.format, view.tobytes())

        return _unpacked, (_converted(self._stored, packed), self._items, self.shares)


def _unpacked(stored: Weights, items: Sequence[int], shares: Sequence[float]) -> TotalOfALaw:
    return TotalOfALaw(_converted(stored, memoryview), items, shares)


def _converted(stored: Weights, convert: Callable[[Any], Any]) -> Weights:
    def each(views: dict[str, memoryview] | None) -> Any:
        return views and {name: convert(view) for name, view in views.items()}

    arrays, given, parameters = map(each, (stored.arrays, stored.given, stored.parameters))
    return stored._replace(linear=(), arrays=arrays, given=given, parameters=parameters)


class TotalOfRows:
    def __init__(self, blocks: Sequence[Floats]) -> None:
        """Each block has a row for each item, and a column for each of its scenarios."""
        totals = [block.sum(axis=0) for block in blocks]
        self._sorted = np.sort(np.concatenate(totals))
        lowest, width = self._sorted[0], float(np.ptp(self._sorted))
        centre, unit = float((self._sorted - lowest).mean()) + lowest, width or 1
        covariances = sum(
            (block - blocks[0][:, :1]) / unit @ ((own - centre) / unit)
            for block, own in zip(blocks, totals, strict=True)
        )
        is_steady = width <= 1e-12 * abs(centre)
        self.shares = shares_of(
            np.asarray(covariances), 0 if is_steady else float(np.sum(covariances))
        )

    def quantile(self, level: float) -> float:
        return float(self._sorted[-1 - may_break(len(self._sorted), 1 - level)])

    def levels(self, amounts: Floats) -> Floats:
        return np.searchsorted(self._sorted, amounts, side="right") / len(self._sorted)
