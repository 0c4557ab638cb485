"""Limits, targets and quotas, beside best known values and HiGHS alone. Prints Markdown.

FOLDER is that of solvers.py. It lists the families `mkp` and `scp`. Run it with
nothing else running.
"""

import argparse
import runpy
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from scipy import sparse
from solvers import timed

from chance_pareto import solve

from tables import Rows, print_table

LISTS = "best.csv", "further.csv"
PROBLEMS = 4  # of each kind that is generated


def highs_alone(
    costs: np.ndarray, matrix: Any, highs: np.ndarray, seconds: float, n_whole: int | None = None
) -> tuple[float, float]:
    """The least costs · x with matrix · x <= highs that it finds, and its bound.

    Each x is from 0 to 1, and the first `n_whole` are whole.
    """
    solver, rows, n = highspy.Highs(), sparse.csr_array(matrix, dtype=float), len(costs)
    options = {"output_flag": False, "time_limit": float(seconds), "mip_rel_gap": 0.0}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    whole = np.arange(n_whole or n, dtype=np.int32)
    solver.addVars(n, np.zeros(n), np.ones(n))
    solver.changeColsCost(n, np.arange(n, dtype=np.int32), np.asarray(costs, float))
    solver.changeColsIntegrality(len(whole), whole, np.ones(len(whole), np.uint8))
    lows = np.full(len(highs), -np.inf)
    solver.addRows(len(highs), lows, highs, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
    solver.run()
    return solver.getInfo().objective_function_value, solver.getInfo().mip_dual_bound


def published(options: argparse.Namespace, family: str) -> Iterator[tuple[str, Any, Any]]:
    loader = runpy.run_path(str(options.folder / "load.py"))
    for row in (row for name in LISTS for row in loader["rows"](options.folder, name)):
        if row["family"] == family and options.instance in row["instance"]:
            yield row["instance"], loader["load"](row), loader


def resources(options: argparse.Namespace) -> Rows:
    yield ["Instance", "Best known", "Value", "Short by", "Proven gap", "Seconds", "HiGHS alone"]
    for name, case, _ in published(options, "mkp"):
        given = case.arguments
        ours, seconds = timed(solve, **given, **options.limits)
        assert ours.upper_bound >= case.best, "a false bound"
        use = np.vstack([given["weights"]["cost"], given["limits"].A])
        room = np.r_[given["budget"], given["limits"].ub]
        assert (use[:, ours.selection].sum(axis=1) <= room).all(), "a broken limit"
        theirs, _ = highs_alone(-given["problem"], use, room, options.seconds)
        shares = f"{1 - ours.value / case.best:.3%}", f"{ours.gap:.2%}"
        yield [name, f"{case.best:.0f}", ours.value, *shares, f"{seconds:.1f}", f"{-theirs:.0f}"]


def covers(options: argparse.Namespace) -> Rows:
    yield ["Instance", "Least known", "Cost", "Bound", "Seconds", "HiGHS alone", "Its bound"]
    for name, case, loader in published(options, "scp"):
        given, least = loader["cheapest_cover"](case)
        ours, seconds = timed(solve, **given, **options.limits)
        assert ours.cost_bound <= least, "a false bound"
        needs = -given["problem"].T
        theirs = highs_alone(
            given["weights"]["mean"], needs, -np.ones(needs.shape[0]), options.seconds
        )
        figures = (f"{figure:.0f}" for figure in (least, ours.budget, ours.cost_bound))
        yield [name, *figures, f"{seconds:.1f}", f"{theirs[0]:.0f}", f"{theirs[1]:.1f}"]


def district(seed: int) -> dict[str, Any]:
    """300 sites and 5,000 places. Odd seeds have towns, and even ones are spread evenly."""
    random = np.random.default_rng(seed)
    places, sites = random.uniform(0, 100, (5000, 2)), random.uniform(0, 100, (300, 2))
    if seed % 2:
        places = random.uniform(10, 90, (30, 2))[random.integers(0, 30, 5000)]
        places += random.normal(0, 6, places.shape)
    means = random.uniform(50, 150, len(sites))
    return {
        "problem": dict(zip("xy", sites.T, strict=True)),
        "demand": dict(zip("xy", places.T, strict=True))
        | {"population": random.lognormal(5, 1, len(places)).round()},
        "radius": (8, 12)[seed // 2 % 2],
        "weights": {"mean": means, "std": means * random.uniform(0.1, 0.5, len(means))},
    }


def skewed_target(options: argparse.Namespace) -> Rows:
    yield ["Places", "Radius", "Sites chosen", "Budget", "Bound", "Proven gap", "Seconds"]
    for seed in range(PROBLEMS):
        goal = {"distribution": "lognormal", "target": "90%", "alpha": 0.05}
        ours, seconds = timed(solve, **(given := district(seed)), **goal, **options.limits)
        figures = (
            f"{ours.budget:.1f}",
            f"{ours.cost_bound:.1f}",
            f"{ours.gap:.2%}",
            f"{seconds:.1f}",
        )
        yield [("even", "in towns")[seed % 2], given["radius"], ours.size, *figures]


def reserve(seed: int) -> tuple[sparse.csr_array, np.ndarray, np.ndarray]:
    """The amounts of 20 species in 2,000 units, their quotas, and the units' costs.

    With odd seeds each species has a range; with even ones it is scattered.
    """
    random = np.random.default_rng(seed)
    amounts = random.lognormal(1, 1, (2000, 20)) * (random.random((2000, 20)) < 0.2)
    if seed % 2:
        units, centres = random.random((2000, 1, 2)), random.random((20, 2))
        near = np.linalg.norm(units - centres, axis=2) / random.uniform(0.1, 0.4, 20)
        amounts = 10 * np.exp(-(near**2)) * random.uniform(0.5, 1.5, near.shape) * (near < 1.5)
    amounts = amounts.round(2)
    quotas = (amounts.sum(axis=0) * random.uniform(0.1, 0.3, 20)).round()
    return sparse.csr_array(amounts), quotas, random.uniform(10, 100, 2000).round(2)


def quotas(options: argparse.Namespace) -> Rows:
    yield ["Species", "Question", "Ours", "Proven gap", "Seconds", "HiGHS alone"]
    for seed in range(PROBLEMS):
        amounts, wanted, costs = reserve(seed)
        given = {"objective": "set-coverage", "quota": wanted, **options.limits}
        name = ("scattered", "in ranges")[seed % 2]
        ours, seconds = timed(solve, amounts, {"cost": costs}, target="100%", **given)
        theirs, _ = highs_alone(costs, -amounts.T, -wanted, options.seconds)
        yield [
            name,
            "least cost",
            f"{ours.budget:.2f}",
            f"{ours.gap:.3%}",
            f"{seconds:.1f}",
            f"{theirs:.2f}",
        ]

        budget = round(0.6 * theirs)
        ours, seconds = timed(solve, amounts, {"cost": costs}, budget=budget, **given)
        rows = sparse.block_array([[-amounts.T, sparse.diags_array(wanted)], [costs[None], None]])
        worths, room = np.r_[0 * costs, -np.ones(len(wanted))], np.r_[0 * wanted, budget]
        theirs, _ = highs_alone(worths, rows, room, options.seconds, len(costs))
        yield [
            name,
            "most value",
            f"{ours.value:.5f}",
            f"{ours.gap:.3%}",
            f"{seconds:.1f}",
            f"{-theirs:.5f}",
        ]


def main() -> None:
    sections = {part.__name__: part for part in (resources, covers, skewed_target, quotas)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--only", choices=sections)
    parser.add_argument("--instance", default="", help="a part of the names of those to take")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    options.limits = {"time_limit": options.seconds, "seed": options.seed}
    for name in [options.only] if options.only else sections:
        print_table(name, sections[name](options))


if __name__ == "__main__":
    main()
