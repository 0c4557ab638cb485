"""Tables with a row for each label and named columns of numbers: costs, and elements' values."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.laws import FIXED, LAW_OF_SCALE
from chance_pareto.readers.headings import (
    AXIS,
    INDEX,
    LATITUDE,
    LONGITUDE,
    MEAN,
    STD,
    VALUE,
    is_name,
    means,
)
from chance_pareto.readers.matching import Wanted
from chance_pareto.readers.messages import counted, quote
from chance_pareto.readers.records import read_records

_COLUMNS = {"mean": MEAN} | {scale: STD if scale == "std" else scale for scale in LAW_OF_SCALE}
_NO_SPREAD = "|".join([INDEX, LATITUDE, LONGITUDE, AXIS, VALUE, "status|capacity|area|year"])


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
    table, columns, unused, rows, numbers = read_records(source, _COLUMNS, wanted, encoding)
    (_, *scales), (mean, scale, *_) = columns, [*numbers, 0 * numbers[0]]
    names = table.named(*columns.values())
    if len(scales) > 1:
        raise table.error(f"there are the columns {' and '.join(scales)}. Keep one of them.")
    spelled = names.casefold().replace("€", "eur").replace("$", "usd").replace("£", "gbp")
    units = set(re.findall(r"(?<=[([])[^])\s]*(?=[])])|%", spelled))
    if len(units) > 1 or "%" in units:
        raise table.error(f"the columns {names} must be in one unit, which is no percentage.")
    for at in unused if not scales else ():
        heading = table.heading(at)
        is_spread = any(re.fullmatch(r"(±|\+/-).*|[\d., ]+%", cell) for cell in table.values(at))
        if (is_spread or table.content(at) != "text") and not (
            is_name(heading) or means(_NO_SPREAD, heading)
        ):
            raise table.error(
                f"there is no column {' or '.join(LAW_OF_SCALE)}, and {quote(heading)} may say how "
                "uncertain the costs are. Give one of the two. For fixed costs, a std of 0 will do."
            )
    distribution = LAW_OF_SCALE[scales[0]].name if scales else FIXED
    for at in np.flatnonzero(scale > mean).tolist() if distribution == "uniform" else ():
        cause = (
            f"the dispersion of {quote(labels[at])} ({scale[at]}) is above its mean ({mean[at]})"
        )
        raise table.error(f"{cause}, so it could cost less than 0. It is half the range.", rows[at])
    summary = f"read {distribution} costs of {counted(len(labels), 'item')} from "
    summary += table.origin.described(names)
    return CostTable(mean, scale, distribution, (summary, *table.origin.notes))


def read_values(
    source: object,
    elements: Sequence[Hashable],
    *,
    dropped: frozenset[Hashable] = frozenset(),
    given_order: Sequence[Hashable] | None = None,
    notes: list[str] | None = None,
    encoding: str | None = None,
) -> Floats:
    """What each element is worth. What was read and ignored is appended to `notes`."""
    wanted = Wanted(elements, dropped, given_order, "element", "value", others_allowed=True)
    table, columns, _, _, (values,) = read_records(source, {"value": VALUE}, wanted, encoding)
    if notes is not None:
        where = table.origin.described(table.named(columns["value"]))
        notes += [f"read {counted(len(elements), 'value')} from {where}", *table.origin.notes]
    return values
