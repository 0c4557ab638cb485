"""A grid with a panel for each graph, weight model and budget."""

import math
from collections.abc import Iterable

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from chance_pareto.report.cells import Cell, at_largest_samples, grouped
from chance_pareto.report.figures.style import new_figure, plain
from chance_pareto.report.names import budget_name

MOST_PANELS = 36
MOST_COLUMNS = 6


def instance_panels(
    cells: Iterable[Cell], *, xlabel: str, ylabel: str
) -> tuple[Figure, list[tuple[Axes, list[Cell]]]]:
    """Titled panels, each with its cells: one for each method, at the panel's first alpha."""
    by_graph = grouped(at_largest_samples(cells), lambda cell: cell.graph)
    groups = [
        [cell for cell in group if cell.alpha == group[0].alpha]
        for same_graph in by_graph.values()
        for group in grouped(same_graph, lambda cell: (cell.weights, cell.budget)).values()
    ]
    shown = groups[:MOST_PANELS]
    columns = _columns(len(shown), len(by_graph))
    rows = math.ceil(len(shown) / columns)
    figure = new_figure(max(4.8, 2.1 * columns), 1.8 * rows + 1.0)
    if len(shown) < len(groups):
        figure.suptitle(f"The first {len(shown)} of {len(groups)} panels")

    grid = figure.add_gridspec(rows, columns)
    panels = []
    for index, group in enumerate(shown):
        ax, first = figure.add_subplot(grid[divmod(index, columns)]), group[0]
        title = f"{first.graph}, {first.weights}\nB = {budget_name(first.budget)}"
        ax.set_title(plain(f"{title}, α = {first.alpha:g}"))
        ax.yaxis.set_major_locator(MaxNLocator(4))
        if index % columns == 0:
            ax.set_ylabel(ylabel)
        if index + columns >= len(shown):
            ax.set_xlabel(xlabel)
        panels.append((ax, group))
    return figure, panels


def _columns(panels: int, graphs: int) -> int:
    """A row for each graph, where that makes a full grid of a sensible shape."""
    each, left_over = divmod(panels, graphs)
    if not left_over and 1 < each <= MOST_COLUMNS:
        return each
    return panels if panels <= 3 else math.ceil(math.sqrt(panels))
