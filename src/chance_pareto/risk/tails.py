"""The true risk of a set: Pr[cost > budget], whatever the search believed."""

from collections.abc import Sequence
from typing import NamedTuple

from chance_pareto.errors import InputError
from chance_pareto.model.laws import LAW_REGISTRY
from chance_pareto.model.registry import code_at

SIGNIFICANCE = 0.05  # the chance that a certified risk is too low
FRESH_CONFIDENCE = 0.999  # of a risk or a bound that rests on fresh draws
ROUNDING = 1e-9  # relative; the accuracy of an exact tail
NEXT_STEP = 8  # times as long as the last, in refining a tail
EXACT = 1e-3  # relative; a tail that is known as closely is called exact


class Risk(NamedTuple):
    probability: float
    kind: str  # exact; bound (never below the truth); or certified (a confidence limit)


class Tail(NamedTuple):
    probability: float
    error: float = 0.0  # the most by which it is off
    is_worth_stating: bool = True  # or else it may tell whether a set fits, and no more

    @property
    def is_exact(self) -> bool:
        return self.error <= EXACT * self.probability

    def is_negligible(self, alpha: float) -> bool:
        return self.probability + self.error < 1e-15 * alpha

    def as_risk(self, alpha: float = 0) -> Risk:
        """A risk that differs from alpha by rounding alone is alpha."""
        is_exact = self.is_exact
        risk = self.probability if is_exact else min(self.probability + self.error, 1.0)
        risk = alpha if alpha < risk <= alpha * (1 + ROUNDING) else risk
        return Risk(risk, "exact" if is_exact else "bound")

    def is_within(self, alpha: float) -> bool | None:
        """None where it is too close to tell."""
        probability, error, limit = self.probability, self.error, alpha * (1 + ROUNDING)
        return None if probability - error <= limit < probability + error else probability <= limit


class Quantile(NamedTuple):
    """A set's cost passes `low` with more than the chance asked for, and `high` does not."""

    low: float
    high: float
    tail: Tail | None = None  # at `high`, where it came with them and would be slow to find again

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2


def true_risk(
    distribution: str, means: Sequence[float], scales: Sequence[float], budget: float
) -> Risk:
    """For independent costs, given the means and scales of the selected items.

    >>> true_risk("uniform", [1, 1], [1, 1], budget=3)
    Risk(probability=0.125, kind='exact')
    """
    if (law := LAW_REGISTRY.named(distribution)).is_sample:
        raise InputError(f"{distribution} costs have no law, so their risk can only be certified")
    if not (law.scale or law.is_fixed):
        raise InputError(f"true_risk takes uniform, normal or fixed costs, not {distribution} ones")
    tail: Tail = code_at(law.code).tail_of(means, scales, budget)
    return tail.as_risk()
