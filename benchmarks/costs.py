"""Costs that are skewed, correlated or simulated, beside SCIP and references. Prints Markdown.

FOLDER is that of solvers.py. Its further.csv lists the `saa` family. Run it with nothing else
running.
"""

import argparse
import math
import resource
import runpy
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy import special
from solvers import TOLERANCE, against_scip, cases, timed

from chance_pareto import solve

from tables import Rows, print_table

PORTFOLIOS = 6
INFLATION = 0.08  # the standard deviation of its logarithm


def portfolio(seed: int, n: int = 60) -> tuple[pd.DataFrame, float]:
    """And a budget. Odd seeds have a few large projects. Benefits follow the costs."""
    random = np.random.default_rng(seed)
    likely = random.lognormal(4, 0.8, n) if seed % 2 else random.uniform(20, 200, n)
    shares = {"low": (0.7, 0.95), "high": (1.1, 2.5), "benefit": (0.8, 1.4)}
    table = pd.DataFrame({name: likely * random.uniform(*own, n) for name, own in shares.items()})
    return table.assign(likely=likely).round(1), round(likely.sum() * (0.3 + 0.15 * (seed % 3)))


def three_points(options: argparse.Namespace) -> Rows:
    yield ["60 projects", "α", "Problems", "Proven", "Largest gap", "Median, s"]
    for law, alpha in (("triangular", 0.2), ("pert", 0.05), ("triangular", 0.01)):
        given = {"distribution": law, "alpha": alpha, **options.limits}
        problems = map(portfolio, range(PORTFOLIOS))
        runs = [timed(solve, table, budget=budget, **given) for table, budget in problems]
        proven, gap = sum(run.optimal for run, _ in runs), max(run.gap for run, _ in runs)
        yield [
            law,
            alpha,
            len(runs),
            proven,
            f"{gap:.2%}",
            f"{np.median([s for _, s in runs]):.1f}",
        ]


def inflated_risk(table: pd.DataFrame, budget: float) -> float:
    """Apart from the package: triangles on a fine grid, and then the inflation in closed form."""
    step = budget / 200_000
    size = 1 << math.ceil(math.log2(table.high.sum() / step + 2))
    edges, transform = (np.arange(size + 1) - 0.5) * step, 1
    for low, likely, high in table[["low", "likely", "high"]].itertuples(index=False):
        rising = (edges.clip(low, likely) - low) ** 2 / (likely - low)
        falling = high - likely - (high - edges.clip(likely, high)) ** 2 / (high - likely)
        transform = transform * np.fft.rfft(np.diff(rising + falling) / (high - low))
    totals = np.arange(1, size) * step
    return float(np.fft.irfft(transform)[1:] @ special.ndtr(np.log(totals / budget) / INFLATION))


def best_under_inflation(table: pd.DataFrame, budget: float, alpha: float, floor: float) -> float:
    """The best true value among the exact optima of many normal models near the true law."""
    low, likely, high = (table[name].to_numpy() for name in ("low", "likely", "high"))
    means, growth = (low + likely + high) / 3, math.exp(INFLATION**2)
    own = (low**2 + likely**2 + high**2 - low * likely - low * high - likely * high) / 18
    covariance = growth * (growth - 1) * np.outer(means, means) + np.diag(growth**2 * own)
    stds = np.sqrt(covariance.diagonal())
    model = {"objective": "sum", "correlation": covariance / np.outer(stds, stds), "alpha": alpha}
    costs = {"mean": means * math.sqrt(growth), "std": stds}
    for share in np.linspace(1.01, 0.99, 41):
        found = solve(table.benefit.to_numpy(), costs, budget=budget * share, time_limit=2, **model)
        if found.value <= floor:
            break
        if inflated_risk(table.loc[found.selection], budget) <= alpha:
            return found.value
    return floor


