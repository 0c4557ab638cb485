"""A plan of the user's own: the items that a list names, or that a table marks."""

import os
import re
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from chance_pareto.model import SetFunction
from chance_pareto.model.constraints import items_named
from chance_pareto.model.labels import LabelFinder
from chance_pareto.model.reading import Reading
from chance_pareto.readers.formats.detection import parsed
from chance_pareto.readers.messages import Origin, counted, examples
from chance_pareto.readers.problems.item_labels import LABEL
from chance_pareto.readers.tables.headings import THING, means, says_no
from chance_pareto.readers.tables.objects import is_a, table_of, table_of_columns
from chance_pareto.readers.tables.sheet import Sheet
from chance_pareto.readers.tables.table import Table

KEY = f"item|label|{LABEL}|{THING}|pu(id)?|planning ?unit"
MARK = (
    r"(is)?(chosen|selected|included?|funded|approved|picked|open(ed)?|in(plan)?)"
    r"|choose|select|pick|fund|solution\d*|decision"
)
LIST = "plan|selection"  # a column of labels, or of marks
_GUARD = re.compile(r"^'(?=\s*[-=+@]|[\t\r\n])")  # what `--output` puts before a formula


def read_plan(
    source: Any, function: SetFunction, encoding: str | None
) -> tuple[list[int], list[str]]:
    """Its items, and notes. A text is a path, unless it is a label and no file."""
    finder = LabelFinder(function.labels)
    is_label = (
        isinstance(source, str) and finder.find(source) is not None and not os.path.exists(source)
    )
    origin, found = Origin("the plan"), source
    if isinstance(source, str | os.PathLike) and not is_label:
        origin, found = parsed(source, "", Reading(encoding=encoding, layout="lists"))
    labels = _labels(origin, found, finder)
    if origin.is_file and isinstance(labels, list):
        labels = [_unguarded(label, finder) for label in labels]
    items = sorted(items_named(function, origin.name, labels))
    notes = [f"read a plan of {counted(len(items), 'item')} from {origin.name}"] * origin.is_file
    if isinstance(labels, list) and len(labels) > len(items):
        origin.note(f"{origin.name} names an item more than once, and it counts once")
    return items, notes + origin.notes


def _labels(origin: Origin, found: Any, finder: LabelFinder) -> Any:
    if origin.is_file and isinstance(found, tuple):
        found = _plan_sheet(origin, found)
    if isinstance(found, Sheet):
        return _of_sheet(found, finder)
    if isinstance(found, Mapping) and "selection" in found:  # as `--json` writes it
        return found["selection"]
    if isinstance(found, Mapping) and any(np.ndim(cells) for cells in found.values()):
        found = table_of_columns(origin, list(found.items()))
    elif isinstance(found, Mapping) or (is_a(found, "pandas", "Series") and found.dtype == bool):
        marks = [mark for _, mark in found.items()]
        found = table_of_columns(origin, [("item", [*found.keys()]), ("chosen", marks)])
    elif is_a(found, "pandas", "DataFrame") or _are_records(found):
        found = table_of(origin, found)
    if isinstance(found, Table):
        return _of_table(found, finder)
    if found is None or (origin.is_file and not isinstance(found, list | np.ndarray)):
        raise origin.error("expected a list of labels, or a table of them.")
    return found


def _are_records(found: object) -> bool:
    return isinstance(found, list) and bool(found) and isinstance(found[0], Mapping)


def _plan_sheet(origin: Origin, sheets: tuple[Sheet, ...]) -> Sheet:
    named = sheets if len(sheets) == 1 else [own for own in sheets if means(LIST, own.name)]
    if len(named) != 1:
        names = examples([sheet.name for sheet in sheets])
        raise origin.error(f"it has the sheets {names}. Name the one with the plan 'plan'.")
    return named[0]


