"""Tables with a row for each label and named columns of numbers: costs, and elements' values."""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.laws import FIXED, LAW_OF_SCALE
from chance_pareto.readers import headings
from chance_pareto.readers.amounts import checked, to_floats
from chance_pareto.readers.headings import is_name, means
from chance_pareto.readers.matching import Wanted, headed
from chance_pareto.readers.messages import Origin, counted, examples, quote
from chance_pareto.readers.objects import (
    as_array,
    as_column,
    is_a,
    is_default_index,
    table_of,
    table_of_columns,
)
from chance_pareto.readers.table import Table

_SCALES = {scale: headings.SCALES.get(scale, scale) for scale in LAW_OF_SCALE}
_KEYS = {"item": ("item", "node", "vertex"), "element": ("element", "vertex", "node", "item")}


@dataclass(frozen=True, eq=False)
class CostTable:
    """Independent costs, in the order of the labels that they were read for."""

    mean: Floats
    scale: Floats  # the half-width if uniform, the standard deviation if normal
    distribution: str
    notes: tuple[str, ...]


def read_costs(
    source: object,
    labels: Sequence[Hashable],
    *,
    dropped: frozenset[Hashable] = frozenset(),
    given_order: Sequence[Hashable] | None = None,
    encoding: str | None = None,
) -> CostTable:
    """Rows that carry no labels belong to the items of `given_order`, one by one.

    >>> costs = read_costs({"item": ["b", "a"], "mean": [5, 3], "std": [1, 2]}, ["a", "b"])
    >>> costs.distribution, costs.mean.tolist()
    ('normal', [3.0, 5.0])
    """
    wanted = Wanted(labels, dropped, given_order, noun="item", record="cost")
    patterns = {"mean": headings.MEAN, **_SCALES}
    table, columns = _columns(source, "the cost table", patterns, wanted, encoding)
    scales = [name for name in columns if name != "mean"]
    if len(scales) > 1:
        raise table.error(f"there are the columns {' and '.join(scales)}. Keep one of them.")
    units = {
        unit
        for at in columns.values()
        for unit in re.findall(r"[([](.*)[])]|(%)", str(table.heading(at)))
    }
    if len(units) > 1 or "%" in str(units):
        raise table.error(
            f"the columns {table.named(*columns.values())} need one unit, not a share."
        )
    key = _key_column(table, list(columns.values()), wanted)
    harmless = "|".join(
        [headings.INDEX, headings.LATITUDE, headings.LONGITUDE, headings.AXIS, headings.VALUE]
    )
    for at in set(range(len(table.columns))) - {key, *columns.values()} if not scales else ():
        if table.content(at) != "text" and not (
            is_name(name := table.heading(at)) or means(harmless, name)
        ):
            raise table.error(
                f"there is no column {' or '.join(_SCALES)}, and {table.named(at)} may say how "
                "uncertain the costs are. Give one of the two. For fixed costs, a std of 0 will do."
            )
    mean, *scale = _numbers(
        table, key, columns, wanted, has_index=not isinstance(source, np.ndarray)
    )
    distribution = LAW_OF_SCALE[scales[0]].name if scales else FIXED
    if distribution == "uniform" and (scale[0] > mean).any():
        at = int(np.argmax(scale[0] > mean))
        raise table.error(
            f"the dispersion of {quote(labels[at])} ({scale[0][at]}) is above its mean "
            f"({mean[at]}), so its cost could be negative. It is half the width of the range."
        )
    origin = table.origin
    summary = f"read {distribution} costs of {counted(len(labels), 'item')} from {origin.described('table')}"
    return CostTable(mean, scale[0] if scale else 0 * mean, distribution, (summary, *origin.notes))


def read_values(
    source: object,
    elements: Sequence[Hashable],
    *,
    dropped: frozenset[Hashable] = frozenset(),
    given_order: Sequence[Hashable] | None = None,
    notes: list[str] | None = None,
    encoding: str | None = None,
) -> Floats:
    """What each element is worth. What was read and ignored is appended to `notes`.

    >>> read_values({"y": 2, "x": 7}, ["x", "y"]).tolist()
    [7.0, 2.0]
    """
    wanted = Wanted(elements, dropped, given_order, "element", "value", others_allowed=True)
    table, columns = _columns(source, "the values", {"value": headings.VALUE}, wanted, encoding)
    key = _key_column(table, list(columns.values()), wanted)
    (values,) = _numbers(table, key, columns, wanted, has_index=not isinstance(source, np.ndarray))
    if notes is not None:
        where = table.origin.described(f"the column {table.named(columns['value'])}")
        notes += [f"read {counted(len(elements), 'value')} from {where}", *table.origin.notes]
    return values


