"""Tables with a row for each label and named columns of numbers: costs and values."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chance_pareto.errors import InputError
from chance_pareto.readers.amounts import is_number, parse_amounts, to_amounts
from chance_pareto.readers.containers import as_array, as_labels, is_default_index, is_series
from chance_pareto.readers.matching import Keys, Wanted, find_records
from chance_pareto.readers.messages import examples, problem, quote
from chance_pareto.readers.table import HEADER_SEARCH_ROWS, Row, Table, column_key


@dataclass(frozen=True)
class Layout:
    """The columns of a table. Each is a tuple of names, of which exactly one must be present."""

    key: tuple[str, ...]  # the first that is present counts
    numbers: tuple[tuple[str, ...], ...]

    def __str__(self) -> str:
        return ", ".join([self.key[0], *(" or ".join(names) for names in self.numbers)])

    def key_column(self, headings: Sequence[object]) -> int | None:
        keys = [column_key(heading) for heading in headings]
        return next((keys.index(name) for name in self.key if name in keys), None)

    def number_columns(
        self, name: str, headings: Sequence[object], line: int | None = None
    ) -> dict[str, int]:
        keys = [column_key(heading) for heading in headings]
        columns = {}
        for names in self.numbers:
            found = [at for at, key in enumerate(keys) if key in names]
            if not found:
                cause = f"there is no column {' or '.join(names)} among {examples(headings)}"
                raise problem(name, f"{cause}. The columns must be {self}.", line)
            if len(found) > 1:
                rivals = " and ".join(quote(headings[at]) for at in found)
                raise problem(name, f"there are the columns {rivals}. Keep one of them.", line)
            columns[keys[found[0]]] = found[0]
        return columns


@dataclass(frozen=True)
class Records:
    """Columns of numbers in the order of the wanted labels."""

    columns: dict[str, NDArray[np.float64]]
    keys: Keys
    positions: list[int]  # of each wanted label in the source

    def error(self, cause: str, label_position: int) -> InputError:
        return self.keys.error(cause, self.positions[label_position])


def records_from_table(table: Table, layout: Layout, wanted: Wanted) -> Records:
    text = table.text
    header = _find_header(table, layout)
    columns = layout.number_columns(text.name, header.fields, header.line)
    key = layout.key_column(header.fields)
    if key is None and header.field(0):
        raise text.error(
            f"there is no column {layout.key[0]} among {examples(header.fields)}. "
            f"The columns must be {layout}.",
            header.line,
        )
    key = key or 0  # pandas leaves the column of its index unnamed
    _note_unused(text.name, header.fields, {key, *columns.values()}, text.notes)
    rows = rows_below(table, header)
    for row in rows:
        if not row.field(key):
            raise text.error(f"the {wanted.noun} is missing in {table.show(row)}.", row.line)
    labels: list[Hashable] = [row.fields[key] for row in rows]
    keys = Keys(text.name, labels, len(rows), text.notes, [row.line for row in rows])
    positions = find_records(keys, wanted)
    names, in_file_order = list(columns), sorted(positions)

    def blame(at: int, fault: str) -> InputError:
        row, column = divmod(at, len(names))
        record = in_file_order[row]
        return keys.error(f"the {names[column]} of {quote(labels[record])} {fault}.", record)

    fields = [rows[record].field(column) for record in in_file_order for column in columns.values()]
    numbers = parse_amounts(table, fields, blame).reshape(-1, len(names))
    numbers = numbers[np.searchsorted(in_file_order, positions)]
    return Records({name: numbers[:, at].copy() for at, name in enumerate(names)}, keys, positions)


def rows_below(table: Table, header: Row) -> list[Row]:
    """The data rows under a header, none of which may have numbers beyond its last column."""
    table.skip([row for row in table.rows if row.line < header.line], "a title")
    below = [row for row in table.rows if row.line > header.line]
    table.skip([row for row in below if row.fields == header.fields], "a repeated header")
    rows = [row for row in below if row.fields != header.fields]
    if not rows:
        raise table.text.error("the file is empty below its header.", header.line)
    refuse_overlong(table, rows, len(header.fields))
    return rows


def refuse_overlong(table: Table, rows: list[Row], width: int) -> None:
    """A number beyond the last column shows that the row's fields have shifted."""
    for row in rows:
        if any(map(is_number, row.fields[width:])):
            raise table.text.error(
                f"{table.show(row)} has {len(row.fields)} fields instead of {width}. "
                "Quote any label or number that holds the separator.",
                row.line,
            )


def _find_header(table: Table, layout: Layout) -> Row:
    """The early row that has the most of the expected names."""
    candidates = table.rows[:HEADER_SEARCH_ROWS] + (
        [table.last_comment] if table.last_comment else []
    )

    def names_in(row: Row) -> int:
        keys = {column_key(field) for field in row.fields}
        return sum(not keys.isdisjoint(names) for names in (layout.key, *layout.numbers))

    header = max(candidates, key=names_in)
    if not names_in(header):
        raise table.text.error(
            f"expected a header with the columns {layout}, but found {table.show(header)}.",
            header.line,
        )
    return header


def records_from_columns(
    name: str, source: Sequence[tuple[object, Any]], layout: Layout, wanted: Wanted
) -> Records:
    """Records from pairs of a heading and a column: a Series, a Mapping or a sequence."""
    headings = [heading for heading, _ in source]
    columns = layout.number_columns(name, headings)
    key = layout.key_column(headings)
    notes: list[str] = []
    _note_unused(name, headings, {key, *columns.values()}, notes)
    labels = None if key is None else as_labels(name, _values_of(source[key][1]))
    aligned = {
        heading: _align(name, heading, source[at][1], labels, wanted)
        for heading, at in columns.items()
    }
    _, keys, positions = next(iter(aligned.values()))
    keys.notes.extend(notes)
    return Records({heading: found[0] for heading, found in aligned.items()}, keys, positions)


def _align(
    name: str, heading: str, column: Any, labels: list[Hashable] | None, wanted: Wanted
) -> tuple[NDArray[np.float64], Keys, list[int]]:
    values = as_array(name, _values_of(column), 1, f"a {heading} for each {wanted.noun}")
    by_default_index = is_series(column) and is_default_index(column.index)
    if labels is None and isinstance(column, Mapping):
        labels = as_labels(name, column)
    elif labels is None and is_series(column) and not by_default_index:
        labels = as_labels(name, column.index)
    if labels is not None and len(labels) != len(values):
        raise problem(name, f"the columns {wanted.noun} and {heading} differ in length.")
    keys = Keys(name, labels, len(values), [], from_default_index=by_default_index)
    positions = find_records(keys, wanted)

    def blame(at: int, fault: str) -> InputError:
        return problem(name, f"the {heading} of {quote(wanted.labels[at])} {fault}.")

    return to_amounts(values[positions], blame), keys, positions


def _values_of(column: Any) -> Any:
    return list(column.values()) if isinstance(column, Mapping) else column


def _note_unused(
    name: str, headings: Sequence[object], used: set[int | None], notes: list[str]
) -> None:
    if unused := [
        heading for at, heading in enumerate(headings) if at not in used and heading != ""
    ]:
        notes.append(f"ignored the column {examples(unused)} of {name}")
