"""Tables whose rows join two labels, or a label and a list of them."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
from scipy.sparse import coo_array

from chance_pareto.model.reading import Reading
from chance_pareto.readers import headings
from chance_pareto.readers.amounts import to_floats
from chance_pareto.readers.entries import Entries, list_entries
from chance_pareto.readers.headings import is_name, means
from chance_pareto.readers.labels import INTEGER, appearance
from chance_pareto.readers.messages import examples, quote
from chance_pareto.readers.table import Table

Wanted = Literal["graph", "sets", "numbers"]
JOINER = "\x1f"  # of the cells of a list that had one each; no file holds it
_DIVIDERS = (JOINER, "\n", ";", "|", ",", " ", "/", "+")


def named_ends(names: Sequence[Hashable], wanted: Wanted) -> list[int] | None:
    """The columns that are headed as an edge's ends, or as an item and an element."""
    keys = [headings.key(name) for name in names]
    roles = [(headings.TAIL, headings.HEAD)]
    if wanted != "graph":
        roles = [("item", "element"), (headings.ITEM, headings.ELEMENT), *roles]
    for role in roles:
        found = [[at for at, key in enumerate(keys) if re.fullmatch(end, key)] for end in role]
        if all(found):
            return [found[0][0], found[1][0]]
    ends = [at for at, key in enumerate(keys) if re.fullmatch(headings.END, key)]
    ends = ends[1:] if len(ends) == 3 and keys[ends[0]] == "id" else ends
    return ends if wanted == "graph" and len(ends) == 2 else None


def pair_entries(table: Table, columns: list[int], wanted: Wanted, reading: Reading) -> Entries:
    """`columns` are the two of labels, and the one of numbers if the user named it."""
    ends, origin = columns[:2], table.origin
    others = [at for at in range(len(table.columns)) if at not in columns]
    form = (
        f"pairs of {' and '.join(map(table.named, ends))}" if table.headings or others else "pairs"
    )
    if lists := _list_entries(table, ends, wanted, reading.layout):
        if not reading.columns:
            _presence_column(table, ends, others, "sets", is_complete=False)
        return lists
    (labels, rows), (elements, places) = map(table.labels, ends)
    if table.lines:
        _check_spelling(
            table, ends, [labels + elements] if wanted == "graph" else [labels, elements]
        )
    third = columns[2] if len(columns) > 2 else None
    if third is None and wanted == "numbers":
        third = _number_column(table, ends, others, reading.kind)
    elif third is None and not reading.columns:
        gaps = (0, len(labels)) if set(labels) == set(elements) and len(labels) > 3 else (0,)
        is_complete = len(labels) * len(elements) - len(table) in gaps
        is_complete &= min(len(labels), len(elements)) > 1
        third = _presence_column(table, ends, others, wanted, is_complete)
    table.ignore([at for at in others if at != third])
    matrix = coo_array((np.ones(len(rows)), (rows, places)), shape=(len(labels), len(elements)))
    entries = Entries(origin, form, labels, elements, matrix, True, "", table.caption, table.lines)
    if third is None:
        return entries
    truths = None if wanted == "numbers" else table.truths(third)
    cells = table.columns[third] if truths is None else truths
    matrix.data = to_floats(cells, entries.blame, origin, table.separator)
    form += f", {'with' if wanted == 'numbers' else 'by'} the column {table.named(third)}"
    return replace(entries, form=form, heading=table.heading(third))


def _is_label(table: Table, at: int) -> bool:
    heading = table.heading(at)
    return is_name(heading) or (at == 0 and bool(table.headings) and means(headings.INDEX, heading))


def _number_column(table: Table, ends: list[int], others: list[int], kind: str | None) -> int:
    found = [at for at in others if table.content(at) != "text" and not _is_label(table, at)]
    named = {"distances": headings.DISTANCE, "similarities": headings.SIMILARITY}
    pattern = named.get(kind or "", "|".join(named.values()))
    for fitting in (table.find("similarity") * (kind != "distances"), table.find(pattern), found):
        if len(fitting := [at for at in fitting if at in found]) == 1:
            return fitting[0]
    cure = f"Choose one, as in {table.choosing(*ends, found[0])}" if found else "Add one"
    raise table.error(f"pairs need one column of numbers, and there are {len(found)}. {cure}.")


