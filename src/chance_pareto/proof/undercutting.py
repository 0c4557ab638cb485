"""For a target, in the prover's place: it raises the limit below the least budget.

Each pass asks the prover whether any set reaches the target within some budget. Where the costs
are certain the integer solver is asked for the cheapest set outright.
"""

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from chance_pareto.callbacks import weakly
from chance_pareto.problem import Problem
from chance_pareto.problem.objectives.entries import own_values
from chance_pareto.proof import highs
from chance_pareto.proof.bounds import BRIEF, QUICK
from chance_pareto.proof.cheapest import Cheapest
from chance_pareto.proof.core import MOST_ROWS, CoreSearch
from chance_pareto.proof.duals import Effort
from chance_pareto.proof.exact import ExactSolver
from chance_pareto.proof.programme import Programme, Question, programme_of
from chance_pareto.proof.prover import Prover
from chance_pareto.proof.recombination import Recombination
from chance_pareto.proof.tree import Node
from chance_pareto.risk.knapsack import FREE, Row, States, first_states, limit_rows
from chance_pareto.search.monitor import Aside, Monitor, Stop
from chance_pareto.search.run import Found
from chance_pareto.search.settings import Settings

HALVINGS, CLOSE_ENOUGH = 8, 0.1  # of the gap, for the dual's bound
FIRST_RUNG = 1 / 8  # of the gap
WIDEST_RUNG, NARROWEST_RUNG = 0.04, 0.003  # of the budget, that a pass leaves open
MOST_PASSES = 12  # without a time limit
FEW_DRAWN = 10  # free items, whose sets are all tried even where that proves nothing
MOST_ENTRIES, MOST_WORK = 500_000, 3e6  # of the whole programme; the second without a time limit


class AimedSolver(ExactSolver):
    """It asks for the cheapest set that reaches the target, which suits covers far better."""

    def _ask(
        self,
        node: Node,
        programme: Programme,
        rows: list[Row],
        threshold: float,
        listener: highs.Listener,
    ) -> highs.Reply:
        least = -node.knapsack.capacity

        def as_score(bound: float) -> float:
            return node.bound if bound >= least else -math.inf

        asked = listener._replace(
            goes_on=lambda bound, work: listener.goes_on(as_score(bound), work)
        )
        reply = highs.ask(programme.cheapest(node.knapsack.costs, threshold), rows, least, asked)
        return reply._replace(bound=as_score(reply.bound))


class AimedProver(Prover):
    solver_class = AimedSolver

    def _round(self, usage: np.ndarray) -> None:
        """The undercutter has a pool of its own."""


class Cheapening(Recombination):
    def __init__(self, problem: Problem, cheapest: Cheapest, monitor: Monitor) -> None:
        super().__init__(problem, cheapest, monitor)
        self._cheapest = cheapest

    def _question(self, programme: Programme, best: Sequence[int]) -> Question:
        return _cheapest_of(self._problem, self._cheapest, programme)

    def _wanted(self) -> float:
        return self._cheapest.wanted()

    def _start(self, best: Sequence[int]) -> Sequence[int]:
        return best


def _cheapest_of(problem: Problem, cheapest: Cheapest, programme: Programme) -> Question:
    turned = programme.cheapest(cheapest.charges(), cheapest.threshold)
    return Question(turned, limit_rows(problem.limits, problem.n_items))


