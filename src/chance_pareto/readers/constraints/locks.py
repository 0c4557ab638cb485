"""Columns that lock items in or out, as prioritizr's and Marxan's tables of planning units have."""

import numpy as np

from chance_pareto.model import SetFunction
from chance_pareto.model.labels import appearance
from chance_pareto.readers.constraints.item_table import ItemTable
from chance_pareto.readers.tables.table import Table, is_gap

# Marxan's 1 is only where its own search starts.
FREE, LOCKED_IN, LOCKED_OUT = {"", "0", "1"}, "2", "3"
_CODES = "Marxan's codes are 0 or 1 for free, 2 for locked in and 3 for locked out"


def marked(items: ItemTable, column: int) -> list[int]:
    if (truths := items.table.truths(column)) is not None:
        return np.flatnonzero(truths[list(items.rows)]).tolist()
    if not all(map(is_gap, items.cells(column).tolist())):
        raise items.table.error(f"the column {items.table.named(column)} must hold yes or no.")
    return []


def refuse_locked_strangers(items: ItemTable, ins: list[int], statuses: list[int]) -> None:
    """Such a row must be paid for, so to leave it out would understate the cost."""
    table = items.table
    if not (ins or statuses):
        return
    truths = [own for own in map(table.truths, ins) if own is not None]
    for row in items.strangers:
        codes = (appearance(table.columns[column][row]) for column in statuses)
        if LOCKED_IN in codes or any(own[row] for own in truths):
            raise items.blame_stranger(row, "is locked in")


def status_columns(table: Table, function: SetFunction) -> list[int]:
    """With quotas they hold locks. Elsewhere a status may be anything, and is left out."""
    if function.has_quota:
        return table.find("status")
    for column in table.find("status") if function.kind == "set-coverage" else ():
        codes = set(map(appearance, table.values(column)))
        if table.find("id|pu(id)?") and "0" in codes and set() < codes - FREE <= {"2", "3"}:
            raise table.error(
                f"the column {table.named(column)} may lock units in or out: {_CODES}. If it does, "
                "give a quota, which may be 1; if not, rename it."
            )
    return []


def by_status(items: ItemTable, column: int) -> tuple[list[int], list[int]]:
    """The items that are locked in, and those that are locked out."""
    codes = ["" if is_gap(cell) else appearance(cell) for cell in items.cells(column).tolist()]
    for item, code in enumerate(codes):
        if code not in {*FREE, LOCKED_IN, LOCKED_OUT}:
            fault = f"is {code!r}, and may be a lock. {_CODES}. If it is none, rename the column"
            raise items.blame(column, item, fault)
    inside, outside = (
        [item for item, code in enumerate(codes) if code == lock]
        for lock in (LOCKED_IN, LOCKED_OUT)
    )
    return inside, outside
