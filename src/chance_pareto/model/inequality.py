"""One linear limit, as the user means it."""

import math
from collections.abc import Sequence
from typing import NamedTuple


class Limit(NamedTuple):
    """The amounts of the chosen items must add up to between `low` and `high`."""

    name: str  # as the user wrote it
    items: Sequence[int]
    amounts: Sequence[float]
    low: float = -math.inf
    high: float = math.inf
    group: str | None = None  # where the name stands for one such limit in each group

    def __str__(self) -> str:
        return self.name if self.group is None else f"{self.name} for {self.group!r}"
