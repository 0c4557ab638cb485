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
TIME_SHARE = 0.85  # of what is left, for all nodes
PATIENCE = 0.1  # the share of that after which a search that is behind gives way to the dual
PIECE_WORK = 20_000_000  # after which Ctrl-C is heard


class FewProof:
    def __init__(self, problem: Problem, incumbent: Incumbent, monitor: Monitor) -> None:
        self._problem, self._incumbent, self._monitor = problem, incumbent, monitor
        # A run without a time limit must stay as it was released, so it gets none.
        seconds = TIME_SHARE * monitor.seconds_left if monitor.time_limit else -math.inf
        self._deadline = time.perf_counter() + seconds

    @property
    def _is_spent(self) -> bool:
        return time.perf_counter() > self._deadline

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
        started = time.perf_counter()
        while not (search.is_finished or self._is_spent):
            self._monitor.check()
            found = search.advance(PIECE_WORK, incumbent.threshold - base)
            if found:
                incumbent.consider(np.union1d(inside, free[found]).tolist())
            # The sets that are left are those of the later items alone. This errs toward hope.
            done = 1 - search.first_items_left ** len(incumbent.best.items)
            used = (time.perf_counter() - started) / max(self._deadline - started, 1e-9)
            if used > max(done, PATIENCE):
                self._deadline = -math.inf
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
