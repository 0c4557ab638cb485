"""The critical-difference diagram."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from chance_pareto.pictures import BLACK
from chance_pareto.report.figures.style import PAGE_WIDTH, method_label, method_looks, new_figure
from chance_pareto.report.ranks import ranks_of, verdict_in_words
from chance_pareto.report.runs import Runs, risky_methods

_BAR_SPACING = 0.4  # in rows of labels


def draw_ranks(runs: Runs) -> Figure:
    found, looks = ranks_of(runs), method_looks(runs)
    count, groups = len(found.methods), found.groups()
    on_left, first_row = (count + 1) // 2, 1 + _BAR_SPACING * len(groups)
    figure = new_figure(PAGE_WIDTH, 1.0 + 0.2 * (first_row + on_left))
    ax = figure.add_subplot()
    risky = risky_methods(runs, (cell for block in found.blocks for cell in block))
    for place, column in enumerate(found.means.argsort(kind="stable")):
        method, mean, is_left = found.methods[column], found.means[column], place < on_left
        row = first_row + (place if is_left else count - 1 - place)
        edge, colour = (1 if is_left else count), looks[method].colour
        ax.plot([mean, mean, edge], [0, row, row], color=colour, linewidth=0.9, clip_on=False)
        ax.annotate(
            f"{method_label(method, risky)} ({mean:.2f})",
            (edge, row),
            xytext=(-4 if is_left else 4, 0),
            textcoords="offset points",
            ha="right" if is_left else "left",
            va="center",
            annotation_clip=False,
        )
    for number, span in enumerate(groups):
        level = [0.55 + _BAR_SPACING * number] * 2
        ax.plot(span, level, color=BLACK, linewidth=2.5, solid_capstyle="round", clip_on=False)
    ax.set(xlim=(1, count), ylim=(first_row + on_left - 0.5, 0), yticks=[])
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.spines["top"].set_visible(True)
    ax.xaxis.tick_top()
    ax.xaxis.set_major_locator(MaxNLocator(12, integer=True))
    title = f"Mean rank, 1 being best. {verdict_in_words(found)}"
    if found.is_significant:
        title += f"; critical difference {found.critical_difference:.2f}"
    figure.suptitle(title)
    legend = "A bar joins methods between which no difference is shown."
    if risky:
        legend += "\n† has runs whose risk is above α, which count as infeasible."
    figure.supxlabel(legend)
    return figure
