"""The binary formats that a library parses whole: Parquet and NumPy's."""

import io
import math
import zipfile
from importlib import import_module
from typing import IO, Any

import numpy as np
from scipy import sparse

from chance_pareto.errors import InputError
from chance_pareto.model.reading import Reading
from chance_pareto.readers import limits
from chance_pareto.readers.messages import Origin, examples, quote


def library(name: str, extra: str = "") -> Any:
    """One that is slow to load, or an extra, and that one format alone needs."""
    try:
        return import_module(name)
    except ImportError as error:
        package = f'"chance-pareto[{extra}]"' if extra else name
        raise InputError(f"this file needs {name}: pip install {package}") from error


def chosen_part(origin: Origin, names: list[str], wanted: str | None) -> str:
    """A workbook's sheet, or one of NumPy's arrays."""
    if (wanted is None and len(names) == 1) or wanted in names:
        return wanted or names[0]
    raise origin.error(f"it holds {examples(names) or 'nothing'}. Choose one with `--sheet NAME`.")


def read_parquet(origin: Origin, data: bytes, reading: Reading) -> object:
    parquet = library("pyarrow.parquet", "parquet")
    facts = parquet.read_metadata(io.BytesIO(data))
    groups = map(facts.row_group, range(facts.num_row_groups))
    chunks = [group.column(at) for group in groups for at in range(group.num_columns)]
    fields = max(sum(chunk.num_values for chunk in chunks), facts.num_rows)
    limits.check(origin, fields, limits.MAX_FIELDS, "fields")
    limits.check_expansion(origin, fields, len(data), limits.MAX_FIELDS_PER_BYTE, "fields")
    limits.check_expansion(origin, facts.num_rows, len(data), limits.MAX_ROWS_PER_BYTE, "rows")
    # A field of fixed length takes all of it, however often the file repeats it.
    lengths = {column.path: column.length for column in facts.schema}
    size = sum(
        max(chunk.total_uncompressed_size, chunk.num_values * lengths[chunk.path_in_schema])
        for chunk in chunks
    )
    limits.check(origin, size, limits.MAX_FILE_BYTES, "unpacked bytes")
    # As dictionaries, a long label that is repeated takes its memory once.
    paths = [column.path for column in facts.schema]
    table = parquet.ParquetFile(io.BytesIO(data), read_dictionary=paths).read(use_threads=False)
    return table.to_pandas(use_threads=False)


def read_numpy(origin: Origin, data: bytes, reading: Reading) -> object:
    """Pickled objects are refused, since loading one can run any code."""
    if data.startswith(b"\x93NUMPY"):
        _check_header(origin, io.BytesIO(data))
        return np.load(io.BytesIO(data))
    archive = zipfile.ZipFile(io.BytesIO(data))
    entries = sum(_check_header(origin, archive.open(name)) for name in archive.namelist())
    limits.check_expansion(origin, entries, len(data), limits.MAX_FIELDS_PER_BYTE, "entries")
    arrays = np.load(io.BytesIO(data))
    if not {"format", "shape", "data"} <= set(arrays):
        name = chosen_part(origin, [*arrays], reading.sheet)
        origin.formats.append(f"array {quote(name)}")
        return arrays[name]
    limits.check_shape(origin, tuple(arrays["shape"].tolist()), 0)
    matrix = sparse.load_npz(io.BytesIO(data))
    if hasattr(matrix, "check_format"):  # or a false index would be followed
        matrix.check_format(full_check=True)
    return matrix


def _check_header(origin: Origin, file: IO[bytes]) -> int:
    """The number of entries that an array claims."""
    major, _ = np.lib.format.read_magic(file)
    shape, _, kind = getattr(np.lib.format, f"read_array_header_{min(major, 2)}_0")(file)
    if kind.hasobject:
        raise origin.error("it holds pickled Python objects, which are not read. Save numbers.")
    limits.check(origin, math.prod(shape), limits.MAX_ENTRIES, "entries")
    limits.check(origin, math.prod(shape) * kind.itemsize, limits.MAX_FILE_BYTES, "bytes")
    return math.prod(shape)
