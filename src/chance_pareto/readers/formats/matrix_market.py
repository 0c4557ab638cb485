"""Matrix Market. Repositories hand out bent copies, so it is straightened before SciPy reads it."""

import io
import re

import scipy  # which loads `io` on its first use
from scipy.sparse import coo_array

from chance_pareto.model.labels import counting
from chance_pareto.model.reading import Reading
from chance_pareto.readers import limits
from chance_pareto.readers.formats.packing import parsing
from chance_pareto.readers.formats.text import line_at
from chance_pareto.readers.messages import Origin, quote
from chance_pareto.readers.tables.entries import Entries

_KIND = r"matrix (coordinate (?:pattern|real)|array real)( symmetric)?( general)?"
_INDEX = r"[0-9]{1,30}"
_NUMBER = r"-?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|(?i:nan|inf(?:inity)?))"
_FIELDS = {
    "coordinate pattern": [_INDEX] * 2,
    "coordinate real": [_INDEX, _INDEX, _NUMBER],
    "array real": [_NUMBER],
}


def read_matrix_market(origin: Origin, text: str, reading: Reading) -> Entries:
    banner = text.lstrip().partition("\n")[0]
    words = " ".join(banner.lower().partition("matrixmarket")[2].split())
    if not (kind := re.fullmatch(_KIND, re.sub("integer|double", "real", words))):
        wanted = "real, integer or pattern, and general or symmetric"
        raise origin.error(f"cannot use {quote(banner)}: the matrix must be {wanted}.", 1)
    body, dense = re.sub(r"%.*|\+(?<=\s\+)", "", text), kind[1] == "array real"
    size_line = r"[ \t]+".join([f"({_INDEX})"] * (2 if dense else 3))
    sizes = re.match(rf"\s*{size_line}[ \t]*$", body, re.M)
    start, line = (sizes.end(), line_at(body, sizes.end())) if sizes else (0, None)
    # SciPy would read "1,5" as 1, and sizes its arrays before it has seen the entries.
    entry = r"[ \t]+".join(_FIELDS[kind[1]])
    if bad := re.compile(rf"\n(?![ \t]*(?:{entry}(?![^\s])|$))(.*)", re.M).search(body, start):
        cause = f"expected {len(_FIELDS[kind[1]])} numbers but found {quote(bad[1])}."
        raise origin.error(cause, line_at(body, bad.end()))
    body = re.sub(r"\n\s+", "\n", body[start:]).strip()
    count = body.count("\n") + 1 if body else 0
    height, width, *rest = map(int, sizes.groups()) if sizes else [limits.MAX_ITEMS] * 2 + [count]
    declared = rest[0] if rest else height * (height + 1) // 2 if kind[2] else height * width
    limits.check_shape(origin, (height, width), declared, line)
    if kind[2] and height != width:
        raise origin.error("a symmetric matrix must be square.", line)
    if count != declared or not (sizes or (count and not dense)):
        raise origin.error(
            f"the size line declares {declared:,} entries, but "
            f"{count:,} follow. The file is truncated, or that line is wrong or missing.",
            line,
        )
    padding = "%\n" * max((line or 2) - 2, 0)  # so that lines keep their numbers
    top = f"%%MatrixMarket matrix {kind[1]}{kind[2] or ' general'}\n{padding}{height} {width}"
    with parsing(origin, "Matrix Market"):
        matrix = scipy.io.mmread(io.BytesIO(f"{top} {'' if dense else count}\n{body}\n".encode()))
    if not sizes:
        origin.note(f"{origin.name} has no size line; its size is that of the largest index")
        height, width = int(matrix.row.max()) + 1, int(matrix.col.max()) + 1
    if not dense:
        matrix = coo_array((matrix.data, (matrix.row, matrix.col)), shape=(height, width))
    return Entries(origin, "", counting(height, 1), counting(width, 1), matrix)
