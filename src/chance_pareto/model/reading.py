"""The user's word on how a problem's input is to be read. The config's check needs no NumPy."""

import codecs
import math
import numbers
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from chance_pareto.errors import InputError, require_known
from chance_pareto.model.registry import Registry


class Choice(NamedTuple):
    name: str
    help: str


KIND_REGISTRY = Registry(
    "kind",
    Choice("similarities", "Larger is better."),
    Choice("distances", "Or travel times: smaller is better."),
    Choice("points", "A row of coordinates for each place, which is both an item and an element."),
)
LAYOUT_REGISTRY = Registry(
    "layout",
    Choice("pairs", "A row joins two labels: an edge's ends, or an item and an element."),
    Choice("matrix", "A row for each item, and a column for each element."),
    Choice("lists", "A row has an item and then its elements, in several cells or in one."),
    Choice("bipartite", "Pairs whose two columns number different things."),
)


class Reading(NamedTuple):
    """None leaves a matter to the input's headings and shape. `solve` explains each field."""

    kind: str | None = None
    radius: float | None = None
    metric: str | None = None
    directed: bool = False
    columns: Sequence[Hashable] | None = None
    layout: str | None = None
    header: bool | None = None
    sheet: str | None = None
    encoding: str | None = None

    def given(self) -> dict[str, object]:
        defaults = self._field_defaults
        return {name: word for name, word in self._asdict().items() if word is not defaults[name]}

    def check(self) -> None:
        if self.kind is not None:
            KIND_REGISTRY.named(self.kind)
        if self.layout is not None:
            require_known("layout", self.layout, LAYOUT_REGISTRY)
        radius = 0 if self.radius is None else self.radius
        if not isinstance(radius, numbers.Real) or not 0 <= float(radius) < math.inf:
            raise InputError(f"radius must be a finite number, 0 or more, not {radius!r}")
        if self.kind == "similarities" and self.radius is not None:
            raise InputError("a radius goes with distances or points, not with similarities")
        if self.kind not in (None, "points") and self.metric is not None:
            raise InputError(f"a metric goes with points, not with {self.kind}")
        if self.columns is not None and (isinstance(self.columns, str) or not len(self.columns)):
            raise InputError(f"columns must be a list of headings or numbers, not {self.columns!r}")
        try:
            codecs.lookup(self.encoding or "utf-8")
        except (LookupError, TypeError, ValueError):
            raise InputError(
                f"unknown encoding {self.encoding!r}. Some are cp1250, cp1251, shift_jis and gbk"
            ) from None


AS_FOUND = Reading()


def reading_of(entry: Mapping[str, Any]) -> Reading:
    return Reading(**{name: entry[name] for name in Reading._fields if name in entry})
