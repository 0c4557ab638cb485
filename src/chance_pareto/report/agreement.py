"""How far a study's means lie from the published ones."""

import math
from dataclasses import dataclass
from statistics import median

from chance_pareto.model.fixed_point import Floats
from chance_pareto.report.cells import Cell
from chance_pareto.report.published import (
    PUBLISHED_FINGERPRINTS,
    PUBLISHED_RUNS,
    published_results,
)
from chance_pareto.report.runs import Runs, numbers, sample_std
from chance_pareto.search.choices import PAPER_ITERATIONS

TOLERATED_ERRORS = 3
"""Means agree when they are at most this many standard errors apart."""


@dataclass(frozen=True)
class Difference:
    """Our mean beside a published one."""

    ours: float
    published: float
    errors: float | None
    """Ours minus theirs, in standard errors; None where neither side shows any spread."""

    @property
    def relative(self) -> float:
        return self.ours / self.published - 1

    @property
    def agrees(self) -> bool:
        return self.errors is not None and abs(self.errors) <= TOLERATED_ERRORS


@dataclass(frozen=True)
class CellAgreement:
    runs: int
    value: Difference
    size: Difference
    population: Difference | None


@dataclass(frozen=True)
class Agreement:
    cells: dict[Cell, CellAgreement]
    left_out: dict[Cell, int]
    """The number of runs that bear a published cell's name, but repeat another experiment."""

    def headline(self) -> str:
        if not self.cells:
            return "No cell can be compared with the paper."
        values = [cell.value for cell in self.cells.values()]
        return (
            f"{sum(value.agrees for value in values)} of {len(values)} cells are within "
            f"{TOLERATED_ERRORS} standard errors of the published mean. The median relative "
            f"difference is {median(abs(value.relative) for value in values):.2%}."
        )

    def caveats(self) -> list[str]:
        if not self.left_out:
            return []
        return [
            f"Runs left out: {sum(self.left_out.values()):,}. Only those on the paper's graphs, "
            f"by fingerprint, with {PAPER_ITERATIONS:,} iterations are comparable."
        ]


def difference(values: Floats, mean: float, std: float | None = None) -> Difference:
    """Compare with a published mean. Where one side has no std, the other's stands in."""
    our_std = sample_std(values)
    ours = our_std if our_std is not None else std or 0.0
    theirs = std if std is not None else ours
    error = math.sqrt(ours**2 / len(values) + theirs**2 / PUBLISHED_RUNS)
    our_mean = float(values.mean())
    return Difference(our_mean, mean, (our_mean - mean) / error if error else None)


def compare_with_paper(runs: Runs) -> Agreement:
    agreement = Agreement({}, {})
    for cell, rows in runs.items():
        published = published_results().get(cell)
        if published is None:
            continue
        comparable = rows[
            (rows["fingerprint"] == PUBLISHED_FINGERPRINTS[cell.graph])
            & (rows["iterations"] == PAPER_ITERATIONS)
        ]
        if len(comparable) < len(rows):
            agreement.left_out[cell] = len(rows) - len(comparable)
        if len(comparable):
            agreement.cells[cell] = CellAgreement(
                len(comparable),
                difference(numbers(comparable, "value"), published.mean, published.std),
                difference(numbers(comparable, "size"), published.size),
                None
                if published.population is None
                else difference(numbers(comparable, "population"), published.population),
            )
    return agreement