def _columns(
    source: object, name: str, patterns: dict[str, str], wanted: Wanted, encoding: str | None
) -> tuple[Table, dict[str, int]]:
    """The table, and the column for each name that it has. The first name is needed."""
    needed, expected = next(iter(patterns)), ["|".join(_KEYS[wanted.noun]), *patterns.values()]
    wish = f"the columns {wanted.noun}, {', '.join(patterns)}".replace(", std", " or std")

    def score(row: list[str]) -> int:
        return sum(
            any(means(pattern, field) for field in row) << (at > 0)
            for at, pattern in enumerate(expected)
        )

    origin, found = headed(source, name, encoding, score, wish)
    table = found if isinstance(found, Table) else _in_memory(origin, found, patterns, wanted)
    columns = {}
    for column, pattern in patterns.items():
        if len(fitting := table.find(column) or table.find(pattern)) > 1:
            raise table.error(f"there are the columns {table.named(*fitting)}. Keep one of them.")
        columns |= {column: at for at in fitting}
    if needed not in columns:
        raise table.error(
            f"there is no column {needed} among {examples(table.headings)}. It needs {wish}."
        )
    return table, columns


def _in_memory(origin: Origin, source: Any, patterns: dict[str, str], wanted: Wanted) -> Table:
    """A table; a mapping of columns, each of which may have labels; or one such column alone."""
    if not is_a(source, "pandas", "Series") and (table := table_of(origin, source)) is not None:
        return table
    known = "|".join(patterns.values())
    is_columns = isinstance(source, Mapping) and any(
        means(known, name) and not np.isscalar(cells) for name, cells in source.items()
    )
    if not is_columns and isinstance(source, np.ndarray | list | tuple) and "std" in patterns:
        if np.array(source, dtype=object).ndim > 1:
            raise origin.error(
                "a plain array does not say whether it holds a dispersion or a std. Name its "
                "columns: {'mean': array[:, 0], 'std': array[:, 1]}, or the same with 'dispersion'."
            )
    named = list(source.items()) if is_columns else [(next(iter(patterns)), source)]
    if any(means("|".join(_KEYS[wanted.noun]), name) for name, _ in named):
        return table_of_columns(
            origin,
            [
                (name, [*cells.values()] if isinstance(cells, Mapping) else cells)
                for name, cells in named
            ],
        )
    aligned: list[tuple[Hashable, Any]] = [(wanted.noun, wanted.labels)]
    for name, cells in named:
        is_series = is_a(cells, "pandas", "Series")
        if isinstance(cells, Mapping) or (is_series and not is_default_index(cells.index)):
            rows = wanted.by_label(origin, list(cells.keys()))
            cells = [cell for _, cell in cells.items()]
        elif np.ndim(cells) or means(known, name):
            cells = as_array(origin, cells, 1, f"a table, or a {name} for each {wanted.noun}")
            rows = wanted.by_position(origin, len(cells), is_series)
        else:
            continue
        aligned.append((name, as_column(cells)[rows]))
    return table_of_columns(origin, aligned)


def _key_column(table: Table, numbers: list[int], wanted: Wanted) -> int | None:
    """By its heading, or else by its holding the labels. None where rows go by position."""
    if named := [at for name in _KEYS[wanted.noun] for at in table.find(name)]:
        return named[0]
    others = [at for at in range(len(table.columns)) if at not in numbers]
    index = [at for at in others[:1] if at == 0 and (table.n_index or table.lines)]
    finder, matches = wanted.finder(), {}
    for at in others:
        heading, is_text = table.heading(at), table.content(at) == "text"
        if is_text or is_name(heading) or means(f"{headings.PLACE}|{headings.ELEMENT}", heading):
            count = len({finder.find(cell) for cell in table.values(at)} - {None})
            matches[at] = count if is_text or count >= len(wanted.labels) else 0
    best = max(matches, key=matches.__getitem__, default=None)
    if best is not None and matches[best] >= (len(wanted.labels) if index else 1):
        return best
    if table.lines and not index:
        raise table.error(f"there is no column {wanted.noun} among {examples(table.headings)}.")
    return index[0] if index else None


def _numbers(
    table: Table, key: int | None, columns: dict[str, int], wanted: Wanted, has_index: bool
) -> list[Floats]:
    if key is None:
        rows = wanted.by_position(table.origin, len(table), has_index)
    else:
        keys, places = table.labels(key)
        rows = wanted.by_label(table.origin, [keys[at] for at in places], table.lines)
    table.ignore([at for at in range(len(table.columns)) if at not in (key, *columns.values())])

    def blame(at: int, fault: str) -> InputError:
        label, column = divmod(at, len(columns))
        cause = f"the {list(columns)[column]} of {quote(wanted.labels[label])} {fault}."
        return table.error(cause, rows[label])

    cells = np.ma.column_stack([table.columns[at][rows] for at in columns.values()])
    return list(checked(to_floats(cells, blame, table.origin, table.separator), blame).T.copy())
