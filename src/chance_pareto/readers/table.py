"""Split delimited text into rows of trimmed fields, finding the separator from the text."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from chance_pareto.readers import limits
from chance_pareto.readers.messages import counted, quote
from chance_pareto.readers.text import Text

_COMMENT_MARKS = ("#", "%", "//")
HEADER_SEARCH_ROWS = 30
SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|VALUE|REF|NUM|NULL)!)")

_SEPARATORS = "\t;,|"  # the rarer inside a field, the earlier
_SAMPLE_LINES = 200
_EXCEL_HINT = re.compile(r'"?sep=([^\w\n"])"?[,;\t]*\n', re.I)
_QUOTED = re.compile(r'"[^"]*"')
_NUMBER_WITH_COMMA = re.compile(r"[-+]?[\d.]+,[\d.]+([eE][-+]?\d+)?")
_COMMA_OUTSIDE_NUMBER = re.compile(r"\D,|,\D")
_PADDING = re.compile(r"(?<=[,;])\t+")
_HASH_LABEL = re.compile(r"#[^\s#]")


class Row(NamedTuple):
    line: int
    fields: list[str]  # without the empty ones at the end

    def field(self, column: int) -> str:
        return self.fields[column] if column < len(self.fields) else ""


@dataclass(frozen=True)
class Table:
    text: Text
    separator: str  # " " stands for any run of white space
    rows: list[Row]
    last_comment: Row | None  # just above the rows, where numpy.savetxt writes the header

    def skip(self, rows: list[Row], what: str) -> None:
        """Note that some rows are not data."""
        if rows:
            more = f" and {counted(len(rows) - 1, 'more line')}" if len(rows) > 1 else ""
            self.text.notes.append(
                f"skipped {what} in {self.text.name}: line {rows[0].line} "
                f"({self.show(rows[0])}){more}"
            )

    def refuse_totals(self, rows: list[Row]) -> None:
        """A spreadsheet's last row of sums would pass for one more row of data."""
        if column_key(rows[-1].field(0)) in ("total", "totals", "grandtotal", "sum", "average"):
            raise self.text.error(
                f"{self.show(rows[-1])} looks like a summary of the other rows. Remove it, or "
                "move it up if it is data.",
                rows[-1].line,
            )

    def show(self, row: Row) -> str:
        return quote(self.separator.join(row.fields))


def column_key(heading: object) -> str:
    """A heading without its case, punctuation and unit: "Mean (EUR)" gives "mean"."""
    return re.sub(r"\([^()]*\)|\[[^][]*\]|[\W_]", "", str(heading).casefold())


def split_table(text: Text) -> Table:
    """The rows of a file that are neither empty nor comments."""
    hint = _EXCEL_HINT.match(text.content)
    separator = hint[1] if hint else _find_separator(text)
    field_count = text.content.count(separator) + text.content.count("\n")
    limits.check(text.name, field_count, limits.MAX_FIELDS, "fields")

    rows: list[Row] = []
    comments: list[Row] = []
    lines = islice(enumerate(text.content.split("\n"), 1), 1 if hint else 0, None)
    for number, line in lines:
        if is_comment(line):
            comments.append(Row(number, _split_plain(line, separator)))
        elif '"' in line:
            rows.append(Row(number, _split_quoted(text, number, line, lines, separator)))
        else:
            rows.append(Row(number, _split_plain(line, separator)))
    rows = [row for row in rows if row.fields]
    if not rows:
        raise text.error("the file is empty but for comments and blank rows.")
    rows, comments = _restore_hash_labels(rows, comments)

    above = [comment for comment in comments if comment.line < rows[0].line]
    last_comment = None
    if above:
        uncommented = separator.join(above[-1].fields).lstrip("#%/ ")
        last_comment = Row(above[-1].line, _split_plain(uncommented, separator))
    table = Table(text, separator, _without_margin(rows), last_comment)
    table.skip(comments[len(above) :], "comments among the rows")
    return table


def is_comment(line: str) -> bool:
    return line.lstrip().startswith(_COMMENT_MARKS) and not SPREADSHEET_ERROR.match(line)


def _find_separator(text: Text) -> str:
    """The first separator that most lines have. Titles and notes are the lines that do not."""
    stripped = (line.strip() for _, _, line in text.lines())
    data = (line for line in stripped if line and not is_comment(line))
    sample = [_PADDING.sub("", _QUOTED.sub("q", line)) for line in islice(data, _SAMPLE_LINES)]
    for separator in _SEPARATORS:
        found = [separator in line for line in sample]
        if not any(found):
            continue
        below_titles = found[found.index(True) :]
        fills_the_rest = all(below_titles) and len(below_titles) > 1
        if not fills_the_rest and 2 * sum(found) <= len(found):
            continue
        if not found[0] and _commas_divide_evenly(sample):
            return ","  # the other sign is inside a field, as in a column of tags
        if separator != "," or not _commas_are_inside_numbers(sample):
            return separator
    return " "


def _commas_divide_evenly(sample: list[str]) -> bool:
    counts = {line.count(",") for line in sample}
    return len(counts) == 1 and any(_COMMA_OUTSIDE_NUMBER.search(line) for line in sample[1:])


def _commas_are_inside_numbers(sample: list[str]) -> bool:
    """Whether the lines are like "a b 0,5", which white space divides, and not "Site 1,2"."""
    rows = [line.split() for line in sample if "," in line]
    fewest_words = 2 if len(rows) < len(sample) else 3
    return all(
        len(words) >= fewest_words
        and all(_NUMBER_WITH_COMMA.fullmatch(word) for word in words if "," in word)
        for words in rows
    )


def _split_plain(line: str, separator: str) -> list[str]:
    if separator == " ":
        return line.split()
    if separator == "\t" and "\t" not in line and re.fullmatch(r"[\d .]*", line):
        return line.split()  # a row of numbers typed with spaces into a file of tabs
    return _trimmed(line.split(separator))


def _split_quoted(
    text: Text, number: int, line: str, following: Iterator[tuple[int, str]], separator: str
) -> list[str]:
    """Split a row by the rules of CSV, under which a quoted field may go on for more lines."""

    def pieces() -> Iterator[str]:
        yield (line.replace("\t", " ").strip() if separator == " " else line) + "\n"
        for _, more in following:
            yield more + "\n"
        raise csv.Error("the file ends inside it")

    try:
        return _trimmed(next(csv.reader(pieces(), delimiter=separator, skipinitialspace=True)))
    except csv.Error as error:
        raise text.error(f"a quotation mark is not closed ({error}).", number) from error


def _trimmed(fields: list[str]) -> list[str]:
    fields = [field.strip() for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _restore_hash_labels(rows: list[Row], comments: list[Row]) -> tuple[list[Row], list[Row]]:
    """Where labels look like "#12" or "#tag", a row that starts with one is no comment."""
    lookalikes = [
        row for row in comments if len(row.fields) > 1 and _HASH_LABEL.match(row.field(0))
    ]
    if not lookalikes:
        return rows, comments
    only_a_header = len(rows) == 1 and any(row.line > rows[0].line for row in lookalikes)
    if not only_a_header and not any(_HASH_LABEL.match(row.field(1)) for row in rows + lookalikes):
        return rows, comments
    restored = {row.line for row in lookalikes}
    return sorted(rows + lookalikes), [row for row in comments if row.line not in restored]


def _without_margin(rows: list[Row]) -> list[Row]:
    """Drop the empty columns to the left of a table that does not start in cell A1."""
    margin = 0
    while not any(row.field(margin) for row in rows):
        margin += 1
    return [Row(row.line, row.fields[margin:]) for row in rows] if margin else rows
