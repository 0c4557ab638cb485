"""Split delimited text into rows of trimmed fields, finding the separator from the text."""

import csv
import io
import re
import warnings
from collections.abc import Hashable, Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from chance_pareto.model.reading import Reading
from chance_pareto.readers import limits
from chance_pareto.readers.formats.text import data_lines
from chance_pareto.readers.messages import Origin
from chance_pareto.readers.tables.headings import SPREADSHEET_ERROR
from chance_pareto.readers.tables.sheet import Row, Sheet
from chance_pareto.readers.tables.table import Table

MAY_BE_TRUNCATED = "may be truncated"
COMMENT_MARKS = ("#", "%", "//")

_SEPARATORS = "\t;,|"  # the rarer inside a field, the earlier
_SAMPLE_LINES = 200
_EXCEL_HINT = re.compile(r'"?sep=([^\w\n"])"?[,;\t]*\n', re.I)
_QUOTED_OR_PADDING = re.compile(r'"[^"]*"|(?<=[,;])\t+')
_NUMBER_WITH_COMMA = re.compile(r"[-+]?[\d.]+,[\d.]+([eE][-+]?\d+)?")
_HASH_LABEL = re.compile(r"#[^\s#]")
_NETWORKX_ATTRIBUTES = re.compile(r"^(\S+ \S+) \{(?:'.*)?\}$", re.M)
_NOT_PLAIN = re.compile(r"[^0-9 \t\n,]|0(?<![0-9]0)[0-9]")  # "007" is not "7"


def read_delimited(origin: Origin, text: str, reading: Reading) -> Sheet | Table:
    snap = re.search(r"^# Nodes: \d+ Edges: (\d{1,18})\s*$", text[:2000], re.M)
    may_be_pairs = reading.layout != "lists" and reading.header is not False
    found = (may_be_pairs and _plain_pairs(origin, text)) or _split(origin, text)
    if snap and int(snap[1]) > len(found if isinstance(found, Table) else found.rows):
        origin.note(f"{origin.name} {MAY_BE_TRUNCATED}: it declares {snap[1]} edges")
    return found


def _plain_pairs(origin: Origin, text: str) -> Table | None:
    """The quick way for a large graph: comments, a header, then only two integers a line."""
    _, first = next(data_lines(text, COMMENT_MARKS), (0, None))
    if not first or text.count("\n") < _SAMPLE_LINES:
        return None
    header = re.fullmatch(r"([A-Za-z]\w*)[, \t]([A-Za-z]\w*)", first[1])
    body = text[first.end() if header else first.start() :].strip()
    if body and not _NOT_PLAIN.search(body):
        # Before 2.3, NumPy only warns of an integer that is too large, and then wraps it.
        with suppress(ValueError, Warning), warnings.catch_warnings(action="error"):
            separator = "," if "," in body else None
            ends = np.loadtxt(io.BytesIO(body.encode()), np.int64, delimiter=separator, ndmin=2)
            names: list[Hashable] = list(header.groups()) if header else []
            return Table(origin, names, list(ends.T)) if ends.shape[1] == 2 else None
    return None


def _split(origin: Origin, text: str) -> Sheet:
    text = _NETWORKX_ATTRIBUTES.sub(r"\1", text) if "{" in text else text
    hint = _EXCEL_HINT.match(text)
    separator = hint[1] if hint else _find_separator(text)
    limits.check(origin, text.count(separator) + text.count("\n"), limits.MAX_FIELDS, "fields")
    rows: list[Row] = []
    comments: list[Row] = []
    lines = islice(enumerate(text.split("\n"), 1), 1 if hint else 0, None)
    for number, line in lines:
        if len(line) > limits.MAX_LINE_FIELDS:
            count = len(line.split()) if separator == " " else line.count(separator) + 1
            limits.check(origin, count, limits.MAX_LINE_FIELDS, "fields of a line", number)
        if line.startswith("```"):  # Markdown's fence
            continue
        if line.lstrip().startswith(COMMENT_MARKS) and not SPREADSHEET_ERROR.match(line):
            comments.append(Row(number, _split_plain(line, separator)))
        elif '"' in line:
            rows.append(Row(number, _split_quoted(origin, number, line, lines, separator)))
        else:
            rows.append(Row(number, _split_plain(line, separator)))
    rows, comments = _with_hash_labels([row for row in rows if row.fields], comments)
    if not rows:
        raise origin.error("the file is empty but for comments and blank rows.")
    above = [comment for comment in comments if comment.line < rows[0].line]
    uncommented = above and _split_plain(separator.join(above[-1].fields).lstrip("#%/ "), separator)
    last = Row(above[-1].line, uncommented) if uncommented else None
    sheet = Sheet(origin, without_margin(rows), separator, last)
    sheet.skip(comments[len(above) :], "comments among the rows")
    return sheet


