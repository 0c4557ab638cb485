"""Settle a node by going through its sets, where few items are chosen and the dual is weak."""

import math
import time

import numpy as np
from scipy import sparse

from chance_pareto.kernel.bounds.few import FewSearch
from chance_pareto.problem import Problem
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.proof.tree import Node
from chance_pareto.risk.knapsack import FREE, IN
from chance_pareto.search.monitor import Monitor

MOST_CHOSEN, MOST_ELEMENTS, MOST_ITEMS = 8, 4096, 20_000
LEAST_GAP, HANDFUL = 0.02, 4  # within this gap the dual does better, for more items than these
TIME_SHARE, FIXED_WORK = 0.85, 1e9  # for all nodes: of a time limit, or else without one
PATIENCE = 0.1  # the share of that after which a search that is behind gives way to the dual
ENDLESS = 1e18
PIECE_WORK, CHECK_WORK = 20_000_000, 50_000  # after which Ctrl-C is heard; to judge one set


class FewProof:
    def __init__(self, problem: Problem, incumbent: Incumbent, monitor: Monitor) -> None:
        self._problem, self._incumbent, self._monitor = problem, incumbent, monitor
        self._work = ENDLESS if monitor.time_limit else FIXED_WORK
        self._deadline = time.perf_counter() + TIME_SHARE * monitor.seconds_left

    @property
    def _is_spent(self) -> bool:
        return self._work <= 0 or time.perf_counter() > self._deadline

    def suits(self, node: Node) -> bool:
        """It skips an item that adds nothing, so such an item must not be what lets a set fit."""
        problem, objective, best = self._problem, self._problem.objective, self._incumbent.best
        is_free, chosen = node.states == FREE, len(best.items) - len(problem.limits.include)
        return (
            objective.counts_elements
            and objective.n_elements <= MOST_ELEMENTS
            and not (self._is_spent or problem.limits.linear or problem.target)
            and problem.costs.is_monotone(problem.tail)
            and 0 < chosen <= MOST_CHOSEN
            and (chosen <= HANDFUL or objective.gap(best.value, self._monitor.bound) > LEAST_GAP)
            and 0 < is_free.sum() <= MOST_ITEMS
            and bool((node.knapsack.costs[is_free] > 0).all())
        )

    def settles(self, node: Node) -> bool:
        """Whether the incumbent has been shown each of its sets that is better."""
        incumbent, knapsack = self._incumbent, node.knapsack
        free, inside = np.flatnonzero(node.states == FREE), np.flatnonzero(node.states == IN)
        covers, base = self._covers(free, inside)
        room = knapsack.capacity - float(knapsack.costs[inside].sum())
        places = min(knapsack.most_items - len(inside), len(free))
        search = FewSearch(covers.ravel().data, knapsack.costs[free].tolist(), room, places)
        incumbent.consider(inside.tolist())
        started, work_at_first = time.perf_counter(), self._work
        while not (search.is_finished or self._is_spent):
            self._monitor.check()
            before = search.work
            found = search.advance(PIECE_WORK, incumbent.threshold - base)
            self._work -= search.work - before + CHECK_WORK
            if found:
                incumbent.consider(np.union1d(inside, free[found]).tolist())
            # The sets that are left are those of the later items alone. This errs toward hope.
            done = 1 - search.first_items_left ** len(incumbent.best.items)
            used = 1 - self._work / work_at_first
            if self._monitor.time_limit:
                used = (time.perf_counter() - started) / max(self._deadline - started, 1e-9)
            if used > max(done, PATIENCE):
                self._work = 0
        return search.is_finished

    def _covers(self, free: np.ndarray, inside: np.ndarray) -> tuple[np.ndarray, int]:
        """For each free item, the bits of what it adds to those inside; and their value."""
        objective = self._problem.objective
        starts, elements = (np.asarray(objective.stored.arrays[n]) for n in ("starts", "elements"))
        shape = objective.n_items, 64 * math.ceil(max(objective.n_elements, 1) / 64)
        matrix = sparse.csr_array((np.ones(len(elements), bool), elements, starts), shape)
        is_covered = matrix[inside].toarray().any(axis=0)
        bits = np.packbits(matrix[free].toarray() & ~is_covered, axis=1)
        return bits.view(np.uint64), int(is_covered.sum())
