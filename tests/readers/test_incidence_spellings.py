"""Sets, similarities, distances and points, as users have them."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

from chance_pareto import InputError
from chance_pareto.model.reading import Reading
from chance_pareto.readers import read_sets, read_similarity


def workbook(table, **options):
    return lambda file: table.to_excel(file, engine="openpyxl", **options)


def long(table, *names):
    return table.stack().rename_axis(names[:2]).rename(names[2]).reset_index()


def csv(table, **options):
    return table.to_csv(index=False, **options)


SETS = {"A": ["p", "q", "r"], "B": ["r", "s"], "C": ["t"]}
COVERS = [[1, 1, 1, 0, 0], [0, 0, 1, 1, 0], [0, 0, 0, 0, 1]]
WIDE = pd.DataFrame(COVERS, pd.Index(SETS, name="site"), list("pqrst"))
PAIRS = long(WIDE, "site", "species", "n").query("n > 0").drop(columns="n")
NUMBERED = pd.DataFrame({"a": [1, 1, 1, 2, 2, 3], "b": [1, 2, 3, 3, 4, 5]})
LISTS = [[1, 2, 3], [3, 4], [5]]


def listed(divider):
    return csv(pd.DataFrame({"site": list(SETS), "zones": map(divider.join, SETS.values())}))


SPELLINGS_OF_SETS = {
    "pairs": csv(PAIRS),
    "pairs after an index": PAIRS.to_csv(),
    "pairs after an id": PAIRS.rename_axis("id").to_csv(),
    "pairs the other way": csv(PAIRS[["species", "site"]]),
    "pairs with a remark": csv(PAIRS.assign(remark=list("abcabc"), year=2020)),
    "pairs under unknown words": "mast,zone\nm1,z1\nm1,z2\nm1,z3\nm2,z3\nm2,z4\nm3,z5\n",
    "numbered pairs": csv(NUMBERED),
    "numbered pairs after an index": NUMBERED.to_csv(),
    "bare pairs": csv(NUMBERED, header=False, sep=" "),
    "present": csv(long(WIDE, "item", "element", "present")),
    "present, under any heading": csv(long(WIDE, "test", "mutant", "kills")),
    "present, bare": csv(long(WIDE, "a", "b", "c"), header=False),
    "some absent": csv(long(WIDE, "item", "element", "covered").drop([3, 4])),
    "true": csv(long(WIDE == 1, "item", "element", "seen")),
    "WAHR": csv(long(WIDE.map(["FALSCH", "WAHR"].__getitem__), "item", "element", "da"), sep=";"),
    "present in a DataFrame": long(WIDE == 1, "item", "element", "present"),
    "present in a Series": WIDE.stack(),
    "wide": WIDE.to_csv(),
    "wide floats": (WIDE * 1.0).to_csv(),
    "wide, decimal commas": (WIDE * 1.0).to_csv(sep=";", decimal=","),
    "wide, no corner": WIDE.rename_axis(None).to_csv(),
    "wide, true": (WIDE == 1).to_csv(),
    "wide, yes": WIDE.map(["no", "Yes"].__getitem__).to_csv(),
    "wide, crosses": WIDE.map(["", "x"].__getitem__).to_csv(),
    "wide, blanks": WIDE.map(["", "1"].__getitem__).to_csv(),
    "wide, a title": "Survey of 2020\n\n" + WIDE.to_csv(),
    "wide, two labels": csv(WIDE.reset_index().assign(name=["Ash", "Bay", "Cove"])),
    "wide after an index": WIDE.reset_index().to_csv(),
    "wide, numbered": WIDE.set_axis([101, 102, 103]).rename_axis("plot").to_csv(),
    "wide, all numbered": pd.DataFrame(COVERS).to_csv(),
    "wide, numbered above": WIDE.set_axis(range(1, 6), axis=1).to_csv(),
    "wide, unlabelled": csv(WIDE),
    "wide, bare": csv(WIDE, header=False),
    "wide, labelled beside": WIDE.to_csv(header=False),
    "wide in a DataFrame": WIDE.reset_index(),
    "wide, with an id": WIDE.set_axis([101, 102, 103]).rename_axis("plot_id").reset_index(),
    "a workbook of pairs": workbook(PAIRS, index=False, startrow=2, startcol=1),
    "a wide workbook": workbook(WIDE == 1),
    "Parquet": PAIRS.to_parquet(),
    "wide Parquet": WIDE.to_parquet(),
    "Parquet of lists": pd.DataFrame({"site": list(SETS), "zones": SETS.values()}).to_parquet(),
    "bracketed lists": csv(pd.DataFrame({"site": list(SETS), "zones": SETS.values()})),
    "lists in a DataFrame": pd.DataFrame({"item": list(SETS), "element": SETS.values()}),
    "JSON": json.dumps(SETS),
    "JSON lists": json.dumps(LISTS),
    "npy": lambda file: np.save(file, np.array(COVERS, bool)),
    "npz": lambda file: sparse.save_npz(file, sparse.csr_array(COVERS)),
    "lists of several lengths": LISTS,
    "a list of sets": [set(own) for own in LISTS],
    "a list of rows": COVERS,
    "columns": PAIRS.to_dict("list"),
    "a DataFrame of pairs": PAIRS,
    "a DataFrame of known integers": NUMBERED.set_axis(["site", "species"], axis=1),
    "a mapping of rows": WIDE.to_dict("index"),
}


@pytest.mark.parametrize("name", SPELLINGS_OF_SETS)
def test_every_spelling_gives_the_sets(saved, name):
    assert read_sets(saved(SPELLINGS_OF_SETS[name])).matrix.toarray().tolist() == COVERS


def assert_stops_until(read, source, cause, option):
    with pytest.raises(InputError, match=f"--{next(iter(option))}|{next(iter(option))}=") as caught:
        read(source)
    assert cause in str(caught.value).partition(": ")[2]
    return read(source, Reading(**option))


AMOUNTS = long(WIDE * 2.5, "pu", "species", "amount")
DOUBTS_OF_SETS = {
    **{f"lists with {mark!r}": (listed(mark), "list", {"layout": "lists"}) for mark in ";|, /\n"},
    "lists with a comma and a space": (listed(", "), "list", {"layout": "lists"}),
    "lists in a DataFrame": (
        pd.DataFrame({"item": list(SETS), "element": ["p;q;r", "r;s", "t"]}),
        "list",
        {"layout": "lists"},
    ),
    "lists of items": ("element,items\np,A\nq,A\nr,A;B\ns,B\nt,C\n", "list", {"layout": "lists"}),
    "a list a row": ("A,p,q,r\nB,r,s\nC,t\n", "list", {"layout": "lists"}),
    "a list of numbers a row": ("1 1 2 3\n2 3 4\n3 5\n", "list", {"layout": "lists"}),
    "amounts": (csv(AMOUNTS), "amount", {"columns": ["pu", "species", "amount"]}),
    "amounts in a DataFrame": (
        AMOUNTS.query("amount > 0").assign(amount=range(1, 7)),
        "column",
        {"columns": ["pu", "species"]},
    ),
    "a mark": (
        csv(PAIRS.assign(new=[0, 1, 0, 0, 1, 1])),
        "column",
        {"columns": ["site", "species"]},
    ),
    "unknown marks": (
        csv(
            long(WIDE.map(["miss", "hit"].__getitem__), "item", "element", "r").assign(
                k=np.ravel(COVERS)
            )
        ),
        "column",
        {"columns": [1, 2, 4]},
    ),
    "wide amounts": ((WIDE * 3).to_csv(), "amount", {"layout": "matrix"}),
    "wide, with a cost": (WIDE.assign(cost=[5, 0, 7]), "column", {"columns": list("pqrst")}),
    "wide, with numbers first": (
        WIDE.set_axis([101, 102, 103]).rename_axis("k").reset_index(),
        "column",
        {"columns": list("pqrst")},
    ),
    "a DataFrame of integers": (NUMBERED, "pairs", {"layout": "pairs"}),
    "an array of pairs": (NUMBERED.to_numpy(), "pair", {"layout": "pairs"}),
    "a list of pairs": (PAIRS.to_numpy().tolist(), "pair", {"layout": "pairs"}),
    "items second": (
        csv(PAIRS[["species", "site"]].set_axis(["village", "site"], axis=1)),
        "column",
        {"columns": ["site", "village"]},
    ),
    "an unknown header": (
        csv(PAIRS.set_axis(["mast", "area"], axis=1)),
        "header",
        {"header": True},
    ),
    "rows in a mapping": (dict(zip(SETS, COVERS, strict=True)), "list", {"layout": "matrix"}),
}


@pytest.mark.parametrize("name", DOUBTS_OF_SETS)
def test_a_doubt_about_sets_stops_and_an_option_settles_it(saved, name):
    content, cause, option = DOUBTS_OF_SETS[name]
    sets = assert_stops_until(read_sets, saved(content), cause, option)
    assert sets.matrix.toarray().tolist() == COVERS


@pytest.mark.parametrize("kind", [list, tuple, np.array])
def test_lists_of_one_length_are_no_matrix(kind):
    source = kind([(0, 1, 2), (2, 3, 4), (5, 6, 7)])
    sets = assert_stops_until(read_sets, source, "list", {"layout": "lists"})
    assert (sets.elements, sets.matrix.nnz) == (list(range(8)), 9)


def test_a_label_may_look_like_a_gap_or_a_list(saved):
    sets = read_sets(saved('item,element\nNA,null\nNA,"Paris, TX"\nNone,nan\nNone,"Rome, GA"\n'))
    assert (sets.labels, sets.elements) == (
        ["NA", "None"],
        ["Paris, TX", "Rome, GA", "nan", "null"],
    )
    assert read_sets(saved(listed(";")), Reading(layout="pairs")).elements == ["p;q;r", "r;s", "t"]


APART = [[0, 4, 10, 5], [4, 0, 6, 3], [10, 6, 0, 7], [5, 3, 7, 0]]
ROADS = pd.DataFrame(APART, list("ABCD"), list("ABCD"))
UPPER = ROADS.where(np.triu(np.ones((4, 4), bool), 1))
TRIPLES = long(ROADS, "site", "village", "d")
HEADED_AS_DISTANCES = {
    **{
        heading: csv(TRIPLES.rename(columns={"d": heading}))
        for heading in ("distance_km", "Distance (m)", "dist", "km", "TravelTime", "minutes")
    },
    "after an index": TRIPLES.rename(columns={"d": "distance"}).to_csv(),
    "in a DataFrame": TRIPLES.rename(columns={"d": "drive_time"}),
    "one way": csv(long(UPPER, "from", "to", "miles").dropna()),
    "no diagonal": csv(long(ROADS, "origin", "destination", "duration").query("duration > 0")),
    "a row of units": "from,to,d\n,,km\n".replace(",d", ",distance") + csv(TRIPLES, header=False),
}
OTHER_DISTANCES = {
    **{name: csv(TRIPLES.rename(columns={"d": name})) for name in ("time", "cost", "Weg", "value")},
    "bare triples": csv(TRIPLES, header=False),
    "square": ROADS.to_csv(),
    "square, in another order": ROADS[list("DBCA")].to_csv(),
    "square, bare": csv(ROADS, header=False, sep=" "),
    "square, numbered": pd.DataFrame(APART).to_csv(),
    "square, with a corner": pd.DataFrame(APART, range(1, 5), range(1, 5))
    .rename_axis("town")
    .to_csv(),
    "square, named above": csv(ROADS),
    "a workbook": workbook(ROADS),
    "npy": lambda file: np.save(file, APART),
    "a DataFrame": ROADS,
    "a list": APART,
    "a sparse matrix": sparse.csr_array(APART),
    "a mapping": ROADS.to_dict(),
}


def distances_of(incidence):
    return (incidence.ceiling - incidence.matrix.toarray()).tolist()


@pytest.mark.parametrize("name", HEADED_AS_DISTANCES)
def test_a_heading_says_distances(saved, name):
    path = saved(HEADED_AS_DISTANCES[name])
    assert distances_of(read_similarity(path)) == APART
    assert (read_sets(path, Reading(radius=4)).matrix.toarray() == (ROADS <= 4)).all(axis=None)


@pytest.mark.parametrize("name", OTHER_DISTANCES)
def test_distances_are_never_taken_for_similarities(saved, name):
    source = saved(OTHER_DISTANCES[name])
    found = assert_stops_until(read_similarity, source, "distance", {"kind": "distances"})
    assert distances_of(found) == APART
    assert read_similarity(source, Reading(kind="similarities")).matrix.sum() == np.sum(APART)
    with pytest.raises(InputError, match="distance"):
        read_sets(source)


@pytest.mark.parametrize("table", [UPPER, UPPER.T, UPPER.T.fillna({"A": 0}), ROADS.replace(0, "-")])
def test_one_triangle_stands_for_both(saved, table):
    with pytest.raises(InputError):
        read_similarity(saved(table.to_csv()))
    assert distances_of(read_similarity(saved(table.to_csv()), Reading(kind="distances"))) == APART


def test_distances_from_some_places_to_others(saved):
    points = np.random.default_rng(1).random((12, 2))
    wide = "site,p,q\nA,9,8\nB,1,2\n"
    sources = [cdist(points[4:8], points), ROADS.iloc[1:], saved(wide, "travel_times.csv")]
    sources += [saved("Distances in 2020\n" + wide, "a"), saved(wide.replace("site", "km"), "b")]
    for source in sources:
        assert_stops_until(read_similarity, source, "distance", {"kind": "distances"})


def test_a_missing_distance_is_no_short_one(saved):
    roads = saved("from,to,km\nA,B,4\nB,C,6\nC,D,7\n")
    with pytest.raises(InputError, match="list of roads"):
        read_similarity(roads)
    with pytest.raises(InputError, match="list of roads"):
        read_sets(roads, Reading(radius=6))
    near = saved("site,village,km\nA,p,1\nA,q,9\nB,q,0\n")
    assert read_sets(near, Reading(radius=5)).matrix.toarray().tolist() == [[1, 0], [0, 1]]
    far = read_sets([[0, np.inf], [2, 0]], Reading(kind="distances", radius=2))
    assert far.matrix.toarray().tolist() == [[1, 0], [1, 1]]


# Degrees along a meridian, at 111.195 km each.
TOWNS = pd.DataFrame({"name": list("ABC"), "lat": [48, 48.04, 48.1], "lon": -11.0})
KM = 111.195 * np.abs(np.subtract.outer([0, 0.04, 0.1], [0, 0.04, 0.1]))
FEATURES = [
    {"properties": {"name": name}, "geometry": {"type": "Point", "coordinates": [lon, lat]}}
    for name, lat, lon in TOWNS.to_numpy().tolist()
]


@pytest.mark.parametrize(
    "source",
    [
        csv(TOWNS),
        TOWNS.to_csv(sep=";", decimal=","),
        csv(
            TOWNS[["lon", "lat", "name"]].set_axis(
                ["Longitude (°)", "Latitude (°)", "Town"], axis=1
            )
        ),
        csv(TOWNS.assign(population=[5, 6, 7], state="BY")),
        csv(TOWNS).replace("lon\n", "lng\n,deg,deg\n"),
        workbook(TOWNS, index=False),
        TOWNS.to_parquet(),
        json.dumps({"type": "FeatureCollection", "features": FEATURES}),
        TOWNS,
        TOWNS.set_index("name"),
        TOWNS.to_dict("list"),
        TOWNS.to_dict("records"),
    ],
    ids=lambda source: str(source)[:20],
)
@pytest.mark.parametrize("kind", [None, "points"])
def test_latitude_and_longitude_are_apart_by_great_circles(saved, source, kind):
    found = read_similarity(saved(source), Reading(kind=kind))
    assert found.labels == list("ABC")
    np.testing.assert_allclose(distances_of(found), KM, rtol=1e-5, atol=1e-9)
    with pytest.raises(InputError, match="coordinates"):
        read_sets(saved(source))


PLANE = np.random.default_rng(2).random((16, 2)).round(3) * 50
SPOTS = pd.DataFrame(PLANE, [f"s{at:02}" for at in range(16)], ["x", "y"])


@pytest.mark.parametrize(
    "source",
    [
        SPOTS.to_csv(),
        SPOTS.to_csv(header=False),
        csv(SPOTS, header=False, sep=" "),
        SPOTS.reset_index(drop=True).rename_axis("id").assign(demand=7).to_csv(),
        SPOTS.set_axis(["east", "north"], axis=1),
        SPOTS,
        PLANE,
        PLANE - 25,
        dict(enumerate(PLANE)),
    ],
    ids=lambda source: str(source)[:20],
)
def test_coordinates_are_never_taken_for_similarities(saved, source):
    found = assert_stops_until(read_similarity, saved(source), "coordinates", {"kind": "points"})
    np.testing.assert_allclose(distances_of(found), cdist(PLANE, PLANE), atol=1e-9)


@pytest.mark.parametrize(
    ("source", "option", "cause"),
    [
        ("name,lat,lon\nA,120.5,30.1\nB,121.5,31.2\n", {}, "latitude from -90 to 90"),
        ("name,lat,lon\nA,48.5,\nB,48.5,11.2\n", {}, "line 2: .* is missing"),
        ("name,lat,lon\nA,48.5,11.1\nA,48.5,11.2\n", {}, "'A' is repeated"),
        ("name,a,b,population\nA,1,2,300\nB,2,3,400\n", {}, "'population' may be no coordinate"),
        ("1 0.5 0.25\n2 0.75 0.5\n3 0.25 0.5\n4 0.5 0.5\n", {}, "--columns 2,3"),
        (PLANE, {"metric": "nearest"}, "unknown metric"),
        (np.zeros((3, 2)), {"metric": "cosine"}, "not a finite number"),
        (np.zeros((20_000, 2)), {}, "more than the limit"),
        (nx.path_graph(3), {}, "this is a graph"),
    ],
    ids=lambda source: str(source)[:20],
)
def test_faults_in_points(saved, source, option, cause):
    with pytest.raises(InputError, match=cause):
        read_similarity(saved(source), Reading(kind="points", **option))


SCORES = {"p": [0.9, 0.1, 0.2], "q": [0.8, 0.3, 0.1]}


@pytest.mark.parametrize("heading", ["id", "ID", "site", "store_id", "StoreId", "Unnamed: 0"])
def test_a_column_of_ids_is_no_data(saved, heading):
    table = pd.DataFrame({heading: [101, 102, 103], **SCORES})
    for source in (table, saved(csv(table), "a"), saved(table.to_parquet(), "b")):
        found = read_similarity(source)
        assert (list(map(str, found.labels)), found.elements) == (["101", "102", "103"], ["p", "q"])


def test_a_column_that_may_hold_ids_stops():
    table = pd.DataFrame({"k": [101, 102, 103], **SCORES})
    found = assert_stops_until(read_similarity, table, "column", {"columns": ["p", "q"]})
    assert found.labels == [101, 102, 103]
    assert read_similarity(table, Reading(columns=["k", "p", "q"])).elements == ["k", "p", "q"]
