"""Rank tests between two groups of runs, and their correction for multiple testing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from chance_pareto.model.fixed_point import Floats
from chance_pareto.report.cells import Pair
from chance_pareto.report.runs import Runs, numbers

LEVEL = 0.05


def kruskal_wallis(first: Floats, second: Floats) -> float | None:
    """The p-value: 1 where all runs tie, and None where a single run leaves nothing to test."""
    if min(len(first), len(second)) < 2:
        return None
    if np.ptp(np.concatenate([first, second])) == 0:
        return 1.0
    # Equal rank sums can round to a statistic just below zero, for which SciPy gives NaN.
    return float(np.nan_to_num(stats.kruskal(first, second).pvalue, nan=1.0))


def p_when_separated(first_runs: int, second_runs: int) -> float:
    """The p-value if every run of one group beat every run of the other, with no ties."""
    statistic = 3 * first_runs * second_runs / (first_runs + second_runs + 1)
    return float(stats.chi2.sf(statistic, df=1))


def vargha_delaney(first: Floats, second: Floats) -> float:
    """The chance that a run of `first` exceeds one of `second`, with a tie counted as half."""
    wins = stats.mannwhitneyu(first, second, method="asymptotic").statistic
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
