"""Tables whose rows join two labels, and what their other columns mean."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
from scipy.sparse import coo_array

from chance_pareto.model.labels import INTEGER, appearance
from chance_pareto.model.reading import Reading
from chance_pareto.readers.messages import examples, quote
from chance_pareto.readers.tables.amounts import allows_gaps, floats_with_gaps, to_floats
from chance_pareto.readers.tables.entries import Entries
from chance_pareto.readers.tables.headings import (
    ABSENCE,
    BESIDE_A_ROUTE,
    DISTANCE,
    INDEX,
    LATITUDE,
    LONGITUDE,
    PRESENCE,
    ROUTE_COST,
    SIMILARITY,
    VALUE,
    is_name,
    key,
    means,
    named_ends,
    says_no,
)
from chance_pareto.readers.tables.table import Table

Structure = Literal["graph", "sets", "numbers"]  # "numbers" are similarities, distances or points
_MOST_OFFERED = 5


def pair_entries(
    table: Table, columns: list[int], wanted: Structure, reading: Reading, taken: Sequence[int] = ()
) -> Entries:
    """`columns` are the two of labels, and the one of numbers if the user named it.

    The caller reads those that are `taken`.
    """
    ends, third = columns[:2], columns[2:]
    (labels, rows), (elements, places) = map(table.labels, ends)
    if table.lines and reading.layout != "pairs":
        for group in [labels + elements] if wanted == "graph" else [labels, elements]:
            _check_spelling(table, ends, group)
    others = [at for at in table.positions if at not in columns and at not in taken]
    # Where the headings do not say which columns count, any other may be the one.
    are_sure = wanted != "sets" or bool(named_ends(table.headings, is_graph=False))
    unexplained = [at for at in others if not _is_incidental(table, at, are_sure)]
    if wanted == "numbers":
        third = third or [_number_column(table, ends, unexplained, reading)]
    elif not (reading.columns or third):
        lacking = len(labels) * len(elements) - len(table)
        lacks_diagonal = lacking == len(labels) > 3 and set(labels) == set(elements)
        is_complete = (not lacking or lacks_diagonal) and min(len(labels), len(elements)) > 1
        third = _presence_column(table, ends, unexplained, wanted, is_complete, are_sure)
    table.ignore_all_but([*ends, *third, *taken])

    form = "edge list" if wanted == "graph" else "pairs"
    form += f" in the columns {table.named(*ends, *third)}" if table.headings or others else ""
    matrix = coo_array((np.ones(len(rows)), (rows, places)), shape=(len(labels), len(elements)))
    entries = Entries(
        table.origin, form, labels, elements, matrix, True, table.caption, table.lines
    )
    for at in third:
        truths = None if wanted == "numbers" else table.truths(at)
        cells = table.columns[at] if truths is None else truths
        read = floats_with_gaps if wanted == "numbers" and allows_gaps(reading) else to_floats
        matrix.data = read(cells, entries.blame, table.origin, table.separator)
        entries = replace(entries, heading=table.heading(at))
    if wanted == "numbers":
        demand = [at for at in others if at not in third and _is_demand(table, ends[1], at)]
        are_distances = _is_route_total(table, third[0])
        return replace(entries, are_distances=are_distances, worth=table.named(*demand[:1]))
    return entries


def _is_incidental(table: Table, at: int, are_ends_sure: bool) -> bool:
    heading = table.heading(at)
    is_known = is_name(heading) or means(f"{LATITUDE}|{LONGITUDE}|year|date", heading)
    return (are_ends_sure and is_known) or (at == 0 and 0 in table.find(INDEX))


def _number_column(table: Table, ends: list[int], others: list[int], reading: Reading) -> int:
    """The one that holds the distances or similarities."""
    numeric = [at for at in others if table.content(at) != "text"]
    if totals := [at for at in numeric if _is_route_total(table, at)]:
        return totals[0]
    rest = [at for at in numeric if not means(BESIDE_A_ROUTE, table.heading(at))]
    numeric = [at for at in rest if not _is_demand(table, ends[1], at)] or rest or numeric
    likely = ["similarity", f"{DISTANCE}|{SIMILARITY}"]
    if reading.kind == "similarities":
        likely = ["similarity", SIMILARITY]
    elif reading.kind == "distances" or reading.radius is not None:
        likely = [DISTANCE]
    for pattern in [*likely, ".*"]:
        if len(fitting := [at for at in numeric if means(pattern, table.heading(at))]) == 1:
            return fitting[0]
    cause = f"pairs need one column of numbers, and there are {len(numeric)}"
    if not numeric:
        raise table.error(f"{cause}. Write one without units.")
    offered = [at for at in numeric if means(f"{likely[-1]}|{ROUTE_COST}", table.heading(at))]
    choices = (_choosing(table, ends, at) for at in (offered or numeric)[:_MOST_OFFERED])
    raise table.error(f"{cause}. Choose one, as in {' or '.join(choices)}.")


def _is_route_total(table: Table, at: int) -> bool:
    """QNEAT3 gives the costs of reaching the network, of the way on it and of leaving it too."""
    return key(table.heading(at)) == "totalcost" and bool(table.find("networkcost"))


def _is_demand(table: Table, element: int, at: int) -> bool:
    """Whether the column is headed as a value, and says the same in each row of an element."""
    if not means(VALUE, table.heading(at)):
        return False
    said = zip(*(map(str, table.columns[own].tolist()) for own in (element, at)), strict=True)
    return len(set(said)) == len(table.values(element))


def _choosing(table: Table, ends: list[int], at: int) -> str:
    """A heading with a space or a unit is picked by its number, so it is named as well."""
    option, heading = table.choosing(*ends, at), str(table.heading(at))
    return option if heading in option else f"{option} for {quote(heading)}"


def _presence_column(
    table: Table,
    ends: list[int],
    others: list[int],
    wanted: Structure,
    is_complete: bool,
    are_sure: bool,
) -> list[int]:
    """The column that says which rows count. Any other must be one that changes nothing.

    Where every pair has a row, all that the table says is in its other columns.
    """
    present: list[int] = []
    for at in others:
        values, truths, heading = table.values(at), table.truths(at), table.heading(at)
        has_zero = any(re.fullmatch(r"0+([.,]0*)?", value) for value in values)
        doubt = "may say which pairs are present"
        if values == {""} or (len(values) == 1 and not has_zero):
            continue
        if truths is not None:
            says = is_complete or (means(PRESENCE, heading) and "" not in values)
            if says and not means(ABSENCE, heading) and not present:
                present.append(at)
                continue
        elif table.content(at) == "text":
            may_say = is_complete or any(map(says_no, values))
            goes_on = key(heading).rstrip("0123456789") in ("", key(table.heading(ends[1]))[:-1])
            if not may_say and (wanted == "graph" or (are_sure and not goes_on)):
                continue
            if not are_sure:
                doubt += f", or hold the elements ({table.choosing(ends[1], at)})"
            doubt += ", or be part of a list, for which there is `--layout lists`"
        elif wanted == "sets" or is_complete:
            doubt = "gives an amount, or a distance for `--radius R`, or is part of a list"
            doubt += " for `--layout lists`"
        elif not (
            has_zero and means(SIMILARITY, heading) and (heading or len(values) < len(table))
        ):
            continue  # an edge's weight, which is ignored unless it may say that there is no edge
        raise table.error(
            f"the column {table.named(at)} {doubt}. To ignore it, use {table.choosing(*ends)}; "
            f"to leave out its rows of 0 or no, {table.choosing(*ends, at)}."
        )
    return present


def _check_spelling(table: Table, ends: list[int], group: list[Hashable]) -> None:
    """Catch the damage that would turn one label into two, or a gap into a label."""

    def row_of(label: str) -> int:
        return int(np.argmax((table.columns[ends[0]] == label) | (table.columns[ends[1]] == label)))

    labels = list(dict.fromkeys(map(str, group)))
    strays = [label for label in labels if not INTEGER.fullmatch(label)]
    if not strays:
        return
    if re.fullmatch(r"\d+[ \t]+\d+", strays[0]):
        cause = f"{quote(strays[0])} looks like two labels. Use one separator throughout."
        raise table.error(f"{cause} If it is one, use `--layout pairs`.", row_of(strays[0]))
    if 2 * len(strays) < len(labels):
        for label in filter(re.compile(r"(?i)nan|n/a|[-+]?inf|total|\{.*").fullmatch, strays):
            cause = f"{quote(label)} stands where a label belongs. Complete the row, or remove it."
            raise table.error(cause, row_of(label))
        table.origin.note(f"most labels are integers, but not {examples(strays)}")
    seen: dict[str, str] = {}
    for label in labels:
        if (twin := seen.setdefault(appearance(label), label)) != label:
            twin, label = sorted([twin, label], key=row_of)
            cause = f"{label!a} looks like another spelling of {twin!a}. Spell them alike."
            raise table.error(cause, row_of(label))
