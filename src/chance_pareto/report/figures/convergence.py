"""The best value so far, over the iterations."""

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from chance_pareto.report.figures.panels import instance_panels
from chance_pareto.report.figures.style import (
    add_note,
    legend_below,
    method_label,
    method_looks,
    short_numbers,
)
from chance_pareto.report.runs import Runs, numbers, risky_methods


def draw_convergence(runs: Runs, progress: Runs) -> Figure:
    looks = method_looks(runs)
    figure, panels = instance_panels(runs, xlabel="Iteration", ylabel="Best value")
    risky = risky_methods(runs, (cell for _, cells in panels for cell in cells))
    if risky:
        add_note(figure, "† has runs whose risk is above α")
    entries: dict[str, Line2D] = {}
    for ax, cells in panels:
        for cell in cells:
            colour, _, dashes = looks[cell.method]
            if cell in progress:
                iteration, mean, low, high = (
                    numbers(progress[cell], column)
                    for column in ("iteration", "mean", "low", "high")
                )
                ax.fill_between(iteration, low, high, color=colour, alpha=0.15, linewidth=0)
                (line,) = ax.plot(iteration, mean, color=colour, linestyle=dashes)
            else:
                # A method without iterations, such as greedy, is a level to compare with.
                level = numbers(runs[cell], "value").mean()
                line = ax.axhline(level, color=colour, linestyle=dashes, linewidth=0.8)
            label = method_label(cell.method, risky, is_final=cell not in progress)
            line.set_label(label)
            entries.setdefault(label, line)
        ax.set_xlim(left=0)
        ax.xaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5]))
        ax.xaxis.set_major_formatter(short_numbers())
    legend_below(figure, list(entries.values()))
    return figure
