"""Inputs that look like another problem. Each is read rightly, or stops and names the cure."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from chance_pareto import InputError, solve

SETS, SITES = {"objective": "set-coverage"}, {"objective": "facility-location"}
PAIRS = [("A", "p"), ("A", "q"), ("A", "r"), ("B", "r"), ("B", "s"), ("C", "t")]
FAR_AND_NEAR = "A,9,8\nB,1,2\nC,5,5\n"
STAR = [["B", "A"], ["B", "C"], ["B", "D"]]
CITIES = "A,40.41,-3.70\nB,40.45,-3.70\nC,40.49,-3.70\nD,41.39,2.17\n"
LINE = np.array([[0, 4, 10], [4, 0, 6], [10, 6, 0]])


def rows(layout):
    return "".join(layout.format(*pair, k=k) + "\n" for k, pair in enumerate(PAIRS, 11))


def trips(heading):
    return f"item,element,{heading}\nA,p,9\nA,q,8\nB,p,1\nB,q,2\n"


@pytest.fixture
def best(tmp_path):
    def of(source, **options):
        if isinstance(source, str):
            (path := tmp_path / "input").write_text(source)
            source = path
        return solve(source, max_items=1, algorithm="greedy", **options).selection

    return of


@pytest.mark.parametrize(
    ("source", "options", "winner"),
    [
        (trips("dissimilarity"), SITES, "B"),
        (trips("jaccard"), SITES, "A"),
        ("name,store_lat,store_lng\n" + CITIES, {"radius": 5}, "B"),
        ("name,latitud,longitud\n" + CITIES, {"radius": 5}, "B"),
        ({"B": {"lat": 1, "lon": 1}, "C": {"lat": 1, "lon": 2}}, {"radius": 1}, "B"),
        (
            "town,population,A,B,C\nA,9,0,4,10\nB,900,4,0,6\nC,5,10,6,0\n",
            SITES | {"kind": "distances"},
            "B",
        ),
        (",A,B,C\nA,NA,4,10\nB,NA,NA,6\nC,NA,NA,NA\n", SITES | {"kind": "distances"}, "B"),
        (np.triu(LINE), SITES | {"kind": "distances"}, 1),
        (np.where(LINE, LINE, np.inf), SITES | {"kind": "distances"}, 1),
        ("item,element,year\n" + rows("{},{},20{k}"), SETS, "A"),
        ('"plot" "taxon"\n' + rows('"{k}" "{}" "{}"'), SETS, "A"),
        ("site,species,seen\nA,p,not seen\nA,q,not seen\nB,p,seen\nB,q,not seen\n", SETS, "B"),
        ("test,login,store,customer\nA,0,1,0\nB,1,1,1\nC,0,0,1\n", SETS, "B"),
        (pd.DataFrame({"site": ["A", "B"], "covers": [("p",), ("q", "r")]}), SETS, "B"),
        (pd.DataFrame({"p": [np.nan, 1], "q": 1, "r": [np.nan, 1]}, ["A", "B"]), SETS, "B"),
        ({"x": [1, 1], "y": [2, 3], "z": [4, 4]}, SETS | {"layout": "lists"}, "y"),
        (json.dumps({"data": [{"item": i, "element": e} for i, e in PAIRS]}), SETS, "A"),
        (json.dumps({"edges": STAR}), {}, "B"),
        (json.dumps({"vertices": list("ABCD"), "edges": STAR}), {}, "B"),
        *(
            (pd.DataFrame(STAR, columns=["source", "target"]).to_json(orient=orient), {}, "B")
            for orient in ("split", "index", "table", "columns", "records")
        ),
        ("id,parent_id\n2,1\n3,2\n4,2\n5,2\n", {}, "2"),
        ("1.1 1.2\n1.2 1.3\n1.2 1.4\n1.3 1.5\n", {}, "1.2"),
        (nx.Graph(STAR).edges, {}, "B"),
    ],
)
def test_it_is_read_rightly(best, source, options, winner):
    assert best(source, **options) == [winner]


DISTANCES = {"kind": "distances"}


@pytest.mark.parametrize(
    ("source", "options", "cure", "winner"),
    [
        (trips("distance_score"), SITES, DISTANCES, "B"),
        (trips("Value [min]"), SITES, DISTANCES, "B"),
        ("site,p_km,q_km\n" + FAR_AND_NEAR, SITES, DISTANCES, "B"),
        ("site,p,q\n,km,km\n" + FAR_AND_NEAR, SITES, DISTANCES, "B"),
        (LINE + np.eye(3) / 2, SITES, DISTANCES, 1),
        ("name,Y,X\n" + CITIES, {"radius": 7}, {"metric": "great-circle"}, "B"),
        ("visit,plot,taxon\n" + rows("v{k},{},{}"), SETS, {"columns": ["plot", "taxon"]}, "A"),
        ("site,sp1,sp2,sp3\nA,p,q,r\nB,r,s,\nC,t,,\n", SETS, {"layout": "lists"}, "A"),
        ("site,covers\nA,p\nB,q & r\nC,s\n", SETS, {"layout": "lists"}, "B"),
        ({"plot": list("AAABBC"), "taxon": list("pqrrst")}, SETS, {"layout": "pairs"}, "A"),
        ("source,target,count\na,b,0\na,c,0\nc,d,2\nd,b,3\n", {}, {"columns": [1, 2, 3]}, "d"),
        ("head,tail\nd,a\nd,b\n", {"directed": True}, {"columns": ["head", "tail"]}, "d"),
        ("p1,p2,from,to\nA,B,2001,2011\nB,C,2002,2012\n", {}, {"columns": ["p1", "p2"]}, "B"),
        ("customer,p,q\n" + FAR_AND_NEAR, SITES | DISTANCES, {"layout": "matrix"}, "B"),
    ],
)
def test_it_stops_and_names_the_cure(best, source, options, cure, winner):
    with pytest.raises(InputError, match=next(iter(cure))):
        best(source, **options)
    assert best(source, **options, **cure) == [winner]


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ("site,species,present\nA,p,yes\nB,p,no\nC,q,unknown\n", SETS, "present"),
        ("member,degree\n1,2\n2,1\n3,1\n", {}, "table of nodes"),
        ("1 Ann\n2 Bob\n#\n1 2\n", {}, "TGF"),
        (json.dumps({"universe": [1, 2], "sets": [[1], [2]]}), SETS, "nested"),
        (pd.DataFrame({"ref": [10115, 20095, 80331], "p": [9, 1, 2], "q": 3}), SITES, "labels"),
        ("site,p,q\n" + FAR_AND_NEAR + "demand,1,1\n", SITES | DISTANCES, "demand"),
        ("site,fixed_cost,p,q\nA,5,9,8\nB,100,1,2\n", SITES, "fixed_cost"),
    ],
)
def test_it_stops(best, source, options, cause):
    with pytest.raises(InputError, match=cause):
        best(source, **options)


def test_costs_are_not_matched_by_position_beside_a_column_of_labels():
    sets, costs = {1: {"p"}, 2: {"q"}, 3: {"r"}}, {"lot": [3, 2, 1], "cost": [5, 5, 20]}
    with pytest.raises(InputError, match="may hold the labels"):
        solve(sets, pd.DataFrame(costs), budget=10, **SETS)
    by_item = {item: {"mean": cost, "std": 0} for item, cost in zip(*costs.values(), strict=True)}
    assert solve(sets, by_item, budget=10, **SETS).selection == [2, 3]
    with pytest.raises(InputError, match="how uncertain"):
        solve(sets, pd.DataFrame({"item": [1, 2, 3], "cost": 1, "error": "40%"}), budget=9, **SETS)
