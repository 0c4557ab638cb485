"""The final values of each method's runs."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chance_pareto.model.fixed_point import Floats
from chance_pareto.report.figures.panels import instance_panels
from chance_pareto.report.figures.style import (
    Look,
    legend_below,
    marked_points,
    method_entries,
    method_looks,
)
from chance_pareto.report.runs import Runs, numbers

_HALF_BOX = 0.38


def draw_distributions(runs: Runs) -> Figure:
    looks = method_looks(runs)
    figure, panels = instance_panels(runs, xlabel="Method", ylabel="Final value")
    for ax, cells in panels:
        values = {cell.method: numbers(runs[cell], "value") for cell in cells}
        for place, method in enumerate(method for method in looks if method in values):
            _box_and_points(ax, place, values[method], looks[method])
        ax.set(xticks=[], xlim=(-0.6, len(cells) - 0.4))
    legend_below(figure, method_entries(looks, (cell for _, cells in panels for cell in cells)))
    return figure


def _box_and_points(ax: Axes, place: int, values: Floats, look: Look) -> None:
    lower, median, upper = np.quantile(values, [0.25, 0.5, 0.75])
    sides = [place - _HALF_BOX, place + _HALF_BOX]
    ax.fill_between(sides, lower, upper, color=look.colour, alpha=0.25, linewidth=0)
    # Spread in the order of the seeds: random jitter would change the file from run to run.
    across = np.linspace(sides[0], sides[1], len(values) + 2, dtype=np.float64)[1:-1]
    marked_points(ax, across, values, look, size=2.8)
    ax.plot(sides, [median, median], color=look.colour, linewidth=0.9)
