"""What may be claimed where the search saw only a sample of cascades.

The sample flatters the set that was chosen on it, so values come from fresh cascades. But it does
not flatter the best set, which is fixed before the sample is drawn. That set's hits are binomial,
and are at most the bound that was proven on the sample. So Clopper and Pearson's upper limit for
so many hits bounds its true spread.
"""

import math
from array import array
from collections.abc import Iterable, Sequence

from scipy import special

from chance_pareto.audit.coverage import CoverageAudit
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.model import SetFunction
from chance_pareto.search.assembly import certain_archive

CONFIDENCE = 0.999


def true_bound(function: SetFunction, bound: float) -> float:
    """From a bound on the sample, one that holds with CONFIDENCE."""
    count, total = function.cascades, function.total
    if not count or not total:
        return bound
    hits = math.ceil(bound / total * count)
    if hits >= count:
        return total
    return total * float(special.betaincinv(hits + 1, count - hits, CONFIDENCE))


def estimates(
    function: SetFunction, items: Sequence[int], bound: float, is_feasible: bool
) -> dict[str, float]:
    """The fields of an answer that replace, or add to, those from the sample."""
    assert function.cascades
    value = CoverageAudit(_fresh(function)).worth(items).figure
    bound = true_bound(function, bound)
    # As if with one more hit and one more miss, so that none of either does not look certain.
    count = function.cascades + 2
    share = (value / (function.total or 1) * function.cascades + 1) / count
    return {
        "value": value,
        "standard_error": function.total * math.sqrt(share * (1 - share) / count),
        "upper_bound": max(bound, value) if is_feasible else bound,  # a higher bound holds too
        "confidence": CONFIDENCE,
    }


def fresh_values(function: SetFunction, sets: Iterable[Sequence[int]]) -> list[float]:
    walker, values = _fresh_walker(function), []
    for items in sets:
        walker.jump(items)
        values.append(walker.value)
    return values


def fresh_gains(function: SetFunction, order: Iterable[int]) -> list[tuple[int, float]]:
    walker, gains = _fresh_walker(function), []
    for item in order:
        gains.append((item, walker.gain(item)))
        walker.flip_within(item, 0, offer=False)
    return gains


def _fresh(function: SetFunction) -> SetFunction:
    assert function.fresh
    return function._replace(
        arrays=function.fresh, n_elements=len(function.fresh["values"]), include=()
    )


def _fresh_walker(function: SetFunction) -> Walker:
    fresh = _fresh(function)
    return Walker(certain_archive(fresh, memoryview(array("d", [0]) * len(fresh.labels)), 0))
