"""Items that each have a value: a table, which may hold their costs too, or one column alone."""

import os
import re
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.labels import RowLabels, counting
from chance_pareto.model.reading import Reading
from chance_pareto.readers.formats.detection import parsed
from chance_pareto.readers.formats.libraries import chosen_part
from chance_pareto.readers.messages import MOST_NAMED, Origin, counted, examples, quote
from chance_pareto.readers.tables import headings as known
from chance_pareto.readers.tables.amounts import checked, to_floats
from chance_pareto.readers.tables.cells import refuse_mixed_percentages
from chance_pareto.readers.tables.headings import is_name, means, named_ends
from chance_pareto.readers.tables.objects import as_array, is_a, table_of, table_of_columns
from chance_pareto.readers.tables.sheet import Sheet
from chance_pareto.readers.tables.table import Table

_COST = f"{known.MEAN}|{known.LIKELY}|{known.WEIGHT}"
_LABEL = rf"(project|task|option|measure|investment|initiative|asset|action|projekt){known.ID}"
_SUMMARY = r"((sub|grand)[ -]?)?totals?( costs?)?:?|sum(me)?:?|gesamt|budget:?"
MOST_BYTES_TO_TRY = 2 << 20  # of a file that may well be a graph


class Worths(NamedTuple):
    labels: list[Hashable]
    values: Floats
    notes: list[str]
    rest: Table  # the other columns, with the labels under `item`

    @property
    def has_costs(self) -> bool:
        return any(means(f"{_COST}|{known.HIGH}", heading) for heading in self.rest.headings)


def recognised_worths(source: Any, reading: Reading, may_be_a_graph: bool) -> Worths | None:
    """Of a table that has values and costs, where no objective was named."""
    most_bytes = MOST_BYTES_TO_TRY if may_be_a_graph else np.inf
    is_path = isinstance(source, str | os.PathLike)
    if is_path and not (os.path.isfile(source) and os.path.getsize(source) <= most_bytes):
        return None
    if reading.given().keys() - {"sheet", "encoding", "header"}:
        return None
    try:
        table = _table(source, reading)
    except InputError:
        return None
    figures = table.find(f"{known.WORTH}|{_COST}|{known.LOW}|{known.HIGH}")
    if not (table.find(known.WORTH) and table.find(_COST)) or named_ends(table.headings, True):
        return None
    are_two_ends = min(figures) > 1 and not (table.is_distinct(0) and table.find(_LABEL))
    return None if may_be_a_graph and are_two_ends else _worths(table, reading)


def read_worths(source: object, reading: Reading) -> Worths:
    return _worths(_table(source, reading), reading)


def _table(source: object, reading: Reading) -> Table:
    origin, found = parsed(source, "the values", reading._replace(layout="lists"))
    if isinstance(found, Table):
        return found
    if not origin.is_file or not isinstance(found, Sheet | tuple):
        return _in_memory(origin, found)
    chosen = {str(word).casefold() for word in reading.columns or ()}

    def score(row: list[str]) -> int:
        has = (any(means(pattern, cell) for cell in row) for pattern in (known.WORTH, known.MEAN))
        return 2 * next(has) + next(has) + 4 * len(chosen & {*map(str.casefold, row)})

    sheets = list(found) if isinstance(found, tuple) else [found]
    fitting = [sheet for sheet in sheets if score(sheet.best_header(score).fields) > 1]
    if len(sheets) > 1 and (reading.sheet or len(fitting) != 1):
        names = [sheet.name for sheet in sheets]
        fitting = [sheets[names.index(chosen_part(origin, names, reading.sheet))]]
    elif len(sheets) > 1:
        origin.formats.append(f"sheet {quote(fitting[0].name)}")
    sheet = (fitting or sheets)[0]
    if reading.header is False:
        return sheet.table(sheet.rows[0], is_header=False)
    others = [other.name for other in sheets if other is not sheet] + origin.hidden_sheets
    return replace(sheet.table(sheet.best_header(score)), other_sheets=others)


