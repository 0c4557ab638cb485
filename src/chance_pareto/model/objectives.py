"""The built-in objectives."""

from typing import TYPE_CHECKING, Literal, NamedTuple

from chance_pareto.errors import InputError
from chance_pareto.model.registry import Registry

if TYPE_CHECKING:  # a run job needs none of it
    from chance_pareto.model.reading import Reading


class ObjectiveKind(NamedTuple):
    name: str
    help: str
    reads: Literal["graph", "sets", "similarities", "values"]
    build: str  # makes its SetFunction from what was read, and from the values if it takes them
    compiled: str  # the kernel's class, which takes n_elements and the SetFunction's arrays
    takes_values: bool = False
    # These two take the same arguments, and need f to add up each element's best entry.
    dual: str | None = None  # for a tighter bound, and the exact solver
    specialist: str | None = None  # a local search that knows its form
    rescans: bool = False  # when an item leaves, each of its elements looks for the next best
    is_drawn: bool = False  # `build` gives a network, and the function is drawn from that
    regrets: str | None = None  # for a finer grid, where its numbers need one
    code: str = "problem.objectives.base:Objective"  # its class, or a function that picks one
    takes_quota: bool = False
    # For the proof, where there is a dual: its integer programme, and the least step of its score.
    programme: str = "proof.programme:layered_programme"
    step: str = "problem.objectives.entries:least_step"
    relocator: str | None = None  # its own search, where the number of items is all that counts
    bounder: str | None = None  # its own bound, where it has no dual to branch on

    def with_quota(self) -> "ObjectiveKind":
        return self._replace(
            compiled="kernel.objectives.quota:Quota",
            dual="kernel.objectives.quota:QuotaDual",
            specialist=None,
            relocator=None,
            regrets=None,
            code="problem.objectives.quota:Quota",
            programme="proof.quota_programme:quota_programme",
            step="problem.objectives.quota:least_step",
        )

    @property
    def may_be_points(self) -> bool:
        return self.reads == "similarities"

    def on_a_tree(self) -> "ObjectiveKind":
        """Facility location on many points, which keeps no entries."""
        return self._replace(
            compiled="kernel.spatial.nearest:NearestSite",
            dual=None,
            specialist=None,
            relocator=None,
            regrets=None,
            code="problem.objectives.spatial:Spatial",
            bounder="proof.spatial:CoreBound",
        )


Objective = ObjectiveKind  # as it was released
SUM = "sum"


OBJECTIVE_REGISTRY = Registry(
    "objective",
    ObjectiveKind(
        "graph-coverage",
        "A vertex covers itself and its neighbours. FILE is a graph.",
        reads="graph",
        build="model.coverage:graph_coverage",
        compiled="kernel.objectives.coverage:Coverage",
        takes_values=True,
        dual="kernel.bounds.duals:CoverageDual",
        specialist="kernel.local.weighting:Weighting",
        relocator="search.breeding:breeder_for",
        regrets="model.coverage:CoverageRegrets",
        code="problem.objectives.coverage:Coverage",
        takes_quota=True,
    ),
    ObjectiveKind(
        "set-coverage",
        "An item covers its elements. FILE has rows of item,element, or a table of 0 and 1; or "
        "distances or points, with --radius.",
        reads="sets",
        build="model.coverage:set_coverage",
        compiled="kernel.objectives.coverage:Coverage",
        takes_values=True,
        dual="kernel.bounds.duals:CoverageDual",
        specialist="kernel.local.weighting:Weighting",
        relocator="search.breeding:breeder_for",
        regrets="model.coverage:CoverageRegrets",
        code="problem.objectives.coverage:Coverage",
        takes_quota=True,
    ),
    ObjectiveKind(
        "facility-location",
        "The chosen item that is nearest, or most similar, serves each element. FILE has "
        "distances, points or similarities.",
        reads="similarities",
        build="model.facility:facility_location",
        compiled="kernel.objectives.facility:FacilityLocation",
        takes_values=True,
        dual="kernel.bounds.duals:FacilityDual",
        specialist="kernel.local.interchange:Interchange",
        relocator="search.relocating:Relocator",
        rescans=True,
        regrets="model.facility:regrets",
        code="problem.objectives.facility:facility_location",
    ),
    ObjectiveKind(
        "influence",
        "The expected spread of independent cascades from the chosen vertices. FILE is a graph.",
        reads="graph",
        build="model.influence:network",
        compiled="kernel.objectives.coverage:Coverage",
        takes_values=True,
        dual="kernel.bounds.duals:CoverageDual",
        specialist="kernel.local.weighting:Weighting",
        is_drawn=True,
        code="problem.objectives.influence:Influence",
    ),
    ObjectiveKind(
        SUM,
        "Each item has its own value. FILE has a column such as value, benefit or npv. With the "
        "costs in it too, it needs neither --objective nor --weights.",
        reads="values",
        build="model.sums:sum_of_values",
        compiled="kernel.objectives.sums:Sum",
        dual="kernel.objectives.sums:SumDual",
        regrets="model.coverage:CoverageRegrets",
        code="problem.objectives.sums:Sum",
    ),
)
OBJECTIVES = tuple(OBJECTIVE_REGISTRY)
DEFAULT_OBJECTIVE = OBJECTIVES[0]


class _Unnamed(str):
    """It equals the default's name, and tells that the user did not give that name."""


UNNAMED = _Unnamed(DEFAULT_OBJECTIVE)
# It is given, not named, so nothing is read or compiled for it.
PYTHON_FUNCTION = ObjectiveKind(
    "python", "", "sets", "", "", code="problem.objectives.callback:Callback"
)


def objective_for(
    name: str,
    values: bool,
    largest_component: bool,
    reading: "Reading",
    *,
    demand: bool = False,
    quota: bool = False,
) -> ObjectiveKind:
    """The objective of this name, if it can take these options."""
    objective = OBJECTIVE_REGISTRY.named(name)
    reading.check()
    if name == DEFAULT_OBJECTIVE and reading.radius is not None:  # the graph of what is within it
        objective = OBJECTIVE_REGISTRY["set-coverage"]
    if objective.reads != "similarities" and reading.radius is None:
        if reading.kind or reading.metric:
            raise InputError(
                f"{reading.kind or 'points'} need the objective facility-location. To cover "
                "what is near, give distances or points and a radius"
            )
    elif objective.reads != "sets" and reading.radius is not None:
        raise InputError(f"a radius goes with the objective set-coverage, not {name}")
    if largest_component and objective.reads != "graph":
        raise InputError("only a graph has a largest component")
    if reading.directed and objective.reads in ("sets", "values") and reading.radius is None:
        raise InputError("only a graph, or a list of distances, can be directed")
    if values and not objective.takes_values:
        raise InputError(f"{name} takes no values")
    if demand and objective.reads != "similarities" and reading.radius is None:
        raise InputError(
            "demand goes with points: give a radius to cover what is near, or the objective "
            "facility-location"
        )
    if quota and not objective.takes_quota:
        raise InputError(f"a quota goes with set-coverage or graph-coverage, not {name}")
    return objective


def reads_a_graph(objective: str) -> bool:
    return objective in OBJECTIVE_REGISTRY and OBJECTIVE_REGISTRY[objective].reads == "graph"
