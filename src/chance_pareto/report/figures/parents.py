"""Figures 1 and 3: the offspring that entered, by where their parents came from."""

from string import ascii_lowercase

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from chance_pareto.pictures import BLUE, ORANGE
from chance_pareto.report.figures.style import (
    PAGE_WIDTH,
    dense_points,
    dot_entry,
    legend_below,
    new_figure,
    plain,
    say_instead,
    short_numbers,
)
from chance_pareto.report.names import algorithm_name, setting_name
from chance_pareto.report.runs import Runs, numbers

_BINS = 40


def draw_parents(traces: Runs) -> Figure:
    figure = new_figure(PAGE_WIDTH, 4.2)
    figure.suptitle(plain(setting_name(next(iter(traces)))))
    grid = figure.subplots(
        2, len(traces), sharex=True, sharey="row", height_ratios=[3, 1], squeeze=False
    )
    for index, (cell, trace) in enumerate(traces.items()):
        points_ax, share_ax = grid[:, index]
        from_window = int(trace["from_window"].sum())
        points_ax.set_title(
            f"({ascii_lowercase[index]}) {algorithm_name(cell.algorithm)}: "
            f"{from_window:,} of {len(trace):,} from the window"
        )
        if trace.empty:
            say_instead(points_ax, "No offspring entered")
        else:
            _draw_points(points_ax, trace)
            _draw_share(share_ax, trace)
        share_ax.set_xlabel("Weight g")
        share_ax.xaxis.set_major_formatter(short_numbers())
    grid[0, 0].set_ylabel("Value f")
    grid[1, 0].set_ylabel("From the\nwindow")
    legend_below(
        figure,
        [
            dot_entry("parent from the window", ORANGE),
            dot_entry("parent from the whole population", BLUE),
        ],
    )
    return figure


def _draw_points(ax: Axes, trace: pd.DataFrame) -> None:
    from_window = trace["from_window"].to_numpy(dtype=bool)
    weights, values = numbers(trace, "weight"), numbers(trace, "value")
    layers = [(from_window, ORANGE), (~from_window, BLUE)]
    # The rarer kind goes on top, or the other would bury it.
    for chosen, colour in sorted(layers, key=lambda layer: -layer[0].sum()):
        size = 1.5 if chosen.sum() > 2000 else 2.5
        dense_points(ax, weights[chosen], values[chosen], colour, size)


def _draw_share(ax: Axes, trace: pd.DataFrame) -> None:
    weights = numbers(trace, "weight")
    entered, edges = np.histogram(weights, _BINS)
    from_window, _ = np.histogram(weights, edges, weights=numbers(trace, "from_window"))
    share = from_window / np.maximum(entered, 1)
    ax.stairs(np.minimum(entered, 1), edges, fill=True, color=BLUE, alpha=0.25)
    ax.stairs(share, edges, fill=True, color=ORANGE)
    ax.set_ylim(0, 1)
    ax.yaxis.set_major_formatter(PercentFormatter(1))
