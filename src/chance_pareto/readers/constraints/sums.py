"""Limits on what a column adds up to: over all the chosen items, or in each group of them."""

import math
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.inequality import Limit
from chance_pareto.model.labels import appearance
from chance_pareto.model.rules import COUNT, Rule, rule_of, unquoted
from chance_pareto.options import as_number
from chance_pareto.readers.constraints.item_table import ItemTable
from chance_pareto.readers.messages import counted, quote
from chance_pareto.readers.tables.amounts import checked, to_floats
from chance_pareto.readers.tables.cells import NoValue, Percentage
from chance_pareto.readers.tables.headings import key
from chance_pareto.readers.tables.table import Table, is_gap


class Columns(NamedTuple):
    amounts: int | None  # None where items are counted
    groups: int | None


def is_a_count(name: str) -> bool:
    return name.casefold() == COUNT


def columns_for(rule: Rule, table: Table) -> Columns | None:
    """None where the table lacks one."""
    found = []
    for name, group in rule.readings():
        amounts, groups = _column(table, name), group and _column(table, group)
        if is_a_count(name) and amounts is not None:
            raise table.error(
                f"the limit {quote(rule.text)} may count the items, or add up the column "
                f"{table.named(amounts)}. For the column, put its name in quotes; or rename it."
            )
        if (is_a_count(name) or amounts is not None) and (group is None or groups is not None):
            found.append(Columns(amounts, None if group is None else int(groups or 0)))
    if len(found) > 1:
        cause = f"the limit {quote(rule.text)} fits its columns in several ways"
        raise table.error(f"{cause}. Put their names in quotes.")
    return found[0] if found else None


def summed_columns(rules: Iterable[str], table: Table) -> set[int | None]:
    return {found.amounts for rule in rules if (found := columns_for(rule_of(rule), table))}


def _column(table: Table, name: str) -> int | None:
    """As it is spelled, or else whatever its case; and last, whatever its unit."""
    name = unquoted(name.strip())
    is_plain = key(name) == "".join(name.casefold().replace("_", " ").split())
    for spelled in (appearance, lambda text: appearance(text).casefold(), *[key] * is_plain):
        fitting = [at for at, own in enumerate(table.headings) if spelled(own) == spelled(name)]
        if len(fitting) > 1:
            raise table.error(f"{quote(name)} may mean any of the columns {table.named(*fitting)}.")
        if fitting and name:
            return fitting[0]
    return None


def limits_of(rule: Rule, columns: Columns, items: ItemTable) -> list[Limit]:
    n_items = len(items.rows)
    amounts = np.ones(n_items) if columns.amounts is None else _amounts(items, columns.amounts)
    groups = {None: range(n_items)} if columns.groups is None else _groups(items, columns.groups)
    return [
        Limit(rule.text, used, amounts[used].tolist(), rule.low, rule.high, group)
        for group, members in groups.items()
        for used in [[item for item in members if amounts[item]]]
    ]


def refuse_helpful_strangers(rule: Rule, columns: Columns, items: ItemTable) -> None:
    """To leave out a row that could help to meet a limit would change which sets are allowed."""
    for row in items.strangers:
        cell = 1 if columns.amounts is None else items.table.columns[columns.amounts][row]
        is_negative = str(cell).lstrip().startswith(("-", "−", "("))
        helps = (
            rule.high < math.inf if is_negative else rule.low > -math.inf and as_number(cell) != 0
        )
        if helps:
            raise items.blame_stranger(row, f"may help to meet {quote(rule.text)}")


def _amounts(items: ItemTable, column: int) -> Floats:
    table = items.table
    if table.content(column) == "text" and (truths := table.truths(column)) is not None:
        return truths[list(items.rows)].astype(float)
    cells = items.cells(column)

    def blame(item: int, fault: str) -> Exception:
        return items.blame(column, item, fault)

    for item in (at for at, cell in enumerate(cells.tolist()) if isinstance(cell, Percentage)):
        raise blame(item, "is shown as a percentage. Give plain numbers, in the limit's unit")
    return checked(to_floats(cells, blame, table.origin, table.separator), blame, signed=True)  # type: ignore[arg-type]


def _groups(items: ItemTable, column: int) -> dict[str | None, list[int]]:
    groups, spellings = defaultdict[str | None, list[int]](list), dict[str, str]()
    for item, cell in enumerate(items.cells(column).tolist()):
        if isinstance(cell, NoValue):
            raise items.blame(column, item, cell.fault)
        name = "" if is_gap(cell) else appearance(cell)
        plainest = unicodedata.normalize("NFKC", name).casefold().removesuffix(".")
        if (twin := spellings.setdefault(plainest, name)) != name:
            fault = f"is {quote(name)}, and another item's is {quote(twin)}. Spell them alike"
            raise items.blame(column, item, fault)
        if ";" in name or isinstance(cell, list | set | frozenset):
            fault = f"is {quote(name)}, which may be several groups. Give each its own column"
            raise items.blame(column, item, fault)
        groups[name].append(item)
    if blanks := groups.pop("", None):
        if not groups:
            raise items.table.error(f"the column {items.table.named(column)} is empty.")
        items.table.origin.note(
            f"the column {items.table.named(column)} puts {counted(len(blanks), 'item')} in no "
            f"group, such as {quote(items.labels[blanks[0]])}"
        )
    return groups
