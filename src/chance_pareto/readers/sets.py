"""Which elements each item covers."""

import os
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse import coo_array

from chance_pareto.model.structures import Incidence
from chance_pareto.readers.containers import as_labels, is_series
from chance_pareto.readers.incidence import (
    Entries,
    build_incidence,
    entries_of_matrix,
    entries_of_matrix_market,
    entries_of_pairs,
    named_columns,
)
from chance_pareto.readers.labels import number_labels
from chance_pareto.readers.matrix_market import is_matrix_market
from chance_pareto.readers.messages import counted, problem, quote
from chance_pareto.readers.pairs import Headings, read_pairs
from chance_pareto.readers.table import split_table
from chance_pareto.readers.text import Text, read_text

HEADINGS = Headings(
    first=r"(item|set|sensor|facility|site|source|from)s?(id|name|label)?",
    second=r"(element|target|client|customer|covers|to)s?(id|name|label)?",
    example="item,element",
)
_IN_MEMORY = "the sets"


def read_sets(source: object) -> Incidence:
    """Read a file, a Mapping from items to their elements, a matrix or a DataFrame.

    >>> sets = read_sets({"b": ["y"], "a": ["x", "y"]})
    >>> sets.labels, sets.elements, sets.matrix.toarray().tolist()
    (['a', 'b'], ['x', 'y'], [[1.0, 1.0], [0.0, 1.0]])
    """
    if isinstance(source, str | os.PathLike):
        entries = _from_file(read_text(source))
    elif isinstance(source, Mapping) or is_series(source):
        entries = _from_mapping(source)
    elif columns := named_columns(source, "item", "element"):
        items, elements = (as_labels(_IN_MEMORY, column) for column in columns)
        entries = entries_of_pairs(items, elements, np.ones(len(items)), "a DataFrame of pairs", [])
    else:
        expected = "a path, a Mapping from items to elements, a matrix or a DataFrame"
        entries = entries_of_matrix(_IN_MEMORY, source, expected)
    return build_incidence(_as_membership(entries), source)


def _as_membership(entries: Entries) -> Entries:
    if not np.isin(entries.matrix.data, (0, 1)).all():
        entries.notes.append("took each non-zero entry as 'covers', whatever its value")
    covers = entries.matrix.tocsr() != 0
    if repeats := np.count_nonzero(entries.matrix.data) - covers.nnz:
        entries.notes.append(f"dropped {counted(int(repeats), 'repeated pair')}")
    return replace(entries, matrix=coo_array(covers, dtype=np.float64))


def _from_file(text: Text) -> Entries:
    if is_matrix_market(text):
        return entries_of_matrix_market(text)
    table = split_table(text)
    pairs = read_pairs(table, HEADINGS)
    # More fields could be more elements, or a 0/1 table, unless a header accounts for them.
    header = pairs.header if pairs.header and HEADINGS.columns_in(pairs.header) else None
    width = len(header.fields) if header else 2
    if wide := next((row for row in pairs.rows if len(row.fields) > width), None):
        raise text.error(
            f"{table.show(wide)} has more than {width} fields. Give one item,element pair a row; "
            "if other columns are to be ignored, add a header that names every column.",
            wide.line,
        )
    if width > 2:
        text.notes.append(f"ignored the columns of {text.name} other than item and element")
    ones = np.ones(len(pairs.rows))
    return entries_of_pairs(pairs.first, pairs.second, ones, text.described("pairs"), text.notes)


def _from_mapping(source: Any) -> Entries:
    labels = as_labels(_IN_MEMORY, source.keys())
    if len(set(labels)) < len(labels):
        raise problem(_IN_MEMORY, "an item is repeated in the index.")
    members: list[Hashable] = []
    rows: list[int] = []
    for row, (label, covered) in enumerate(source.items()):
        name = f"the set of {quote(label)}"
        if isinstance(covered, str | bytes):
            raise problem(name, f"expected a collection of elements, such as [{quote(covered)}].")
        members += as_labels(name, covered)
        rows += [row] * (len(members) - len(rows))
    elements, columns = number_labels(members)
    positions = np.array(rows, dtype=np.int64), columns
    matrix = coo_array((np.ones(len(rows)), positions), shape=(len(labels), len(elements)))
    return Entries(labels, elements, matrix, "a mapping", [], has_columns=False)
