"""Rows of text as a file has them, and how to tell titles and a header from the data."""

import re
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from chance_pareto.readers import headings, limits
from chance_pareto.readers.amounts import is_number
from chance_pareto.readers.headings import GAP, is_name
from chance_pareto.readers.labels import counting
from chance_pareto.readers.messages import Origin, counted, quote
from chance_pareto.readers.table import SAMPLE_ROWS, Table, content_of

HEADER_SEARCH_ROWS = 30
_USUAL_HEADERS = (["source", "target"], ["item", "element"])
Score = Callable[[list[str]], int]  # how many of the expected names a row has


class Row(NamedTuple):
    line: int
    fields: list[str]  # without the empty ones at the end

    def field(self, column: int) -> str:
        return self.fields[column] if column < len(self.fields) else ""


@dataclass(frozen=True)
class Sheet:
    origin: Origin
    rows: list[Row]
    separator: str  # " " stands for any run of white space
    last_comment: Row | None = None  # just above the rows, where numpy.savetxt writes the header
    name: str = ""

    def show(self, row: Row) -> str:
        return quote(self.separator.join(row.fields))

    def skip(self, rows: list[Row], what: str) -> None:
        if rows:
            more = f" and {counted(len(rows) - 1, 'more line')}" if len(rows) > 1 else ""
            place = f"{self.origin.name}: line {rows[0].line} ({self.show(rows[0])}){more}"
            self.origin.notes.append(f"skipped {what} in {place}")

    def best_header(self, score: Score) -> Row:
        """The early row that has the most of the expected names."""
        above = [self.last_comment] if self.last_comment else []
        return max(self.rows[:HEADER_SEARCH_ROWS] + above, key=lambda row: score(row.fields))

    def under(self, header: Row | None, start: int = 0) -> Table:
        """The rows below the header or, without one, those from `start` on."""
        if header:
            start = sum(row.line <= header.line for row in self.rows[: HEADER_SEARCH_ROWS + 1])
        titles = [row for row in self.rows[:start] if row is not header]
        self.skip(titles, "a title")
        rows, names = self.rows[start:], list(header.fields) if header else []
        if header:
            self.skip([row for row in rows if row.fields == names], "a repeated header")
            rows = [row for row in rows if row.fields != names]
            if not rows:
                raise self.origin.error("the file is empty below its header.", header.line)
            if _lacks_corner(header, rows):
                names.insert(0, "row")
            rows = self._without_units(names, rows)
            if long := next((r for r in rows if any(map(is_number, r.fields[len(names) :]))), None):
                raise self.origin.error(
                    f"{self.show(long)} has {len(long.fields)} fields instead of {len(names)}. "
                    "Quote any label or number that holds the separator.",
                    long.line,
                )
        width = max(len(names), *{len(row.fields) for row in rows})
        limits.check(self.origin, width * len(rows), limits.MAX_FIELDS, "fields, blanks included,")
        cells = zip_longest(*(row.fields for row in rows), [""] * width, fillvalue="")
        columns = [np.array(column[:-1], dtype=object) for column in cells]
        padded: list[Hashable] = [*names, *[""] * (width - len(names))] if header else []
        caption = " ".join([self.name, *(field for row in titles for field in row.fields)])
        lines = [row.line for row in rows]
        return Table(self.origin, padded, columns, lines, self.separator, caption)

    def _without_units(self, names: list[str], rows: list[Row]) -> list[Row]:
        """A row of units has words above numbers, and no label. They join their headings."""
        units = rows[0]
        unlabelled = headings.means("|units?", units.field(0)) or units.field(0)[0] in "(["
        if not (unlabelled and _has_words_above_numbers(units, rows[1:])):
            return rows
        for at, unit in enumerate(units.fields[: len(names)]):
            names[at] += f" ({unit.strip('()[]')})" if unit and at else ""
        self.skip([units], "the units")
        return rows[1:]

    def as_problem(self, is_named: Callable[[list[str]], bool], header: bool | None) -> Table:
        """Its header is optional, and may have any names."""
        if header is False:
            return self.under(None)
        rows = self.rows
        uses = Counter(field for row in rows for field in row.fields[:2])
        width = Counter(len(row.fields) for row in rows[::-1]).most_common(1)[0][0]

        def stands_apart(row: Row) -> bool:
            """Whether its labels occur nowhere but in this row and in copies of it."""
            own = row.fields[:2]
            return all(uses[field] == own.count(field) for field in own)

        start = None
        for at, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
            if is_named(row.fields) or is_name(row.fields[0]):
                copies = sum(other.fields == row.fields for other in rows)
                first, second = (uses[row.field(column)] == copies for column in (0, 1))
                is_corner = len(row.fields) > 2 and is_name(row.fields[0])
                if (first and (second or is_corner)) or row.fields in _USUAL_HEADERS:
                    return self.under(row)
            if start is None and not _is_title(row, rows[at + 1 : at + 9], width, uses):
                start = at
            if start is not None and not stands_apart(row) and len(row.fields) == width:
                break  # the data has begun, so a later "u,v" is part of it
        top, *below = rows[start or 0 :]
        if header is None:
            header = bool(below) and self._is_header(top, below, stands_apart)
        elif all(map(is_number, top.fields)) and len(top.fields) <= 2 < max(width, 3):
            header = False  # the sizes of a graph, for its reader to take
        return self.under(top if header else None, start or 0)

    def _is_header(self, top: Row, below: list[Row], stands_apart: Callable[[Row], bool]) -> bool:
        first, *others = top.fields
        if not first or _lacks_corner(top, below) or _has_words_above_numbers(top, below):
            return True
        sample, labels = below[:SAMPLE_ROWS], {row.fields[0] for row in below}
        if len(others) > 1 and first not in labels and labels == set(others):
            return True
        if all(map(is_number, top.fields)):
            counts = top.fields in (counting(len(top.fields), 0), counting(len(top.fields), 1))
            fractions = content_of(below[0].fields) == "fractions" and len(others) > 1
            doubt = counts and len(top.fields) != len(below) + 1 and (fractions or len(others) > 3)
        elif any(map(is_number, top.fields)):
            numbered = len(set(others)) == len(others) and content_of(others) == "whole"
            numbered &= len(others) > 2 or (
                len(others) == 2 and headings.means(headings.PLACE, first)
            )
            doubt = numbered and first not in labels and len(labels) == len(below)
        elif others and stands_apart(top):
            shapes = [{_shape(row.field(at)) for row in sample} for at in (0, 1)]
            unlike = [_shape(top.fields[at]) not in shapes[at] for at in (0, 1)]
            counted_below = any(all("9" in shape for shape in column) for column in shapes)
            if counted_below and "9" not in _shape("".join(top.fields[:2])):
                return True
            doubt = any(unlike) or not any(map(stands_apart, below))
            if not doubt:
                self.origin.notes.append(f"took line {top.line} ({self.show(top)}) as data")
        else:
            return False
        if doubt:
            yes, no = self.origin.flag("header", True), self.origin.flag("header", False)
            cause = f"{self.show(top)} may be a header or data. Say which, with {yes} or {no}."
            raise self.origin.error(cause, top.line)
        return False


