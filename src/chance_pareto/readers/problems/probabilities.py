"""The probability with which a cascade passes along each arc, from a column or an attribute."""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.reading import Reading
from chance_pareto.readers.messages import examples, quote
from chance_pareto.readers.tables.amounts import floats_with_gaps, is_number
from chance_pareto.readers.tables.entries import Entries
from chance_pareto.readers.tables.headings import GAP, PROBABILITY, means
from chance_pareto.readers.tables.table import SAMPLE_CELLS, Table, content_of

_PERCENT = re.compile(r"%|per ?cent|pct", re.I)


def probability_column(table: Table, ends: list[int], reading: Reading) -> int | None:
    """`ends` are an edge's two columns, and any third that the user picked."""
    candidates = ends[2:] if reading.columns else [at for at in table.positions if at not in ends]
    headed = [at for at in candidates if _is_probability(table.heading(at), table.columns[at])]
    if len(headed) > 1:
        choices = " or ".join(table.choosing(*ends, at) for at in headed)
        raise table.error(f"the columns {table.named(*headed)} hold probabilities. Use {choices}.")
    if headed or not ends[2:]:
        return headed[0] if headed else None
    # Marks and counts say which rows are edges, as for any objective.
    picked = ends[2]
    if table.truths(picked) is None and not all(map(_is_count, table.values(picked))):
        return picked
    table.origin.note(
        f"the column {table.named(picked)} has no fractions, so it only says which rows are "
        "edges; for probabilities, head it 'probability'"
    )
    return None


def with_column(entries: Entries, table: Table, ends: list[int], at: int | None) -> Entries:
    """With the probabilities in a table's column; or else with a note of any that may hold them."""
    if at is not None:
        entries = _with_cells(entries, table.heading(at), table.columns[at], table.separator)
        return replace(entries, form=f"{entries.form}, with probabilities from {table.named(at)}")
    for other in (other for other in table.positions if other not in ends):
        cells = table.columns[other]
        if isinstance(cells[0], Mapping):  # as NetworkX lists its edges with their data
            records = [cell if isinstance(cell, Mapping) else {} for cell in cells.tolist()]
            return replace(entries, attributes=records)
        if _may_be_probabilities(cells):
            table.origin.note(
                f"the column {table.named(other)} was not taken for the arcs' probabilities; "
                f"if it holds them, use {table.choosing(*ends[:2], other)}"
            )
    return entries


def with_attribute(entries: Entries) -> Entries:
    """With the probabilities among the edges' attributes; or else with a note, likewise."""
    origin, records = entries.origin, entries.attributes
    names = dict.fromkeys(name for record in records for name in record)
    columns = {name: np.fromiter((own.get(name) for own in records), object) for name in names}
    fitting = [name for name in names if _is_probability(name, columns[name])]
    if len(fitting) > 1:
        raise origin.error(f"the edges have the probabilities {examples(fitting)}. Keep one.")
    if fitting:
        entries = _with_cells(entries, fitting[0], columns[fitting[0]])
        form = ", ".join(filter(None, [entries.form, f"with probabilities from {quote(*fitting)}"]))
        return replace(entries, form=form)
    for name in (name for name in names if _may_be_probabilities(columns[name])):
        origin.note(
            f"the edges' attribute {quote(name)} was not taken for their probabilities; "
            "if it holds them, name it 'probability'"
        )
    return entries


def note_unread_numbers(entries: Entries) -> None:
    """Of a matrix, or of a format that has no names for an edge's numbers."""
    weights = entries.numbers if entries.weights is None else entries.weights
    if weights.size and ((weights >= 0) & (weights <= 1)).all() and (weights % 1).any():
        entries.origin.note(
            "the edges' weights were not taken for their probabilities; if they are, give a "
            "table with the columns source, target and probability"
        )


def arc_probabilities(entries: Entries, arcs: coo_array, directed: bool) -> csr_array:
    """Vertices by vertices, with a stored 0 for an arc that never passes a cascade on.

    `arcs` has the entries in their order. An edge that is undirected counts in both directions.
    """
    given, n = entries.probabilities, arcs.shape[0]
    assert given is not None
    undirected = np.full(len(given), not directed)
    if entries.undirected is not None:
        undirected |= entries.undirected
    forth = np.flatnonzero(arcs.row != arcs.col)  # a loop only declares a vertex
    if (is_outside := ~((given[forth] >= 0) & (given[forth] <= 1))).any():
        at = forth[is_outside.argmax()]
        if np.isnan(given[at]):
            raise entries.blame(at, "has no probability. Give each arc one")
        raise entries.blame(at, f"has the probability {given[at]:g}. Give one from 0 to 1")
    back = forth[undirected[forth]]
    tails, heads = np.r_[arcs.row[forth], arcs.col[back]], np.r_[arcs.col[forth], arcs.row[back]]
    sources = np.r_[forth, back]  # the entry of each
    positions = tails.astype(np.int64) * n + heads
    _, first, arc = np.unique(positions, return_index=True, return_inverse=True)
    if (differs := given[sources] != given[sources[first]][arc]).any():
        at = differs.argmax()
        earlier, later = sorted([sources[first[arc[at]]], sources[at]])
        is_way_back = not directed and arcs.row[earlier] != arcs.row[later]
        cure = "For one in each direction, use `--directed`" if is_way_back else "Keep one of them"
        both = f"{given[earlier]:g} and {given[later]:g}"
        raise entries.blame(later, f"has two probabilities, {both}. {cure}")
    kept = first[arcs.data[sources[first]] != 0]
    return csr_array((given[sources[kept]], (tails[kept], heads[kept])), shape=arcs.shape)


def _with_cells(entries: Entries, name: Hashable, cells: NDArray[Any], sep: str = "") -> Entries:
    in_percent = np.zeros(len(cells), dtype=bool)
    if cells.dtype.kind in "OU":
        texts = [str(int(cell) if isinstance(cell, bool) else cell) for cell in cells.tolist()]
        in_percent = np.array([text.endswith("%") for text in texts], dtype=bool)
        cells = np.array([text.removesuffix("%") for text in texts], dtype=object)
    given: Floats = floats_with_gaps(cells, entries.blame, entries.origin, sep)
    if _PERCENT.search(str(name)) and not in_percent.any():
        if not (given > 1).any():
            raise entries.origin.error(
                f"{quote(name)} may hold percentages or shares of 1. Write % after each, or head "
                "shares 'probability'."
            )
        in_percent[:] = True
    return replace(entries, probabilities=np.where(in_percent, given / 100, given))


def _is_probability(name: Hashable, cells: NDArray[Any]) -> bool:
    """A column p of words is more likely a predicate."""
    if means("p|pr", name):
        return content_of([text.removesuffix("%") for text in _sample(cells)]) != "text"
    return means(PROBABILITY, name)


def _may_be_probabilities(cells: NDArray[Any]) -> bool:
    texts = [text.replace(",", ".") for text in _sample(cells) if not GAP.fullmatch(text)]
    if texts and all(text.endswith("%") and is_number(text[:-1]) for text in texts):
        return True
    try:
        shares = list(map(float, texts))
    except ValueError:
        return False
    return all(0 <= share <= 1 for share in shares) and any(0 < share < 1 for share in shares)


def _sample(cells: NDArray[Any]) -> Sequence[str]:
    return list(map(str, cells[:: len(cells) // SAMPLE_CELLS + 1].tolist()))


def _is_count(text: str) -> bool:
    return re.fullmatch(r"-?[0-9]+(\.0*)?", text) is not None
