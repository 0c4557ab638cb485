"""A result's pictures: the trade-off between weight and value, its cost, and the map."""

import sys

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from chance_pareto.api.map import draw_map
from chance_pareto.api.summary import number
from chance_pareto.model.parts import Places
from chance_pareto.pictures import BLUE, GREY, ORANGE, VERMILION
from chance_pareto.problem.costs.totals import Total

_MOST_MARKERS = 60
_CURVE_POINTS, _CURVE_ENDS, _CURVE_MARKS = 100, (0.002, 0.995), (50, 80, 90)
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
    _mark_budget(ax, budget, 0, weights.max(initial=0))
    if upper_bound is not None:
        label = f"upper bound {upper_bound:,.8g}"
        label += f", with {confidence:.1%} confidence" if confidence else ""
        ax.axhline(upper_bound, color=GREY, linestyle=":", zorder=1, label=label)
    across = "Items" if budget is None else f"Budget needed at α = {alpha:g}" if alpha else "Cost"
    ax.set(xlabel=across, ylabel="Value")
    ax.legend(loc="lower right", framealpha=0.95)
    return ax


def plot_worth(
    front: pd.DataFrame, plan: tuple[float, float], budget: float | None, ax: Axes
) -> Axes:
    """The best value for each budget, which never falls; and a plan's weight and value."""
    weights = np.minimum.accumulate(front["weight"].to_numpy(float)[::-1])[::-1]
    values = np.maximum.accumulate(front["value"].to_numpy(float))
    marker = "." if len(front) <= _MOST_MARKERS else ""
    ax.step(weights, values, where="post", color=BLUE, marker=marker, label="best found")
    ax.plot(*plan, "o", color=ORANGE, markeredgecolor="black", label="this plan")
    _mark_budget(ax, budget, 0, max(weights[-1], plan[0]))
    _plain_numbers(ax)
    ax.legend(loc="upper left", framealpha=0.95)
    return ax


def plot_cost(total: Total, budget: float | None, ax: Axes | None = None) -> Axes:
    """The S-curve: the probability that the cost stays within each amount."""
    ax = ax or _new_axes(4.2)
    low, high = map(total.quantile, _CURVE_ENDS)
    width = high - low or abs(high) / 5 or 1
    is_near = budget is not None and not _is_far(budget, low - width, high + width)
    shown = [low, high, *([budget] if budget is not None and is_near else [])]
    left, right = min(shown) - width / 20, max(shown) + width / 20
    if low < high:
        amounts = np.unique([left, *shown, *np.linspace(low, high, _CURVE_POINTS), right])
        ax.plot(amounts, total.levels(amounts), color=BLUE, label="cost of the plan")
        for level in _CURVE_MARKS:
            point = total.quantile(level / 100), level / 100
            ax.plot(*point, "o", color=ORANGE, markeredgecolor="black")
            ax.annotate(f"P{level}", point, (-8, 2), textcoords="offset points", ha="right")
    else:
        ax.plot([left, low, low, right], [0, 0, 1, 1], color=BLUE, label="cost of the plan")
    _mark_budget(ax, budget, low - width, high + width)
    ax.set(xlabel="Total cost", ylabel="Probability of staying within it", ylim=(-0.02, 1.02))
    _plain_numbers(ax)
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    ax.legend(loc="upper left", framealpha=0.95)
    return ax


def _is_far(budget: float, low: float, high: float) -> bool:
    reach = (_FAR_BUDGET - 1) * (high - low)
    return reach > 0 and not low - reach <= budget <= high + reach


def _mark_budget(ax: Axes, budget: float | None, low: float, high: float) -> None:
    """What is drawn reaches from `low` to `high`."""
    if budget is None:
        return
    label = f"budget {budget:,.10g}" if budget % 1 == 0 else f"budget {number(budget)}"
    if _is_far(budget, low, high):
        ax.plot([], [], " ", label=f"{label}, far to the {'right' if budget > high else 'left'}")
    else:
        ax.axvline(budget, color=VERMILION, linestyle="--", zorder=1, label=label)


def _plain_numbers(ax: Axes) -> None:
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(lambda amount, _: f"{amount + 0:,.12g}")
    ax.locator_params(axis="x", nbins=6)
    ax.grid(alpha=0.3)


def plot_map(places: Places, chosen: list[int], names: list[str], ax: Axes | None = None) -> Axes:
    return draw_map(ax or _new_axes(5.6), places, chosen, names)


def _new_axes(height: float) -> Axes:
    """Join pyplot if the user has loaded it, so that `show` works; never load it for them."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    figure: Figure = (pyplot.figure if pyplot else Figure)(
        figsize=(6.4, height), layout="constrained"
    )
    return figure.add_subplot()
