"""A table as a graph: which columns are an edge's ends, or whether it is an adjacency table."""

from collections.abc import Hashable
from dataclasses import replace
from itertools import combinations

from chance_pareto.model.labels import counting
from chance_pareto.model.reading import Reading
from chance_pareto.readers import limits
from chance_pareto.readers.formats.detection import BIPARTITE
from chance_pareto.readers.messages import quote
from chance_pareto.readers.problems.lists import listed_entries
from chance_pareto.readers.problems.pairs import pair_entries
from chance_pareto.readers.problems.probabilities import probability_column, with_column
from chance_pareto.readers.problems.wide import matrix_entries
from chance_pareto.readers.tables.entries import Entries
from chance_pareto.readers.tables.headings import (
    INDEX,
    LATITUDE,
    PROBABILITY,
    THING,
    TRAIT,
    is_name,
    key,
    means,
    mentions,
    named_ends,
)
from chance_pareto.readers.tables.table import Table


def graph_entries(
    table: Table, reading: Reading, probabilities: bool = False
) -> tuple[Entries, list[Hashable]]:
    """And the vertices that a line of sizes declares, whether or not they have an edge."""
    table, declared = _without_sizes(table, reading.header)
    layout = reading.layout or (BIPARTITE if BIPARTITE in table.origin.formats else None)
    if layout == "matrix" or (not layout and not reading.columns and _is_adjacency_table(table)):
        return replace(matrix_entries(table, reading, is_binary=True), form="adjacency table"), []
    columns = table.picked(reading.columns)
    if len(columns) < 2 or len(reading.columns or ()) > 3:
        raise table.error(f"an edge needs two labels, and the row is {quote(table.row(0))}.")
    named = columns if reading.columns else named_ends(table.headings, is_graph=True)
    is_indexed = len(columns) > 2 and 0 in table.find(INDEX)
    # After pandas' concat an index repeats.
    is_spare = table.heading(0) == "" and is_indexed and table.content(1) == table.content(2)
    is_indexed = is_indexed and ((is_spare and table.content(0) == "whole") or table.is_distinct(0))
    ends = named or ([1, 2] if is_indexed else [0, 1])
    if lists := listed_entries(table, ends[:2], True, layout):
        if probabilities and (headed := table.find(PROBABILITY)):
            cause = f"the column {table.named(*headed)} gives one probability to a list of arcs"
            if not reading.columns or headed[0] in ends:
                cure = f"Give each arc a row; or to ignore it, use {table.choosing(*ends[:2])}"
                raise table.error(f"{cause}. {cure}.")
        table.ignore_all_but(ends[:2])
        return lists, declared
    if not (named or layout or declared):
        _check_guessed_ends(table, *ends)
    elif named and not reading.columns:
        _check_named_ends(table, ends, reading.directed)
    if probabilities:
        entries = _edges_with_probabilities(table, ends, reading)
    else:
        entries = pair_entries(table, ends, "graph", reading)
    if reading.directed:
        table.origin.note(f"arcs point from the column {' to '.join(map(table.named, ends[:2]))}")

    nouns = [key(table.heading(at)) for at in ends[:2]]
    if layout == BIPARTITE:
        left, right = nouns if all(nouns) and nouns[0] != nouns[1] else ("left", "right")
        tails: list[Hashable] = [f"{left} {label}" for label in entries.labels]
        heads: list[Hashable] = [f"{right} {label}" for label in entries.elements]
        return replace(entries, labels=tails, elements=heads), []
    two_kinds = all(means(THING, noun) for noun in nouns) and nouns[0][:3] != nouns[1][:3]
    if two_kinds and not layout and set(entries.labels) & set(entries.elements):
        raise table.error(
            f"the columns {table.named(*ends[:2])} may number different things. If so, use "
            "`--layout bipartite` or `--objective set-coverage`; if not, `--layout pairs`."
        )
    return entries, declared


def _edges_with_probabilities(table: Table, ends: list[int], reading: Reading) -> Entries:
    """The edges are those that any other objective finds, so the fingerprint is the same."""
    at = probability_column(table, ends, reading)
    if at is None:
        return with_column(pair_entries(table, ends, "graph", reading), table, ends, at)
    entries = with_column(pair_entries(table, ends[:2], "graph", reading, [at]), table, ends, at)
    if at in ends and entries.probabilities is not None:  # a picked column's 0 is no edge
        entries.numbers[entries.probabilities == 0] = 0
    return entries


