"""Columns under their headings: what a text table, a workbook and a DataFrame all become."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from chance_pareto.errors import InputError
from chance_pareto.readers import headings
from chance_pareto.readers.amounts import is_number
from chance_pareto.readers.headings import GAP, SPREADSHEET_ERROR, TRUTHS
from chance_pareto.readers.labels import INTEGER, LabelFinder, appearance, number_labels
from chance_pareto.readers.messages import Origin, examples, quote

SAMPLE_ROWS = 500
Content = Literal["whole", "fractions", "text"]


def content_of(fields: Sequence[str]) -> Content:
    """What most of a column's filled cells are."""
    filled = [field for field in fields if not GAP.fullmatch(field)]
    numbers = [field for field in filled if is_number(field)]
    if 2 * len(numbers) <= len(filled) and filled:
        return "text"
    return "whole" if all(map(INTEGER.fullmatch, map(appearance, numbers))) else "fractions"


@dataclass(frozen=True)
class Table:
    origin: Origin
    headings: list[Hashable]  # empty where there is no header
    columns: list[NDArray[Any]]  # of one length; a file's blank cell is ""
    lines: Sequence[int] | None = None
    separator: str = ""
    caption: str = ""  # titles above the header
    n_index: int = 0  # leading columns that were a DataFrame's index, and have no number

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def error(self, cause: str, row: int | None = None) -> InputError:
        return self.origin.error(cause, self.lines[row] if self.lines and row is not None else None)

    def heading(self, at: int) -> Hashable:
        return self.headings[at] if self.headings else ""

    def word_for(self, at: int) -> Hashable:
        """What the option `columns` would call it."""
        heading = self.heading(at)
        return heading if re.fullmatch(r"\w+", str(heading)) else at + 1 - self.n_index

    def choosing(self, *columns: int) -> str:
        return self.origin.flag("columns", [self.word_for(at) for at in columns])

    def named(self, *columns: int) -> str:
        return examples([self.heading(at) or at + 1 - self.n_index for at in columns])

    def ignore(self, columns: Sequence[int]) -> None:
        if shown := [at for at in columns if self.heading(at) != "" or not self.headings]:
            self.origin.notes.append(
                f"ignored the column {self.named(*shown)} of {self.origin.name}"
            )

    def find(self, pattern: str) -> list[int]:
        return [at for at, text in enumerate(self.headings) if headings.means(pattern, text)]

    def picked(self, wanted: Sequence[Hashable]) -> list[int]:
        """The columns with these headings, or these numbers from 1."""
        finder, found = LabelFinder(self.headings), []
        numbers = {str(at + 1 - self.n_index): at for at in range(self.n_index, len(self.columns))}
        for word in wanted:
            heading = finder.find(word)
            at = numbers.get(str(word)) if heading is None else self.headings.index(heading)
            if at is None or at in found or self.headings.count(heading) > 1:
                known = f" and headed {examples(self.headings)}" if self.headings else ""
                raise self.error(
                    f"{quote(word)} names no one column. They are numbered 1 to {len(numbers)}{known}."
                )
            found.append(at)
        return found

    def row(self, at: int) -> list[str]:
        return [text for column in self.columns if (text := str(column[at]))]

    def below_first(self) -> "Table":
        columns = [column[1:] for column in self.columns]
        while len(columns) > 1 and (columns[-1] == "").all():
            columns.pop()
        return replace(self, columns=columns, lines=self.lines and self.lines[1:])

    def content(self, at: int) -> Content:
        sample = self.columns[at][:: max(len(self) // max(SAMPLE_ROWS // len(self.columns), 20), 1)]
        return content_of([str(cell) for cell in sample.tolist()])

    def values(self, at: int) -> set[str]:
        return set(map(str, self.columns[at].tolist()))

    def is_distinct(self, at: int) -> bool:
        return len(self.values(at)) == len(self)

    def truths(self, at: int) -> NDArray[np.bool_] | None:
        """The column as yes and no, if it holds no more than 1 and 0, x and blank, or the like."""
        words = {text.casefold() for text in self.values(at)}
        if not (yes := [true for true, false in TRUTHS if words <= {true, false, ""}]):
            return None
        return np.array([str(cell).casefold() == yes[0] for cell in self.columns[at].tolist()])

    def labels(self, at: int) -> tuple[list[Hashable], NDArray[np.int64]]:
        """The column's distinct labels, and each row's position in them."""
        column = self.columns[at]
        if column.dtype.kind == "i" and self.origin.is_file:  # several times quicker
            numbers, positions = np.unique(column, return_inverse=True)
            return list(map(str, numbers.tolist())), positions
        cells = column.tolist()
        try:
            labels, positions = number_labels(cells)
        except TypeError as error:
            raise self.error(f"the column {self.named(at)} holds no labels ({error}).") from error
        for label in labels:
            if is_gap(label) or (self.lines and SPREADSHEET_ERROR.fullmatch(str(label))):
                row = next(row for row, cell in enumerate(cells) if cell is label)
                found = quote((self.separator or ",").join(self.row(row)))
                raise self.error(f"a label is missing in the row {found}. Complete it.", row)
        if self.origin.is_file and not self.lines:
            labels = [label if isinstance(label, str) else appearance(label) for label in labels]
        return labels, positions

    def refuse_totals(self) -> None:
        """A spreadsheet's sums would pass for one more row or column of data."""
        for word, row in ((self.columns[0][-1], len(self) - 1), (self.heading(-1), None)):
            if headings.means(headings.TOTAL, word):
                raise self.error(
                    f"{quote(word)} looks like a summary of the other rows or columns. Remove it, "
                    "or move it away from the edge if it is data.",
                    row,
                )


def is_gap(label: object) -> bool:
    if isinstance(label, str):
        return not label
    return label is None or str(label) in ("nan", "<NA>", "NaT")
