"""Tables of Polars, Arrow, xarray and GeoPandas keep their labels."""

import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from chance_pareto import InputError, solve
from chance_pareto.readers import read_costs, read_scenarios, read_sets, read_values

AB = ["a", "b"]
TRIPS = {"from": list("AABBCC"), "to": list("pqpqpq"), "distance": [9, 8, 1, 2, 5, 5]}
TOWNS = {"A": 48.0, "B": 48.04, "C": 48.1}
NEAR = {"radius": 7, "max_items": 1}


class Stream:
    """A table of a library that Narwhals does not know."""

    def __init__(self, columns):
        self.table = pa.table(columns)

    def __arrow_c_stream__(self, requested_schema=None):
        return self.table.__arrow_c_stream__(requested_schema)


FRAMES = {
    "Arrow": pa.table,
    "batch": pa.record_batch,
    "stream": Stream,
    "Polars": lambda columns: pytest.importorskip("polars").DataFrame(columns),
    "lazy": lambda columns: pytest.importorskip("polars").LazyFrame(columns),
    "xarray": lambda columns: pytest.importorskip("xarray").Dataset(
        {name: ("row", cells) for name, cells in columns.items()}
    ),
}
COLUMNS = {
    "Arrow": pa.array,
    "chunks": lambda cells: pa.chunked_array([cells]),
    "Polars": lambda cells: pytest.importorskip("polars").Series(cells),
    "xarray": lambda cells: pytest.importorskip("xarray").DataArray(cells),
}


@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
def test_a_frame_goes_by_its_labels(frame):
    assert solve(frame(TRIPS), objective="facility-location", max_items=1).selection == ["B"]
    costs = read_costs(frame({"item": ["b", "a"], "mean": [2, 1], "std": [4.0, 3.0]}), AB)
    assert (costs.mean.tolist(), costs.scale.tolist()) == ([1, 2], [3, 4])
    assert read_values(frame({"element": ["b", "a"], "value": [2, 1]}), AB).tolist() == [1, 2]
    assert read_scenarios(frame({"b": [2, 4], "a": [1, 3]}), AB).rows.tolist() == [[1, 2], [3, 4]]
    with pytest.raises(InputError, match="the mean of 'a'"):
        read_costs(frame({"item": ["b", "a"], "mean": [2, None]}), AB)


@pytest.mark.parametrize("column", COLUMNS.values(), ids=COLUMNS)
def test_a_column_without_labels_goes_by_position(column):
    assert read_values(column([2, 1]), [0, 1], given_order=[1, 0]).tolist() == [1, 2]
    costs = read_costs({"item": column(["b", "a"]), "cost": column([2, 1])}, AB)
    assert costs.mean.tolist() == [1, 2]
    with pytest.raises(InputError, match="mask"):
        solve(np.eye(3), objective="set-coverage", max_items=2, include=column([0, 1, 0]))


def test_an_arrow_table_keeps_the_index_of_pandas():
    table = pa.table(pd.DataFrame({"cost": [2, 1]}, ["b", "a"]))
    assert read_costs(table, AB).mean.tolist() == [1, 2]


def test_polars_lists_records_and_unnamed_columns():
    polars = pytest.importorskip("polars")
    sets = read_sets(polars.DataFrame({"item": ["b", "a"], "element": [["q"], ["p", "q"]]}))
    assert sets.matrix.toarray().tolist() == [[1, 1], [0, 1]]
    records = polars.DataFrame({"item": ["b", "a"], "cost": [2, 1]}).to_struct()
    assert read_costs(records, AB).mean.tolist() == [1, 2]
    assert read_scenarios(polars.DataFrame(np.array([[1, 2]])), AB).rows.tolist() == [[1, 2]]
    with pytest.raises(InputError, match="cannot read this LazyFrame"):
        read_costs(polars.LazyFrame({"cost": [1]}).select("price"), AB)


