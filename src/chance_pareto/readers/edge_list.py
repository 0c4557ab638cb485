"""A table as a graph: which columns are an edge's ends, or whether it is an adjacency table."""

from collections.abc import Hashable
from dataclasses import replace
from itertools import combinations

from chance_pareto.model.reading import Reading
from chance_pareto.readers import headings
from chance_pareto.readers.entries import Entries
from chance_pareto.readers.formats import KONECT_BIPARTITE
from chance_pareto.readers.headings import is_name, means
from chance_pareto.readers.labels import counting
from chance_pareto.readers.messages import quote
from chance_pareto.readers.pairs import named_ends, pair_entries
from chance_pareto.readers.table import Table
from chance_pareto.readers.wide import matrix_entries


def graph_entries(table: Table, reading: Reading) -> tuple[Entries, list[Hashable]]:
    """And the vertices that a line of sizes declares, whether or not they have an edge."""
    table, declared = _without_sizes(table, reading)
    layout, origin = reading.layout, table.origin
    if layout == "matrix" or not (layout or reading.columns or not _is_adjacency_table(table)):
        return replace(matrix_entries(table, reading, is_binary=True), form="adjacency table"), []
    if len(table.columns) < 2 or len(reading.columns or "ab") not in (2, 3):
        raise table.error(f"an edge needs two columns, but found {quote(*table.row(0)[:1])}.", 0)
    ends = table.picked(reading.columns) if reading.columns else named_ends(table.headings, "graph")
    if not ends:
        is_indexed = table.headings and means(headings.INDEX, table.heading(0))
        is_indexed = is_indexed and len(table.columns) > 2 and table.is_distinct(0)
        ends = [1, 2] if is_indexed else [0, 1]
        if not layout and not declared:
            _doubt_the_ends(table, *ends)
    entries = pair_entries(table, ends, "graph", reading)
    nouns = [headings.key(table.heading(at)) for at in ends[:2]]
    if layout == "bipartite" or (not layout and KONECT_BIPARTITE in origin.formats):
        left, right = nouns if all(nouns) and nouns[0] != nouns[1] else ("left", "right")
        labels: list[Hashable] = [f"{left} {label}" for label in entries.labels]
        elements: list[Hashable] = [f"{right} {label}" for label in entries.elements]
        return replace(entries, labels=labels, elements=elements, form="bipartite pairs"), []
    two_kinds = all(means(headings.THING, noun) for noun in nouns) and nouns[0][:3] != nouns[1][:3]
    if two_kinds and not layout and not set(entries.labels).isdisjoint(entries.elements):
        raise table.error(
            f"the columns {table.named(*ends[:2])} may number different things, as in a bipartite "
            f"graph. If so, use {origin.flag('layout', 'bipartite')} or the objective "
            f"set-coverage; if an id is one vertex in both, {origin.flag('layout', 'pairs')}."
        )
    return replace(entries, form=entries.form.replace("pairs", "edge list", 1)), declared


def _without_sizes(table: Table, reading: Reading) -> tuple[Table, list[Hashable]]:
    """A first row "n m", as in Gset; or "n n m", or "n"."""
    top, count = table.row(0), len(table) - 1
    is_counts = all(text.isascii() and text.isdigit() and len(text) < 9 for text in top)
    if table.headings or not table.origin.is_file or not is_counts or reading.header is False:
        return table, []
    sizes, rest = list(map(int, top)), table.below_first()
    if not count or not 0 < len(sizes) <= 3 or len(rest.columns) < 2:
        return table, []
    n, m, is_short = sizes[0], sizes[-1], len(sizes) != len(rest.row(0))
    if len(sizes) == 3 and not (is_short and sizes == [n, n, count]):
        return table, []
    if set(sizes) == {count} and len(rest.columns) == count > 2:  # above an adjacency table
        return rest, []
    if not (is_short or reading.header or count in (m, 2 * m) or m > n + 1):
        return table, []
    used = rest.values(0) | rest.values(1)
    if not all(text.isdigit() and len(text) < 9 for text in used):
        return table, []
    first = int("0" not in used)
    fits = max(map(int, used)) < n + first and n <= 100 * len(used)
    agrees = len(sizes) > 1 and count in (m, 2 * m)
    if len(sizes) == 1 and n in (len(used), count):
        return rest, []
    if fits and (reading.header or (agrees and (is_short or m > n))):
        table.origin.notes.append(
            f"took {quote(' '.join(top))} as the counts of vertices and edges"
        )
        return rest, counting(n, first)
    if agrees and n == len(used) and str(m) not in used:
        return rest, []
    if (fits and count > 3) or is_short or reading.header:
        yes, no = (table.origin.flag("header", word) for word in (True, False))
        raise table.error(
            f"{quote(' '.join(top))} may count the vertices and edges, and {len(used):,} and "
            f"{count:,} follow. Unless the file is truncated, use {yes} if it does, or else {no}.",
            0,
        )
    return table, []


