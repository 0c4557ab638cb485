"""The coverage problems of the GECCO competition, from the files of IOHprofiler's package `ioh`."""

from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import sparse

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.structures import Graph

FIRST = 2100


class Contest(NamedTuple):
    """A set is feasible if its mean cost plus its standard deviation is within the budget."""

    graph: Graph
    costs: dict[str, Floats]
    budget: float


def contest(number: int) -> Contest:
    spec = find_spec("ioh")
    assert spec
    folder = Path(str(spec.origin)).with_name("static")

    def numbers(name: str) -> Floats:
        return np.array((folder / name).read_text().split(), float)

    listing = (folder / "example_list_maxcoverage").read_text().splitlines()
    line = list(filter(str.strip, listing))[number - FIRST].strip()
    edges_file, _, _, costs_file, *spread = line.split("|")
    means, budget = numbers(costs_file)[:-1], float(numbers(costs_file)[-1])
    if spread and "/" in spread[0]:
        stds = np.sqrt(numbers(spread[0]))
    else:
        stds = np.full(len(means), float(spread[0]) if spread else 0.0)
    # The first number says whether it is directed, which coverage ignores.
    ends = numbers(edges_file)[1:].astype(int).reshape(-1, 2) - 1
    ends = ends[ends[:, 0] != ends[:, 1]]
    arcs = sparse.csr_array((np.ones(len(ends)), tuple(ends.T)), shape=(len(means),) * 2)
    adjacency, labels = (arcs + arcs.T).sorted_indices(), range(1, len(means) + 1)
    structure = adjacency.indptr.astype(np.int32), adjacency.indices.astype(np.int32)
    graph = Graph([*labels], *structure, frozenset(), (f"problem {number} of ioh",), [*labels])
    return Contest(graph, {"mean": means, "std": stds}, budget)
