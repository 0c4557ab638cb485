"""Items that each have a value: a table, which may hold their costs too, or one column alone."""

import os
import re
from collections.abc import Hashable, Mapping, Sized
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.reading import Reading
from chance_pareto.readers.formats.detection import parsed
from chance_pareto.readers.formats.frames import is_foreign
from chance_pareto.readers.formats.libraries import chosen_part, library
from chance_pareto.readers.messages import MOST_NAMED, Origin, counted, examples, quote
from chance_pareto.readers.problems.item_labels import (
    LABEL,
    key_column,
    labels_of,
    refuse_summaries,
)
from chance_pareto.readers.tables import headings as known
from chance_pareto.readers.tables.amounts import checked, to_floats
from chance_pareto.readers.tables.cells import refuse_mixed_percentages
from chance_pareto.readers.tables.headings import any_means, named_ends
from chance_pareto.readers.tables.objects import as_array, is_a, table_of, table_of_columns
from chance_pareto.readers.tables.sheet import Sheet
from chance_pareto.readers.tables.table import Table

_COST = f"{known.MEAN}|{known.OUTLAY}|{known.LIKELY}|{known.HIGH}"
_QUANTITY = r"quantity|qty|units|count|amount"
MOST_BYTES_TO_TRY = 1 << 18  # of a file that may well be a graph


class Worths(NamedTuple):
    labels: list[Hashable]
    values: Floats
    notes: list[str]
    rest: Table  # the other columns, with the labels under `item`
    whole: Table

    @property
    def has_costs(self) -> bool:
        return bool(self.rest.find(f"{_COST}|{known.WEIGHT}"))

    def own_costs(self) -> Table:
        """The table to read them from, unless its headings leave in doubt what an item costs."""
        rest = self.rest
        if not self.has_costs:
            names = rest.named(*rest.positions[1:], most=MOST_NAMED)
            others = f" among {names}" if names else ""
            raise rest.error(
                f"it has no costs{others}. Head them cost; or mean and std; or low, likely and "
                "high. Or give weights or scenarios."
            )
        weak, strong = rest.find(f"{known.WEIGHT}|(unit)?prices?"), rest.find(known.OUTLAY)
        if weak and strong and not rest.find("costs?"):
            raise rest.error(
                f"the columns {rest.named(*weak, *strong)} may hold the costs. Keep one."
            )
        if (each := rest.find(r"unit(cost|price)\w*")) and (count := rest.find(_QUANTITY)):
            cause = f"an item may cost {rest.named(*each)} times {rest.named(*count)}"
            raise rest.error(f"{cause}. Give what it costs in all, as cost.")
        return rest


def recognised_worths(
    source: Any, reading: Reading, may_be_a_graph: bool, *, looks_closely: bool = False
) -> Worths | None:
    """Where no objective was named. With a budget and no other costs, no graph can be meant.

    If it `looks_closely`, a file of any size is tried, and values beside costs are no edges.
    """
    options = reading.given().keys() - {"sheet", "encoding", "header"}
    is_read_otherwise = options if may_be_a_graph else options - {"columns"}
    if is_read_otherwise or not _may_be_a_list(source, may_be_a_graph, looks_closely):
        return None
    try:
        table = _table(source, reading)
    except InputError:
        if may_be_a_graph:
            return None
        raise
    values, costs = table.find(known.WORTH), table.find(_COST)
    if may_be_a_graph:
        has_values = values and table.content(values[0]) != "text"
        is_listed = looks_closely and costs and not named_ends(table.headings, True)
        is_a_list = has_values and (is_listed or not _may_hold_edges(table, min(values + costs)))
    else:
        is_a_list = (values or costs) and named_ends(table.headings[:2], True) is None
    return _worths(table, reading) if is_a_list else None


def _may_be_a_list(source: Any, may_be_a_graph: bool, looks_closely: bool) -> bool:
    """By a quick look, since a graph may be large."""
    if isinstance(source, str | os.PathLike):
        is_small = os.path.isfile(source) and os.path.getsize(source) <= MOST_BYTES_TO_TRY
        return is_small or not may_be_a_graph or (looks_closely and _may_name_values(source))
    if is_a(source, "pandas", "DataFrame"):
        names = list(source.columns)
    elif isinstance(source, np.ndarray):
        names = list(source.dtype.names or ())
    elif isinstance(source, Mapping | list):
        first = next(iter(source.values() if isinstance(source, Mapping) else source), None)
        names = [
            name
            for part in (source, first)
            if isinstance(part, Mapping)
            for name in islice(part, 100)
        ]
    else:
        return is_foreign(type(source))
    return any_means(known.WORTH if may_be_a_graph else f"{known.WORTH}|{_COST}", names)


