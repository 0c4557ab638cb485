"""Read a study's CSV files, cell by cell."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from chance_pareto.errors import StorageError
from chance_pareto.model.fixed_point import Floats
from chance_pareto.report.cells import Cell, Method, parse_cell
from chance_pareto.report.curves import INFEASIBLE
from chance_pareto.report.variants import Variant

Runs = Mapping[Cell, pd.DataFrame]
"""The rows of each cell, in the order of the file."""

ROUNDING = 1e-9
"""The relative slack that keeps rounding from deciding a comparison with a limit."""

_TEXT_COLUMNS = (*Cell._fields, "risk_kind", "fingerprint", "params", "name")


def read_by_cell(path: Path) -> Runs:
    """Group the rows of runs.csv, or of another of a study's CSV files, by their cell."""
    # A graph named "NA" or "007" is no gap or number, and a cell without T is still a cell.
    verbatim = dict.fromkeys(_TEXT_COLUMNS, str)
    try:
        rows = pd.read_csv(path, dtype=verbatim, na_filter=False)
        if "params" in rows:  # which the files of release 0.1 lack
            variants = map(Variant, rows["algorithm"], rows["params"])
            rows["algorithm"] = [variant.label for variant in variants]
        groups = rows.groupby(list(Cell._fields), sort=False)
        return {parse_cell(*map(str, key)): group for key, group in groups}
    except (OSError, ValueError, KeyError) as error:
        raise StorageError(
            f"cannot read {path}: {error}. Delete it, then run the same command again."
        ) from error


def of_kind(runs: Runs, *, has_target: bool) -> Runs:
    """Runs with a target are judged by their budget and the others by their value, so none mix."""
    return {cell: rows for cell, rows in runs.items() if bool(cell.target) == has_target}


def numbers(rows: pd.DataFrame, column: str) -> Floats:
    return rows[column].to_numpy(dtype=np.float64)


def keeps_alpha(cell: Cell, rows: pd.DataFrame) -> NDArray[np.bool_]:
    """For each run, whether it is known to meet the constraint. No other run earns any credit."""
    return numbers(rows, "risk") <= cell.alpha * (1 + ROUNDING)


def credited_values(cell: Cell, rows: pd.DataFrame) -> Floats:
    return np.where(keeps_alpha(cell, rows), numbers(rows, "value"), INFEASIBLE)


def runs_above_alpha(cell: Cell, rows: pd.DataFrame) -> tuple[int, int]:
    """How many runs have an exact risk above alpha, and how many only a limit on it above alpha."""
    above = ~keeps_alpha(cell, rows)
    exact = rows["risk_kind"].to_numpy() == "exact"
    return int((above & exact).sum()), int((above & ~exact).sum())


def risky_methods(runs: Runs, cells: Iterable[Cell]) -> set[Method]:
    """The methods that have a run above alpha in one of these cells."""
    return {cell.method for cell in cells if not keeps_alpha(cell, runs[cell]).all()}


def sample_std(values: Floats) -> float | None:
    """The standard deviation with n - 1 in the divisor; a single run has none."""
    return float(values.std(ddof=1)) if len(values) > 1 else None
