"""Coverage with quotas, from the amounts that each item gives."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from chance_pareto.audit.objective import UnseenGain, Worth
from chance_pareto.model import SetFunction
from chance_pareto.model.totals import room_left, total


class QuotaAudit:
    def __init__(self, function: SetFunction) -> None:
        self._starts, self._elements = function.arrays["starts"], function.arrays["elements"]
        self._amounts, self._quotas = function.own("amounts"), function.own("quotas")
        self._values = function.own("values")

    def worth(self, items: Sequence[int]) -> Worth:
        given = defaultdict[int, list[float]](list)
        for item in items:
            for entry in range(self._starts[item], self._starts[item + 1]):
                given[self._elements[entry]].append(self._amounts[entry])
        return Worth(total([self._worth_of(*pair) for pair in given.items()]))

    def along(self, order: Sequence[int]) -> Iterator[Worth]:
        held, so_far = defaultdict[int, float](float), 0.0
        for item in order:
            gain = 0.0
            for entry in range(self._starts[item], self._starts[item + 1]):
                element = self._elements[entry]
                gain -= self._worth_of(element, [held[element]])
                held[element] += self._amounts[entry]
                gain += self._worth_of(element, [held[element]])
            yield Worth(so_far := so_far + gain, gain=gain)

    def unseen_gain(self, items: Sequence[int], excluded: Sequence[int]) -> UnseenGain | None:
        """None can be: a value that the grid would blur is refused."""
        return None

    def _worth_of(self, element: int, amounts: list[float]) -> float:
        quota, value = self._quotas[element], self._values[element]
        return value if room_left(quota, amounts) <= 0 else value * (total(amounts) / quota)
