"""Rank tests between two groups of runs, and their correction for multiple testing."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import scipy  # which loads `stats` on its first use

from chance_pareto.model.fixed_point import Floats
from chance_pareto.report.cells import Pair
from chance_pareto.report.runs import Runs, numbers

LEVEL = 0.05
ENOUGH_RUNS = 10  # on each side, for the chi-square approximation
RESAMPLES = 9999

CHI_SQUARE, EXACT, PERMUTATION = "chi-square", "exact", "permutation"
_EXPLAINED = {
    CHI_SQUARE: f"by the chi-square approximation where both sides have {ENOUGH_RUNS} runs or more",
    EXACT: "exact, over all ways to split the runs",
    PERMUTATION: f"from {RESAMPLES:,} seeded permutations, where there are ties and more splits",
}


def method_for(first: Floats, second: Floats) -> str | None:
    """How `kruskal_wallis` gets its p-value. A single run leaves nothing to test."""
    fewest, runs = min(len(first), len(second)), len(first) + len(second)
    if fewest < 2:
        return None
    if fewest >= ENOUGH_RUNS:
        return CHI_SQUARE
    few_splits = math.comb(runs, fewest) <= RESAMPLES
    return EXACT if few_splits or len({*first, *second}) in (1, runs) else PERMUTATION


def methods_note(methods: Iterable[str | None]) -> list[str]:
    """Nothing where all are chi-square, as the test's name then says enough."""
    used = set(methods)
    if not used & {EXACT, PERMUTATION}:
        return []
    ways = [wording for method, wording in _EXPLAINED.items() if method in used]
    return [f"Kruskal-Wallis p-values are {'; or '.join(ways)}."]


def kruskal_wallis(first: Floats, second: Floats) -> float | None:
    """The p-value, which is 1 where all runs tie."""
    method, pooled = method_for(first, second), np.concatenate([first, second])
    if method is None:
        return None
    if np.ptp(pooled) == 0:
        return 1.0
    if method == CHI_SQUARE:
        # Equal rank sums can round to a statistic just below zero, for which SciPy gives NaN.
        return float(np.nan_to_num(scipy.stats.kruskal(first, second).pvalue, nan=1.0))
    # For two groups, H grows with the distance of one's rank sum from its mean.
    if len(np.unique(pooled)) == len(pooled):
        return float(scipy.stats.mannwhitneyu(first, second, method="exact").pvalue)
    ranks = scipy.stats.rankdata(pooled) - (len(pooled) + 1) / 2
    found = scipy.stats.permutation_test(
        np.split(ranks, [len(first)]),
        lambda one, other, axis: np.abs(one.sum(axis)),
        vectorized=True,
        n_resamples=RESAMPLES,
        alternative="greater",
        random_state=0,
    )
    return float(found.pvalue)


def p_when_separated(first_runs: int, second_runs: int) -> float:
    """The p-value if every run of one group beat every run of the other, with no ties."""
    values = np.arange(first_runs + second_runs, dtype=np.float64)
    return kruskal_wallis(values[:first_runs], values[first_runs:]) or 0.0


def vargha_delaney(first: Floats, second: Floats) -> float:
    """The chance that a run of `first` exceeds one of `second`, with a tie counted as half."""
    wins = scipy.stats.mannwhitneyu(first, second, method="asymptotic").statistic
    return float(wins / (len(first) * len(second)))


def holm(p_values: Sequence[float | None]) -> list[float | None]:
    """Holm's step-down correction. Untested entries are no part of the family.

    >>> holm([0.25, None, 0.125])
    [0.25, None, 0.25]
    """
    tested = sorted((p, index) for index, p in enumerate(p_values) if p is not None)
    corrected: list[float | None] = [None] * len(p_values)
    highest = 0.0
    for rank, (p, index) in enumerate(tested):
        highest = max(highest, min(1.0, p * (len(tested) - rank)))
        corrected[index] = highest
    return corrected


@dataclass(frozen=True)
class Contrast:
    """Two groups of runs, tested as one of a family."""

    first: Floats
    second: Floats
    p: float | None
    holm_p: float | None

    @property
    def method(self) -> str | None:
        return method_for(self.first, self.second)

    @property
    def significant(self) -> bool:
        return self.holm_p is not None and self.holm_p < LEVEL

    @property
    def effect(self) -> float:
        return vargha_delaney(self.first, self.second)

    @property
    def relative_difference(self) -> float:
        """The first mean minus the second, as a share of the larger."""
        first, second = float(self.first.mean()), float(self.second.mean())
        return (first - second) / max(abs(first), abs(second)) if first != second else 0.0


def contrast_family(runs: Runs, pairs: Sequence[Pair], column: str = "value") -> list[Contrast]:
    """Test `column` in each pair of cells, and correct over all the pairs."""
    groups = [(numbers(runs[one], column), numbers(runs[other], column)) for one, other in pairs]
    p_values = [kruskal_wallis(*group) for group in groups]
    return [
        Contrast(*group, p, corrected)
        for group, p, corrected in zip(groups, p_values, holm(p_values), strict=True)
    ]
