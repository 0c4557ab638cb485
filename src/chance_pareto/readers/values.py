"""What each element, or each vertex, is worth when it is covered."""

import os
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chance_pareto.readers.containers import is_frame
from chance_pareto.readers.matching import Wanted
from chance_pareto.readers.messages import counted
from chance_pareto.readers.records import Layout, records_from_columns, records_from_table
from chance_pareto.readers.table import split_table
from chance_pareto.readers.text import read_text

_LAYOUT = Layout(key=("element", "vertex", "node", "item"), numbers=(("value",),))


def read_values(
    source: object,
    elements: Sequence[Hashable],
    *,
    dropped: frozenset[Hashable] = frozenset(),
    given_order: Sequence[Hashable] | None = None,
    notes: list[str] | None = None,
) -> NDArray[np.float64]:
    """Read a file, DataFrame, Mapping, Series or 1-d array, into the order of `elements`.

    An array follows `given_order`. Values of elements that no item covers are ignored.
    What was read and ignored is appended to `notes`.

    >>> read_values({"y": 2, "x": 7}, ["x", "y"]).tolist()
    [7.0, 2.0]
    """
    wanted = Wanted(elements, dropped, given_order, "element", "value", others_allowed=True)
    if isinstance(source, str | os.PathLike):
        text = read_text(source)
        records = records_from_table(split_table(text), _LAYOUT, wanted)
        origin = text.described("table")
    else:
        columns: list[tuple[object, Any]]
        columns = list(source.items()) if is_frame(source) else [("value", source)]
        records = records_from_columns("the values", columns, _LAYOUT, wanted)
        origin = "memory"
    if notes is not None:
        notes += [f"read {counted(len(elements), 'value')} from {origin}", *records.keys.notes]
    return records.columns["value"]
