"""Figures 2 and 4: the three weights of the offspring that entered, and the window."""

from string import ascii_lowercase

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from chance_pareto.pictures import BLACK, BLUE, GREEN, ORANGE, PURPLE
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
from chance_pareto.report.names import evaluator_name, setting_name
from chance_pareto.report.runs import Runs, numbers

# From back to front. Chernoff nearly equals the sampled weight, so its dots are wider.
_WEIGHTS = {"chebyshev": (ORANGE, 1.2), "chernoff": (GREEN, 1.8), "sampled": (BLUE, 1.2)}
_EDGES = {
    "window_low": ("window's lower edge", BLACK, (1, 0)),
    "window_high": ("window's upper edge", PURPLE, (4, 3)),
}
_LINE_POINTS = 1000
_MOST_DOTS = 3000
"""Beyond this the three weights merge into one block, with the front one hiding the rest."""


def draw_window(traces: Runs) -> Figure:
    figure = new_figure(PAGE_WIDTH, 5.8)
    grid = figure.subplots(3, len(traces), sharex=True, height_ratios=[2.2, 1.3, 1], squeeze=False)
    for index, (cell, trace) in enumerate(traces.items()):
        weights_ax, excess_ax, width_ax = grid[:, index]
        shown = _thinned(trace, _MOST_DOTS)
        setting = setting_name(cell).replace(", B = ", "\nB = ")
        count = f"{len(shown):,} of {len(trace):,} offspring, evenly picked"
        title = f"({ascii_lowercase[index]}) {setting}"
        weights_ax.set_title(plain(f"{title}\n{count}" if len(shown) < len(trace) else title))
        if trace.empty:
            say_instead(weights_ax, "No offspring entered")
        else:
            _draw_weights(weights_ax, shown)
            _draw_excess(excess_ax, shown)
            _draw_width(width_ax, trace)
        width_ax.set_xlabel("Iteration")
        width_ax.locator_params(axis="x", nbins=5)
        width_ax.xaxis.set_major_formatter(short_numbers())
    for ax, label in zip(
        grid[:, 0], ["Weight", "Surrogate − sampled", "Window width"], strict=True
    ):
        ax.set_ylabel(label)
    figure.align_ylabels()
    dots = [dot_entry(evaluator_name(name), colour) for name, (colour, _) in _WEIGHTS.items()]
    lines = [
        Line2D([], [], label=label, color=colour, dashes=dashes)
        for label, colour, dashes in _EDGES.values()
    ]
    legend_below(figure, [*reversed(dots), *lines])
    return figure


def _draw_weights(ax: Axes, trace: pd.DataFrame) -> None:
    for name, (colour, size) in _WEIGHTS.items():
        dense_points(ax, numbers(trace, "iteration"), numbers(trace, name), colour, size)
    sparse = _thinned(trace, _LINE_POINTS)
    for name, (_, colour, dashes) in _EDGES.items():
        ax.plot(sparse["iteration"], sparse[name], color=colour, dashes=dashes, linewidth=1)
    # The window runs on to B, which may be many times the heaviest set: keep the sets in view.
    heaviest = max(numbers(trace, name).max() for name in _WEIGHTS)
    ax.set_ylim(0, 1.25 * heaviest or 1)
    ax.yaxis.set_major_formatter(short_numbers())


def _draw_excess(ax: Axes, trace: pd.DataFrame) -> None:
    iterations, sampled = numbers(trace, "iteration"), numbers(trace, "sampled")
    for name in ("chebyshev", "chernoff"):
        dense_points(ax, iterations, numbers(trace, name) - sampled, _WEIGHTS[name][0], 1.2)
    ax.axhline(0, color=BLUE, linewidth=0.8)
    ax.yaxis.set_major_formatter(short_numbers())


def _draw_width(ax: Axes, trace: pd.DataFrame) -> None:
    sparse = _thinned(trace, _LINE_POINTS)
    width = np.maximum(numbers(sparse, "window_high") - numbers(sparse, "window_low"), 1)
    ax.plot(sparse["iteration"], width, color=PURPLE, linewidth=1)
    ax.set_yscale("log")
    ax.set_ylim(0.7, max(10, 2 * width.max()))
    ax.minorticks_off()
    ax.yaxis.set_major_formatter(short_numbers())


def _thinned(trace: pd.DataFrame, most: int) -> pd.DataFrame:
    """Evenly spaced rows, the first and the last among them."""
    return trace.iloc[np.linspace(0, len(trace) - 1, min(most, len(trace))).round().astype(int)]
