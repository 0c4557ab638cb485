"""Time the kernel beside its peers, and measure jobs and the hybrid solver. Prints Markdown.

Run it with nothing else running. Without --graph-dir it uses generated graphs of the paper's sizes.
"""

import argparse
import csv
import time
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from chance_pareto import solve
from chance_pareto.pipeline.graph_dir import find_local
from chance_pareto.readers import read_graph

from influence import influence
from jobs import job_cost, python_seconds
from peers import ioh_evaluator, ioh_graphs, numpy_evaluator, python_gsemo
from plugins import compiled_rule, python_function
from readings import readings
from tables import Rows, print_table

SIZES = {"ca-GrQc": (4158, 3), "ca-HepPh": (11204, 10), "ca-AstroPh": (17903, 11)}
PEER_ITERATIONS = 2000

Graphs = dict[str, Any]


def load_graphs(folder: str | None) -> Graphs:
    if folder is None:
        return {
            f"generated, n = {n}": nx.to_scipy_sparse_array(nx.powerlaw_cluster_graph(n, m, 0.7, 1))
            for n, m in SIZES.values()
        }
    files = {name: find_local(folder, name) or Path(folder, f"{name}.txt") for name in SIZES}
    graphs = {name: read_graph(file, largest_component=True) for name, file in files.items()}
    return {
        name: sparse.csr_array((np.ones(len(graph.indices)), graph.indices, graph.indptr))
        for name, graph in graphs.items()
    }


def peers(graphs: Graphs) -> Rows:
    yield ["Graph", "Peer", "Peer, µs an iteration", "Kernel", "Ratio"]
    for name, adjacency in graphs.items():
        problem = {"weights": "iid", "budget": "n^2/2", "alpha": 0.1, "samples": 1000}
        yield [name, "NumPy", *beside(adjacency, problem, numpy_evaluator(adjacency, 1000, 0.1))]
    for number, graph in ioh_graphs():
        adjacency, n = nx.to_scipy_sparse_array(graph, sorted(graph)), len(graph)
        problem = {"weights": {"mean": [1] * n, "std": [0] * n}, "budget": 10, "alpha": 0.1}
        yield [f"ioh {number}, n = {n}", "ioh", *beside(adjacency, problem, ioh_evaluator(number))]


def beside(adjacency: Any, problem: dict[str, Any], evaluate: Any) -> list[str]:
    """A peer would take hours, so it is timed from the kernel's front at half of a run."""
    ours = solve(adjacency, **problem, algorithm="gsemo")
    halfway = solve(adjacency, **problem, algorithm="gsemo", iterations=ours.iterations // 2)
    start = [np.isin(np.arange(ours.n), items) for items in halfway.front["selection"][::10]]
    theirs = python_gsemo(evaluate, start, ours.budget, PEER_ITERATIONS)
    kernel = ours.seconds / ours.iterations
    return [f"{theirs * 1e6:,.0f}", f"{kernel * 1e6:.2f}", f"{theirs / kernel:,.0f}×"]


def jobs(graphs: Graphs) -> Rows:
    yield ["Process", "Start-up, ms", "Search, s", "Peak memory, MB"]
    yield ["Python alone", f"{python_seconds('pass') * 1e3:.0f}", "", ""]
    yield ["Python, importing NumPy", f"{python_seconds('import numpy') * 1e3:.0f}", "", ""]
    name, largest = list(graphs.items())[-1]
    for name_of, adjacency in (graphs | {f"{name} × 10": tenfold(largest)}).items():
        for algorithm in ("gsemo", "asw-gsemo"):
            cost = job_cost(adjacency, algorithm, 1000)
            figures = f"{cost.start_up * 1e3:.0f}", f"{cost.search:.2f}", f"{cost.megabytes:.0f}"
            yield [f"{name_of}, {algorithm}", *figures]


def tenfold(adjacency: Any) -> Any:
    """A random graph with each of this one's degrees ten times over."""
    degrees = np.tile(np.diff(adjacency.indptr), 10)
    stubs = np.random.default_rng(0).permutation(np.repeat(np.arange(len(degrees)), degrees))
    ends = stubs.reshape(2, -1)
    return sparse.csr_array((np.ones(ends.shape[1]), tuple(ends)), shape=(len(degrees),) * 2)


def hybrid(graphs: Graphs) -> Rows:
    yield ["Graph", "B", "α", "Best known", "Hybrid", "Bound", "Gap", "Seconds"]
    with Path(__file__).with_name("tight-budgets.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["graph"] in graphs]
    for row in rows:
        began = time.perf_counter()
        result = solve(graphs[row["graph"]], "iid", budget=row["budget"], alpha=float(row["alpha"]))
        gap = f"{1 - result.value / result.upper_bound:.2%}"
        seconds = f"{time.perf_counter() - began:.1f}"
        instance = row["graph"], row["budget"].replace("*", ""), row["alpha"], row["best_known"]
        yield [*instance, result.value, result.upper_bound, gap, seconds]


def main() -> None:
    sections = {"peers": peers, "jobs": jobs, "hybrid": hybrid}
    sections |= {"function": lambda graphs: python_function(), "rule": compiled_rule}
    sections |= {"influence": influence, "readings": readings}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graph-dir", help="a folder with the paper's three graphs")
    parser.add_argument("--only", choices=sections)
    options = parser.parse_args()
    graphs = load_graphs(options.graph_dir)
    usual = [name for name in sections if name != "readings"]  # which is slow, and times nothing
    for name in [options.only] if options.only else usual:
        print_table(name, sections[name](graphs))


if __name__ == "__main__":
    main()
