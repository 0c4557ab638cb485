"""A table with a row for each item, and its columns by item."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from chance_pareto.errors import InputError
from chance_pareto.model.labels import LabelFinder
from chance_pareto.readers.messages import examples, quote
from chance_pareto.readers.tables.table import Table


class ItemTable(NamedTuple):
    table: Table
    rows: Sequence[int]  # of each item
    labels: Sequence[Hashable]
    finder: LabelFinder  # which also knows their other names, and those that were dropped

    def cells(self, column: int) -> NDArray[Any]:
        return self.table.columns[column][list(self.rows)]

    @property
    def strangers(self) -> list[int]:
        """The rows that are of no item, such as planning units that hold no species."""
        return sorted(set(range(len(self.table))).difference(self.rows))

    def blame_stranger(self, row: int, why: str) -> InputError:
        cells = examples([column[row] for column in self.table.columns])
        return self.table.error(
            f"the row {cells} {why}, and is no item of the problem. To make it one, give it a row "
            "there with an amount of 0; or else remove it here.",
            row,
        )

    def blame(self, column: int, item: int, fault: str) -> InputError:
        cell = f"the column {self.table.named(column)} of {quote(self.labels[item])}"
        return self.table.error(f"{cell} {fault}.", self.rows[item])
