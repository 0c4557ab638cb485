"""The built-in objectives."""

from typing import Literal, NamedTuple

from chance_pareto.model.registry import Registry


class Objective(NamedTuple):
    name: str
    help: str
    reads: Literal["graph", "sets", "similarities"]
    build: str  # makes its SetFunction from what was read, and from the values if it takes them
    compiled: str  # the kernel's class, which takes n_elements and the SetFunction's arrays
    takes_values: bool = False
    dual: Literal["coverage", "facility"] | None = None  # the form that gives it a tighter bound

    def refusal(self, values: bool, largest_component: bool) -> str | None:
        """Why it cannot take these options."""
        if largest_component and self.reads != "graph":
            return "only a graph has a largest component"
        return f"{self.name} takes no values" if values and not self.takes_values else None


OBJECTIVE_REGISTRY = Registry(
    "objective",
    Objective(
        "graph-coverage",
        "A vertex covers itself and its neighbours. FILE is a graph.",
        reads="graph",
        build="model.coverage:graph_coverage",
        compiled="kernel.coverage:Coverage",
        takes_values=True,
        dual="coverage",
    ),
    Objective(
        "set-coverage",
        "An item covers its elements. FILE has rows of item,element.",
        reads="sets",
        build="model.coverage:set_coverage",
        compiled="kernel.coverage:Coverage",
        takes_values=True,
        dual="coverage",
    ),
    Objective(
        "facility-location",
        "An element counts its highest similarity to a chosen item. FILE is a similarity matrix, "
        "or rows of item,element,similarity.",
        reads="similarities",
        build="model.facility:facility_location",
        compiled="kernel.facility:FacilityLocation",
        dual="facility",
    ),
)
OBJECTIVES = tuple(OBJECTIVE_REGISTRY)
DEFAULT_OBJECTIVE = OBJECTIVES[0]


def reads_a_graph(objective: str) -> bool:
    return objective in OBJECTIVE_REGISTRY and OBJECTIVE_REGISTRY[objective].reads == "graph"
