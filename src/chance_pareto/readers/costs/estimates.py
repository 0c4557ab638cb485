"""Tables with a row for each label and named columns of numbers: costs, and elements' values."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.laws import FIXED, LAW_OF_SCALE, LAW_REGISTRY, MIXED
from chance_pareto.readers.constraints.item_table import ItemTable
from chance_pareto.readers.constraints.reading import Said, read_limits
from chance_pareto.readers.constraints.sums import summed_columns
from chance_pareto.readers.costs.distributions import are_laws, read_laws
from chance_pareto.readers.costs.laws import (
    POINTS,
    RANGE,
    UNIFORM,
    Laws,
    numbers_by_law,
    refuse_other_moments,
    with_points_and_laws,
)
from chance_pareto.readers.costs.matching import Matcher
from chance_pareto.readers.costs.records import Records, read_records
from chance_pareto.readers.costs.uncertainty import names_uncertainty, uncertain_columns
from chance_pareto.readers.messages import MOST_NAMED, Origin, counted, examples, quote
from chance_pareto.readers.tables.cells import refuse_mixed_percentages
from chance_pareto.readers.tables.headings import MEAN, OUTLAY, STD, VALUE, WEIGHT, means, mentions

_COLUMNS = {"mean": MEAN} | {scale: STD if scale == "std" else scale for scale in LAW_OF_SCALE}
_FURTHER = r"lambda|gamma|shift|offset|occurrence|truncat\w*"  # parameters that no law here takes


@dataclass(frozen=True, eq=False)
class CostTable:
    """Independent costs, in the order of the labels that they were read for."""

    mean: Floats
    scale: Floats  # the half-width if uniform, and otherwise the standard deviation
    distribution: str
    notes: tuple[str, ...]
    stored: Weights | None = None  # where those two do not say all
    said: Said | None = None  # by its other columns, of which sets are allowed


def read_costs(
    source: object,
    labels: Sequence[Hashable],
    *,
    dropped: frozenset[Hashable] = frozenset(),
    given_order: Sequence[Hashable] | None = None,
    encoding: str | None = None,
    states_risk: bool = True,
    distribution: str | None = None,
    is_correlated: bool = False,
    function: SetFunction | None = None,
) -> CostTable:
    """Rows that carry no labels belong to the items of `given_order`, one by one.

    Unless `states_risk`, a column that may speak of uncertainty is left out like any other. Where
    the caller has correlations for them, a workbook may have a sheet of those. With the problem's
    `function`, the columns that its limits need are read too.

    >>> costs = read_costs({"item": ["b", "a"], "mean": [5, 3], "std": [1, 2]}, ["a", "b"])
    >>> costs.distribution, costs.mean.tolist()
    ('normal', [3.0, 5.0])
    """
    matcher = Matcher(labels, dropped, given_order, "item", "cost", states_risk=states_risk)
    if are_laws(source):
        return _of_distributions(source, matcher, distribution)
    instead = (RANGE if distribution == UNIFORM else POINTS).values()
    records = read_records(
        source,
        _COLUMNS,
        matcher,
        encoding,
        second_choices=(WEIGHT, OUTLAY),
        instead=instead,
        spoken_for=partial(summed_columns, function.rules if function else ()),
    )
    laws = None
    if states_risk or distribution or "mean" not in records.columns:
        records, laws = with_points_and_laws(records, distribution)
    table, columns, unused, rows, _ = records
    items = ItemTable(table, rows, labels, matcher.finder())
    said = function and read_limits(items, function, is_last=True)
    unused = [at for at in unused if not (said and at in said.columns)]
    records = records._replace(unused=unused)
    found = _of_one_law(records) if laws is None else _of_named_laws(records, laws)
    if states_risk:
        _refuse_unread_uncertainty(records, found, is_correlated)
    table.note_unused(unused, "costs")
    summary = f"read {found.distribution} costs of {counted(len(labels), 'item')} from "
    summary += table.origin.described(table.named(*columns.values(), most=MOST_NAMED))
    return replace(found, notes=(summary, *table.origin.notes), said=said)


def _as_table(stored: Weights) -> CostTable:
    mean, scale = (np.asarray(stored.own(name)) for name in ("means", "scales"))
    return CostTable(mean, scale, stored.distribution, (), stored)


def _of_named_laws(records: Records, laws: Laws) -> CostTable:
    from chance_pareto.model.estimates import from_estimates  # SciPy's laws are slow to load

    laws, numbers = numbers_by_law(records, laws)
    _refuse_other_units(records)
    found = _as_table(from_estimates(laws, numbers, records.labels, records.blame))
    refuse_other_moments(records, laws, numbers, found.mean, found.scale)
    return found


def _of_distributions(source: object, matcher: Matcher, distribution: str | None) -> CostTable:
    from chance_pareto.model.estimates import from_families

    origin = Origin("the costs")
    if distribution:
        raise origin.error("they are distributions already, so give no `distribution`.")
    found = _as_table(from_families(MIXED, *read_laws(source, matcher, origin), matcher.labels))
    summary = f"read the distributions of {counted(len(matcher.labels), 'item')}"
    return replace(found, notes=(summary, *origin.notes))


def _of_one_law(records: Records) -> CostTable:
    (_, *scales), (mean, *spreads) = records.columns, records.numbers()
    if len(scales) > 1:
        raise records.table.error(
            f"there are the columns {' and '.join(scales)}. Keep one of them."
        )
    _refuse_other_units(records)
    law = LAW_OF_SCALE[scales[0]] if scales else LAW_REGISTRY[FIXED]
    scale = spreads[0] if scales else np.zeros_like(mean)
    if law.scale_is_reach and (scale > mean).any():
        at = int(np.argmax(scale > mean))
        named = f"the {law.scale} of {quote(records.labels[at])} ({scale[at]})"
        cause = f"{named} is above its mean ({mean[at]}), so it could cost less than 0"
        raise records.blame(at, f"{cause}. It is half the range")
    return CostTable(mean, scale, law.name, ())


def _refuse_other_units(records: Records) -> None:
    table, columns, _, rows, _ = records
    names = table.named(*columns.values(), most=MOST_NAMED)
    spelled = names.casefold().replace("€", "eur").replace("$", "usd").replace("£", "gbp")
    units = set(re.findall(r"(?<=[([])[^])\s]*(?=[])])|%", spelled))
    units |= {"".join(unit) for unit in re.findall(r"[([](eur|usd|gbp) (k|m|bn)[])]", spelled)}
    if len(units) > 1 or "%" in units or mentions("percent|pct", names):
        raise table.error(f"the columns {names} must be in one unit, which is no percentage.")
    if mentions(r"ln|log|lognormal", names):
        raise table.error(f"the columns {names} must hold costs, and not their logarithms.")
    if "likely" in columns and mentions(r"[pq]|percentile|quantile|ci", names):
        raise table.error(f"the columns {names} must hold the least and the most, not percentiles.")
    if len(columns) > 1 and mentions("npv|benefits?|profits?", names):
        raise table.error(f"the columns {names} must all be of the costs, and not of the values.")
    refuse_mixed_percentages(table.origin, (table.columns[at][rows] for at in columns.values()))


def _refuse_unread_uncertainty(records: Records, costs: CostTable, is_correlated: bool) -> None:
    (table, _, unused, rows, labels), law = records, LAW_REGISTRY[costs.distribution]

    def is_doubtful(sheet: str) -> bool:
        return names_uncertainty(sheet) and not (is_correlated and mentions(r"[ck]orr\w*", sheet))

    has_points = "likely" in records.columns or bool(law.columns)
    further = [at for at in unused if has_points and means(_FURTHER, table.heading(at))]
    places = dict(zip(labels, rows, strict=True))
    sheets = [*filter(is_doubtful, table.other_sheets)] or table.uncertain_sheets
    if columns := further or uncertain_columns(table, unused, places, costs.mean, law):
        part, more = f"the column {table.named(columns[0])}", columns[1:]
        others = f", as may {table.named(*more, most=MOST_NAMED)}" if more else ""
    elif sheets:
        part, others = f"the sheet {examples(sheets)}", ""
    else:
        return
    doubt = f"{part} may say how uncertain the costs are{others}"
    otherwise = "If it adds nothing about that, remove it"
    if law.is_fixed:
        raise table.error(
            f"there is no column dispersion or std, and {doubt}. Give the spread in the costs' "
            "unit, headed std for normal costs or dispersion for uniform ones on mean ± "
            f"dispersion. Or give low, likely and high, or scenarios. {otherwise}."
        )
    raise table.error(
        f"{doubt}. They would be read as {law.name}. Name other laws in a column distribution; "
        f"for costs that move together, give a correlation or scenarios. {otherwise}."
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
    (table, columns, unused, *_), (values,) = records, records.numbers()
    table.note_unused(unused, "values")
    if notes is not None:
        where = table.origin.described(table.named(columns["value"]))
        notes += [f"read {counted(len(elements), 'value')} from {where}", *table.origin.notes]
    return values
