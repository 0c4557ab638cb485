"""From what a problem's source holds to its entries, by the user's word, headings, then shape."""

from collections.abc import Mapping, Sequence, Sized
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse import coo_array, issparse

from chance_pareto.model.reading import Reading
from chance_pareto.readers import headings, limits
from chance_pareto.readers.amounts import to_floats
from chance_pareto.readers.entries import Entries, list_entries
from chance_pareto.readers.formats import parsed
from chance_pareto.readers.headings import is_name, means
from chance_pareto.readers.labels import counting
from chance_pareto.readers.libraries import chosen_part
from chance_pareto.readers.markup import networkx_entries
from chance_pareto.readers.messages import Origin
from chance_pareto.readers.objects import as_array, is_a, table_of, table_of_columns
from chance_pareto.readers.pairs import JOINER, Wanted, named_ends, pair_entries
from chance_pareto.readers.sheet import Row, Sheet
from chance_pareto.readers.table import Table
from chance_pareto.readers.wide import matrix_entries


def opened(source: object, wanted: Wanted, reading: Reading) -> Table | Entries:
    origin, found = parsed(source, f"the {type(source).__name__}", reading)
    if origin.is_file and isinstance(found, tuple):
        names = [sheet.name for sheet in found]
        found = found[names.index(chosen_part(origin, names, reading.sheet))]
    elif reading.sheet is not None and "NumPy" not in origin.formats:
        raise origin.error("only a workbook has sheets.")
    if isinstance(found, Sheet):
        found = _table_of_sheet(found, wanted, reading)
    if not isinstance(found, Table | Entries):
        found = _from_object(origin, found, wanted, reading)
    if isinstance(found, Entries) and reading.columns:
        raise origin.error("it is no table, so it has no columns to choose from.")
    return found


def _table_of_sheet(sheet: Sheet, wanted: Wanted, reading: Reading) -> Table:
    chosen = {str(word).casefold() for word in reading.columns or () if not str(word).isdigit()}
    if chosen and reading.header is not False:
        return sheet.under(sheet.best_header(lambda row: len(chosen & {f.casefold() for f in row})))
    if reading.layout == "lists" and not reading.columns:
        folded = ((row.line, row.fields[0].rstrip(":"), row.fields[1:]) for row in sheet.rows)
        sheet = replace(sheet, rows=[Row(at, [own, JOINER.join(rest)]) for at, own, rest in folded])
    return sheet.as_problem(lambda row: _are_headings(row, wanted), reading.header)


def _are_headings(names: Sequence[Any], wanted: Wanted) -> bool:
    things = len(names) > 1 and all(means(headings.THING, name) for name in names[:2])
    return things or bool(named_ends(names, wanted)) or bool(headings.coordinates_among(names))


def _from_object(origin: Origin, source: Any, wanted: Wanted, reading: Reading) -> Table | Entries:
    if is_a(source, "networkx", "Graph"):
        return networkx_entries(origin, source)
    if issparse(source) and source.ndim == 2:
        limits.check_shape(origin, source.shape, source.nnz)
        matrix = coo_array(source, copy=True)
        matrix.sum_duplicates()  # which is what repeated entries mean in SciPy
        return _numbered(origin, matrix)
    is_series = is_a(source, "pandas", "Series") and source.index.nlevels == 1
    if isinstance(source, Mapping) or (
        is_series and source.dtype == object and wanted != "numbers"
    ):
        return _from_mapping(origin, source, wanted, reading)
    if (table := table_of(origin, source)) is not None:
        return table
    rows = source if isinstance(source, list | tuple) else ()
    is_ragged = len({len(row) for row in rows if isinstance(row, Sized)}) > 1
    has_sets = any(isinstance(row, set | frozenset) for row in rows)
    if wanted != "numbers" and (reading.layout == "lists" or is_ragged or has_sets):
        if wanted == "sets" or reading.layout:
            return list_entries(origin, enumerate(source))
    expected = "a path, a graph, a table, a mapping or a matrix"
    if reading.kind == "points" and np.ndim(source) == 1:
        source = np.reshape(source, (-1, 1))
    array = as_array(origin, np.array(rows, dtype=object) if rows else source, 2, expected)
    is_edges = wanted == "graph" and array.shape[1] <= 3 and reading.layout != "matrix"
    if is_edges or reading.columns or reading.layout in ("pairs", "bipartite"):
        return replace(table_of_columns(origin, [("", cells) for cells in array.T]), headings=[])
    is_words = any(isinstance(cell, str) and not cell.isdigit() for cell in array.flat[:9].tolist())
    if wanted == "sets" and not reading.layout and (is_words or (rows and _has_ids(array))):
        raise ambiguous_lists(origin)
    return _numbered(origin, array)


def _has_ids(array: Any) -> bool:
    return all(isinstance(cell, int | np.integer) for cell in array.flat) and array.max() > 1


