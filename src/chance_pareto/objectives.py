"""Build the set functions from what the readers give."""

import math
import numbers
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from chance_pareto.errors import InputError
from chance_pareto.fixed_point import Floats, flat, on_grid, require_resolution
from chance_pareto.model import SetFunction
from chance_pareto.readers import Graph, Incidence
from chance_pareto.storage import digest


def graph_coverage(graph: Graph, values: Floats | None = None) -> SetFunction:
    """A vertex covers itself and its neighbours."""
    n = len(graph.labels)
    ones = np.ones(len(graph.indices), dtype=np.int8)
    adjacency = sparse.csr_array((ones, graph.indices, graph.indptr), shape=(n, n))
    closed = adjacency + sparse.eye_array(n, dtype=np.int8, format="csr")
    function = _coverage("graph-coverage", graph.labels, closed, values, graph.notes)
    return function._replace(
        fingerprint=graph.fingerprint if values is None else function.fingerprint,
        dropped=sorted(graph.dropped, key=str),
    )


def set_coverage(sets: Incidence, values: Floats | None = None) -> SetFunction:
    return _coverage("set-coverage", sets.labels, sets.matrix, values, sets.notes)


def _coverage(
    kind: str, labels: Sequence[Hashable], matrix: Any, values: Floats | None, notes: Sequence[str]
) -> SetFunction:
    matrix = matrix.sorted_indices()
    identity = [flat(matrix.indptr, np.int32), flat(matrix.indices, np.int32)]
    order = _elements_by_first_use(matrix)
    packed = matrix[:, order].sorted_indices()
    arrays = {"starts": flat(packed.indptr, np.int32), "elements": flat(packed.indices, np.int32)}
    total, integral = float(len(order)), True
    if values is not None:
        identity.append(flat(values, np.float64))
        values = values[order]
        require_resolution(values, values.sum(), "values")
        values = on_grid(values, values.sum(), np.rint)
        arrays["values"] = flat(values, np.float64)
        total, integral = float(values.sum()), bool((values % 1 == 0).all())
    fingerprint = digest("coverage", *identity)
    return SetFunction(kind, labels, fingerprint, total, integral, len(order), notes, [], arrays)


def _elements_by_first_use(matrix: Any) -> Any:
    """The coverable elements, in an order that keeps each item's together in a bitset."""
    largest_first = np.argsort(-np.diff(matrix.indptr), kind="stable")
    elements, first_use = np.unique(matrix[largest_first].indices, return_index=True)
    return elements[np.argsort(first_use)]


def facility_location(similarity: Incidence) -> SetFunction:
    rows = similarity.matrix.copy()
    reach = float(rows.max(axis=0).sum())
    rows.data = on_grid(rows.data, reach, np.rint)
    rows.eliminate_zeros()
    columns = rows.tocsc()
    element_of = np.repeat(np.arange(rows.shape[1]), np.diff(columns.indptr))
    most_similar_first = np.lexsort((-columns.data, element_of))
    arrays = {
        "starts": flat(rows.indptr, np.int32),
        "elements": flat(rows.indices, np.int32),
        "similarities": flat(rows.data, np.float64),
        "element_starts": flat(columns.indptr, np.int32),
        "element_items": flat(columns.indices[most_similar_first], np.int32),
        "element_similarities": flat(columns.data[most_similar_first], np.float64),
    }
    return SetFunction(
        kind="facility-location",
        labels=similarity.labels,
        fingerprint=digest("facility", *arrays.values()),
        total=float(rows.max(axis=0).sum()),
        integral=bool((rows.data % 1 == 0).all()),
        n_elements=rows.shape[1],
        notes=similarity.notes,
        dropped=[],
        arrays=arrays,
    )


def python_function(
    function: Callable[[frozenset[Any]], float], labels: Sequence[Hashable]
) -> SetFunction:
    def of_numbers(items: list[int]) -> float:
        value = function(frozenset([labels[item] for item in items]))
        if not isinstance(value, numbers.Real | np.bool_) or not math.isfinite(value):
            raise InputError(
                f"the objective gave {value!r} for a set of {len(items)} items; "
                "it must give a finite number"
            )
        return float(value)

    total = of_numbers(list(range(len(labels))))
    fingerprint = digest("python", len(labels))
    return SetFunction("python", labels, fingerprint, total, False, 0, [], [], {}, of_numbers)
