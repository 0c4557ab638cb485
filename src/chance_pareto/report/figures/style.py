"""The look that the figures share."""

import math
from collections.abc import Collection, Iterable, Mapping
from contextlib import AbstractContextManager
from itertools import cycle
from typing import NamedTuple

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import EngFormatter

from chance_pareto.model.fixed_point import Floats
from chance_pareto.pictures import (
    BLACK,
    BLUE,
    DOTS_PER_INCH,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
)
from chance_pareto.report.cells import Cell, Method, at_largest_samples, distinct
from chance_pareto.report.names import method_name

PAGE_WIDTH = 7.2
"""Inches across both columns of a paper."""

LEGEND_ROWS, ROW_INCHES = 3, 0.17  # for which a figure has room, and the height of one more

# The lengths share no factor, so methods beyond the palette still get a look of their own.
_COLOURS = (BLUE, ORANGE, GREEN, PURPLE, SKY, VERMILION, GREY, "#882255", BLACK)
_MARKERS = ("o", "s", "^", "D", "v", "P", "<", "X", ">", "*")
_DASHES = ("-", "--", "-", "-.", ":")

_SETTINGS: dict[str, object] = {
    "font.size": 8,
    "axes.titlesize": 8,
    "figure.titlesize": 9,
    "figure.labelsize": 8,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.titley": 1.0,  # a fixed place spares a search for it on every draw
    "legend.frameon": False,
    "legend.handletextpad": 0.4,
    "legend.columnspacing": 1.4,
    "lines.linewidth": 1.2,
    "pdf.fonttype": 42,  # many publishers refuse the default Type 3 fonts
}


class Look(NamedTuple):
    colour: str
    marker: str
    dashes: str


def house_style() -> AbstractContextManager[None]:
    """Our settings in place of the user's, until the block ends."""
    return matplotlib.style.context(_SETTINGS, after_reset=True)


def new_figure(width: float, height: float) -> Figure:
    """A figure outside pyplot, so that no backend is chosen and no window opens."""
    return Figure(figsize=(width, height), dpi=DOTS_PER_INCH, layout="constrained")


def plain(text: str) -> str:
    """Keep matplotlib from reading a name as mathematics."""
    return text.replace("$", r"\$")


def short_numbers() -> EngFormatter:
    """Tick labels such as 500k and 1.5M."""
    return EngFormatter(sep="")


def method_looks(cells: Iterable[Cell]) -> dict[Method, Look]:
    """A look for each method. Given all of a study's cells, it is the same in every figure."""
    looks = map(Look, cycle(_COLOURS), cycle(_MARKERS), cycle(_DASHES))
    return {method: next(looks) for method in distinct(cell.method for cell in cells)}


def method_label(method: Method, risky: Collection[Method], *, is_final: bool = False) -> str:
    """`is_final` is for a method that is drawn as a level, since it has no curve."""
    label = plain(method_name(method))
    if is_final:
        label += " (final)"
    return f"{label} †" if method in risky else label


def legend_below(figure: Figure, entries: list[Line2D]) -> None:
    """One legend for all panels, in as many columns as the figure's width allows."""
    inches = [0.55 + 0.06 * len(str(entry.get_label())) for entry in entries]
    width = figure.get_figwidth()
    columns = len(entries) if sum(inches) < width else max(1, int(width / max(inches)))
    further_rows = max(math.ceil(len(entries) / max(columns, 1)) - LEGEND_ROWS, 0)
    figure.set_figheight(figure.get_figheight() + ROW_INCHES * further_rows)
    figure.legend(handles=entries, loc="outside lower center", ncols=columns)


def dot_entry(label: str, colour: str, marker: str = "o") -> Line2D:
    return Line2D([], [], color=colour, marker=marker, markersize=5, linestyle="", label=label)


def method_entries(looks: Mapping[Method, Look], shown: Iterable[Cell]) -> list[Line2D]:
    """A legend entry for each method among the cells shown."""
    methods = {cell.method for cell in shown}
    return [
        dot_entry(plain(method_name(method)), look.colour, look.marker)
        for method, look in looks.items()
        if method in methods
    ]


def dense_points(ax: Axes, x: Floats, y: Floats, colour: str, size: float = 1.5) -> None:
    """Many points, as one raster image even in a PDF."""
    ax.plot(x, y, "o", color=colour, markersize=size, markeredgewidth=0, rasterized=True)


def marked_points(ax: Axes, x: Floats, y: Floats, look: Look, size: float = 3.5) -> None:
    """A method's points, pale enough to show where they overlap."""
    ax.plot(x, y, look.marker, color=look.colour, markersize=size, markeredgewidth=0, alpha=0.75)


def add_note(figure: Figure, note: str) -> None:
    """A further line above the figure. A picture is often seen without its caption."""
    figure.suptitle(f"{figure.get_suptitle()}\n{plain(note)}".strip())


def note_other_samples(figure: Figure, cells: Collection[Cell]) -> None:
    if len(at_largest_samples(cells)) < len(cells):
        add_note(figure, "Sampling is shown at its largest T")


def say_instead(ax: Axes, message: str) -> None:
    """Explain why a panel is empty."""
    ax.text(0.5, 0.5, message, transform=ax.transAxes, ha="center", va="center", color=GREY)
    ax.set(xticks=[], yticks=[])
