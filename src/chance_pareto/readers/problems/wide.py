"""Tables with a row for each item: a matrix, or the coordinates of points."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chance_pareto.model.labels import RowLabels, appearance, counting
from chance_pareto.model.reading import Reading
from chance_pareto.readers.messages import quote
from chance_pareto.readers.tables.amounts import allows_gaps, floats_with_gaps, is_number, to_floats
from chance_pareto.readers.tables.entries import Entries
from chance_pareto.readers.tables.headings import (
    AXIS,
    ELEMENT,
    GAP,
    INDEX,
    MEAN,
    PLACE,
    VALUE,
    is_name,
    means,
)
from chance_pareto.readers.tables.table import Table


def matrix_entries(table: Table, reading: Reading, *, is_binary: bool = False) -> Entries:
    """Where only yes and no are wanted, a blank is a no. Among distances it is NaN."""
    label, columns = _label_and_numbers(table, reading)
    origin, first = table.origin, 1 if table.lines else 0
    labels, form = counting(len(table), first, origin.is_file), f"matrix, with rows from {first}"
    if label is not None:
        table.refuse_totals()
        distinct, rows = table.labels(label)
        labels, form = [distinct[row] for row in rows], "matrix"
        if label and table.has_row_numbers:
            labels = RowLabels(labels, table.columns[0].tolist())
    elements = [table.heading(at) for at in columns]
    elements = counting(len(columns), first, origin.is_file) if "" in elements else elements
    for noun, axis in (("item", labels), ("element", elements)):
        if repeated := [name for name, count in Counter(axis).items() if count > 1]:
            cause = f"the {noun} {quote(repeated[0])} is repeated"
            if noun == "item" and label == 0 and table.has_row_numbers:
                cause += " in the index. To number the rows afresh, use reset_index(drop=True)"
            raise table.error(f"{cause}.")
    may_be_transposed = label is not None and means(ELEMENT, table.heading(label))
    if (
        may_be_transposed
        and not reading.layout
        and reading.kind != "points"
        and set(map(str, labels)) != set(map(str, elements))
    ):
        raise table.error(
            f"the rows are headed {table.named(label or 0)}, and must be the items to choose from. "
            "If they are, use `--layout matrix`; if the columns are, transpose the table."
        )
    truths = {at: table.truths(at) for at in columns if is_binary}
    parts = [table.columns[at] if (yes := truths.get(at)) is None else yes for at in columns]
    cells, caption = np.column_stack(parts), f"{table.caption} {table.heading(label or 0)}"
    if cells.dtype == object and is_binary:
        cells[(cells == "") | (cells == "-")] = "0"
    entries = Entries(origin, form, labels, elements, cells, False, caption, table.lines)
    if is_binary or not allows_gaps(reading):
        return replace(entries, matrix=to_floats(cells, entries.blame, origin, table.separator))
    if label is None and table.lines:
        _check_empty_rows(table, cells)
    elif table.lines and (cells[-1] == "").all():
        _check_for_footnote(table, labels, elements)
    return replace(entries, matrix=floats_with_gaps(cells, entries.blame, origin, table.separator))


def _check_empty_rows(table: Table, cells: NDArray[Any]) -> None:
    """Where blanks are no route, an empty row may be an item. Without it, later numbers shift."""
    top = table.top_line if table.headings and table.top_line else 0
    skips_lines = table.lines[-1] - top > len(table)
    is_hollow = cells.shape[0] == cells.shape[1] and {*cells.diagonal()} <= {"", "0", "0.0"}
    if skips_lines and not is_hollow and (cells == "").any():
        raise table.error(
            "the rows have blanks and no labels, so an empty line may be an item with no route. "
            "Give each row a label, or write NaN for each blank."
        )


def _check_for_footnote(table: Table, labels: list[Hashable], elements: list[Hashable]) -> None:
    """A last row of text alone would pass for an item with no route."""
    text = str(labels[-1])
    is_prose = ":" in text or len(text.split()) > 3 or not any(map(str.isalnum, text))
    is_past_a_square = len(elements) > 1 and set(elements) <= set(labels)
    if text not in elements and (is_prose or is_past_a_square):
        cause = f"{quote(text)} has no numbers, and may be a footnote"
        raise table.error(f"{cause}. Remove it; or for no route, write NaN.", len(table) - 1)


def _label_and_numbers(table: Table, reading: Reading) -> tuple[int | None, list[int]]:
    """Of the columns that the user names, only the first may hold labels."""
    chosen = table.picked(reading.columns)
    candidates = [at for at in table.positions if not reading.columns or at not in chosen[1:]]
    labelling = [at for at in candidates if _holds_labels(table, at, at in (0, chosen[0]))]
    if 0 not in labelling and table.content(0) == "whole" and table.is_distinct(0):
        is_left_out = 0 not in chosen and not labelling
        if is_left_out or (not reading.columns and _starts_with_labels(table, reading)):
            labelling.append(0)
    if not (numbers := [at for at in chosen if at not in labelling]):
        raise table.error("there is no column of numbers.")
    if not reading.columns and reading.kind in (None, "distances"):
        odd = [at for at in table.find(f"{VALUE}|{MEAN}") if table.truths(at) is None]
        rest = [at for at in numbers if at not in odd]
        if (
            odd
            and len(rest) > len(odd)
            and not (reading.kind or reading.layout or table.find(AXIS))
        ):
            raise table.error(
                f"the column {table.named(*odd)} may be no element. Name those that are, as in "
                f"{table.choosing(*rest[:5])}; or use `--kind distances`, which leaves it out."
            )
        numbers = rest if len(rest) > len(odd) and reading.kind else numbers

    def rank(at: int) -> tuple[bool, ...]:
        is_row_number = at == 0 and means(INDEX, table.heading(0)) and table.content(0) == "whole"
        is_item = means("item", table.heading(at))
        return at not in chosen, not is_item, not table.is_distinct(at), is_row_number

    label = min(labelling, key=rank, default=None)
    if not reading.columns and reading.kind != "points":  # so that the odd cell is named
        spoiled = [at for at in labelling if at != label and _is_spoiled(table, at, numbers[0])]
        numbers = sorted([*numbers, *spoiled])
    table.ignore_all_but(numbers if label is None else [label, *numbers])
    return label, numbers


def _is_spoiled(table: Table, at: int, first_number: int) -> bool:
    """Whether a column of mostly words stands for an element all the same, as with ">60"."""
    if is_name(table.heading(at)) or table.content(at) != "text":
        return False
    cells = [cell for cell in table.values(at) if not GAP.fullmatch(cell)]
    has_numbers = [is_number(cell.lstrip("<>≤≥=~ ").rstrip("+")) for cell in cells]
    return any(has_numbers) and (at > first_number or 2 * sum(has_numbers) >= len(cells))


def _holds_labels(table: Table, at: int, is_first: bool) -> bool:
    content, heading = table.content(at), table.heading(at)
    if at < table.n_index or (content == "text" and table.truths(at) is None):
        return True
    leads = is_first and bool(table.headings) and means(f"{INDEX}|{PLACE}", heading)
    if content == "fractions":  # codes such as 4801.01, unless other columns are headed alike
        is_alone = not any(means(PLACE, other) or other == "" for other in table.headings[1:])
        return at == 0 and (is_name(heading) or (leads and is_alone)) and table.is_distinct(at)
    return (leads or is_name(heading)) and table.is_distinct(at)


def _starts_with_labels(table: Table, reading: Reading) -> bool:
    """Whether a first column of distinct integers, whose heading says nothing, holds labels."""
    size, (_, *rest), values = len(table), table.positions, table.values(0)
    is_lone = len(rest) < (2 if reading.kind == "points" else 1) or means(AXIS, table.heading(0))
    is_hollow = len(rest) + 1 == size and table.row(0)[0] == "0" and "0" in table.row(-1)[-1:]
    if is_lone or is_hollow or table.truths(0) is not None:
        return False
    if values == set(map(str, table.headings[1:])):
        return True
    counts = size > 2 and values in ({*counting(size, 0)}, {*counting(size, 1)})
    unlike = all(
        table.content(at) == "fractions" or table.truths(at) is not None for at in rest[:20]
    )
    if isinstance(table.heading(0), str) and table.headings and not table.lines and size > 2:
        largest = (table.columns[at].max() for at in rest if table.columns[at].dtype.kind in "iuf")
        numbers = [float(appearance(value)) for value in values if is_number(value)]
        unlike |= len(numbers) < len(values) or min(numbers) > 10 * max(largest, default=np.inf)
    is_headed_text = bool(table.headings and table.lines)
    if is_headed_text and (counts or unlike):
        return True
    if (
        is_headed_text
        or (unlike and (size > 2 or table.headings))
        or (counts and len(rest) + 1 != size)
    ):
        raise table.error(
            f"the column {table.named(0)} may hold labels or numbers. For labels, head it 'item' "
            f"or name all the others, as in {table.choosing(*rest[:5])}; for numbers, name it too. "
            "For rows that are lists or pairs, use `--layout lists` or `--layout pairs`."
        )
    return False