def simulator(options: argparse.Namespace) -> Rows:
    yield ["Portfolio", "α", "Of the best known", "Stated gap", "True risk", "Stated", "Seconds"]
    for seed in range(PORTFOLIOS):
        (table, budget), alpha = portfolio(seed), (0.2, 0.05)[seed // 3]

        def draw(random: np.random.Generator, rows: int, table: pd.DataFrame = table) -> np.ndarray:
            costs = random.triangular(table.low, table.likely, table.high, (rows, len(table)))
            return costs * random.lognormal(0, INFLATION, (rows, 1))

        given = {"objective": "sum", "scenarios": draw, "budget": budget, "alpha": alpha}
        result, seconds = timed(solve, table.benefit, **given, **options.limits)
        best = best_under_inflation(table, budget, alpha, result.value)
        risks = inflated_risk(table.loc[result.selection], budget), result.risk
        figures = f"{result.value / best:.2%}", f"{result.gap:.1%}", *(f"{r:.4f}" for r in risks)
        yield [seed + 1, alpha, *figures, f"{seconds:.1f}"]


def correlated(options: argparse.Namespace) -> Rows:
    """In turn: 0.3 for every pair, and a matrix of three factors."""

    def twins() -> Iterator[tuple[dict[str, str], dict[str, Any], np.ndarray]]:
        for at, (row, _, twin) in list(enumerate(cases(options)))[:: options.every]:
            n = len(twin["weights"]["mean"])
            if at // options.every % 2 == 0:
                yield row, twin | {"correlation": 0.3}, np.full((n, 1), math.sqrt(0.3))
                continue
            loadings = np.random.default_rng(at).uniform(-0.15, 0.55, (n, 3))
            matrix = loadings @ loadings.T
            np.fill_diagonal(matrix, 1)
            yield row, twin | {"correlation": matrix}, loadings

    return against_scip(twins(), options)


def rows_as_the_law(options: argparse.Namespace) -> Rows:
    from scip import scip_on_rows

    loader = runpy.run_path(str(options.folder / "load.py"))
    yield ["Instance", "α", "Listed", "Value", "Bound", "Seconds", "SCIP's value", "SCIP's bound"]
    for row in loader["rows"](options.folder, "further.csv"):
        if row["family"] == "saa":
            case = loader["load"](row)
            ours, seconds = timed(solve, **case.arguments, **options.limits)
            theirs = scip_on_rows(case.arguments, options.seconds)
            assert max(theirs.value, case.best) <= ours.upper_bound, "a false bound"
            their_bound = math.floor(theirs.bound + TOLERANCE)
            figures = (f"{f:,.0f}" for f in (case.best, ours.value, ours.upper_bound))
            rivals = (f"{figure:,.0f}" for figure in (theirs.value, their_bound))
            yield [row["instance"], row["alpha"], *figures, f"{seconds:.1f}", *rivals]


def graph_run(path: Path, is_varied: bool, limits: dict[str, Any]) -> list[object]:
    from chance_pareto.readers import read_graph

    labels = list(read_graph(path, largest_component=True).labels)
    random, n = np.random.default_rng(1), len(labels)
    means = random.uniform(0.5, 1.5, n) if is_varied else np.ones(n)
    stds = means * (random.uniform(0.2, 0.8, n) if is_varied else 0.5)
    costs = {"item": labels, "mean": means, "std": stds}
    given = {"largest_component": True, "distribution": "lognormal", "budget": 200, "alpha": 0.05}
    result, seconds = timed(solve, path, costs, **given, **limits)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    figures = (
        f"{result.value:,}",
        f"{result.upper_bound:,}",
        f"{result.risk:.4f} ({result.risk_kind})",
    )
    return ["each its own" if is_varied else "all alike", *figures, f"{seconds:.1f}", f"{peak:,}"]


def large_graph(options: argparse.Namespace) -> Rows:
    yield ["Lognormal costs", "Value", "Bound", "Risk", "Seconds", "Peak memory, MB"]
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as fresh:
        for is_varied in (False, True) if options.graph else ():
            yield fresh.submit(graph_run, options.graph, is_varied, options.limits).result()


def kernel(options: argparse.Namespace) -> Rows:
    """The same search under each kind of costs, in turns."""
    graph, random = nx.powerlaw_cluster_graph(1000, 3, 0.7, seed=1), np.random.default_rng(1)
    means = random.uniform(0.5, 1.5, len(graph))
    moments = {"weights": {"mean": means, "std": means * random.uniform(0.1, 0.5, len(means))}}
    rows = random.gamma(10, means / 10, (1000, len(means)))
    kinds = {
        "Normal": moments,
        "Lognormal": moments | {"distribution": "lognormal"},
        "Normal, with one correlation": moments | {"correlation": 0.3},
        "Normal, with a matrix": moments | {"correlation": np.corrcoef(rows.T)},
        "Normal, by 1,000 samples": moments | {"samples": 1000},
        "1,000 rows as the law": {"scenarios": rows, "certify": False},
    }
    given = {"budget": 50, "alpha": 0.1, "algorithm": "asw-gsemo", "iterations": 10**6}
    turns = [[solve(graph, **costs, **given).seconds for costs in kinds.values()] for _ in range(3)]
    seconds = np.median(turns, axis=0)
    yield ["Costs", "µs an iteration", "Over normal costs"]
    for name, own in zip(kinds, seconds, strict=True):
        yield [name, f"{own:.2f}", f"{own / seconds[0]:.1f}×"]


def main() -> None:
    parts = three_points, simulator, rows_as_the_law, correlated, large_graph, kernel
    sections = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--graph", type=Path, help="ca-AstroPh, for large_graph")
    parser.add_argument("--only", choices=sections)
    parser.add_argument("--family")
    parser.add_argument("--every", type=int, default=1, help="take every so manyth instance")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    options.limits = {"time_limit": options.seconds, "seed": options.seed}
    for name in [options.only] if options.only else sections:
        print_table(name, sections[name](options))


if __name__ == "__main__":
    main()
