"""A matrix of similarities, column by column. A full one is read as the dense table that it is."""

import itertools

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from chance_pareto.model.fixed_point import BLOCK, Floats, flat

STRIP = 16  # columns that are sorted together, within the processor's cache

Ranked = tuple[NDArray[np.int32], NDArray[np.int32], Floats]  # starts, items and similarities


def column_maxima(rows: csr_array) -> Floats:
    if _is_full(rows):
        return np.asarray(rows.data.reshape(rows.shape).max(axis=0, initial=0))
    best = np.zeros(rows.shape[1])
    np.maximum.at(best, rows.indices, rows.data)
    return best


def most_similar_first(rows: csr_array, unit: float) -> dict[str, memoryview]:
    """Each element's items. A tie goes to the earlier item. The entries are multiples of `unit`."""
    keys = _Keys(unit, rows.shape[0].bit_length())
    if rows.data.max(initial=0) / unit >= 2 ** (63 - keys.bits):
        starts, items, worths = _by_comparison(rows)
    else:
        starts, items, worths = (_of_full if _is_full(rows) else _of_sparse)(rows, keys)
    return {
        "element_starts": flat(starts, np.int32),
        "element_items": items.data,
        "element_similarities": worths.data,
    }


def _is_full(rows: csr_array) -> bool:
    """Its rows are sorted, as those of an `Incidence` are."""
    return bool(rows.nnz == rows.shape[0] * rows.shape[1])


class _Keys:
    """Whole numbers that hold both the worth and the item sort many times quicker."""

    def __init__(self, unit: float, bits: int) -> None:
        self._unit, self.bits = unit, bits

    def of(self, worths: Floats, items: NDArray[np.integer]) -> NDArray[np.int64]:
        keys = np.empty(worths.shape, np.int64)
        np.divide(worths, -self._unit, out=keys, casting="unsafe")
        keys <<= self.bits
        keys |= items
        return keys

    def take_apart(self, keys: NDArray[np.int64], worths: Floats, items: NDArray[np.int32]) -> None:
        np.bitwise_and(keys, 2**self.bits - 1, out=items, casting="unsafe")
        np.multiply(np.right_shift(keys, self.bits, out=keys), -self._unit, out=worths)


def _of_full(rows: csr_array, keys: _Keys) -> Ranked:
    n_items, n_elements = rows.shape
    table, numbers = rows.data.reshape(rows.shape), np.arange(n_items)
    worths, items = np.empty((n_elements, n_items)), np.empty((n_elements, n_items), np.int32)
    width = max(STRIP, STRIP * 1024 // n_items)
    for strip in (slice(start, start + width) for start in range(0, n_elements, width)):
        ranked = keys.of(table[:, strip].copy().T, numbers)
        ranked.sort()
        keys.take_apart(ranked, worths[strip], items[strip])
    return np.arange(n_elements + 1, dtype=np.int32) * n_items, items.ravel(), worths.ravel()


def _of_sparse(rows: csr_array, keys: _Keys) -> Ranked:
    columns = rows.tocsc()
    items, worths = columns.indices.astype(np.int32, copy=False), columns.data
    starts, width = columns.indptr.tolist(), BLOCK * rows.shape[1] // max(rows.nnz, 1) + 1
    for first in range(0, rows.shape[1], width):
        edges = starts[first : first + width + 1]
        strip = slice(edges[0], edges[-1])
        ranked = keys.of(worths[strip], items[strip])
        for start, end in itertools.pairwise(edges):
            ranked[start - edges[0] : end - edges[0]].sort()
        keys.take_apart(ranked, worths[strip], items[strip])
    return columns.indptr, items, worths


def _by_comparison(rows: csr_array) -> Ranked:
    columns = rows.tocsc()
    elements = np.repeat(np.arange(rows.shape[1]), np.diff(columns.indptr))
    order = np.lexsort((-columns.data, elements))
    return columns.indptr, columns.indices.astype(np.int32, copy=False)[order], columns.data[order]
