"""DIMACS graphs: "p edge n m", then "e u v" or "a u v w" a line, or bare "u v" as in PACE."""

import re
from array import array

import numpy as np

from chance_pareto.readers import limits
from chance_pareto.readers.edges import Edges
from chance_pareto.readers.labels import counting_labels
from chance_pareto.readers.messages import quote
from chance_pareto.readers.text import Text

_PROBLEM = re.compile(r"p\s+[A-Za-z]\w*\s+([0-9]{1,30})\s+([0-9]{1,30})")
_EDGE = re.compile(r"(?:[ea]\s+)?([0-9]{1,30})\s+([0-9]{1,30})(?:\s.*)?")
_COMMENT_MARKS = ("c", "#", "%")


def is_dimacs(text: Text) -> bool:
    lines = (line.strip() for _, _, line in text.lines())
    first = next((line for line in lines if line and not line.startswith(_COMMENT_MARKS)), "")
    return _PROBLEM.fullmatch(first) is not None


def read_dimacs(text: Text) -> Edges:
    vertices = declared = problem_line = vertex_lines = 0
    ends = array("i")
    for number, _, raw in text.lines():
        line = raw.strip()
        if not line or line.startswith(_COMMENT_MARKS):
            continue
        if not problem_line and (sizes := _PROBLEM.fullmatch(line)):
            vertices, declared, problem_line = int(sizes[1]), int(sizes[2]), number
            limits.check(text.name, vertices, limits.MAX_ITEMS, "vertices", number)
            limits.check(text.name, declared, limits.MAX_ENTRIES, "edges", number)
        elif edge := _EDGE.fullmatch(line):
            tail, head = int(edge[1]), int(edge[2])
            if not (1 <= tail <= vertices and 1 <= head <= vertices):
                raise text.error(f"{quote(line)} has a vertex outside 1 to {vertices:,}.", number)
            ends.extend((tail - 1, head - 1))
        elif line.split()[0] in ("n", "v"):
            vertex_lines += 1
        else:
            raise text.error(f"expected an edge such as 'e 1 2' but found {quote(line)}.", number)
    tails, heads = np.array(ends, dtype=np.int32).reshape(-1, 2).T
    # Some published instances count each edge in both directions and list it once.
    if len(tails) < declared and 2 * len(tails) != declared:
        raise text.error(
            f"{declared:,} edges are declared, but {len(tails):,} follow. "
            "The file is truncated, or that line is wrong.",
            problem_line,
        )
    if len(tails) != declared:
        text.notes.append(f"{text.name} declares {declared:,} edges and lists {len(tails):,}")
    if vertex_lines:
        text.notes.append(f"ignored the vertex attributes in {text.name}")
    return Edges(counting_labels(vertices), tails, heads, text.described("DIMACS"), text.notes)
