"""Build the facility-location objective."""

import itertools

import numpy as np
from scipy.sparse import csc_array, csr_array

from chance_pareto.model.fixed_point import Floats, flat, grid_unit, on_grid
from chance_pareto.model.parts import SetFunction
from chance_pareto.model.structures import Incidence
from chance_pareto.store.hashes import digest


def facility_location(similarity: Incidence, values: Floats | None = None) -> SetFunction:
    """An element's similarities count as many times as its value."""
    given = similarity.matrix
    worths = given.data if values is None else given.data * values[given.indices]
    best = np.zeros(given.shape[1])
    np.maximum.at(best, given.indices, worths)
    reach, ceiling = float(best[best > 0].sum()), None
    if similarity.ceiling is not None:
        ceilings = similarity.ceiling * (np.ones(given.shape[1]) if values is None else values)
        reach = float(ceilings.sum())
        ceiling = float(on_grid(ceilings, reach, np.rint).sum())
    rows = csr_array((on_grid(worths, reach, np.rint), given.indices, given.indptr), given.shape)
    if not rows.data.all():
        rows = rows.copy()
        rows.eliminate_zeros()
    arrays = {
        "starts": flat(rows.indptr, np.int32),
        "elements": flat(rows.indices, np.int32),
        "similarities": rows.data.data,
        **_most_similar_first(rows, grid_unit(reach)),
    }
    return SetFunction(
        kind="facility-location",
        labels=similarity.labels,
        fingerprint=digest("facility", *arrays.values()),
        total=float(on_grid(best, reach, np.rint).sum()),
        integral=all((np.rint(part) == part).all() for part in (rows.data[:99], rows.data)),
        n_elements=rows.shape[1],
        notes=similarity.notes,
        dropped=[],
        arrays=arrays,
        ceiling=ceiling,
    )


def _by_column(rows: csr_array) -> csc_array:
    """A full matrix's data are dense, and NumPy transposes them several times quicker."""
    n_items, n_elements = rows.shape
    if rows.nnz < n_items * n_elements or not rows.has_canonical_format:
        return rows.tocsc()
    items = np.tile(np.arange(n_items, dtype=np.int32), n_elements)
    starts = np.arange(n_elements + 1, dtype=np.int32) * n_items
    return csc_array((rows.data.reshape(rows.shape).T.flatten(), items, starts), rows.shape)


def _most_similar_first(rows: csr_array, unit: float) -> dict[str, memoryview]:
    """Each element's items. A tie goes to the earlier item."""
    columns, bits = _by_column(rows), rows.shape[0].bit_length()
    items, worths = columns.indices.astype(np.int32, copy=False), columns.data
    if worths.max(initial=0) / unit < 2 ** (63 - bits):
        # Whole numbers that hold both the worth and the item sort many times quicker.
        keys = np.divide(worths, -unit, out=worths).astype(np.int64)
        keys <<= bits
        keys |= items
        for start, end in itertools.pairwise(columns.indptr.tolist()):
            keys[start:end].sort()
        np.bitwise_and(keys, 2**bits - 1, out=items, casting="unsafe")
        np.multiply(np.right_shift(keys, bits, out=keys), -unit, out=worths)
    else:
        order = np.lexsort((-worths, np.repeat(np.arange(rows.shape[1]), np.diff(columns.indptr))))
        items, worths = items[order], worths[order]
    return {
        "element_starts": flat(columns.indptr, np.int32),
        "element_items": items.data,
        "element_similarities": worths.data,
    }
