"""How well each item serves each element, for facility location."""

import os
from collections.abc import Sequence
from typing import Any

from chance_pareto.errors import InputError
from chance_pareto.model.structures import Incidence
from chance_pareto.readers.amounts import is_number, parse_amounts, to_amounts
from chance_pareto.readers.containers import as_labels
from chance_pareto.readers.dense_table import read_dense_table
from chance_pareto.readers.incidence import (
    Entries,
    build_incidence,
    entries_of_matrix,
    entries_of_matrix_market,
    entries_of_pairs,
    named_columns,
)
from chance_pareto.readers.labels import INTEGER
from chance_pareto.readers.matrix_market import is_matrix_market
from chance_pareto.readers.messages import problem, quote
from chance_pareto.readers.pairs import read_pairs
from chance_pareto.readers.records import refuse_overlong
from chance_pareto.readers.sets import HEADINGS
from chance_pareto.readers.table import HEADER_SEARCH_ROWS, Row, Table, column_key, split_table
from chance_pareto.readers.text import Text, read_text

_IN_MEMORY = "the similarities"


def read_similarity(source: object) -> Incidence:
    """Read a file, an array, a sparse matrix or a DataFrame. Rows are items.

    >>> read_similarity([[1, 0.5], [0, 2]]).matrix.nnz
    3
    """
    if isinstance(source, str | os.PathLike):
        entries = _from_file(read_text(source))
    elif columns := named_columns(source, "item", "element", "similarity"):
        entries = _from_columns(*columns)
    else:
        entries = entries_of_matrix(_IN_MEMORY, source, "a path, a matrix or a DataFrame")
    return build_incidence(entries, source)


def _from_file(text: Text) -> Entries:
    if is_matrix_market(text):
        return _without_repeats(text.name, entries_of_matrix_market(text))
    table = split_table(text)
    return _from_triples(table) if _holds_triples(table) else read_dense_table(table)


def _holds_triples(table: Table) -> bool:
    """Whether a header says so, or the second column cannot be one of a dense table."""
    for row in table.rows[:HEADER_SEARCH_ROWS]:
        if HEADINGS.columns_in(row) and _similarity_column(row) is not None:
            return True
    top, *below = [row for row in table.rows if len(row.fields) == 3] or table.rows[:1]
    if 2 * (len(below) + 1) <= len(table.rows) or not below:
        return False
    items, elements = ([row.fields[at] for row in below] for at in (0, 1))
    if not any(map(is_number, elements)):
        return True
    has_header = bool(top.field(0)) and not any(map(is_number, top.fields))
    items_recur = 2 * len(set(items)) <= len(items)
    return has_header and items_recur and all(map(INTEGER.fullmatch, elements))


def _similarity_column(header: Row) -> int | None:
    keys = [column_key(field) for field in header.fields]
    names = ("similarity", "value", "score", "weight")
    return next((keys.index(name) for name in names if name in keys), None)


def _from_triples(table: Table) -> Entries:
    text = table.text
    pairs = read_pairs(table, HEADINGS)
    column = _similarity_column(pairs.header) if pairs.header else None
    column = min({0, 1, 2}.difference(pairs.columns)) if column is None else column
    if pairs.header:
        refuse_overlong(table, pairs.rows, len(pairs.header.fields))
        if column_key(pairs.header.field(column)) in ("distance", "cost"):
            raise text.error(
                f"the column {quote(pairs.header.field(column))} is better when smaller. "
                "Turn it into a similarity, such as the largest value minus each.",
                pairs.header.line,
            )
    else:
        refuse_overlong(table, pairs.rows, 3)

    def blame(at: int, fault: str) -> InputError:
        pair = f"{quote(pairs.first[at])} and {quote(pairs.second[at])}"
        return text.error(f"the similarity of {pair} {fault}.", pairs.rows[at].line)

    values = parse_amounts(table, [row.field(column) for row in pairs.rows], blame)
    origin = text.described("triples")
    entries = entries_of_pairs(pairs.first, pairs.second, values, origin, text.notes)
    return _without_repeats(text.name, entries, pairs.rows)


def _from_columns(item_column: Any, element_column: Any, similarities: Any) -> Entries:
    items, elements = as_labels(_IN_MEMORY, item_column), as_labels(_IN_MEMORY, element_column)

    def blame(at: int, fault: str) -> InputError:
        pair = f"{quote(items[at])} and {quote(elements[at])}"
        return problem(_IN_MEMORY, f"the similarity of {pair} {fault}.")

    values = to_amounts(similarities, blame)
    entries = entries_of_pairs(items, elements, values, "a DataFrame of triples", [])
    return _without_repeats(_IN_MEMORY, entries)


def _without_repeats(name: str, entries: Entries, rows: Sequence[Row] = ()) -> Entries:
    """Refuse two similarities for one pair, which a sparse matrix would add up."""
    if (repeat := entries.first_repeat()) is not None:
        line = rows[repeat].line if rows else None
        raise problem(name, f"the pair of {entries.pair(repeat)} is repeated.", line)
    return entries
