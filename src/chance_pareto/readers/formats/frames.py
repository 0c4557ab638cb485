"""Other libraries' tables and arrays as those of pandas, so that they keep their labels."""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.reading import Reading
from chance_pareto.readers import limits
from chance_pareto.readers.formats.geography import is_geographic, read_geographic
from chance_pareto.readers.formats.libraries import library
from chance_pareto.readers.messages import Origin, examples, quote
from chance_pareto.readers.tables.objects import is_a

_READ_AS_THEY_ARE = {"numpy", "pandas", "scipy", "networkx"}
_SIGNS_OF_A_FRAME = ("columns", "__arrow_c_stream__", "__dataframe__", "__narwhals_dataframe__")
_SIGNS_OF_LABELS = (*_SIGNS_OF_A_FRAME, "__arrow_c_array__", "to_pandas", "dask")


def converted(origin: Origin, source: Any, reading: Reading) -> object:
    """Whatever needs no conversion is given back as it is."""
    if is_geographic(source):
        return read_geographic(origin, source, reading)
    if is_foreign(type(source)) or (hasattr(source, "columns") and not _is_pandas(source)):
        return _from_library(origin, source)
    if isinstance(source, dict) and any(map(is_foreign, set(map(type, source.values())))):
        return {name: converted(origin, part, reading) for name, part in source.items()}
    if isinstance(source, list | tuple):
        if any(map(is_foreign, set(map(type, source)))):
            source = [converted(origin, part, reading) for part in source]
        if source and reading.layout != "pairs" and all(map(_is_labelled_row, source)):
            return library("pandas").DataFrame(list(source))
    return source


def is_foreign(kind: type) -> bool:
    """It asks the class, since to ask a lazy frame for its columns can set it to work."""
    libraries = {base.__module__.partition(".")[0] for base in kind.__mro__}
    if libraries & _READ_AS_THEY_ARE:
        return False
    return "xarray" in libraries or any(hasattr(kind, sign) for sign in _SIGNS_OF_LABELS)


def _is_pandas(source: object) -> bool:
    return is_a(source, "pandas", "DataFrame") or is_a(source, "pandas", "Series")


def _is_labelled_row(row: Any) -> bool:
    is_numeric = is_a(row, "pandas", "Series") and row.dtype.kind in "biuf"
    return is_numeric and row.index.inferred_type == "string"


def _from_library(origin: Origin, source: Any) -> object:
    if is_a(source, "xarray", "Dataset") or is_a(source, "xarray", "DataArray"):
        return _from_xarray(origin, source)
    if is_a(source, "pyarrow", "Array"):
        source = library("pyarrow").chunked_array([source])
    elif is_a(source, "pyarrow", "RecordBatch"):
        source = library("pyarrow").Table.from_batches([source])
    narwhals = library("narwhals")
    try:
        found = narwhals.from_native(source, allow_series=True, pass_through=True)
        if isinstance(found, narwhals.Series):
            return _from_series(found)
        if isinstance(found, narwhals.DataFrame | narwhals.LazyFrame):
            return _from_frame(origin, found)
        if hasattr(source, "to_pandas"):
            return source.to_pandas()
        if hasattr(source, "__arrow_c_stream__"):
            return _from_frame(origin, narwhals.from_arrow(source, backend="pyarrow"))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each library has errors of its own, and a lazy frame runs here
        cause = f"cannot read this {type(source).__name__} ({' '.join(str(error).split())})"
        raise origin.error(f"{cause}. Mend it, or give a pandas DataFrame.") from error
    if is_a(source, "dask.array", "Array"):
        return source
    cause = f"cannot read the labels of a {type(source).__name__}"
    raise origin.error(f"{cause}. Give a pandas DataFrame or Series, or a NumPy array.")


def _from_series(series: Any) -> object:
    if series.implementation.is_pandas_like():  # which has an index
        return series.to_pandas()
    return _cells(series)


def _cells(series: Any) -> Any:
    """Integers with gaps stay integers, and records and lists stay whole."""
    is_plain = series.dtype.is_integer() or series.dtype.is_float()
    return series.to_numpy() if is_plain and not series.null_count() else series.to_list()


def _from_frame(origin: Origin, frame: Any) -> object:
    names = frame.collect_schema().names()
    if hasattr(frame, "collect"):
        if frame.implementation.is_polars():
            frame = frame.head(limits.MAX_ENTRIES // max(len(names), 1) + 1)
        frame = frame.collect()
    limits.check(origin, math.prod(frame.shape), limits.MAX_ENTRIES, "entries")
    if not frame.implementation.is_polars():
        return frame.to_pandas()  # with any index that it has kept
    # Polars' own way needs pyarrow. The names that it gives to an array's columns are no labels.
    is_unnamed = names == [f"column_{at}" for at in range(len(names))]
    columns = {at if is_unnamed else name: _cells(frame[name]) for at, name in enumerate(names)}
    return library("pandas").DataFrame(columns)


def _from_xarray(origin: Origin, source: Any) -> object:
    is_dataset = is_a(source, "xarray", "Dataset")
    if is_dataset and len(source.data_vars) == 1 and len(source.sizes) == 2:
        (array,) = source.data_vars.values()
        return _from_xarray(origin, array)
    size = math.prod(source.sizes.values()) * (len(source.variables) if is_dataset else 1)
    limits.check(origin, size, limits.MAX_ENTRIES, "entries")
    if not source.sizes or (not is_dataset and source.ndim > 2):
        found = examples(list(source.sizes)) or "none"
        raise origin.error(f"expected 1 or 2 dimensions, and found {found}. Select or stack them.")
    if is_dataset:
        frame = source.to_dataframe()
        return frame if source.indexes or len(source.sizes) > 1 else frame.reset_index(drop=True)
    if source.name is not None:  # which may say that these are distances
        origin.formats.append(f"named {quote(source.name)}")
    axes = [_axis(origin, source, dimension) for dimension in source.dims]
    if all(axis is None for axis in axes):
        return np.asarray(source)
    pandas = library("pandas")
    return (pandas.Series if source.ndim == 1 else pandas.DataFrame)(np.asarray(source), *axes)


def _axis(origin: Origin, array: Any, dimension: Hashable) -> Any:
    """The labels along a dimension: its index, or else its one coordinate of words or integers."""
    if dimension in array.indexes:
        return array.indexes[dimension]
    along = [own for own in array.coords.values() if own.dims == (dimension,)]
    along = [own for own in along if own.dtype.kind in "OUSTiu"]
    if len(along) > 1:
        cause = f"each of {examples([own.name for own in along])} may label {quote(dimension)}"
        raise origin.error(f"{cause}. Choose one with swap_dims.")
    return library("pandas").Index(along[0].values, name=along[0].name) if along else None
