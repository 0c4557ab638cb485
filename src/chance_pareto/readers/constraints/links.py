"""The columns `requires` and `excludes`: items that must, or must not, come with a row's item."""

from collections.abc import Hashable, Iterator
from difflib import get_close_matches
from typing import Any

import numpy as np

from chance_pareto.model.constraints import MAX_SUGGESTED
from chance_pareto.model.inequality import Limit
from chance_pareto.readers.constraints.item_table import ItemTable
from chance_pareto.readers.messages import quote
from chance_pareto.readers.tables.cells import NoValue
from chance_pareto.readers.tables.headings import NO_NUMBER
from chance_pareto.readers.tables.table import is_gap


def requirements(items: ItemTable, column: int) -> Iterator[Limit]:
    """One that requires a dropped vertex cannot be chosen."""
    for item, other, label in _links(items, column):
        name = f"{items.labels[item]} requires {label}"
        if other is None:
            yield Limit(name, [item], [1], high=0)
        elif other != item:
            yield Limit(name, [item, other], [1, -1], high=0)


def exclusions(items: ItemTable, column: int) -> Iterator[Limit]:
    pairs = set[frozenset[int | None]]()
    for item, other, label in _links(items, column):
        if other == item:
            raise items.blame(column, item, "names that item itself")
        if other is not None and (pair := frozenset([item, other])) not in pairs:
            pairs.add(pair)
            yield Limit(f"{items.labels[item]} excludes {label}", [item, other], [1, 1], high=1)


def _links(items: ItemTable, column: int) -> Iterator[tuple[int, int | None, Hashable]]:
    """Each item, with the number and the label of one that its cell names."""
    numbers = {label: at for at, label in enumerate(items.labels)}
    for item, cell in enumerate(items.cells(column).tolist()):
        if isinstance(cell, NoValue):
            raise items.blame(column, item, cell.fault)
        for name in _names(items, cell):
            is_a_label = isinstance(name, Hashable) and not isinstance(name, bool)
            if (label := items.finder.find(name) if is_a_label else None) is not None:
                yield item, numbers.get(label), label
            elif not (is_gap(name) or str(name).casefold() in NO_NUMBER):
                raise items.blame(column, item, _unknown(items, name))


def _names(items: ItemTable, cell: Any) -> list[Any]:
    if isinstance(cell, str):
        is_one = items.finder.find(cell) is not None
        return [cell] if is_one else list(dict.fromkeys(map(str.strip, cell.split(";"))))
    is_listed = isinstance(cell, list | set | frozenset | np.ndarray)
    if is_listed or (isinstance(cell, tuple) and items.finder.find(cell) is None):
        return sorted(cell, key=str)
    return [cell]


def _unknown(items: ItemTable, name: object) -> str:
    close = get_close_matches(str(name), map(str, items.labels[:MAX_SUGGESTED]), n=1, cutoff=0.75)
    cure = f"The nearest is {quote(close[0])}" if close else "Write labels, with ; between them"
    return f"names {quote(name)}, which is no item. {cure}"
