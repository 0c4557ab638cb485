"""Compare `solve` with the best known values, SCIP, FasterPAM and submodlib. Prints Markdown.

FOLDER holds published instances and their loader, load.py. That has `rows(folder)`, each with a
`family` and an `instance`; `load(row)`, a case with the `arguments` of `solve`, the `best` known
value and the `scale` of a shortfall; and `uncertain(case, seed)`, the arguments of a twin with
normal costs. Run it with nothing else running.
"""

import argparse
import math
import resource
import runpy
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.spatial.distance import cdist

from chance_pareto import Result, solve

from tables import Rows, print_table

TOLERANCE = 1e-3  # of SCIP's bounds


def timed(action: Callable[..., Any], *arguments: Any, **keywords: Any) -> tuple[Any, float]:
    began = time.perf_counter()
    return action(*arguments, **keywords), time.perf_counter() - began


def cases(options: argparse.Namespace) -> Iterator[tuple[dict[str, str], Any, dict[str, Any]]]:
    """Each row with its case and its uncertain twin."""
    loader = runpy.run_path(str(options.folder / "load.py"))
    for seed, row in enumerate(loader["rows"](options.folder)):
        if options.family in (None, row["family"]):
            case = loader["load"](row)
            yield row, case, loader["uncertain"](case, seed)


def by_family(facts: Iterator[dict[str, Any]]) -> Iterator[tuple[Any, pd.DataFrame]]:
    """Each instance's line goes to standard error as it comes."""
    lines = []
    for line in facts:
        print(*(f"{name}={fact}" for name, fact in line.items()), file=sys.stderr, flush=True)
        lines.append(line)
    yield from pd.DataFrame(lines).groupby("family")


def published(options: argparse.Namespace) -> Rows:
    def facts() -> Iterator[dict[str, Any]]:
        for row, case, _ in cases(options):
            result, seconds = timed(solve, **case.arguments, **options.limits)
            assert result.upper_bound >= case.best, f"a false bound on {row['instance']}"
            short = (case.best - result.value) / case.scale
            names = {name: row[name] for name in ("family", "instance", "budget")}
            yield names | {"short": short, "proven": result.optimal, "seconds": seconds}

    yield ["Family", "Instances", "Best known", "Proven", "Most short", "Median, s", "Longest, s"]
    for family, runs in by_family(facts()):
        counts = len(runs), (runs["short"] <= 0).sum(), runs["proven"].sum()
        seconds = (f"{figure:.1f}" for figure in runs["seconds"].agg(["median", "max"]))
        yield [family, *counts, f"{runs['short'].max():.2%}", *seconds]


def siting(options: argparse.Namespace) -> Rows:
    """FasterPAM starts afresh until the same time is up, and its last start may overrun."""
    import kmedoids

    loader = runpy.run_path(str(options.folder / "load.py"))
    yield ["Instance", "Sites", "Over the optimum", "Proven gap", "Seconds", "FasterPAM", "Starts"]
    for row in loader["rows"](options.folder, "further.csv"):
        if row["family"] == "tsp":
            given, least, losses = loader["load"](row).arguments, float(row["best"]), []
            ours, seconds = timed(solve, **given, **options.limits)
            assert ours.distance_bound <= least, f"a false bound on {row['instance']}"
            deadline = time.perf_counter() + options.seconds
            while time.perf_counter() < deadline:
                problem = given["problem"], given["max_items"]
                losses.append(kmedoids.fasterpam(*problem, random_state=len(losses)).loss)
            over = (f"{total / least - 1:.3%}" for total in (ours.total_distance, min(losses)))
            figures = next(over), f"{ours.gap:.3%}", f"{seconds:.1f}", next(over), len(losses)
            yield [row["instance"], row["budget"], *figures]


def uncertain(options: argparse.Namespace) -> Rows:
    return against_scip(((row, twin, None) for row, _, twin in cases(options)), options)


def against_scip(twins: Iterator[tuple[Any, Any, Any]], options: argparse.Namespace) -> Rows:
    """Each twin comes after its row, and before the loadings of its costs on common factors."""
    from scip import scip_solve

    def facts() -> Iterator[dict[str, Any]]:
        for row, twin, loadings in twins:
            ours = solve(**twin, **options.limits)
            theirs = scip_solve(twin, options.seconds, loadings)
            their_bound = math.floor(theirs.bound + TOLERANCE)  # all values are whole
            assert theirs.value <= ours.upper_bound, f"a false bound on {row['instance']}"
            names = {name: row[name] for name in ("family", "instance", "budget")}
            values = {"value": ours.value, "rival": theirs.value}
            bounds = {"bound": ours.upper_bound, "rival_bound": their_bound}
            yield names | values | bounds | {"proven": ours.optimal, "rival_proven": theirs.optimal}

    yield ["Family", "Value: better, same, worse", "Bound: the same three", "Proven", "By SCIP"]
    for family, runs in by_family(facts()):
        leads = runs["value"] - runs["rival"], runs["rival_bound"] - runs["bound"]
        tallies = (f"{(d > 0).sum()}, {(d == 0).sum()}, {(d < 0).sum()}" for d in leads)
        yield [family, *tallies, runs["proven"].sum(), runs["rival_proven"].sum()]


