"""Tables with a row for each item: a matrix, or the coordinates of points."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from chance_pareto.model.reading import Reading
from chance_pareto.readers import headings
from chance_pareto.readers.amounts import to_floats
from chance_pareto.readers.entries import Entries
from chance_pareto.readers.headings import is_name, means
from chance_pareto.readers.labels import counting
from chance_pareto.readers.messages import quote
from chance_pareto.readers.table import Table


def matrix_entries(table: Table, reading: Reading, *, is_binary: bool = False) -> Entries:
    """Where only yes and no are wanted, a blank is a no. Among distances it is NaN."""
    label, columns = _label_and_numbers(table, reading)
    origin, first = table.origin, 1 if table.lines else 0
    labels = counting(len(table), first, origin.is_file)
    if label is not None:
        table.refuse_totals()
        distinct, rows = table.labels(label)
        labels = [distinct[row] for row in rows]
    elements = [table.heading(at) for at in columns]
    if "" in elements:
        elements = counting(len(columns), first, origin.is_file)
    for noun, axis in (("item", labels), ("element", elements)):
        if repeated := [name for name, count in Counter(axis).items() if count > 1]:
            raise table.error(f"the {noun} {quote(repeated[0])} is repeated.")
    form = "matrix" if label is not None else f"matrix with rows numbered from {first}"
    caption = f"{table.caption} {table.heading(label or 0)}"
    entries = Entries(origin, form, labels, elements, np.empty(0), False, "", caption, table.lines)
    truths = [table.truths(at) if is_binary else None for at in columns]
    cells = np.column_stack(
        [table.columns[at] if yes is None else yes for at, yes in zip(columns, truths, strict=True)]
    )
    if cells.dtype == object and (is_binary or reading.kind == "distances"):
        cells[(cells == "") | (cells == "-")] = "0" if is_binary else "nan"
    return replace(entries, matrix=to_floats(cells, entries.blame, origin, table.separator))


def _label_and_numbers(table: Table, reading: Reading) -> tuple[int | None, list[int]]:
    everything = list(range(len(table.columns)))
    columns = table.picked(reading.columns) if reading.columns else everything
    candidates = [at for at in everything if at not in columns[1:] or not reading.columns]
    named = [at for at in candidates if _holds_labels(table, at, at in (0, columns[0]))]
    numbers = [at for at in columns if at not in named]
    if numbers[:1] == [0] and not reading.columns and _first_holds_labels(table, reading):
        named, numbers = [0, *named], numbers[1:]
    if not named and reading.columns and 0 not in columns and table.is_distinct(0):
        named = [0] if table.content(0) == "whole" else []
    if not numbers:
        raise table.error("there is no column of numbers.")
    # Row numbers give way to any other labels.
    is_index = means(headings.INDEX, table.heading(0)) and table.content(0) == "whole"
    ranked = sorted(
        named,
        key=lambda at: (
            at not in columns,
            not means("item", table.heading(at)),
            not table.is_distinct(at),
            at == 0 and is_index,
        ),
    )
    table.ignore([at for at in everything if at not in numbers and [at] != ranked[:1]])
    return (ranked[0] if ranked else None), numbers


def _holds_labels(table: Table, at: int, is_first: bool) -> bool:
    heading: Hashable = table.heading(at)
    if at < table.n_index or (table.content(at) == "text" and table.truths(at) is None):
        return True
    leads = is_first and bool(table.headings) and heading != 0
    leads = leads and means(f"{headings.INDEX}|{headings.PLACE}", heading)
    return (
        (leads or is_name(heading)) and table.content(at) != "fractions" and table.is_distinct(at)
    )


def _first_holds_labels(table: Table, reading: Reading) -> bool:
    """For a first column of numbers, under a heading that says nothing."""
    if table.content(0) != "whole" or not table.is_distinct(0) or table.truths(0) is not None:
        return False
    values, width = table.values(0), len(table.columns)
    if table.headings and values == set(map(str, table.headings[1:])):
        return True
    counts = len(table) > 2 and values in ({*counting(len(table), 0)}, {*counting(len(table), 1)})
    others = range(1, min(width, 20))
    unlike = all(table.content(at) == "fractions" or table.truths(at) is not None for at in others)
    unlike &= len(table) > 2 or bool(table.headings)
    if means(headings.AXIS, table.heading(0)) or width < 2 + (reading.kind == "points"):
        return False
    if (counts or unlike) and table.headings and table.lines:
        return True
    if unlike or (counts and width != len(table)) or (table.lines and table.headings):
        rest, flag = list(range(1, width)), table.origin.flag
        numbers = "every column" if width > 4 else table.choosing(0, *rest)
        raise table.error(
            f"the column {table.named(0)} may hold labels or numbers. For labels, head it 'item' "
            f"or name only the others, as in {table.choosing(*rest[:3])}; for numbers, name "
            f"{numbers}; for pairs, use {flag('layout', 'pairs')}."
        )
    return False
