"""A result's pictures: the trade-off between weight and value, and the map."""

import sys

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chance_pareto.api.map import draw_map
from chance_pareto.model.parts import Places
from chance_pareto.pictures import BLUE, GREY, ORANGE, VERMILION

_MOST_MARKERS = 60
_FAR_BUDGET = 3
"""A budget this many times the heaviest member would squeeze the front into a corner."""


def plot_front(
    front: pd.DataFrame,
    *,
    budget: float | None,
    alpha: float,
    upper_bound: float | None,
    ax: Axes | None = None,
    confidence: float | None = None,
) -> Axes:
    """Draw the front as a staircase, with the budget, the upper bound and the chosen member.

    `front` has the columns weight, value, size and risk, by rising weight. Its last row is the
    chosen member. Without `ax`, the plot gets a new figure: the result's `figure`.
    """
    if ax is None:
        ax = _new_axes(4.2)
    weights, values = (front[name].to_numpy(float) for name in ("weight", "value"))
    marker = "." if len(front) <= _MOST_MARKERS else ""
    ax.step(weights, values, where="post", color=BLUE, marker=marker, label="front")
    size, risk = front["size"].iloc[-1], front["risk"].iloc[-1]
    label = f"chosen: value {values[-1]:,.8g}, size {size:,.0f}, risk {risk:.2g}"
    ax.plot(weights[-1], values[-1], "o", color=ORANGE, markeredgecolor="black", label=label)

    if budget is not None:
        label = f"budget {budget:,.10g}"
        if 0 < _FAR_BUDGET * weights.max(initial=0) < budget:
            ax.plot([], [], " ", label=f"{label}, far to the right")
        else:
            ax.axvline(budget, color=VERMILION, linestyle="--", zorder=1, label=label)
    if upper_bound is not None:
        label = f"upper bound {upper_bound:,.8g}"
        label += f", with {confidence:.1%} confidence" if confidence else ""
        ax.axhline(upper_bound, color=GREY, linestyle=":", zorder=1, label=label)
    across = "Items" if budget is None else f"Budget needed at α = {alpha:g}" if alpha else "Cost"
    ax.set(xlabel=across, ylabel="Value")
    ax.legend(loc="lower right", framealpha=0.95)
    return ax


def plot_map(places: Places, chosen: list[int], names: list[str], ax: Axes | None = None) -> Axes:
    return draw_map(ax or _new_axes(5.6), places, chosen, names)


def _new_axes(height: float) -> Axes:
    """Join pyplot if the user has loaded it, so that `show` works; never load it for them."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    figure: Figure = (pyplot.figure if pyplot else Figure)(
        figsize=(6.4, height), layout="constrained"
    )
    return figure.add_subplot()
