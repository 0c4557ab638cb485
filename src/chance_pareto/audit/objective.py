"""What the last check asks of an objective."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

FOUR_DIGITS = 1e4  # units of the grid; a smaller number keeps fewer than four digits on it


class Worth(NamedTuple):
    figure: float  # a set's value; or its total distance, over the places that have a route to it
    unserved: Sequence[int] = ()  # the places that have none
    gain: float = 0.0  # along an order, what the last item has added to the value


class UnseenGain(NamedTuple):
    """What another item would add to an element, where the search could hardly tell."""

    item: int
    gain: float


class ObjectiveAudit(Protocol):
    def worth(self, items: Sequence[int]) -> Worth: ...

    def along(self, order: Sequence[int]) -> Iterator[Worth]:
        """Of the first item, of the first two, and so on."""

    def unseen_gain(self, items: Sequence[int], excluded: Sequence[int]) -> UnseenGain | None: ...
