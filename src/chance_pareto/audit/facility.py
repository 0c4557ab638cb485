"""Facility location, from the user's similarities or distances."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from chance_pareto.audit.objective import FOUR_DIGITS, UnseenGain, Worth
from chance_pareto.model import SetFunction
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.totals import total


class FacilityAudit:
    """A distance is handled as a negative similarity."""

    def __init__(self, function: SetFunction) -> None:
        given = {name: np.asarray(own) for name, own in (function.given or function.arrays).items()}
        self._function, self._has_distances = function, "distances" in given
        self._starts, self._elements = given["starts"], given["elements"]
        self._numbers = given["distances" if self._has_distances else "similarities"]
        self._values = given.get("values", np.ones(function.n_elements))

    def worth(self, items: Sequence[int]) -> Worth:
        return self._worth(self._best(items), lambda parts: total(parts.tolist()))

    def along(self, order: Sequence[int]) -> Iterator[Worth]:
        best = self._best([])
        for item in order:
            before = best.copy()
            self._add(item, best)
            gain = 0.0 if self._has_distances else float((best - before) @ self._values)
            yield self._worth(best, np.sum)._replace(gain=gain)

    def unseen_gain(self, items: Sequence[int], excluded: Sequence[int]) -> UnseenGain | None:
        function, best = self._function, self._best(items)
        least_seen = (
            FOUR_DIGITS * function.rounding / np.where(self._values > 0, self._values, np.inf)
        )
        # Where an element's own number is large, so small a gain is below its last digits.
        if not (is_small := np.abs(best) < FOUR_DIGITS * least_seen).any():
            return None
        for item in sorted(set(range(len(function.labels))).difference(excluded)):
            elements, offers = self._row(item)
            elements, offers = elements[is_small[elements]], offers[is_small[elements]]
            gains = offers - best[elements]
            is_unseen = (gains > np.abs(best[elements]) / FOUR_DIGITS) & (
                gains < least_seen[elements]
            )
            if is_unseen.any():
                return UnseenGain(item, float((gains * self._values[elements])[is_unseen].max()))
        return None

    def _best(self, items: Sequence[int]) -> Floats:
        best = np.full(len(self._values), -np.inf if self._has_distances else 0.0)
        for item in items:
            self._add(item, best)
        return best

    def _add(self, item: int, best: Floats) -> None:
        elements, offers = self._row(item)
        best[elements] = np.maximum(best[elements], offers)

    def _worth(self, best: Floats, add_up: Callable[[Floats], float]) -> Worth:
        counts = self._values > 0
        is_served = counts & np.isfinite(best)
        with np.errstate(over="ignore"):
            figure = abs(float(add_up(best[is_served] * self._values[is_served])))
        if self._function.ceiling is not None and not self._has_distances:
            figure = max(self._function.ceiling - figure, 0)  # version 1 kept no distances
        return Worth(figure, np.flatnonzero(counts & ~is_served).tolist())

    def _row(self, item: int) -> tuple[NDArray[np.int32], Floats]:
        row = slice(self._starts[item], self._starts[item + 1])
        return self._elements[row], self._numbers[row] * (-1 if self._has_distances else 1)
