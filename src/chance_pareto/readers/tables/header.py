"""Where a problem's table starts, and whether it has a header, which may have any names."""

import re
from collections import Counter
from collections.abc import Callable

from chance_pareto.readers.tables.amounts import is_number
from chance_pareto.readers.tables.headings import GAP, PLACE, THING, is_name, means, word_for_yes
from chance_pareto.readers.tables.sheet import HEADER_SEARCH_ROWS, Row, Sheet
from chance_pareto.readers.tables.table import SAMPLE_CELLS, Table, content_of, is_numbering

_USUAL = (["source", "target"], ["item", "element"])


def problem_table(
    sheet: Sheet,
    are_names: Callable[[list[str]], bool],
    header: bool | None,
    has_gaps: bool = False,
) -> Table:
    """`has_gaps` where a blank may stand for a number, so that rows differ in length."""
    rows = sheet.rows
    if header is False:
        return sheet.table(rows[0], is_header=False)
    uses = Counter(field for row in rows for field in row.fields[:2])
    lengths = Counter(len(row.fields) for row in rows[::-1])
    if has_gaps and len(lengths) > 1:
        del lengths[1]  # a label before blanks alone says nothing of the table's width
    start, width, longest = None, lengths.most_common(1)[0][0], max(lengths)
    for at, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
        if are_names(row.fields) or is_name(row.fields[0]):
            copies = sum(other.fields == row.fields for other in rows)
            first, second = (uses[row.field(column)] == copies for column in (0, 1))
            is_corner = len(row.fields) > 2 and is_name(row.fields[0])
            if (first and (second or is_corner)) or row.fields in _USUAL:
                return sheet.table(row)
        if start is None:
            following = rows[at + 1 : at + 9]
            is_ragged = has_gaps and _starts_ragged_rows(row, following, longest)
            start = at if is_ragged or not _is_title(row, following, width, uses) else None
        if len(row.fields) == width and not _stands_apart(row, uses):
            break  # the data has begun, so a later "u,v" is part of it
    top, *below = rows[start or 0 :]
    if header:  # but a graph's sizes are for its reader to take
        return sheet.table(top, is_header=len(top.fields) > 2 or not is_number(top.fields[0]))
    if has_gaps and below and top.lacks_corner(below):
        header = _is_header_without_corner(top, below)
    else:
        header = bool(below) and _is_header(sheet, top, below, uses)
    if header is None:
        cure = "Say which, with `--header` or `--no-header`"
        raise sheet.origin.error(f"{sheet.show(top)} may be a header or data. {cure}.", top.line)
    return sheet.table(top, is_header=header)


def _stands_apart(row: Row, uses: Counter[str]) -> bool:
    """Whether its labels occur in no other row."""
    return all(uses[field] == row.fields[:2].count(field) for field in row.fields[:2])


def _shape(field: str) -> str:
    """The kinds of character in a label, or in a list's first: "Site 12" gives "Aa 9"."""
    kinds = [
        "9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in field
    ]
    return re.sub(r"(.)\1+", r"\1", re.split(r"[;|,\x1f]", "".join(kinds))[0])


def _is_title(row: Row, following: list[Row], width: int, uses: Counter[str]) -> bool:
    """A title has neither the shape of the data nor a label in common with it."""
    size, start = len(row.fields), row.fields[:2]
    if size == width or not following or not start[0] or all(map(is_number, start)):
        return False
    if size > width and any(len(other.fields) > width for other in following):
        return False  # a header above rows that end in blanks
    if row.lacks_corner(following) and any(map(is_number, following[0].fields)):
        return not following[0].fields[0]
    is_alike = size > 1 and [*map(_shape, start)] == [*map(_shape, following[-1].fields[:2])]
    return not is_alike and all(uses[field] == start.count(field) for field in row.fields)


