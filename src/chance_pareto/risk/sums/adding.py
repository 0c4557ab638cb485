"""Add up laws that lie on one lattice, by fast Fourier transforms."""

import math
from typing import NamedTuple

import numpy as np
from scipy import fft

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.marginals import Items

NOISE = 2e-13  # that an item adds to a probability, by the transforms and by trimming
SHORT, COARSE_CELLS = 48, 2048  # of a lattice that is not trimmed, and of one that finds the tilt
QUICKER_DIRECTLY = 100_000  # products


def tails_from(
    masses: list[Floats], counts: Items, firsts: Items, may_lose: float, *, is_tilted: bool
) -> tuple[Floats, float]:
    """The sum's probability of being at each of these cells or above, and an item's noise.

    The first cell is the lowest, and the last the highest.
    A far tail would drown in the noise. Tilting each law by e^(tilt × cell) brings it to the
    middle, and is undone exactly. Without a tilt, each addition `may_lose` so much at its ends.
    """
    if firsts[0] > sum((len(own) - 1) * count for own, count in zip(masses, counts, strict=True)):
        return np.zeros(len(firsts)), 0.0
    if is_tilted:
        adder = _Adder(NOISE, math.inf)
        tilt = _saddlepoint(masses, counts, firsts[0] - 0.5)
    else:
        adder, tilt = _Adder(max(NOISE, may_lose), max(firsts[-1], 0)), 0.0
    tilted, logs = zip(*(_tilted(own, tilt) for own in masses), strict=True)
    parts = [adder.power(_Part(0, own), count) for own, count in zip(tilted, counts, strict=True)]
    while len(parts) > 1:
        parts.sort(key=lambda part: len(part.masses))
        parts = [*map(adder.add, parts[::2], parts[1::2]), *parts[len(parts) // 2 * 2 :]]
    start, total = parts[0]
    if tilt:
        total = total * np.exp(-tilt * (np.arange(len(total)) + start - firsts[0]).clip(min=0))
    scale = math.exp(min(counts @ np.array(logs) - tilt * firsts[0], 700))
    cells = (firsts - start).clip(0, len(total))
    between = total[cells[0] : cells[-1]]
    tails = total[cells[-1] :].sum() + np.r_[np.cumsum(between[::-1])[::-1], 0][cells - cells[0]]
    return scale * tails, adder.noise * scale


def _tilted(masses: Floats, tilt: float) -> tuple[Floats, float]:
    """And the logarithm of what it was divided by, to add up to 1."""
    if not tilt:
        return masses, 0.0
    with np.errstate(divide="ignore"):
        logs = np.log(masses) + tilt * np.arange(len(masses))
    weights = np.exp(logs - logs.max())
    return weights / weights.sum(), float(logs.max() + math.log(weights.sum()))


def _saddlepoint(masses: list[Floats], counts: Items, cell: float) -> float:
    """A tilt under which the sum's mean is a little below this cell. Any tilt is sound."""
    stride = max(sum(map(len, masses)) // len(masses) // COARSE_CELLS, 1)
    coarse = [np.add.reduceat(own, np.arange(0, len(own), stride)) for own in masses]
    low, high = -20.0, 4.0
    for _ in range(12):
        middle = (low + high) / 2
        means = [_tilted(own, math.exp(middle))[0] @ np.arange(1, len(own) + 1) for own in coarse]
        is_short = counts @ (np.array(means) * stride - 1) < cell
        low, high = (middle, high) if is_short else (low, middle)
    return math.exp(low) / stride


class _Part(NamedTuple):
    start: int  # the cell of its first mass
    masses: Floats


class _Adder(NamedTuple):
    noise: float  # the most probability that each addition loses
    ceiling: float  # a cell that is as bad as any above it

    def power(self, part: _Part, count: int) -> _Part:
        if count == 1:
            return part
        half = self.power(part, count // 2)
        whole = self.add(half, half)
        return self.add(whole, part) if count % 2 else whole

    def add(self, one: _Part, other: _Part) -> _Part:
        start, length = one.start + other.start, len(one.masses) + len(other.masses) - 1
        if len(one.masses) * len(other.masses) < QUICKER_DIRECTLY:
            masses = np.convolve(one.masses, other.masses)
        else:
            size = fft.next_fast_len(length, real=True)
            product = fft.rfft(one.masses, size) * fft.rfft(other.masses, size)
            masses = fft.irfft(product, size)[:length].clip(min=0)
        if start + length - 1 > self.ceiling:
            top = max(int(self.ceiling) - start, 0)
            masses = np.r_[masses[:top], masses[top:].sum()]
        if len(masses) < SHORT:
            return _Part(start, masses)
        ends = (masses, masses[::-1])
        first, last = (int(np.cumsum(end).searchsorted(self.noise / 4)) for end in ends)
        return _Part(start + first, masses[first : len(masses) - last])
