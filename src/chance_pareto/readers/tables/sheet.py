"""Rows of text as a file has them, and the table that lies below a header."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from chance_pareto.readers import limits
from chance_pareto.readers.messages import Origin, counted, examples, quote
from chance_pareto.readers.tables.amounts import is_number
from chance_pareto.readers.tables.cells import NoValue
from chance_pareto.readers.tables.headings import GAP, means, word_for_yes
from chance_pareto.readers.tables.table import Table, content_of

HEADER_SEARCH_ROWS = 30
Score = Callable[[list[str]], int]  # how many of the expected names a row has


class Row(NamedTuple):
    line: int
    fields: list[str]  # without the empty ones at the end

    def field(self, column: int) -> str:
        return self.fields[column] if column < len(self.fields) else ""

    def lacks_corner(self, below: list["Row"]) -> bool:
        """R, and tables divided by spaces, write nothing above the column of labels."""
        is_sizes = len(self.fields) < (3 if all(map(is_number, self.fields)) else 2)
        return not is_sizes and all(len(row.fields) == len(self.fields) + 1 for row in below)

    def has_words_above_numbers(self, below: list["Row"]) -> bool:
        """In most of the columns that hold numbers, or marks such as x."""
        words = []
        for at, field in enumerate(self.fields[:100]):
            cells = [row.field(at) for row in below[:20]]
            is_marks = word_for_yes(cells) and not word_for_yes([*cells, field])
            if any(cells) and (content_of(cells) != "text" or (is_marks and self.fields[2:])):
                is_word = any(map(str.isalpha, field)) and not GAP.fullmatch(field)
                words.append(is_word and not is_number(field))
        return 2 * sum(words) > len(words)


class FaultyLine(NamedTuple):
    """What stops the reader if it lies in the table, and not among its titles."""

    line: int
    cause: str


@dataclass(frozen=True)
class Sheet:
    origin: Origin
    rows: list[Row]
    separator: str  # " " stands for any run of white space
    last_comment: Row | None = None  # just above the rows, where numpy.savetxt writes the header
    # Only in a workbook:
    name: str = ""
    notes: Sequence[str] = ()  # for when this sheet is the one that is read
    faulty_lines: Sequence[FaultyLine] = ()
    hidden_lines: Sequence[int] = ()

    def show(self, row: Row) -> str:
        return quote(self.separator.join(row.fields))

    def skip(self, rows: list[Row], what: str) -> None:
        if rows:
            more = f" and {counted(len(rows) - 1, 'more line')}" if len(rows) > 1 else ""
            place = f"{self.origin.name}: line {rows[0].line} ({self.show(rows[0])}){more}"
            self.origin.note(f"skipped {what} in {place}")

    def best_header(self, score: Score) -> Row:
        above = [self.last_comment] if self.last_comment else []
        return max(self.rows[:HEADER_SEARCH_ROWS] + above, key=lambda row: score(row.fields))

    def table(self, top: Row, *, is_header: bool = True, may_hide: bool = False) -> Table:
        """The rows above `top` are titles. Hidden rows are an error, unless it `may_hide` them."""
        self._account_for_layout(top, is_header, may_hide)
        titles = [row for row in self.rows[:HEADER_SEARCH_ROWS] if row.line < top.line]
        self.skip(titles, "a title")
        rows, names = self.rows[len(titles) :], list(top.fields) if is_header else []
        if is_header:
            rows = self._below(top, names, [row for row in rows if row is not top])
        width = max(len(names), *{len(row.fields) for row in rows})
        if width * len(rows) > limits.MAX_FIELDS:
            cause = f"with its blanks, it has more than the limit of {limits.MAX_FIELDS:,} fields"
            raise self.origin.error(f"{cause}. If each row is a list, use `--layout lists`.")
        cells = zip_longest(*(row.fields for row in rows), [""] * width, fillvalue="")
        columns = [np.array(column[:-1], dtype=object) for column in cells]
        headings: list[Hashable] = [*names, *[""] * (width - len(names))] if is_header else []
        caption = " ".join([self.name, *(field for row in titles for field in row.fields)])
        lines = [row.line for row in rows]
        return Table(self.origin, headings, columns, 0, lines, top.line, self.separator, caption)

    def _account_for_layout(self, top: Row, is_header: bool, may_hide: bool) -> None:
        for field in top.fields:
            if is_header and isinstance(field, NoValue):
                raise self.origin.error(f"a heading {field.fault}.", top.line)
        for line, cause in self.faulty_lines:
            if line >= top.line:
                raise self.origin.error(cause, line)
        first_line = top.line + 1 if is_header else top.line
        if hidden := [line for line in self.hidden_lines if line >= first_line]:
            rows = f"{counted(len(hidden), 'hidden row')} ({examples(hidden)})".replace("'", "")
            if not may_hide:
                raise self.origin.error(
                    f"the table has {rows}, which may or may not be meant to count. Unhide them "
                    "or clear the filter to use them, or copy the visible rows to a new sheet.",
                    hidden[0],
                )
            self.origin.note(f"read {rows} in {self.origin.name} like any other")
        self.origin.notes.extend(self.notes)

    def _below(self, header: Row, names: list[str], rows: list[Row]) -> list[Row]:
        """The rows of data. `names` gets any corner that it lacks, and any units."""
        self.skip([row for row in rows if row.fields == names], "a repeated header")
        if not (rows := [row for row in rows if row.fields != names]):
            raise self.origin.error("the file is empty below its header.", header.line)
        if header.lacks_corner(rows):
            names.insert(0, "row")
        if rows[1:] and all(re.fullmatch(r":?-{3,}:?", field) for field in rows[0].fields):
            del rows[0]  # Markdown's rule
        units, *rest = rows
        is_unlabelled = means("|units?", units.fields[0]) and not any(map(is_number, units.fields))
        if is_unlabelled and rest and any(map(is_number, rest[0].fields[1:])):
            for at, unit in enumerate(units.fields[1 : len(names)], 1):
                names[at] += f" ({unit.strip('()[]')})" if unit else ""
            rows = rest
        if long := next((r for r in rows if any(map(is_number, r.fields[len(names) :]))), None):
            cause = f"{self.show(long)} has {len(long.fields)} fields instead of {len(names)}"
            cure = "Quote any label or number that holds the separator, or use `--layout lists`"
            raise self.origin.error(f"{cause}. {cure}.", long.line)
        return rows
