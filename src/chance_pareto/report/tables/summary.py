"""The table that a paper prints: an instance on each row, and a method in each column."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from chance_pareto.model.fixed_point import Floats
from chance_pareto.report.cells import Cell, Method, at_largest_samples, distinct, grouped
from chance_pareto.report.names import algorithm_name, evaluator_name, with_params
from chance_pareto.report.runs import Runs, keeps_alpha, numbers, runs_above_alpha, sample_std
from chance_pareto.report.tables.columns import INSTANCE_FIELDS, cell_columns, percent
from chance_pareto.report.tables.model import MISSING, Column, Entry, ReportTable, Strong
from chance_pareto.report.tables.significance import (
    LEVEL,
    Contrast,
    contrast_family,
    methods_note,
)
from chance_pareto.report.variants import Variant

SIGNS = {"better": "+", "same": "≈", "worse": "−"}
_FIELDS = "mean", "std", "is_best", "against_best", "holm_p_value", "share_above_alpha", "gap"
_LEGEND = (
    "Bold is the best mean among the methods that keep α in every run, or among all if none does. "
    "Against the best of those that have several runs, a method is − worse, + better, or ≈ not "
    "shown to differ, by Kruskal-Wallis tests "
    f"with Holm's correction in each row, at {LEVEL}. † has runs whose risk is above α. The gap is "
    "the mean distance to the optimum, or else to a proven bound; only runs above α can pass that."
)


class Standing(NamedTuple):
    """Of a method on an instance."""

    mean: float
    std: float | None
    is_best: bool
    against_best: str | None
    holm_p_value: float | None
    share_above_alpha: float
    gap: float | None  # none without a bound
    test: str | None

    def shown(self, decimals: int) -> str:
        spread = "" if self.std is None else f" ± {_figure(self.std, decimals)}"
        marks = SIGNS.get(self.against_best or "", "") + "†" * bool(self.share_above_alpha)
        text = f"{_figure(self.mean, decimals)}{spread} {marks}".rstrip()
        return Strong(text) if self.is_best else text


def summary_table(runs: Runs) -> ReportTable:
    cells = at_largest_samples(runs)
    by_graph = [cell for same in grouped(cells, lambda cell: cell.graph).values() for cell in same]
    rows = {
        instance: _standings(runs, group)
        for instance, group in grouped(by_graph, lambda cell: cell.instance).items()
    }
    by_method = grouped(cells, lambda cell: cell.method)
    names = _names({method: runs[group[0]] for method, group in by_method.items()})
    # What is the same in every row goes into a note, to leave room for the methods.
    settings, parts = cell_columns(INSTANCE_FIELDS), list(zip(*rows, strict=True))
    kept = [at for at, values in enumerate(parts) if not at or len(set(values)) > 1]
    shared = [
        f"{column.heading} = {column.show(values[0])}"
        for at, (column, values) in enumerate(zip(settings, parts, strict=True))
        if at not in kept
    ]
    shown: list[list[Entry]] = []
    for instance, row in rows.items():
        decimals = _decimals(list(row.values()))
        entries = (row[method].shown(decimals) if method in row else None for method in names)
        shown.append([*(instance[at] for at in kept), *entries])
    totals = [
        _totals(runs, by_method[method], [row[method] for row in rows.values() if method in row])
        for method in names
    ]
    blanks = [""] * (len(kept) - 1)
    tests = (standing.test for row in rows.values() for standing in row.values())
    return ReportTable(
        [*(settings[at] for at in kept), *(Column(name, name) for name in names.values())],
        shown,
        [_LEGEND, *_remarks(runs, cells, shared), *methods_note(tests)],
        footer=[[title, *blanks, *(own[title] for own in totals)] for title in totals[0]],
        unrounded=ReportTable(
            [*settings, *(Column(f"{n} {f}", f) for n in names.values() for f in _FIELDS)],
            [
                [*instance, *(one for method in names for one in _plain(row.get(method)))]
                for instance, row in rows.items()
            ],
        ),
        row_headings=len(kept),
    )


def _has_distances(rows: pd.DataFrame) -> bool:
    return "total_distance" in rows and not (rows["total_distance"] == "").any()


def _standings(runs: Runs, cells: Sequence[Cell]) -> dict[Method, Standing]:
    has_distances = all(_has_distances(runs[cell]) for cell in cells)
    column, sign = ("total_distance", -1) if has_distances else ("value", 1)
    # Twelve digits, so that equal values tie whatever their number and order.
    scores = {cell: float(f"{sign * numbers(runs[cell], column).mean():.12g}") for cell in cells}
    rivals = [cell for cell in cells if keeps_alpha(cell, runs[cell]).all()] or cells
    winners = [cell for cell in rivals if scores[cell] == max(map(scores.__getitem__, rivals))]
    yardstick = max(rivals, key=lambda cell: (len(runs[cell]) > 1, scores[cell]))
    others = [cell for cell in cells if cell != yardstick and cell not in winners]
    pairs = [(cell, yardstick) for cell in others]
    contrasts = dict(zip(others, contrast_family(runs, pairs, column), strict=True))
    return {
        cell.method: _standing(cell, runs[cell], column, sign, contrasts.get(cell))._replace(
            is_best=cell in winners
        )
        for cell in cells
    }


def _standing(
    cell: Cell, rows: pd.DataFrame, column: str, sign: int, contrast: Contrast | None
) -> Standing:
    values, verdict = numbers(rows, column), None
    if contrast and contrast.p is not None:
        is_better = sign * (contrast.effect - 0.5) > 0
        verdict = "same" if not contrast.significant else "better" if is_better else "worse"
    return Standing(
        float(values.mean()),
        sample_std(values),
        False,
        verdict,
        contrast.holm_p if contrast else None,
        float(np.mean(~keeps_alpha(cell, rows))),
        float(_gaps(rows).mean()) if np.isfinite(numbers(rows, "upper_bound")).all() else None,
        contrast.method if contrast else None,
    )


def _gaps(rows: pd.DataFrame) -> Floats:
    if "gap" in rows:  # which the runs.csv of release 0.1 lacks
        return numbers(rows, "gap")
    bounds = numbers(rows, "upper_bound")
    return (bounds - numbers(rows, "value")) / np.where(bounds, bounds, 1)


def _totals(runs: Runs, cells: Sequence[Cell], standings: Sequence[Standing]) -> dict[str, str]:
    verdicts = Counter(standing.against_best for standing in standings)
    gaps = [standing.gap for standing in standings if standing.gap is not None]
    above = sum(sum(runs_above_alpha(cell, runs[cell])) for cell in cells)
    return {
        "Best on": f"{sum(standing.is_best for standing in standings)} of {len(standings)}",
        " / ".join(SIGNS.values()): " / ".join(str(verdicts[verdict]) for verdict in SIGNS),
        "Runs above α": percent(above / sum(len(runs[cell]) for cell in cells)),
        "Mean gap": percent(float(np.mean(gaps))) if gaps else MISSING,
    }


def _names(first_rows: dict[Method, pd.DataFrame]) -> dict[Method, str]:
    """The config's `name`, or else the algorithm's; with what tells the methods apart."""
    variants = {method: Variant.parse(method[0]) for method in first_rows}
    given = {m: rows["name"].iloc[0] if "name" in rows else "" for m, rows in first_rows.items()}
    stems = {m: given[m] or algorithm_name(variants[m].algorithm) for m in first_rows}
    evaluators = {evaluator for _, evaluator in first_rows}
    names = {}
    for method, stem in stems.items():
        namesakes = [other for other in stems if stems[other] == stem]
        params = {
            name: value
            for name, value in variants[method].values.items()
            if any(repr(variants[other].values.get(name)) != repr(value) for other in namesakes)
        }
        rivals = {evaluator for _, evaluator in namesakes} if given[method] else evaluators
        if len({variants[other].algorithm for other in namesakes}) > 1:
            stem += f" [{algorithm_name(variants[method].algorithm)}]"
        ending = f", {evaluator_name(method[1])}" if len(rivals) > 1 else ""
        names[method] = with_params(stem, params) + ending
    return names


def _remarks(runs: Runs, cells: Sequence[Cell], shared: Sequence[str]) -> list[str]:
    counts = " or ".join(map(str, sorted({len(runs[cell]) for cell in cells})))
    samples = " or ".join(map(str, sorted(distinct(c.samples for c in cells if c.samples))))
    sentences = [f"In every row, {', '.join(shared)}."] if shared else []
    sentences.append(f"Runs in a cell: {counts}.")
    if samples:
        largest = ", the largest of each instance" * (len(cells) < len(runs))
        sentences.append(f"Samples: T = {samples}{largest}.")
    if any(_has_distances(runs[cell]) for cell in cells):
        sentences.append("A problem of distances shows the total distance, so less is better.")
    if doubtful := sum(runs_above_alpha(cell, runs[cell])[1] for cell in cells):
        sentences.append(
            f"Of the runs above α, {doubtful:,} have only a limit on their risk above it."
        )
    return [" ".join(sentences)]


def _decimals(row: Sequence[Standing]) -> int:
    """The same for a whole row."""
    largest = max(abs(standing.mean) for standing in row)
    if all(own.std is None and own.mean % 1 == 0 for own in row) or largest >= 1e5:
        return 0
    return 1 if largest >= 100 else 3 - math.floor(math.log10(largest or 1))


def _figure(number: float, decimals: int) -> str:
    return f"{number:.{decimals}f}" if decimals < 8 and abs(number) < 1e9 else f"{number:.4g}"


def _plain(standing: Standing | None) -> list[Entry]:
    return [standing and getattr(standing, name) for name in _FIELDS]
