"""The hybrid solver: greedy, local search and a proof, each of which helps the others.

All feed one archive, which never loses its best. So the result is never worse than greedy's.
"""

import itertools
import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

from chance_pareto.callbacks import weakly
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.search.cutting import cut_back, errs_by_rounding_alone
from chance_pareto.search.evaluators import declared_evaluator
from chance_pareto.search.greedy import run_greedy
from chance_pareto.search.local import HOT, WARM, LocalSearch
from chance_pareto.search.monitor import Stop
from chance_pareto.search.run import Found, Prover, Run

# Shares of the iterations.
BRIEF_POLISH, ANNEALING, LAST_POLISH = 0.02, 0.8, 0.03
FIRST_ROUND, ROUND = 0.1, 0.5  # under a time limit
MOST_FOR_BRIEF_STEPS = 1_500_000  # iterations; more lengthen the annealing alone
FRESH_ROUNDS = 4  # after which every second round reheats the best set
MOVES_AN_ITEM = 2000  # that a round may grow to, for a large set
# The specialist's work in a turn, for each iteration. It has more while it beats annealing.
LEAST_WORK, MOST_WORK = 8, 200
FIRST_REFINING, REFINING, FIXED_REFINING = 1e8, 2e9, 1e9  # the prover's work, in a turn
EDGE = 1e-3  # of the budget; further below it, rounding has let no set in
FIRST_RETREAT = 1e-6  # of the budget, where an estimate has been too hopeful; it doubles
SECONDS_FOR_THE_PROVER = 0.5  # to end in
LONG_ROW = 2000  # elements of an item


def run_hybrid(run: Run) -> None:
    gap = run.monitor.gap
    if declared_evaluator(run.settings.evaluator).is_estimate:
        run.monitor.gap = None  # a set that may not fit closes none
    run_greedy(run)
    run.monitor.gap = gap
    _make_sure_of_the_best(run)
    run.monitor.value = run.archive.point(-1).value
    run.monitor.check()
    if run.monitor.value < run.problem.objective.total:
        Hybrid(run).solve()


def _make_sure_of_the_best(run: Run) -> float:
    """Or the search would end on, and the proof start from, a set that does not fit.

    Returns the least weight of one that did not.
    """
    is_sure = errs_by_rounding_alone(run.problem, run.settings.evaluator)
    if is_sure and run.archive.point(-1).weight < (1 - EDGE) * run.archive.budget:
        return math.inf
    return cut_back(run.archive, run.problem, run.settings.evaluator, bool(run.search.certify))


