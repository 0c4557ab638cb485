"""Observed costs: a column for each item and a row for each observation."""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.labels import LabelFinder
from chance_pareto.readers.costs.matching import Matcher, find_table
from chance_pareto.readers.costs.uncertainty import names_uncertainty
from chance_pareto.readers.messages import counted, examples, quote
from chance_pareto.readers.tables.amounts import checked, to_floats
from chance_pareto.readers.tables.cells import refuse_mixed_percentages
from chance_pareto.readers.tables.headings import ITEM, means, mentions
from chance_pareto.readers.tables.objects import (
    as_array,
    is_a,
    is_default_index,
    table_of,
    table_of_columns,
)
from chance_pareto.readers.tables.table import Table

_ROW_WEIGHT = r"prob|probabilit(y|ies)|likelihood|chance|weights?|freq|frequency|counts?"


@dataclass(frozen=True, eq=False)
class Observations:
    rows: Floats  # observations by items, in the order of the labels
    notes: tuple[str, ...]


def read_scenarios(
    source: object,
    labels: Sequence[Hashable],
    *,
    dropped: frozenset[Hashable] = frozenset(),
    given_order: Sequence[Hashable] | None = None,
    encoding: str | None = None,
) -> Observations:
    """Read a file, a DataFrame, a mapping of columns, or a 2-d array in `given_order`.

    >>> read_scenarios([[1, 2], [3, 4]], ["a", "b"], given_order=["b", "a"]).rows.tolist()
    [[2.0, 1.0], [4.0, 3.0]]
    """
    matcher = Matcher(labels, dropped, given_order, noun="item", record="column")
    return scenarios_for(source, matcher, encoding)


def scenarios_for(
    source: object,
    matcher: Matcher,
    encoding: str | None = None,
    name: str = "the scenarios",
    signed: bool = False,
) -> Observations:
    labels = matcher.labels
    finder, wish = matcher.finder(), f"a column for each item ({examples(labels)})"

    def score(row: list[str]) -> int:
        return len({*map(finder.find, row)} - {None})

    found: Any
    origin, found = find_table(source, name, encoding, score, wish, may_hide=False)
    if isinstance(found, list) and found and all(hasattr(row, "_asdict") for row in found):
        found = [row._asdict() for row in found]  # named tuples
    if is_a(found, "pandas", "DataFrame") and _has_a_row_for_each_item(found, matcher):
        origin.note("took each row of the scenarios as an item, and each column as an observation")
        found = found.T
    if isinstance(found, Mapping):
        found = table_of_columns(origin, list(found.items()))
    is_numbered = is_a(found, "pandas", "DataFrame") and is_default_index(found.columns)
    table = found if isinstance(found, Table) else None if is_numbered else table_of(origin, found)
    if table is None:
        array = as_array(origin, found, 2, "a path, a DataFrame or a 2-d array")
        cells = array[:, matcher.by_position(origin, array.shape[1], is_numbered)]
    else:
        cells = np.column_stack([table.columns[at] for at in _item_columns(table, matcher)])
        if table.lines:
            refuse_mixed_percentages(origin, [cells.ravel()])
    if not len(cells):
        raise origin.error("there are no observations.")

    def blame(at: int, fault: str) -> InputError:
        row, item = divmod(at, len(labels))
        line, where = (table.lines[row], "") if table and table.lines else (None, f" in row {row}")
        return origin.error(f"the cost of {quote(labels[item])}{where} {fault}.", line)

    rows = checked(
        to_floats(cells, blame, origin, table.separator if table else ""), blame, signed=signed
    )
    size = f"{counted(len(rows), 'observation')} of {counted(len(labels), 'item')}"
    summary = f"read {size} from {origin.described('table')}"
    return Observations(rows if signed else np.ascontiguousarray(rows), (summary, *origin.notes))


def _has_a_row_for_each_item(frame: Any, matcher: Matcher) -> bool:
    """Whether the index holds the labels. Integers that have no name may only number the rows."""
    if frame.index.dtype.kind in "iu" and not means(ITEM, frame.index.name):
        return False
    finder = matcher.finder()
    in_rows, in_columns = (
        set(map(finder.find, axis)) >= set(matcher.labels) for axis in frame.axes
    )
    return in_rows and (is_default_index(frame.columns) or not in_columns)


def _without_unit(heading: Hashable, finder: LabelFinder) -> Hashable:
    is_label = finder.find(heading) is not None
    return heading if is_label else re.sub(r" ?[([][^([]*[])]$", "", str(heading))


def _item_columns(table: Table, matcher: Matcher) -> list[int]:
    """Past leading columns, such as a date, and before remarks that hold no numbers."""
    finder = matcher.finder()
    names = [_without_unit(heading, finder) for heading in table.headings]
    known = [finder.find(name) is not None for name in names]
    start, end = max(known.index(True) if any(known) else 0, table.n_index), len(known)
    while (
        end > start
        and not known[end - 1]
        and (table.content(end - 1) == "text" or table.values(end - 1) == {""})
    ):
        end -= 1
    if start:
        table.refuse_totals()
    lines = [table.top_line] * (end - start) if table.top_line else None
    columns = [start + at for at in matcher.by_label(table.origin, names[start:end], lines)]
    others = [at for at in table.positions if at < start or not known[at]]
    if weights := [at for at in others if _may_weigh_rows(table, at)]:
        raise table.error(
            f"each row counts once, so remove {table.named(*weights)} or repeat rows."
        )
    if doubtful := [at for at in others if names_uncertainty(table.heading(at))]:
        cause = f"{table.named(*doubtful)} may say how uncertain the costs are"
        raise table.error(f"{cause}, which the rows alone must show. Remove it.")
    table.note_unused([*range(start), *range(end, len(known))], "scenarios")
    return columns


def _may_weigh_rows(table: Table, at: int) -> bool:
    """By its heading, or by its holding unequal shares of a whole."""
    if mentions(_ROW_WEIGHT, table.heading(at)):
        return True
    cells = [str(cell).rstrip("% ").replace(",", ".") for cell in table.columns[at].tolist()]
    try:
        shares = np.array(cells, dtype=float)
    except ValueError:
        return False
    is_whole = np.isclose(shares.sum(), [1, 100], rtol=0.002).any()
    return bool(is_whole and 0 < shares.min() < shares.max())
