"""Tables in which a row gives a label and a list of others."""

from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array

from chance_pareto.readers.messages import quote
from chance_pareto.readers.tables.entries import Entries, list_entries
from chance_pareto.readers.tables.sheet import Row, Sheet
from chance_pareto.readers.tables.table import Table

_JOINER = "\x1f"  # no file holds it
_DIVIDERS = f"{_JOINER}\n;|\uff1b,\uff0c\u3001& /+:"  # the rarer inside a label, the earlier
_COLLECTIONS = (list, set, frozenset, np.ndarray)
_CURE = "For lists, use `--layout lists`; for labels, `--layout pairs`"


def with_joined_lists(sheet: Sheet) -> Sheet:
    """With each row's list in one cell, however long the longest is."""
    cut = ((row.line, row.fields[0].rstrip(":"), row.fields[1:]) for row in sheet.rows)
    return replace(sheet, rows=[Row(line, [own, _JOINER.join(rest)]) for line, own, rest in cut])


def listed_entries(
    table: Table, ends: list[int], is_graph: bool, layout: str | None
) -> Entries | None:
    """Where one of the two columns holds lists."""
    for owner, at in (ends, ends[::-1]):
        if layout != "lists" and (layout or table.columns[at].dtype.kind in "biuf"):
            continue
        cells = table.columns[at].tolist()
        sizes = {len(cell) for cell in cells if isinstance(cell, tuple)}
        are_lists = sizes and (layout or (len(sizes) > 1 and not is_graph))
        if not are_lists and not any(isinstance(cell, _COLLECTIONS) for cell in cells):
            if sizes and not is_graph and owner < at and table.is_distinct(owner):
                raise table.error(f"{quote(cells[0])} may be one label or a list. {_CURE}.", 0)
            if not (divider := _divider(table, owner, at, is_graph, bool(layout))):
                continue
            pieces = (str(cell).strip("[]{}()").split(divider) for cell in cells)
            cells = [[text for piece in cut if (text := piece.strip(" '\""))] for cut in pieces]
        owners, rows = table.labels(owner)
        found = list_entries(table.origin, zip([owners[row] for row in rows], cells, strict=True))
        if owner == ends[0]:
            return found
        matrix = coo_array(found.matrix.T)
        return replace(found, labels=found.elements, elements=found.labels, matrix=matrix)
    return None


def _divider(table: Table, owner: int, at: int, is_graph: bool, is_asked: bool) -> str | None:
    """Only brackets, or the user, make it certain that a cell is a list."""
    texts = {cell for cell in table.columns[at].tolist() if isinstance(cell, str)}
    owners = table.values(owner)
    dividers, in_owners = ([d for d in _DIVIDERS if d in "".join(side)] for side in (texts, owners))
    if is_asked:
        return None if {*";|"} & {*in_owners} and not dividers else (dividers or [_JOINER])[0]
    is_bracketed = all(text[:1] + text[-1:] in ("[]", "{}") for text in texts)
    has_one_row_each = len(owners) == len(table) > 1 and owner < at
    if dividers and is_bracketed and has_one_row_each:
        return dividers[0]
    known = texts | owners if is_graph else texts
    for divider in dividers:
        lists = sorted(text for text in texts if divider in text)
        is_odd = is_bracketed or (divider in ";|\n" and divider not in in_owners)
        is_known = (all(part.strip() in known for part in text.split(divider)) for text in lists)
        if is_odd or (has_one_row_each and not is_graph) or any(is_known):
            row = table.columns[at].tolist().index(lists[0])
            raise table.error(f"{quote(lists[0])} may be one label or a list. {_CURE}.", row)
    return None
