"""Coverage, from the lists of elements."""

from collections.abc import Iterable, Iterator, Sequence

from chance_pareto.audit.objective import FOUR_DIGITS, UnseenGain, Worth
from chance_pareto.model import SetFunction
from chance_pareto.model.totals import total


class CoverageAudit:
    def __init__(self, function: SetFunction) -> None:
        self._function = function
        self._values = function.own("values") if "values" in function.arrays else None

    def worth(self, items: Sequence[int]) -> Worth:
        covered = self._covered(items)
        if self._values is None:
            return Worth(len(covered))
        return Worth(total([self._values[element] for element in covered]))

    def along(self, order: Sequence[int]) -> Iterator[Worth]:
        covered, so_far = set[int](), 0.0
        for item in order:
            new = self._covered([item]) - covered
            covered |= new
            gain = total([self._values[at] for at in new]) if self._values else len(new)
            so_far += gain
            yield Worth(so_far, gain=gain)

    def unseen_gain(self, items: Sequence[int], excluded: Sequence[int]) -> UnseenGain | None:
        function, values = self._function, self._values or ()
        small = {
            at for at, value in enumerate(values) if 0 < value < FOUR_DIGITS * function.rounding
        }
        if not (missed := small and small - self._covered(items)):
            return None
        for item in sorted(set(range(len(function.labels))).difference(excluded)):
            if found := missed & self._covered([item]):
                return UnseenGain(item, values[min(found)])
        return None

    def _covered(self, items: Iterable[int]) -> set[int]:
        starts, elements = self._function.arrays["starts"], self._function.arrays["elements"]
        covered: set[int] = set()
        for item in items:
            covered.update(elements[starts[item] : starts[item + 1]])
        return covered
