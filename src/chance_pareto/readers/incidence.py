"""A matrix of items by elements, in the one canonical form that sets and similarities share."""

import os
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import coo_array, csr_array, issparse

from chance_pareto.errors import InputError
from chance_pareto.model.structures import Incidence
from chance_pareto.readers import limits
from chance_pareto.readers.amounts import to_amounts
from chance_pareto.readers.containers import as_array, as_labels, is_frame
from chance_pareto.readers.labels import canonical_order, counting_labels, number_labels
from chance_pareto.readers.matrix_market import read_matrix_market
from chance_pareto.readers.messages import counted, problem, quote
from chance_pareto.readers.table import column_key
from chance_pareto.readers.text import Text


@dataclass(frozen=True)
class Entries:
    """A labelled matrix as it was read: in any order, and perhaps with repeated positions."""

    labels: list[Hashable]
    elements: list[Hashable]
    matrix: coo_array
    origin: str
    notes: list[str]
    has_columns: bool = True  # False where the elements' order is an accident of the rows

    def first_repeat(self) -> int | None:
        """The first entry whose position an earlier one has."""
        positions = self.matrix.row.astype(np.int64) * len(self.elements) + self.matrix.col
        is_first = np.zeros(len(positions), dtype=bool)
        is_first[np.unique(positions, return_index=True)[1]] = True
        return None if is_first.all() else int(is_first.argmin())

    def pair(self, entry: int) -> str:
        item, element = self.labels[self.matrix.row[entry]], self.elements[self.matrix.col[entry]]
        return f"{quote(item)} and {quote(element)}"


def build_incidence(entries: Entries, source: object) -> Incidence:
    if not entries.labels or not entries.elements:
        raise problem(entries.origin, "there must be at least one item and one element.")
    limits.check_shape(entries.origin, entries.matrix.shape, entries.matrix.nnz)
    rows, columns = canonical_order(entries.labels), canonical_order(entries.elements)
    matrix = csr_array(entries.matrix)[rows][:, columns].sorted_indices()
    matrix.eliminate_zeros()
    labels, elements = [entries.labels[at] for at in rows], [entries.elements[at] for at in columns]
    summary = (
        f"read {counted(len(labels), 'item')}, {counted(len(elements), 'element')} and "
        f"{counted(matrix.nnz, 'non-zero entry', 'non-zero entries')} from {entries.origin}"
    )
    in_memory = not isinstance(source, str | os.PathLike)
    return Incidence(
        labels,
        elements,
        matrix,
        (summary, *entries.notes),
        given_order=entries.labels if in_memory else labels,
        given_elements=entries.elements if in_memory and entries.has_columns else elements,
    )


def entries_of_pairs(
    items: Sequence[Hashable],
    elements: Sequence[Hashable],
    values: ArrayLike,
    origin: str,
    notes: list[str],
) -> Entries:
    labels, rows = number_labels(items)
    distinct, columns = number_labels(elements)
    matrix = coo_array((values, (rows, columns)), shape=(len(labels), len(distinct)))
    return Entries(labels, distinct, matrix, origin, notes, has_columns=False)


def entries_of_matrix_market(text: Text) -> Entries:
    matrix = read_matrix_market(text)
    labels, elements = map(counting_labels, matrix.shape)
    return Entries(labels, elements, matrix, text.described("Matrix Market"), text.notes)


def named_columns(source: object, *names: str) -> list[Any] | None:
    """These columns of a DataFrame, if it has them all."""
    if not is_frame(source):
        return None
    columns = {column_key(heading): column for heading, column in source.items()}
    return [columns[name] for name in names] if set(names) <= set(columns) else None


def entries_of_matrix(name: str, source: Any, expected: str) -> Entries:
    """A dense or sparse matrix, or a DataFrame, whose rows are items."""
    if issparse(source):
        return _entries_of_sparse(name, source)
    if is_frame(source) and (items := named_columns(source, "item")):
        source = source.set_index(items[0].name)
    array = as_array(name, source, 2, expected)
    limits.check_shape(name, array.shape, array.size)
    axes = source.axes if is_frame(source) else map(range, array.shape)
    labels, elements = (as_labels(name, axis) for axis in axes)
    for noun, axis in (("item", labels), ("element", elements)):
        if repeated := [label for label, count in Counter(axis).items() if count > 1]:
            raise problem(name, f"the {noun} {quote(repeated[0])} is repeated.")

    def blame(at: int, fault: str) -> InputError:
        row, column = divmod(at, len(elements))
        pair = f"{quote(labels[row])} and {quote(elements[column])}"
        return problem(name, f"the entry for {pair} {fault}.")

    origin = "a DataFrame" if is_frame(source) else "an array"
    return Entries(labels, elements, coo_array(to_amounts(array, blame)), origin, [])


def _entries_of_sparse(name: str, source: Any) -> Entries:
    if source.ndim != 2:
        raise problem(name, f"expected a matrix, not a sparse array of shape {source.shape}.")
    limits.check_shape(name, source.shape, source.nnz)
    matrix = coo_array(source, copy=True)
    matrix.sum_duplicates()  # which is what repeated entries mean in SciPy
    height, width = matrix.shape
    entries = Entries(list(range(height)), list(range(width)), matrix, "a sparse matrix", [])
    values = to_amounts(
        matrix.data, lambda at, fault: problem(name, f"the entry for {entries.pair(at)} {fault}.")
    )
    return replace(entries, matrix=coo_array((values, matrix.coords), shape=matrix.shape))
