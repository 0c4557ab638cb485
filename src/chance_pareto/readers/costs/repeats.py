"""Values in a long table, such as one of distances, where each row repeats its element's."""

from collections.abc import Hashable, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from chance_pareto.errors import InputError
from chance_pareto.readers.costs.matching import Matcher
from chance_pareto.readers.messages import quote
from chance_pareto.readers.tables.headings import INDEX, SIMILARITY, means, speaks_of_distance
from chance_pareto.readers.tables.table import Table


def repeating_column(table: Table, others: list[int], value: int, matcher: Matcher) -> int | None:
    """The column that holds every label, some more than once, and that the value goes with.

    Sites and customers may be numbered alike, so holding the labels is not enough.
    """
    if len(table) <= len(matcher.labels) or table.find(matcher.noun):
        return None
    finder, everything = matcher.finder(), set(matcher.labels)
    by_column: dict[int, list[object] | None] = {}  # each label's value; None if its rows differ
    for at in others:
        heading = table.heading(at)
        is_row_number = means(INDEX, heading) and table.is_distinct(at)
        if is_row_number or speaks_of_distance(heading) or (heading and means(SIMILARITY, heading)):
            continue
        with suppress(InputError):  # it has gaps, so it holds no labels
            keys, places = table.labels(at)
            if everything <= set(found := [finder.find(key) for key in keys]):
                firsts = _firsts(places)
                given = dict(zip(found, table.columns[value][firsts].tolist(), strict=True))
                agrees = _differing_row(table, value, firsts[places], range(len(table))) is None
                by_column[at] = [given[label] for label in matcher.labels] if agrees else None
    fitting = [at for at, values in by_column.items() if values is not None]
    if all(map(table.is_distinct, fitting)):
        is_plain = fitting or table.is_distinct(0)
        return None if is_plain else max(by_column, default=None)  # the column to blame
    if any(by_column[at] != by_column[fitting[0]] for at in fitting):
        cause = f"{table.named(value)} may go with either of the columns {table.named(*fitting)}"
        raise table.error(f"{cause}. Head the right one {matcher.noun!r}.")
    return fitting[-1]


def first_rows(table: Table, key: int, value: int, matcher: Matcher) -> list[int]:
    """The first row of each label, with which its other rows must agree."""
    keys, places = table.labels(key)
    firsts = _firsts(places)
    lines = [table.lines[row] for row in firsts] if table.lines else None
    chosen = matcher.by_label(table.origin, keys, lines)
    rows = np.flatnonzero(np.isin(places, chosen)).tolist()
    if (row := _differing_row(table, value, firsts[places], rows)) is not None:
        raise _disagreement(table, keys[places[row]], value, int(firsts[places[row]]), row, matcher)
    if len(rows) > len(chosen):
        table.origin.note(f"counted each {matcher.noun}'s {matcher.record} once, though it repeats")
    return [int(firsts[at]) for at in chosen]


def _firsts(places: NDArray[np.int64]) -> NDArray[np.intp]:
    return np.unique(places, return_index=True)[1]


def _differing_row(
    table: Table, value: int, first_of: NDArray[np.intp], rows: Sequence[int]
) -> int | None:
    """The first of these rows whose value is not that of its label's first row."""
    cells, firsts = table.columns[value].tolist(), first_of.tolist()
    return next((row for row in rows if not _are_equal(cells[row], cells[firsts[row]])), None)


def _are_equal(one: object, other: object) -> bool:
    try:
        return str(one) == str(other) or float(str(one)) == float(str(other))
    except ValueError:
        return False


def _disagreement(
    table: Table, label: Hashable, value: int, first: int, row: int, matcher: Matcher
) -> InputError:
    earlier, later = (quote(table.columns[value][at]) for at in (first, row))
    where = f" on line {table.lines[first]}" if table.lines else ""
    return table.error(
        f"the {matcher.noun} {quote(label)} is repeated with another {matcher.record}: {later}, "
        f"after {earlier}{where}. Give it the same on each row, or add them up in one row.",
        row,
    )
