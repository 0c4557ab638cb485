"""Costs that are given as SciPy's distributions, or as objects that answer in the same way."""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from numbers import Real
from typing import Any

import numpy as np

from chance_pareto.model.families import Family
from chance_pareto.model.fixed_point import Floats
from chance_pareto.readers.costs.matching import Matcher
from chance_pareto.readers.messages import Origin, quote
from chance_pareto.readers.tables.objects import is_a, is_default_index

Families = list[tuple[np.ndarray, Family]]


def is_law(thing: object) -> bool:
    return hasattr(type(thing), "cdf") and (hasattr(thing, "ppf") or hasattr(thing, "icdf"))


def are_laws(source: Any) -> bool:
    if "scipy.stats" not in sys.modules or is_law(source):
        return is_law(source)
    is_column = isinstance(source, np.ndarray) or is_a(source, "pandas", "Series")
    if is_column and (source.dtype != object or source.ndim != 1):
        return False
    cells = source.values() if isinstance(source, Mapping) else source
    return (is_column or isinstance(source, Mapping | list | tuple)) and any(map(is_law, cells))


def read_laws(source: Any, matcher: Matcher, origin: Origin) -> tuple[Floats, Families]:
    """Each fixed cost, and the others by family."""
    fixed, n_items = np.zeros(len(matcher.labels)), len(matcher.labels)
    if is_law(source):

        def in_order(given: Any) -> Floats:
            return np.array(
                [*_in_order(given, matcher, origin)] if np.ndim(given) else given, float
            )

        if _is_a_family(source):
            raise origin.error("this is a family of laws. Call it with its arguments.")
        law, arguments = _family(source, in_order)
        origin.notes[:] = dict.fromkeys(origin.notes)
        if not arguments and np.ndim(source.mean()):
            raise origin.error("give a list or a mapping, with a distribution for each item.")
        return fixed, [(np.arange(n_items), (law, arguments))]
    members: dict[Any, list[tuple[int, tuple[Floats, ...]]]] = defaultdict(list)
    own: dict[int, Any] = {}
    for item, cost in enumerate(_in_order(source, matcher, origin)):
        named = f"the cost of {quote(matcher.labels[item])}"
        if isinstance(cost, Real) and 0 <= float(cost) < np.inf:
            fixed[item] = float(cost)
            continue
        if not is_law(cost):
            raise origin.error(
                f"{named} is {quote(cost)}: no distribution, and no amount from 0 up."
            )
        if _is_a_family(cost):
            raise origin.error(f"{named} is a family of laws. Call it with its arguments.")
        law, arguments = own.get(id(cost)) or own.setdefault(id(cost), _family(cost))
        if any(map(np.ndim, arguments or [cost.mean()])):
            raise origin.error(f"{named} has arrays for arguments, and must be one distribution.")
        members[law].append((item, arguments))
    return fixed, [
        (np.array([item for item, _ in found]), (law, tuple(np.array([a for _, a in found]).T)))
        for law, found in members.items()
    ]


def _in_order(source: Any, matcher: Matcher, origin: Origin) -> Iterator[Any]:
    is_series = is_a(source, "pandas", "Series")
    cells = list(source.values() if isinstance(source, Mapping) else source)
    if is_series and matcher.is_own_index(source.index.tolist()):
        rows = matcher.by_position(origin, len(cells), False)
    elif isinstance(source, Mapping) or (is_series and not is_default_index(source.index)):
        rows = matcher.by_label(origin, list(source.keys()))
    else:
        rows = matcher.by_position(origin, len(cells), is_series)
    return (cells[row] for row in rows)


def _is_a_family(law: Any) -> bool:
    from scipy import stats

    return bool(getattr(law, "numargs", 0)) or law is getattr(
        stats, str(getattr(law, "name", "")), None
    )


def _family(law: Any, numbers: Callable[[Any], Any] = np.float64) -> Family:
    """By its name and arguments where it is one of SciPy's own, so that many are worked at once."""
    from scipy import stats

    if not hasattr(law, "ppf"):
        return RandomVariable(law), ()
    if not hasattr(law, "kwds"):
        return law, ()
    family: Any = law.dist
    name = family.name
    if type(family) not in [type(getattr(stats, name, None))]:
        return law, ()
    shapes = [shape.strip() for shape in (family.shapes or "").split(",") if shape]
    usual = {"loc": 0, "scale": 1} if isinstance(family, stats.rv_continuous) else {"loc": 0}
    given = usual | dict(zip([*shapes, *usual], law.args, strict=False)) | law.kwds
    arguments = tuple(numbers(given[name]) for name in [*shapes, *usual])
    # NaN marks a place that a family does not use.
    return name, tuple(np.where(np.isnan(one), -np.inf, one) for one in arguments)


class RandomVariable:
    """One of SciPy's newer kind, such as `stats.Normal` or `stats.Mixture`, in the older words."""

    def __init__(self, variable: Any) -> None:
        self._variable = variable
        self.cdf, self.sf, self.support = variable.cdf, variable.ccdf, variable.support
        self.ppf, self.isf = variable.icdf, variable.iccdf

    def stats(self, moments: str) -> list[float]:
        return [self._variable.mean(), self._variable.variance(), self._variable.skewness()]

    def rvs(self, size: tuple[int, ...], random_state: np.random.Generator) -> Any:
        return self._variable.sample(size, rng=random_state)
