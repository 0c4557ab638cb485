"""The results as printed in the paper.

published.csv holds the numbers of Tables 1 to 6, apparent misprints included, of

    Xiankun Yan, Aneta Neumann and Frank Neumann, "Sampling-based Pareto Optimization for
    Chance-constrained Monotone Submodular Problems", GECCO 2024, doi:10.1145/3638529.3654176.
"""

import csv
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from chance_pareto.report.cells import Cell, parse_cell

PUBLISHED_RUNS = 30
# The largest components of SNAP's graphs. A name alone does not show that a graph is the paper's.
PUBLISHED_FINGERPRINTS = {
    "ca-GrQc": "99465f0e5445b805a6b2378d1bd07bad30ca3f732226299a140ad8b8eabffe88",
    "ca-HepPh": "9e61e954977dcfad0cf7ae32420ff682b59c7d087e27ff16ff7532fca65503fc",
    "ca-AstroPh": "f5f7507c77ff4ec109c3b31b582575d759f4745baed257faefb1d88958c89162",
}


class Published(NamedTuple):
    """The mean and standard deviation of f in a cell, and the means of two sizes."""

    mean: float
    std: float
    size: float
    population: float | None


@cache
def published_results() -> Mapping[Cell, Published]:
    """Every cell of the paper, in the order of its tables."""
    with Path(__file__).with_name("published.csv").open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return {parse_cell(*(row[field] for field in Cell._fields)): _result(row) for row in rows}


def _result(row: Mapping[str, str]) -> Published:
    population = float(row["population"]) if row["population"] else None
    return Published(float(row["mean"]), float(row["std"]), float(row["size"]), population)
