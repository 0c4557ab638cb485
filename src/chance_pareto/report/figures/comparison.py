"""Every cell beside the published one, in one picture."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chance_pareto.pictures import GREY
from chance_pareto.report.agreement import TOLERATED_ERRORS, Difference, compare_with_paper
from chance_pareto.report.cells import Cell, Method, grouped
from chance_pareto.report.figures.style import (
    PAGE_WIDTH,
    Look,
    legend_below,
    marked_points,
    method_entries,
    method_looks,
    new_figure,
    say_instead,
)
from chance_pareto.report.runs import Runs


def draw_comparison(runs: Runs) -> Figure:
    agreement = compare_with_paper(runs)
    figure = new_figure(PAGE_WIDTH, 3.6)
    figure.suptitle("\n".join([agreement.headline(), *agreement.caveats()]), fontsize=8)
    if not agreement.cells:
        say_instead(figure.add_subplot(), "Nothing to compare")
        return figure
    looks = method_looks(runs)
    values = {cell: found.value for cell, found in agreement.cells.items()}
    means_ax, errors_ax = figure.subplots(1, 2, width_ratios=[1, 1.8])
    _draw_means(means_ax, values, looks)
    _draw_errors(errors_ax, values, looks)
    legend_below(figure, method_entries(looks, values))
    return figure


def _draw_means(ax: Axes, values: Mapping[Cell, Difference], looks: Mapping[Method, Look]) -> None:
    for method, cells in grouped(values, lambda cell: cell.method).items():
        published, ours = np.array(
            [(values[cell].published, values[cell].ours) for cell in cells]
        ).T
        marked_points(ax, published, ours, looks[method])
    ends = (*ax.get_xlim(), *ax.get_ylim())
    limits = min(ends), max(ends)
    ax.plot(limits, limits, color=GREY, linewidth=0.6, zorder=1)
    ax.set(xlim=limits, ylim=limits, xlabel="Published mean value", ylabel="Our mean value")
    ax.locator_params(nbins=4)


def _draw_errors(ax: Axes, values: Mapping[Cell, Difference], looks: Mapping[Method, Look]) -> None:
    blocks = grouped(values, lambda cell: (cell.graph, cell.weights))
    place = {
        cell: block + (index + 1) / (len(cells) + 1)
        for block, cells in enumerate(blocks.values())
        for index, cell in enumerate(cells)
    }
    ax.axhspan(-TOLERATED_ERRORS, TOLERATED_ERRORS, color=GREY, alpha=0.13, linewidth=0)
    ax.axhline(0, color=GREY, linewidth=0.6)
    for border in range(1, len(blocks)):
        ax.axvline(border, color=GREY, linewidth=0.4)
    for method, cells in grouped(values, lambda cell: cell.method).items():
        across, errors = np.array([(place[cell], values[cell].errors) for cell in cells], float).T
        marked_points(ax, across, errors, looks[method])
    reach = max(TOLERATED_ERRORS + 1, *map(abs, ax.get_ylim()))
    ax.set_xticks(np.arange(len(blocks)) + 0.5, ["\n".join(block) for block in blocks])
    ax.tick_params(axis="x", length=0)
    ax.set(xlim=(0, len(blocks)), ylim=(-reach, reach), xlabel="Cells, by graph and weight model")
    ax.set_ylabel("Ours − published, in standard errors")
