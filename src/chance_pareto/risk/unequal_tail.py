"""The tail of a sum of uniforms on [-d_i, d_i], where the d_i differ."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from chance_pareto.model.fixed_point import Floats

Scalar = TypeVar("Scalar", np.float64, np.complex128)

MAX_EXPANDED = 10  # items for which all 2^m corners are summed
SLIGHT, UNSEEN = 1e-6, 1e-100  # of the largest scale
MAX_WORK = 4_000_000  # evaluations of the transform, at about 0.1 microseconds each


def unequal_tail(scales: Sequence[float], level: float) -> tuple[float, float]:
    """Pr[sum > level], and a limit on that figure's error."""
    if level < 0:
        tail, error = unequal_tail(scales, -level)
        return 1 - tail, error
    if level >= math.fsum(scales):
        return 0.0, 0.0
    if len(scales) <= MAX_EXPANDED:
        return _by_corners(scales, level), 0.0
    ordered = sorted(scales, reverse=True)
    wide, rest = ordered[:MAX_EXPANDED], math.fsum(ordered[MAX_EXPANDED:])
    if rest < SLIGHT * wide[0]:  # they cannot move the sum by more, and would slow the integral
        low, high = (unequal_tail(wide, level + shift)[0] for shift in (rest, -rest))
        if high - low <= 1e-6 * low:
            return (low + high) / 2, (high - low) / 2
    largest = ordered[0]
    distinct, counts = np.unique(np.asarray(scales) / largest, return_counts=True)
    is_seen = distinct > UNSEEN
    return _by_contour(distinct[is_seen], counts[is_seen], level / largest)


def _by_corners(scales: Sequence[float], level: float) -> float:
    """Inclusion and exclusion over the corners of the box, in exact arithmetic."""
    widths = [2 * Fraction(scale) for scale in scales]
    corners = [(sum(widths) / Fraction(2) - Fraction(level), 1)]
    for width in widths:
        corners += [(depth - width, -sign) for depth, sign in corners if depth > width]
    volume = sum(sign * depth ** len(widths) for depth, sign in corners)
    return float(volume / (math.factorial(len(widths)) * math.prod(widths)))


def _log_transform(s: NDArray[Scalar]) -> NDArray[Scalar]:
    """log(sinh(s) / s), for a positive real part."""
    return np.asarray(s + np.log(-np.expm1(-2 * s) / (2 * s)))


def _by_contour(scales: Floats, counts: NDArray[np.intp], level: float) -> tuple[float, float]:
    """As in kernel/tails.pyx, but the integrand may fall slowly, so the rest of it is bounded."""
    std = math.sqrt(counts @ scales**2 / 3)
    tilt, peak = 2 / std, math.inf
    while (lower := counts @ _log_transform(1.3 * tilt * scales) - 1.3 * tilt * level) < peak:
        tilt, peak = 1.3 * tilt, float(lower)
        if peak < -745:  # exp(peak) bounds the tail, and underflows
            return 0.0, 0.0
    step = 2 * math.pi / max((38 + abs(peak)) / tilt, 16 * std)
    # |sinh(x + iy) / (x + iy)| is at most its value at y = 0, and at most cosh(x) / |x + iy|.
    # So each factor has started to fall where |s| passes its onset.
    onsets = tilt / np.tanh(tilt * scales)
    total, terms, rest = 0.5 / tilt, 0, math.inf
    while rest > 1e-6 * total * step and terms * len(scales) < MAX_WORK:
        block = min(max(terms, 32), MAX_WORK // 4 // len(scales) + 1)
        s = tilt + 1j * step * np.arange(terms + 1, terms + block + 1)
        exponents = _log_transform(np.outer(s, scales)) @ counts - s * level - peak
        total += (np.exp(exponents) / s).real.sum()
        terms += block
        radius = abs(s[-1])
        if radius > onsets.min():
            envelope = math.exp(counts @ np.log(np.minimum(onsets / radius, 1)))
            rest = envelope * radius / s[-1].imag
    tail, error = math.exp(peak) * total * step / math.pi, math.exp(peak) * rest / math.pi
    chernoff = min(math.exp(peak), 0.5)
    return (tail, error) if tail + error <= chernoff + 1e-5 * tail else (0.0, chernoff)
