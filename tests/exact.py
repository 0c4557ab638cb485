"""Risk in exact arithmetic, and the true optimum by brute force."""

import itertools
import math
from fractions import Fraction

from scipy import stats

from problems import subsets


def irwin_hall_tail(count, level):
    """Pr[a sum of `count` uniforms on [-1, 1] exceeds `level`]."""
    x = (count - Fraction(level)) / 2
    p, q = x.numerator, x.denominator
    terms = range(min(math.floor(x), count) + 1)
    total = sum((-1) ** k * math.comb(count, k) * (p - k * q) ** count for k in terms)
    return Fraction(total, q**count * math.factorial(count))


def uniform_tail(scales, level):
    """The same for half-widths that may differ."""
    scales = [Fraction(scale) for scale in scales if scale]
    if not scales:
        return int(level < 0)
    total = sum(
        math.prod(signs)
        * max(sum(s * d for s, d in zip(signs, scales, strict=True)) - Fraction(level), 0)
        ** len(scales)
        for signs in itertools.product((1, -1), repeat=len(scales))
    )
    return total / (math.factorial(len(scales)) * math.prod(2 * d for d in scales))


def risk_of(items, costs, budget):
    room = budget - math.fsum(costs["mean"][i] for i in items)
    if "std" in costs:
        std = math.hypot(*(costs["std"][i] for i in items))
        return stats.norm.sf(room / std) if std else int(room < 0)
    scales = [costs["dispersion"][i] for i in items]
    if len(set(scales)) == 1 and scales[0]:
        return irwin_hall_tail(len(scales), Fraction(room) / Fraction(scales[0]))
    return uniform_tail(scales, room)


def optimum(f, costs, budget, alpha):
    best_first = sorted(subsets(len(costs["mean"])), key=f, reverse=True)
    return next(f(items) for items in best_first if risk_of(items, costs, budget) <= alpha)


def random_costs(kind, n, random):
    mean = random.integers(4, 24, n) / 4
    if kind == "equal":
        return {"mean": mean * 0 + 3, "dispersion": mean * 0 + 2}
    if kind == "common":
        return {"mean": mean, "dispersion": mean * 0 + 1}
    scale = mean * random.integers(0, 9, n) / 8
    return {"mean": mean, "dispersion" if kind == "unequal" else "std": scale}