def ambiguous_lists(origin: Origin) -> Exception:
    lists, matrix, pairs = (origin.flag("layout", name) for name in ("lists", "matrix", "pairs"))
    return origin.error(
        f"the rows and columns hold more than 0 and 1. If each row is a list of elements, use "
        f"{lists}; if it is a pair, {pairs}; if any amount but 0 covers its column, {matrix}; "
        f"for distances or coordinates, give the kind and a radius."
    )


def _numbered(origin: Origin, matrix: Any) -> Entries:
    labels, elements = (counting(size, 0, origin.is_file) for size in matrix.shape)
    entries = Entries(origin, "matrix with rows numbered from 0", labels, elements, matrix)
    numbers = to_floats(entries.numbers, entries.blame, origin)
    if issparse(matrix):
        return replace(entries, matrix=coo_array((numbers, matrix.coords), shape=matrix.shape))
    return replace(entries, matrix=numbers)


def _from_mapping(origin: Origin, source: Any, wanted: Wanted, reading: Reading) -> Table | Entries:
    named = list(source.items())
    flat = all(
        isinstance(cells, Sized) and not isinstance(cells, Mapping | str) for _, cells in named
    )
    if not flat or len({len(cells) for _, cells in named}) != 1 or reading.layout == "lists":
        return list_entries(origin, named)
    names = [name for name, _ in named]
    if reading.columns or reading.layout == "pairs" or _are_headings(names[:20], wanted):
        return table_of_columns(origin, named)
    if wanted == "numbers" or reading.layout == "matrix":
        columns = enumerate(zip(*(cells for _, cells in named), strict=True))
        return table_of_columns(origin, [("", names), *columns], n_index=1)
    entries = list_entries(origin, named)
    if set(map(str, entries.elements)) <= {"0", "1", "True", "False"} and len(named[0][1]) > 2:
        raise origin.error(
            f"these lists may be rows of 0 and 1: use {origin.flag('layout', 'matrix')}."
        )
    return entries


def table_entries(table: Table, wanted: Wanted, reading: Reading) -> Entries:
    """A table of items and elements."""
    columns = table.picked(reading.columns) if reading.columns else list(range(len(table.columns)))
    ends = None if reading.columns else named_ends(table.headings, wanted)
    is_indexed = table.headings and means(f"{headings.INDEX}|id|row", table.heading(columns[0]))
    if is_indexed and len(columns) > 2 and table.content(0) == "whole" and table.is_distinct(0):
        if not reading.columns and _is_pairs(table, columns[1:], wanted) is not False:
            columns = columns[1:]
    is_pairs = reading.layout != "matrix" if reading.layout or ends else None
    if is_pairs is None:
        is_pairs = _is_pairs(table, columns, wanted)
    if reading.columns and not reading.layout:
        is_pairs = is_pairs is not False and len(columns) <= 3
    if is_pairs is None:
        pairs, matrix = (table.origin.flag("layout", name) for name in ("pairs", "matrix"))
        cause = f"the columns {table.named(*columns[:2])} may be pairs of labels, or numbers"
        raise table.error(f"{cause} of a matrix. Say which, with {pairs} or {matrix}.")
    if not is_pairs or len(columns) < 2:
        return matrix_entries(table, reading, is_binary=wanted == "sets")
    first, second = map(table.heading, columns[:2])
    if not (ends or reading.columns) and (
        means(headings.ELEMENT, first) or means(headings.ITEM, second)
    ):
        raise table.error(
            f"either of the columns {table.named(*columns[:2])} may hold the items. Name that one "
            f"first: {table.choosing(*columns[:2])} or {table.choosing(*columns[1::-1])}."
        )
    return pair_entries(table, ends or columns[: 3 if reading.columns else 2], wanted, reading)


def _is_pairs(table: Table, columns: list[int], wanted: Wanted) -> bool | None:
    """None where both pairs and a matrix fit."""
    if len(columns) < 2:
        return False
    first, second, *others = columns
    contents, is_keyed = {table.content(first), table.content(second)}, table.is_distinct(first)
    is_binary = all(table.truths(at) is not None for at in columns[1:20])
    is_marked = is_binary and bool(table.headings) and (bool(others) or is_keyed)
    if (
        table.content(second) == "text"
        and not is_marked
        and (table.truths(second) is None or not others or not table.headings)
    ):
        return not (is_keyed and len(others) > 1 and is_name(table.heading(second)))
    if "fractions" in contents or (is_binary and (others or not table.origin.is_file)):
        return False
    if not others:
        certain = (table.origin.is_file and first == 0) or table.content(first) == "text"
        return wanted == "sets" and (certain or None) and first >= table.n_index
    has_fractions = table.content(others[0]) == "fractions"
    if is_keyed and ("text" in contents or table.headings or not has_fractions or others[1:]):
        return False
    if (
        "text" in contents
        or means(headings.THING, table.heading(first))
        or is_name(table.heading(first))
    ):
        return True
    is_triples = not others[1:] and len(
        set(zip(*table.columns[first : second + 1], strict=True))
    ) == len(table)
    return None if is_triples and table.truths(first) is None else False
