"""The best set among a few good items, by the integer solver. It finds sets, and proves nothing."""

import itertools
import time
from collections import deque
from collections.abc import Iterable, Sequence

import numpy as np

from chance_pareto.model.fixed_point import Floats
from chance_pareto.problem import Problem
from chance_pareto.problem.objectives.entries import own_values
from chance_pareto.proof import highs
from chance_pareto.proof.exact import needs_the_solver
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.proof.programme import Programme, Question, programme_of, worths_at_rank
from chance_pareto.risk.knapsack import FREE, OUT, Row, first_states, limit_rows
from chance_pareto.search.monitor import SECONDS_BETWEEN_CHECKS, Monitor

FIRST_WIDTH, LEAST_WIDTH = 2.5, 1.3  # items in the pool, for each of the best set
MOST_SETS, MOST_ITEMS, MOST_TANGENTS = 100, 5000, 30
IDLE_ROUNDS, FEW_IDLE_ROUNDS = 12, 5  # in a row, after which it gives up; fewer with no time limit
WORK = 1e5  # the programme's entries, times the solver's checks


class Recombination:
    """The pool grows while the solver finishes it, and shrinks when it does not."""

    def __init__(
        self, problem: Problem, incumbent: Incumbent, monitor: Monitor, learns: bool = False
    ) -> None:
        """If it `learns`, it keeps the tangent at the last set that each programme overrated."""
        self._tangents: deque[Row] = deque(maxlen=MOST_TANGENTS if learns else 0)
        self._problem, self._incumbent, self._monitor = problem, incumbent, monitor
        self._suggested: deque[Sequence[int]] = deque(maxlen=MOST_SETS)
        self._n_suggested, self._due, self._patience = 0, 1, 1
        self._width = FIRST_WIDTH
        self._is_a_sum = own_values(problem.objective) is not None  # its pool soon holds all

    def suggest(self, items: Sequence[int]) -> None:
        self._suggested.appendleft(items)
        self._n_suggested += 1

    def catch_up(self) -> None:
        """Pool the latest suggestions: after each, or more seldom while it is all in vain."""
        if self._n_suggested >= self._due:
            seen, best = self._n_suggested, self._incumbent.best
            is_finished = self._pool(self._suggested.copy())
            pays = (is_finished and not self._is_a_sum) or self._incumbent.best != best
            self._patience = max(self._patience // 2, 1) if pays else 2 * self._patience
            self._due = seen + self._patience

    def keep_up(self) -> None:
        """Until the monitor stops it."""
        while True:
            self._monitor.check()
            self.catch_up()
            time.sleep(SECONDS_BETWEEN_CHECKS)

    def until_idle(self) -> None:
        """Pool the items that would add most to the best set, for as long as that helps."""
        incumbent, means, idle = self._incumbent, np.asarray(self._problem.costs.means), 0
        most_idle = IDLE_ROUNDS if self._monitor.time_limit else FEW_IDLE_ROUNDS
        while self._problem.objective.has_dual and idle < most_idle:
            self._monitor.check()
            best = incumbent.best
            ratios = incumbent.gains_over(best.items) / means.clip(min=1e-9 * means.max() or 1)
            self.round(ratios.clip(min=0) / (ratios.max() or 1))
            self.catch_up()
            idle = idle + 1 if incumbent.best == best else 0

    def round(self, usage: Floats) -> None:
        """Pool the items that a linear relaxation uses most."""
        used = np.flatnonzero(usage > 0.01)
        self._pool([item] for item in used[np.argsort(-usage[used], kind="stable")].tolist())

    def _pool(self, sets: Iterable[Sequence[int]]) -> bool:
        best = self._incumbent.best.items
        pool, most = set(best), self._width * len(best) + 10
        for items in itertools.takewhile(lambda _: len(pool) < most, sets):
            pool.update(items)
        if not (is_finished := self._finishes(sorted(pool), best)):
            self._width = max(0.8 * self._width, LEAST_WIDTH)
        elif len(pool) >= most:
            self._width *= 1.15
        return is_finished

    def _finishes(self, pool: Sequence[int], best: Sequence[int]) -> bool:
        problem, incumbent, monitor = self._problem, self._incumbent, self._monitor
        if len(pool) > MOST_ITEMS or not problem.objective.has_dual:
            return False
        states = first_states(problem.limits, problem.n_items)
        states[(states == FREE) & ~np.isin(np.arange(len(states)), pool)] = OUT
        # A better set will hardly serve an element worse than the incumbent's third choice does.
        lowest = worths_at_rank(problem.objective, np.array(best, dtype=np.intp), 2)
        programme = programme_of(problem, states, lowest)
        if not len(programme.free) or programme.size > WORK:
            return not len(programme.free)
        programme, rows = self._question(programme, best)
        refused: list[list[int]] = []

        def on_set(items: list[int]) -> None:
            if items not in refused and not incumbent.consider(items):
                refused.append(items)

        def goes_on(bound: float, checks: int) -> bool:
            is_wanted = bound >= self._wanted() and not monitor.is_over
            return is_wanted and checks * programme.size < WORK

        listener = highs.Listener(on_set, goes_on, monitor)
        reply = highs.ask(programme, rows, self._wanted(), listener, self._start(best))
        if refused and self._tangents.maxlen:
            self._tangents.append(problem.costs.tangent(refused[-1], problem.budget, problem.tail))
        return reply.is_finished or reply.bound < self._wanted()

    def _question(self, programme: Programme, best: Sequence[int]) -> Question:
        problem = self._problem
        budget = problem.costs.tangent(best, problem.budget, problem.tail)
        rows = [budget, *limit_rows(problem.limits, problem.n_items), *self._tangents]
        return Question(programme, rows)

    def _wanted(self) -> float:
        """What a better set is worth at least, in that programme."""
        return self._incumbent.threshold

    def _start(self, best: Sequence[int]) -> Sequence[int] | None:
        return best if needs_the_solver(self._problem) else None
