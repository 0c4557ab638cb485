"""A sum of values, some of which may be negative."""

from collections.abc import Iterator, Sequence

from chance_pareto.audit.coverage import CoverageAudit
from chance_pareto.audit.objective import Worth
from chance_pareto.model.totals import total


class SumAudit(CoverageAudit):
    def _values_of(self, items: Sequence[int]) -> list[float]:
        function = self._function
        losses = function.own("losses") if "losses" in function.arrays else None
        return [function.own("values")[item] - (losses[item] if losses else 0) for item in items]

    def worth(self, items: Sequence[int]) -> Worth:
        return Worth(total(self._values_of(items)))

    def along(self, order: Sequence[int]) -> Iterator[Worth]:
        so_far = 0.0
        for value in self._values_of(order):
            yield Worth(so_far := so_far + value, gain=value)
