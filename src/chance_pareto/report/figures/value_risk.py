"""What each method gains in value, against the risk that it really takes."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, PercentFormatter

from chance_pareto.model.fixed_point import Floats
from chance_pareto.pictures import GREY, VERMILION
from chance_pareto.report.cells import Cell, at_largest_samples, distinct, grouped
from chance_pareto.report.figures.style import (
    PAGE_WIDTH,
    add_note,
    legend_below,
    marked_points,
    method_entries,
    method_looks,
    new_figure,
    note_other_samples,
    plain,
)
from chance_pareto.report.names import instance_count
from chance_pareto.report.runs import Runs, numbers

_DECADES_BELOW_ALPHA = 3


def binding_cells(runs: Runs) -> list[Cell]:
    """All cells of the instances whose budget binds: where some run takes a visible risk."""
    binding = {
        cell.instance
        for cell, rows in runs.items()
        if (numbers(rows, "risk") >= cell.alpha / 10**_DECADES_BELOW_ALPHA).any()
    }
    return [cell for cell in runs if cell.instance in binding]


def draw_value_risk(runs: Runs) -> Figure:
    runs = {cell: rows for cell, rows in runs.items() if cell.alpha}  # fixed costs take no risk
    binding = binding_cells(runs)
    cells = at_largest_samples(binding or runs)
    panels = grouped(cells, lambda cell: (cell.weights, cell.alpha))
    alphas = distinct(cell.alpha for cell in cells)
    columns = min(len(panels), 3, max(2, len(alphas)))
    rows = math.ceil(len(panels) / columns)
    figure = new_figure(PAGE_WIDTH, 2.5 * rows + 1.0)
    if not binding:
        add_note(figure, "No budget binds in this study, so every instance is shown")
    elif left_out := [cell for cell in runs if cell not in binding]:
        add_note(figure, f"Left out: {instance_count(left_out)} whose budget does not bind")
    note_other_samples(figure, binding or runs)

    looks = method_looks(runs)
    for index, ((weights, alpha), members) in enumerate(panels.items()):
        ax = figure.add_subplot(rows, columns, index + 1)
        floor = _risk_axis(ax, alpha)
        for method, same in grouped(members, lambda cell: cell.method).items():
            pooled = pd.concat(runs[cell] for cell in same)
            risks = np.maximum(numbers(pooled, "risk"), floor)
            marked_points(ax, risks, _share_of_bound(pooled), looks[method], size=4.5)
        ax.axhline(1, color=GREY, linewidth=0.6, zorder=1)
        ax.yaxis.set_major_formatter(PercentFormatter(1))
        ax.set_title(plain(f"{weights} weights, α = {alpha:g}, {instance_count(members)}"))
        if index % columns == 0:
            ax.set_ylabel("Value, as a share of the upper bound")
        if index + columns >= len(panels):
            all_exact = all((runs[cell]["risk_kind"] == "exact").all() for cell in members)
            ax.set_xlabel("True risk Pr[W > B]" + ("" if all_exact else ", or a limit on it"))
    legend_below(figure, method_entries(looks, cells))
    return figure


def _risk_axis(ax: Axes, alpha: float) -> float:
    """Set up a log axis with alpha marked. Return its floor, where smaller risks are drawn."""
    lowest = math.floor(math.log10(alpha)) - _DECADES_BELOW_ALPHA
    floor = 10.0**lowest
    exponents = range(lowest, 1, math.ceil(-lowest / 6))
    labels = [f"$10^{{{exponent}}}$" if exponent else "1" for exponent in exponents]
    ax.set_xscale("log")
    ax.set_xticks([10.0**exponent for exponent in exponents], [f"≤{labels[0]}", *labels[1:]])
    ax.xaxis.set_minor_locator(NullLocator())
    ax.set_xlim(floor / 2, 1.3)
    ax.axvspan(alpha, 1.3, color=VERMILION, alpha=0.08, linewidth=0)
    ax.axvline(alpha, color=VERMILION, linewidth=0.8, linestyle="--", zorder=1)
    ax.text(1, 0.02, "risk > α ", transform=ax.transAxes, ha="right", color=VERMILION)
    return floor


def _share_of_bound(rows: pd.DataFrame) -> Floats:
    values, bounds = numbers(rows, "value"), numbers(rows, "upper_bound")
    # Where the budget affords nothing, the empty set attains the bound of zero.
    shares: Floats = np.divide(values, bounds, out=np.ones_like(values), where=bounds > 0)
    return shares
