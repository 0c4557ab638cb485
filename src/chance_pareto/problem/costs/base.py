"""All that the search, the proof and the last check ask of costs."""

from __future__ import annotations

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.evaluators.surrogates import SURROGATES
from chance_pareto.kernel.weights import ItemWeights
from chance_pareto.model import Samples, Weights
from chance_pareto.model.registry import code_at
from chance_pareto.model.totals import room_left, total
from chance_pareto.risk.tails import Quantile
from chance_pareto.store.hashes import digest

if TYPE_CHECKING:
    from chance_pareto.audit.tails import Opinion
    from chance_pareto.model.fixed_point import Floats, Mask
    from chance_pareto.problem.costs.totals import Total
    from chance_pareto.risk.certification import Split
    from chance_pareto.risk.knapsack import Row
    from chance_pareto.risk.relaxation import Relaxation
    from chance_pareto.risk.tails import Tail

DEFAULT_SAMPLES = 1000
NO_FRESH_ROWS = "fresh_samples needs costs that can be drawn, and observed ones cannot"
QUANTILE_FROM = "risk.quantiles:quantile_from"  # it needs SciPy


def compiled_moments(stored: Weights) -> ItemWeights:
    """Of costs whose scales are their standard deviations."""
    arrays = stored.arrays
    return ItemWeights(arrays["means"], arrays["scales"], arrays["squares"], normal=True)


