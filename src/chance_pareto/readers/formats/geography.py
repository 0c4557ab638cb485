"""Objects that give GeoJSON through `__geo_interface__`, as tables of points."""

from typing import Any

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.reading import Reading
from chance_pareto.readers.formats.geojson import feature_records
from chance_pareto.readers.formats.libraries import library
from chance_pareto.readers.messages import Origin, examples
from chance_pareto.readers.tables.headings import coordinates_among, named_ends
from chance_pareto.readers.tables.objects import is_a


def is_geographic(source: Any) -> bool:
    """Also GeoJSON that has been loaded, and a list or a mapping of geometries or features."""
    if _is_geojson(source):
        return True
    if isinstance(source, dict) or (is_a(source, "pandas", "Series") and source.dtype == object):
        return len(source) > 0 and all(_is_geojson(part) for _, part in source.items())
    is_array = isinstance(source, np.ndarray) and source.dtype == object and source.ndim == 1
    is_list = is_array or isinstance(source, list | tuple)
    return is_list and len(source) > 0 and all(map(_is_geojson, source))


def read_geographic(origin: Origin, source: Any, reading: Reading) -> object:
    if is_a(source, "geopandas", "GeoSeries"):
        source = source.to_frame("geometry")
    if is_a(source, "geopandas", "GeoDataFrame"):
        return _with_coordinates(origin, source, reading)
    try:
        collection = {"type": "FeatureCollection", "features": _features(source)}
        origin.formats.append("GeoJSON")
        return feature_records(origin, collection)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError) as error:
        raise origin.error(f"it gives no valid GeoJSON ({error!r}). Give a table.") from error


def _is_geojson(source: object) -> bool:
    if isinstance(source, dict) and isinstance(source.get("type"), str):
        return bool(source.keys() & {"features", "geometry", "geometries", "coordinates"})
    # The class is asked first, since a property may build all of the GeoJSON.
    own = getattr(source, "__dict__", ())
    return hasattr(type(source), "__geo_interface__") or "__geo_interface__" in own


def _features(source: Any) -> list[Any]:
    if not _is_geojson(source):
        if isinstance(source, list | tuple | np.ndarray):
            return [feature for part in source for feature in _features(part)]
        return [
            {**feature, "properties": {"item": label, **(feature.get("properties") or {})}}
            for label, part in source.items()
            for feature in _features(part)
        ]
    found = getattr(source, "__geo_interface__", source)
    if found["type"] == "FeatureCollection":
        return [dict(feature) for feature in found["features"]]
    if found["type"] == "Feature":
        return [dict(found)]
    if found["type"] == "MultiPoint":
        shapes = [{"type": "Point", "coordinates": point} for point in found["coordinates"]]
    else:
        shapes = found.get("geometries", [found])
    return [{"type": "Feature", "geometry": shape} for shape in shapes]


def _with_coordinates(origin: Origin, frame: Any, reading: Reading) -> object:
    """A GeoDataFrame's GeoJSON would lose its projection, and make text of its index."""
    table = library("pandas").DataFrame(frame)
    names = [*frame.index.names, *frame.columns]
    is_another_table = (
        reading.layout
        or reading.columns
        or reading.kind not in (None, "points")
        or coordinates_among(names)
        or any(named_ends(names, is_graph) for is_graph in (False, True))
    )
    if is_another_table or not hasattr(frame, "geometry"):
        return table
    is_nowhere = frame.geometry.isna() | frame.geometry.is_empty
    if nowhere := frame.index[is_nowhere].tolist():
        origin.note(f"left out the rows of {origin.name} with no geometry: {examples(nowhere)}")
    table, points = table[~is_nowhere], frame.geometry[~is_nowhere]
    if shapes := set(points.geom_type) - {"Point"}:
        cure = "Give its centre, or drop the geometry if these are no places"
        raise origin.error(f"a feature is a {min(shapes)}. {cure}.")
    table = table.drop(columns=points.name)
    if frame.crs is not None and not frame.crs.is_geographic:
        origin.note(
            f"took x and y in the unit of their projection: {frame.crs.axis_info[0].unit_name}"
        )
        return table.assign(x=points.x, y=points.y)
    return table.assign(latitude=points.y, longitude=points.x)
