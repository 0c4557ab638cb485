"""What a researcher would otherwise run: GSEMO in Python, on NumPy or on ioh's evaluator."""

import bisect
import math
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

Evaluate = Callable[[Any], tuple[float, float]]  # bits -> value, weight


def ioh_graphs() -> list[tuple[int, nx.Graph]]:
    """ioh's first MaxCoverage problems, which allow ten items, with their graphs."""
    import ioh

    static = Path(ioh.__file__).parent / "static"
    rows = (static / "example_list_maxcoverage").read_text().splitlines()[:4]
    files = [(static / row.partition("|")[0]).read_text().splitlines() for row in rows]
    return [(2100 + i, nx.parse_edgelist(lines[1:], nodetype=int)) for i, lines in enumerate(files)]


def ioh_evaluator(number: int) -> Evaluate:
    import ioh

    problem = ioh.get_problem(number, problem_class=ioh.ProblemClass.GRAPH)
    return lambda bits: (problem(bits.tolist()), float(bits.sum()))


def numpy_evaluator(adjacency: Any, samples: int, alpha: float) -> Evaluate:
    """Coverage and the sampled iid weight, from scratch."""
    n = adjacency.shape[0]
    closed = sparse.csr_array(adjacency + sparse.eye_array(n))
    weights = np.random.default_rng(0).uniform(0, 2 * n, (n, samples)).astype(np.float32)
    place = samples - math.ceil(samples * alpha)

    def evaluate(bits: Any) -> tuple[float, float]:
        sums = weights[np.flatnonzero(bits)].sum(axis=0)
        return float(np.count_nonzero(closed @ bits)), np.partition(sums, place)[place]

    return evaluate


def python_gsemo(evaluate: Evaluate, start: list[Any], budget: float, iterations: int) -> float:
    """Seconds an iteration, from the given non-dominated sets on."""
    random, n = np.random.default_rng(1), len(start[0])
    population = sorted(((*evaluate(bits), bits) for bits in start), key=lambda member: member[0])
    began = time.perf_counter()
    for _ in range(iterations):
        flips = random.choice(n, random.binomial(n, 1 / n), replace=False)
        if len(flips) == 0:
            continue
        bits = population[random.integers(len(population))][2].copy()
        bits[flips] ^= True
        value, weight = evaluate(bits)
        rival = bisect.bisect_left(population, value, key=lambda member: member[0])
        if weight <= (population[rival][1] if rival < len(population) else budget):
            population = [m for m in population if m[0] > value or m[1] < weight]
            bisect.insort(population, (value, weight, bits), key=lambda member: member[0])
    return (time.perf_counter() - began) / iterations