class Costs(ABC):
    """Each default is the cautious one: it may weaken an answer, and never makes one false."""

    usual_evaluator: str | None = None  # where it is not the tightest that they offer
    confidence: float | None = None  # of a risk and a bound, where both rest on fresh draws
    seconds_for_a_risk = 0.0  # to work it out closely
    rows_in_a_weight = 0  # that an evaluator adds up, where it takes no samples

    def __init__(self, stored: Weights, n_items: int) -> None:
        self.stored, self.n_items = stored, n_items
        self.name, self.notes = stored.distribution, stored.notes
        self.fingerprint = stored.fingerprint
        self.are_certain = stored.are_certain  # so they need no alpha
        # Or else `tail` tells nothing, and a bound rests on a sample.
        self.have_known_law = not stored.law.is_sample

    @cached_property
    def expected(self) -> list[float]:
        """Each item's, from the user's own numbers."""
        return self.stored.expected(self.n_items)

    def expected_of(self, items: Sequence[int]) -> float:
        return total([self.expected[item] for item in items])

    @abstractmethod
    def tail(self, items: Sequence[int], budget: float) -> Tail:
        """The probability that these items together cost more than the budget."""

    def tails(self, items: Sequence[int], budget: float) -> Iterator[Tail]:
        """The same, ever more closely, where that takes time."""
        yield self.tail(items, budget)

    def moves_in_a_check(self, size: int) -> int:
        """Of the local search, which take as long as to tell whether such a set fits."""
        return 0

    @property
    def plain_scales(self) -> list[float]:
        """Each item's, where the means and these are all that `true_risk` needs."""
        return []

    def second_opinion(self, items: Sequence[int], budget: float, samples: int) -> Opinion | None:
        """On their risk, by other code, for the last check. The search has seen `samples`."""
        return None

    def is_monotone(self, alpha: float) -> bool:
        """Whether each part of a set that fits is sure to fit too."""
        return False

    def remarks(self, alpha: float) -> list[str]:
        """For a result's notes."""
        return []

    # For a target, and for what a result says of its cost.

    @property
    def know_their_means(self) -> bool:
        """A simulator's are only those of the rows that are drawn."""
        return not (self.confidence and self.stored.are_observed)

    @property
    def are_alike(self) -> bool:
        """Whether the law of a set's cost depends on its size alone."""
        return False

    def spreads_of(self, items: Sequence[int]) -> list[float]:
        """Their standard deviations, which may be infinite."""
        ratio, scales = math.sqrt(self.stored.law.squares_per_variance), self.stored.own("scales")
        return [scales[item] / ratio for item in items]

    def quantile(
        self, items: Sequence[int], alpha: float, closeness: float, seconds: float
    ) -> Quantile:
        """For a known law. `closeness` is that of a tail which has to be refined, over alpha."""
        mean, spread = self.expected_of(items), math.hypot(*self.spreads_of(items))
        if not spread:
            is_short = room_left(mean, [self.expected[item] for item in items]) < 0  # by rounding
            high = math.nextafter(mean, math.inf) if is_short else mean
            return Quantile(mean - 2 * (len(items) + 1) * math.ulp(mean), high)
        spread = spread if spread < math.inf else abs(mean) or 1
        tails = partial(self.tails, items)
        found: Quantile = code_at(QUANTILE_FROM)(tails, alpha, mean, spread, closeness, seconds)
        return found

    def total_of(self, items: Sequence[int], seen: int = 0) -> Total:
        """The search has `seen` so many rows. By default the costs are independent."""
        import numpy as np

        from chance_pareto.problem.costs.totals import TotalOfALaw, shares_of

        spreads = np.array(self.spreads_of(items))
        squares = (spreads / (spreads[np.isfinite(spreads)].max(initial=0) or 1)) ** 2
        return TotalOfALaw(self.stored, items, shares_of(squares, float(squares.sum())))

    def stand_in(self, alpha: float, samples: int | None, seed: int, seconds: float) -> Costs:
        """Costs of a known law to choose a set on: these, or rows that `unseen_rows` leaves out."""
        return self

    def drawn_with(self, items: Sequence[int]) -> int:
        """How many costs are drawn for one scenario of these."""
        return self.n_items

    def unseen_rows(
        self, items: Sequence[int], wanted: int, seen: int, purpose: object, seconds: float
    ) -> Iterator[Floats]:
        """Where the law is not known: blocks of scenarios, with a row for each of these items."""
        raise NotImplementedError

    # For the search.

    @property
    def offers(self) -> Collection[str]:
        """What an evaluator may need of them. search/evaluators.py has the words."""
        return ()

    def holdout(self, samples: int | None, alpha: float) -> Split | None:
        """Costs to search on, and rows that certify the answer; where it needs a certificate."""
        return None

    def sample_count(self, wanted: int | None, alpha: float) -> int:
        return wanted or DEFAULT_SAMPLES

    def rows_within(self, seconds: float) -> float:
        """About how many scenarios can be drawn in this time."""
        return math.inf

    # Costs of no known law are searched through rows, and need none of the next six.

    @property
    def means(self) -> memoryview:
        """On the search's grid."""
        return self.stored.arrays["means"]

    @cached_property
    def variances(self) -> list[float]:
        ratio = self.stored.law.squares_per_variance
        return [square / ratio for square in self.stored.arrays["squares"]]

    def compiled(self) -> ItemWeights:
        raise NotImplementedError

    def evaluator(self, name: str, alpha: float) -> Evaluator:
        """One that takes no samples, and whose needs they offer."""
        return SURROGATES[name](self.compiled(), alpha)

    def draw(self, count: int) -> Samples:
        """So many scenarios, which depend on the costs and the count alone."""
        raise NotImplementedError

    def draw_afresh(self, count: int, seed: int) -> Samples:
        """As `draw`, but each seed gives other scenarios."""
        twin = copy.copy(self)
        twin.stored = self.stored._replace(fingerprint=digest(self.fingerprint, "seed", seed))
        return twin.draw(count)._replace(weights_fingerprint=self.fingerprint)

    def tangent(self, items: Sequence[int], budget: float, alpha: float) -> Row:
        """A linear budget that is nearly the chance constraint, for sets like this one."""
        raise NotImplementedError

    # For the proof, and for numbers that span many digits. These may load NumPy.

    def for_bound(
        self, budget: float, alpha: float, seed: int, seconds: float
    ) -> tuple[Costs, float]:
        """Costs of a known law, and an alpha, whose bound is the one to state."""
        return self, alpha

    def relaxation(self, budget: float, alpha: float, most_items: int) -> Relaxation:
        """Linear budgets, one of which every set that fits also meets. For a known law."""
        raise NotImplementedError

    @abstractmethod
    def may_fit(self, budget: float, alpha: float, is_allowed: Mask) -> Mask:
        """For each item, False if no set of allowed items that holds it can fit."""

    def refitted(
        self, is_usable: Mask, budget: float, alpha: float, labels: Sequence[object]
    ) -> Weights | None:
        """On a finer grid, for the usable items alone. None where the present one will do."""
        return None
