"""Greedy and the hybrid solver at a target.

The archive lowers its budget below each set that reaches the target, so the searches for the most
value within the budget need no change.
"""

from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.problem import Problem
from chance_pareto.search.greedy import run_greedy
from chance_pareto.search.hybrid import Hybrid
from chance_pareto.search.monitor import Stop
from chance_pareto.search.run import Found, Run

CHECKS_IN_A_QUANTILE = 10  # of whether a set fits


def aim_greedy(run: Run) -> None:
    assert run.problem.target
    run.archive.aim_at(run.problem.target.score)
    run_greedy(run)
    trim(run.archive, run.problem)


def aim_hybrid(run: Run) -> None:
    aim_greedy(run)
    AimedHybrid(run).solve()


def trim(archive: Archive, problem: Problem) -> None:
    """Take from the best set, the dearest first, what it can reach the target without."""
    assert problem.target
    walker, means = Walker(archive, from_best=True), problem.costs.means
    for item in sorted(walker.items(), key=lambda item: -means[item]):
        if walker.value - walker.loss(item) >= problem.target.score:
            walker.flip_within(item, walker.weight)


class AimedHybrid(Hybrid):
    """Its prover keeps the cheapest set, by the budget that it truly needs."""

    def __init__(self, run: Run) -> None:
        self._shared: list[int] = []
        if run.make_prover:  # it may know a set where greedy found none
            self._learn_from(run, run.make_prover(run.problem, run.settings, run.monitor).best)
        super().__init__(run)
        self._sure_of = 0, -1

    def _learn_from(self, run: Run, best: Found) -> None:
        if best.items != self._shared:
            walker, self._shared = Walker(run.archive), best.items
            walker.jump(best.items)
            walker.offer()

    def _specialise(self, start: Found) -> list[int]:
        budget = self._run.archive.budget
        found = self._local.specialise(self._work * self._brief, start)
        self._adapt_work(self._run.archive.budget < budget or self._needs_every_element)
        return found.items

    @property
    def _needs_every_element(self) -> bool:
        """Annealing hardly ever ends on such a set."""
        problem = self._run.problem
        return bool(problem.target and problem.target.score >= problem.objective.total)

    def _pause(self) -> None:
        if self._local.moves >= self._next_check:
            self._exchange()
        self._run.note(min(self._local.moves, self._iterations - 1))
        self._monitor.check()
        if self._prover and self._prover.is_finished:
            raise Stop

    def _exchange(self) -> None:
        archive, prover = self._run.archive, self._prover
        assert prover
        if self._best_point() != self._sure_of:
            trim(archive, self._run.problem)
            self._sure_of, best = self._best_point(), self._local.best()
            prover.learn(*best)
            wait = CHECKS_IN_A_QUANTILE * self._run.problem.costs.moves_in_a_check(len(best.items))
            self._next_check = self._local.moves + wait
        self._learn_from(self._run, prover.best)
