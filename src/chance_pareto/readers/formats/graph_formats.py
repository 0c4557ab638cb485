"""The graph formats that no library reads whole: DIMACS, METIS, Pajek and NetworkX's lines."""

import re
from array import array
from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array

from chance_pareto.model.labels import counting, number_labels
from chance_pareto.model.reading import Reading
from chance_pareto.readers import limits
from chance_pareto.readers.formats.text import data_lines
from chance_pareto.readers.messages import Origin, quote
from chance_pareto.readers.tables.entries import Entries, edge_entries

_COUNT = r"([0-9]{1,18})"
_DIMACS_EDGE = re.compile(rf"(?:[ea]\s+{_COUNT}\s+{_COUNT}(?:\s.*)?|{_COUNT}\s+{_COUNT}\s*)")
_WEIGHT = re.compile(r"^[ \t]*(?:[ea][ \t]+)?[0-9]+[ \t]+[0-9]+[ \t]+([0-9]*\.?[0-9]+)(?!\S)", re.M)
_SAMPLED_CHARACTERS = 2**16
_NETWORKX_EDGE = re.compile(r"(\S+) (\S+) \{(.*)\}")
# NumPy's numbers are written as np.float64(0.5).
_NETWORKX_ATTRIBUTE = re.compile(r"'([^']*)': (?:np\.\w+\(|')?([^,')]*)")
_FRACTION = re.compile(r"': (?:np\.\w+\(|')?[0-9](?:\.|e-)[0-9]")
_METIS_SIZES = re.compile(rf"{_COUNT}\s+{_COUNT}(?:\s+([01]{{1,3}})(?:\s+([0-9]))?)?\s*")


def _positions(origin: Origin, words: list[str], vertices: int, line: int) -> list[int]:
    if not all(re.fullmatch(_COUNT, word) and 1 <= int(word) <= vertices for word in words):
        cause = f"{quote(' '.join(words))} has a vertex outside 1 to {vertices:,}."
        raise origin.error(cause, line)
    return [int(word) - 1 for word in words]


def read_dimacs(origin: Origin, text: str, reading: Reading) -> Entries:
    """ "p edge n m", then "e u v" or "a u v w" a line, or bare "u v" as in PACE."""
    lines = data_lines(text, ("c", "#", "%"))
    first, problem = next(lines)
    vertices, declared = map(int, problem[1].split()[2:])
    limits.check_shape(origin, (vertices,), declared, first)
    ends = array("i")
    for number, line in lines:
        if edge := _DIMACS_EDGE.fullmatch(line[1]):
            ends.extend(_positions(origin, list(filter(None, edge.groups())), vertices, number))
        elif line[1].split()[0] not in ("n", "v"):
            raise origin.error(f"expected an edge such as 'e 1 2', not {quote(line[1])}.", number)
    # Some published instances count each edge in both directions and list it once.
    if len(ends) < 2 * declared and len(ends) != declared:
        cause = f"{declared:,} edges are declared, but {len(ends) // 2:,} follow"
        raise origin.error(f"{cause}. The file is truncated, or that line is wrong.", first)
    if re.search(r"^[nv]\s", text, re.M):
        origin.note(f"ignored the vertex attributes in {origin.name}")
    entries = edge_entries(origin, counting(vertices, 1), ends, undirected=False)
    return _with_weights(entries, text)


