"""An objective, costs, limits and a goal."""

import math
import time
from collections.abc import Sequence
from typing import NamedTuple

from chance_pareto.errors import InputError
from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.limits import NO_LIMITS, Limits
from chance_pareto.problem.costs import Costs, costs_of
from chance_pareto.problem.objectives import Objective, objective_of
from chance_pareto.risk.tails import EXACT, NEXT_STEP, Quantile, Risk

AMPLE = 1e300  # the budget of a problem with a target, until one is found


class Target(NamedTuple):
    value: float  # in the user's numbers
    score: float  # that a set must have
    notes: Sequence[str] = ()
    distance: float | None = None  # where it was given as one


class Problem(NamedTuple):
    """The allowed set of most value, whose cost exceeds the budget with probability <= alpha.

    With a target, it is the allowed set that reaches this, and needs the least such budget.
    """

    objective: Objective
    costs: Costs
    limits: Limits
    budget: float
    alpha: float  # 0 where the costs are fixed, and none was given
    # Where there is no budget, `costs` count the items, and these are only reported.
    reported_costs: Costs | None = None
    before_refitting: "Problem | None" = None  # where its numbers needed a finer grid
    target: Target | None = None

    @classmethod
    def of(cls, function: SetFunction, weights: Weights, budget: float, alpha: float) -> "Problem":
        """From its parts as they are stored."""
        objective = objective_of(function.within(NO_LIMITS))
        return cls(objective, costs_of(weights, objective.n_items), function.limits, budget, alpha)

    @property
    def function(self) -> SetFunction:
        """The objective and the limits, as they are stored."""
        return self.objective.stored.within(self.limits)

    @property
    def as_given(self) -> "Problem":
        return self.before_refitting or self

    @property
    def fingerprints(self) -> tuple[str, str]:
        """Of the objective and of the costs, whatever their source and layout."""
        return self.objective.fingerprint, self.costs.fingerprint

    @property
    def n_items(self) -> int:
        return self.objective.n_items

    @property
    def most_items(self) -> int:
        return self.limits.most_of(self.n_items)

    @property
    def tail(self) -> float:
        """For a quantile. Every quantile of a fixed cost is the same."""
        return self.alpha or 0.5

    def check_alpha(self) -> None:
        if not self.alpha and not self.costs.are_certain:
            raise InputError(
                "the costs are uncertain, so give alpha: the permitted risk, such as 0.05"
            )

    def risk(self, items: Sequence[int], seconds: float = math.inf) -> Risk:
        """Once it tells whether they fit, it is refined no further than the time allows."""
        deadline = (last := time.perf_counter()) + seconds
        for tail in self.costs.tails(items, self.budget):
            earlier, last = last, time.perf_counter()
            is_late = last + NEXT_STEP * (last - earlier) > deadline
            is_near = tail.error <= tail.probability / 10 or last > deadline
            is_close = tail.is_exact or tail.is_negligible(self.alpha) or (is_late and is_near)
            if is_close and tail.is_worth_stating and tail.is_within(self.alpha) is not None:
                break
        return tail.as_risk(self.alpha)

    def fits(self, items: Sequence[int]) -> bool | None:
        """Whether the true risk is within alpha. None where that cannot be told."""
        verdicts = (tail.is_within(self.alpha) for tail in self.costs.tails(items, self.budget))
        return next((verdict for verdict in verdicts if verdict is not None), None)

    def needs(
        self, items: Sequence[int], closeness: float = EXACT, seconds: float = math.inf
    ) -> Quantile:
        """The least budget that these items fit. No budget is negative."""
        found = self.costs.quantile(items, self.tail, closeness, seconds)
        return found if found.high >= 0 else Quantile(found.low, 0.0)

    def risk_at_need(self, items: Sequence[int], needs: Quantile, seconds: float) -> Risk:
        if needs.tail:
            return needs.tail.as_risk(self.alpha)
        return self._replace(budget=needs.high).risk(items, seconds)

    def for_bound(self, seed: int = 0, seconds: float = math.inf) -> "Problem":
        """One of a known law, whose bound is the one to state."""
        costs, alpha = self.costs.for_bound(self.budget, self.alpha, seed, seconds)
        return self._replace(costs=costs, alpha=alpha)
