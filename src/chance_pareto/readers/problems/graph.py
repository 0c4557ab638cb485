"""Read a graph from any source into one canonical form."""

import os
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import coo_array, csr_array

from chance_pareto.errors import InputError
from chance_pareto.model.labels import canonical_order
from chance_pareto.model.reading import AS_FOUND, Reading
from chance_pareto.model.structures import Graph
from chance_pareto.readers.messages import counted
from chance_pareto.readers.problems.edge_list import graph_entries
from chance_pareto.readers.problems.probabilities import (
    arc_probabilities,
    note_unread_numbers,
    with_attribute,
)
from chance_pareto.readers.problems.shapes import read_source
from chance_pareto.readers.tables.amounts import checked
from chance_pareto.readers.tables.entries import Entries
from chance_pareto.readers.tables.table import Table

FilePath = str | os.PathLike[str]


def read_graph(
    source: object,
    *,
    largest_component: bool = False,
    reading: Reading = AS_FOUND,
    probabilities: bool = False,
) -> Graph:
    """Read a file, a networkx graph, a table of edges or a square matrix.

    With `probabilities`, any that the arcs have are read too.

    >>> import networkx as nx
    >>> graph = read_graph(nx.Graph([("b", "c"), ("b", "a")]))
    >>> graph.labels, graph.indices.tolist()
    (['a', 'b', 'c'], [1, 0, 2, 1])
    """
    found = read_source(source, "graph", reading)
    entries, declared = (
        graph_entries(found, reading, probabilities) if isinstance(found, Table) else (found, [])
    )
    if probabilities and entries.attributes:
        entries = with_attribute(entries)
    elif probabilities:
        note_unread_numbers(entries)
    origin, directed = entries.origin, reading.directed
    given_order, adjacency = _adjacency(entries, declared, reading)
    notes = [f"read {_size(adjacency, directed)} from {origin.described(entries.form)}"]
    labels, adjacency = _reordered(given_order, adjacency)
    dropped: frozenset[Hashable] = frozenset()
    if largest_component:
        kept = _largest_component(adjacency)
        # Ordered again, since the labels that remain may all be integers.
        labels, adjacency = _reordered([labels[at] for at in kept], adjacency[kept][:, kept])
        dropped = frozenset(given_order).difference(labels)
        origin.note(
            f"kept the largest component, of {_size(adjacency, directed)}; "
            f"dropped {counted(len(dropped), 'vertex', 'vertices')}"
        )
    indptr, indices = adjacency.indptr.astype(np.int32), adjacency.indices.astype(np.int32)
    order = labels if origin.is_file else given_order
    odds = None if entries.probabilities is None else adjacency.data
    return Graph(labels, indptr, indices, dropped, (*notes, *origin.notes), order, odds)


def verified_graph(
    path: FilePath,
    *,
    fingerprint: str | None,
    largest_component: bool,
    reading: Reading = AS_FOUND,
    probabilities: bool = False,
) -> Graph:
    """Read a graph, and check that it is the one with this fingerprint, if one is given."""
    graph = read_graph(
        path, largest_component=largest_component, reading=reading, probabilities=probabilities
    )
    if fingerprint is not None and graph.fingerprint != fingerprint.lower():
        raise InputError(
            f"{path}: not the expected graph. Its fingerprint is {graph.fingerprint}, "
            f"and should be {fingerprint}. Replace the file, or correct the fingerprint."
        )
    return graph


def _adjacency(
    entries: Entries, declared: Sequence[Hashable], reading: Reading
) -> tuple[list[Hashable], csr_array]:
    """The vertices, and their matrix without loops and repeats. It holds any probabilities."""
    origin, numbers = entries.origin, checked(entries.numbers, entries.blame, signed=True)
    if not entries.labels:
        raise origin.error("the graph has no vertices.")
    if not entries.is_listed:
        height, width = entries.matrix.shape
        if height != width or not (square := entries.on_one_axis()):
            raise origin.error(
                f"the matrix of a graph must be square, with one set of labels, and this one is "
                f"{height} by {width}. For items and elements, use `--objective set-coverage`."
            )
        entries = replace(square, matrix=coo_array(square.matrix))
    if not np.isin(numbers, (0, 1)).all():
        if not reading.layout and not entries.is_listed and entries.is_full():
            raise origin.error(
                "every pair has a number, so these may be distances. If so, use `--kind distances` "
                "and `--radius R`; for a complete graph, `--layout matrix`."
            )
        origin.note("took each non-zero entry as an edge, whatever its value")
    labels, matrix = entries.as_square(declared)
    is_loop, undirected = matrix.row == matrix.col, entries.undirected
    kept = (matrix.data != 0) & ~is_loop

    def arcs_of(chosen: NDArray[np.bool_]) -> csr_array:
        return csr_array((chosen[chosen], (matrix.row[chosen], matrix.col[chosen])), matrix.shape)

    arcs = arcs_of(kept)
    # An edge listed once in each direction is the custom, and no repeat.
    loops, repeats = np.count_nonzero(matrix.data[is_loop]), kept.sum() - arcs.nnz
    for count, fault in ((loops, "self-loop"), (repeats, "repeated edge")):
        if count:
            origin.note(f"dropped {counted(int(count), fault)}")
    has_arcs = undirected is not None and not undirected.all()
    if has_arcs and not reading.directed and (arcs != arcs.T).nnz:
        origin.note("ignored the direction of edges; `--directed` keeps it")
    if entries.probabilities is not None:
        return labels, arc_probabilities(entries, matrix, reading.directed)
    if reading.directed:
        return labels, arcs if undirected is None else arcs + arcs_of(kept & undirected).T
    return labels, arcs + arcs.T


def _reordered(labels: list[Hashable], adjacency: csr_array) -> tuple[list[Hashable], csr_array]:
    order = canonical_order(labels)
    return [labels[at] for at in order], adjacency[order][:, order].sorted_indices()


def _largest_component(adjacency: csr_array) -> NDArray[np.intp]:
    """The vertices of the largest component; among equals, of the one with the first vertex."""
    # SciPy loads csgraph, which is slow, on this first use.
    _, component = sparse.csgraph.connected_components(adjacency, directed=False)
    first_in_largest = np.bincount(component)[component].argmax()
    return np.flatnonzero(component == component[first_in_largest])


def _size(adjacency: csr_array, directed: bool) -> str:
    edges = counted(adjacency.nnz, "arc") if directed else counted(adjacency.nnz // 2, "edge")
    return f"{counted(adjacency.shape[0], 'vertex', 'vertices')} and {edges}"
