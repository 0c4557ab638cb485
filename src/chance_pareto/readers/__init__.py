"""Read graphs, sets, similarities and costs, from files or from objects in memory."""

from chance_pareto.model.structures import Graph, Incidence
from chance_pareto.readers.costs.estimates import CostTable, read_costs, read_values
from chance_pareto.readers.costs.scenarios import Observations, read_scenarios
from chance_pareto.readers.problems.graph import read_graph
from chance_pareto.readers.problems.incidence import read_sets, read_similarity

__all__ = [
    "CostTable",
    "Graph",
    "Incidence",
    "Observations",
    "read_costs",
    "read_graph",
    "read_scenarios",
    "read_sets",
    "read_similarity",
    "read_values",
]
