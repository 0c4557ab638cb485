"""Read graphs, sets, similarities and costs, from files or from objects in memory."""

from chance_pareto.readers.graph import Graph, read_graph

__all__ = ["Graph", "read_graph"]
