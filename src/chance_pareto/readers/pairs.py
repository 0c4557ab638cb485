"""Tables whose rows join two labels: tell titles and a header from the pairs below them."""

import re
from collections import Counter
from dataclasses import dataclass

from chance_pareto.readers.label_damage import check_label_columns
from chance_pareto.readers.labels import INTEGER
from chance_pareto.readers.table import HEADER_SEARCH_ROWS, Row, Table, column_key

_NUMERIC = re.compile(r"[-+]?[\d.,]+([eE][-+]?\d+)?")


@dataclass(frozen=True)
class Headings:
    """The usual names of the two columns, as patterns over `column_key`."""

    first: str
    second: str
    example: str
    either: str = "(?!)"  # names that mark a header without saying which column is which
    share_labels: bool = False  # whether both columns name the same things

    def columns_in(self, row: Row) -> tuple[int, int] | None:
        keys = [column_key(field) for field in row.fields]
        first = [at for at, key in enumerate(keys) if re.fullmatch(self.first, key)]
        second = [at for at, key in enumerate(keys) if re.fullmatch(self.second, key)]
        if first and second:
            return first[0], second[0]
        if len(keys) > 1 and all(re.fullmatch(self.either, key) for key in keys[:2]):
            return 0, 1
        return None


@dataclass(frozen=True)
class Pairs:
    header: Row | None
    columns: tuple[int, int]
    rows: list[Row]
    first: list[str]
    second: list[str]


def read_pairs(table: Table, headings: Headings) -> Pairs:
    """The two label columns of a table, below any titles and header."""
    start, header, columns = _find_start(table, headings)
    table.skip([row for row in table.rows[:start] if row is not header], "a title")
    table.skip([header] if header else [], "the header")
    rows = table.rows[start:]
    if header:
        table.skip([row for row in rows if row.fields == header.fields], "a repeated header")
        rows = [row for row in rows if row.fields != header.fields]
    if not rows:
        raise table.text.error(f"there is no row of the form {headings.example}.")
    first, second = ([row.field(column) for row in rows] for column in columns)
    for row, left, right in zip(rows, first, second, strict=True):
        if not left or not right or "\n" in left or "\n" in right:
            raise table.text.error(
                f"expected two labels ({headings.example}) but found {table.show(row)}. "
                "Complete the row, or put # before it.",
                row.line,
            )
    check_label_columns(table, rows, first, second, shared=headings.share_labels)
    return Pairs(header, columns, rows, first, second)


def _find_start(table: Table, headings: Headings) -> tuple[int, Row | None, tuple[int, int]]:
    """The position of the first pair, the header if there is one, and the columns to read."""
    rows = table.rows
    uses = Counter(field for row in rows for field in row.fields[:2])
    copies = Counter(tuple(row.fields) for row in rows)

    def stands_apart(row: Row) -> bool:
        """Whether its labels occur nowhere but in this row and in copies of it."""
        own, times = row.fields[:2], copies[tuple(row.fields)]
        return all(uses[field] == own.count(field) * times for field in own)

    width = Counter(len(row.fields) for row in rows[::-1]).most_common(1)[0][0]
    for at, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
        columns = headings.columns_in(row)
        if columns and (stands_apart(row) or ",".join(row.fields) == headings.example):
            return at + 1, row, columns
        if len(row.fields) == width and not stands_apart(row):
            break  # pairs have begun, so a later "u,v" is one of them

    start = 0
    while start < min(len(rows) - 1, HEADER_SEARCH_ROWS) and _is_title(rows[start], width, uses):
        start += 1
    top, below = rows[start], rows[start + 1 :]
    if not below or len(top.fields) < 2:
        return start, None, (0, 1)
    if not top.field(0) and len(top.fields) > 2:
        return start + 1, top, (1, 2)  # pandas and R leave the column of row numbers unnamed
    if not stands_apart(top) or any(_NUMERIC.fullmatch(field) for field in top.fields):
        return start, None, (0, 1)
    if any(all(_NUMERIC.fullmatch(row.field(at)) for row in below) for at in range(width)):
        return start + 1, top, (0, 1)  # words above a column of numbers
    if not any(map(stands_apart, below)):
        raise table.text.error(
            f"{table.show(top)} may be a header or data: neither label occurs again. If it is a "
            f"header, put # before it; if not, add the header {headings.example} above it.",
            top.line,
        )
    table.text.notes.append(
        f"took line {top.line} ({table.show(top)}) as data; if it is a header, put # before it"
    )
    return start, None, (0, 1)


def _is_title(row: Row, width: int, uses: Counter[str]) -> bool:
    """Whether a row has neither the shape of the pairs nor a label in common with them."""
    if len(row.fields) == width or any(uses[field] > 1 for field in row.fields[:2] if field):
        return False
    return len(row.fields) == 1 or not all(map(INTEGER.fullmatch, row.fields[:2]))
