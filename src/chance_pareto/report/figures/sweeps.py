"""What changes with a parameter, and with the number of samples."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy  # which loads `stats` on its first use
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator, PercentFormatter

from chance_pareto.report.cells import Cell, at_largest_samples, distinct, sweeps, sweeps_of_samples
from chance_pareto.report.figures.panels import instance_panels
from chance_pareto.report.figures.style import (
    Look,
    legend_below,
    method_label,
    method_looks,
    plain,
    short_numbers,
)
from chance_pareto.report.runs import Runs, keeps_alpha, numbers, sample_std
from chance_pareto.search.params import shown

WIDE_SPAN = 16  # the highest value over the lowest, from which an axis is logarithmic
MOST_TICKS = 6


def draw_sweep(runs: Runs, name: str) -> Figure:
    def family(cell: Cell) -> Cell:
        return cell._replace(algorithm=cell.variant.without(name).label)

    lines = sweeps(at_largest_samples(runs), name) or sweeps(runs, name)
    instances = {line[0].instance for line in lines}
    drawn_cells = [cell for cell in runs if cell.instance in instances]
    looks, entries = method_looks(map(family, runs)), dict[str, Line2D]()
    figure, panels = instance_panels(drawn_cells, xlabel=plain(name), ylabel="Final value")
    for ax, cells in panels:
        own = [line for line in lines if line[0].instance == cells[0].instance]
        places = _places(ax, [cell.variant.values[name] for line in own for cell in line])
        for line in own:
            across = [places[json.dumps(cell.variant.values[name])] for cell in line]
            method = family(line[0]).method
            drawn = _values(ax, runs, dict(zip(line, across, strict=True)), looks[method])
            entries.setdefault(method_label(method, ()), drawn)
        swept = {family(line[0]).method for line in own}
        for cell in (cell for cell in cells if family(cell).method not in swept):
            level = numbers(runs[cell], "value").mean()
            drawn = ax.axhline(
                level, color=looks[family(cell).method].colour, linestyle=":", linewidth=1
            )
            entries.setdefault(method_label(cell.method, ()), drawn)
    _legend(figure, entries)
    return figure


def draw_risk_by_samples(runs: Runs) -> Figure:
    lines, looks, entries = sweeps_of_samples(runs), method_looks(runs), dict[str, Line2D]()
    figure, panels = instance_panels(
        [line[0] for line in lines], xlabel="Samples, T", ylabel="Runs above α"
    )
    for ax, cells in panels:
        own = [line for line in lines if line[0].instance == cells[0].instance]
        _places(ax, [cell.samples for line in own for cell in line])
        for line in own:
            line.sort(key=lambda cell: cell.samples or 0)
            counts, look = [cell.samples or 0 for cell in line], looks[line[0].method]
            shares, lows, highs = np.transpose([_share_above(cell, runs) for cell in line])
            ax.fill_between(counts, lows, highs, color=look.colour, alpha=0.15, linewidth=0)
            (drawn,) = ax.plot(counts, shares, color=look.colour, marker=look.marker, markersize=3)
            entries.setdefault(method_label(line[0].method, ()), drawn)
        ax.set(ylim=(-0.04, 1.04), yticks=[0, 0.5, 1])
        ax.yaxis.set_major_formatter(PercentFormatter(1))
    _legend(figure, entries)
    return figure


def _share_above(cell: Cell, runs: Runs) -> tuple[float, float, float]:
    """And the ends of its interval."""
    is_above = ~keeps_alpha(cell, runs[cell])
    low, high = scipy.stats.binomtest(int(is_above.sum()), len(is_above)).proportion_ci()
    return float(is_above.mean()), low, high


def _places(ax: Axes, values: Sequence[Any]) -> dict[str, float]:
    """Where each value goes, by its JSON: numbers on their scale, and others side by side."""
    texts = distinct(map(json.dumps, values))
    if not all(type(value) in (int, float) and np.isfinite(float(value)) for value in values):
        ax.set_xticks(range(len(texts)), [plain(shown(json.loads(text))) for text in texts])
        ax.set_xlim(-0.5, len(texts) - 0.5)
        return {text: float(place) for place, text in enumerate(texts)}
    if 0 < WIDE_SPAN * min(values) <= max(values):
        ax.set_xscale("log")
        ax.xaxis.set_minor_locator(NullLocator())
    if len(texts) <= MOST_TICKS:
        ticks = sorted(map(float, texts))
        ax.set_xticks(ticks, [short_numbers()(x) if x >= 1000 else f"{x:g}" for x in ticks])
    return {text: float(text) for text in texts}


def _values(ax: Axes, runs: Runs, places: dict[Cell, float], look: Look) -> Line2D:
    cells = sorted(places, key=places.__getitem__)
    across, values = [places[cell] for cell in cells], [numbers(runs[c], "value") for c in cells]
    means, spreads = [own.mean() for own in values], [sample_std(own) or 0 for own in values]
    ax.errorbar(across, means, spreads, fmt="none", ecolor=look.colour, elinewidth=0.7)
    (line,) = ax.plot(across, means, color=look.colour, marker=look.marker, markersize=3.5)
    for cell, place, mean in zip(cells, across, means, strict=True):
        if not keeps_alpha(cell, runs[cell]).all():
            ax.plot(place, mean, look.marker, color=look.colour, markerfacecolor="white", ms=4)
    return line


def _legend(figure: Figure, entries: dict[str, Line2D]) -> None:
    for label, line in entries.items():
        line.set_label(label)
    legend_below(figure, list(entries.values()))
