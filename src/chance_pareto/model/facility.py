"""Build the facility-location objective."""

import numpy as np

from chance_pareto.model.fixed_point import Floats, flat, on_grid
from chance_pareto.model.parts import SetFunction
from chance_pareto.model.structures import Incidence
from chance_pareto.store.hashes import digest


def facility_location(similarity: Incidence, values: Floats | None = None) -> SetFunction:
    """An element's similarities count as many times as its value."""
    rows = similarity.matrix.copy()
    if values is not None:
        rows.data = rows.data * values[rows.indices]
    reach, ceiling = float(rows.max(axis=0).sum()), None
    if similarity.ceiling is not None:
        ceilings = similarity.ceiling * (np.ones(rows.shape[1]) if values is None else values)
        reach = float(ceilings.sum())
        ceiling = float(on_grid(ceilings, reach, np.rint).sum())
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
        ceiling=ceiling,
    )
