"""How large an input may be. Each limit is checked before the memory for it is taken."""

from chance_pareto.readers.messages import Origin
from chance_pareto.store.limits import MAX_INPUT_BYTES

MAX_FILE_BYTES = MAX_INPUT_BYTES  # after unpacking too
MAX_MARKUP_BYTES = 2**27  # a byte of XML, GML or JSON takes about 20 of memory
MAX_LINES = 50_000_000
MAX_FIELDS = 100_000_000  # in a table
MAX_ITEMS = 10_000_000  # and as many elements
MAX_ENTRIES = 200_000_000  # edges, or stored numbers of a matrix
MAX_PACKING_DEPTH = 3  # a .tar.gz that a browser packed once more


def check(origin: Origin, count: int, limit: int, what: str, line: int | None = None) -> None:
    """Refuse an input that has, or claims to have, more than `limit` of something."""
    if count > limit:
        raise origin.error(f"{count:,} {what} are more than the limit of {limit:,}.", line)


def check_shape(origin: Origin, shape: tuple[int, ...], size: int, line: int | None = None) -> None:
    check(origin, max(shape, default=0), MAX_ITEMS, "rows or columns", line)
    check(origin, size, MAX_ENTRIES, "entries", line)
