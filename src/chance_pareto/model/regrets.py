"""An objective as what each element loses, against the best that a usable item offers it.

This is how an objective with huge numbers gets a fine grid. If some feasible set loses R in all,
a better one loses less than R at each element. So each loss can be capped above R: that changes
the value of no better set, and lowers that of none. A bound for the capped objective is therefore
a bound for the user's.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from chance_pareto.model.fixed_point import MAX_ENTRY, Floats, Mask
from chance_pareto.model.parts import SetFunction

FEWEST_UNITS = 1e5  # of the grid, in the smallest value that needs no cap


class Regrets(ABC):
    """A subclass sets these."""

    entries: csr_array  # the user's numbers, for the usable items
    losses: Floats  # for each entry
    if_unserved: Floats  # each element's loss where no chosen item has an entry for it
    at_best: float  # the value, or the total distance, of all the usable items
    typical: float  # of the differences that the search must be able to tell

    def __init__(self, function: SetFunction) -> None:
        self.source = function

    def loss_of(self, items: Sequence[int]) -> float:
        rows = self.with_data(self.losses)[list(items)]
        losses = self.if_unserved.copy()
        np.minimum.at(losses, rows.indices, rows.data)
        return float(losses.sum())

    def cap_above(self, loss: float) -> float:
        """Any will do above a loss of nothing."""
        return round_above(loss or self.least_stake)

    @cached_property
    def least_stake(self) -> float:
        stakes = np.r_[self.losses, self.if_unserved]
        return float(stakes[stakes > 0].min(initial=math.inf))

    def is_worth_capping(self, function: SetFunction) -> bool:
        """A cap misjudges the sets for smaller budgets, so it waits until the digits run out."""
        return bool(function.rounding * FEWEST_UNITS > self.least_stake)

    def tops(self, cap: float) -> Floats:
        """Each element's loss if unserved, capped. Those above the cap keep their order."""
        cap = min(cap, MAX_ENTRY)
        steps_above = np.floor(np.log(np.maximum(self.if_unserved, cap)) - math.log(cap))
        return self.if_unserved.clip(max=cap * (1 + steps_above.clip(min=0)))

    def reach(self, cap: float) -> float:
        """The sum that the grid must hold."""
        return float(self.tops(cap).sum())

    def with_data(self, data: Floats) -> csr_array:
        return csr_array((data, self.entries.indices, self.entries.indptr), self.entries.shape)

    def largest_entry(self) -> tuple[str, str, float]:
        """The item and the element that most is at stake for, and the user's number for them."""
        at = int(self.stakes().argmax())
        item = int(np.searchsorted(self.entries.indptr, at, side="right")) - 1
        element = self.source.element_labels[self.entries.indices[at]]
        return str(self.source.labels[item]), element, float(self.entries.data[at])

    @abstractmethod
    def stakes(self) -> Floats:
        """For each entry, how much of the reach is due to it."""

    @abstractmethod
    def function(self, cap: float) -> SetFunction:
        """With each element's loss capped, on the finest grid that then holds all sums."""

    @abstractmethod
    def complaint(self) -> str:
        """Names the entry that is too large for the others to count beside it."""


def usable_rows(matrix: csr_array, is_usable: Mask) -> csr_array:
    """The others are left empty. Stored zeros stay."""
    if is_usable.all():
        return matrix
    lengths = np.diff(matrix.indptr)
    kept = np.repeat(is_usable, lengths)
    starts = np.r_[0, np.cumsum(lengths * is_usable)].astype(matrix.indptr.dtype)
    return csr_array((matrix.data[kept], matrix.indices[kept], starts), matrix.shape)


def round_above(number: float) -> float:
    """About twice it, in one digit, so that decimals that are taken from it stay short."""
    return float(f"{2 * number:.0e}")


def median_of_positive(numbers: Floats) -> float:
    positive = numbers[(numbers > 0) & (numbers < math.inf)]
    return float(np.quantile(positive, 0.5, method="lower")) if positive.size else math.inf