def random_sets(n: int, size: int, law: str, seed: int) -> dict[str, Any]:
    random = np.random.default_rng(seed)
    pairs = np.repeat(np.arange(n), size), random.integers(0, max(n, 40), size * n)
    sets = sparse.csr_array((np.ones(size * n, dtype=bool), pairs), shape=(n, max(n, 40)))
    means = random.uniform(1, 3, n)
    costs = {"mean": means, law: means * random.uniform(0.05, 0.5, n)}
    return {"problem": sets, "objective": "set-coverage", "weights": costs, "alpha": 0.05}


def small(options: argparse.Namespace) -> Rows:
    yield ["Costs of 11 items", "Problems", "Proven", "Longest, s"]
    for law in ("std", "dispersion"):
        runs = [timed(solve, **random_sets(11, 7, law, seed), budget=9) for seed in range(100)]
        proven = sum(result.optimal for result, _ in runs)
        yield [law, len(runs), proven, f"{max(seconds for _, seconds in runs):.2f}"]


def large_run(n: int, algorithm: str) -> list[object]:
    problem = random_sets(n, 10, "std", 1)
    result, seconds = timed(solve, **problem, budget=n / 10, algorithm=algorithm)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    return [f"{n:,}", algorithm, f"{result.gap:.1%}", f"{seconds:.1f}", f"{peak:,}"]


def large(options: argparse.Namespace) -> Rows:
    yield ["Sets of 10 elements", "Algorithm", "Gap", "Seconds", "Peak memory, MB"]
    # A spawned process would inherit this one's peak, which SCIP has raised.
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as fresh:
        for n in (20_000, 200_000, 1_000_000):
            yield from fresh.map(large_run, [n, n], ["greedy", "hybrid"])


def clustered(n: int) -> np.ndarray:
    """Sixty towns of very unequal size and spread."""
    random = np.random.default_rng(1)
    centres, spreads = random.uniform(0, 1000, (60, 2)), 10 ** random.uniform(0.3, 1.6, 60)
    sizes = random.pareto(1.5, 60) + 0.1
    towns = random.choice(60, n, p=sizes / sizes.sum())
    return centres[towns] + random.normal(size=(n, 2)) * spreads[towns, None]


def many_points_run(n: int, sites: int, seconds: float) -> list[object]:
    points = clustered(n)
    given = {"objective": "facility-location", "kind": "points", "max_items": sites}
    result, took = timed(solve, points, **given, time_limit=seconds)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    true = sum(
        cdist(part, points[result.selection]).min(axis=1).sum() for part in np.split(points, 100)
    )
    assert math.isclose(result.total_distance, true, rel_tol=1e-12)
    return [f"{n:,}", f"{sites:,}", seconds, f"{result.gap:.2%}", f"{took:.1f}", f"{peak:,}"]


def many_points(options: argparse.Namespace) -> Rows:
    yield ["Points", "Sites", "Time limit, s", "Proven gap", "Seconds", "Peak memory, MB"]
    runs = (100_000, 500, 10), (100_000, 500, 60), (100_000, 10, 60), (1_000_000, 2000, 60)
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as fresh:
        yield from fresh.map(many_points_run, *zip(*runs, strict=True))


def digits(options: argparse.Namespace) -> Rows:
    from sklearn.datasets import load_digits
    from submodlib import FacilityLocationFunction

    points = load_digits().data
    similarities = np.exp(-cdist(points, points) / points.shape[1])  # as submodlib makes them

    def ours(problem: Any, algorithm: str, kind: str) -> Result:
        given = {"objective": "facility-location", "kind": kind, "algorithm": algorithm}
        return solve(problem, **given, max_items=100)

    def theirs(**given: Any) -> float:
        function = FacilityLocationFunction(n=len(points), mode="dense", **given)
        return sum(gain for _, gain in function.maximize(100, "LazyGreedy", show_progress=False))

    calls: dict[str, list[Callable[[], Any]]] = {
        "submodlib": [
            partial(theirs, sijs=similarities, separate_rep=False),
            partial(theirs, data=points, metric="euclidean"),
        ]
    }
    for name in ("greedy", "hybrid"):
        calls[name] = [partial(ours, similarities, name, "similarities")]
        calls[name].append(partial(ours, points, name, "points"))
    # In turns, since the machine's speed drifts.
    turns = [[[timed(call)[1] for call in pair] for pair in calls.values()] for _ in range(9)]
    yield ["Method", "Value", "Bound", "From similarities, s", "From points, s"]
    for (name, pair), times in zip(calls.items(), np.median(turns, axis=0), strict=True):
        found = pair[0]()
        figures = (found.value, found.upper_bound) if isinstance(found, Result) else (found, None)
        yield [name, *(f"{figure:.2f}" if figure else "" for figure in (*figures, *times))]


def main() -> None:
    parts = published, siting, many_points, uncertain, small, large, digits
    sections = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--only", choices=sections)
    parser.add_argument("--family")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if not (options.folder / "load.py").is_file():
        parser.error(f"there is no load.py in {options.folder}")
    options.limits = {"time_limit": options.seconds, "seed": options.seed}
    for name in [options.only] if options.only else sections:
        print_table(name, sections[name](options))


if __name__ == "__main__":
    main()