def _without_sizes(table: Table, header: bool | None) -> tuple[Table, list[Hashable]]:
    """A first row "n m", as in Gset; or "n", or "n n m"."""
    top, count = table.row(0), len(table) - 1
    may_be_sizes = table.origin.is_file and not table.headings and header is not False
    if not (may_be_sizes and count and table.columns[1:] and _are_counts(top) and len(top) < 4):
        return table, []
    rest = replace(table, columns=[cells[1:] for cells in table.columns], lines=table.lines[1:])
    n, m, is_odd = int(top[0]), int(top[-1]), len(top) != len(rest.row(0))
    if len(top) == 3:
        return _below_matrix_sizes(table, rest, header)
    if n == m == count == len(table.columns) > 2:  # above an adjacency table
        return rest, []
    agrees = len(top) == 2 and count in (m, 2 * m)
    if not (header or is_odd or agrees or m > n + 1):
        return table, []
    used = rest.values(0) | rest.values(1)
    if n == len(used) and (len(top) == 1 or (agrees and str(m) not in used)):
        return rest, []
    first = 0 if "0" in used else 1
    fits = _are_counts(list(used)) and max(map(int, used)) < n + first <= 1000 * len(used)
    if fits and (header or (agrees and (is_odd or m > n))):
        return rest, counting(n, first)
    if header or (is_odd and len(top) == 1):
        table.origin.note(f"skipped the first row ({quote(' '.join(top))}) of {table.origin.name}")
        return rest, []
    if fits and (is_odd or count > 3):
        raise table.error(
            f"{quote(' '.join(top))} may count the vertices and edges, and {count:,} edges follow. "
            "Unless the file is truncated, use `--header` if it does, or else `--no-header`."
        )
    return table, []


def _below_matrix_sizes(
    table: Table, rest: Table, header: bool | None
) -> tuple[Table, list[Hashable]]:
    """A first row "n n m" may be sizes as in Matrix Market, above vertices from 0 or from 1."""
    height, width, m = map(int, table.row(0))
    is_odd, agrees = len(rest.row(0)) != 3, len(rest) in (m, 2 * m)
    used, sizes = rest.values(0) | rest.values(1), quote(" ".join(table.row(0)))
    first = 0 if "0" in used else 1
    fits = _are_counts(list(used)) and max(map(int, used)) < height + first
    if height == width and (header or agrees) and (is_odd or (fits and height <= 2 * len(used))):
        limits.check(table.origin, height, limits.MAX_ITEMS, "vertices", table.top_line)
        if not fits and len(used) != height:
            raise table.error(
                f"the sizes {sizes} declare {height:,} vertices, and those below are not numbered "
                f"from {first} to {height + first - 1}. Correct the sizes, or remove them."
            )
        table.origin.note(f"took the first row ({sizes}) of {table.origin.name} as its sizes")
        columns = rest.columns[:2] if rest.values(2) == {""} else rest.columns
        return replace(rest, columns=columns), counting(height, first) if fits else []
    if rest.values(2) == {""} and (height == width or agrees):
        raise table.error(
            f"{sizes} may be a matrix's sizes, but is not that of a square one with the "
            f"{len(rest):,} edges that follow. Unless the file is truncated, remove that row; or "
            "if it is an edge, use `--no-header`."
        )
    return table, []


def _are_counts(texts: list[str]) -> bool:
    return all(text.isascii() and text.isdigit() and len(text) < 9 for text in texts)


