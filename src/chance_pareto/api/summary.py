"""A result in words."""

import math

from chance_pareto.api.findings import Findings
from chance_pareto.model.laws import LAW_REGISTRY, OBSERVED

LABELS_SHOWN, LIMITS_SHOWN = 20, 6


def summarise(result: Findings, best: Findings | None = None) -> str:
    lines = (f"{name:<10} {text}" for name, text in lines_of(result, best).items())
    return "\n".join([*result.notes, *lines])


def lines_of(result: Findings, best: Findings | None) -> dict[str, str]:
    """By their headings. `best` is what a plan is compared with."""
    is_plan, has_target = result.broken_limits is not None, result.target is not None
    lines = {
        "Selection": _selection(result),
        "Value" if result.total_distance is None else "Distance": _quality(result),
        "Budget": _least_budget(result) if has_target and not is_plan else "",
        "Cost": _cost(result),
        "Risk": _risk(result),
        "Limits": _broken(result.broken_limits or []),
        "Best": _comparison(result, best) if best else "",
        "Search": _search(best or result) if best or not is_plan else "",
    }
    return {name: text for name, text in lines.items() if text}


def number(value: float) -> str:
    return f"{value:,.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:,.6g}"


def is_fixed(result: Findings) -> bool:
    return LAW_REGISTRY[result.distribution].is_fixed


def only_counts(result: Findings) -> bool:
    """Whether each item costs 1, as it does where no costs were given."""
    return is_fixed(result) and result.expected_weight == result.size


def meets_the_terms(plan: Findings, terms: Findings) -> bool:
    misses = plan.target is not None and plan.value < plan.target * (1 - 1e-9)
    misses |= plan.total_distance is None and terms.total_distance is not None
    return not (plan.broken_limits or misses or plan.risk > terms.alpha)


def is_unbeaten(plan: Findings, best: Findings) -> bool:
    return meets_the_terms(plan, best) and plan.gap <= best.gap < 1


def _search(result: Findings) -> str:
    samples = f" (T = {result.samples:,})" if result.samples else ""
    calls = f", {result.calls:,} calls of the function" if result.calls else ""
    return (
        f"{result.algorithm} with {result.evaluator}{samples}, seed {result.seed}, "
        f"{result.seconds:.2f} s{calls}"
    )


def _selection(result: Findings) -> str:
    shown = [str(label) for label in result.selection[:LABELS_SHOWN]]
    shown = [label if label.isprintable() and ", " not in label else repr(label) for label in shown]
    more = result.size - len(shown)
    listing = ": " + ", ".join(shown) + (f" and {more:,} more" if more else "") if shown else ""
    return f"{result.size:,} of {result.n:,} items{listing}"


def _reached(result: Findings) -> str:
    if result.total_distance is not None:
        return f"{number(result.total_distance)} in all"
    error = f" ± {result.standard_error:.2g} (standard error)" if result.standard_error else ""
    return number(result.value) + error


def _quality(result: Findings) -> str:
    if result.target is not None:
        target = result.target
        if result.total_distance is not None:
            target = result.total_distance + result.value - target
        return f"{_reached(result)}, for a target of {number(target)}"
    if result.broken_limits is not None:
        return _reached(result)
    if result.upper_bound == math.inf:
        return f"{number(result.value)}; there is no bound"
    limit = f"exceed {number(result.upper_bound)}"
    if result.total_distance is not None and result.distance_bound is not None:
        limit = f"come below {number(result.distance_bound)}"
    found = _reached(result) + _confidence(result)
    if result.risk > result.alpha:
        return f"{found} no set that keeps the risk within alpha can {limit}"
    return f"{found} {_rivals(result)} can {limit} ({_verdict(result)})"


def _confidence(result: Findings) -> str:
    return f"; with {result.confidence:.1%} confidence," if result.confidence else ";"


def _rivals(result: Findings) -> str:
    if result.distribution == OBSERVED:
        return f"no set that fits in {1 - result.alpha:.6g} of the scenarios"
    return "nothing"


def _verdict(result: Findings) -> str:
    return "optimal" if result.optimal else f"a gap of at most {max(result.gap, 1e-4):.2%}"


def _least_budget(result: Findings) -> str:
    unit = " items" if only_counts(result) else ""
    return (
        f"{number(result.budget or 0)}{unit}{_confidence(result)} {_rivals(result)} can reach the "
        f"target with less than {number(result.cost_bound or 0)} ({_verdict(result)})"
    )


def _cost(result: Findings) -> str:
    """Nothing where no costs were given, or where the budget's line has said it."""
    cost = number(result.expected_weight) + ("" if is_fixed(result) else " expected")
    if result.target is not None and result.broken_limits is None:
        return "" if is_fixed(result) else cost
    if result.budget is not None:
        is_over = is_fixed(result) and result.risk
        return f"{cost}, {'OVER the' if is_over else 'of a'} budget of {number(result.budget)}"
    return "" if only_counts(result) else cost


def _risk(result: Findings) -> str:
    is_plan = result.broken_limits is not None
    if result.budget is None or not (result.alpha or (is_plan and not is_fixed(result))):
        return ""
    if result.risk_kind == "certified" and result.risk <= result.alpha:
        rows = "fresh draws"
        if result.distribution == OBSERVED:
            rows = "the scenarios" if is_plan else "the held-out scenarios"
        return (
            f"at most alpha = {result.alpha:g} with {100 * (result.risk_confidence or 0.95):g}% "
            f"confidence; {rows} put it below {result.risk:.3g}"
        )
    figure = f"{'at most ' if result.risk_kind != 'exact' else ''}{result.risk:.3g}"
    stated = f"{figure} of exceeding the budget ({result.risk_kind})"
    if not result.alpha:
        return stated
    if result.risk <= result.alpha:
        return f"{stated}, within alpha = {result.alpha:g}"
    verb = "exceeds" if result.risk_kind == "exact" else "may exceed"
    cause = (
        "" if is_plan else f" The {result.evaluator} evaluator gives no guarantee without certify."
    )
    return f"{stated}. WARNING: the risk {verb} alpha = {result.alpha:g}.{cause}"


def _broken(limits: list[str]) -> str:
    more = f"; and {len(limits) - LIMITS_SHOWN:,} more" if len(limits) > LIMITS_SHOWN else ""
    return f"BROKEN: {'; '.join(limits[:LIMITS_SHOWN])}{more}" if limits else ""


def _comparison(plan: Findings, best: Findings) -> str:
    terms = f"at alpha = {best.alpha:.3g}, " if best.alpha and not plan.alpha else ""
    if plan.optimal:
        return f"{terms}this plan is optimal"
    if is_unbeaten(plan, best):
        return f"{terms}no better plan was found ({_verdict(plan)})"
    theirs, ours = set(best.selection), set(plan.selection)
    change = f"It adds {len(theirs - ours):,} to the plan's items and drops {len(ours - theirs):,}"
    found = _quality(best) if best.target is None else f"a budget of {_least_budget(best)}"
    return terms + found + (f". {change}" if theirs != ours else "")
