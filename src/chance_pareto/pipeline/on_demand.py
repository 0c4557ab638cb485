"""The code that a job may load on demand, and that must therefore be in its key.

A job that loads anything else fails, so a mistake here is loud.
"""

from collections.abc import Iterator
from typing import NamedTuple

from chance_pareto.model.laws import EMPIRICAL, FIXED, LAW_REGISTRY, OBSERVED, SIMULATED, Law
from chance_pareto.model.objectives import OBJECTIVE_REGISTRY, PYTHON_FUNCTION, ObjectiveKind
from chance_pareto.pipeline.stages.posing import BUDGET_VALUE, SIMULATOR_FOR
from chance_pareto.problem.costs.symmetric import SKEWED
from chance_pareto.search.algorithms import ALGORITHM_REGISTRY, declared
from chance_pareto.search.assembly import SAMPLERS
from chance_pareto.search.choices import Search
from chance_pareto.search.evaluators import THREE_MOMENTS
from chance_pareto.search.plugins.files import PluginFiles
from chance_pareto.solver.running import BOUNDED_ANSWER, REFITTED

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

    @property
    def libraries(self) -> list[str]:
        """Another release of these may draw other costs, or give a tail other digits."""
        return [] if self.laws == LAWS_OF_MODELS else ["numpy", "scipy"]

    @property
    def _are_drawn(self) -> bool:
        return self.is_correlated or LAW_REGISTRY[SIMULATED] in self.laws

    def of_laws(self) -> Iterator[str]:
        yield from (law.code for law in self.laws)
        if self.is_correlated:
            yield from (law.correlated for law in self.laws)

    def for_bound(self) -> Iterator[str]:
        yield from self._to_pose()
        yield from filter(None, [self.objective.dual])

    def for_search(self, search: Search) -> Iterator[str]:
        objective = self.objective
        yield from self._to_pose()
        yield declared(search.algorithm).code
        if search.needs_bound:
            yield from filter(None, [BOUNDED_ANSWER, objective.dual, objective.specialist])
        if search.evaluator == THREE_MOMENTS:
            yield SKEWED
        if search.samples:
            yield from SAMPLERS.values()
        if search.samples and self.laws != LAWS_OF_MODELS:  # refitted costs are drawn again
            yield "model.samples"

    def _to_pose(self) -> Iterator[str]:
        objective = self.objective
        yield from (objective.code, objective.compiled, BUDGET_VALUE, *self.of_laws())
        if self.laws != LAWS_OF_MODELS:
            yield from (*REFITTING, "risk.unequal_tail")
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
    for objective in OBJECTIVE_REGISTRY.values():
        problem = ProblemCode(
            objective, tuple(LAW_REGISTRY.values()), has_values=True, is_correlated=True
        )
        yield from (objective.build, *problem.for_search(Search(samples=1)))
