"""A workbook's cells that are more than their text. Each matters only where it is read."""

from collections.abc import Iterable
from typing import Self

from chance_pareto.readers.messages import Origin


class Cell(str):
    """The text of a cell, with its address, such as "C2"."""

    address: str

    def __new__(cls, text: str, address: str) -> Self:
        cell = super().__new__(cls, text)
        cell.address = address
        return cell

    def __str__(self) -> str:
        return self  # so that str() does not make it plain text


class Percentage(Cell):
    """The number that is stored, such as 0.2 where 20% is shown."""


class NoNumber(Cell):
    @property
    def fault(self) -> str:
        """The end of a sentence that starts with what the cell should hold."""
        raise NotImplementedError


class Merged(NoNumber):
    """It spans several rows. A label then holds for each, while an amount may be their sum."""

    @property
    def fault(self) -> str:
        return (
            f"is in the merged cells {self.address}, and may hold for each row or for all "
            "together. Unmerge them, and give each row its own"
        )


class NoValue(NoNumber):
    """Neither a number nor a label."""


class ErrorValue(NoValue):
    @property
    def fault(self) -> str:
        return f"is the error {self} in cell {self.address}. Mend its formula, or type a value"


class Uncomputed(NoValue):
    @property
    def fault(self) -> str:
        return (
            f"is a formula with no stored value, in cell {self.address}. Open the workbook in "
            "Excel or LibreOffice, recalculate it and save it; or write values in place of formulas"
        )


def refuse_mixed_percentages(origin: Origin, columns: Iterable[Iterable[object]]) -> None:
    """Among amounts, a percentage is a share of something, and not the amount that is stored."""
    percentage, has_amounts = None, False
    for cell in (cell for column in columns for cell in column if cell != "0"):
        if isinstance(cell, Percentage):
            percentage = percentage or cell
        else:
            has_amounts = True
    if percentage and has_amounts:
        raise origin.error(
            f"cell {percentage.address} is shown as a percentage (%), among costs that are not. "
            "Give it in their unit: a spread of 20% on a cost of 150 is 30."
        )
