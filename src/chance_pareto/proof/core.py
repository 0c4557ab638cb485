"""Better sets among the items that the linear relaxation is least sure of. It proves nothing.

It serves a programme that is linear in the items alone, and has few rows that those items touch:
a sum of values under limits, or the cheapest way to meet a few quotas.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from chance_pareto.kernel.local.tabu import TabuSearch
from chance_pareto.model.fixed_point import Floats, Items, flat
from chance_pareto.problem import Problem
from chance_pareto.problem.objectives.entries import own_values
from chance_pareto.proof.highs import model_of
from chance_pareto.proof.highs_model import Model, relaxed
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.proof.programme import Question, programme_of
from chance_pareto.proof.scaling import scale_of
from chance_pareto.risk.knapsack import first_states, limit_rows
from chance_pareto.search.monitor import Monitor

MOST_ENTRIES, MOST_ROWS, MOST_ITEMS = 2_000_000, 128, 300
UNIT = 4096  # of a row's typical amount, in the search's whole numbers
FAR = 2**22  # in those numbers; the rows' sum must fit 32 bits
STEPS, STEPS_AT_ONCE = 3000, 200  # from one start
MOST_REFUSED = 20  # sets in a turn, after which the rows are taken to be stale
START_WORK = 2e5
TRIAL_STARTS, LEAST_WORK = 200, 2e4  # with less work for each of so many starts, they are stuck
FEWEST_ITEMS = 25  # the integer solver settles fewer at once
REACH = 0.3, 1.0  # the range of the share of the gap that a start may spend on penalties
ROW_WEIGHTS = 0.5, 2.0  # the least and the most that a row counts for


class Core(NamedTuple):
    items: Items  # among the programme's free ones, by rising penalty
    base: Floats  # the relaxation's solution, rounded
    shares: Floats  # by which it flips each of the items from there
    gap_at_zero: float  # the relaxation's value, less the penalties of the base
    search: TabuSearch


class CoreSearch:
    def __init__(
        self,
        question: Callable[[], Question | None],
        threshold: Callable[[], float],
        take: Callable[[list[int]], bool],
        monitor: Monitor,
    ) -> None:
        """`threshold` is what a better set is worth at least; `take` says whether one was."""
        self._question, self._threshold, self._take = question, threshold, take
        self._monitor, self._random = monitor, np.random.default_rng(0)
        self._is_of_use = True

    def search(self, work: float) -> None:
        question = self._question() if self._is_of_use else None
        core = question and _core_of(question, self._random.bytes(32), self._monitor.seconds_left)
        self._is_of_use = bool(core)
        if not (question and core):
            return
        programme, tabu, refused = question.programme, core.search, 0
        base_value = programme.constant + float(programme.worths[: len(core.base)] @ core.base)
        starts = 0
        while tabu.work < work - starts * START_WORK and refused < MOST_REFUSED:
            if self._is_in_the_way(starts, tabu.work):
                return
            if (gap := core.gap_at_zero - self._threshold()) < 0:
                return
            tabu.restart(
                np.flatnonzero(self._random.random(len(core.items)) < core.shares).tolist()
            )
            reach = self._random.uniform(*REACH)
            while 0 <= tabu.steps < STEPS and refused < MOST_REFUSED:
                self._monitor.check()
                least_gain = self._threshold() - base_value
                flipped = tabu.advance(tabu.steps + STEPS_AT_ONCE, least_gain, reach * gap)
                if flipped is not None:
                    chosen = core.base.copy()
                    chosen[core.items[flipped]] = 1 - chosen[core.items[flipped]]
                    refused += not self._take(programme.items_of(chosen))
            starts += 1

    def _is_in_the_way(self, starts: int, work: int) -> bool:
        """Starts that are stuck at once run in Python alone, and hold up the proof's thread."""
        is_stuck = starts >= TRIAL_STARTS and work < LEAST_WORK * starts
        return is_stuck and self._monitor.time_limit is not None


def most_valuable(problem: Problem, incumbent: Incumbent, monitor: Monitor) -> CoreSearch:
    def question() -> Question | None:
        if not problem.limits.linear or own_values(problem.objective) is None:
            return None
        budget = problem.costs.tangent(incumbent.best.items, problem.budget, problem.tail)
        programme = programme_of(problem, first_states(problem.limits, problem.n_items))
        return Question(programme, [budget, *limit_rows(problem.limits, problem.n_items)])

    return CoreSearch(question, lambda: incumbent.threshold, incumbent.consider, monitor)


def _core_of(question: Question, key: bytes, seconds: float) -> Core | None:
    programme, n_free = question.programme, len(question.programme.free)
    if n_free < FEWEST_ITEMS or programme.size > MOST_ENTRIES:
        return None
    model = model_of(*question, seconds)
    others = model["floors"][n_free:]
    is_linear = len(others) <= MOST_ROWS and (others > 1 - 1e-6).all()
    if not (is_linear and (found := relaxed(model))):
        return None
    (solution, reduced, prices), scale = found, scale_of(programme.worths)
    base, worths = np.rint(solution[:n_free]), programme.worths[:n_free]
    is_open = model["floors"][:n_free] < 1
    penalties, doubts = np.abs(reduced[:n_free]) / scale, np.abs(solution[:n_free] - base)
    items = np.lexsort((-doubts, penalties, ~is_open))[: min(MOST_ITEMS, int(is_open.sum()))]
    signs = 1 - 2 * base[items]
    changes, excess = _rows_of(model, np.r_[base, np.ones(len(solution) - n_free)], items, prices)
    if not 0 < len(excess) <= MOST_ROWS:
        return None
    search = TabuSearch(
        key,
        (signs * worths[items]).tolist(),
        penalties[items].tolist(),
        flat(np.floor(changes * signs).T, np.int32),
        flat(np.floor(excess), np.int32),
    )
    bound = programme.constant + float(programme.worths @ solution)
    return Core(items, base, doubts[items], bound, search)


def _rows_of(model: Model, base: Floats, items: Items, prices: Floats) -> tuple[Floats, Floats]:
    """Those that the items can break: what each adds, and the excess of the base. A row counts for
    more the higher its price."""
    starts, columns, amounts = model["matrix"]
    matrix = sparse.csr_array((amounts, columns, starts), shape=(len(prices), len(base)))
    own, excess = matrix[:, items], matrix @ base - model["highs"]
    most = excess + (own * (1 - 2 * base[items])).maximum(0).sum(axis=1)
    rows = np.flatnonzero((most > 0) & (np.diff(own.indptr) > 0))[: MOST_ROWS + 1]
    table = own[rows].toarray()
    typical = np.sqrt((table**2).sum(axis=1) / np.count_nonzero(table, axis=1))
    stakes = np.abs(prices[rows]) * typical
    weights = (stakes / (stakes[stakes > 0].mean() if stakes.any() else 1)).clip(*ROW_WEIGHTS)
    factors = UNIT * weights / typical
    return table * factors[:, None], (excess[rows] * factors).clip(-FAR, FAR)