def _presence_column(
    table: Table, ends: list[int], others: list[int], wanted: Wanted, is_complete: bool
) -> int | None:
    """The column that says which rows count. Any other must be one that changes nothing."""
    present = []
    for at in others:
        values, truths, heading = table.values(at), table.truths(at), table.heading(at)
        if _is_label(table, at) or values == {""} or (len(values) == 1 and "0" not in values):
            continue
        if truths is not None and not truths.all():
            says = means(headings.PRESENCE, heading) and "" not in values
            if (says or is_complete) and not means(headings.ABSENCE, heading) and not present:
                present.append(at)
                continue
            doubt = "may say which pairs are present"
        elif table.content(at) == "text":
            doubt = "may say which pairs are present" if is_complete else ""
            doubt = "may hold more elements" if wanted == "sets" and not table.headings else doubt
        elif wanted == "sets" or is_complete:
            doubt = "gives an amount or a distance, and coverage is all or nothing"
        else:  # an edge's weight is ignored, but one of 0 may mean that there is no edge
            zeros = sum(bool(re.fullmatch(r"0+([.,]0*)?", value)) for value in values)
            is_weight = means(headings.SIMILARITY, heading) and (
                heading or len(values) < len(table)
            )
            doubt = "has zeros, which may mean absent" if zeros and is_weight else ""
        if doubt:
            flag = table.origin.flag
            raise table.error(
                f"the column {table.named(at)} {doubt}. To ignore it, use {table.choosing(*ends)}; "
                f"to leave out the rows with 0 or no, {table.choosing(*ends, at)}; for distances, "
                f"{flag('radius', 5)} or the like; for a list in each row, {flag('layout', 'lists')}."
            )
    return present[0] if present else None


def _list_entries(
    table: Table, ends: list[int], wanted: Wanted, layout: str | None
) -> Entries | None:
    """Where one of the two columns holds lists."""
    for owner, at in (ends, ends[::-1]) if layout in (None, "lists") else ():
        if table.columns[at].dtype.kind in "biuf" and not layout:
            continue
        cells = table.columns[at].tolist()
        if not any(isinstance(cell, list | set | frozenset | np.ndarray) for cell in cells):
            divider = _divider(table, owner, at, wanted, layout)
            if divider is None:
                continue
            pieces = (str(cell).strip("[]{}()").split(divider) for cell in cells)
            cells = [[text for piece in cut if (text := piece.strip(" '\""))] for cut in pieces]
        owners, rows = table.labels(owner)
        entries = list_entries(table.origin, zip((owners[row] for row in rows), cells, strict=True))
        if owner == ends[0]:
            return entries
        swapped = entries.elements, entries.labels, coo_array(entries.matrix.T)
        return Entries(table.origin, entries.form, *swapped, is_listed=True)
    return None


def _divider(table: Table, owner: int, at: int, wanted: Wanted, layout: str | None) -> str | None:
    texts = {cell for cell in table.columns[at].tolist() if isinstance(cell, str)}
    owners, joined = table.values(owner), "\0".join(texts)
    dividers = [divider for divider in _DIVIDERS if divider in joined]
    is_bracketed = all(text[:1] + text[-1:] in ("[]", "{}") for text in texts)
    if layout or (dividers and is_bracketed and len(owners) == len(table)):
        marked = set("".join(owners)) & set(";|") and not set(dividers) & {*";|,", JOINER}
        return None if marked else (dividers or [JOINER])[0]
    known = texts | owners if wanted == "graph" else texts
    for divider in dividers:
        lists = sorted(text for text in texts if divider in text)
        is_odd = divider in ";|\n" and divider not in "".join(owners)
        one_each = wanted == "sets" and len(owners) == len(table) > 1 and owner < at
        has_known = (all(part.strip() in known for part in text.split(divider)) for text in lists)
        if is_odd or is_bracketed or one_each or any(has_known):
            flag = table.origin.flag
            raise table.error(
                f"{quote(lists[0])} may be one label or a list. For lists, use "
                f"{flag('layout', 'lists')}; for labels, {flag('layout', 'pairs')}.",
                table.columns[at].tolist().index(lists[0]),
            )
    return None


def _check_spelling(table: Table, ends: list[int], groups: list[list[Hashable]]) -> None:
    """Catch the damage that would turn one label into two, or a gap into a label."""

    def row_of(label: str) -> int:
        return int(np.argmax((table.columns[ends[0]] == label) | (table.columns[ends[1]] == label)))

    for group in groups:
        labels = list(dict.fromkeys(map(str, group)))
        strays = [label for label in labels if not INTEGER.fullmatch(label)]
        if 0 < 2 * len(strays) < len(labels):
            gaps = [label for label in strays if re.fullmatch(r"(?i)nan|n/a|[-+]?inf", label)]
            if gaps:
                cause = f"{quote(gaps[0])} stands where a label belongs. Complete the row."
                raise table.error(cause, row_of(gaps[0]))
            table.origin.notes.append(f"took {examples(strays)} as a label among numbered ones")
        seen: dict[str, str] = {}
        for label in labels if strays else ():
            if (twin := seen.setdefault(appearance(label), label)) != label:
                cause = f"{label!a} looks like another spelling of {twin!a}. Spell them alike."
                raise table.error(cause, max(row_of(label), row_of(twin)))
