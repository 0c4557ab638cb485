"""Seeded graphs. No reader has a part in them, so a change to the readers redoes nothing."""

from collections.abc import Mapping
from typing import Any

import networkx as nx
import numpy as np

from chance_pareto.model.structures import Graph


def generate(given: Mapping[str, Any]) -> Graph:
    """Holme and Kim's model has the hubs and triangles of a collaboration network."""
    size = given["vertices"]
    graph = nx.powerlaw_cluster_graph(size, given["links"], given["clustering"], given["seed"])
    adjacency = nx.to_scipy_sparse_array(graph, range(size), format="csr").sorted_indices()
    indptr, indices = adjacency.indptr.astype(np.int32), adjacency.indices.astype(np.int32)
    note = f"generated {size:,} vertices and {len(indices) // 2:,} edges"
    return Graph(list(range(size)), indptr, indices, frozenset(), (note,), list(range(size)))
