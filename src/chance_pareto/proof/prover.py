"""The hybrid solver's other half: it bounds the optimum, and closes the gap where it can."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from chance_pareto.problem import Problem
from chance_pareto.problem.objectives.entries import own_values
from chance_pareto.proof.bounds import QUICK, ROUNDS, THOROUGH, Bounder
from chance_pareto.proof.core import most_valuable
from chance_pareto.proof.duals import WARM_STEP, Effort
from chance_pareto.proof.enumeration import Enumeration
from chance_pareto.proof.exact import ExactSolver, needs_the_solver
from chance_pareto.proof.few import FewProof
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.proof.recombination import Recombination
from chance_pareto.proof.tree import Node, Tree
from chance_pareto.risk.knapsack import FREE
from chance_pareto.search.evaluators import declared_evaluator
from chance_pareto.search.greedy import gain_for_weight
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.run import Found
from chance_pareto.search.settings import Settings

FEW_ITEMS, FEW_IN_A_NODE = 12, 5  # free ones, whose sets are simply all tried
TRIES, FEW_TRIES = 30, 2  # that fail, to add an item to a small set and to a large one
ROUNDING_GAP = 0.03  # within which the relaxation points to good items
MAX_TREE_BYTES = 200e6
SOLVER_ENTRIES, SOLVER_ENTRIES_A_SECOND = 10_000, 2000
WITH_ROWS = 3  # times as many, under linear limits or quotas
SMALL_ENTRIES, ENTRIES_AN_ITEM = 1000, 15
DEEP = 10  # items that are still to be chosen
TIMED_ROUNDS = 100  # of an objective's own bound, by when it has long settled
# Without a time limit:
FURTHER = Effort(work=2e8, fewest=50, most=600, first_step=WARM_STEP)
DUAL_WORK, SOLVER_WORK, SUM_WORK = 3e8, 1e6, 5e9
NODE_WORK, SOLVER_STEP = 1e5, DUAL_WORK / SOLVER_WORK  # in the dual's units


class Prover(Bounder):
    """For costs of a known law. The interface is that of search/run.py."""

    solver_class = ExactSolver

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        monitor: Monitor,
        incumbent: Incumbent | None = None,
    ) -> None:
        super().__init__(problem, monitor, incumbent)
        self._solver = self.solver_class(problem, self.incumbent, monitor)
        self._core = most_valuable(problem, self.incumbent, monitor)
        self._enumeration = Enumeration(self.relaxation.whole, self.incumbent, monitor)
        self.is_finished = False
        self._recombination = Recombination(problem, self.incumbent, monitor)
        self._solver_rounds = self.relaxation.solver_rounds
        if own_values(problem.objective) is not None:
            self._solver_rounds = self.relaxation.solver_rounds_of_a_sum
        self._is_estimated = declared_evaluator(settings.evaluator).is_estimate
        self._has_own_bound = bool(problem.objective.kind.bounder)
        self._calls = max(settings.iterations, 1)

    @property
    def is_as_released(self) -> bool:
        return self.monitor.time_limit is None

    @property
    def is_thread_safe(self) -> bool:
        return self.tree is not None or self._has_own_bound

    @property
    def has_few_items(self) -> bool:
        return bool(np.sum(self.states == FREE) <= max(FEW_ITEMS, self.relaxation.few_items))

    @property
    def best(self) -> Found:
        return self.incumbent.best

    def learn(self, value: float, items: Sequence[int]) -> None:
        self.incumbent.adopt(value, items)

    def begin(self) -> None:
        if self._is_estimated:
            self._top_up()
        if self.has_few_items:
            self.try_all()
        elif not self._has_own_bound:  # whose first round may hold up the search for long
            self.relax(QUICK)
            self.is_finished = self.tree is not None and not self.tree
            self.is_finished |= bool(self.sums and self.sums.is_finished)

    def try_all(self) -> None:
        self._enumerate(math.inf, prunes=False)

    def _top_up(self) -> None:
        """An estimate may have been far too wary, so add the best items that truly fit."""
        problem, incumbent, means = self.problem, self.incumbent, self.problem.costs.expected
        gains = incumbent.gains_over(incumbent.best.items, glimpse=True)
        useful = np.flatnonzero((gains > 0) & (self.states == FREE)).tolist()
        tries = FEW_TRIES if problem.costs.moves_in_a_check(len(incumbent.best.items)) else TRIES
        useful.sort(key=lambda item: -gain_for_weight(float(gains[item]), means[item]))
        for item in useful:
            if not tries or len(incumbent.best.items) >= problem.most_items:
                return
            self.monitor.check()
            tries -= not incumbent.consider(sorted([*incumbent.best.items, item]))

    def suggest(self, items: Sequence[int]) -> None:
        self._recombination.suggest(items)

    def refine(self, work: float) -> None:
        self._core.search(work)

    def close(self) -> None:
        """Until the gap is closed, or the time is up; without a time limit, for a fixed work.

        Without a dual it tries for a number of calls, and for twice as many the next time.
        """
        is_timed = self.monitor.time_limit is not None
        if self._has_own_bound:
            self.own_bound.lower(TIMED_ROUNDS if is_timed else ROUNDS[THOROUGH])
            return
        if self.tree is None:
            self._enumerate(self._calls, prunes=True)
            self._calls *= 2
            return
        if self.sums:
            self.sums.lower(math.inf if is_timed else SUM_WORK)
            self.is_finished = self.sums.is_finished
            return
        tree, objective = self.tree, self.problem.objective
        most_work = tree.dual.work + self.relaxation.work + DUAL_WORK
        is_close = objective.gap(self.incumbent.value, self.monitor.bound) < ROUNDING_GAP
        if tree and is_close and (is_timed or tree.top.prices.entries <= SOLVER_ENTRIES / 2):
            self._round(tree.root.usage)
        self._few = FewProof(self.problem, self.incumbent, self.monitor)
        if tree and not self._few.suits(tree.top):
            tree.descend_again(THOROUGH if is_timed else FURTHER)
        node_bytes = 9 * len(self.states) + 8 * objective.n_elements + 1000
        for count in itertools.count():
            if not tree or len(tree) * node_bytes > MAX_TREE_BYTES:
                break
            self.monitor.check()
            work = tree.dual.work + self.relaxation.work + NODE_WORK * count
            work += SOLVER_STEP * self._solver.work
            if not is_timed and work > most_work:
                return
            if not self._few.suits(tree.top):
                self._recombination.catch_up()
            if not tree.tighten(THOROUGH):
                tree.try_the_most_used()
                self._settle(tree, tree.top, is_timed)
        self.is_finished = not tree
        if tree and is_timed:  # it is too large to grow, but good sets may still come
            self._recombination.keep_up()

    def _round(self, usage: np.ndarray) -> None:
        self._recombination.round(usage)

    def _settle(self, tree: Tree, node: Node, is_timed: bool) -> None:
        seconds = self.monitor.seconds_left if is_timed else 0
        if np.count_nonzero(node.states == FREE) <= FEW_IN_A_NODE:
            enumeration = Enumeration(node.knapsack, self.incumbent, self.monitor)
            enumeration.finishes(node.states, math.inf, prunes=False)
            tree.replace_top()
        elif self._few.suits(node) and self._few.settles(node):
            tree.replace_top()
        elif node.rounds >= self._solver_rounds:
            tree.branch()
        elif node.prices.entries <= _entries_for_the_solver(self.problem, node, seconds):
            self._solver.settle_top(
                tree, lambda work: not self.monitor.is_over and (is_timed or work <= SOLVER_WORK)
            )
        else:
            tree.branch()

    def _enumerate(self, calls: float, *, prunes: bool) -> None:
        if self._enumeration.finishes(self.states, calls, prunes=prunes):
            self.monitor.bound = max(self.incumbent.value, self.incumbent.unsettled)
            self.is_finished = True


def _entries_for_the_solver(problem: Problem, node: Node, seconds: float) -> float:
    """Past these, branching on the dual is quicker: the more so, the fewer items are wanted."""
    in_time = SOLVER_ENTRIES + SOLVER_ENTRIES_A_SECOND * seconds
    if needs_the_solver(problem):
        return WITH_ROWS * in_time
    is_free = node.states == FREE
    depth = min(float(node.prices.usage[is_free].sum()) / DEEP, 1)
    sparse = depth**2 * (SMALL_ENTRIES + ENTRIES_AN_ITEM * is_free.sum()) + is_free.sum()
    return min(float(sparse), in_time)