class Hybrid:
    def __init__(self, run: Run) -> None:
        self._run, self._monitor, self._iterations = run, run.monitor, run.settings.iterations
        self._local = LocalSearch(run, weakly(self._pause))
        self._prover: Prover | None = None
        run.monitor.check()
        if run.make_prover:
            self._prover = run.make_prover(run.problem, run.settings, run.monitor)
        self._sure_of, self._next_check = self._best_point(), 0
        self._retreat = FIRST_RETREAT * run.problem.budget
        self._annealed = -math.inf  # the best value that the specialist was given
        self._work, self._brief = LEAST_WORK, min(self._iterations, MOST_FOR_BRIEF_STEPS)

    def solve(self) -> None:
        try:
            self._local.polish(int(BRIEF_POLISH * self._brief))
            self._specialise(self._local.best())
            if self._prover and not self._begins_aside:
                self._exchange()
                self._prover.begin()
                self._pause()
            if self._monitor.time_limit:
                self._until_the_time_is_up()
            else:
                self._for_a_fixed_work()
        finally:
            self._exchange()

    @property
    def _begins_aside(self) -> bool:
        """Even a first bound may take seconds there, which the search can use."""
        return self._local.relocates and self._run.problem.objective.entries_an_item > LONG_ROW

    def _for_a_fixed_work(self) -> None:
        self._local.anneal_in_turns(self._share(ANNEALING))
        self._specialise(self._local.best())
        self._local.polish(self._share(LAST_POLISH))
        self._local.fill()
        if self._prover and self._iterations:
            self._refine(FIXED_REFINING)
            self._prover.close()

    def _until_the_time_is_up(self) -> None:
        archive, prover, moves = self._run.archive, self._prover, self._share(ROUND) + 1000
        self._specialise(self._local.anneal(self._share(FIRST_ROUND), HOT))
        self._refine(FIRST_REFINING)
        with self._closing_in_a_thread():
            for count in itertools.count(1):
                if self._local.is_small and not self._local.relocates:
                    found = self._local.anneal(moves // 3, HOT)
                elif count > FRESH_ROUNDS and count % 2 == 0:
                    found = self._local.anneal(moves, WARM, archive.items(-1))
                else:
                    found = self._local.anneal(moves, HOT)
                items = self._specialise(found)
                if not self._local.relocates:  # or it would take much of the time, and gain nothing
                    self._local.polish(int(BRIEF_POLISH * self._brief))
                self._local.fill()
                moves *= 2 if moves < MOVES_AN_ITEM * len(items) / 2 else 1
                if prover:
                    prover.suggest(items)
                    self._refine(REFINING)
                    if not (prover.is_thread_safe or self._begins_aside) and count.bit_count() == 1:
                        prover.close()

    @contextmanager
    def _closing_in_a_thread(self) -> Iterator[None]:
        prover, begins = self._prover, self._begins_aside
        if not (prover and (begins or prover.is_thread_safe)):
            yield
            return

        def close() -> None:
            with suppress(Stop):  # whose traceback would hold this run's frames in a cycle
                if begins:
                    prover.begin()
                if not (begins and prover.is_finished):
                    prover.close()

        thread = ThreadPoolExecutor(1)
        closing = thread.submit(close)
        try:
            yield
        finally:
            self._monitor.is_cancelled = True
            thread.shutdown(wait=False)
            # Its bound is true at every moment, so a long step of it need not be waited for.
            with suppress(TimeoutError):
                closing.result(SECONDS_FOR_THE_PROVER)

    def _specialise(self, start: Found) -> list[int]:
        self._annealed = max(self._annealed, start.value)
        found = self._local.specialise(self._work * self._brief, start)
        self._adapt_work(found.value > self._annealed)
        return found.items

    def _adapt_work(self, has_paid: bool) -> None:
        factor = 4 if has_paid and self._monitor.time_limit else 0.5
        self._work = round(min(max(self._work * factor, LEAST_WORK), MOST_WORK))

    def _refine(self, work: float) -> None:
        if self._prover:
            self._exchange()
            self._prover.refine(work)
            self._exchange()

    def _share(self, share: float) -> int:
        return int(share * self._iterations)

    def _pause(self) -> None:
        if self._local.moves >= self._next_check:
            self._exchange()
        sure_of = self._monitor.value
        self._run.note(min(self._local.moves, self._iterations - 1))
        self._monitor.value = sure_of
        self._monitor.check()
        is_proven = self._prover and self._prover.is_finished
        if is_proven or self._monitor.value >= self._run.problem.objective.total:
            raise Stop

    def _best_point(self) -> tuple[float, float]:
        best = self._run.archive.point(-1)
        return best.value, best.weight

    def _retreat_from(self, weight: float) -> None:
        """Or the search would go on finding such sets. The prover still looks beyond."""
        run = self._run
        if weight < math.inf and not errs_by_rounding_alone(run.problem, run.settings.evaluator):
            fitting = run.archive.point(-1).weight
            run.archive.lower_budget(max(weight - self._retreat, (weight + fitting) / 2, fitting))
            self._retreat *= 2

    def _exchange(self) -> None:
        """The search and the proof each get the better of their two best sets."""
        archive, prover = self._run.archive, self._prover
        if self._best_point() != self._sure_of:
            self._retreat_from(_make_sure_of_the_best(self._run))
            self._sure_of, size = self._best_point(), archive.point(-1).size
            self._next_check = self._local.moves + self._run.problem.costs.moves_in_a_check(size)
        value = archive.point(-1).value
        if prover and value > prover.best.value:
            prover.learn(value, archive.items(-1))
        elif prover and (best := prover.best).value > value:
            walker = Walker(archive, from_best=True)
            walker.jump(best.items)
            walker.end_archive()
        self._monitor.value = archive.point(-1).value