def _starts_ragged_rows(row: Row, following: list[Row], longest: int) -> bool:
    """A header above rows that end in blanks, or such a row itself, has the length of a title."""
    if not following or len(row.fields) < 2:
        return False
    is_like_the_next = _shape(row.fields[0]) == _shape(following[0].fields[0])
    may_be_header = len(row.fields) == longest and _are_data(following[0].fields[2:])
    has_header_below = following[0].has_words_above_numbers(following[1:])
    is_table = may_be_header or (is_like_the_next and _are_data(row.fields[1:]))
    return is_table and bool(following[0].fields[0]) and not has_header_below


def _are_data(fields: list[str]) -> bool:
    return all(is_number(field) or GAP.fullmatch(field) for field in fields)


def _is_header_without_corner(top: Row, below: list[Row]) -> bool | None:
    """A first row of data whose last cell is blank is one field short too."""
    first, *others = fields = top.fields
    if not first or not _are_data(others) or is_number(first) != is_number(below[0].fields[0]):
        return True
    if not is_number(first):
        return False
    return is_numbering(fields) or {*fields} <= {row.fields[0] for row in below} or None


def _is_header(sheet: Sheet, top: Row, below: list[Row], uses: Counter[str]) -> bool | None:
    """None where it may be either."""
    if not top.fields[0] or top.lacks_corner(below) or top.has_words_above_numbers(below):
        return True
    first, *others = top.fields
    labels = {row.fields[0] for row in below}
    if len(others) > 1 and not is_number(first) and first not in labels and labels == set(others):
        return True
    if top.fields == ["0", "1"] and content_of([*labels][:SAMPLE_CELLS]) == "text":
        return True  # as pandas heads columns that have no names
    if others[1:] == ["0"] and not any(map(is_number, top.fields[:2])) and _stands_apart(top, uses):
        return None
    if any(map(is_number, top.fields)):
        return _numbers_its_columns(top, below, labels)
    if not others or not _stands_apart(top, uses):
        return False
    own = [_shape(field) for field in top.fields[:2]]
    shapes = [{_shape(row.field(at)) for row in below[:SAMPLE_CELLS]} for at in (0, 1)]
    if "9" not in "".join(own) and any(all("9" in shape for shape in found) for found in shapes):
        return True
    is_unlike = own[0] not in shapes[0] or own[1] not in shapes[1]
    has_noun = any(means(f"{PLACE}|{THING}", field) for field in top.fields[:2])
    if is_unlike or has_noun or not any(_stands_apart(row, uses) for row in below):
        return (is_unlike and has_noun) or None
    sheet.origin.note(f"took line {top.line} ({sheet.show(top)}) as data; if not, use `--header`")
    return False


def _numbers_its_columns(top: Row, below: list[Row], labels: set[str]) -> bool | None:
    """Whether a row such as 0,1,2,3 or site,101,102,103 heads a matrix."""
    has_corner = not is_number(top.fields[0])
    start = 1 if has_corner else 0
    numbers, lengths = top.fields[start:], {len(row.fields) for row in below}
    is_keyed = len(labels) == len(below) and top.fields[0] not in labels
    if len(set(numbers)) < len(numbers):
        return False
    if content_of(numbers) != "whole":  # they may be codes, such as 4801.01
        is_corner = means(PLACE, top.fields[0]) or is_name(top.fields[0])
        return None if is_corner and is_keyed and content_of(numbers) == "fractions" else False
    counts = is_numbering(numbers)
    is_binary = word_for_yes({cell for row in below[:20] for cell in row.fields[start:]})
    is_place = means(PLACE, top.fields[0])
    if len(numbers) > 2 and ((is_binary and (counts or is_keyed)) or (counts and is_place)):
        return True
    if lengths != {len(top.fields)}:
        return False
    if has_corner:
        return None if is_keyed and len(numbers) > (1 if is_place else 2) else False
    fewest = 3 if content_of(below[0].fields) == "fractions" else 5
    is_doubtful = counts and len(numbers) >= fewest and len(numbers) != len(below) + 1
    return None if is_doubtful else False