def read_metis(origin: Origin, text: str, reading: Reading) -> Entries | None:
    """It has no signature: "n m", then a line of neighbours for each vertex, which must agree."""
    _, top = next(data_lines(text, ("%",)), (0, None))
    sizes = top and not (reading.layout or reading.columns) and _METIS_SIZES.fullmatch(top[1])
    if not top or not sizes or int(sizes[1]) > text.count("\n") + 1:
        return None
    n, (has_size, has_weights, has_lengths) = int(sizes[1]), map(int, (sizes[3] or "").zfill(3))
    lines = re.sub(r"\n%.*", "", text[top.end() :]).rstrip().split("\n", n + 1)[1:]
    if len(lines) > n:
        return None
    skipped = has_size + has_weights * int(sizes[4] or 1)
    lists = [line.split()[skipped :: 1 + has_lengths] for line in lines]
    if not all(re.fullmatch(_COUNT, word) for words in lists for word in words):
        return None
    arcs = {(tail, int(word) - 1) for tail, words in enumerate(lists) for word in words}
    if not 0 < len(arcs) == 2 * int(sizes[2]) or any(arc[::-1] not in arcs for arc in arcs):
        return None
    if skipped:
        origin.note(f"ignored the vertex weights in {origin.name}")
    return edge_entries(origin, counting(n, 1), sorted(arcs), undirected=False)


def read_networkx_edges(origin: Origin, text: str, reading: Reading) -> Entries | None:
    """Lines such as "a b {'p': 0.5}". Without fractions in them, they are a plain edge list."""
    if reading.layout or reading.columns or "{'" not in text or not _FRACTION.search(text):
        return None
    lines, ends, attributes = [], [], []
    for number, line in data_lines(text, ("#",)):
        if not (edge := _NETWORKX_EDGE.fullmatch(line[1].strip())):
            return None
        lines.append(number)
        ends.append((edge[1], edge[2]))
        attributes.append(dict(_NETWORKX_ATTRIBUTE.findall(edge[3])))
    if not ends:
        return None
    (tails, rows), (heads, columns) = map(number_labels, zip(*ends, strict=True))
    matrix = coo_array((np.ones(len(ends)), (rows, columns)), shape=(len(tails), len(heads)))
    return Entries(
        origin, "edge list", tails, heads, matrix, True, "", lines, attributes=attributes
    )


def read_pajek(origin: Origin, text: str, reading: Reading) -> Entries:
    """NetworkX's reader takes a second section for more of the first."""
    names: list[str] = []
    ends, undirected, section, row = array("i"), array("b"), "", 0
    for number, line in data_lines(text, ("%",)):
        words = re.findall(r'"[^"]*"|\S+', line[1])
        if words[0].startswith("*"):
            section, row = words[0].lower(), 0
            if section == "*vertices" and not names and re.fullmatch(_COUNT, "".join(words[1:2])):
                limits.check(origin, int(words[1]), limits.MAX_ITEMS, "vertices", number)
                names = [str(vertex + 1) for vertex in range(int(words[1]))]
            elif not re.fullmatch(r"\*(network|matrix|(arcs|edges)(list)?)", section):
                raise origin.error(f"cannot use the section {quote(line[1])}.", number)
        elif section == "*vertices":
            (vertex,) = _positions(origin, words[:1], len(names), number)
            names[vertex] = words[:2][-1].strip('"')
        else:
            if section == "*matrix" and len(words) == len(names):
                heads = (str(at + 1) for at, word in enumerate(words) if word.strip("0."))
                words = [str(row := row + 1), *heads]
            elif not section.endswith("list"):
                words = [*words, ""][:2] if section in ("*arcs", "*edges") else [line[1], ""]
            tail, *others = _positions(origin, words, len(names), number)
            ends.extend(end for head in others for end in (tail, head))
            undirected.extend([section.startswith("*edges")] * len(others))
    labels = list(names) if len(set(names) - {""}) == len(names) else counting(len(names), 1)
    entries = edge_entries(origin, list(labels), ends, np.array(undirected))
    return _with_weights(entries, re.split(r"(?im)^\s*\*(?:arcs|edges)\b", text, maxsplit=1)[-1])


def _with_weights(entries: Entries, edges: str) -> Entries:
    """With those of the first lines, so that a note can say that they are not read."""
    weights = _WEIGHT.findall(edges[:_SAMPLED_CHARACTERS])
    return replace(entries, weights=np.array(weights, dtype=np.float64))
