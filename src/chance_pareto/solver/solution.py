"""An answer, its last check, and what may be claimed of it."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from chance_pareto.audit.figures import check_limits, check_risk
from chance_pareto.problem import Costs, Problem
from chance_pareto.problem.objectives.claims import Figures, Standing, Verdict
from chance_pareto.risk import SIGNIFICANCE, Risk
from chance_pareto.search.engine import Outcome
from chance_pareto.search.settings import Settings


class Answer(NamedTuple):
    outcome: Outcome
    place: int  # of the chosen member in the archive; those above it were not certified
    risk: Risk
    certified: list[Risk] | None  # with a holdout: the risk of each member up to `place`
    figures: Figures  # as the last check has worked them out
    expected_cost: float
    means: Sequence[float] = ()  # of all items; a simulator's are those of the rows that were drawn

    @property
    def items(self) -> list[int]:
        return self.outcome.archive.items(self.place)

    @property
    def score(self) -> float:
        return self.outcome.archive.point(self.place).value


class Solution(NamedTuple):
    problem: Problem
    settings: Settings
    answer: Answer
    verdict: Verdict

    def facts(self) -> dict[str, Any]:
        """What a result and a stored record share."""
        verdict = self.verdict
        claims: dict[str, Any] = {"upper_bound": verdict.bound, "optimal": verdict.is_optimal}
        if target := self.problem.target:
            claims |= {"target": target.value, "cost_bound": verdict.cost_bound}
        if verdict.confidence:
            claims["confidence"] = verdict.confidence
        if self.answer.risk.kind == "certified":
            claims["risk_confidence"] = self.problem.costs.confidence or 1 - SIGNIFICANCE
        return facts_of(self.problem.objective.labels, self.settings, self.answer) | claims


def checked(
    problem: Problem,
    settings: Settings,
    outcome: Outcome,
    place: int,
    risk: Risk,
    certified: list[Risk] | None,
    costs: Costs,
) -> Answer:
    """`costs` are the problem's, or the rows that stood in for them."""
    objective = problem.objective
    score, items = outcome.archive.point(place).value, outcome.archive.items(place)
    check_limits(problem.limits, items, objective.labels)
    opinion = problem.costs.second_opinion(items, problem.budget, settings.samples or 0)
    check_risk(risk.probability, opinion, is_bound=risk.kind == "bound")
    figures = objective.figures(items, score)
    return Answer(
        outcome, place, risk, certified, figures, costs.expected_of(items), costs.expected
    )


def verdict_on(problem: Problem, answer: Answer, bound: float) -> Verdict:
    """From a bound on the score."""
    standing = Standing(
        answer.items,
        answer.score,
        answer.figures,
        is_feasible=answer.risk.probability <= problem.alpha,
        bound=bound,
        # The true law may admit a set that a sample of costs does not.
        to_reach=bound if problem.costs.have_known_law else problem.objective.total,
        excluded=problem.limits.exclude,
    )
    verdict = problem.objective.verdict(standing)
    if problem.costs.confidence:
        verdict = verdict.resting_on(problem.costs.confidence, standing)
    return verdict


def facts_of(labels: Sequence[Hashable], settings: Settings, answer: Answer) -> dict[str, Any]:
    archive, figures = answer.outcome.archive, answer.figures
    _, weight, size, *_ = archive.point(answer.place)
    occasional = {
        "total_distance": figures.total_distance,
        "standard_error": figures.standard_error,
    }
    return {
        "n": len(labels),
        **settings._asdict(),
        "value": figures.value,
        "size": size,
        "weight": weight,
        "expected_weight": answer.expected_cost,
        "risk": answer.risk.probability,
        "risk_kind": answer.risk.kind,
        "population": archive.other_population or len(archive),
        "seconds": answer.outcome.seconds,
        "selection": [labels[item] for item in answer.items],
        **{name: figure for name, figure in occasional.items() if figure is not None},
    }