def _may_name_values(path: str | os.PathLike[str]) -> bool:
    """Unless it starts as plain text that does not."""
    with suppress(OSError, UnicodeDecodeError), open(path, encoding="ascii") as file:
        start = file.read(MOST_BYTES_TO_TRY // 8)
        return "\0" in start or any_means(known.WORTH, {*re.findall("[a-zA-Z]+", start)})
    return True


def _may_hold_edges(table: Table, first_figure: int) -> bool:
    if named_ends(table.headings, True) or {*map(str, table.headings[1:])} == table.values(0):
        return True
    are_one_name = table.find(LABEL)[:2] == [0, 1] and table.values(0).isdisjoint(table.values(1))
    return first_figure > 1 + table.has_row_numbers and not are_one_name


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
        named = len(chosen & {*map(str.casefold, row)})
        return 4 * named + 2 * any_means(known.WORTH, row) + any_means(known.MEAN, row)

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
    uncertain = [other.name for other in sheets if other is not sheet and _has_spreads(other)]
    table = sheet.table(sheet.best_header(score))
    return replace(table, other_sheets=others, uncertain_sheets=uncertain)


def _has_spreads(sheet: Sheet) -> bool:
    def score(row: list[str]) -> int:
        return any_means(known.STD, row) or (
            any_means(known.LIKELY, row) and any_means(known.HIGH, row)
        )

    return bool(score(sheet.best_header(score).fields))


def _in_memory(origin: Origin, source: Any) -> Table:
    if is_a(source, "pandas", "Series"):
        source = source.rename("value")
    if (table := table_of(origin, source)) is not None:
        return table
    if not isinstance(source, Mapping):
        wanted = "a table with a column of values, or a value for each item"
        return table_of_columns(origin, [("value", as_array(origin, source, 1, wanted))])
    labelled = [
        own for own in source.values() if isinstance(own, Mapping) or is_a(own, "pandas", "Series")
    ]
    has_columns = any_means(known.WORTH, source)
    if labelled and not has_columns and len(labelled) == len(source):
        return _in_memory(origin, [{"item": label, **row} for label, row in source.items()])
    if labelled:
        return _in_memory(origin, _aligned(origin, source))
    lengths = {
        n: len(c) for n, c in source.items() if isinstance(c, Sized) and not isinstance(c, str)
    }
    if not lengths:
        return table_of_columns(origin, [("item", list(source)), ("value", list(source.values()))])
    columns = [(n, c if n in lengths else [c] * max(lengths.values())) for n, c in source.items()]
    return table_of_columns(origin, columns)


def _aligned(origin: Origin, columns: Mapping[Any, Any]) -> Any:
    """As a DataFrame, by label and in the order of the first column that has labels."""
    pandas = library("pandas")
    series = {n: pandas.Series(c) if isinstance(c, Mapping) else c for n, c in columns.items()}
    labelled = [own for own in series.values() if is_a(own, "pandas", "Series")]
    if any({*own.index} != {*labelled[0].index} for own in labelled):
        raise origin.error("its columns have labels, and differ in them.")
    try:
        return pandas.DataFrame(series, index=labelled[0].index)
    except ValueError as error:
        raise origin.error(f"its columns cannot be lined up ({error}).") from error


def _worths(table: Table, reading: Reading) -> Worths:
    origin, (key, column) = table.origin, _key_and_value(table, reading)
    labels = labels_of(table, key)

    def blame(at: int, fault: str) -> InputError:
        return table.error(f"the value of {quote(labels[at])} {fault}.", at)

    refuse_mixed_percentages(origin, [table.columns[column]])
    numbers = to_floats(table.columns[column], blame, origin, table.separator)
    values = checked(numbers, blame, signed=True)
    refuse_summaries(table, key, values)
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
    return Worths(labels, values, notes, rest, table)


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
    return (picked[0] if len(picked) == 2 else key_column(table, fitting[0])), fitting[0]
