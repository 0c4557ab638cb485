"""Tables as routing tools, GIS and pandas write them."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from chance_pareto import InputError, solve
from chance_pareto.model.reading import Reading
from chance_pareto.readers import read_graph, read_sets, read_similarity

DISTANCES = Reading(kind="distances")
ROUTES = [(1, 1, 9.5), (1, 2, 8.5), (1, 3, 7.5), (2, 1, 1.5), (2, 2, 2.5), (2, 3, 3.5)]
APART = [[9.5, 8.5, 7.5], [1.5, 2.5, 3.5]]


def export(header, row):
    rows = (row.format(*route, k=k) for k, route in enumerate(ROUTES, 1))
    return "\n".join([header, *rows]) + "\n"


QNEAT = "origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost"
EXPORTS = {
    "QNEAT3": export(QNEAT, "{},{},0.{k},{k}.25,0.5,{}"),
    "QNEAT3 from a GeoPackage": export(f"fid,{QNEAT}", "{k},{},{},0.{k},{k}.25,0.5,{}"),
    "QGIS": export("InputID,TargetID,Distance", "{},{},{}"),
    "ArcGIS": export(
        "ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_Length,Shape_Length",
        "{k},Location {0} - Location {1},{0},{1},{1},{2},{k}.25",
    ),
    "arcpy": export("OID_,OriginOID,DestinationOID,DestinationRank,Total_Time", "{k},{},{},{k},{}"),
    "a near table": export("OBJECTID,IN_FID,NEAR_FID,NEAR_DIST,NEAR_RANK", "{k},{},{},{},{k}"),
    "r5r": export("from_id,to_id,travel_time_p50", "{},{},{}"),
    "pgRouting": export("start_vid,end_vid,agg_cost", "{},{},{}"),
    "OSRM": json.dumps({"code": "Ok", "durations": APART, "sources": [{"name": ""}] * 2}),
    "openrouteservice": {"distances": APART, "metadata": {"service": "matrix"}},
    "Valhalla": {
        "units": "kilometers",
        "sources_to_targets": [
            [
                {"distance": km, "time": 60, "to_index": to, "from_index": start}
                for to, km in enumerate(row)
            ]
            for start, row in enumerate(APART)
        ],
    },
}


@pytest.mark.parametrize("name", EXPORTS)
def test_the_length_of_the_whole_route_is_read(saved, name):
    assert read_similarity(saved(EXPORTS[name]), DISTANCES).distances.toarray().tolist() == APART


def test_qneat_needs_no_option_and_each_unused_column_is_named(saved):
    text = EXPORTS["QNEAT3 from a GeoPackage"] + "7,3,1,NULL,NULL,NULL,NULL\n"
    found = read_similarity(saved(text))
    assert (found.distances.toarray().tolist(), found.distances.nnz) == ([*APART, [0] * 3], 6)
    assert "without 'fid', 'entry_cost', 'network_cost', 'exit_cost')" in found.notes[0]


@pytest.mark.parametrize(
    ("header", "offered"),
    [
        ("FROM_ID,TO_ID,speed,DURATION_H,DIST_KM", "DURATION_H or .*,DIST_KM"),
        ("OriginID,DestinationID,DestinationRank,Total_Minutes,Total_Miles", "Total_Minutes or"),
    ],
)
def test_a_choice_between_time_and_length_offers_both(saved, header, offered):
    with pytest.raises(InputError, match=rf"as in --columns \w+,\w+,{offered}"):
        read_similarity(saved(export(header, "{},{},{k},0.{k},{}")))


def test_null_in_a_response_is_no_route(saved):
    text = json.dumps({"code": "Ok", "durations": [[0, None], [3, 0]], "distances": [[0, 1]] * 2})
    found = read_similarity(saved(text), Reading(columns=["source", "destination", "duration"]))
    assert (found.distances.toarray().tolist(), found.distances.nnz) == ([[0, 0], [3, 0]], 3)


TRACTS = "A,4801.01,9\nA,4801.10,8\nB,4801.01,1\nB,4801.10,2\n"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("site,tract,km\n" + TRACTS, {"columns": ["site", "tract", "km"]}),
        ("site,tract,km\n" + TRACTS, {}),
        ("depot,area,d\n" + TRACTS, {}),
        (TRACTS, {}),
        ("home,work,km\n" + TRACTS.replace("A", "17.01").replace("B", "17.02"), {}),
        ("tract,4801.01,4801.10\n17.01,9,8\n17.02,1,2\n", {"header": True}),
        (",4801.01,4801.10\n17.01,9,8\n17.02,1,2\n", {}),
    ],
)
def test_codes_with_a_decimal_point_are_labels(saved, text, options):
    found = read_similarity(saved(text), DISTANCES._replace(**options))
    assert found.elements == ["4801.01", "4801.10"]
    assert found.distances.toarray().tolist() == [[9, 8], [1, 2]]


def test_a_header_of_such_codes_is_no_item(saved):
    with pytest.raises(InputError, match="--header"):
        read_similarity(saved("site,4801.01,4801.02\nA,9,8\nB,1,2\n"), DISTANCES)


@pytest.mark.parametrize(
    ("length", "demand", "kind"),
    [("distance", "demand", None), ("km", "weight", None), ("time", "population", "distances")],
)
def test_demand_on_each_row_is_passed_over_with_a_note(saved, length, demand, kind):
    path = saved(f"site,village,{length},{demand}\nA,p,1,1\nA,q,4,50\nB,p,9,1\nB,q,2,50\n")
    result = solve(path, objective="facility-location", kind=kind, max_items=1)
    assert (result.selection, result.total_distance) == (["A"], 5)
    assert f"to use '{demand}', give the table as values too" in " ".join(result.notes)


def test_a_repeated_index_of_points():
    points = pd.DataFrame({"lat": [48, 48.04, 48.1], "lon": [11] * 3}, index=[0, 1, 0])
    with pytest.raises(InputError, match="reset_index"):
        solve(points, radius=7, max_items=1)
    assert solve(points.assign(name=list("ABC")), radius=7, max_items=1).selection == ["B"]


def test_a_repeated_index_beside_pairs_is_no_label(saved):
    pairs = pd.DataFrame({"mast": list("AABB"), "area": list("pqpq")}, index=[0, 1, 0, 1])
    for source in (pairs, saved(pairs.to_csv())):
        assert read_sets(source).labels == ["A", "B"]
        assert read_graph(source).labels == ["A", "B", "p", "q"]
    assert read_similarity(pairs.assign(km=[1, 2, 3, 4])).labels == ["A", "B"]


def test_a_column_beside_lists_of_neighbours_is_named():
    table = pd.DataFrame({"node": ["a", "b"], "links": [["b", "c"], ["c"]], "age": [30, 40]})
    assert "without 'age'" in read_graph(table).notes[0]


CLUB = nx.Graph(nx.karate_club_graph().edges)


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("weight", ["", " 0.5"])
@pytest.mark.parametrize("n", [34, 36])
def test_sizes_above_vertices_that_count_from_either(saved, first, weight, n):
    rows = "".join(f"{u + first} {v + first}{weight}\n" for u, v in CLUB.edges)
    graph = read_graph(saved(f"{n} {n} 78\n{rows}"))
    assert (graph.labels, len(graph.indices)) == (list(map(str, range(first, n + first))), 156)


@pytest.mark.parametrize("sizes", ["30 30 78", "34 34 99", "34 20 78"])
def test_sizes_that_do_not_fit_are_no_edge(saved, sizes):
    with pytest.raises(InputError, match="sizes"):
        read_graph(saved(sizes + "\n" + "".join(f"{u} {v}\n" for u, v in CLUB.edges)))


def collection(ids, properties, latitudes=(48.0, 48.04, 48.1)):
    features = [
        {
            "type": "Feature",
            "properties": own,
            "geometry": latitude and {"type": "Point", "coordinates": (11.0, latitude)},
        }
        | ({} if label is None else {"id": label})
        for label, own, latitude in zip(ids, properties, latitudes, strict=True)
    ]
    return {"type": "FeatureCollection", "features": features, "bbox": (11, 48, 11, 48.1)}


NAMED = [{"kind": "school", "name": name} for name in "ABC"]
COLLECTIONS = {
    "ids alone": collection("ABC", [None] * 3),
    "ids beside a repeated word": collection("ABC", [{"kind": "school"}] * 3),
    "ids beside kinds": collection("ABC", [{"kind": kind} for kind in ("inn", "bar", "spa")]),
    "ids beside numbers": collection("ABC", [{"population": n} for n in (5, 6, 7)]),
    "ids beside some names": collection("ABC", [{"name": "Ash"}, {"name": None}, {"name": "Elm"}]),
    "ids beside objects": collection("ABC", [{"tags": {"ref": n}} for n in range(3)]),
    "ids beside another id": collection("ABC", [{"id": 7}] * 3),
    "as GeoPandas writes it": collection("012", NAMED),
    "coordinates twice": collection("012", [own | {"lat": 0, "lon": 0} for own in NAMED]),
}


@pytest.mark.parametrize("name", COLLECTIONS)
def test_a_feature_has_its_name_or_else_its_id(saved, name):
    for source in (COLLECTIONS[name], saved(json.dumps(COLLECTIONS[name]))):
        sets = read_sets(source, Reading(radius=7))
        assert (sets.labels, sets.matrix.sum(axis=1).tolist()) == (list("ABC"), [2, 3, 2])


@pytest.mark.parametrize("geometry", [None, {"type": "Point", "coordinates": []}])
@pytest.mark.parametrize(
    ("ids", "properties", "labels"),
    [("ABC", [{}] * 3, "ABC"), ("012", NAMED, "ABC"), ([None] * 3, [{}] * 3, "012")],
)
def test_a_feature_with_no_geometry_is_left_out(saved, geometry, ids, properties, labels):
    features = collection(ids, properties)
    features["features"][0]["geometry"] = geometry
    for source in (features, saved(json.dumps(features))):
        sets = read_sets(source, Reading(radius=7))
        assert "".join(map(str, sets.labels)) == labels[1:]
        assert sets.notes[1].startswith("left out 1 feature with no geometry")
        assert sets.notes[1].endswith(repr(labels[0]))


def test_values_come_from_the_same_features(saved):
    people = [{"population": n} for n in (5, 6, 70, 8)]
    features = collection("ABCD", people, (48.0, None, 48.1, 48.2))
    for source in (features, saved(json.dumps(features))):
        result = solve(source, values=source, radius=1, max_items=1)
        assert (result.selection, result.value) == (["C"], 70)


@pytest.mark.parametrize(
    ("geometry", "cause"),
    [
        ({"type": "Polygon", "coordinates": [[(0, 0), (1, 1)]]}, "'B' is a Polygon"),
        ({"type": "Point", "coordinates": (11,)}, "'B' is at"),
        ({"type": "Point", "coordinates": 11}, "'B' is at"),
        ({"type": "Point", "coordinates": (11, np.nan)}, "'B' and 'latitude' is NaN"),
        ("POINT (11 48)", "GeoJSON features"),
    ],
)
def test_faults_in_a_geometry(geometry, cause):
    features = collection("ABC", [{}] * 3)
    features["features"][1]["geometry"] = geometry
    with pytest.raises(InputError, match=cause):
        read_sets(features, Reading(radius=7))
