"""A user's Python function. It may be slow, and may not be what every bound takes it for."""

import math
from collections.abc import Callable, Sequence

from chance_pareto.kernel.objective import PythonFunction
from chance_pareto.model import SetFunction
from chance_pareto.model.objectives import ObjectiveKind
from chance_pareto.problem.objectives.base import Objective, OfItems
from chance_pareto.problem.objectives.claims import Figures, Standing, Verdict


class Callback(Objective):
    is_slow = True

    def __init__(self, stored: SetFunction, kind: ObjectiveKind) -> None:
        super().__init__(stored, kind)
        assert stored.function
        self._of_items, self._log = stored.function, stored.calls
        self.usual_iterations = min(500 * self.n_items, 50_000)

    def compiled(self) -> PythonFunction:
        return PythonFunction(self._of_items, self.n_items)

    def timed_by(self, timer: Callable[[OfItems], OfItems]) -> Objective:
        return Callback(self.stored._replace(function=timer(self._of_items)), self.kind)

    def scorer(self) -> OfItems:
        return self._of_items

    def tie(self, score: float) -> float:
        return self._log.tie(score) if self._log else 0.0

    def figures(self, items: Sequence[int], score: float) -> Figures:
        known = self._log.value_of(items) if self._log else None
        return Figures(self._of_items(list(items)) if known is None else known)

    def verdict(self, standing: Standing, noise: float = 0) -> Verdict:
        if not self._log:
            return super().verdict(standing)
        noise, example = self._log.noise(), self._log.counterexample()
        if not example and standing.is_feasible and standing.score > standing.to_reach + noise:
            example = "the answer is worth more than that allows"
        if not example:
            return super().verdict(standing, noise)
        doubt = f"The objective is not monotone and submodular: {example}. So nothing is proven."
        return Verdict(math.inf, doubt=doubt)

    @property
    def calls(self) -> int | None:
        return self._log.count if self._log else None
