"""The matrices with which OSRM, openrouteservice and Valhalla answer, as lists of pairs."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from chance_pareto.readers.messages import Origin
from chance_pareto.readers.tables.objects import as_array, table_of, table_of_columns
from chance_pareto.readers.tables.table import Table

_HEADINGS = {"durations": "duration", "distances": "distance"}


def response_table(origin: Origin, response: Mapping[Any, Any]) -> Table | None:
    """Sources and destinations are numbered from 0, in the order of the request."""
    answer = response.get("sources_to_targets", response)
    if _is_nested(answer):  # Valhalla's records, a list of them for each source
        return table_of(origin, [record for row in answer for record in row])
    if not isinstance(answer, Mapping):
        return None
    matrices = {
        heading: as_array(origin, answer[name], 2, f"a matrix of {name}")
        for name, heading in _HEADINGS.items()
        if _is_nested(answer.get(name))
    }
    if not matrices:
        return None
    sources, destinations = np.indices(next(iter(matrices.values())).shape)
    columns: dict[str, Any] = {"source": sources, "destination": destinations, **matrices}
    return table_of_columns(origin, [(name, np.ravel(cells)) for name, cells in columns.items()])


def _is_nested(rows: object) -> bool:
    return isinstance(rows, list) and bool(rows) and all(isinstance(row, list) for row in rows)