class Undercutter:
    """The interface is that of a `Prover` in search/run.py."""

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        monitor: Monitor,
        cheapest: Cheapest,
        proves: bool = True,
    ) -> None:
        """Unless it `proves`, it only looks for better sets."""
        self._problem, self._settings, self._monitor = problem, settings, monitor
        self._cheapest, self._proves = cheapest, proves
        self._states = first_states(problem.limits, problem.n_items)
        self._pool = Cheapening(problem, cheapest, monitor)
        question = weakly(self._core_question)
        self._core = CoreSearch(question, cheapest.wanted, cheapest.offer, monitor)
        self._usage: np.ndarray | None = None  # of each item, in the closest linear relaxation
        self._has_prices = False  # by which a pass that is cut short still raises the floor
        self.is_thread_safe = problem.objective.has_dual

    @property
    def is_finished(self) -> bool:
        return self._cheapest.is_searched

    @property
    def best(self) -> Found:
        return self._cheapest.best

    def learn(self, value: float, items: Sequence[int]) -> None:
        self._cheapest.offer(items)

    def suggest(self, items: Sequence[int]) -> None:
        self._pool.suggest(items)

    def refine(self, work: float) -> None:
        self._core.search(work)

    def _core_question(self) -> Question | None:
        problem, objective = self._problem, self._problem.objective
        if not objective.has_dual or (
            objective.n_elements > MOST_ROWS and own_values(objective) is None
        ):
            return None
        return _cheapest_of(problem, self._cheapest, programme_of(problem, self._states))

    def begin(self) -> None:
        if self.is_finished or not (self._proves or np.sum(self._states == FREE) <= FEW_DRAWN):
            return
        prover = self._prover_at(budget := self._cheapest.below, restarts=False)
        if prover.has_few_items:
            prover.try_all()
            self._note(prover, budget)
            return
        if self.is_thread_safe and prover.relaxation.follows_budget:
            prover.glance(BRIEF)  # closer linear budgets may take seconds, and hold up the search
            self._note(prover, budget)
            self._has_prices = bool(prover.tree and prover.tree.spare < math.inf)
            self._usage = prover.tree.root.usage if prover.tree else None
        if not self._has_prices:
            self.bisect(BRIEF)

    def bisect(self, effort: Effort) -> None:
        """For the highest budget that the dual alone rules out."""
        cheapest = self._cheapest
        budget = high = cheapest.below
        for _ in range(HALVINGS):
            if self.is_finished or high - cheapest.floor < CLOSE_ENOUGH * (cheapest.below - high):
                return
            (prover := self._prover_at(budget, restarts=False)).relax(effort)
            if not self._note(prover, budget):
                high = budget
                self._usage = prover.tree.root.usage if prover.tree else None
            budget = (cheapest.floor + (high := min(high, cheapest.below))) / 2

    def close(self) -> None:
        """Until the gap is closed, or the time is up; without a time limit, for a fixed work."""
        is_timed, cheapest = self._monitor.time_limit is not None, self._cheapest
        if self._usage is not None and not self.is_finished:
            self._pool.round(self._usage)
        if not self._proves:
            self._pool.until_idle()
            return
        if self._problem.costs.are_certain and self.is_thread_safe and self._settles_outright():
            return
        share, passes = FIRST_RUNG, 0
        while not self.is_finished and (is_timed or passes < MOST_PASSES):
            if self.is_thread_safe:
                self._pool.catch_up()
            budget, passes = self._rung(share), passes + 1
            if self._rules_out(budget):
                share *= 2
            elif cheapest.below >= budget:  # and a second try would go the same way
                break
        if is_timed and self.is_thread_safe and not self.is_finished:
            self._pool.keep_up()

    def _rung(self, share: float) -> float:
        """The next budget to rule out: so far up the gap, unless a failure would count too."""
        floor, below = self._cheapest.floor, self._cheapest.below
        if self._has_prices:
            left = min((below - floor) / 2, WIDEST_RUNG * below)
            return below - left if left > NARROWEST_RUNG * below else below
        return min(floor + share * (below - floor), below) if floor < below else below

    def _rules_out(self, budget: float) -> bool:
        prover = self._prover_at(budget, restarts=True)
        with suppress(Stop):
            prover.relax(QUICK)
            if prover.monitor.bound >= self._cheapest.threshold:
                prover.close()
        is_ruled_out = self._note(prover, budget)
        self._monitor.check()
        return is_ruled_out

    def _prover_at(self, budget: float, *, restarts: bool) -> Prover:
        """If it `restarts`, it stops once a set is known to fit this budget."""
        self._monitor.check()
        problem, cheapest = self._problem._replace(budget=budget), self._cheapest

        def is_needless(aside: Monitor) -> bool:
            return restarts and (cheapest.below < budget or aside.bound < cheapest.threshold)

        aside = Aside(self._monitor, problem.objective, is_needless)
        cheapest.unsettled = -math.inf
        prover = AimedProver(problem, self._settings._replace(budget=budget), aside, cheapest)
        cheapest.relaxations.append(prover.relaxation)
        return prover

    def _note(self, prover: Prover, budget: float) -> bool:
        if is_ruled_out := prover.monitor.bound < self._cheapest.threshold:
            self._cheapest.searched_to(budget)
        elif prover.tree and self._cheapest.unsettled < self._cheapest.threshold:
            self._cheapest.searched_to(budget - prover.tree.spare)
        return is_ruled_out

    def _settles_outright(self) -> bool:
        """False if that is too large a programme, or leaves work for the passes."""
        if self.is_finished:
            return True
        (prover := self._prover_at(budget := self._cheapest.below, restarts=False)).relax(QUICK)
        if self._note(prover, budget) or not prover.tree:
            return self.is_finished
        if len(prover.tree) > 1 or (node := prover.tree.top).prices.entries > MOST_ENTRIES:
            return False
        return self._solve(node.states, node.lowest(self._cheapest.threshold), budget)

    def _solve(self, states: States, lowest: np.ndarray, budget: float) -> bool:
        """The states and levels are those of the sets that fit this budget."""
        problem, cheapest, monitor = self._problem, self._cheapest, self._monitor
        costs = np.asarray(problem.costs.expected)
        programme = programme_of(problem, states, lowest).cheapest(costs, cheapest.threshold)
        if not len(programme.free):
            return False

        def goes_on(bound: float, checks: int) -> bool:
            cheapest.searched_to(min(math.nextafter(-bound, -math.inf), budget))
            has_time = monitor.time_limit or checks * programme.size < MOST_WORK
            return bool(has_time and not self.is_finished and not monitor.is_over)

        rows, listener = (
            limit_rows(problem.limits, problem.n_items),
            highs.Listener(cheapest.offer, goes_on, monitor),
        )
        reply = highs.ask(programme, rows, -math.inf, listener, cheapest.best.items)
        goes_on(reply.bound, 0)
        return self.is_finished or not reply.is_finished
