"""A grid with a panel for each instance: graph, weight model, budget and alpha."""

import math
import textwrap
from collections.abc import Collection

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from chance_pareto.report.cells import Cell, at_largest_samples, grouped
from chance_pareto.report.figures.style import add_note, new_figure, note_other_samples, plain
from chance_pareto.report.names import budget_name

MOST_PANELS = 72
MOST_COLUMNS = 8
TITLE_WIDTH = 26  # letters


def instance_panels(
    cells: Collection[Cell], *, xlabel: str, ylabel: str
) -> tuple[Figure, list[tuple[Axes, list[Cell]]]]:
    """Titled panels, each with its cells: one for each method."""
    by_graph = grouped(at_largest_samples(cells), lambda cell: cell.graph)
    groups = [
        group
        for same_graph in by_graph.values()
        for group in grouped(same_graph, lambda cell: cell.instance).values()
    ]
    shown = groups[:MOST_PANELS]
    columns = _columns(len(shown), len(by_graph))
    rows = math.ceil(len(shown) / columns)
    figure = new_figure(max(4.8, 2.1 * columns), 1.8 * rows + 1.0)
    if len(shown) < len(groups):
        add_note(figure, f"The first {len(shown)} of {len(groups)} instances")
    note_other_samples(figure, cells)

    panels = []
    for index, group in enumerate(shown):
        ax, first = figure.add_subplot(rows, columns, index + 1), group[0]
        names = textwrap.fill(
            f"{first.graph}, {first.weights}", TITLE_WIDTH, break_on_hyphens=False
        )
        title = f"{names}\nB = {budget_name(first.budget)}"
        ax.set_title(plain(f"{title}, α = {first.alpha:g}"))
        ax.yaxis.set_major_locator(MaxNLocator(4))
        if index % columns == 0:
            ax.set_ylabel(ylabel)
        if index + columns >= len(shown):
            ax.set_xlabel(xlabel)
        panels.append((ax, group))
    return figure, panels


def _columns(panels: int, graphs: int) -> int:
    """A row or two for each graph, where that makes a full grid of a sensible shape."""
    for rows in (graphs, 2 * graphs):
        each, left_over = divmod(panels, rows)
        if not left_over and 1 < each <= MOST_COLUMNS:
            return each
    return panels if panels <= 3 else math.ceil(math.sqrt(panels))
