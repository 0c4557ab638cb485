"""Rank methods over a study's instances, as Demšar (2006) advises."""

import math
from typing import NamedTuple

import numpy as np
import scipy  # which loads `stats` on its first use

from chance_pareto.model.fixed_point import Floats
from chance_pareto.report.cells import Cell, Method, complete_blocks
from chance_pareto.report.runs import Runs, credited_values

LEVEL = 0.05


class Ranks(NamedTuple):
    blocks: list[list[Cell]]  # for each instance, a cell of each method
    ranks: Floats  # in the same shape; 1 is the best, and ties share their mean
    p_value: float | None  # none for a single instance
    critical_difference: float

    @property
    def methods(self) -> list[Method]:
        return [cell.method for cell in self.blocks[0]]

    @property
    def means(self) -> Floats:
        return np.asarray(self.ranks.mean(axis=0))

    @property
    def is_significant(self) -> bool:
        return self.p_value is not None and self.p_value < LEVEL

    def groups(self) -> list[tuple[float, float]]:
        """The longest spans of mean ranks within which no difference is shown."""
        means = sorted(self.means.tolist())
        reach = self.critical_difference if self.is_significant else math.inf
        spans: dict[int, int] = {}
        for first, mean in enumerate(means):
            spans.setdefault(int(np.searchsorted(means, mean + reach)) - 1, first)
        return [(means[first], means[last]) for last, first in spans.items() if last > first]


def ranks_of(runs: Runs) -> Ranks:
    blocks = complete_blocks(runs)
    # Twelve digits, so that equal values tie whatever their number and order.
    means = [[float(f"{credited_values(c, runs[c]).mean():.12g}") for c in row] for row in blocks]
    ranks = scipy.stats.rankdata(-np.array(means), axis=1)
    instances, methods = ranks.shape
    q = scipy.stats.studentized_range.ppf(1 - LEVEL, methods, np.inf) / math.sqrt(2)  # Nemenyi's
    difference = q * math.sqrt(methods * (methods + 1) / (6 * instances))
    return Ranks(blocks, ranks, _p_value(ranks) if instances > 1 else None, float(difference))


def _p_value(ranks: Floats) -> float:
    decided = ranks[np.ptp(ranks, axis=1) > 0]
    if not len(decided):
        return 1.0
    if ranks.shape[1] == 2:  # where Friedman's test is the sign test
        return float(scipy.stats.binomtest(int((decided[:, 0] == 1).sum()), len(decided)).pvalue)
    return float(scipy.stats.friedmanchisquare(*ranks.T).pvalue)


def verdict_in_words(ranks: Ranks) -> str:
    if ranks.p_value is None:
        return "One instance: not tested"
    test = "Sign test" if len(ranks.methods) == 2 else "Friedman's test"
    return f"{test} on {len(ranks.blocks)} instances: p = {ranks.p_value:.2g}"
