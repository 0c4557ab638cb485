"""A map of the chosen points, and of what each covers or serves."""

import numpy as np
from matplotlib.axes import Axes

from chance_pareto.api.labels import for_xml
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.geometry import EARTH_RADIUS_KM, GREAT_CIRCLE, ROUNDING, Points
from chance_pareto.model.parts import Places
from chance_pareto.pictures import BLACK, BLUE, GREY, ORANGE

_MOST_NAMES = 30
_LONGEST_NAME = 60
_MOST_VECTOR_POINTS = 5000


def draw_map(ax: Axes, places: Places, chosen: list[int], names: list[str]) -> Axes:
    """A point's area shows its value."""
    demand = None if places.demand is None else np.array(places.demand)
    points, radius = Points(np.array(places.coordinates), places.metric, demand), places.radius
    on_globe, n = places.metric == GREAT_CIRCLE, len(points.served)
    both = np.r_[points.served, points.coordinates]
    xy, sites = np.split(_unwrapped(both[:, ::-1]) if on_globe else both, [n])
    nearest, apart = np.zeros(n, dtype=int), np.full(n, np.inf)
    for site in chosen:
        (distances,) = points.distances([site])
        nearest[distances < apart], apart = site, np.minimum(apart, distances)
    served = apart <= radius * ROUNDING if radius is not None else np.isfinite(apart)
    values = np.ones(n) if places.values is None else np.array(places.values)
    areas = np.clip(4000 / n * values / (values.mean() or 1), 1, 30 if values.std() == 0 else 300)

    dots = {"rasterized": n > _MOST_VECTOR_POINTS, "linewidths": 0, "alpha": 0.75}
    words = ("served", "not served") if radius is None else ("covered", "not covered")
    for shown, word, colour in zip((served, ~served), words, (BLUE, GREY), strict=True):
        if shown.any():
            label = f"{word}: {values[shown].sum():,.8g}"
            ax.scatter(*xy[shown].T, s=areas[shown], color=colour, label=label, **dots)  # type: ignore[misc, arg-type]
    if radius is None:
        lines = np.stack([xy, sites[nearest], np.full_like(xy, np.nan)], axis=1)[served]
    else:
        lines = np.array([_edge(sites[site], radius, places.metric) for site in chosen])
    ax.plot(*lines.reshape(-1, 2).T, color=ORANGE, linewidth=0.8, zorder=0.5)
    if demand is not None and len(others := np.delete(sites, chosen, axis=0)):
        hollow = {"markerfacecolor": "none", "rasterized": len(others) > _MOST_VECTOR_POINTS}
        ax.plot(*others.T, "^", color=GREY, markersize=4, label="other sites", **hollow)  # type: ignore[arg-type]
    ax.plot(
        *sites[chosen].T, "^", color=ORANGE, markeredgecolor=BLACK, label=f"{len(chosen):,} chosen"
    )
    for site, name in zip(chosen, names, strict=True) if len(chosen) <= _MOST_NAMES else ():
        above = {"xytext": (0, 6), "textcoords": "offset points", "ha": "center"}
        shown_name = for_xml(name, _LONGEST_NAME)
        ax.annotate(shown_name, sites[site], fontsize=8, parse_math=False, **above)  # type: ignore[arg-type]
    stretch = 1 / max(np.cos(np.radians(xy[:, 1].mean())), 0.1) if on_globe else 1
    ax.set_aspect(stretch, adjustable="datalim")
    if on_globe:
        ax.set(xlabel="Longitude", ylabel="Latitude")
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False)
    return ax


def _unwrapped(xy: Floats) -> Floats:
    """Keep a region that spans the date line in one piece."""
    shifted = np.c_[xy[:, 0] % 360, xy[:, 1]]
    return shifted if np.ptp(shifted[:, 0]) < np.ptp(xy[:, 0]) - 1 else xy


def _edge(centre: Floats, radius: float, metric: str) -> Floats:
    """The line around what a site covers, ended by a gap. Some metrics have no such line."""
    turn = np.append(np.linspace(0, 2 * np.pi, 97), np.nan)
    rays = np.c_[np.sin(turn), np.cos(turn)]
    if metric != GREAT_CIRCLE:
        order = {"euclidean": 2, "cityblock": 1, "chebyshev": np.inf}.get(metric)
        lengths = np.linalg.norm(rays, order, axis=1, keepdims=True) if order else np.nan
        return np.asarray(centre + radius * rays / lengths)
    arc, start = radius / EARTH_RADIUS_KM, np.radians(centre[1])
    sine = np.sin(start) * np.cos(arc) + np.cos(start) * np.sin(arc) * rays[:, 1]
    east = np.arctan2(rays[:, 0] * np.sin(arc) * np.cos(start), np.cos(arc) - np.sin(start) * sine)
    return np.asarray(np.c_[centre[0] + np.degrees(east), np.degrees(np.arcsin(sine))])
