"""Whether a table of items and elements holds pairs or a matrix."""

from chance_pareto.model.reading import Reading
from chance_pareto.readers.problems.lists import listed_entries
from chance_pareto.readers.problems.pairs import Structure, pair_entries
from chance_pareto.readers.problems.wide import matrix_entries
from chance_pareto.readers.tables.amounts import is_number
from chance_pareto.readers.tables.entries import Entries
from chance_pareto.readers.tables.headings import (
    AMOUNT,
    DISTANCE,
    ELEMENT,
    INDEX,
    ITEM,
    MEAN,
    NAME,
    PLACE,
    QUOTA,
    THING,
    is_name,
    means,
    named_ends,
)
from chance_pareto.readers.tables.table import Table


def table_entries(
    table: Table, wanted: Structure, reading: Reading, has_amounts: bool = False
) -> Entries:
    columns, layout = table.picked(reading.columns), reading.layout
    named = columns[:3] if reading.columns else named_ends(table.headings, is_graph=False)
    is_indexed = len(columns) > 2 and not reading.columns and 0 in table.find(f"{INDEX}|id")
    if is_indexed and table.content(0) == "whole":
        # After pandas' concat an index repeats, and has whole pairs beside it all the same.
        is_spare = table.heading(0) == "" and len(columns) > (3 if wanted == "numbers" else 2)
        is_spare = is_spare and (wanted == "numbers" or table.truths(2) is None)
        columns = columns[1:] if is_spare or table.is_distinct(0) else columns
    if wanted == "numbers" and not (named or reading.columns):
        columns = _with_distance_last(table, columns)
    if has_amounts and not (named or layout or reading.columns) and table.find(AMOUNT):
        named = _beside_amounts(table, columns)
    is_wide = wanted == "sets" and not (layout or reading.columns) and _holds_marks(table, named)
    if is_wide:
        return matrix_entries(table, reading, is_binary=True)
    if layout or len(columns) < 2:
        is_pairs: bool | None = layout != "matrix" and len(columns) > 1
    elif reading.columns:
        headed = named_ends([table.heading(at) for at in columns[:2]], is_graph=False)
        is_triples = bool(headed) and len(columns) == 3 and wanted == "numbers"
        is_pairs = is_triples or (
            len(columns) <= 3 and _is_pairs(table, columns, wanted) is not False
        )
    elif (is_pairs := bool(named) or _is_pairs(table, columns, wanted)) is None:
        cause = f"the columns {table.named(*columns[:2])} may be pairs of labels, or numbers"
        raise table.error(f"{cause}. Say which, with `--layout pairs` or `--layout matrix`.")
    if not is_pairs:
        return matrix_entries(table, reading, is_binary=wanted == "sets")
    first, second = (ends := named or columns[:2])[:2]
    if not named and (means(ELEMENT, table.heading(first)) or means(ITEM, table.heading(second))):
        raise table.error(
            f"either of the columns {table.named(*ends)} may hold the items. Name that one first: "
            f"{table.choosing(*ends)} or {table.choosing(second, first)}."
        )
    lists = listed_entries(table, [first, second], False, layout) if wanted == "sets" else None
    if not lists:
        ends = (
            [*ends, *_amount_column(table, ends)] if has_amounts and not reading.columns else ends
        )
        return pair_entries(table, ends, wanted, reading)
    table.ignore_all_but([first, second])
    return lists


def _beside_amounts(table: Table, columns: list[int]) -> list[int] | None:
    """The item and the element, where they are all else that there is."""
    ends = [at for at in columns if at not in table.find(AMOUNT)]
    if len(ends) != 2:
        return None
    is_swapped = means(ELEMENT, table.heading(ends[0])) or means(ITEM, table.heading(ends[1]))
    return ends[::-1] if is_swapped else ends


