"""Which column of a list of items labels them, and whether each of its rows is an item."""

import re
from collections.abc import Hashable

import numpy as np

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.labels import ItemLabels, counting
from chance_pareto.readers.messages import quote
from chance_pareto.readers.tables import headings as known
from chance_pareto.readers.tables.headings import is_name, mentions
from chance_pareto.readers.tables.table import Table

LABEL = (
    r"(project|task|job|option|measure|initiative|asset|action|proposal|feature|projekt)"
    rf"({known.ID}|title)|title|description|wbs|{known.NAME}"
)
_SUMMARY = r"((sub|grand)[ -]?)?totals?( costs?)?:?|sum(me)?:?|gesamt\w*|budget:?|average"
_MAY_SUM_UP = r"(sub)?totals?|sum(me)?|gesamt\w*|all|overall|portfolio"
_FIGURE = "|".join([known.WORTH, known.MEAN, known.OUTLAY, known.WEIGHT, known.STD, "dispersion"])
_FIGURE += "|" + "|".join([known.LOW, known.LIKELY, known.HIGH])


def key_column(table: Table, value: int) -> int | None:
    """By its heading, as the index, or as the first column that tells the rows apart."""
    aside = table.find(f"{known.LAW}|{known.LINKS}")
    others = [at for at in table.positions if at != value and at not in aside]
    if not table.headings:
        return others[0] if others else None
    if table.find("item"):
        return table.find("item")[0]
    if table.n_index == 1 and not table.has_row_numbers:
        return 0
    headed = [at for at in table.find(LABEL) if at in others]
    texts = [at for at in others if table.content(at) == "text"]
    is_numbered = bool(table.lines) and table.content(0) == "whole" and 0 not in table.find(_FIGURE)
    unheaded = [*[0] * is_numbered, *texts]
    distinct = [at for at in headed or unheaded if table.is_distinct(at)]
    candidates = distinct or headed or [at for at in texts if at == table.n_index]
    return candidates[0] if candidates else 0 if table.n_index == 1 else None


def labels_of(table: Table, key: int | None) -> list[Hashable]:
    origin = table.origin
    if key is None:
        if table.n_index > 1:
            raise table.error("give its rows one label each, in a column item.")
        if origin.is_file:
            origin.note(f"numbered the rows of {origin.name} from 1, as they have no labels")
        return counting(len(table), int(origin.is_file), as_text=origin.is_file)
    distinct, places = table.labels(key)
    labels = [distinct[at] for at in places]
    if len(distinct) < len(labels):
        again = int(np.flatnonzero(places == np.bincount(places).argmax())[1])
        raise table.error(f"the item {quote(labels[again])} is repeated.", again)
    row_numbers = table.columns[0].tolist() if table.has_row_numbers and key else []
    return ItemLabels(labels, row_numbers, _other_names(table, key, labels))


def _other_names(table: Table, key: int, labels: list[Hashable]) -> dict[Hashable, Hashable]:
    """Another table may know the items by their names, where this one leads with their numbers."""
    aliases: dict[Hashable, Hashable] = {}
    for at in table.positions:
        is_naming = at in table.find(LABEL) or is_name(table.heading(at))
        if at != key and is_naming and table.is_distinct(at):
            names = dict(zip(map(str, table.columns[at].tolist()), labels, strict=True))
            if names.keys().isdisjoint([*map(str, labels), *aliases]):
                aliases.update(names.items())
    return aliases


def refuse_summaries(table: Table, key: int | None, values: Floats) -> None:
    """A row that says "Total", or one with such a word whose value is the sum of those above."""
    sums = np.r_[0, np.cumsum(values)]
    for at in table.positions:
        if not (at in (0, key) or table.content(at) == "text"):
            continue
        for row, cell in enumerate(table.columns[at].tolist()):
            if not (isinstance(cell, str) and re.search(f"{_MAY_SUM_UP}|{_SUMMARY}", cell, re.I)):
                continue
            runs = sums[row] - sums[max(row - 1000, 0) : max(row - 1, 0)]
            adds_up = np.isclose(np.r_[runs, sums[row], sums[row] / 2], values[row], 1e-3, 0).any()
            is_plain = (at == key or at in table.find(LABEL)) and re.fullmatch(
                _SUMMARY, cell.strip(), re.I
            )
            if is_plain or (row > 1 and adds_up and mentions(_MAY_SUM_UP, cell)):
                cause = f"{quote(cell)} looks like a summary of other rows"
                raise table.error(f"{cause}. Remove it, or rename it if it is an item.", row)
