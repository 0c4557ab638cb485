"""pandas and NumPy objects as tables. Whoever holds such an object has imported its library."""

import sys
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chance_pareto.readers import limits
from chance_pareto.readers.messages import Origin
from chance_pareto.readers.tables.table import Table


def is_a(source: object, library: str, kind: str) -> bool:
    return library in sys.modules and isinstance(source, getattr(sys.modules[library], kind))


def is_default_index(index: Any) -> bool:
    """Whether an index is only the 0, 1, 2, ... that pandas supplies when given no labels."""
    return index.name is None and index.tolist() == list(range(len(index)))


def as_array(origin: Origin, source: object, dimensions: int, expected: str) -> NDArray[Any]:
    try:
        array = source if isinstance(source, np.ma.MaskedArray) else np.asarray(source)
    except (TypeError, ValueError) as error:
        raise origin.error(f"expected {expected}, with rows of equal length.") from error
    if array.ndim != dimensions:
        found = f"an array of shape {array.shape}" if array.ndim else type(source).__name__
        raise origin.error(f"expected {expected}, not {found}.")
    limits.check_shape(origin, array.shape, array.size)
    return array


def as_column(cells: Any) -> NDArray[Any]:
    """A tuple or a list stays one cell."""
    cells = list(cells.values()) if isinstance(cells, Mapping) else cells
    if isinstance(cells, np.ndarray) and cells.ndim == 1:
        return cells
    if isinstance(getattr(cells, "dtype", None), np.dtype) and np.ndim(cells) == 1:
        return np.asarray(cells)
    return np.fromiter(cells.tolist() if hasattr(cells, "tolist") else cells, dtype=object)


def table_of(origin: Origin, source: Any) -> Table | None:
    """A DataFrame or Series, after its index; a structured array; or a list of records."""
    index: list[tuple[Hashable, Any]] = []
    if is_a(source, "pandas", "Series"):
        source = source.to_frame("" if source.name is None else source.name)
    if is_a(source, "pandas", "DataFrame"):
        if not is_default_index(source.index):
            levels = enumerate(source.index.names)
            index = [(name or "", source.index.get_level_values(at)) for at, name in levels]
        named = list(source.items())
    elif isinstance(source, np.ndarray) and source.dtype.names and source.ndim == 1:
        named = [(name, source[name]) for name in source.dtype.names]
    elif isinstance(source, Sequence) and source and all(isinstance(r, Mapping) for r in source):
        names = dict.fromkeys(name for record in source for name in record)
        limits.check(origin, len(names) * len(source), limits.MAX_FIELDS, "fields")
        named = [(name, [record.get(name) for record in source]) for name in names]
    else:
        return None
    return table_of_columns(origin, index + named, len(index))


def table_of_columns(origin: Origin, named: list[tuple[Hashable, Any]], n_index: int = 0) -> Table:
    if len({tuple(cells) for _, cells in named if isinstance(cells, Mapping)}) > 1:
        raise origin.error("the columns are mappings, and differ in their keys.")
    try:
        columns = [as_column(cells) for _, cells in named]
    except TypeError as error:
        raise origin.error(f"expected columns of cells ({error}).") from error
    if len({len(column) for column in columns}) != 1 or not len(columns[0]):
        raise origin.error("the columns are empty, or differ in length.")
    indexes = [cells.index for _, cells in named if is_a(cells, "pandas", "Series")]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise origin.error("the columns are Series, and differ in their index. Give a DataFrame.")
    limits.check(origin, len(columns) * len(columns[0]), limits.MAX_ENTRIES, "entries")
    names = [str(name) if origin.is_file else name for name, _ in named]
    return Table(origin, names, columns, n_index)
