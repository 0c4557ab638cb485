"""A run's best value against its evaluations, and the share of targets that a cell has reached."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

# A target falls short of an instance's best value by one of these shares: 63% to 0.01%, and 0.
SHORTFALLS = [*(10 ** (-step / 5) for step in range(1, 21)), 0.0]
POINTS_A_DECADE = 20
_ROUNDING = 1e-9

INFEASIBLE = -1
"""What a run whose risk is above alpha counts as: the paper's value of an infeasible set."""


class Curve(NamedTuple):
    seed: int
    evaluations: int
    points: Sequence[tuple[int, float]]  # evaluation and best value; they start at 1, and rise


def curve_of(
    seed: int, evaluations: int, improvements: Sequence[tuple[int, float]], value: float
) -> Curve:
    """It ends at the answer's `value`, at the search's last improvement.

    That is not the search's best where the answer is certified, or judged on fresh cascades. And a
    run without `improvements` has counted no evaluations, so its answer comes at the last one.
    """
    evaluations = max(evaluations, 1)
    reached = improvements[-1][0] if improvements else evaluations
    points = {1: min(0, value)}
    points |= {max(count, 1): best for count, best in improvements if best < value}
    return Curve(seed, evaluations, list((points | {max(reached, 1): value}).items()))


def infeasible_curve(seed: int, evaluations: int) -> Curve:
    """Of a run whose answer has a risk above alpha. That of its earlier sets is not known."""
    return Curve(seed, max(evaluations, 1), [(1, INFEASIBLE)])


def shares_reached(curves: Sequence[Curve], best: float) -> Iterator[tuple[int, float]]:
    """At evaluations that rise by a constant factor: the share of (run, target) pairs."""
    targets = [best - (shortfall + _ROUNDING) * abs(best) for shortfall in SHORTFALLS]
    hits = []
    for curve in curves:
        counts, values = zip(*curve.points, strict=True)
        places = (bisect_left(values, target) for target in targets)
        hits += [counts[place] for place in places if place < len(counts)]
    hits.sort()
    last = max(curve.evaluations for curve in curves)
    steps = range(POINTS_A_DECADE * len(str(last)) + 1)
    for count in sorted({min(round(10 ** (step / POINTS_A_DECADE)), last) for step in steps}):
        yield count, bisect_right(hits, count) / (len(curves) * len(targets))