def _amount_column(table: Table, ends: list[int]) -> list[int]:
    """By its heading, or as the third of three. Any other is left to be asked about."""
    others = [at for at in table.positions if at not in ends]
    headed = [at for at in table.find(AMOUNT) if at in others]
    if len(headed) > 1:
        ways = " or ".join(table.choosing(*ends, at) for at in headed)
        raise table.error(f"the columns {table.named(*headed)} may hold the amounts. Say {ways}.")
    is_third = len(others) == 1 and others[0] > max(ends) and table.content(others[0]) != "text"
    is_other = is_third and means(
        f"{DISTANCE}|{MEAN}|{NAME}|{QUOTA}|year", table.heading(others[0])
    )
    return headed or (others if is_third and not is_other else [])


def _with_distance_last(table: Table, columns: list[int]) -> list[int]:
    """A column that is headed as one may stand before or between two of labels."""
    lengths = [at for at in table.find(DISTANCE) if table.content(at) != "text"]
    labels = [at for at in columns if at not in lengths]
    is_triples = len(columns) == 3 and len(labels) == 2
    return labels + lengths if is_triples and {*map(table.content, labels)} == {"text"} else columns


def _holds_marks(table: Table, named: list[int] | None) -> bool:
    """Whether each item has one row of yes and no, whatever the columns happen to be called."""
    marks = [at for at in table.positions[:20] if table.truths(at) is not None]
    is_element_a_mark = not named or named[1] in marks
    is_keyed = bool(table.headings) and table.content(0) == "text" and table.is_distinct(0)
    return (
        is_keyed and is_element_a_mark and len(marks) > 2 and marks[-1] == table.positions[:20][-1]
    )


def _is_pairs(table: Table, columns: list[int], wanted: Structure) -> bool | None:
    """None where both fit. In a matrix the first column may hold labels, but none twice."""
    first, second, *others = columns
    left, right, is_keyed = table.content(first), table.content(second), table.is_distinct(first)
    is_binary = all(table.truths(at) is not None for at in columns[1:20])
    may_be_matrix = wanted == "numbers" and is_keyed and not means(PLACE, table.heading(second))
    if right == "text" and may_be_matrix and others and any(map(is_number, table.values(second))):
        return None  # labels, or a column of numbers with words among them
    if right == "text" and not (is_binary and table.headings and (others or is_keyed)):
        return not (is_keyed and len(others) > 1 and is_name(table.heading(second)))
    if "fractions" in (left, right) and _are_codes(table, columns):
        return True
    is_two_marks = not table.lines and table.truths(first) is not None
    if "fractions" in (left, right) or (is_binary and (others or is_two_marks or right == "text")):
        return False
    is_known = left == "text" or means(THING, table.heading(first))
    if not others:
        if wanted == "numbers" or first < table.n_index:
            return False
        is_plain = table.origin.is_file and (first == 0 or not is_keyed)
        return is_known or is_plain or None
    is_triples = not others[1:] and table.truths(first) is None
    if is_keyed:
        may_be_ids = left == "whole" and not table.headings
        return (
            None if is_triples and may_be_ids and table.content(others[0]) == "fractions" else False
        )
    pairs = zip(table.columns[first].tolist(), table.columns[second].tolist(), strict=True)
    return is_known or (None if is_triples and len(set(pairs)) == len(table) else False)


def _are_codes(table: Table, columns: list[int]) -> bool:
    """Whether numbers with a decimal point are labels, as those of census tracts are."""
    first, second, *others = columns
    is_label = [means(PLACE, name) or is_name(name) for name in map(table.heading, columns[:2])]
    is_length = [means(DISTANCE, table.heading(at)) for at in columns]
    if all(is_label) and any(is_length[2:]):
        return True
    labels_rows = (table.content(at) == "text" and table.is_distinct(at) for at in others)
    if table.is_distinct(first) or any(labels_rows):
        return False
    pairs = zip(*(map(str, table.columns[at].tolist()) for at in (first, second)), strict=True)
    is_known = table.content(first) == "text" or all(is_label) or is_length == [False, False, True]
    return is_known and not table.is_distinct(second) and len(set(pairs)) == len(table)
