"""The laws that costs may follow, and the paper's two models."""

from collections.abc import Callable
from typing import NamedTuple

from chance_pareto.model.objectives import reads_a_graph
from chance_pareto.model.registry import Registry

OBSERVED, EMPIRICAL, SIMULATED = "observed", "empirical", "simulated"
FIXED, MIXED = "fixed", "mixed"
THREE_POINTS = "low", "likely", "high"
CONVOLVED = "problem.costs.convolved:ConvolvedCosts"
CORRELATED_NORMAL = "problem.costs.correlated:CorrelatedNormalCosts"
COPULA = "problem.costs.copula:CopulaCosts"
NO_WEIGHTS = "(none)"  # in a study's cell, where only the number of items is limited


class Law(NamedTuple):
    name: str
    help: str
    scale: str | None  # the column that tells it in a table of costs; None where none does
    code: str  # its class of `Costs`
    squares_per_variance: float = 1  # the squared scale, over the variance
    scale_is_reach: bool = False  # a cost may be a whole scale below its mean, and never more
    is_fixed: bool = False
    is_sample: bool = False  # of scenarios, so a bound is of those and not of the true law
    family: str | None = None  # gives it in SciPy's terms, so that it can be mixed with others
    columns: tuple[str, ...] = ()  # that the family takes, where it has no scale
    correlated: str = COPULA  # its class of `Costs`, where there is a correlation

    @property
    def parameters(self) -> tuple[str, ...]:
        """Its columns in a table of costs. None where no such table can give it."""
        return ("mean", self.scale) if self.scale else ("mean",) if self.is_fixed else self.columns


def _convolved(name: str, help: str, columns: tuple[str, ...]) -> Law:
    return Law(name, help, None, CONVOLVED, family=f"model.families:{name}", columns=columns)


LAW_REGISTRY = Registry(
    "distribution",
    Law(
        "uniform",
        "uniform on mean ± dispersion",
        "dispersion",
        "problem.costs.symmetric:UniformCosts",
        squares_per_variance=3,
        scale_is_reach=True,
        family="model.families:uniform",
    ),
    Law(
        "normal",
        "normal, with this standard deviation",
        "std",
        "problem.costs.symmetric:NormalCosts",
        family="model.families:normal",
        correlated=CORRELATED_NORMAL,
    ),
    _convolved("lognormal", "skewed and unbounded, with this mean and std", ("mean", "std")),
    _convolved("gamma", "the same, with a lighter tail", ("mean", "std")),
    _convolved("triangular", "from low to high, with its peak at likely", THREE_POINTS),
    _convolved("pert", "the same, with less weight near the far end", THREE_POINTS),
    Law(MIXED, "a law for each item", None, CONVOLVED),
    Law(EMPIRICAL, "rows that are the whole law", None, "problem.costs.empirical:EmpiricalCosts"),
    Law(
        SIMULATED,
        "rows from a function",
        None,
        "problem.costs.simulated:SimulatedCosts",
        is_sample=True,
    ),
    Law(
        OBSERVED,
        "a column for each item and a row for each observation",
        None,
        "problem.costs.observed:ObservedCosts",
        is_sample=True,
    ),
    Law(FIXED, "exactly the mean", None, "problem.costs.symmetric:FixedCosts", is_fixed=True),
)
LAW_OF_SCALE = {law.scale: law for law in LAW_REGISTRY.values() if law.scale}
NAMED_LAWS = Registry("distribution", *(law for law in LAW_REGISTRY.values() if law.parameters))


class WeightModel(NamedTuple):
    """Uniform weights of dispersion n."""

    name: str
    help: str
    mean: Callable[[int, int], float]  # of n and the item's degree
    needs_graph: bool = False

    def refusal(self, objective: str) -> str | None:
        if self.needs_graph and not reads_a_graph(objective):
            return f"{self.name} costs need a graph, and the objective is {objective}"
        return None


WEIGHT_MODEL_REGISTRY = Registry(
    "cost model",
    WeightModel("iid", "Uniform on n ± n.", lambda n, degree: float(n)),
    WeightModel(
        "degree",
        "Uniform on (n + degree)^5 / n^4 ± n.",
        lambda n, degree: (n + degree) ** 5 / n**4,
        needs_graph=True,
    ),
)
PAPER_WEIGHTS = tuple(WEIGHT_MODEL_REGISTRY)
