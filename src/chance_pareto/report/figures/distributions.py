"""The final values of each method's runs."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chance_pareto.pictures import BLACK
from chance_pareto.report.cells import Cell
from chance_pareto.report.figures.panels import instance_panels
from chance_pareto.report.figures.style import (
    Look,
    dot_entry,
    legend_below,
    marked_points,
    method_entries,
    method_looks,
)
from chance_pareto.report.runs import Runs, keeps_alpha, numbers, risky_methods

_HALF_BOX = 0.38


def draw_distributions(runs: Runs) -> Figure:
    looks = method_looks(runs)
    figure, panels = instance_panels(runs, xlabel="Method", ylabel="Final value")
    for ax, cells in panels:
        cell_of = {cell.method: cell for cell in cells}
        for place, cell in enumerate(cell_of[method] for method in looks if method in cell_of):
            _box_and_points(ax, place, cell, runs[cell], looks[cell.method])
        ax.set(xticks=[], xlim=(-0.6, len(cells) - 0.4))
    shown = [cell for _, cells in panels for cell in cells]
    entries = method_entries(looks, shown)
    if risky_methods(runs, shown):
        entries.append(dot_entry("hollow: the run's risk is above α", BLACK))
        entries[-1].set_fillstyle("none")
    legend_below(figure, entries)
    return figure


def _box_and_points(ax: Axes, place: int, cell: Cell, rows: pd.DataFrame, look: Look) -> None:
    values, kept = numbers(rows, "value"), keeps_alpha(cell, rows)
    lower, median, upper = np.quantile(values, [0.25, 0.5, 0.75])
    sides = [place - _HALF_BOX, place + _HALF_BOX]
    ax.fill_between(sides, lower, upper, color=look.colour, alpha=0.25, linewidth=0)
    # Spread in the order of the seeds: random jitter would change the file from run to run.
    across = np.linspace(sides[0], sides[1], len(values) + 2, dtype=np.float64)[1:-1]
    marked_points(ax, across[kept], values[kept], look, size=2.8)
    if not kept.all():
        (hollow,) = ax.plot(across[~kept], values[~kept], look.marker, color=look.colour)
        hollow.set(fillstyle="none", markersize=4, markeredgewidth=0.6)
    ax.plot(sides, [median, median], color=look.colour, linewidth=0.9)
