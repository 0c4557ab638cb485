"""The refusal of an answer that the search has got wrong."""

import math
from collections.abc import Hashable, Sequence

from chance_pareto.audit.tails import Opinion
from chance_pareto.errors import ChanceParetoError
from chance_pareto.model import SetFunction
from chance_pareto.model.limits import Limits

NOISE = 1e-12  # relative
TINY_RISK = 1e-250  # below which floats lose digits


def check_limits(limits: Limits, items: Sequence[int], labels: Sequence[Hashable]) -> None:
    chosen = set(items)
    if not len(items) == len(chosen) <= limits.most_of(len(labels)):
        raise _failed(f"it has {len(items):,} items, of which {len(chosen):,} differ")
    for item in sorted(set(limits.include) - chosen | chosen.intersection(limits.exclude)):
        raise _failed(f"it is wrong about whether {labels[item]!r} must be in or out")
    for limit in limits.linear.given if limits.linear else ():
        amounts = [
            one for item, one in zip(limit.items, limit.amounts, strict=True) if item in chosen
        ]
        total, noise = math.fsum(amounts), NOISE * math.fsum(map(abs, limit.amounts))
        if not limit.low - noise <= total <= limit.high + noise:
            raise _failed(f"it breaks the limit {limit}, with {total:.15g}")


def check_risk(risk: float, opinion: Opinion | None, is_bound: bool = False) -> None:
    if not opinion or (is_bound and risk >= opinion.risk):
        return
    # A risk within 1e-9 of alpha is given as alpha.
    if not math.isclose(
        risk, opinion.risk, rel_tol=opinion.tolerance + 2e-9, abs_tol=TINY_RISK + opinion.slack
    ):
        raise _failed(f"its risk is {opinion.risk:.9g}, and was taken to be {risk:.9g}")


def check_score(
    function: SetFunction, score: float, noun: str, true: float, seeming: float, flattery: float
) -> None:
    """The score may flatter a set by rounding, and by any amount where its losses are capped."""
    tolerance = function.error + NOISE * abs(seeming)
    if flattery < -tolerance or (flattery > tolerance and not function.is_capped_at(score)):
        raise _failed(f"its {noun} is {true:.15g}, and was taken to be {seeming:.15g}")


def _failed(finding: str) -> ChanceParetoError:
    return ChanceParetoError(
        f"the answer failed its last check, and is withheld: {finding}. This is a fault in "
        "chance-pareto, or in a compiled part of your own. Please report it, with the input."
    )
