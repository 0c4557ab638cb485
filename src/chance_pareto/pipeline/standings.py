"""How each run of a study stands to the best bound that any job has proven for its problem."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

Record = Mapping[str, Any]  # of a run or of a bound, as docs/cache.md describes it

ESTIMATED = {"standard_error", "confidence"}  # in a record whose value or bound rests on draws


def keeps_alpha(run: Record) -> bool:
    return bool(run["risk"] <= run["alpha"])


class SharedBound(ABC):
    @abstractmethod
    def columns(self, run: Record, is_observed: bool) -> dict[str, object]:
        """Of runs.csv: the bounds, `gap` as `Result.gap` has it, and `optimal`."""

    def _is_proof(self, run: Record, is_observed: bool) -> bool:
        """An estimate may reach a bound by chance, and observations are not the true law."""
        return not (run.keys() & ESTIMATED or is_observed) and keeps_alpha(run)


def shared_bound(proven: Record, runs: Sequence[Record]) -> SharedBound:
    # With a confidence, each run's own bound rests on other draws, and the best would be luck.
    provers = [proven] if "confidence" in proven else [proven, *runs]
    return CostBound(provers) if "target" in proven else ValueBound(provers, runs)


class ValueBound(SharedBound):
    def __init__(self, provers: Sequence[Record], runs: Sequence[Record]) -> None:
        bounds = [record["upper_bound"] for record in provers if "upper_bound" in record]
        # One that has seen a function break the rules has none, and voids those of the others.
        least = math.inf if math.inf in bounds else min(bounds, default=math.inf)
        lucky = [run["value"] for run in runs if run.keys() & ESTIMATED and keeps_alpha(run)]
        self._bound = max([least, *lucky])

    def columns(self, run: Record, is_observed: bool) -> dict[str, object]:
        if self._bound == math.inf:
            return {"upper_bound": math.inf, "gap": 1.0, "optimal": False}
        bound = type(run["value"])(self._bound)
        shortfall, distance = bound - run["value"], run.get("total_distance")
        gap = shortfall / abs(bound or 1)
        if distance is not None:
            gap = min(shortfall, distance) / (distance or 1)  # no total distance is below 0
        optimal = bool(run.get("optimal")) or (shortfall <= 0 and self._is_proof(run, is_observed))
        return {"upper_bound": bound, "gap": gap, "optimal": optimal}


class CostBound(SharedBound):
    def __init__(self, provers: Sequence[Record]) -> None:
        self._is_void = any(record.get("upper_bound") == math.inf for record in provers)
        self._bound = 0.0 if self._is_void else max(record["cost_bound"] for record in provers)

    def columns(self, run: Record, is_observed: bool) -> dict[str, object]:
        budget = run["budget"]
        bound = min(self._bound, budget)
        optimal = run["optimal"] or (budget <= bound and self._is_proof(run, is_observed))
        optimal = optimal and not self._is_void
        gap = 0.0 if optimal else (budget - bound) / (budget or 1)
        return {
            "upper_bound": run["upper_bound"],
            "cost_bound": bound,
            "gap": gap,
            "optimal": optimal,
        }
