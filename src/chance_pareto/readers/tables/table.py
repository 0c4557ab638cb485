"""Columns under their headings: what a text table, a workbook and a DataFrame all become."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from chance_pareto.errors import InputError
from chance_pareto.model.labels import INTEGER, LabelFinder, appearance, counting, number_labels
from chance_pareto.readers.messages import EXAMPLES, MOST_NAMED, Origin, examples, quote
from chance_pareto.readers.tables.amounts import is_number
from chance_pareto.readers.tables.cells import NoValue
from chance_pareto.readers.tables.headings import GAP, SPREADSHEET_ERROR, TOTAL, means, word_for_yes

SAMPLE_CELLS = 1000
Content = Literal["whole", "fractions", "text"]


def content_of(fields: Sequence[str]) -> Content:
    """What most of the filled cells are."""
    filled = [field for field in fields if not (GAP.fullmatch(field) or isinstance(field, NoValue))]
    numbers = [appearance(field) for field in filled if is_number(field)]
    if filled and 2 * len(numbers) <= len(filled):
        return "text"
    return "whole" if all(map(INTEGER.fullmatch, numbers)) else "fractions"


def is_gap(label: object) -> bool:
    """The text "NA" is a label like any other."""
    return not label if isinstance(label, str) else str(label) in ("None", "nan", "<NA>", "NaT")


def is_numbering(labels: Sequence[Hashable]) -> bool:
    """Whether they are 0, 1, 2, ... or 1, 2, 3, ..., in that order."""
    return list(map(str, labels)) in (counting(len(labels), 0), counting(len(labels), 1))


@dataclass(frozen=True)
class Table:
    origin: Origin
    headings: list[Hashable]  # empty where there is no header
    columns: list[NDArray[Any]]  # of one length
    n_index: int = 0  # leading columns that were a DataFrame's index, and have no number
    # Only where the cells are a file's text, in which a blank is "":
    lines: Sequence[int] = ()
    top_line: int | None = None
    separator: str = ""
    caption: str = ""  # what stands above the header
    other_sheets: Sequence[str] = ()  # of its workbook
    uncertain_sheets: Sequence[str] = ()  # those whose headings are of uncertain costs

    def __len__(self) -> int:
        return len(self.columns[0])

    @property
    def positions(self) -> list[int]:
        """Of the columns, from 0."""
        return list(range(len(self.columns)))

    @property
    def has_row_numbers(self) -> bool:
        """Whether it is a DataFrame whose index may be left over from sorting or filtering."""
        return self.n_index == 1 and self.heading(0) == "" and self.columns[0].dtype.kind == "i"

    def error(self, cause: str, row: int | None = None) -> InputError:
        line = self.lines[row] if self.lines and row is not None else self.top_line
        return self.origin.error(cause, line)

    def heading(self, at: int) -> Hashable:
        return self.headings[at] if self.headings else ""

    def find(self, pattern: str) -> list[int]:
        return [at for at, heading in enumerate(self.headings) if means(pattern, heading)]

    def named(self, *columns: int, most: int = EXAMPLES) -> str:
        return examples([self.heading(at) or at + 1 - self.n_index for at in columns], most)

    def choosing(self, *columns: int) -> str:
        """The option that picks these columns."""
        words = (re.fullmatch(r"\w+", str(self.heading(at))) for at in columns)
        numbers = (str(at + 1 - self.n_index) for at in columns)
        names = (word[0] if word else number for word, number in zip(words, numbers, strict=True))
        return f"`--columns {','.join(names)}`"

    def picked(self, wanted: Sequence[Hashable] | None) -> list[int]:
        """The columns with these headings, or these numbers from 1. By default, all."""
        finder, found = LabelFinder(self.headings), []
        numbers = {str(at + 1 - self.n_index): at for at in self.positions[self.n_index :]}
        for word in wanted or ():
            heading = finder.find(word)
            at = numbers.get(str(word)) if heading is None else self.headings.index(heading)
            if at is None or at in found or self.headings.count(heading) > 1:
                known = f"1 to {len(numbers)}, headed {examples(self.headings) or 'by nothing'}"
                raise self.error(f"{quote(word)} names no one column. There are {known}.")
            found.append(at)
        return found or self.positions

    def note_unused(self, columns: Iterable[int], purpose: str) -> None:
        if shown := list(filter(self._is_worth_naming, columns)):
            noun = "columns" if len(shown) > 1 else "column"
            names = self.named(*shown, most=MOST_NAMED)
            self.origin.note(f"for the {purpose}, did not use the {noun} {names}")

    def ignore_all_but(self, used: Iterable[int]) -> None:
        """The others are named where the problem's input is described."""
        unused = sorted(set(self.positions).difference(used))
        if shown := list(filter(self._is_worth_naming, unused)):
            self.origin.ignored.append(self.named(*shown, most=MOST_NAMED))

    def _is_worth_naming(self, at: int) -> bool:
        """A column with no heading is not, if it is empty or holds the rows' numbers."""
        if self.heading(at) != "":
            return True
        may_be_index = at == 0 and self.headings and self.content(at) == "whole"
        is_index = at < self.n_index or (may_be_index and self.is_distinct(at))
        return not is_index and self.values(at) != {""}

    def row(self, at: int) -> list[str]:
        return [text for column in self.columns if (text := str(column[at]))]

    def content(self, at: int) -> Content:
        step = max(len(self) // max(SAMPLE_CELLS // len(self.columns), 10), 1)
        return content_of(list(map(str, self.columns[at][::step].tolist())))

    def values(self, at: int) -> set[str]:
        column = self.columns[at]
        return set(map(str, (column if column.dtype == object else np.unique(column)).tolist()))

    def is_distinct(self, at: int) -> bool:
        return len(self.values(at)) == len(self)

    def truths(self, at: int) -> NDArray[np.bool_] | None:
        """The column as yes and no, if it holds no more than 1 and 0, x and blank, or the like."""
        yes = word_for_yes(self.values(at))
        return None if yes is None else np.strings.lower(self.columns[at].astype(str)) == yes

    def labels(self, at: int) -> tuple[list[Hashable], NDArray[np.int64]]:
        """The column's distinct labels, and each row's position in them. A file's are text."""
        if self.columns[at].dtype.kind == "i" and self.origin.is_file:  # several times quicker
            numbers, positions = np.unique(self.columns[at], return_inverse=True)
            return list(map(str, numbers.tolist())), positions
        try:
            labels, positions = number_labels(self.columns[at].tolist())
        except TypeError as error:
            raise self.error(f"the column {self.named(at)} holds no labels ({error}).") from error
        for place, label in enumerate(labels):
            if isinstance(label, NoValue):
                raise self.error(f"a label {label.fault}.", int(np.argmax(positions == place)))
            if is_gap(label) or (self.lines and SPREADSHEET_ERROR.fullmatch(str(label))):
                row = int(np.argmax(positions == place))
                found = quote((self.separator or ",").join(self.row(row)))
                raise self.error(f"a label is missing in the row {found}. Complete it.", row)
            if self.origin.is_file and not isinstance(label, str):
                labels[place] = appearance(label)
        return labels, positions

    def refuse_totals(self) -> None:
        """A spreadsheet's sums would pass for one more row or column of data."""
        for word, row in ((self.columns[0][-1], len(self) - 1), (self.heading(-1), None)):
            if means(TOTAL if row is None else f"{TOTAL}|demand|population", word):
                cause = f"{quote(word)} looks like a summary of the other rows or columns"
                raise self.error(f"{cause}. Remove it, or move it inward if it is data.", row)
