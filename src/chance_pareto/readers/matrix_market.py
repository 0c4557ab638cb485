"""Matrix Market, including the bent copies that repositories hand out.

SciPy's reader refuses those, and sizes its arrays by the header before it has seen the entries.
"""

import io
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array

from chance_pareto.readers import limits
from chance_pareto.readers.messages import quote
from chance_pareto.readers.text import Text

_BANNER = re.compile(r"%+ ?MatrixMarket\b(.*)", re.I)
_KIND = re.compile(
    r"matrix (coordinate|array) (pattern|real|double|integer)(?: (general|symmetric))?"
)
_COUNT = re.compile(r"[0-9]{1,30}")


def is_matrix_market(text: Text) -> bool:
    return _BANNER.match(text.opening) is not None


def read_matrix_market(text: Text, *, signed: bool = False) -> coo_array:
    """The matrix, with both triangles if it is symmetric. Repeated entries stay repeated."""
    layout, is_pattern, is_symmetric = _read_banner(text)
    top = next(_data_lines(text, 0), None)
    if top is None:
        raise text.error("the file is empty below its Matrix Market banner.")
    line, offset, words = top
    sizes = [int(word) for word in words] if all(map(_COUNT.fullmatch, words)) else []
    if layout == "array":
        matrix = _read_array(text, line, offset, sizes, is_symmetric, signed)
    else:
        matrix = _read_coordinates(text, line, offset, sizes, is_pattern, is_symmetric, signed)
    if not is_symmetric:
        return matrix
    if matrix.shape[0] != matrix.shape[1]:
        raise text.error("a symmetric matrix must be square.", line)
    off_diagonal = matrix.row != matrix.col
    rows = np.concatenate([matrix.row, matrix.col[off_diagonal]])
    columns = np.concatenate([matrix.col, matrix.row[off_diagonal]])
    values = np.concatenate([matrix.data, matrix.data[off_diagonal]])
    return coo_array((values, (rows, columns)), shape=matrix.shape)


def _read_banner(text: Text) -> tuple[str, bool, bool]:
    banner = text.opening.partition("\n")[0]
    kind = _KIND.fullmatch(" ".join(banner.lower().partition("matrixmarket")[2].split()))
    if not kind or kind.group(1, 2) == ("array", "pattern"):
        raise text.error(
            f"cannot use {quote(banner)}: the matrix must be real, integer or pattern, "
            "and general or symmetric.",
            1,
        )
    return kind[1], kind[2] == "pattern", kind[3] == "symmetric"


def _read_coordinates(
    text: Text,
    line: int,
    offset: int,
    sizes: list[int],
    is_pattern: bool,
    is_symmetric: bool,
    signed: bool,
) -> coo_array:
    has_size_line = len(sizes) == 3
    if has_size_line:
        limits.check_shape(text.name, (sizes[0], sizes[1]), sizes[2], line)
        offset = _end_of_line(text, offset)
    entries = _read_entries(text, offset, 2 if is_pattern else 3)
    positions = entries[:, :2]
    bounds = sizes[:2] if has_size_line else [limits.MAX_ITEMS] * 2
    inside = (positions >= 1) & (positions <= bounds) & (positions == np.floor(positions))
    _require(
        text,
        offset,
        inside.all(axis=1),
        f"is not a position in rows 1 to {bounds[0]:,} and columns 1 to {bounds[1]:,}",
    )
    rows, columns = positions.astype(np.int32).T - 1
    if has_size_line:
        _check_count(text, line, sizes[2], len(entries))
    else:
        text.notes.append(f"{text.name} has no size line; its size is that of the largest index")
        bounds = [int(rows.max()) + 1, int(columns.max()) + 1]
        if is_symmetric:
            bounds = [max(bounds)] * 2
    values = np.ones(len(entries)) if is_pattern else entries[:, 2]
    _check_values(text, offset, values, signed)
    return coo_array((values, (rows, columns)), shape=tuple(bounds))


def _read_array(
    text: Text, line: int, offset: int, sizes: list[int], is_symmetric: bool, signed: bool
) -> coo_array:
    if len(sizes) != 2 or (is_symmetric and sizes[0] != sizes[1]):
        raise text.error("expected the numbers of rows and columns, equal if symmetric.", line)
    height, width = sizes
    limits.check_shape(text.name, (height, width), height * width, line)
    offset = _end_of_line(text, offset)
    values = _read_entries(text, offset, 1)[:, 0]
    count = height * (height + 1) // 2 if is_symmetric else height * width
    _check_count(text, line, count, len(values))
    _check_values(text, offset, values, signed)
    # Values run down the columns, and only through the lower triangle if symmetric.
    columns, rows = np.triu_indices(height) if is_symmetric else divmod(np.arange(count), height)
    return coo_array((values, (rows, columns)), shape=(height, width))


def _read_entries(text: Text, offset: int, width: int) -> NDArray[np.float64]:
    if next(_data_lines(text, offset), None) is None:
        return np.empty((0, width))
    body = io.StringIO(text.content[offset:])
    try:
        return np.loadtxt(body, comments="%", usecols=range(width), ndmin=2)
    except ValueError as error:
        for line, _, words in _data_lines(text, offset):
            if len(words) < width or not all(map(_is_number, words[:width])):
                raise text.error(
                    f"expected {width} numbers but found {quote(' '.join(words))}.", line
                ) from error
        raise text.error(f"cannot read the entries: {error}") from error


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


def _check_count(text: Text, line: int, declared: int, found: int) -> None:
    if found != declared:
        cause = "The file is truncated" if found < declared else "Entries were added"
        raise text.error(
            f"the size line declares {declared:,} entries, but {found:,} follow. "
            f"{cause}, or that line is wrong.",
            line,
        )


def _check_values(text: Text, offset: int, values: NDArray[np.float64], signed: bool) -> None:
    _require(text, offset, np.isfinite(values), "holds a value that is not a finite number")
    if not signed:
        _require(text, offset, values >= 0, "holds a negative value")


def _require(text: Text, offset: int, sound: NDArray[np.bool_] | np.bool_, fault: str) -> None:
    """Name the line of the first entry that is not sound."""
    if not sound.all():
        line, _, words = next(islice(_data_lines(text, offset), int(sound.argmin()), None))
        raise text.error(f"{quote(' '.join(words))} {fault}.", line)


def _data_lines(text: Text, start: int) -> Iterator[tuple[int, int, list[str]]]:
    for number, offset, line in text.lines():
        if offset >= start and (words := line.partition("%")[0].split()):
            yield number, offset, words


def _end_of_line(text: Text, offset: int) -> int:
    end = text.content.find("\n", offset)
    return len(text.content) if end < 0 else end
