"""Read a graph from any source into one canonical form."""

import os
import sys
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import coo_array, csr_array, issparse

from chance_pareto.errors import InputError
from chance_pareto.model.structures import Graph
from chance_pareto.readers import limits
from chance_pareto.readers.dimacs import is_dimacs, read_dimacs
from chance_pareto.readers.edge_list import read_edge_list
from chance_pareto.readers.edges import Edges
from chance_pareto.readers.labels import canonical_order, counting_labels
from chance_pareto.readers.matrix_market import is_matrix_market, read_matrix_market
from chance_pareto.readers.messages import counted, problem
from chance_pareto.readers.networkx_graphs import edges_of, markup_format, read_markup
from chance_pareto.readers.text import FilePath, Text, read_text


def read_graph(source: object, *, largest_component: bool = False) -> Graph:
    """Read a file, a networkx graph or a square sparse matrix.

    >>> import networkx as nx
    >>> graph = read_graph(nx.Graph([("b", "c"), ("b", "a")]))
    >>> graph.labels, graph.indices.tolist()
    (['a', 'b', 'c'], [1, 0, 2, 1])
    """
    if isinstance(source, str | os.PathLike):
        graph = _build(_read_file(read_text(source)), largest_component)
        return replace(graph, given_order=graph.labels)
    if issparse(source):
        return _build(_read_sparse(source), largest_component)
    networkx = sys.modules.get("networkx")  # whoever holds such a graph has imported it
    if networkx and isinstance(source, networkx.Graph):
        return _build(edges_of(source, "a networkx graph", []), largest_component)
    raise InputError(
        "a graph must be a path, a networkx graph or a square SciPy sparse matrix, "
        f"not {type(source).__name__}."
    )


def verified_graph(path: FilePath, *, fingerprint: str | None, largest_component: bool) -> Graph:
    """Read a graph, and check that it is the one with this fingerprint, if one is given."""
    graph = read_graph(path, largest_component=largest_component)
    if fingerprint is not None and graph.fingerprint != fingerprint.lower():
        raise InputError(
            f"{path}: not the expected graph. Its fingerprint is {graph.fingerprint}, "
            f"and should be {fingerprint}. Replace the file, or correct the fingerprint."
        )
    return graph


def _read_file(text: Text) -> Edges:
    if is_matrix_market(text):
        matrix = read_matrix_market(text, signed=True)
        labels = counting_labels(_side(text.name, matrix))
        return _edges_of_matrix(matrix, labels, text.described("Matrix Market"), text.notes)
    if is_dimacs(text):
        return read_dimacs(text)
    if form := markup_format(text):
        return read_markup(text, form)
    return read_edge_list(text)


def _read_sparse(source: Any) -> Edges:
    name = "the adjacency matrix"
    side = _side(name, source)
    limits.check_shape(name, source.shape, source.nnz)
    matrix = coo_array(source)
    if not np.isfinite(matrix.data).all():
        raise problem(name, "it holds NaN or infinity.")
    return _edges_of_matrix(matrix, list(range(side)), "a sparse matrix", [])


def _side(name: str, matrix: Any) -> int:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        shape = " by ".join(map(str, matrix.shape))
        raise problem(name, f"the matrix of a graph must be square, and this one is {shape}.")
    return int(matrix.shape[0])


def _edges_of_matrix(
    matrix: coo_array, labels: list[Hashable], origin: str, notes: list[str]
) -> Edges:
    present = matrix.data != 0
    if (matrix.data != 1).any():
        notes.append("took each non-zero entry as an edge, whatever its value")
    return Edges(labels, matrix.row[present], matrix.col[present], origin, notes)


def _build(edges: Edges, largest_component: bool) -> Graph:
    if not edges.labels:
        raise problem(edges.origin, "the graph has no vertices.")
    limits.check(edges.origin, len(edges.labels), limits.MAX_ITEMS, "vertices")
    limits.check(edges.origin, len(edges.tails), limits.MAX_ENTRIES, "edges")
    adjacency, cleaning = _simple_adjacency(edges)
    notes = [f"read {_size(adjacency)} from {edges.origin}", *edges.notes, *cleaning]
    labels, adjacency = _reordered(edges.labels, adjacency)
    dropped: frozenset[Hashable] = frozenset()
    if largest_component:
        kept = _largest_component(adjacency)
        # Ordered again, since the labels that remain may all be integers.
        labels, adjacency = _reordered([labels[at] for at in kept], adjacency[kept][:, kept])
        dropped = frozenset(edges.labels).difference(labels)
        notes.append(
            f"kept the largest component, of {_size(adjacency)}; "
            f"dropped {counted(len(dropped), 'vertex', 'vertices')}"
        )
    indptr, indices = adjacency.indptr.astype(np.int32), adjacency.indices.astype(np.int32)
    return Graph(labels, indptr, indices, dropped, tuple(notes), edges.labels)


def _simple_adjacency(edges: Edges) -> tuple[csr_array, list[str]]:
    """The symmetric matrix without loops and repeats, and a note of how many there were."""
    proper = edges.tails != edges.heads
    count, size = int(proper.sum()), len(edges.labels)
    ends = edges.tails[proper], edges.heads[proper]
    arcs = csr_array((np.ones(count, dtype=bool), ends), shape=(size, size))
    # An edge listed once in each direction is the custom, and no repeat.
    faults = {"self-loop": len(proper) - count, "repeated edge": count - arcs.nnz}
    notes = [f"dropped {counted(number, fault)}" for fault, number in faults.items() if number]
    return arcs + arcs.T, notes


def _reordered(labels: list[Hashable], adjacency: csr_array) -> tuple[list[Hashable], csr_array]:
    order = canonical_order(labels)
    return [labels[at] for at in order], adjacency[order][:, order].sorted_indices()


def _largest_component(adjacency: csr_array) -> NDArray[np.intp]:
    """The vertices of the largest component; among equals, of the one with the first vertex."""
    # SciPy loads csgraph, which is slow, on this first use.
    _, component = sparse.csgraph.connected_components(adjacency, directed=False)
    first_in_largest = np.bincount(component)[component].argmax()
    return np.flatnonzero(component == component[first_in_largest])


def _size(adjacency: csr_array) -> str:
    vertices = counted(adjacency.shape[0], "vertex", "vertices")
    return f"{vertices} and {counted(adjacency.nnz // 2, 'edge')}"
