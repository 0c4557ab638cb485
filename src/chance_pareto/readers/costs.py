"""Tables of uncertain costs: a mean and a dispersion or standard deviation for each item."""

import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chance_pareto.model.laws import LAW_OF_SCALE
from chance_pareto.readers.containers import is_frame
from chance_pareto.readers.matching import Wanted
from chance_pareto.readers.messages import counted, problem, quote
from chance_pareto.readers.records import Layout, records_from_columns, records_from_table
from chance_pareto.readers.table import split_table
from chance_pareto.readers.text import read_text

_LAYOUT = Layout(key=("item", "node", "vertex"), numbers=(("mean",), tuple(LAW_OF_SCALE)))
_IN_MEMORY = "the cost table"


@dataclass(frozen=True, eq=False)
class CostTable:
    """Independent costs, in the order of the labels that they were read for."""

    mean: NDArray[np.float64]
    scale: NDArray[np.float64]  # the half-width if uniform, the standard deviation if normal
    distribution: str
    notes: tuple[str, ...]


def read_costs(
    source: object,
    labels: Sequence[Hashable],
    *,
    dropped: frozenset[Hashable] = frozenset(),
    given_order: Sequence[Hashable] | None = None,
) -> CostTable:
    """Read a file, DataFrame, Mapping of columns or structured array.

    Rows that carry no labels belong to the items of `given_order`, one by one.

    >>> costs = read_costs({"item": ["b", "a"], "mean": [5, 3], "std": [1, 2]}, ["a", "b"])
    >>> costs.distribution, costs.mean.tolist()
    ('normal', [3.0, 5.0])
    """
    wanted = Wanted(labels, dropped, given_order, noun="item", record="cost")
    if isinstance(source, str | os.PathLike):
        text = read_text(source)
        records = records_from_table(split_table(text), _LAYOUT, wanted)
        origin = text.described("table")
    else:
        records = records_from_columns(_IN_MEMORY, _columns_of(source), _LAYOUT, wanted)
        origin = "a table in memory"

    (column,) = records.columns.keys() & LAW_OF_SCALE
    mean, scale = records.columns["mean"], records.columns[column]
    distribution = LAW_OF_SCALE[column].name
    if distribution == "uniform" and (scale > mean).any():
        at = int(np.argmax(scale > mean))
        raise records.error(
            f"the dispersion of {quote(labels[at])} ({scale[at]}) is above its mean "
            f"({mean[at]}), so its cost could be negative. "
            "The dispersion is half the width of the cost's range.",
            at,
        )
    summary = f"read {distribution} costs of {counted(len(labels), 'item')} from {origin}"
    return CostTable(mean, scale, distribution, (summary, *records.keys.notes))


def _columns_of(source: object) -> list[tuple[object, Any]]:
    if is_frame(source) or isinstance(source, Mapping):
        return list(source.items())
    if isinstance(source, np.ndarray) and source.dtype.names:
        return [(field, source[field]) for field in source.dtype.names]
    if isinstance(source, np.ndarray | list | tuple):
        raise problem(
            _IN_MEMORY,
            "a plain array does not say whether it holds a dispersion (uniform costs) or a std "
            "(normal costs). Name its columns: {'mean': array[:, 0], 'std': array[:, 1]}, "
            "or the same with 'dispersion'.",
        )
    raise problem(
        _IN_MEMORY,
        "expected a path, a DataFrame, a Mapping of columns or a structured array, "
        f"not {type(source).__name__}.",
    )
