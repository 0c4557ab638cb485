"""Correlations of costs: one number, or a matrix that is labelled or in the problem's order."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import sparse

from chance_pareto.errors import InputError
from chance_pareto.model.correlation import MAX_ITEMS
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.reading import Reading
from chance_pareto.options import as_number
from chance_pareto.readers.costs.matching import Matcher
from chance_pareto.readers.formats.detection import parsed
from chance_pareto.readers.formats.libraries import library
from chance_pareto.readers.messages import Origin, counted, examples, quote
from chance_pareto.readers.tables.amounts import floats_with_gaps, is_number
from chance_pareto.readers.tables.entries import Entries
from chance_pareto.readers.tables.headings import mentions
from chance_pareto.readers.tables.objects import as_array, is_a, is_default_index, table_of
from chance_pareto.readers.tables.sheet import Sheet
from chance_pareto.readers.tables.table import Table


def read_correlation(
    source: Any, matcher: Matcher, encoding: str | None
) -> tuple[float | Floats, list[str]]:
    """And the notes on it. Half of a matrix may be blank."""
    if isinstance(source, str | bool | int | float | np.generic):
        if not np.isnan(as_number(source)):
            return float(source), [f"gave every pair of costs a correlation of {float(source):g}"]
        if not isinstance(source, str) or (
            is_number(source.rstrip("%")) and not os.path.exists(source)
        ):
            raise InputError(
                f"correlation must be a number such as 0.3, or a matrix, not {source!r}"
            )
    labels = matcher.labels
    if len(labels) > MAX_ITEMS:
        raise InputError(
            f"a matrix of correlations may have {MAX_ITEMS:,} items, and there are "
            f"{len(labels):,}. Give one number, or a simulator."
        )
    origin, found = parsed(source, "the correlations", Reading(encoding=encoding, layout="matrix"))
    cells, separator = _cells(origin, found, matcher)

    def blame(at: int, fault: str) -> InputError:
        pair = " with ".join(quote(labels[item]) for item in divmod(at, len(labels)))
        return origin.error(f"the correlation of {pair} {fault}.")

    matrix = floats_with_gaps(cells, blame, origin, separator)
    if np.isnan(matrix).any():
        matrix = np.where(np.isnan(matrix), matrix.T, matrix)
        np.fill_diagonal(matrix, np.nan_to_num(matrix.diagonal(), nan=1))
    if not np.isfinite(matrix).all():
        raise blame(int(np.isfinite(matrix).argmin()), "is missing")
    summary = f"read the correlations of {counted(len(labels), 'item')} from {origin.described('')}"
    return matrix, [summary, *origin.notes]


def _cells(origin: Origin, found: Any, matcher: Matcher) -> tuple[np.ndarray, str]:
    """In the order of the labels, and the separator of a file's fields."""
    if origin.is_file and isinstance(found, Sheet | tuple):
        found = _table_of_sheets(found if isinstance(found, tuple) else (found,), matcher)
    elif isinstance(found, Mapping):
        if any(np.ndim(own) == 0 and not isinstance(own, Mapping) for own in found.values()):
            raise origin.error("expected one number, or a row and a column for each item.")
        found = library("pandas").DataFrame(found)
    is_frame = is_a(found, "pandas", "DataFrame")
    is_numbered = is_frame and all(map(is_default_index, found.axes))
    table = found if isinstance(found, Table) else None if is_numbered else table_of(origin, found)
    if table is not None and table.headings:
        return _labelled(table, matcher), table.separator
    if isinstance(found, Entries):
        raise origin.error("expected a table or an array, with a row and a column for each item.")
    found = found.toarray() if sparse.issparse(found) else found
    found = np.column_stack(table.columns) if table is not None else found
    array = as_array(origin, found, 2, "one number, or a matrix")
    rows, columns = (matcher.by_position(origin, size, is_numbered) for size in array.shape)
    return array[np.ix_(rows, columns)], table.separator if table is not None else ""


def _table_of_sheets(sheets: tuple[Sheet, ...], matcher: Matcher) -> Table:
    """A header names every item. Without one, there must be nothing but numbers."""
    finder, n_items = matcher.finder(), len(matcher.labels)

    def score(row: list[str]) -> int:
        return len({*map(finder.find, row)} - {None})

    named = [sheet for sheet in sheets if mentions(r"corr\w*|korr\w*", sheet.name)] or sheets
    fitting = [sheet for sheet in named if score(sheet.best_header(score).fields) >= n_items]
    if len(fitting or named) > 1:
        names = examples([sheet.name for sheet in fitting or named])
        raise sheets[0].origin.error(f"the sheets {names} may all be meant. Name one correlations.")
    sheet = (fitting or named)[0]
    is_plain = all(is_number(field) or not field for row in sheet.rows for field in row.fields)
    if is_plain and len(sheet.rows) == n_items:
        return sheet.table(sheet.rows[0], is_header=False)
    return sheet.table(sheet.best_header(score), may_hide=True)


def _labelled(table: Table, matcher: Matcher) -> np.ndarray:
    """Rows that have no labels are in the order of the columns."""
    origin, finder = table.origin, matcher.finder()
    unheaded = [at for at in table.positions if finder.find(table.heading(at)) is None]
    counts = {at: len({*map(finder.find, table.values(at))} - {None}) for at in unheaded}
    naming = [at for at in unheaded if counts[at] and (table.content(at) == "text" or at == 0)]
    others = [at for at in table.positions if at not in naming[:1]]
    columns = [others[at] for at in matcher.by_label(origin, [table.heading(at) for at in others])]
    if naming:
        keys, places = table.labels(naming[0])
        rows = matcher.by_label(origin, [keys[at] for at in places], table.lines)
    elif len(table) == len(table.columns):
        rows = columns
    else:
        raise table.error("expected a column of the items' labels, or as many rows as columns.")
    origin.notes[:] = dict.fromkeys(origin.notes)
    return np.column_stack([table.columns[at][rows] for at in columns])
