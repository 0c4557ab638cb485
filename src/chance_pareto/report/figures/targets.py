"""The share of targets reached, against evaluations."""

import numpy as np
from matplotlib.figure import Figure

from chance_pareto.report.cells import complete_blocks
from chance_pareto.report.figures.style import (
    PAGE_WIDTH,
    legend_below,
    method_label,
    method_looks,
    new_figure,
    short_numbers,
)
from chance_pareto.report.names import instance_count
from chance_pareto.report.runs import Runs, numbers, risky_methods
from chance_pareto.search.algorithms import declared


def draw_targets(runs: Runs, targets: Runs) -> Figure:
    """On a logarithmic axis, and on a linear one, where the end of a run can be seen."""
    blocks, looks = complete_blocks(runs), method_looks(runs)
    shown = [cell for block in blocks for cell in block]
    risky = risky_methods(runs, shown)
    figure = new_figure(PAGE_WIDTH, 3.3)
    axes, entries, earliest = figure.subplots(1, 2, sharey=True), [], []
    for cells in zip(*blocks, strict=True):
        curves = [[numbers(targets[c], name) for name in ("evaluations", "share")] for c in cells]
        counts = np.unique(np.concatenate([at for at, _ in curves]))
        share = np.mean([shares[at.searchsorted(counts, "right") - 1] for at, shares in curves], 0)
        if share.any():
            earliest.append(counts[np.argmax(share > 0)] / 2)
        colour, _, dashes = looks[cells[0].method]
        is_counted = declared(cells[0].variant.algorithm).counts_evaluations
        label = method_label(cells[0].method, risky, is_final=not is_counted)
        for ax in axes:
            if is_counted:
                (line,) = ax.plot(counts, share, color=colour, linestyle=dashes, label=label)
            else:
                line = ax.axhline(share[-1], color=colour, linestyle=dashes, lw=0.8, label=label)
        entries.append(line)
    axes[0].set(xscale="log", ylim=(-0.02, 1.02), ylabel="Share of targets reached")
    axes[1].xaxis.set_major_formatter(short_numbers())
    for ax, start in zip(axes, (min(earliest, default=0.5), 0), strict=True):
        ax.set_xlim(left=start)
        ax.set_xlabel("Evaluations")
    risk = "; † has runs whose risk is above α, which reach no target" if risky else ""
    figure.suptitle(f"Over {instance_count(shown)}{risk}")
    legend_below(figure, entries)
    return figure
