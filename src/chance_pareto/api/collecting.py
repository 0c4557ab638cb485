"""From a solution to a `Result`."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from chance_pareto.api.emptiness import why_empty
from chance_pareto.api.members import Members, Ranking
from chance_pareto.api.result import Result
from chance_pareto.api.summary import number
from chance_pareto.errors import InputError
from chance_pareto.problem import Problem
from chance_pareto.problem.costs.totals import Total, TotalOfRows
from chance_pareto.problem.objectives.claims import Gains
from chance_pareto.readers.messages import counted, examples
from chance_pareto.risk import Risk
from chance_pareto.search.algorithms import declared
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.ranking import buying_order, in_any_order
from chance_pareto.solver import Solution


def collect_result(solution: Solution, monitor: Monitor, entered: "array[float] | None") -> Result:
    """`entered` is the trace."""
    problem, settings, answer, verdict = solution
    if answer.figures.unserved and verdict.is_best_score and not monitor.was_interrupted:
        raise InputError(
            "no choice within the limits has a route to every place: the best leaves out "
            f"{examples(answer.figures.unserved)}. Allow more, or give a radius to cover as many "
            "as can be."
        )
    result = result_of(solution, partial(_notes, solution, monitor), monitor.was_interrupted)
    if entered is not None:
        from chance_pareto.search.trace_table import trace_frame  # needs pandas

        trace = trace_frame(memoryview(entered), settings, problem.costs.name)
        if problem.objective.is_scaled_down:
            trace["value"] = trace["value"].map(problem.objective.value_at)
        return replace(result, trace=trace)
    return result


def result_of(
    solution: Solution, remarks: Callable[[Gains], Iterable[str]], is_hurried: bool = False
) -> Result:
    """Ranking may take seconds, or many calls, so in a hurry it waits until it is asked for."""
    problem, _, answer, verdict = solution
    objective, costs = problem.objective, problem.reported_costs or problem.costs
    expected = costs.expected if problem.reported_costs else answer.means
    order = cache(lambda: buying_order(problem, answer.items, expected))
    facts = solution.facts()
    if problem.reported_costs:
        facts |= {"budget": None, "expected_weight": costs.expected_of(answer.items)}
    notes = [*objective.notes, *costs.notes, *(problem.target.notes if problem.target else ())]
    waits = is_hurried or objective.is_slow_to_rank
    bought = partial(in_any_order, problem, answer.items) if waits else order
    notes += remarks([] if is_hurried else bought())
    kind = type(answer.figures.value)
    members = _members(solution, lambda: _ranking(problem, order(), expected, kind))
    return Result(
        **facts,
        objective=objective.name,
        distribution=costs.name,
        notes=list(dict.fromkeys(notes)),
        max_items=problem.limits.max_items,
        distance_bound=verdict.distance_bound,
        calls=objective.calls,
        trace=None,
        _members=members if waits else members.ranked(),
    )


def _notes(solution: Solution, monitor: Monitor, bought: Gains) -> Iterator[str]:
    problem, settings, answer, verdict = solution
    objective = problem.objective
    if objective.is_scaled_down:
        yield (
            f"the search scaled down the values above {number(objective.stored.cap or 0)}, so that "
            "floats hold the small ones too; the answer is as good, but the front may not be"
        )
    if not problem.reported_costs:
        yield from problem.costs.remarks(problem.alpha)
    if verdict.doubt:
        yield verdict.doubt
    if monitor.was_interrupted:
        yield "The search was interrupted. This is the best that it had found."
    elif not bought and problem.target:
        yield why_empty(problem, settings, 1)
    elif (
        not bought
        and answer.certified
        and len(answer.outcome.archive) > 1
        and problem.costs.confidence
    ):
        yield "Nothing is selected: no set could be certified. A longer time limit draws more rows."
    elif not bought and monitor.time_limit and monitor.was_stopped and not verdict.is_best_score:
        yield "Nothing is selected: the time limit came before any item was found."
    elif not bought:
        yield why_empty(problem, settings, len(answer.outcome.archive))
    if unserved := answer.figures.unserved:
        yield f"No chosen site has a route to {examples(unserved)}, so there is no total distance."
    # Where the grid has blurred the gains, or they may grow, one of 0 says nothing.
    idle = [item for item, gain in bought if gain <= 0 and item not in problem.limits.include]
    if idle and not verdict.doubt and not objective.is_capped:
        kept = f"{len(idle):,} items"
        if declared(settings.algorithm).is_tidied:
            why = "for the limits or the risk" if problem.limits.linear else "to lower the risk"
            yield f"kept {counted(len(idle), 'item')} of no value, {why}"
        else:
            yield f"{settings.algorithm} kept {kept} that add nothing; hybrid keeps none"


def _ranking(problem: Problem, bought: Gains, expected: Sequence[float], kind: type) -> Ranking:
    """`kind` is that of the result's value: int or float."""
    objective, gains = problem.objective, dict(bought)
    order = list(gains)
    if objective.is_scaled_down:
        # The grid before the cap tells the huge gains apart, and the capped one the small.
        huge = [item for item, gain in buying_order(problem.as_given, order, expected) if gain]
        order = sorted(dict.fromkeys(huge + order), key=lambda at: at not in problem.limits.include)
    bought = objective.true_gains([(item, gains[item]) for item in order])
    rows = [(item, kind(gain), expected[item]) for item, gain in bought]
    return rows, objective.distances_along(order)


def _members(solution: Solution, ranking: Callable[[], Ranking]) -> Members:
    problem, settings, answer, _ = solution
    archive, places = answer.outcome.archive, range(answer.place + 1)
    points: list[tuple[float, ...]] = [archive.point(place) for place in places]
    items = [archive.packed_items(place) for place in places]
    values = problem.objective.true_values(items, [score for score, *_ in points])
    values[-1] = answer.figures.value
    scales = problem.costs.plain_scales

    def assess() -> list[Risk]:
        tails = (problem.costs.tail(own, problem.budget) for own in items[:-1])
        return [*(tail.as_risk(problem.alpha) for tail in tails), answer.risk]

    def add_up() -> Total:
        if not items[-1]:
            return TotalOfRows([np.zeros((0, 1))])
        if problem.reported_costs:
            return problem.reported_costs.total_of([*items[-1]])
        return problem.as_given.costs.total_of([*items[-1]], settings.samples or 0)

    return Members(
        labels=problem.objective.labels,
        points=[(value, *point[1:]) for value, point in zip(values, points, strict=True)],
        items=items,
        certified=answer.certified,
        means=list(answer.means),
        scales=scales,
        assess=None if scales or answer.certified else cache(assess),
        places=problem.objective.stored.places,
        rank=ranking,
        add_up=cache(add_up),
    )