def _find_separator(text: str) -> str:
    """The first separator that most lines have. Titles and notes are the lines that do not."""
    lines = islice(data_lines(text, COMMENT_MARKS), _SAMPLE_LINES)
    sample = [
        _QUOTED_OR_PADDING.sub(lambda m: "q" if m[0][0] == '"' else "", line[1])
        for _, line in lines
    ]
    for separator in _SEPARATORS:
        found = [separator in line.rstrip() for line in sample]
        below_titles = found[found.index(True) :] if any(found) else []
        if not (all(below_titles) and len(below_titles) > 1) and 2 * sum(found) <= len(found):
            continue
        evenly = len({line.count(",") for line in sample}) == 1
        is_ragged = len({line.count(separator) for line in sample[1:]}) > 1
        in_numbers = not any(re.search(r"\D,|,\D", line) for line in sample[1:])
        if not found[0] and evenly and "," in sample[0] and (is_ragged or not in_numbers):
            return ","  # the other sign is inside a field, as in a column of tags
        if separator != "," or not _commas_are_inside_numbers(sample):
            return separator
    return " "


def _commas_are_inside_numbers(sample: list[str]) -> bool:
    """Whether the lines are like "a b 0,5", which white space divides, and not "Site 1,2"."""
    rows = [line.split() for line in sample if "," in line]
    with_commas = (word for words in rows for word in words if "," in word)
    fewest = 2 if len(rows) < len(sample) else 3
    return min(map(len, rows)) >= fewest and all(map(_NUMBER_WITH_COMMA.fullmatch, with_commas))


def _split_plain(line: str, separator: str) -> list[str]:
    typed = separator == "\t" and "\t" not in line and re.fullmatch(r"[\d .]*", line)
    return line.split() if separator == " " or typed else trimmed(line.split(separator))


def _split_quoted(
    origin: Origin, number: int, line: str, following: Iterator[tuple[int, str]], separator: str
) -> list[str]:
    """By the rules of CSV, a quoted field may go on for more lines."""

    def pieces() -> Iterator[str]:
        yield (line.replace("\t", " ").strip() if separator == " " else line) + "\n"
        yield from (more + "\n" for _, more in following)
        raise csv.Error("the file ends inside it")

    try:
        return trimmed(next(csv.reader(pieces(), delimiter=separator, skipinitialspace=True)))
    except csv.Error as error:
        raise origin.error(f"a quotation mark is not closed ({error}).", number) from error


def trimmed(fields: list[str]) -> list[str]:
    fields = [field.strip() for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _with_hash_labels(rows: list[Row], comments: list[Row]) -> tuple[list[Row], list[Row]]:
    """Where labels look like "#12" or "#tag", a row that starts with one is no comment."""
    alike = [row for row in comments if len(row.fields) > 1 and _HASH_LABEL.match(row.fields[0])]
    only_a_header = len(rows) == 1 and any(row.line > rows[0].line for row in alike)
    if alike and (only_a_header or any(_HASH_LABEL.match(row.field(1)) for row in rows + alike)):
        restored = {row.line for row in alike}
        return sorted(rows + alike), [row for row in comments if row.line not in restored]
    return rows, comments


def without_margin(rows: list[Row]) -> list[Row]:
    """Drop the empty columns to the left of a table that does not start in cell A1."""
    margin = 0
    while rows and not any(row.field(margin) for row in rows):
        margin += 1
    return [Row(row.line, row.fields[margin:]) for row in rows] if margin else rows