def _of_sheet(sheet: Sheet, finder: LabelFinder) -> list[Hashable]:
    def knows(text: str) -> bool:
        return finder.find(_unguarded(text, finder)) is not None

    def headings(row: list[str]) -> int:
        return sum(means(f"{KEY}|{MARK}|{LIST}", cell) and not knows(cell) for cell in row)

    top, lines = (
        sheet.best_header(headings),
        [sheet.separator.join(row.fields) for row in sheet.rows],
    )
    is_headed = bool(headings(top.fields))
    if is_headed and top.line == sheet.rows[-1].line and "rank" in top.fields:  # an empty --output
        return []
    # Labels may hold spaces or commas, which a file of one column does not quote.
    below = [
        line
        for line, row in zip(lines, sheet.rows, strict=True)
        if not is_headed or row.line > top.line
    ]
    if all(map(knows, below)) and (not is_headed or len(top.fields) == 1 or sheet.separator == " "):
        return [*below]
    if not is_headed and len(sheet.rows) == 1:
        return [cell for cell in top.fields if cell]
    if not is_headed and len(top.fields) == 1 and len(sheet.rows[1].fields) == 1:
        return [*lines]  # a first line that is no label is refused: it may be a misspelt one
    return _of_table(
        sheet.table(top, is_header=is_headed or not any(map(knows, top.fields))), finder
    )


def _of_table(table: Table, finder: LabelFinder) -> list[Hashable]:
    key = _key_column(table, finder)
    others = [at for at in table.positions if at != key]
    marks = [at for at in table.find(MARK) + table.find(LIST) if at != key]
    if not table.headings and len(others) == 1 and table.truths(others[0]) is not None:
        marks = others
    if len(marks) > 1:
        raise table.error(f"the columns {table.named(*marks)} may each mark the plan. Keep one.")
    cells = table.columns[key].tolist()
    if not marks:
        is_our_own = bool(table.find("rank") and table.find("gain"))  # as `--output` writes it
        if not is_our_own and (unsure := [at for at in others if _has_a_no(table, at)]):
            raise table.error(
                f"the column {table.named(unsure[0])} may mark the plan's items. If so, head it "
                "'chosen'; if every row is in the plan, remove it."
            )
        table.note_unused([at for at in others if not is_our_own], "plan")
        return [cell for cell in cells if cell != ""]
    if (is_marked := table.truths(marks[0])) is None:
        found = examples(sorted(table.values(marks[0])))
        raise table.error(
            f"the column {table.named(*marks)} must hold yes or no, or 1 or 0, not {found}."
        )
    return [cell for cell, mark in zip(cells, is_marked, strict=True) if mark]


def _has_a_no(table: Table, column: int) -> bool:
    words = {word.lower() for word in table.values(column)}
    return any(map(says_no, words)) or (len(words) > 1 and table.truths(column) is not None)


def _key_column(table: Table, finder: LabelFinder) -> int:
    """By its heading; or else the one that holds labels alone."""
    if len(table.columns) == 1 or table.find("item"):
        return (table.find("item") or [0])[0]

    def holds_labels(at: int) -> bool:
        return all(finder.find(cell) is not None for cell in table.values(at) - {""})

    candidates = [at for at in table.positions if at not in table.find(MARK)]
    fitting = [
        at
        for at in candidates
        if holds_labels(at) and (table.is_distinct(at) or at in table.find(KEY))
    ]
    headed = [at for at in fitting if at in table.find(f"{KEY}|{LIST}")]
    fitting = headed or [at for at in fitting if at or not table.has_row_numbers] or fitting
    if len(fitting) > 1 and not headed:
        raise table.error(
            f"the columns {table.named(*fitting)} may each hold the labels. Head one 'item'."
        )
    if found := fitting or table.find(KEY):
        return found[0]
    raise table.error("no column holds the items' labels. Head the right one 'item'.")


def _unguarded(label: Any, finder: LabelFinder) -> Any:
    is_guarded = isinstance(label, str) and finder.find(label) is None
    return _GUARD.sub("", label) if is_guarded else label
