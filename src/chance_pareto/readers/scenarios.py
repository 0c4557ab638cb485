"""Observed costs: a column for each item and a row for each observation."""

import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from chance_pareto.errors import InputError
from chance_pareto.readers import limits
from chance_pareto.readers.amounts import is_number, parse_amounts, to_amounts
from chance_pareto.readers.containers import as_array, as_labels, is_default_index, is_frame
from chance_pareto.readers.matching import Keys, LabelFinder, Wanted, find_records
from chance_pareto.readers.messages import counted, examples, problem, quote
from chance_pareto.readers.records import rows_below
from chance_pareto.readers.table import HEADER_SEARCH_ROWS, Row, Table, split_table
from chance_pareto.readers.text import read_text

_IN_MEMORY = "the scenarios"


@dataclass(frozen=True, eq=False)
class Observations:
    rows: NDArray[np.float64]  # observations by items, in the order of the labels
    notes: tuple[str, ...]


def read_scenarios(
    source: object,
    labels: Sequence[Hashable],
    *,
    dropped: frozenset[Hashable] = frozenset(),
    given_order: Sequence[Hashable] | None = None,
) -> Observations:
    """Read a file, a DataFrame, or a 2-d array whose columns follow `given_order`.

    >>> read_scenarios([[1, 2], [3, 4]], ["a", "b"], given_order=["b", "a"]).rows.tolist()
    [[2.0, 1.0], [4.0, 3.0]]
    """
    wanted = Wanted(labels, dropped, given_order, noun="item", record="column")
    notes: list[str] = []
    if isinstance(source, str | os.PathLike):
        text = read_text(source)
        rows = _from_table(split_table(text), wanted)
        origin, notes = text.described("table"), text.notes
    else:
        rows, origin = _from_memory(source, wanted, notes), "memory"
    size = f"{counted(len(rows), 'observation')} of {counted(len(labels), 'item')}"
    return Observations(np.ascontiguousarray(rows), (f"read {size} from {origin}", *notes))


def _from_table(table: Table, wanted: Wanted) -> NDArray[np.float64]:
    text = table.text
    header = _find_header(table, wanted)
    rows = rows_below(table, header)
    table.refuse_totals(rows)
    headings = _without_remarks(table, header, rows, wanted)
    columns = _find_columns(text.name, headings, wanted, text.notes, header.line)
    limits.check(text.name, len(rows) * len(columns), limits.MAX_FIELDS, "fields")

    def blame(at: int, fault: str) -> InputError:
        row, item = divmod(at, len(columns))
        return text.error(f"the cost of {quote(wanted.labels[item])} {fault}.", rows[row].line)

    fields = [row.field(column) for row in rows for column in columns]
    return parse_amounts(table, fields, blame).reshape(len(rows), len(columns))


def _find_header(table: Table, wanted: Wanted) -> Row:
    """The early row that names the most items."""
    finder = LabelFinder(wanted.labels, wanted.dropped)
    above = [table.last_comment] if table.last_comment else []

    def items_in(row: Row) -> int:
        return len({finder.find(field) for field in row.fields} - {None})

    header = max(above + table.rows[:HEADER_SEARCH_ROWS], key=items_in)
    if not items_in(header):
        raise table.text.error(
            f"expected a header with the items' labels ({examples(wanted.labels)}), but found "
            f"{table.show(table.rows[0])}. Give a column for each item.",
            table.rows[0].line,
        )
    return header


def _without_remarks(table: Table, header: Row, rows: list[Row], wanted: Wanted) -> list[Hashable]:
    """The headings, less any at the end that name no item and stand above no number."""
    finder = LabelFinder(wanted.labels, wanted.dropped)
    end = len(header.fields)
    while finder.find(header.fields[end - 1]) is None and not any(
        is_number(row.field(end - 1)) for row in rows
    ):
        end -= 1
    if remarks := header.fields[end:]:
        table.text.notes.append(f"ignored the column {examples(remarks)}, which holds no numbers")
    return list(header.fields[:end])


def _find_columns(
    name: str, headings: list[Hashable], wanted: Wanted, notes: list[str], line: int | None = None
) -> list[int]:
    """The column of each item, past any leading ones that hold a date or a row number."""
    finder = LabelFinder(wanted.labels, wanted.dropped)
    start = next((at for at, key in enumerate(headings) if finder.find(key) is not None), 0)
    if start:
        notes.append(f"ignored the leading column {examples(headings[:start])}, which is no item")
    count = len(headings) - start
    keys = Keys(name, headings[start:], count, notes, [line] * count if line else None)
    return [start + at for at in find_records(keys, wanted)]


def _from_memory(source: object, wanted: Wanted, notes: list[str]) -> NDArray[np.float64]:
    if is_frame(source) and not is_default_index(source.columns):
        columns = _find_columns(_IN_MEMORY, as_labels(_IN_MEMORY, source.columns), wanted, notes)
        array = source.iloc[:, columns].to_numpy()
    else:
        array = as_array(_IN_MEMORY, source, 2, "a path, a DataFrame or a 2-d array")
        limits.check(_IN_MEMORY, array.size, limits.MAX_ENTRIES, "entries")
        keys = Keys(_IN_MEMORY, None, array.shape[1], notes, from_default_index=is_frame(source))
        array = array[:, find_records(keys, wanted)]
    if not len(array):
        raise problem(_IN_MEMORY, "there are no observations.")

    def blame(at: int, fault: str) -> InputError:
        row, item = divmod(at, len(wanted.labels))
        return problem(
            _IN_MEMORY, f"the cost of {quote(wanted.labels[item])} in row {row} {fault}."
        )

    return to_amounts(array, blame)
