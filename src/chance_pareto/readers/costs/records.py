"""Named columns of numbers, in the order of the labels that they are wanted for."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.labels import ItemLabels
from chance_pareto.readers.costs.matching import Matcher, find_table
from chance_pareto.readers.costs.repeats import first_rows, repeating_column
from chance_pareto.readers.messages import MOST_NAMED, Origin, examples, quote
from chance_pareto.readers.tables.amounts import checked, floats_with_gaps, to_floats
from chance_pareto.readers.tables.headings import (
    ELEMENT,
    LAW,
    LINKS,
    PLACE,
    any_means,
    is_name,
    means,
)
from chance_pareto.readers.tables.objects import (
    as_array,
    as_column,
    is_a,
    is_default_index,
    table_of,
    table_of_columns,
)
from chance_pareto.readers.tables.table import Table

_KEYS = {"item": "item|node|vertex", "element": "element|vertex|node|item"}


class Records(NamedTuple):
    table: Table
    columns: dict[str, int]
    unused: list[int]
    rows: list[int]  # of each label
    labels: Sequence[Hashable]

    def blame(self, at: int, cause: str) -> InputError:
        return self.table.error(f"{cause}.", self.rows[at])

    def numbers(self, *, has_gaps: bool = False) -> list[Floats]:
        """Of each of the columns. A gap is NaN."""
        table, names = self.table, list(self.columns)

        def blame(at: int, fault: str) -> InputError:
            label, column = divmod(at, len(names))
            return self.blame(label, f"the {names[column]} of {quote(self.labels[label])} {fault}")

        cells = np.ma.column_stack([table.columns[at][self.rows] for at in self.columns.values()])
        convert = floats_with_gaps if has_gaps else to_floats
        numbers = convert(cells, blame, table.origin, table.separator)
        checked(np.where(np.isnan(numbers), 0, numbers) if has_gaps else numbers, blame)
        return list(numbers.T + 0.0)


def read_records(
    source: object,
    names: dict[str, str],
    matcher: Matcher,
    encoding: str | None,
    *,
    second_choices: Sequence[str] = (),
    instead: Collection[str] = (),
    may_repeat: bool = False,
    spoken_for: Callable[[Table], Collection[int | None]] = lambda _: (),
) -> Records:
    """`names` have a pattern each for their headings.

    The first is needed, and where no heading fits it, one of `second_choices` will do. So
    will a heading for each of the patterns `instead`, whose columns are left to the caller.
    If a label `may_repeat`, all of its rows must agree on that first number. The columns that
    are `spoken_for` hold no labels.
    """
    needed, *optional = names
    wish = f"the columns {matcher.noun}, {needed}"
    if optional:
        wish += f", {' or '.join(optional)} (for fixed costs: {matcher.noun}, cost)"
        wish += f"; or {matcher.noun}, low, likely, high"
    # A key and a second choice together count for less than a column that is surely wanted.
    points = {_KEYS[matcher.noun]: 2} | dict.fromkeys(names.values(), 6)
    if second_choices:
        points["|".join(second_choices)] = 3

    def has_others(row: Sequence[Hashable]) -> bool:
        return bool(instead) and all(any_means(pattern, row) for pattern in instead)

    def score(row: list[str]) -> int:
        return 6 * has_others(row) + sum(
            own for name, own in points.items() if any_means(name, row)
        )

    origin, found = find_table(
        source, f"the {matcher.record}s", encoding, score, wish, may_hide=True
    )
    wanted = "|".join([*names.values(), *instead, *second_choices])
    table = (
        found if isinstance(found, Table) else _in_memory(origin, found, needed, wanted, matcher)
    )
    columns: dict[str, int] = {}
    for name, pattern in names.items():
        fitting = table.find(name) or table.find(pattern)
        if not fitting and name == needed and not has_others(table.headings):
            fitting = next(filter(None, map(table.find, second_choices)), [])
        if len(fitting) > 1:
            raise table.error(f"there are the columns {table.named(*fitting)}. Keep one of them.")
        if fitting:
            columns[name] = fitting[0]
    if needed not in columns and not has_others(table.headings):
        raise table.error(f"expected {wish}, but found {examples(table.headings, MOST_NAMED)}.")
    unused = [at for at in table.positions if at not in columns.values()]
    key = repeating_column(table, unused, columns[needed], matcher) if may_repeat else None
    if key is None:
        taken = {*table.find(LINKS), *spoken_for(table)}
        key = _key_column(table, [at for at in unused if at not in taken], matcher)
    if key is None:
        is_plain_frame = (
            is_a(found, "pandas", "DataFrame") and not origin.is_file and not table.n_index
        )
        rows = matcher.by_position(origin, len(table), is_plain_frame)
    elif may_repeat:
        rows = first_rows(table, key, columns[needed], matcher)
    else:
        keys, places = table.labels(key)
        rows = matcher.by_label(origin, [keys[at] for at in places], table.lines)
    unused = [at for at in unused if at != key]
    return Records(table, columns, unused, rows, matcher.labels)


def _in_memory(origin: Origin, source: Any, needed: str, pattern: str, matcher: Matcher) -> Table:
    """A table; a mapping of columns, each of which may have labels; or one such column alone."""
    if not is_a(source, "pandas", "Series") and (table := table_of(origin, source)) is not None:
        return table
    given = list(source.items()) if isinstance(source, Mapping) else []
    named = [(name, cells) for name, cells in given if not np.isscalar(cells)]
    # As in a DataFrame, one number or word stands for a whole column.
    shared = {name: cell for name, cell in given if np.isscalar(cell)}
    if named and all(isinstance(row, Mapping) and any_means(pattern, row) for _, row in named):
        rows = [{matcher.noun: own, **shared, **row} for own, row in named]
        return _in_memory(origin, rows, needed, pattern, matcher)
    if not any_means(pattern, dict(named)):
        return _of_columns(origin, [(needed, source)], matcher)
    table = _of_columns(origin, named, matcher)
    filled = [np.full(len(table), cell, dtype=object) for cell in shared.values()]
    return replace(table, headings=[*table.headings, *shared], columns=table.columns + filled)


def _of_columns(origin: Origin, named: list[tuple[Hashable, Any]], matcher: Matcher) -> Table:
    if any(means(_KEYS[matcher.noun], name) for name, _ in named):
        # That column labels the rows, so a Series counts by position, whatever its index.
        plain = [(n, as_column(c) if is_a(c, "pandas", "Series") else c) for n, c in named]
        return table_of_columns(origin, plain)
    aligned: list[tuple[Hashable, Any]] = [(matcher.noun, matcher.labels)]
    for name, cells in named:
        is_series = is_a(cells, "pandas", "Series")
        if is_series and matcher.is_own_index(cells.index.tolist()):
            cells, is_series = cells.to_numpy(), False
        if isinstance(cells, Mapping) or (is_series and not is_default_index(cells.index)):
            rows = matcher.by_label(origin, list(cells.keys()))
        else:
            expected = f"a {name} for each {matcher.noun}, or a table. Name its columns"
            cells = as_column(cells) if means(LINKS, name) else cells  # which may hold lists
            cells = as_array(origin, cells, 1, f"{expected}, as in {{{name!r}: array[:, 0], ...}}")
            rows = matcher.by_position(origin, len(cells), is_series)
        aligned.append((name, as_column(cells)[rows]))
    origin.notes[:] = dict.fromkeys(origin.notes)
    return table_of_columns(origin, aligned)


def _key_column(table: Table, others: list[int], matcher: Matcher) -> int | None:
    """By its heading, or else by its holding the labels. None where rows go by position."""
    if named := [at for name in _KEYS[matcher.noun].split("|") for at in table.find(name)]:
        return named[0]
    first = 0 if 0 in others and (table.n_index or table.lines) else None
    if table.has_row_numbers and matcher.is_own_index(table.columns[0].tolist()):
        first = None
    finder, matches, everything = matcher.finder(), {}, len(matcher.labels)
    doubtful: list[int] = []
    for at in others:
        heading, is_text = table.heading(at), table.content(at) == "text"
        if (is_headed := means(f"{PLACE}|{ELEMENT}", heading)) or is_text or is_name(heading):
            count = len({finder.find(cell) for cell in table.values(at)} - {None})
            is_likely = (is_text or is_headed) and (first is None or table.has_row_numbers)
            if count >= (1 if is_likely else everything):
                matches[at] = count
        elif first is None and not table.lines and table.content(at) == "whole":
            found = [finder.find(str(cell)) for cell in table.columns[at]]
            if set(found) == set(matcher.labels) and found != list(matcher.given_order or found):
                doubtful.append(at)
    if doubtful and not matches:
        cause = f"the column {table.named(doubtful[0])} may hold the labels, in another order"
        raise table.error(f"{cause}. If so, head it {matcher.noun!r}; if not, drop it.")
    names = [at for at in others if table.content(at) == "text" and table.is_distinct(at)]
    names = [at for at in names if not means(LAW, table.heading(at))]
    is_named_otherwise = isinstance(matcher.given_order, ItemLabels) and names and len(table) > 1
    if not matches and first is None and (table.lines or is_named_otherwise):
        raise table.error(f"there is no column {matcher.noun} among {examples(table.headings)}.")
    return max(matches, key=matches.__getitem__, default=first)