def _shape(field: str) -> str:
    """ "Site 12" gives "Aa 9"."""
    kinds = (
        "9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in field
    )
    return re.sub(r"(.)\1+", r"\1", "".join(kinds))


def _is_title(row: Row, following: list[Row], width: int, uses: Counter[str]) -> bool:
    """Whether a row has neither the shape of the data nor a label in common with it."""
    size = len(row.fields)
    if size == width or not following or not row.fields[0] or all(map(is_number, row.fields[:2])):
        return False
    if size > width and (uses[row.field(1)] > 1 or any(len(r.fields) > width for r in following)):
        return False  # a header above rows with blanks at their ends
    is_header = _lacks_corner(row, following) and any(map(is_number, following[0].fields))
    is_data = any(uses[field] > (at < 2) for at, field in enumerate(row.fields)) or (
        size > 1 and all(_shape(row.fields[at]) == _shape(following[-1].field(at)) for at in (0, 1))
    )
    return not is_data and not (is_header and following[0].fields[0])


def _lacks_corner(top: Row, below: list[Row]) -> bool:
    """R, and tables divided by spaces, write nothing above the column of labels."""
    is_size = len(top.fields) < 2 or (len(top.fields) == 2 and all(map(is_number, top.fields)))
    return not is_size and all(len(row.fields) == len(top.fields) + 1 for row in below)


def _has_words_above_numbers(top: Row, below: list[Row]) -> bool:
    words = []
    for at, field in enumerate(top.fields[:SAMPLE_ROWS]):
        cells = [row.field(at) for row in below[:20]]
        truths = {cell.casefold() for cell in cells}
        marks = any(
            truths <= {*pair, ""} and field.casefold() not in pair for pair in headings.TRUTHS
        )
        if any(cells) and (content_of(cells) != "text" or (marks and len(top.fields) > 2)):
            is_word = any(map(str.isalpha, field)) and not is_number(field)
            words.append(is_word and not GAP.fullmatch(field))
    return 2 * sum(words) > len(words)
