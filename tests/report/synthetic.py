"""Made-up runs, progress and traces, shaped like those of a real study."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from chance_pareto.report.catalog import tables_for
from chance_pareto.report.cells import Cell
from chance_pareto.report.published import PUBLISHED_FINGERPRINTS, published_results
from chance_pareto.report.tables import write_tables

BASE = Cell("g", "iid", "n^2", 0.1, 100, "asw-gsemo", "sampling")
CHEBYSHEV = BASE._replace(samples=None, evaluator="chebyshev")


def runs_of(cell: Cell, values: Iterable[float], **columns: object) -> pd.DataFrame:
    """A run for each value. Keywords replace the other columns."""
    listed = list(values)
    defaults = {
        "seed": range(1, len(listed) + 1),
        "value": listed,
        "size": 10,
        "weight": 100.0,
        "population": 20,
        "seconds": 0.5,
        "risk": 0.0,
        "risk_kind": "exact",
        "upper_bound": 20_000,
        "budget_value": 1000,
        "n": 20_000,
        "iterations": 1_500_000,
        "fingerprint": PUBLISHED_FINGERPRINTS.get(cell.graph, "0" * 64),
    }
    return pd.DataFrame(cell._asdict() | {"samples": cell.samples or ""} | defaults | columns)


def paper_study(seeds: int = 30) -> dict[Cell, pd.DataFrame]:
    """Runs drawn around the published means."""
    random = np.random.default_rng(1)
    return {
        cell: runs_of(
            cell,
            random.normal(result.mean, result.std, seeds).round(),
            size=random.normal(result.size, 40, seeds).round(),
            population=random.normal(result.population or result.size, 60, seeds).round(),
        )
        for cell, result in published_results().items()
    }


def grid(
    graphs: Sequence[str], weights: Sequence[str], methods: Sequence[tuple[str, str]]
) -> list[Cell]:
    return [
        Cell(graph, model, "n^2", alpha, 100 if evaluator == "sampling" else None, name, evaluator)
        for graph, model, alpha, (name, evaluator) in product(
            graphs, weights, [0.1, 0.001], methods
        )
    ]


def save_runs(study: Mapping[Cell, pd.DataFrame], folder: Path) -> Path:
    pd.concat(study.values()).to_csv(folder / "runs.csv", index=False)
    return folder / "runs.csv"


def save_progress(study: Mapping[Cell, pd.DataFrame], folder: Path) -> Path:
    iterations = np.linspace(0, 1_500_000, 51)
    rise = np.sqrt(iterations / iterations[-1])
    rows = [
        (*cell, iteration, mean * share, low * share, high * share)
        for cell, runs in study.items()
        if cell.algorithm != "greedy"
        for mean, low, high in [runs["value"].agg(["mean", "min", "max"])]
        for iteration, share in zip(iterations, rise, strict=True)
    ]
    columns = [*Cell._fields, "iteration", "mean", "low", "high"]
    pd.DataFrame(rows, columns=columns).to_csv(folder / "progress.csv", index=False)
    return folder / "progress.csv"


def trace_of(cell: Cell, rows: int) -> pd.DataFrame:
    """Offspring that follow the window until it passes the heaviest member."""
    random, n = np.random.default_rng(2), 11_204
    iteration = np.sort(random.integers(1, 1_500_000, rows))
    low = np.floor(n**2 / 2 * iteration / 1_500_000)
    share = 0.9 if cell.algorithm == "asw-gsemo" else 0.001
    from_window = (low < 1.5e7) & (random.random(rows) < share)
    size = np.ceil(np.minimum(low, 1.5e7) / n * np.where(from_window, 1, random.random(rows)))
    spread = n * np.sqrt(size / 3)
    sampled = size * n + spread * np.sqrt(np.log(1 / cell.alpha)) * random.normal(0.9, 0.05, rows)
    return pd.DataFrame(
        {
            "iteration": iteration,
            "value": np.round(n * np.sqrt(size / 1500) * (0.8 + iteration / 8e6)),
            "weight": sampled,
            "size": size,
            "sampled": sampled,
            "chebyshev": size * n + spread * np.sqrt((1 - cell.alpha) / cell.alpha),
            "chernoff": size * n + np.sqrt(3 * n * size * np.log(1 / cell.alpha)),
            "from_window": from_window,
            "window_low": low,
            "window_high": low + np.clip(iteration, 1, 8000) + np.maximum(iteration - 360_000, 0),
        }
    )


def table_of(name: str, study: Mapping[Cell, pd.DataFrame], folder: Path) -> pd.DataFrame:
    """Write one table that the catalog lists for the study, and read its CSV back."""
    (output,) = (output for output in tables_for(list(study)) if output.name == name)
    write_tables(save_runs(study, folder), [output], folder)
    return pd.read_csv(folder / f"{name}.csv")
