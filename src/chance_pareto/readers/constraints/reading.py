"""All that a table of items says of which sets are allowed."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from chance_pareto.model import SetFunction
from chance_pareto.model.constraints import constrained
from chance_pareto.model.inequality import Limit
from chance_pareto.model.joining import joined, unfilled
from chance_pareto.model.request import LimitOptions
from chance_pareto.model.rules import rule_of
from chance_pareto.readers.constraints.item_table import ItemTable
from chance_pareto.readers.constraints.links import exclusions, requirements
from chance_pareto.readers.constraints.locks import (
    by_status,
    marked,
    refuse_locked_strangers,
    status_columns,
)
from chance_pareto.readers.constraints.matrices import rows_of
from chance_pareto.readers.constraints.sums import (
    columns_for,
    is_a_count,
    limits_of,
    refuse_helpful_strangers,
)
from chance_pareto.readers.messages import MOST_NAMED, counted, examples, quote
from chance_pareto.readers.tables.headings import EXCLUDES, REQUIRES


class Said(NamedTuple):
    include: Sequence[int] = ()
    exclude: Sequence[int] = ()
    linear: Sequence[Limit] = ()
    columns: frozenset[int | None] = frozenset()  # that it was read from


def limited(
    function: SetFunction,
    options: LimitOptions,
    order: Sequence[Hashable],
    own: ItemTable | None = None,
) -> tuple[SetFunction, Said]:
    """With all the limits that need no table of costs, and what the problem's `own` table said."""
    function = constrained(function, options.max_items, options.include, options.exclude)
    given: list[Any] = options.limits or []
    rules = list(dict.fromkeys(limit for limit in given if isinstance(limit, str)))
    everyone, ones = list(range(len(function.labels))), [1] * len(function.labels)
    counts = [rule for rule in map(rule_of, rules) if is_a_count(rule.subject)]
    linear = [Limit(rule.text, everyone, ones, rule.low, rule.high) for rule in counts]
    for at, limit in enumerate(given):
        name = f"limits[{at}]" if len(given) > 1 else "the LinearConstraint"
        linear += [] if isinstance(limit, str) else rows_of(limit, name, function, order)
    function = function._replace(linear=linear or (), rules=rules or ())
    if not own:
        return function, Said()
    own = own._replace(table=replace(own.table, origin=replace(own.table.origin, notes=[])))
    said = read_limits(own, function)
    notes = [*function.notes, *own.table.origin.notes]
    return joined(function, said)._replace(notes=notes), said


def read_limits(items: ItemTable, function: SetFunction, *, is_last: bool = False) -> Said:
    """If it `is_last`, no other table can have the columns that this one lacks."""
    table, linear, used = items.table, list[Limit](), set[int | None]()
    for rule in map(rule_of, function.rules):
        if columns := columns_for(rule, table):
            linear += limits_of(rule, columns, items)
            used.update(columns)
            if not function.dropped:  # those are left out on purpose
                refuse_helpful_strangers(rule, columns, items)
        elif is_last and rule.text in unfilled(function):
            known = examples(table.headings, MOST_NAMED)
            raise table.error(
                f"the limit {quote(rule.text)} names a column that is not among {known}."
            )
    for pattern, read, noun in (
        (REQUIRES, requirements, "requirement"),
        (EXCLUDES, exclusions, "exclusion"),
    ):
        links = [limit for column in table.find(pattern) for limit in read(items, column)]
        linear += links
        used.update(table.find(pattern))
        if links:
            table.origin.note(f"read {counted(len(links), noun)} from {table.origin.name}")
    said = _locks(items, function, used)
    return said._replace(linear=linear or (), columns=said.columns | used)


def _locks(items: ItemTable, function: SetFunction, taken: set[int | None]) -> Said:
    table = items.table
    ins, outs, statuses = (
        [column for column in columns if column not in taken]
        for columns in (table.find("lockedin"), table.find("lockedout"), table.find("status"))
    )
    statuses = statuses and status_columns(table, function)
    refuse_locked_strangers(items, ins, statuses)
    inside, outside = ({item for at in own for item in marked(items, at)} for own in (ins, outs))
    for locked_in, locked_out in (by_status(items, column) for column in statuses):
        inside, outside = inside.union(locked_in), outside.union(locked_out)
    if columns := [*ins, *outs, *statuses]:
        table.origin.note(
            f"locked {counted(len(inside), 'item')} in and {len(outside):,} out, by "
            f"{table.named(*columns)} in {table.origin.name}"
        )
    return Said(sorted(inside) or (), sorted(outside) or (), columns=frozenset(columns))
