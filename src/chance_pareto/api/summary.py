"""A result in words."""

import math

from chance_pareto.api.findings import Findings
from chance_pareto.kernel.evaluators.surrogates import SURROGATES
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.model.laws import LAW_REGISTRY, OBSERVED
from chance_pareto.model.limits import NO_LIMITS
from chance_pareto.problem import Problem
from chance_pareto.search.assembly import make_archive
from chance_pareto.search.settings import Settings

LABELS_SHOWN = 20


def summarise(result: Findings) -> str:
    samples = f" (T = {result.samples:,})" if result.samples else ""
    calls = f", {result.calls:,} calls of the function" if result.calls else ""
    lines = {
        "Selection": _selection(result),
        "Value" if result.total_distance is None else "Distance": _quality(result),
        "Cost": _cost(result),
        "Risk": result.alpha and result.budget is not None and _risk(result),
        "Search": f"{result.algorithm} with {result.evaluator}{samples}, seed {result.seed}, "
        f"{result.seconds:.2f} s{calls}",
    }
    return "\n".join(
        [*result.notes, *(f"{name:<10} {text}" for name, text in lines.items() if text)]
    )


def number(value: float) -> str:
    return f"{value:,.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:,.6g}"


def _selection(result: Findings) -> str:
    shown = [str(label) for label in result.selection[:LABELS_SHOWN]]
    shown = [label if label.isprintable() and ", " not in label else repr(label) for label in shown]
    more = result.size - len(shown)
    listing = ": " + ", ".join(shown) + (f" and {more:,} more" if more else "") if shown else ""
    return f"{result.size:,} of {result.n:,} items{listing}"


def _quality(result: Findings) -> str:
    found, limit = number(result.value), f"exceed {number(result.upper_bound)}"
    if result.upper_bound == math.inf:
        return f"{found}; there is no bound"
    if result.total_distance is not None and result.distance_bound is not None:
        total, least = result.total_distance, result.distance_bound
        found, limit = f"{number(total)} in all", f"come below {number(least)}"
    found += f" ± {result.standard_error:.2g} (standard error)" if result.standard_error else ""
    found += f"; with {result.confidence:.1%} confidence," if result.confidence else ";"
    if result.risk > result.alpha:
        return f"{found} no set that keeps the risk within alpha can {limit}"
    rivals = "nothing"
    if result.distribution == OBSERVED:
        rivals = f"no set that fits in {1 - result.alpha:.6g} of the scenarios"
    verdict = "optimal" if result.optimal else f"a gap of at most {max(result.gap, 1e-4):.2%}"
    return f"{found} {rivals} can {limit} ({verdict})"


def _cost(result: Findings) -> str:
    """Nothing where no costs were given."""
    is_fixed = LAW_REGISTRY[result.distribution].is_fixed
    cost = number(result.expected_weight) + ("" if is_fixed else " expected")
    if result.budget is not None:
        return f"{cost}, of a budget of {number(result.budget)}"
    return "" if is_fixed and result.expected_weight == result.size else cost


def _risk(result: Findings) -> str:
    if result.risk_kind == "certified" and result.risk <= result.alpha:
        rows = "the held-out scenarios" if result.distribution == OBSERVED else "fresh draws"
        return (
            f"at most alpha = {result.alpha:g} with {100 * (result.risk_confidence or 0.95):g}% "
            f"confidence; {rows} put it below {result.risk:.3g}"
        )
    figure = f"{'at most ' if result.risk_kind != 'exact' else ''}{result.risk:.3g}"
    stated = f"{figure} of exceeding the budget ({result.risk_kind})"
    if result.risk <= result.alpha:
        return f"{stated}, within alpha = {result.alpha:g}"
    verb = "exceeds" if result.risk_kind == "exact" else "may exceed"
    return (
        f"{stated}. WARNING: the risk {verb} alpha = {result.alpha:g}. "
        f"The {result.evaluator} evaluator gives no guarantee without certify."
    )


def why_empty(problem: Problem, settings: Settings, members: int) -> str:
    start = "Nothing is selected:"
    if problem.limits.max_items == 0:
        return f"{start} max_items is 0."
    if members > 1:
        return f"{start} no set could be certified on the held-out scenarios."
    if settings.samples or not problem.costs.have_known_law:
        return f"{start} no useful item was found that fits the budget in enough of the scenarios."
    alone = _weights_alone(problem.as_given, settings)
    for item in problem.as_given.limits.exclude:
        alone[item] = math.inf
    if min(alone) == math.inf:
        return f"{start} every item is excluded."
    if min(alone) <= settings.budget:
        return f"{start} the search found no item that fits the budget and adds value."
    cheapest = alone.index(min(alone))
    label, needed = problem.objective.labels[cheapest], number(min(alone))
    if problem.fits([cheapest]):
        return (
            f"{start} the {settings.evaluator} evaluator is too cautious for any item. It asks "
            f"{needed} for the cheapest, {label}, which does fit the budget."
        )
    which = f"At alpha = {settings.alpha:g} the" if settings.alpha else "The"
    return (
        f"{start} the budget of {number(settings.budget)} affords no item. {which} cheapest, "
        f"{label}, needs {needed}."
    )


def _weights_alone(problem: Problem, settings: Settings) -> list[float]:
    """From the user's own numbers, where the evaluator needs no more than those."""
    costs = problem.costs
    if settings.evaluator in SURROGATES and (scales := costs.plain_scales):
        evaluator = SURROGATES[settings.evaluator](costs.compiled(), settings.tail)
        moments = zip(costs.expected, scales, strict=True)
        return [evaluator.weigh(1, mean, scale, scale * scale) for mean, scale in moments]
    walker = Walker(make_archive(problem._replace(limits=NO_LIMITS), settings))
    return [walker.weight_with(item) for item in range(problem.n_items)]
