"""A proven limit on the value of any set that truly meets the chance constraint."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Protocol

from chance_pareto.kernel.local.walker import Walker
from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.registry import code_at
from chance_pareto.problem import Problem
from chance_pareto.problem.objectives.entries import own_values
from chance_pareto.proof.duals import Effort
from chance_pareto.proof.enumeration import submodular_bound
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.proof.sums import SumProof
from chance_pareto.proof.tree import Tree
from chance_pareto.risk.knapsack import OUT, first_states
from chance_pareto.search.assembly import make_archive
from chance_pareto.search.cutting import cut_back
from chance_pareto.search.evaluators import EVALUATOR_REGISTRY, default_evaluator
from chance_pareto.search.greedy import fill
from chance_pareto.search.monitor import Monitor, OnProgress, Stop
from chance_pareto.search.settings import Settings

BRIEF = Effort(work=3e7, fewest=40, most=400)  # for an answer that took no longer
QUICK = Effort(work=1e8, fewest=100, most=400)  # where branch and bound will follow
THOROUGH = Effort(work=1e9, fewest=100, most=2000)
DESCENTS = 3  # the work of so many is for the first and for those of closer budgets
ROUNDS = {BRIEF: 4, QUICK: 4, THOROUGH: 8}  # of an objective's own bound


class OwnBound(Protocol):
    def lower(self, rounds: float) -> None:
        """The monitor's bound, until it has had so many rounds in all."""


def upper_bound(
    function: SetFunction,
    weights: Weights,
    budget: float,
    alpha: float,
    on_progress: OnProgress | None = None,
    watch: Monitor | None = None,
    effort: Effort = THOROUGH,
    known: tuple[float, Sequence[int]] | None = None,
) -> float:
    """A limit on the value, from a problem's stored parts."""
    problem = Problem.of(function, weights, budget, alpha)
    monitor = watch or Monitor(problem.objective)
    lower_the_bound(problem, monitor, effort, known, on_progress)
    return problem.objective.value_limit(monitor.bound)


def lower_the_bound(
    problem: Problem,
    monitor: Monitor,
    effort: Effort = THOROUGH,
    known: tuple[float, Sequence[int]] | None = None,
    on_progress: OnProgress | None = None,
) -> None:
    """`known` is a good feasible set, after its score. It spares the search for one."""
    with suppress(Stop):
        bounder = Bounder(problem := problem.for_bound(), monitor)
        if known:
            bounder.incumbent.adopt(*known)
        elif not problem.objective.is_slow:
            score, items = _greedy_set(problem, monitor)
            if problem.limits.linear_ones_allow(items):
                bounder.incumbent.adopt(score, items)
        bounder.relax(effort, on_progress)


def _greedy_set(problem: Problem, monitor: Monitor) -> tuple[float, list[int]]:
    evaluator = default_evaluator(problem.costs)
    settings = Settings(problem.budget, problem.alpha, "greedy", evaluator, None, 0, 0)
    archive = make_archive(problem, settings)
    archive.keep_thin()
    walker = Walker(archive)
    fill(walker, problem.budget, walker.glimpse(), problem.costs.means.tolist(), monitor)
    fits = problem.fits(items := walker.items())
    if fits is False or not (fits or EVALUATOR_REGISTRY[evaluator].is_sound):
        cut_back(archive, problem, evaluator)
        return archive.point(-1).value, archive.items(-1)
    return walker.value, items


class Bounder:
    """It lowers the monitor's bound, without the integer solver."""

    def __init__(
        self, problem: Problem, monitor: Monitor, incumbent: Incumbent | None = None
    ) -> None:
        self.problem, self.monitor = problem, monitor
        self.incumbent = incumbent or Incumbent(problem)
        self.relaxation = problem.costs.relaxation(
            problem.budget, problem.alpha, problem.most_items
        )
        states = first_states(problem.limits, problem.n_items)
        narrowed = self.relaxation.whole.narrowed(states)
        self.states = states.clip(OUT, OUT) if narrowed is None else narrowed
        self.tree: Tree | None = None
        self.sums: SumProof | None = None

    @cached_property
    def own_bound(self) -> OwnBound:
        given = self.problem, self.relaxation.whole, self.states, self.incumbent, self.monitor
        assert self.problem.objective.kind.bounder
        made: OwnBound = code_at(self.problem.objective.kind.bounder)(*given)
        return made

    def relax_by_gains(self) -> tuple[float, list[int]]:
        return submodular_bound(self.problem, self.relaxation.whole, self.states, self.monitor)

    def glance(self, effort: Effort) -> None:
        """One descent of the dual, under the loosest linear budget."""
        if tree := self._new_tree():
            tree.tighten(effort)

    @property
    def is_as_released(self) -> bool:
        """Whether a seeded answer depends on each step of it."""
        return False

    def _new_tree(self) -> Tree:
        given = self.problem, self.relaxation, self.incumbent, self.monitor
        self.tree = Tree(*given, self.is_as_released)
        return self.tree

    def relax(self, effort: Effort, on_progress: OnProgress | None = None) -> None:
        if self.problem.objective.kind.bounder:
            self.own_bound.lower(ROUNDS.get(effort, ROUNDS[THOROUGH]))
            return
        if not self.problem.objective.has_dual:
            self.relax_by_gains()
            return
        tree, most_work = self._new_tree(), DESCENTS * effort.work
        while tree and tree.dual.work < most_work and tree.tighten(effort):
            self.monitor.report(0)
            if on_progress:
                on_progress(min(tree.dual.work / most_work, 1))
        objective = self.problem.objective
        values, linear = own_values(objective) if tree else None, self.problem.limits.linear
        if values is not None and (
            search := self.relaxation.sum_search(values, self.states, linear)
        ):
            self.sums = SumProof(
                search, values, objective.is_integral, self.incumbent, self.monitor
            )
            self.sums.lower(effort.work)
