"""A proven limit on the value of any set that truly meets the chance constraint."""

from collections.abc import Sequence
from contextlib import suppress

from chance_pareto.kernel.local.walker import Walker
from chance_pareto.model import SetFunction, Weights
from chance_pareto.proof.duals import Effort
from chance_pareto.proof.enumeration import submodular_bound
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.proof.knapsack import OUT
from chance_pareto.proof.relaxation import relaxation_of
from chance_pareto.proof.tree import Tree, first_states
from chance_pareto.search.assembly import make_archive
from chance_pareto.search.evaluators import default_evaluator
from chance_pareto.search.greedy import fill
from chance_pareto.search.monitor import Monitor, OnProgress, Stop
from chance_pareto.search.settings import Settings

BRIEF = Effort(work=3e7, fewest=40, most=400)  # for an answer that took no longer
QUICK = Effort(work=1e8, fewest=100, most=400)  # where branch and bound will follow
THOROUGH = Effort(work=1e9, fewest=100, most=2000)
DESCENTS = 3  # the work of so many is for the first and for those of closer budgets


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
    """`known` is a good feasible set with its value, and spares the search for one."""
    watch = watch or Monitor(function)
    with suppress(Stop):
        bounder = Bounder(function, weights, budget, alpha, watch)
        if weights.are_observed:  # no set is known to fit, so aim at what the relaxation attains
            bounder.incumbent.adopt(*bounder.relax_by_gains())
        elif known:
            bounder.incumbent.adopt(*known)
        elif not function.function:
            settings = Settings(budget, alpha, "greedy", default_evaluator(weights), None, 0, 0)
            archive = make_archive(function, weights, settings, None)
            archive.keep_thin()
            walker = Walker(archive)
            fill(walker, budget, walker.gains(), weights.arrays["means"].tolist(), watch)
            bounder.incumbent.adopt(walker.value, walker.items())
        bounder.relax(effort, on_progress)
    return function.value_limit(watch.bound)


class Bounder:
    """It lowers the watch's bound, without the integer solver."""

    def __init__(
        self, function: SetFunction, weights: Weights, budget: float, alpha: float, watch: Monitor
    ) -> None:
        n = len(function.labels)
        self.function, self.watch = function, watch
        self.incumbent = Incumbent(function, weights, budget, alpha)
        self.relaxation = relaxation_of(weights, n, budget, alpha, function.max_items)
        states = first_states(function)
        narrowed = self.relaxation.whole.narrowed(states)
        self.states = states.clip(OUT, OUT) if narrowed is None else narrowed
        self.tree: Tree | None = None

    def relax_by_gains(self) -> tuple[float, list[int]]:
        return submodular_bound(self.function, self.relaxation.whole, self.states, self.watch)

    def relax(self, effort: Effort, on_progress: OnProgress | None = None) -> None:
        if not (self.function.objective and self.function.objective.dual):
            self.relax_by_gains()
            return
        self.tree = tree = Tree(self.function, self.relaxation, self.incumbent, self.watch)
        most_work = DESCENTS * effort.work
        while tree and tree.dual.work < most_work and tree.tighten(effort):
            self.watch.report(0)
            if on_progress:
                on_progress(min(tree.dual.work / most_work, 1))
