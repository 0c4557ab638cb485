"""From an answer and its bound to a `Result`."""

import math
from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from chance_pareto.api.result import Ranking, Result, _Members
from chance_pareto.api.summary import number, why_empty
from chance_pareto.audit import objective_audit
from chance_pareto.errors import InputError
from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.laws import FIXED
from chance_pareto.model.totals import total
from chance_pareto.proof.estimates import estimates, fresh_gains, fresh_values
from chance_pareto.readers.messages import examples
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.ranking import buying_order
from chance_pareto.search.settings import Settings
from chance_pareto.search.solver import Answer, describe
from chance_pareto.search.verdict import Verdict, verdict

Gains = list[tuple[int, float]]  # each item, and its gain


class Solved(NamedTuple):
    function: SetFunction  # as it was searched
    weights: Weights
    settings: Settings
    found: Answer
    watch: Monitor
    posed: SetFunction  # before anything was set aside or capped
    unlimited: Weights | None  # the costs to report where there is no budget, and `weights` count
    entered: "array[float] | None"  # the trace


def collect_result(solved: Solved) -> Result:
    function, weights, settings, found, watch, *_ = solved
    costs, chosen = solved.unlimited or weights, found.outcome.archive.items(found.place)
    expected = costs.expected(len(function.labels))
    # Ranking may take seconds, or many calls, so after Ctrl-C it waits until it is asked for.
    order = cache(lambda: buying_order(function, chosen, expected))
    bought = [] if watch.was_interrupted else order()
    claims = verdict(function, weights, settings, found, watch.bound)
    if found.figures.unserved and claims.is_best_score and not watch.was_interrupted:
        raise InputError(
            "no choice within the limits has a route to every place: the best leaves out "
            f"{_unserved(solved)}. Allow more, or give a radius to cover as many as can be."
        )
    facts: dict[str, Any] = {**describe(function, settings, found), "upper_bound": claims.bound}
    if solved.unlimited:
        facts |= {"budget": None, "expected_weight": total([expected[item] for item in chosen])}
    if function.cascades:
        facts |= estimates(function, chosen, watch.bound, found.risk.probability <= settings.alpha)
    notes = [*function.notes, *costs.notes, *_notes(solved, claims, bought)]
    value, trace = facts["value"], None
    means = weights.expected(len(function.labels)) if solved.unlimited else expected
    if solved.entered is not None:
        from chance_pareto.search.trace_table import trace_frame  # needs pandas

        trace = trace_frame(memoryview(solved.entered), settings, weights.distribution)
        if function.offset:
            trace["value"] = trace["value"].map(function.value_at)
    return Result(
        **facts,
        objective=function.kind,
        distribution=costs.distribution,
        notes=list(dict.fromkeys(notes)),
        max_items=function.max_items,
        optimal=claims.is_optimal,
        distance_bound=claims.distance_bound,
        calls=function.calls.count if function.calls else None,
        trace=trace,
        _members=_members(
            solved, value, means, lambda: _ranking(solved, order(), expected, type(value))
        ),
    )


def _unserved(solved: Solved) -> str:
    return examples([solved.function.element_labels[at] for at in solved.found.figures.unserved])


def _notes(solved: Solved, claims: Verdict, bought: Gains) -> Iterator[str]:
    function, weights, settings, found, watch, *_ = solved
    if function.offset and function.ceiling is None:
        yield (
            f"the search scaled down the values above {number(function.cap or 0)}, so that floats "
            "hold the small ones too; the answer is as good, but the front may not be"
        )
    if settings.alpha and weights.distribution == FIXED and not solved.unlimited:
        yield "the costs were read as fixed, so alpha has no effect"
    if claims.doubt:
        yield claims.doubt
    if watch.was_interrupted:
        yield "The search was interrupted. This is the best that it had found."
    elif not bought and watch.time_limit and watch.was_stopped and not claims.is_best_score:
        yield "Nothing is selected: the time limit came before any item was found."
    elif not bought:
        yield why_empty(solved.posed, weights, settings, len(found.outcome.archive))
    if found.figures.unserved:
        yield f"No chosen site has a route to {_unserved(solved)}, so there is no total distance."
    # Where the grid has blurred the gains, or they may grow, one of 0 says nothing.
    idle = [item for item, gain in bought if not gain and item not in function.include]
    if idle and not claims.doubt and function.cap is None:
        yield f"{settings.algorithm} kept {len(idle):,} items that add nothing; hybrid keeps none"


def _ranking(solved: Solved, bought: Gains, expected: Sequence[float], kind: type) -> Ranking:
    """`kind` is that of the result's value: int or float."""
    function, audit, distances = solved.function, objective_audit(solved.function), None
    order = [item for item, _ in bought]
    if function.cascades:
        bought = fresh_gains(function, order)
    elif audit and function.ceiling is not None:
        distances = [math.inf if step.unserved else step.figure for step in audit.along(order)]
    elif audit and function.offset:
        # The grid before the cap tells the huge gains apart, and the capped one the small.
        huge = [item for item, gain in buying_order(solved.posed, order, expected) if gain]
        order = sorted(dict.fromkeys(huge + order), key=lambda item: item not in function.include)
        bought = [(item, step.gain) for item, step in zip(order, audit.along(order), strict=True)]
    return [(item, kind(gain), expected[item]) for item, gain in bought], distances


def _members(
    solved: Solved, value: float, means: list[float], ranking: Callable[[], Ranking]
) -> _Members:
    function, weights, _, found, watch, *_ = solved
    archive, places = found.outcome.archive, range(found.place + 1)
    points: list[tuple[float, ...]] = [archive.point(place) for place in places]
    items, values = [archive.packed_items(place) for place in places], [row[0] for row in points]
    if function.cascades:
        values = fresh_values(function, items)
    elif function.offset and function.ceiling is None and (audit := objective_audit(function)):
        values = [audit.worth(member).figure for member in items]
    values[-1] = value
    members = _Members(
        labels=function.labels,
        points=[(worth, *point[1:]) for worth, point in zip(values, points, strict=True)],
        items=items,
        certified=found.certified,
        means=means,
        scales=[] if weights.are_observed else list(weights.own("scales")),
        places=function.places,
        rank=ranking,
    )
    return members if watch.was_interrupted else members.ranked()
