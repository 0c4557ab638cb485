"""A matrix of similarities, column by column. A nearly full one is read as a dense table."""

import itertools

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from chance_pareto.model.fixed_point import BLOCK, Floats, flat

STRIP = 16  # columns that are sorted together, within the processor's cache
BAND = 64  # rows that are turned together
DENSE = 0.9  # of all pairs; distances lack their longest, which is worth nothing

Ranked = tuple[NDArray[np.int32], NDArray[np.int32], Floats]  # starts, items and similarities


def column_maxima(rows: csr_array) -> Floats:
    if _is_full(rows):
        return np.asarray(rows.data.reshape(rows.shape).max(axis=0, initial=0))
    best = np.zeros(rows.shape[1])
    np.maximum.at(best, rows.indices, rows.data)
    return best


def most_similar_first(rows: csr_array, unit: float) -> dict[str, memoryview]:
    """Each element's items, a tie to the earlier. The entries are nonzero multiples of `unit`."""
    keys = _Keys(unit, rows.shape[0].bit_length())
    if rows.data.max(initial=0) / unit >= 2 ** (63 - keys.bits):
        starts, items, worths = _by_comparison(rows)
    else:
        is_dense = rows.nnz > DENSE * rows.shape[0] * rows.shape[1]
        starts, items, worths = (_of_dense if is_dense else _of_sparse)(rows, keys)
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


def _of_dense(rows: csr_array, keys: _Keys) -> Ranked:
    """The sorted columns take the table's own place, and close up where it has gaps."""
    (n_items, n_elements), table = rows.shape, _transposed(rows)
    worths, items, numbers = table.ravel(), np.empty(rows.nnz, np.int32), np.arange(n_items)
    starts, width = np.zeros(n_elements + 1, np.int32), max(STRIP, STRIP * 1024 // n_items)
    for first in range(0, n_elements, width):
        strip, edges = table[first : first + width], starts[first : first + width + 1]
        ranked = keys.of(strip, numbers)
        ranked.sort()
        if strip.all():
            edges[1:] = n_items
        else:
            ranked, edges[1:] = ranked[ranked >> keys.bits != 0], np.count_nonzero(strip, axis=1)
        place = slice(edges[0], np.cumsum(edges, out=edges)[-1])
        keys.take_apart(ranked.ravel(), worths[place], items[place])
    return starts, items, worths[: rows.nnz]


def _transposed(rows: csr_array) -> Floats:
    """In bands, which is many times quicker than SciPy's scattering of each row."""
    table, height = np.empty(rows.shape[::-1]), max(BAND, BAND * 1024 // rows.shape[1])
    for first in range(0, rows.shape[0], height):
        band, edges = slice(first, first + height), rows.indptr[first : first + height + 1]
        entries = rows.data[edges[0] : edges[-1]]
        is_full = len(entries) == table[:, band].size
        table[:, band] = (entries.reshape(-1, len(table)) if is_full else rows[band].toarray()).T
    return table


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
