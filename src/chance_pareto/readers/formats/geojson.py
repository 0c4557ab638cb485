"""GeoJSON's points, as a record for each."""

import math
import numbers
from collections.abc import Mapping, Sequence
from typing import Any

from chance_pareto.readers.messages import Origin, counted, examples, quote
from chance_pareto.readers.tables.headings import PLACE, TRAIT, is_name, means
from chance_pareto.readers.tables.table import content_of, is_gap

Record = dict[str, Any]


def feature_records(origin: Origin, collection: Mapping[str, Any]) -> list[Record]:
    """A feature's properties, its latitude and longitude, and its id if nothing else labels it."""
    features = collection.get("features")
    if not isinstance(features, Sequence) or not all(map(_is_feature, features)):
        raise origin.error("expected a list of GeoJSON features under 'features'.")
    records = _properties(origin, features)
    label = _label_among(records)
    ids = [feature.get("id") for feature in features]
    has_ids = not any(map(is_gap, ids))
    if label:
        names = [record[label] for record in records]
    else:
        names = ids if has_ids else list(range(len(features)))
    points = [_point(origin, *pair) for pair in zip(features, names, strict=True)]
    # Without a label, the features after one that is left out would take other numbers.
    if not label and (has_ids or None in points):
        heading = "feature id" if any("id" in record for record in records) else "id"
        records = [{heading: name, **record} for name, record in zip(names, records, strict=True)]
    if not any(points):
        raise origin.error("no feature has a geometry. Give each a point.")
    if nowhere := [name for name, point in zip(names, points, strict=True) if not point]:
        count = counted(len(nowhere), "feature")
        origin.note(f"left out {count} with no geometry in {origin.name}: {examples(nowhere)}")
    return [record | point for record, point in zip(records, points, strict=True) if point]


def _is_feature(feature: object) -> bool:
    parts = ("properties", "geometry")
    return isinstance(feature, Mapping) and all(
        isinstance(feature.get(part) or {}, Mapping) for part in parts
    )


def _properties(origin: Origin, features: Sequence[Any]) -> list[Record]:
    """Without those that hold lists or objects, which fit no cell."""
    records = [feature.get("properties") or {} for feature in features]
    cells = (pair for record in records for pair in record.items())
    nested = dict.fromkeys(name for name, cell in cells if isinstance(cell, list | dict))
    if nested:
        origin.ignored.append(", ".join(map(quote, nested)))
    return [{name: own[name] for name in own if name not in nested} for own in records]


def _label_among(records: list[Record]) -> str | None:
    """A property that tells all features apart, and is a name or a code."""
    for name in records[0] if records else ():
        cells = [record.get(name) for record in records]
        texts = list(map(str, cells))
        if any(map(is_gap, cells)) or len(set(texts)) < len(texts):
            continue
        is_text = content_of(texts) == "text" and not means(f"{TRAIT}|kind|amenity", name)
        if is_text or is_name(name) or (name == next(iter(records[0])) and means(PLACE, name)):
            return name
    return None


def _point(origin: Origin, feature: Mapping[str, Any], name: object) -> Record | None:
    """None where the geometry is null or empty."""
    geometry = feature.get("geometry") or {}
    kind, position = geometry.get("type"), geometry.get("coordinates")
    if position is None or (isinstance(position, Sequence) and not position):
        if not geometry.get("geometries"):
            return None
    elif kind == "MultiPoint" and isinstance(position, Sequence) and len(position) == 1:
        kind, position = "Point", position[0]
    if kind != "Point":
        raise origin.error(f"the feature {quote(name)} is a {kind}. Give its centre.")
    try:
        longitude, latitude, *_ = position or []
    except (TypeError, ValueError):
        cause = f"the feature {quote(name)} is at {quote(position)}"
        raise origin.error(f"{cause}. Give a longitude and a latitude.") from None
    if all(isinstance(part, numbers.Real) and math.isnan(part) for part in (longitude, latitude)):
        return None
    return {"latitude": latitude, "longitude": longitude}
