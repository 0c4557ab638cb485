"""The binary formats, each of which a library parses: workbooks, Parquet and NumPy's."""

import io
import math
import warnings
import zipfile
from importlib import import_module
from typing import IO, Any

import numpy as np
from scipy import sparse

from chance_pareto.errors import InputError
from chance_pareto.model.reading import Reading
from chance_pareto.readers import limits
from chance_pareto.readers.delimited import trimmed, without_margin
from chance_pareto.readers.messages import Origin, examples, quote
from chance_pareto.readers.sheet import Row, Sheet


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


def read_workbook(origin: Origin, data: bytes, reading: Reading) -> tuple[Sheet, ...]:
    sheets, cells = [], 0
    with warnings.catch_warnings(action="ignore"):  # they concern styles
        book = library("openpyxl").load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for page in book.worksheets:
            page.reset_dimensions()  # which some programs state wrongly
            rows = []
            for line, values in enumerate(page.values, 1):
                limits.check(origin, cells := cells + len(values) + 1, limits.MAX_FIELDS, "cells")
                limits.check(origin, line, 2**20, "rows of a sheet")
                if fields := trimmed(["" if value is None else str(value) for value in values]):
                    rows.append(Row(line, fields))
            if rows and (page.sheet_state == "visible" or page.title == reading.sheet):
                sheets.append(Sheet(origin, without_margin(rows), ",", name=page.title))
    if not sheets:
        raise origin.error("the workbook is empty.")
    return tuple(sheets)


def read_parquet(origin: Origin, data: bytes, reading: Reading) -> object:
    parquet = library("pyarrow.parquet", "parquet")
    facts = parquet.read_metadata(io.BytesIO(data))
    groups = map(facts.row_group, range(facts.num_row_groups))
    chunks = [group.column(at) for group in groups for at in range(group.num_columns)]
    fields = max(sum(chunk.num_values for chunk in chunks), facts.num_rows)
    limits.check(origin, fields, limits.MAX_FIELDS, "fields")
    size = sum(chunk.total_uncompressed_size for chunk in chunks)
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
    for name in archive.namelist():
        _check_header(origin, archive.open(name))
    arrays = np.load(io.BytesIO(data))
    if not {"format", "shape", "data"} <= set(arrays):
        origin.formats.append(
            f"array {quote(name := chosen_part(origin, [*arrays], reading.sheet))}"
        )
        return arrays[name]
    limits.check_shape(origin, tuple(arrays["shape"].tolist()), 0)
    matrix = sparse.load_npz(io.BytesIO(data))
    if hasattr(matrix, "check_format"):  # or a false index would be followed
        matrix.check_format(full_check=True)
    return matrix


def _check_header(origin: Origin, file: IO[bytes]) -> None:
    major, _ = np.lib.format.read_magic(file)
    shape, _, kind = getattr(np.lib.format, f"read_array_header_{min(major, 2)}_0")(file)
    if kind.hasobject:
        raise origin.error("it holds pickled Python objects, which are not read. Save numbers.")
    limits.check(origin, math.prod(shape), limits.MAX_ENTRIES, "entries")
    limits.check(origin, math.prod(shape) * kind.itemsize, limits.MAX_FILE_BYTES, "bytes")