def _in_memory(origin: Origin, source: Any) -> Table:
    if is_a(source, "pandas", "Series"):
        source = source.rename("value")
    if (table := table_of(origin, source)) is not None:
        return table
    if not isinstance(source, Mapping):
        wanted = "a table with a column of values, or a value for each item"
        return table_of_columns(origin, [("value", as_array(origin, source, 1, wanted))])
    if source and all(isinstance(row, Mapping) for row in source.values()):
        if not any(means(known.WORTH, name) for name in source):
            return _in_memory(origin, [{"item": label, **row} for label, row in source.items()])
        return table_of_columns(
            origin, [("item", list(next(iter(source.values())))), *source.items()]
        )
    if all(np.ndim(cell) == 0 for cell in list(source.values())[:100]):
        return table_of_columns(origin, [("item", list(source)), ("value", list(source.values()))])
    length = max(len(cells) for cells in source.values() if hasattr(cells, "__len__"))
    columns = [(name, [own] * length if np.isscalar(own) else own) for name, own in source.items()]
    if indexes := [own.index for own in source.values() if is_a(own, "pandas", "Series")]:
        frame = table_of(origin, indexes[0].to_frame().iloc[:, :0].assign(place=0))
        assert frame
        index = list(zip(frame.headings, frame.columns, strict=True))[: frame.n_index]
        return table_of_columns(origin, index + columns, len(index))
    return table_of_columns(origin, columns)


def _worths(table: Table, reading: Reading) -> Worths:
    origin, (key, column) = table.origin, _key_and_value(table, reading)
    labels = _labels(table, key)

    def blame(at: int, fault: str) -> InputError:
        return table.error(f"the value of {quote(labels[at])} {fault}.", at)

    refuse_mixed_percentages(origin, [table.columns[column]])
    numbers = to_floats(table.columns[column], blame, origin, table.separator)
    values = checked(numbers, blame, signed=True)
    where = origin.described(table.named(column))
    notes = [f"read the values of {counted(len(labels), 'item')} from {where}", *origin.notes]
    others = [at for at in table.positions[table.n_index :] if at not in (key, column)]
    rest = replace(
        table,
        origin=replace(origin, notes=[]),
        headings=["item", *map(table.heading, others)],
        columns=[np.fromiter(labels, object), *(table.columns[at] for at in others)],
        n_index=0,
    )
    return Worths(labels, values, notes, rest)


def _key_and_value(table: Table, reading: Reading) -> tuple[int | None, int]:
    picked = table.picked(reading.columns) if reading.columns else []
    if len(picked) > 2:
        raise table.error("choose the column of values, after that of labels if need be.")
    fitting = picked[-1:] or table.find(known.WORTH)
    if not table.headings and len(table.columns) <= 2:
        fitting = table.positions[-1:]
    if len(fitting) > 1:
        ways = " or ".join(table.choosing(at) for at in fitting[:3])
        raise table.error(f"the columns {table.named(*fitting)} may hold the values. Say {ways}.")
    if not fitting:
        raise table.error(
            "expected a column such as value, benefit or npv, but found "
            f"{examples(table.headings, MOST_NAMED)}. Name it so, or choose it: `--columns NAME`."
        )
    return (picked[0] if len(picked) == 2 else _key(table, fitting[0])), fitting[0]


def _key(table: Table, value: int) -> int | None:
    """By its heading, as the index, or as the first column of text that tells the rows apart."""
    others = [at for at in table.positions if at != value]
    if not table.headings:
        return others[0] if others else None
    if table.n_index == 1 and not table.has_row_numbers and not table.find("item"):
        return 0
    texts = [
        at for at in others if table.content(at) == "text" and not table.find(known.LAW).count(at)
    ]
    named = [
        at for at in others if is_name(table.heading(at)) or means(known.ITEM, table.heading(at))
    ]
    headed = sorted({*table.find(_LABEL), *named})
    leading = [at for at in texts if at <= table.n_index + 1 and at < value]
    distinct = [at for at in headed + leading if table.is_distinct(at)]
    candidates = table.find("item") or distinct or headed or leading
    return candidates[0] if candidates else 0 if table.n_index == 1 else None


def _labels(table: Table, key: int | None) -> list[Hashable]:
    if key is None:
        if table.n_index > 1:
            raise table.error("give its rows one label each, in a column item.")
        is_file = table.origin.is_file
        if is_file:
            table.origin.note(
                f"numbered the rows of {table.origin.name} from 1, as they have no labels"
            )
        return counting(len(table), int(is_file), as_text=is_file)
    distinct, places = table.labels(key)
    labels = [distinct[at] for at in places]
    if len(distinct) < len(labels):
        again = int(np.flatnonzero(places == np.bincount(places).argmax())[1])
        raise table.error(f"the item {quote(labels[again])} is repeated.", again)
    for row, label in enumerate(labels):
        if isinstance(label, str) and re.fullmatch(_SUMMARY, label.strip(), re.I):
            cause = f"{quote(label)} looks like a summary of the other rows"
            raise table.error(f"{cause}. Remove it, or rename it if it is an item.", row)
    if table.has_row_numbers and key:
        return RowLabels(labels, table.columns[0].tolist())
    return labels
