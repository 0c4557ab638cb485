"""How large an input may be. Each limit is checked before the memory for it is taken."""

from chance_pareto.readers.messages import Origin
from chance_pareto.store.limits import MAX_INPUT_BYTES

MAX_FILE_BYTES = MAX_INPUT_BYTES  # after unpacking too
MAX_MARKUP_BYTES = 2**27  # a byte of XML, GML or JSON takes about 20 of memory
MAX_LINES = 50_000_000
MAX_LINE_LENGTH = 2**24  # in characters, outside XML, GML and JSON
MAX_LINE_FIELDS = 1_000_000
MAX_FIELDS = 100_000_000  # in a table
MAX_ITEMS = 10_000_000  # and as many elements
MAX_ENTRIES = 200_000_000  # edges, or stored numbers of a matrix
MATRIX_PAIRS = 50_000_000  # of points; more are kept in a tree, where they fit one
MAX_PACKING_DEPTH = 3  # a .tar.gz that a browser packed once more
# In a Parquet, xlsx or npz file. Only one that hardly ever varies is packed more tightly.
MAX_FIELDS_PER_BYTE = 1000
MAX_ROWS_PER_BYTE = 50
SMALL_TABLE = 2_000_000  # so many take little memory however small their file is


def check(origin: Origin, count: int, limit: int, what: str, line: int | None = None) -> None:
    """Refuse an input that has, or claims to have, more than `limit` of something."""
    if count > limit:
        raise origin.error(f"{count:,} {what} are more than the limit of {limit:,}.", line)


def check_shape(origin: Origin, shape: tuple[int, ...], size: int, line: int | None = None) -> None:
    check(origin, max(shape, default=0), MAX_ITEMS, "rows or columns", line)
    check(origin, size, MAX_ENTRIES, "entries", line)


def check_expansion(origin: Origin, count: int, n_bytes: int, limit: int, what: str) -> None:
    """Refuse a small file that would fill the memory. The limit is for each of its bytes."""
    if count > max(SMALL_TABLE, limit * n_bytes):
        raise origin.error(
            f"{count:,} {what} in {n_bytes:,} bytes are more than the limit of {limit:,} for each "
            "byte. Leave out what is repeated or empty, or save it as CSV or npy."
        )
