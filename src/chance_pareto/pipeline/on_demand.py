"""The code that a job may load on demand, and that must therefore be in its key.

A job that loads anything else fails, so a mistake here is loud.
"""

from collections.abc import Iterator
from typing import NamedTuple

from chance_pareto.model.laws import EMPIRICAL, FIXED, LAW_REGISTRY, OBSERVED, SIMULATED, Law
from chance_pareto.model.limits import LINEAR_LIMITS
from chance_pareto.model.objectives import OBJECTIVE_REGISTRY, PYTHON_FUNCTION, SUM, ObjectiveKind
from chance_pareto.pipeline.stages.posing import BUDGET_VALUE, SIMULATOR_FOR
from chance_pareto.problem.costs.base import QUANTILE_FROM
from chance_pareto.problem.costs.symmetric import SKEWED
from chance_pareto.search.algorithms import ALGORITHM_REGISTRY, declared, is_plugin
from chance_pareto.search.assembly import SAMPLERS
from chance_pareto.search.choices import Search
from chance_pareto.search.evaluators import STUDIED_EVALUATOR, THREE_MOMENTS
from chance_pareto.search.greedy import WITHIN_LIMITS
from chance_pareto.search.plugins.files import PluginFiles
from chance_pareto.solver.running import (
    BOUNDED_ANSWER,
    CHEAPEST_SOLUTION,
    REFITTED,
    STARTED,
    TARGET_FOR,
)

# Which of its group's laws a table has is known only once it is read.
LAWS_OF_ROWS = LAW_REGISTRY[OBSERVED], LAW_REGISTRY[EMPIRICAL]
LAWS_OF_SIMULATORS = (LAW_REGISTRY[SIMULATED],)
LAWS_OF_TABLES = tuple(
    law for law in LAW_REGISTRY.values() if law not in LAWS_OF_ROWS + LAWS_OF_SIMULATORS
)
LAWS_OF_MODELS = LAW_REGISTRY["uniform"], LAW_REGISTRY[FIXED]
REFITTING = REFITTED, "model.affordable"


class ProblemCode(NamedTuple):
    """What the config tells of a problem, before anything is read."""

    objective: ObjectiveKind
    laws: tuple[Law, ...]
    has_values: bool
    is_correlated: bool = False
    may_have_limits: bool = False  # linear ones, which a table's columns may bring
    has_target: bool = False
    own_modules: tuple[str, ...] = ()  # that an objective of the user's own needs

    @property
    def libraries(self) -> list[str]:
        """Another release of these may draw other costs, or give a tail other digits."""
        return [] if self.laws == LAWS_OF_MODELS else ["numpy", "scipy"]

    @property
    def needs_the_prover(self) -> bool:
        """Whatever the algorithm: for a set that meets the limits, or that reaches the target."""
        return self.may_have_limits or self.has_target

    def libraries_to_solve(self, needs_bound: bool = False) -> list[str]:
        """Another release of the integer solver may find another set or bound in the same work."""
        return [*self.libraries, *(["highspy"] if needs_bound or self.needs_the_prover else [])]

    def _to_prove(self) -> Iterator[str]:
        objective = self.objective
        yield from filter(
            None, [BOUNDED_ANSWER, objective.dual, objective.specialist, objective.relocator]
        )
        yield from (objective.programme, objective.step, *self._own_bounds())

    @property
    def _forms(self) -> list[ObjectiveKind]:
        """Whether points are too many for a matrix is known only once they are read."""
        objective = self.objective
        return [objective, objective.on_a_tree()] if objective.may_be_points else [objective]

    def _own_bounds(self) -> Iterator[str]:
        return (form.bounder for form in self._forms if form.bounder)

    @property
    def _are_drawn(self) -> bool:
        return self.is_correlated or LAW_REGISTRY[SIMULATED] in self.laws

    def of_laws(self) -> Iterator[str]:
        yield from (law.code for law in self.laws)
        if self.is_correlated:
            yield from (law.correlated for law in self.laws)

    def for_bound(self) -> Iterator[str]:
        yield from self._to_pose()
        yield from filter(None, [self.objective.dual, self.objective.step, *self._own_bounds()])

    def for_search(self, search: Search) -> Iterator[str]:
        yield from self._to_pose()
        yield declared(search.algorithm).code
        if search.needs_bound:
            yield from self._to_prove()
        if search.evaluator == THREE_MOMENTS:
            yield SKEWED
        if search.samples:
            yield from SAMPLERS.values()
        if search.fresh_samples:
            yield "model.samples"
        if is_plugin(search.evaluator):
            yield STUDIED_EVALUATOR
        if search.samples and self.laws != LAWS_OF_MODELS:  # refitted costs are drawn again
            yield "model.samples"

    def _to_pose(self) -> Iterator[str]:
        objective = self.objective
        yield from (code for form in self._forms for code in (form.code, form.compiled))
        yield from (BUDGET_VALUE, *self.of_laws())
        yield from self.own_modules
        if self.laws != LAWS_OF_MODELS:
            yield from (*REFITTING, "risk.unequal_tail")
        if self.needs_the_prover:
            yield from (LINEAR_LIMITS, WITHIN_LIMITS, QUANTILE_FROM, STARTED, *self._to_prove())
            yield from (TARGET_FOR, CHEAPEST_SOLUTION, *SAMPLERS.values(), SKEWED)
            yield from (law.code for law in (*LAWS_OF_MODELS, *LAWS_OF_ROWS))
            for own in (declared("greedy"), declared("hybrid")):
                yield from filter(None, [own.code, own.aimed])
        if self.may_have_limits:  # the search for a first set poses a sum of its own
            yield from ProblemCode(OBJECTIVE_REGISTRY[SUM], self.laws, False).for_search(Search())
        if self._are_drawn:
            yield "solver.certifying"
        if LAW_REGISTRY[SIMULATED] in self.laws:
            yield SIMULATOR_FOR
        if self._are_drawn or any(law.is_sample for law in self.laws):
            yield from (*SAMPLERS.values(), *(law.code for law in LAWS_OF_MODELS))
        if objective.regrets and (self.has_values or objective.reads in ("similarities", "values")):
            yield from (*REFITTING, *(declared(name).code for name in ("greedy", "hybrid")))
            yield from filter(None, [objective.regrets, objective.specialist])


def of_plugin(plugin: PluginFiles) -> Iterator[str]:
    """One that imports more than the kernel may pose and solve any problem of its own."""
    yield from (modules := plugin.package_modules())
    if all(module.partition(".")[0] == "kernel" for module in modules):
        return
    yield from (PYTHON_FUNCTION.code, *(one.code for one in ALGORITHM_REGISTRY.values()))
    plain = list(OBJECTIVE_REGISTRY.values())
    for objective in plain + [own.with_quota() for own in plain if own.takes_quota]:
        problem = ProblemCode(
            objective,
            tuple(LAW_REGISTRY.values()),
            has_values=True,
            is_correlated=True,
            may_have_limits=True,
        )
        yield from (objective.build, *problem.for_search(Search(samples=1)))
