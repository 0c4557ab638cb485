"""Each element is served by the chosen item that is most similar to it, or nearest."""

import math
from collections.abc import Sequence

from chance_pareto.audit.facility import FacilityAudit
from chance_pareto.audit.figures import check_score
from chance_pareto.audit.objective import ObjectiveAudit
from chance_pareto.errors import InputError
from chance_pareto.model import SetFunction
from chance_pareto.model.objectives import ObjectiveKind
from chance_pareto.problem.objectives.base import Objective
from chance_pareto.problem.objectives.claims import Figures, Standing


def facility_location(stored: SetFunction, kind: ObjectiveKind) -> Objective:
    return Similarity(stored, kind) if stored.ceiling is None else TotalDistance(stored, kind)


class Similarity(Objective):
    has_levels = True

    def audit(self) -> ObjectiveAudit:
        return FacilityAudit(self.stored)


class TotalDistance(Similarity):
    """The p-median. A set's score, and its value too, is a ceiling less its total distance."""

    figure_name = "distance"

    def __init__(self, stored: SetFunction, kind: ObjectiveKind) -> None:
        super().__init__(stored, kind)
        self._ceiling = stored.ceiling or 0.0

    @property
    def is_scaled_down(self) -> bool:
        return False

    def figure_at(self, score: float) -> float:
        return self.stored.distance_at(score)

    def _gap_scale(self, score: float, bound: float) -> float:
        return self._ceiling - score

    def value_of_distance(self, distance: float) -> float:
        return self._ceiling + self.stored.offset - distance

    def score_to_reach(self, value: float) -> float:
        """However little is asked for, every place must have a route."""
        least, cap = super().score_to_reach(value), self.stored.cap
        if cap is None:
            return least
        unserved = self.total - cap + self.stored.error
        return max(
            least, unserved // 1 + 1 if self.is_integral else math.nextafter(unserved, math.inf)
        )

    def remarks_on_target(self, value: float) -> list[str]:
        alone, cure = max(self.walker().glimpse()), f"write 'distance <= {value:.15g}'"
        if value <= min(alone, self.figure_at(alone)):
            raise InputError(
                f"a target of {value:,.15g} may be a value, which one site alone passes, or a "
                f"total distance. For that, {cure}; for a value, 'value >= {value:.15g}'"
            )
        distance = self.value_of_distance(value)
        return [
            f"the target is a value: a total distance of at most {distance:,.15g}. "
            f"For one of {value:,.15g}, {cure}"
        ]

    def figures(self, items: Sequence[int], score: float) -> Figures:
        distance, unserved, _ = self.audit().worth(items)
        true, seeming = (
            math.inf if unserved else distance,
            self._ceiling - score + self.stored.offset,
        )
        flattery = true - seeming if score else 0  # the empty set serves nobody
        check_score(self.stored, score, "total distance", true, seeming, flattery)
        value = round(score) if self.is_integral else score
        if items and unserved:
            return Figures(value, unserved=[self.stored.element_labels[at] for at in unserved])
        return Figures(value, _without_noise(distance) if items else None)

    def _distance_bound(self, standing: Standing, bound: float) -> float | None:
        if (found := standing.figures.total_distance) is None:
            return None
        return min(self.figure_at(bound), found) if standing.is_feasible else self.figure_at(bound)

    def distances_along(self, order: Sequence[int]) -> list[float]:
        return [math.inf if step.unserved else step.figure for step in self.audit().along(order)]


def _without_noise(distance: float) -> float:
    """Of binary fractions, in its last digit."""
    return float(f"{distance:.15g}") if distance % 1 and distance < 1e12 else distance
