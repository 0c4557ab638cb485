"""Tables with a row for each label and named columns of numbers: costs, and elements' values."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.laws import FIXED, LAW_OF_SCALE, LAW_REGISTRY, Law
from chance_pareto.readers.costs.matching import Matcher
from chance_pareto.readers.costs.records import Records, read_records
from chance_pareto.readers.costs.uncertainty import names_uncertainty, uncertain_columns
from chance_pareto.readers.messages import MOST_NAMED, counted, examples, quote
from chance_pareto.readers.tables.cells import refuse_mixed_percentages
from chance_pareto.readers.tables.headings import MEAN, STD, VALUE, mentions

_COLUMNS = {"mean": MEAN} | {scale: STD if scale == "std" else scale for scale in LAW_OF_SCALE}
_WEIGHT = r"(mean|expected)?weights?(kg)?"  # the cost in a knapsack, where no other column is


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
    states_risk: bool = True,
) -> CostTable:
    """Rows that carry no labels belong to the items of `given_order`, one by one.

    Unless `states_risk`, a column that may speak of uncertainty is left out like any other.

    >>> costs = read_costs({"item": ["b", "a"], "mean": [5, 3], "std": [1, 2]}, ["a", "b"])
    >>> costs.distribution, costs.mean.tolist()
    ('normal', [3.0, 5.0])
    """
    matcher = Matcher(labels, dropped, given_order, "item", "cost", states_risk=states_risk)
    records = read_records(source, _COLUMNS, matcher, encoding, second_choice=_WEIGHT)
    table, columns, unused, rows, numbers = records
    _, *scales = columns
    mean = numbers[0]
    scale = numbers[1] if scales else np.zeros_like(mean)
    names = table.named(*columns.values())
    if len(scales) > 1:
        raise table.error(f"there are the columns {' and '.join(scales)}. Keep one of them.")
    spelled = names.casefold().replace("€", "eur").replace("$", "usd").replace("£", "gbp")
    units = set(re.findall(r"(?<=[([])[^])\s]*(?=[])])|%", spelled))
    if len(units) > 1 or "%" in units:
        raise table.error(f"the columns {names} must be in one unit, which is no percentage.")
    if mentions(r"ln|log|lognormal", names):
        raise table.error(f"the columns {names} must hold costs, and not their logarithms.")
    refuse_mixed_percentages(table.origin, (table.columns[at][rows] for at in columns.values()))
    law = LAW_OF_SCALE[scales[0]] if scales else LAW_REGISTRY[FIXED]
    if states_risk:
        _refuse_unread_uncertainty(records, labels, law)
    table.note_unused(unused, "costs")
    if law.scale_is_reach and (scale > mean).any():
        at = int(np.argmax(scale > mean))
        cause = (
            f"the {law.scale} of {quote(labels[at])} ({scale[at]}) is above its mean ({mean[at]})"
        )
        raise table.error(f"{cause}, so it could cost less than 0. It is half the range.", rows[at])
    summary = f"read {law.name} costs of {counted(len(labels), 'item')} from "
    summary += table.origin.described(names)
    return CostTable(mean, scale, law.name, (summary, *table.origin.notes))


def _refuse_unread_uncertainty(records: Records, labels: Sequence[Hashable], law: Law) -> None:
    table, _, unused, rows, (mean, *_) = records
    if columns := uncertain_columns(table, unused, dict(zip(labels, rows, strict=True)), mean, law):
        part, more = f"the column {table.named(columns[0])}", columns[1:]
        others = f", as may {table.named(*more, most=MOST_NAMED)}" if more else ""
    elif sheets := [name for name in table.other_sheets if names_uncertainty(name)]:
        part, others = f"the sheet {examples(sheets)}", ""
    else:
        return
    doubt = f"{part} may say how uncertain the costs are{others}"
    otherwise = "If it adds nothing about that, remove it"
    if law.is_fixed:
        raise table.error(
            f"there is no column dispersion or std, and {doubt}. Give the spread in the costs' "
            "unit, headed std for normal costs or dispersion for uniform ones on mean ± "
            f"dispersion. For other costs, give scenarios. {otherwise}."
        )
    raise table.error(
        f"{doubt}. They can only be read as independent and {law.name}. For other laws, "
        f"or for costs that move together, give scenarios. {otherwise}."
    )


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
    matcher = Matcher(elements, dropped, given_order, "element", "value", states_risk=False)
    records = read_records(source, {"value": VALUE}, matcher, encoding, may_repeat=True)
    table, columns, unused, _, (values,) = records
    table.note_unused(unused, "values")
    if notes is not None:
        where = table.origin.described(table.named(columns["value"]))
        notes += [f"read {counted(len(elements), 'value')} from {where}", *table.origin.notes]
    return values
