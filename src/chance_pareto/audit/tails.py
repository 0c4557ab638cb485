"""A second opinion on the risk of independent costs, by other methods than the kernel's."""

import math
from collections.abc import Sequence
from typing import NamedTuple

MAX_EXACT = 40  # uniforms, whose tail is worked out in whole numbers


class Opinion(NamedTuple):
    risk: float
    tolerance: float  # relative
    slack: float = 0  # absolute


def of_normals(scales: Sequence[float], room: float) -> Opinion:
    """On Pr[the costs pass their means by more than `room`]."""
    if not any(scales):
        return Opinion(float(room < 0), 0)
    return Opinion(_normal_tail(room / math.hypot(*scales)), 1e-9)


def of_uniforms(scales: Sequence[float], room: float) -> Opinion | None:
    """None for unequal dispersions: no evaluator uses their tail, so no search exploits a fault."""
    scales = [scale for scale in scales if scale]
    if not scales:
        return Opinion(float(room < 0), 0)
    if min(scales) < max(scales):
        return None
    count, level = len(scales), room / scales[0]
    if abs(level) >= count:
        return Opinion(float(level < 0), 0)
    if count <= MAX_EXACT:
        return Opinion(_irwin_hall_tail(count, level), 1e-6)
    tail = _saddlepoint_tail(count, abs(level))
    return Opinion(tail if level > 0 else 1 - tail, 0.01)


def _normal_tail(z: float) -> float:
    return math.erfc(z / math.sqrt(2)) / 2


def _irwin_hall_tail(count: int, level: float) -> float:
    """Of a sum of uniforms on [-1, 1]."""
    p, q = ((count - level) / 2).as_integer_ratio()
    terms = ((-1) ** k * math.comb(count, k) * (p - k * q) ** count for k in range(p // q + 1))
    return float(sum(terms) / (q**count * math.factorial(count)))


def _saddlepoint_tail(count: int, level: float) -> float:
    """The same by Lugannani and Rice's formula, whose relative error falls as 1 / count."""
    if (z := level / math.sqrt(count / 3)) < 0.5:  # where the formula cancels itself out
        return _normal_tail(z)
    low, high = 0.0, count / (count - level)
    for _ in range(80):  # for the tilt under which the sum's mean is the level
        tilt = (low + high) / 2
        is_short = count * (1 / math.tanh(tilt) - 1 / tilt) < level
        low, high = (tilt, high) if is_short else (low, tilt)
    log_transform = tilt + math.log(-math.expm1(-2 * tilt) / (2 * tilt))
    variance = 1 / tilt**2 - 4 * math.exp(-2 * tilt) / math.expm1(-2 * tilt) ** 2
    w = math.sqrt(2 * (tilt * level - count * log_transform))
    u = tilt * math.sqrt(count * variance)
    return _normal_tail(w) + math.exp(-w * w / 2) / math.sqrt(2 * math.pi) * (1 / u - 1 / w)
