"""The user's word on how a problem's input is to be read. The config's check needs no NumPy."""

import codecs
import csv
import math
from collections.abc import Hashable, Sequence
from typing import Annotated, Any, NamedTuple

from chance_pareto.errors import InputError
from chance_pareto.model.registry import Registry
from chance_pareto.options import (
    LABELS,
    SWITCH,
    TEXT,
    YES_OR_NO,
    Form,
    Option,
    checked,
    name_among,
    number,
)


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


def _split_columns(text: str) -> list[str]:
    return [name.strip() for name in next(csv.reader([text]))]


def _checked_columns(name: str, given: Any) -> Any:
    if isinstance(given, str) or not len(given):
        raise InputError(f"{name} must be a list of headings or numbers, not {given!r}")
    return given


def _look_up_encoding(name: str) -> None:
    try:
        codecs.lookup(name or "utf-8")
    except (LookupError, TypeError, ValueError):
        raise InputError(
            f"unknown encoding {name!r}. Some are cp1250, cp1251, shift_jis and gbk"
        ) from None


_RADIUS = number("a finite number, 0 or more", lambda radius: 0 <= radius < math.inf)
_COLUMNS = Form({"type": _split_columns}, LABELS.schema, _checked_columns)


class Reading(NamedTuple):
    """None leaves a matter to the input's headings and shape."""

    kind: Annotated[
        str | None,
        Option(name_among(KIND_REGISTRY.named), "NAME", "what its numbers are; listed below"),
    ] = None
    radius: Annotated[
        float | None, Option(_RADIUS, "R", "an item covers what is at most R away")
    ] = None
    metric: Annotated[
        str | None,
        Option(
            TEXT,
            "NAME",
            "of points, such as cityblock or cosine (default: great-circle in km for latitude "
            "and longitude, or else euclidean)",
        ),
    ] = None
    directed: Annotated[bool, Option(SWITCH, None, "a vertex covers those that it points to")] = (
        False
    )
    columns: Annotated[
        Sequence[Hashable] | None,
        Option(_COLUMNS, "A,B", "the columns to read, by heading or by number from 1"),
    ] = None
    layout: Annotated[
        str | None,
        Option(name_among(LAYOUT_REGISTRY.named), "NAME", "what its rows are; listed below"),
    ] = None
    header: Annotated[
        bool | None,
        Option(YES_OR_NO._replace(check=TEXT.check), None, "whether its first row is a header"),
    ] = None
    sheet: Annotated[
        str | None, Option(TEXT, "NAME", "of a workbook; or the array of an npz file")
    ] = None
    encoding: Annotated[
        str | None,
        Option(
            name_among(_look_up_encoding), "NAME", "of a file that is not Unicode, such as cp1251"
        ),
    ] = None

    def given(self) -> dict[str, object]:
        defaults = self._field_defaults
        return {name: word for name, word in self._asdict().items() if word is not defaults[name]}

    def check(self) -> None:
        checked(Reading, self.given())
        if self.kind == "similarities" and self.radius is not None:
            raise InputError("a radius goes with distances or points, not with similarities")
        if self.kind not in (None, "points") and self.metric is not None:
            raise InputError(f"a metric goes with points, not with {self.kind}")


AS_FOUND = Reading()
