"""Which sets are allowed, whatever they cost."""

from collections.abc import Sequence
from typing import NamedTuple


class Limits(NamedTuple):
    max_items: int | None = None
    include: Sequence[int] = ()  # the items that must be in
    exclude: Sequence[int] = ()

    def most_of(self, n_items: int) -> int:
        return n_items if self.max_items is None else min(self.max_items, n_items)


NO_LIMITS = Limits()
