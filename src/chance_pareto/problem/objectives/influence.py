"""Influence, of which the search sees only a sample of cascades.

The sample flatters the set that was chosen on it, so values come from fresh cascades. But it does
not flatter the best set, which is fixed before the sample is drawn. That set's hits are binomial,
and are at most the bound that was proven on the sample. So Clopper and Pearson's upper limit for
so many hits bounds its true spread.
"""

import math
from collections.abc import Sequence

from scipy import special

from chance_pareto.model import SetFunction
from chance_pareto.model.objectives import ObjectiveKind
from chance_pareto.problem.objectives.claims import Figures, Gains, Standing, Verdict
from chance_pareto.problem.objectives.coverage import Coverage

CONFIDENCE = 0.999


class Influence(Coverage):
    usual_work = 3e8  # the last gains on a sample are lost in its noise

    def __init__(self, stored: SetFunction, kind: ObjectiveKind) -> None:
        super().__init__(stored, kind)
        assert stored.cascades, "the cascades must be drawn first"
        assert stored.fresh
        self._cascades, n_elements = stored.cascades, len(stored.fresh["values"])
        self._fresh = Coverage(stored._replace(arrays=stored.fresh, n_elements=n_elements), kind)

    def true_limit(self, limit: float) -> float:
        """It holds with CONFIDENCE."""
        if not self.total:
            return limit
        hits = math.ceil(limit / self.total * self._cascades)
        if hits >= self._cascades:
            return self.total
        return self.total * float(special.betaincinv(hits + 1, self._cascades - hits, CONFIDENCE))

    @property
    def as_reported(self) -> Coverage:
        return self._fresh

    def score_to_rule_out(self, value: float) -> float:
        share = min(max(value / (self.total or 1), 0), 1)
        hits = float(special.bdtrik(1 - CONFIDENCE, self._cascades, share)) if 0 < share < 1 else 0
        least = share if share == 1 else max(math.floor(hits), 0) / self._cascades
        return self.score_to_reach(min(least * self.total, value))

    def figures(self, items: Sequence[int], score: float) -> Figures:
        super().figures(items, score)
        value = self._fresh.audit().worth(items).figure
        # As if with one more hit and one more miss, so that none of either does not look certain.
        count = self._cascades + 2
        share = (value / (self.total or 1) * self._cascades + 1) / count
        return Figures(value, standard_error=self.total * math.sqrt(share * (1 - share) / count))

    def verdict(self, standing: Standing, noise: float = 0) -> Verdict:
        bound = self.true_limit(standing.bound)
        if standing.is_feasible:  # an estimate may pass the bound, and a higher bound holds too
            bound = max(bound, standing.figures.value)
        return Verdict(bound, confidence=CONFIDENCE)

    def true_values(self, sets: Sequence[Sequence[int]], scores: list[float]) -> list[float]:
        return list(map(self._fresh.scorer(), map(list, sets)))

    def true_gains(self, gains: Gains) -> Gains:
        walker, fresh = self._fresh.walker(), []
        for item, _ in gains:
            fresh.append((item, walker.gain(item)))
            walker.flip_within(item, 0, offer=False)
        return fresh
