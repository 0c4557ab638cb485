"""A matrix written out as a table: bare numbers, or labelled along the top and the left."""

from collections import Counter
from collections.abc import Hashable

from scipy.sparse import coo_array

from chance_pareto.errors import InputError
from chance_pareto.readers import limits
from chance_pareto.readers.amounts import is_number, parse_amounts
from chance_pareto.readers.incidence import Entries
from chance_pareto.readers.labels import INTEGER, counting_labels
from chance_pareto.readers.messages import quote
from chance_pareto.readers.records import refuse_overlong
from chance_pareto.readers.table import Row, Table, column_key

_CURE = (
    "For triples, add the header item,element,similarity. For a full table, put the elements' "
    "labels in the first row, the items' in the first column, and 'item' in the corner."
)


def read_dense_table(table: Table) -> Entries:
    text = table.text
    rows = _with_items_first(_below_titles(table))
    table.refuse_totals(rows)
    if is_number(rows[0].field(0)) and not _lacks_corner(rows):
        _refuse_doubtful_numbers(table, rows)
        labels, elements = counting_labels(len(rows)), counting_labels(len(rows[0].fields))
        text.notes.append(f"{text.name} has no labels; numbered its rows and columns from 1")
        first = 0
    else:
        elements = _element_labels(table, rows)
        rows, first = rows[1:], 1
        labels = _item_labels(table, rows)
    limits.check(text.name, len(labels) * len(elements), limits.MAX_FIELDS, "fields")
    refuse_overlong(table, rows, first + len(elements))

    def blame(at: int, fault: str) -> InputError:
        row, column = divmod(at, len(elements))
        pair = f"{quote(labels[row])} and {quote(elements[column])}"
        return text.error(f"the similarity of {pair} {fault}.", rows[row].line)

    fields = [row.field(first + column) for row in rows for column in range(len(elements))]
    values = parse_amounts(table, fields, blame).reshape(len(labels), len(elements))
    return Entries(labels, elements, coo_array(values), text.described("full table"), text.notes)


def _below_titles(table: Table) -> list[Row]:
    """A title is a line of words that does not fit the table, or that has the header below it."""
    rows = table.rows
    width = Counter(len(row.fields) for row in rows[::-1]).most_common(1)[0][0]
    start = 0
    while start < len(rows) - 1:
        row, following = rows[start : start + 2]
        if not row.field(0) or is_number(row.field(0)) or len(row.fields) == width:
            break
        may_lack_corner = len(row.fields) == width - 1
        above_header = not following.field(0) or not any(map(is_number, following.fields))
        if may_lack_corner and not above_header:
            break
        if len(row.fields) > width and not above_header:
            break
        start += 1
    table.skip(rows[:start], "a title")
    return rows[start:]


def _with_items_first(rows: list[Row]) -> list[Row]:
    keys = [column_key(field) for field in rows[0].fields]
    if "item" not in keys[1:] or keys[0] == "item":
        return rows
    at = keys.index("item")
    return [Row(row.line, [row.field(at), *row.fields[:at], *row.fields[at + 1 :]]) for row in rows]


def _lacks_corner(rows: list[Row]) -> bool:
    """R, and tables divided by spaces, write nothing above the column of labels."""
    return len(rows) > 1 and all(len(row.fields) == len(rows[0].fields) + 1 for row in rows[1:])


def _refuse_doubtful_numbers(table: Table, rows: list[Row]) -> None:
    """Stop where some of a table's numbers may be labels."""
    top = rows[0]
    pairs = {(row.field(0), row.field(1)) for row in rows}
    integer_pairs = all(INTEGER.fullmatch(label) for pair in pairs for label in pair)
    may_be_triples = len(top.fields) == 3 and integer_pairs and len(pairs) == len(rows)
    has_fractions = not all(INTEGER.fullmatch(field) for row in rows for field in row.fields)
    counts_up = _counts_up(top.fields) or _counts_up([row.field(0) for row in rows])
    if may_be_triples or (counts_up and has_fractions):
        raise table.text.error(
            f"the integers in rows like {table.show(top)} may be labels or similarities. {_CURE}",
            top.line,
        )


def _counts_up(fields: list[str]) -> bool:
    return len(fields) > 2 and any(
        fields == [str(start + at) for at in range(len(fields))] for start in (0, 1)
    )


def _element_labels(table: Table, rows: list[Row]) -> list[Hashable]:
    header = rows[0]
    labels = header.fields if _lacks_corner(rows) else header.fields[1:]
    corner = "" if _lacks_corner(rows) else header.field(0)
    if len(rows) < 2 or not labels:
        raise table.text.error(f"{table.show(header)} has no similarities. {_CURE}", header.line)
    if column_key(corner) not in ("item", "items", "id"):
        items = [row.field(0) for row in rows[1:]]
        is_data = all(map(is_number, labels)) if corner else _are_fractions(labels)
        if is_data or _are_fractions(items):
            raise table.text.error(
                f"cannot tell the labels from the numbers in and below {table.show(header)}. "
                + _CURE,
                header.line,
            )
        if corner:
            table.text.notes.append(f"took the column {quote(corner)} as the items' labels")
    return _distinct(table, "element", [(header.line, label) for label in labels])


def _are_fractions(fields: list[str]) -> bool:
    return all(map(is_number, fields)) and not all(map(INTEGER.fullmatch, fields))


def _item_labels(table: Table, rows: list[Row]) -> list[Hashable]:
    return _distinct(table, "item", [(row.line, row.field(0)) for row in rows])


def _distinct(table: Table, noun: str, found: list[tuple[int, str]]) -> list[Hashable]:
    seen: dict[Hashable, None] = {}
    for line, label in found:
        if not label:
            raise table.text.error(f"the label of an {noun} is missing.", line)
        if label in seen:
            raise table.text.error(f"the {noun} {quote(label)} is repeated.", line)
        seen[label] = None
    return list(seen)
