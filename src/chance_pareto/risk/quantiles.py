"""The quantile of a set's cost: from its tails, or from rows that were drawn or observed."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np
from scipy import optimize, special

from chance_pareto.callbacks import weakly
from chance_pareto.model.fixed_point import Floats
from chance_pareto.risk.fresh import upper_limits
from chance_pareto.risk.tails import ROUNDING, Quantile, Risk, Tail

Tails = Callable[[float], Iterator[Tail]]  # at a budget, ever more closely

WIDER = 4  # times, at each step away from the quantile
FAR_SCORE = 37
NOISE = 1e-13  # relative


class _Reached(Exception):
    """The tail is so near alpha that the quantile cannot be placed more closely."""


class _Bracket:
    """It narrows with each tail that tells on which side of alpha it is."""

    def __init__(self, tails: Tails, alpha: float, closeness: float, seconds: float) -> None:
        self._tails, self._alpha, self._closeness = tails, alpha, closeness
        self._deadline = time.perf_counter() + seconds
        self._scores: dict[float, float] = {}
        self.low, self.high = -math.inf, math.inf

    def score(self, budget: float) -> float:
        """In a normal law's scores, by how much the set fits: nearly a line in the budget."""
        if budget not in self._scores:
            tail, fits = self.look(budget, self._closeness)
            if fits is None:
                raise _Reached(budget, tail.error)
            scores = special.ndtri([self._alpha, tail.probability]).clip(-FAR_SCORE, FAR_SCORE)
            size = max(abs(float(scores[0] - scores[1])), 1e-18)
            self._scores[budget] = size if fits else -size
        return self._scores[budget]

    def look(self, budget: float, closeness: float) -> tuple[Tail, bool | None]:
        for tail in self._tails(budget):
            fits, is_late = tail.is_within(self._alpha), time.perf_counter() > self._deadline
            is_close = tail.error <= closeness * min(self._alpha, 1 - self._alpha)
            if tail.is_worth_stating and (fits is not None or is_close or is_late):
                break
        if fits is not None:
            self.low, self.high = (
                (self.low, min(self.high, budget)) if fits else (max(self.low, budget), self.high)
            )
        return tail, fits

    def widen_around(self, budget: float, first_step: float) -> None:
        """Until both ends are known."""
        for side in (-1, 1):
            step = max(first_step, 4 * math.ulp(budget))
            while self.low < budget + side * step < self.high:
                if self.look(budget + side * step, self._closeness / 8)[1] is (side > 0):
                    break
                step *= WIDER


def quantile_from(
    tails: Tails, alpha: float, mean: float, spread: float, closeness: float, seconds: float
) -> Quantile:
    """`spread` is about the standard deviation, and `closeness` relative to alpha."""
    alpha /= 1 + ROUNDING  # so that the quantile needs none of the allowance for rounding
    bracket, score = _Bracket(tails, alpha, closeness, seconds), -float(special.ndtri(alpha))
    bracket.widen_around(mean + score * spread, spread / 4)
    ends = bracket.low, bracket.high
    try:
        if math.isfinite(ends[1] - ends[0]):
            score_at = weakly(bracket.score)  # since SciPy puts it in a cycle
            with suppress(RuntimeError):  # the bracket holds, however wide it has stayed
                optimize.brentq(score_at, *ends, xtol=1e-14 * spread or 1e-300, maxiter=200)
    except _Reached as reached:
        budget, error = reached.args
        density = math.exp(-score * score / 2) / math.sqrt(2 * math.pi) / (spread or 1)
        bracket.widen_around(budget, min(error / density, (bracket.high - bracket.low) / 8))
    low, high = bracket.low, bracket.high
    # A total that takes whole amounts has its quantile at one, and not a rounding error beside it.
    plain = float(f"{high:.12g}")
    if 0 < abs(plain - high) <= NOISE * abs(high) and bracket.look(plain, closeness)[1]:
        low, high = min(low, math.nextafter(plain, -math.inf)), plain
    return Quantile(low, high)


def certified_quantile(totals: Floats, alpha: float, doubt: float) -> tuple[float, Risk] | None:
    """The least of these fresh totals that is exceeded within alpha, but for the doubt."""
    counts = np.arange(min(math.ceil(alpha * len(totals)) + 1, len(totals)), dtype=float)
    n_passing = int((special.bdtr(counts, len(totals), alpha) <= doubt).sum())
    if not n_passing:
        return None
    budget = float(np.partition(totals, -n_passing)[-n_passing])
    risk = certified_risk(n_passing - 1, len(totals), doubt)
    return budget, risk._replace(probability=min(risk.probability, alpha))


def certified_risk(over: int, n_rows: int, doubt: float) -> Risk:
    return Risk(float(upper_limits(np.array(over), n_rows, np.array(doubt))), "certified")
