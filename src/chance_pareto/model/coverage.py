"""Build the coverage objectives."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csr_array

from chance_pareto.model.fixed_point import (
    FINE,
    MAX_ENTRY,
    Floats,
    Mask,
    are_whole,
    flat,
    grid_unit,
    is_coarse_for,
    on_grid,
)
from chance_pareto.model.parts import SetFunction
from chance_pareto.model.regrets import Regrets, median_of_positive, usable_rows
from chance_pareto.model.structures import Graph, Incidence
from chance_pareto.model.totals import total
from chance_pareto.store.hashes import digest


def graph_coverage(graph: Graph, values: Floats | None = None) -> SetFunction:
    """A vertex covers itself and its neighbours."""
    closed = closed_neighbourhoods(graph)
    function = coverage("graph-coverage", graph.labels, closed, values, graph.notes, graph.labels)
    return function._replace(
        fingerprint=graph.fingerprint if values is None else function.fingerprint,
        dropped=sorted(graph.dropped, key=str),
    )


def closed_neighbourhoods(graph: Graph) -> csr_array:
    n = len(graph.labels)
    ones = np.ones(len(graph.indices), dtype=np.int8)
    adjacency = csr_array((ones, graph.indices, graph.indptr), shape=(n, n))
    return adjacency + sparse.eye_array(n, dtype=np.int8, format="csr")


def set_coverage(sets: Incidence, values: Floats | None = None) -> SetFunction:
    return coverage("set-coverage", sets.labels, sets.matrix, values, sets.notes, sets.elements)


def coverage(
    kind: str,
    labels: Sequence[Hashable],
    matrix: csr_array,
    values: Floats | None,
    notes: Sequence[str],
    elements: Sequence[Hashable] = (),
) -> SetFunction:
    matrix = matrix.sorted_indices()
    identity = [flat(matrix.indptr, np.int32), flat(matrix.indices, np.int32)]
    order = _elements_by_first_use(matrix)
    packed = matrix[:, order].sorted_indices()
    arrays = {"starts": flat(packed.indptr, np.int32), "elements": flat(packed.indices, np.int32)}
    if values is not None:
        identity.append(flat(values, np.float64))
    fingerprint, count = digest("coverage", *identity), len(order)
    function = SetFunction(kind, labels, fingerprint, float(count), True, count, notes, [], arrays)
    if values is None:
        return function
    values = values[order]
    function = _with_values(function, values)
    if not function.rounding:
        return function
    function = function._replace(given={"values": flat(values, np.float64)})
    if not (elements and is_coarse_for(values, function.rounding)):
        return function
    return function._replace(is_coarse=True, element_labels=[str(elements[at]) for at in order])


def _with_values(function: SetFunction, values: Floats) -> SetFunction:
    held = np.minimum(values, MAX_ENTRY)
    rounded, unit = on_grid(held, held.sum(), np.rint), grid_unit(held.sum())
    rounding = 0.0 if np.array_equal(rounded, values) else unit
    return function._replace(
        arrays=function.arrays | {"values": flat(rounded, np.float64)},
        total=float(rounded.sum()),
        integral=are_whole(rounded) and rounding < FINE,
        rounding=rounding,
    )


class CoverageRegrets(Regrets):
    """An element loses its value, or nothing."""

    def __init__(self, function: SetFunction, is_usable: Mask) -> None:
        super().__init__(function)
        values = np.asarray(function.own("values"))
        starts, elements = (np.asarray(function.arrays[name]) for name in ("starts", "elements"))
        shape = len(function.labels), function.n_elements
        self.entries = usable_rows(
            csr_array((values[elements], elements, starts), shape), is_usable
        )
        self.losses = np.zeros(self.entries.nnz)
        is_coverable = np.bincount(self.entries.indices, minlength=len(values)) > 0
        self.if_unserved = np.where(is_coverable, values, 0)
        self.at_best = total(self.if_unserved.tolist())
        self.typical = median_of_positive(self.if_unserved)

    def stakes(self) -> Floats:
        return np.asarray(self.entries.data)

    def function(self, cap: float) -> SetFunction:
        values = self.tops(cap)
        return _with_values(self.source, values)._replace(
            fingerprint=digest(self.source.fingerprint, flat(values, np.float64)),
            offset=total((self.if_unserved - values).tolist()),
            cap=cap,
        )

    def complaint(self) -> str:
        _, element, number = self.largest_entry()
        return f"the value of {element!r}, {number:g}"


def _elements_by_first_use(matrix: csr_array) -> NDArray[np.intp]:
    """The coverable elements, in an order that keeps each item's together in a bitset."""
    largest_first = np.argsort(-np.diff(matrix.indptr), kind="stable")
    uses, first_use = matrix[largest_first].indices, np.full(matrix.shape[1], matrix.nnz)
    np.minimum.at(first_use, uses, np.arange(matrix.nnz))
    return np.argsort(first_use)[: np.count_nonzero(first_use < matrix.nnz)]