def _is_adjacency_table(table: Table) -> bool:
    size, width = len(table), len(table.columns)
    if size > 1 and table.headings and table.values(0) == set(map(str, table.headings[1:])):
        return True
    is_labelled = width == size + 1 and table.content(0) == "text"
    columns = range(is_labelled, width)
    if len(columns) < 3 or named_ends(table.headings, "graph"):
        return False
    if all(table.truths(at) is not None for at in columns):
        return True
    if len(columns) != size or any(table.content(at) == "text" for at in columns):
        return False
    rows = [[str(table.columns[at][row]) for at in columns] for row in range(size)]
    is_hollow = not any(row[at].strip("0.,e+") for at, row in enumerate(rows))
    return size > 5 or is_hollow or rows == [list(row) for row in zip(*rows, strict=True)]


def _doubt_the_ends(table: Table, tail: int, head: int) -> None:
    """An edge's ends are labels of one kind. Stop where other columns fit that as well."""
    flag, width = table.origin.flag, len(table.columns)
    contents = {at: table.content(at) for at in range(tail, min(width, tail + 5))}
    values = {at: table.values(at) - {""} for at in contents if contents[at] != "fractions"}
    edges = f"If these are edges, use {table.choosing(tail, head)}."
    if table.find(headings.LATITUDE) or not {tail, head} <= values.keys():
        raise table.error(
            f"the columns {table.named(tail, head)} look like nodes with coordinates, or a matrix. "
            f"For points, use {flag('kind', 'points')} and {flag('radius', 5)} or the like. {edges}"
        )
    if means(f"{headings.MEAN}|weight|value", table.heading(head)):
        raise table.error(f"a column of weights stands where the target belongs. {edges}")

    def overlap(columns: tuple[int, int]) -> float:
        left, right = (values[at] for at in columns)
        return len(left & right) / max(len(left | right), 1)

    shared, is_keyed = overlap((tail, head)), table.is_distinct(tail) and len(table) > 1
    rivals = [at for at in values if at > head and len(values[at]) > 1]
    best = max(combinations(values, 2), key=overlap)
    alike = [at for at in rivals if contents[at] in (contents[tail], contents[head])]
    is_path = table.columns[tail][1:].tolist() == table.columns[head][:-1].tolist()
    is_path = is_path and is_keyed and not any(overlap((head, at)) > 0.5 for at in rivals)
    if not table.headings and any("" in table.values(at) and overlap((head, at)) for at in alike):
        raise table.error(
            f"the rows differ in length, and may list each vertex's neighbours. If so, use "
            f"{flag('layout', 'lists')}. Quote a label that holds the separator. {edges}"
        )
    if alike and (not shared or (is_keyed and not is_path) or overlap(best) > 2 * shared):
        other = best if best != (tail, head) else (head, alike[0])
        raise table.error(
            f"an edge's ends may be the columns {table.named(tail, head)}, or others. Name them, "
            f"as in {table.choosing(*other)}. For lists of neighbours, use {flag('layout', 'lists')}."
        )
    unlike = contents[tail] != contents[head] and len(table) > 4
    if is_keyed and (is_name(table.heading(tail)) or (not shared and (table.headings or unlike))):
        raise table.error(f"this looks like a table of nodes: each has one row. {edges}")
