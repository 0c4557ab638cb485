"""Edge lists: two labels a row, as SNAP, networkx and spreadsheets write them."""

import io
import re
import warnings
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from chance_pareto.readers.edges import Edges
from chance_pareto.readers.labels import INTEGER, number_labels
from chance_pareto.readers.pairs import Headings, Pairs, read_pairs
from chance_pareto.readers.table import Table, column_key, is_comment, split_table
from chance_pareto.readers.text import Text

MAY_BE_TRUNCATED = "may be truncated"

_HEADINGS = Headings(
    first=r"(source|src|from|tail|start|origin)(node|vertex)?(id|name|label)?",
    second=r"(target|dst|dest|destination|to|head|end)(node|vertex)?(id|name|label)?",
    either=r"(node|vertex|id|item)(id)?[12ab]?|[uv]",
    example="source,target",
    share_labels=True,
)
_SNAP_COUNT = re.compile(r"^# Nodes: \d+ Edges: (\d{1,18})\s*$", re.M)
_NETWORKX_ATTRIBUTES = re.compile(r"^(\S+ \S+) \{(?:'.*)?\}$", re.M)
_PLAIN_HEADER = re.compile(r"(source[, \t]target|from[, \t]to)\n", re.I)
_NOT_PLAIN_INTEGERS = re.compile(r"[^0-9 \t\n,]")
_LEADING_ZERO = re.compile(r"0(?<![0-9]0)[0-9]")


def read_edge_list(text: Text) -> Edges:
    edges = _read_plain_integers(text) or _read_any_labels(text)
    declared = _SNAP_COUNT.search(text.opening)
    if declared and int(declared[1]) > len(edges.tails):
        text.notes.append(
            f"{text.name} {MAY_BE_TRUNCATED}: its comment declares {int(declared[1]):,} edges, "
            f"and it has {len(edges.tails):,}"
        )
    return edges


def _read_plain_integers(text: Text) -> Edges | None:
    """The fast path for large files: comments, a usual header, then only two integers a line."""
    start = next(
        (at for _, at, line in text.lines() if line.strip() and not is_comment(line)),
        None,
    )
    if start is None:
        return None
    header = _PLAIN_HEADER.match(text.content, start)
    body = text.content[header.end() if header else start :].strip()
    if not body:
        return None
    if _NOT_PLAIN_INTEGERS.search(body) or _LEADING_ZERO.search(body):  # "007" is not "7"
        return None
    try:
        separator = "," if "," in body else None
        # Before 2.3, NumPy only warns of an integer that is too large, and then wraps it.
        with warnings.catch_warnings(action="error", category=DeprecationWarning):
            ends = np.loadtxt(io.BytesIO(body.encode()), np.int64, delimiter=separator, ndmin=2)
    except (ValueError, DeprecationWarning):
        return None
    if ends.shape[1] != 2:
        return None
    numbers, positions = np.unique(ends, return_inverse=True)
    tails, heads = positions.reshape(-1, 2).T
    labels: list[Hashable] = [str(number) for number in numbers.tolist()]
    edges = Edges(labels, tails, heads, text.described("edge list"), text.notes)
    return edges if header else _without_size_line(edges)


def _read_any_labels(text: Text) -> Edges:
    table = split_table(replace(text, content=_NETWORKX_ATTRIBUTES.sub(r"\1", text.content)))
    _refuse_adjacency_matrix(table)
    table = _without_matrix_size_line(table)
    pairs = read_pairs(table, _HEADINGS)
    _refuse_adjacency_list(table, pairs)
    if pairs.header and column_key(pairs.header.field(pairs.columns[1])) == "weight":
        raise text.error("a column of weights stands where the target belongs.", pairs.header.line)
    if any(len(row.fields) > 2 for row in pairs.rows):
        first, second = pairs.columns
        text.notes.append(f"took edges from columns {first + 1} and {second + 1}; ignored the rest")
    labels, positions = number_labels(pairs.first + pairs.second)
    tails, heads = positions.reshape(2, -1)
    edges = Edges(labels, tails, heads, text.described("edge list"), text.notes)
    return edges if pairs.header else _without_size_line(edges)


def _without_matrix_size_line(table: Table) -> Table:
    """Matrix Market that lost its banner still opens with "n n entries" above its pairs."""
    top, *below = table.rows
    is_size = top.fields[1:] == [top.field(0), str(len(below))]
    if not is_size or not all(len(row.fields) == 2 for row in below):
        return table
    table.skip([top], "the counts of vertices and edges")
    return replace(table, rows=below) if below else table


def _without_size_line(edges: Edges) -> Edges:
    """Drop a first row "n m" when exactly n vertices and m edges follow, and m is none of them."""
    first, second = edges.tails[0], edges.heads[0]
    vertices, count = edges.labels[first], edges.labels[second]
    if len(edges.tails) == 1 or count != str(len(edges.tails) - 1):
        return edges
    used, positions = np.unique([edges.tails[1:], edges.heads[1:]], return_inverse=True)
    if vertices != str(len(used)):
        return edges
    if second in used:
        edges.notes.append(
            f"took the first row ({vertices} {count}) as an edge; if it gives the counts of "
            "vertices and edges, put # before it"
        )
        return edges
    edges.notes.append(
        f"took the first row ({vertices} {count}) as the counts of vertices and edges; "
        "if it is an edge, move it down"
    )
    tails, heads = positions.reshape(2, -1)
    return replace(edges, labels=[edges.labels[at] for at in used], tails=tails, heads=heads)


def _refuse_adjacency_matrix(table: Table) -> None:
    top, *below = table.rows
    size = len(table.rows)
    labelled = size > 3 and top.fields[-len(below) :] == [row.field(0) for row in below]
    bare = size > 2 and all(
        len(row.fields) == size and all(re.fullmatch(r"[01](\.0*(e\+00)?)?", f) for f in row.fields)
        for row in table.rows
    )
    if labelled or bare:
        raise table.text.error(
            "this looks like an adjacency matrix. Give one edge a row, or use Matrix Market.",
            top.line,
        )


def _refuse_adjacency_list(table: Table, pairs: Pairs) -> None:
    """Rows of many lengths, which hold only labels, would lose most of their edges."""
    if pairs.header or len({len(row.fields) for row in pairs.rows}) == 1:
        return
    labels = {*pairs.first, *pairs.second}
    numbered = all(map(INTEGER.fullmatch, labels))
    longer = [row for row in pairs.rows if len(row.fields) > 2]
    extras = [field for row in longer for field in row.fields[2:]]
    if numbered and not all(map(INTEGER.fullmatch, extras)):
        return
    # Words split at spaces may also be the parts of one label, as in "New York Boston".
    words = table.separator == " " and any(field.isalpha() for field in extras)
    if numbered or words or not labels.isdisjoint(extras):
        raise table.text.error(
            f"{table.show(longer[0])} has more fields than other rows. Give one edge a row, and "
            "quote labels that hold the separator; if only the first two fields matter, "
            f"add the header {_HEADINGS.example}.",
            longer[0].line,
        )