def test_xarray_goes_by_its_coordinates():
    xarray = pytest.importorskip("xarray")
    mean = xarray.DataArray([2, 1], {"site": ["b", "a"]})
    named = xarray.DataArray([2, 1], {"name": ("site", ["b", "a"])}, "site")
    for source in (mean, named, {"mean": mean, "std": mean[::-1]}, mean.to_dataset(name="cost")):
        assert read_costs(source, AB).mean.tolist() == [1, 2]
    draws = xarray.DataArray([[2, 1], [4, 3]], {"site": ["b", "a"]}, ["draw", "site"])
    for source in (draws, draws.T, draws.to_dataset(name="cost"), draws.to_dataset("site")):
        assert read_scenarios(source, AB).rows.tolist() == [[1, 2], [3, 4]]
    with pytest.raises(InputError, match="1 or 2 dimensions"):
        read_scenarios(draws.expand_dims("chain"), AB)


def test_the_name_of_an_array_may_speak_of_distances():
    axes = {"site": list("ABC"), "village": list("pq")}
    far = pytest.importorskip("xarray").DataArray([[9, 8], [1, 2], [5, 5]], axes, name="distance")
    given = {"objective": "facility-location", "max_items": 1}
    assert solve(far, kind="distances", **given).selection == ["B"]
    with pytest.raises(InputError, match="speaks of distances"):
        solve(far, **given)


def test_rows_with_labels_are_not_paired_by_position():
    frame = pd.DataFrame({"b": [2, 4], "a": [1, 3]})
    series = [frame.iloc[0], frame.iloc[1, ::-1]]
    for source in (series, list(frame.itertuples(index=False)), frame.T):
        assert read_scenarios(source, AB).rows.tolist() == [[1, 2], [3, 4]]


def test_a_series_for_each_site_goes_by_its_index():
    trips = {"north": pd.Series({"p": 1, "q": 9}), "south": pd.Series({"q": 1, "p": 2})}
    given = {"objective": "facility-location", "kind": "distances", "values": {"p": 1, "q": 10}}
    result = solve(trips, **given, max_items=1)
    assert (result.selection, result.total_distance) == (["south"], 12)


def test_an_unknown_frame_is_not_taken_for_an_array():
    class Unknown:
        columns = ("b", "a")

        def __array__(self, dtype=None, copy=None):
            return np.array([[2, 1]])

    with pytest.raises(InputError, match="cannot read the labels"):
        read_scenarios(Unknown(), AB)


def point(latitude):
    return {"type": "Point", "coordinates": (11.0, latitude)}


def giving(geojson):
    return SimpleNamespace(__geo_interface__=geojson)


def test_whatever_gives_geojson():
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": point(np.float32(latitude))}
        for name, latitude in TOWNS.items()
    ]
    collection = {"type": "FeatureCollection", "features": features}
    by_name = {name: giving(point(latitude)) for name, latitude in TOWNS.items()}
    for source in (giving(collection), collection, [*map(giving, features)], by_name):
        assert solve(source, **NEAR).selection == ["B"]
    several = {"type": "MultiPoint", "coordinates": [(11, north) for north in TOWNS.values()]}
    for source in (list(by_name.values()), np.array([*by_name.values()]), giving(several)):
        assert solve(source, **NEAR).selection == [1]
    with pytest.raises(InputError, match="no valid GeoJSON"):
        solve(giving({"type": "FeatureCollection"}), **NEAR)


def test_a_geodataframe_keeps_its_index_and_projection():
    geopandas = pytest.importorskip("geopandas")
    points = geopandas.points_from_xy([11] * 3, list(TOWNS.values()), crs=4326)
    towns = geopandas.GeoDataFrame({"cost": [1, 2, 3]}, list(TOWNS), geometry=points)
    for source in (towns, towns.geometry):
        assert solve(source, **NEAR).selection == ["B"]
    lost = solve(towns.set_geometry([*points[:2], None]), **NEAR)
    assert (lost.n, "no geometry: 'C'" in str(lost)) == (2, True)
    in_metres = towns.to_crs(32632)
    result = solve(in_metres, in_metres, radius=7000, budget=2)
    assert (result.selection, result.value) == (["B"], 3)
    areas = in_metres.set_geometry(in_metres.buffer(10))
    assert read_costs(areas, list(TOWNS)).mean.tolist() == [1, 2, 3]
    with pytest.raises(InputError, match="Polygon"):
        solve(areas, **NEAR)


def test_narwhals_is_loaded_only_for_such_objects():
    script = (
        "import sys; from chance_pareto.readers import read_costs;"
        "read_costs({'a': 1}, ['a']); assert 'narwhals' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
