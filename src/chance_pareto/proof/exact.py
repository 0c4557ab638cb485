"""Settle a node of the tree with the integer solver, whose every answer is checked."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from chance_pareto.problem import Problem
from chance_pareto.problem.objectives.entries import losses_of
from chance_pareto.proof import highs
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.proof.programme import Programme, programme_of
from chance_pareto.proof.tree import Node, Tree
from chance_pareto.risk.knapsack import Knapsack, Row
from chance_pareto.search.monitor import Monitor

MAX_ROUNDS = 200  # for one node, each of which cuts off a set


def needs_the_solver(problem: Problem) -> bool:
    """Whether it has rows of which the dual makes less than the integer solver does."""
    return bool(problem.limits.linear) or problem.objective.stored.has_quota


class ExactSolver:
    def __init__(self, problem: Problem, best: Incumbent, monitor: Monitor) -> None:
        self._problem, self._incumbent, self._monitor = problem, best, monitor
        self._objective = problem.objective
        self._is_monotone = problem.costs.is_monotone(problem.tail)
        self._cuts: list[Row] = []
        self.work = 0

    def settle_top(self, tree: Tree, goes_on: Callable[[int], bool]) -> None:
        """`goes_on` is told the solver's work so far."""
        node, incumbent = tree.top, self._incumbent
        threshold = incumbent.threshold
        programme = programme_of(self._problem, node.states, node.lowest(threshold))
        rows = [*node.knapsack.rows(), *self._cuts, *tree.relaxation.rows(node.knapsack)]
        found: list[list[int]] = []
        refused: list[list[int]] = []

        def on_set(items: list[int]) -> None:
            if items not in found[-1:]:
                found.append(items)
                refused.extend([] if incumbent.consider(items) else [items])

        def is_wanted(bound: float, checks: int) -> bool:
            tree.publish(min(bound, node.bound))
            # A set found elsewhere may have made the programme much smaller than this one.
            is_stale = node.bound - incumbent.threshold < (node.bound - threshold) / 2 and not found
            work = self.work + checks * programme.size
            return bound >= incumbent.threshold and goes_on(work) and not is_stale

        listener = highs.Listener(on_set, is_wanted, self._monitor)
        reply = self._ask(node, programme, rows, threshold, listener)
        self.work += (reply.work + 1) * programme.size
        self._cuts += map(self._without, refused)
        for items in refused[-1:]:
            tree.relaxation.refuse(self._indicator(items))
        node = replace(node, bound=min(node.bound, reply.bound), rounds=node.rounds + 1)
        if not reply.is_finished or node.bound < incumbent.threshold:
            tree.replace_top(node)
        elif found and found[-1] in refused and (parts := self._split(tree, node, found[-1])):
            tree.replace_top(*(node.child(knapsack=part) for part in parts))
        elif not found or node.rounds > MAX_ROUNDS:
            incumbent.give_up_on(node.bound)
            tree.replace_top()
        else:
            if found[-1] not in refused and found[-1] != incumbent.best.items:
                self._cuts.append(self._better_than(found[-1]))
            tree.replace_top(node)

    def _ask(
        self,
        node: Node,
        programme: Programme,
        rows: list[Row],
        threshold: float,
        listener: highs.Listener,
    ) -> highs.Reply:
        best = self._incumbent.best.items
        if self._incumbent.step < 4 * highs.tolerance_of(programme):
            rows.append(self._better_than(best))  # which the solver cannot tell from a better set
        start = best if needs_the_solver(self._problem) else None
        return highs.ask(programme, rows, threshold, listener, start)

    def _split(self, tree: Tree, node: Node, items: Sequence[int]) -> list[Knapsack]:
        return tree.relaxation.split(node.knapsack, node.states, self._indicator(items))

    def _indicator(self, items: Sequence[int]) -> np.ndarray:
        return np.bincount(items, minlength=self._objective.n_items).astype(float)

    def _without(self, items: Sequence[int]) -> Row:
        held = self._indicator(items)
        is_too_dear = self._is_monotone and self._problem.limits.linear_ones_allow(items)
        return Row(held if is_too_dear else 2 * held - 1, high=len(items) - 1)

    def _better_than(self, items: Sequence[int]) -> Row:
        """A better set has an item that adds to this one, or lacks one that takes from it."""
        drags = self._indicator(items) * (losses_of(self._objective) > 0)
        return Row((self._incumbent.gains_over(items) > 0) - drags, low=1 - drags.sum())