def _is_adjacency_table(table: Table) -> bool:
    size, names = len(table), set(map(str, table.headings[1:]))
    if size == len(names) > 1 and table.values(0) == names:
        return True
    has_labels = table.content(0) == "text" or 0 in table.find(INDEX)
    columns = table.positions[1:] if has_labels else table.positions
    if len(columns) < 3 or named_ends(table.headings, is_graph=True):
        return False
    marks = columns[1:] if len(columns) > 3 else columns
    if all(table.truths(at) is not None for at in marks):
        return True
    if len(columns) != size or any(table.content(at) == "text" for at in columns):
        return False
    # Only a few rows may be edges with as many attributes, and then hardly symmetric.
    rows = [table.row(at)[-size:] for at in range(size if size < 6 else 0)]
    is_hollow = all(not "".join(row[at : at + 1]).strip("0.,e+") for at, row in enumerate(rows))
    return is_hollow or rows == [list(row) for row in zip(*rows, strict=False)]


def _check_named_ends(table: Table, ends: list[int], directed: bool) -> None:
    """`from` and `to` may be dates, and in a knowledge graph the head comes first."""
    is_reversed = directed and key(table.heading(0)) == "head"
    are_others = min(ends) > 1 and table.values(0) & table.values(1)
    stems = {key(heading).rstrip("0123456789") for heading in table.headings[:2]}
    if is_reversed or (
        are_others and (len(stems) == 1 or not table.values(ends[0]) & table.values(ends[1]))
    ):
        other = ends[::-1] if is_reversed else [0, 1]
        raise table.error(
            f"name an edge's ends: {table.choosing(*ends)} or {table.choosing(*other)}."
        )


def _check_guessed_ends(table: Table, tail: int, head: int) -> None:
    """An edge's ends are labels of one kind. Stop where other columns fit that as well."""
    contents = {at: table.content(at) for at in table.positions[tail : tail + 5]}
    values = {at: table.values(at) - {""} for at in contents if contents[at] != "fractions"}
    if not values and 4 * len(table.values(tail) & table.values(head)) > len(table.values(tail)):
        return  # labels such as 0704.0001, which recur as no coordinates do
    otherwise = f"If they are an edge's ends, use {table.choosing(tail, head)}."
    has_places = table.find(LATITUDE) and not table.values(tail) & table.values(head)
    if has_places or tail not in values or head not in values:
        raise table.error(
            f"the columns {table.named(tail, head)} look like nodes with coordinates. For those, "
            f"use `--kind points` and `--radius R`. {otherwise}"
        )
    if means("weight|value|cost", table.heading(head)):
        raise table.error(f"a column of weights stands where the target belongs. {otherwise}")

    def overlap(columns: tuple[int, int]) -> float:
        left, right = (values[at] for at in columns)
        return len(left & right) / max(len(left | right), 1)

    kinds, shared = (contents[tail], contents[head]), overlap((tail, head))
    rivals = [at for at in values if at > head and len(values[at]) > 1 and contents[at] in kinds]
    is_ragged = any(overlap((head, at)) and "" in table.values(at) for at in values if at > head)
    if is_ragged and not table.headings:
        cause = "the rows differ in length, and may list each vertex's neighbours"
        raise table.error(f"{cause}. If so, use `--layout lists`. {otherwise}")
    # A first column without repeats may be an id, unless the rows are the steps of a path.
    is_keyed = len(values[tail]) == len(table) > 1
    is_path = is_keyed and list(table.columns[tail][1:]) == list(table.columns[head][:-1])
    is_id = is_keyed and not (is_path and all(overlap((head, at)) <= 0.5 for at in rivals))
    best = max(combinations(values, 2), key=overlap)
    if rivals and (is_id or not shared or overlap(best) > 2 * shared):
        other = (head, rivals[0]) if best == (tail, head) or is_id else best
        raise table.error(
            f"an edge's ends may be the columns {table.named(tail, head)}, or others, or this may "
            f"be a table of nodes. Name the ends, as in {table.choosing(*other)} or "
            f"{table.choosing(tail, head)}. For lists of neighbours, use `--layout lists`."
        )
    is_unlike = bool(table.headings) or (kinds[0] != kinds[1] and len(table) > 4)
    is_tree = mentions("parent|manager", table.heading(head)) and shared
    is_trait = means(TRAIT, table.heading(head)) or (is_name(table.heading(tail)) and not is_tree)
    if is_keyed and (is_trait or (is_unlike and not shared)):
        cause = f"this looks like a table of nodes, in the columns {table.named(tail, head)}"
        raise table.error(f"{cause}: each has one row. {otherwise}")
