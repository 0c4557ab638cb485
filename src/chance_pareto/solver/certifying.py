"""A search on costs that are drawn, and the certificate of its answer.

Three sets of rows take part. The evaluator weighs sets on a few. Many more tell which sets fit an
alpha that is a little stricter. And fresh ones, which have had no say in any set, certify the risk.
"""

import math
from typing import NamedTuple

import numpy as np

from chance_pareto.model import Samples, Weights
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.laws import EMPIRICAL
from chance_pareto.problem import Problem
from chance_pareto.problem.costs.drawn import DrawnCosts, capped
from chance_pareto.problem.costs.empirical import EmpiricalCosts
from chance_pareto.risk import Risk
from chance_pareto.risk.fresh import BLOCK, certifiable, certified_risks
from chance_pareto.risk.knapsack import Items
from chance_pareto.search.engine import Setup
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.settings import Settings

TUNING_ROWS, TUNING_CELLS, TUNING_IN_TAIL = 200_000, 12_000_000, 200
FRESH_ROWS, FRESH_CELLS, FRESH_IN_TAIL = 2_000_000, 100_000_000, 100
MOST_FRESH_CELLS = 4_000_000_000
# Shares of the time that is left.
TUNING_SHARE, FRESH_SHARE, SEARCH_SHARE = 0.15, 0.55, 0.3
SECONDS_A_BLOCK = 0.1


class Tuning(NamedTuple):
    """What to search on in the problem's place, and how many rows will certify the answer."""

    problem: Problem
    samples: Samples
    fresh_rows: int


class TunedCosts(EmpiricalCosts):
    """Many rows say which sets fit. An algorithm sees the true moments, where they are known."""

    def __init__(self, table: Floats, drawn: DrawnCosts, samples: Samples, budget: float) -> None:
        expected = table.mean(axis=1).tolist() if drawn.stored.are_observed else drawn.expected
        arrays = {"observations": capped(table, budget).ravel().data}
        super().__init__(Weights(EMPIRICAL, drawn.fingerprint, False, (), arrays), len(table))
        self._drawn, self._samples, self.expected = drawn, samples, expected

    @property
    def variances(self) -> list[float]:
        return super().variances if self._drawn.stored.are_observed else self._drawn.variances

    def weighed_rows(self) -> tuple[memoryview, int]:
        return self._samples.table, self._samples.scenarios


def tuned(problem: Problem, settings: Settings, setup: Setup) -> Tuning:
    costs, alpha, n_items, monitor = problem.costs, problem.alpha, problem.n_items, setup.monitor
    assert isinstance(costs, DrawnCosts)
    samples = setup.samples or costs.draw(
        costs.sample_count(settings.samples, alpha), problem.budget
    )
    wanted = min(max(TUNING_ROWS, TUNING_IN_TAIL / alpha), TUNING_CELLS / n_items)
    seconds = 0 if monitor.was_interrupted else TUNING_SHARE * monitor.seconds_left
    count = int(max(min(_plenty(monitor) * wanted, costs.rows_within(seconds)), 1))
    table, random = np.empty((n_items, count)), costs.random("tuning", settings.seed)
    for start in range(0, count, step := max(BLOCK // n_items, 1)):
        table[:, start : start + step] = costs.rows(
            random, min(step, count - start), np.arange(n_items), side=1
        )
    if count < samples.scenarios:
        table = np.hstack([table, np.reshape(samples.table, (n_items, -1))])
    tuning = TunedCosts(table, costs, samples, problem.budget)
    fresh = _fresh_rows(costs, problem._replace(costs=tuning), monitor)
    noise = math.sqrt(alpha * (1 - alpha) / table.shape[1])
    stricter = max(certifiable(alpha, fresh) - noise / 2, alpha / 1000)
    return Tuning(problem._replace(costs=tuning, alpha=stricter), samples, fresh)


def _plenty(monitor: Monitor) -> int:
    """A time limit is there to be used."""
    return 3 if monitor.time_limit else 1


def _fresh_rows(costs: DrawnCosts, searched: Problem, monitor: Monitor) -> int:
    drawn = costs.n_items
    if not costs.draws_every_item:  # about those of all the sets that a search ends with
        typical = float(np.median(np.asarray(searched.costs.means))) or searched.budget or 1
        size = min(searched.most_items, math.ceil(searched.budget / typical))
        drawn = min(drawn, 4 * size + 1)
    in_tail = min(FRESH_IN_TAIL / searched.alpha, MOST_FRESH_CELLS / drawn)
    wanted = max(_plenty(monitor) * min(FRESH_ROWS, FRESH_CELLS / drawn), in_tail)
    in_time = costs.rows_within(FRESH_SHARE * monitor.seconds_left) * costs.n_items / drawn
    return int(max(min(wanted, in_time), 100))


def fresh_risks(
    problem: Problem, sets: list[list[int]], rows: int, seed: int, monitor: Monitor
) -> list[Risk]:
    costs = problem.costs
    assert isinstance(costs, DrawnCosts)
    random = costs.random("fresh", seed)

    def draw(count: int, items: Items) -> Floats:
        return costs.rows(random, count, items, side=1)

    def has_time() -> bool:
        return monitor.seconds_left > 0 and not monitor.was_interrupted

    block = max(costs.rows_within(SECONDS_A_BLOCK), 100) if monitor.time_limit else BLOCK
    return certified_risks(sets, draw, problem.budget, problem.alpha, rows, has_time, int(block))
