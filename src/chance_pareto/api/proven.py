"""What is proven of a result, in one sentence for someone who did not run it."""

import math

from chance_pareto.api.findings import Findings
from chance_pareto.api.summary import meets_the_terms, number, only_counts


def what_is_proven(result: Findings, best: Findings | None) -> str:
    if result.broken_limits is not None and not best:
        return "Nothing is proven about other plans: none was found to compare this one with."
    terms = best or result
    start = "It is proven that"
    if terms.confidence:
        start = f"With {terms.confidence:.1%} confidence,"
    rivals = f"{start} no plan {_meeting(terms)}"
    if result.cost_bound is not None:
        unit = " items" if only_counts(result) else ""
        claim = f"{rivals} with less than {number(result.cost_bound)}{unit}"
    elif result.upper_bound == math.inf:
        return "Nothing is proven about other plans: the objective gives no bound."
    elif result.distance_bound is not None:
        claim = f"{rivals} has a total distance below {number(result.distance_bound)}"
    else:
        claim = f"{rivals} is worth more than {number(result.upper_bound)}"
    if result.optimal:
        return f"{claim}, so this plan is optimal."
    if not meets_the_terms(result, terms):
        return f"{claim}; this plan is not shown to meet those terms."
    return f"{claim}, so this plan is at most {max(result.gap, 1e-4):.2%} from the best."


def _meeting(terms: Findings) -> str:
    risk = f" at a risk of at most {100 * terms.alpha:.3g}%" if terms.alpha else ""
    if terms.target is not None:
        return f"within the limits reaches the target{risk}"
    if terms.budget is None:
        return "within the limits"
    return f"that keeps to the limits, and to the budget{risk}{',' if risk else ''}"
