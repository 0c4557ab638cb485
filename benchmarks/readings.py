"""Other readings of the paper, beside its published values, sizes and populations."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy import special

from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.selection import SELECTIONS
from chance_pareto.model.samples import draw_samples
from chance_pareto.readers.loading import load_function, load_weights
from chance_pareto.report.cells import Cell
from chance_pareto.report.published import Published, published_results
from chance_pareto.search import item_weights, make_evaluator, make_objective, run_key
from chance_pareto.search.choices import PAPER_ITERATIONS
from chance_pareto.search.plugins.building import built, import_library, users_cache
from chance_pareto.search.plugins.files import read_plugin
from chance_pareto.search.settings import Settings, sample_rank

from tables import Rows

SAMPLES, SEEDS = 250, (1, 2)
# Each reading, and the cells that it can change.
READINGS = {
    "Ours": lambda cell: True,
    "A tie keeps the old member": lambda cell: not cell.samples,
    "The first w is n": lambda cell: cell.algorithm == "asw-gsemo",
    "The rank counts from 0": lambda cell: cell.samples,
    "Samples are redrawn for each evaluation": lambda cell: cell.samples,
    "A mutation that flips nothing is redrawn": lambda cell: True,
}
PACKAGE_FOLDER, TIE, FIRST_WIDTH, RANK, FRESH_SAMPLES, REDRAWN = READINGS


@cache
def variants() -> Any:
    files = read_plugin(str(Path(__file__).with_suffix(".pyx")))
    return import_library(built(files, users_cache()))


def run(reading: str, cell: Cell, problem: tuple[Any, Any, Any], seed: int) -> tuple[Any, Any]:
    """Its archive and its loop."""
    function, weights, samples = problem
    n = len(function.labels)
    budget = n * n // {"n^2/2": 2, "n^2": 1}[cell.budget]
    alpha = cell.alpha + (reading == RANK) / (2 * SAMPLES)
    choices = cell.algorithm, cell.evaluator, cell.samples, PAPER_ITERATIONS
    settings = Settings(budget, alpha, *choices, seed)
    if reading == FRESH_SAMPLES:
        rank = sample_rank(SAMPLES, alpha)
        tails = np.random.default_rng(seed).beta(rank, SAMPLES + 1 - rank, PAPER_ITERATIONS)
        evaluator = variants().FreshSamples(item_weights(weights), alpha, -special.ndtri(tails))
    else:
        evaluator = make_evaluator(weights, settings, samples)
    if reading == FIRST_WIDTH:
        selection = variants().WideStart(budget, PAPER_ITERATIONS, n)
    else:
        selection = SELECTIONS[cell.algorithm](budget, PAPER_ITERATIONS)
    archive = Archive(make_objective(function), evaluator, budget)
    key = run_key(function, weights, settings)
    loop = variants().OpenLoop(archive, selection, key, reading == TIE, reading == REDRAWN)
    loop.advance(PAPER_ITERATIONS)
    return archive, loop


def reports(reading: str, archive: Any, loop: Any) -> Iterator[tuple[str, tuple[float, ...]]]:
    """The value, size and population that each way of reporting the run gives."""
    value, _, size, *_ = archive.point(-1)
    yield reading, (value, size, len(archive))
    if reading == PACKAGE_FOLDER:
        largest = max(archive.point(place)[2] for place in range(len(archive)))
        yield "The largest final member is reported", (value, largest, len(archive))
        yield "The peaks of the run are reported", (value, loop.peak_size, loop.peak_population)


def differences(found: tuple[float, ...], paper: Published) -> list[float]:
    return list(np.divide(found, [paper.mean, paper.size, paper.population or np.nan]) - 1)


def readings(graphs: dict[str, Any]) -> Rows:
    yield ["Reading", "Runs", "Value", "Size", "Population"]
    problems = {}
    for name, adjacency in graphs.items():
        function, _ = load_function(adjacency)
        for model in ("iid", "degree"):
            weights = load_weights(function, model)
            problems[name, model] = function, weights, draw_samples(weights, SAMPLES)
    cells = {
        cell: paper
        for cell, paper in published_results().items()
        if cell.graph in graphs and cell.samples in (None, SAMPLES)
    }
    for reading, changes in READINGS.items():
        rows: dict[str, list[list[float]]] = {}
        for cell in filter(changes, cells):
            for seed in SEEDS:
                finished = run(reading, cell, problems[cell.graph, cell.weights], seed)
                for title, found in reports(reading, *finished):
                    rows.setdefault(title, []).append(differences(found, cells[cell]))
        for title, runs in rows.items():
            yield [title, len(runs), *map(mean_and_error, np.transpose(runs))]


def mean_and_error(shares: Any) -> str:
    known = 100 * shares[~np.isnan(shares)]
    return f"{known.mean():+.1f} ± {known.std(ddof=1) / len(known) ** 0.5:.1f}"
