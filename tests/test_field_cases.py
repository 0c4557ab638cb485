"""Small inputs, modelled on real files and other tools' bug reports, with their right answers."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from chance_pareto import InputError, solve
from chance_pareto.cli import main

CLUB = nx.Graph(nx.karate_club_graph().edges)
ADJACENCY = nx.to_numpy_array(CLUB, range(34), dtype=int)
ROWS = "\n".join(" ".join(map(str, row)) for row in ADJACENCY)
PAIRS = pd.DataFrame({"item": list("AAABBC"), "element": list("pqrrst")})
WIDE = pd.crosstab(PAIRS["item"], PAIRS["element"])


def edges(form):
    return "".join(form.format(k, u + 1, v + 1) + "\n" for k, (u, v) in enumerate(CLUB.edges, 1))


FILES = {
    "pairs": PAIRS.to_csv(index=False),
    "costs": "item,mean,std\nA,10,0\nB,10,0\nC,10,0\n",
    "fixed": "item,cost\nA,10\nB,10\nC,10\n",
    "units": "item,mean,std\n,EUR,EUR\nA,10,0\nB,10,0\nC,10,0\n",
    "seen": "a,b,c\n" + "9.5,9.5,9.5\n" * 200,
    "idle": PAIRS.to_csv(index=False) + "D,p\n",
    "four": "item,mean,std\nA,10,0\nB,10,0\nC,10,0\nD,1,0\n",
    "km": "site,village,distance_km\nA,p,9\nA,q,8\nB,p,1\nB,q,2\nC,p,5\nC,q,5\n",
    "roads": "town,A,B,C\nA,0,4,10\nB,4,0,6\nC,10,6,0\n",
    "places": "name,lat,lon\nA,48.0,11.0\nB,48.04,11.0\nC,48.1,11.0\n",
    "people": "element,value\nA,1\nB,1\nC,100\n",
    "present": WIDE.stack().rename("present").to_csv(),
    "cells": 'site,covers\nA,"p;q;r"\nB,"r;s"\nC,t\n',
    "wide": WIDE.rename_axis("site").to_csv(),
    "book": lambda file: PAIRS.to_excel(file, index=False, startrow=2, engine="openpyxl"),
    "hitting": "p hs 4 3\n1 2\n2 3\n1 4\n",
    "sized": f"34\n{ROWS}",
    "table": ROWS,
    "ids": "id,u,v\n" + edges("{},{},{}"),
    "sif": edges("g{1}\tpp\tg{2}"),
    "gephi": "Id,Label\n" + "".join(f"{v},member {v}\n" for v in CLUB),
    "konect": "% bip unweighted\n% 4 3 3\n1 1\n1 2\n2 2\n3 3\n",
    "json": json.dumps(
        {
            "nodes": [{"id": v} for v in CLUB],
            "links": nx.to_pandas_edgelist(CLUB).to_dict("records"),
        }
    ),
    "nested": '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph><node id="a"/>'
    '<node id="g"><graph><node id="b"/><node id="c"/><edge source="b" target="c"/></graph></node>'
    '<edge source="a" target="g"/></graph></graphml>',
    "gset": "34 78\n" + edges("{1} {2} 1"),
    "metis": "34 78\n" + "".join(f"{' '.join(str(v + 1) for v in CLUB[u])}\n" for u in range(34)),
    "pajek": "*Vertices 34\n"
    + "".join(f'{v + 1} "member {v}"\n' for v in range(34))
    + "*Edges\n"
    + edges("{1} {2} 1"),
    "gexf": lambda file: nx.write_gexf(CLUB, file),
    "na": "source,target\n" + "".join(f"{u or 'NA'},{v}\n" for u, v in CLUB.edges),
    "npz": lambda file: sparse.save_npz(file, sparse.csr_array(ADJACENCY)),
    "parquet": lambda file: nx.to_pandas_edgelist(CLUB).to_parquet(file),
    "arcs": "from,to\na,h\nb,h\nc,h\nd,a\nd,b\n",
    "calls": "day,caller,callee\n" + edges("{},{},{}"),
}
TWO = "--weights iid --budget 4*n --alpha 0.001"
SETS, ONE = "--objective set-coverage", "--weights costs --budget 10 --alpha 0.1"
COVER, LOCATE = f"{SETS} {ONE}", f"--objective facility-location {ONE}"
CLUB_OF_TWO, BEST_SITE, MIDDLE = (
    {"n": 34, "value": 31},
    {"selection": ["A"], "value": 3},
    {"selection": ["B"]},
)
WHOLE_GRAPHS = "sized table ids json gset metis pajek gexf na npz parquet"
# The fields of the right result, or a word of the right message.
CASES = {
    **{f"{name} {TWO}": CLUB_OF_TWO for name in WHOLE_GRAPHS.split()},
    f"hitting {TWO}": "hitting",
    f"sif {TWO}": "--columns 1,3",
    f"gephi {TWO}": "nodes",
    f"konect {TWO}": {"n": 6},
    f"nested {TWO}": {"n": 4},
    f"km {LOCATE}": MIDDLE,
    f"roads {LOCATE}": "--kind distances",
    f"places {LOCATE}": MIDDLE,
    **{f"{name} {COVER}": BEST_SITE for name in ("present", "wide", "book")},
    f"cells {COVER}": "--layout lists",
    f"idle {SETS} --weights four --budget 100 --alpha 0.1": {"selection": ["A", "B", "C"]},
    f"pairs {SETS} --weights fixed --budget 10 --alpha 0.1": BEST_SITE,
    f"pairs {SETS} --weights units --budget 10 --alpha 0.1": BEST_SITE,
    f"pairs {SETS} --scenarios seen --budget 10 --alpha 0.1": BEST_SITE,
    f"pairs {SETS} --max-items 1": BEST_SITE,
    f"pairs {SETS} --weights fixed --budget 10": BEST_SITE,
    f"pairs {SETS} --weights costs --budget 30 --max-items 1": BEST_SITE,
    f"pairs {SETS} --weights costs --budget 20 --include C": {"selection": ["A", "C"], "value": 4},
    f"pairs {COVER} --exclude A": MIDDLE | {"value": 2},
    f"pairs {COVER} --include B --include C": "budget",
    f"roads {LOCATE} --kind distances": MIDDLE | {"total_distance": 10},
    f"roads {COVER} --kind distances --radius 6": MIDDLE | {"value": 3},
    f"places {COVER} --kind points --radius 7": MIDDLE | {"value": 3},
    f"roads {LOCATE} --kind distances --values people": {"selection": ["C"], "total_distance": 16},
    "arcs --directed --max-items 1": {"selection": ["d"], "value": 3},
    "calls --columns caller,callee --max-items 2": CLUB_OF_TWO,
}


@pytest.mark.parametrize(("command", "right"), CASES.items(), ids=list(CASES))
def test_the_command(command, right, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in FILES.keys() & command.split():
        with open(name, "wb") as file:
            FILES[name](file) if callable(FILES[name]) else file.write(FILES[name].encode())
    arguments = ["solve", "--json", *command.split()]
    if isinstance(right, str):
        with pytest.raises(SystemExit, match=f"error: .*[: ].*{right}"):
            main(arguments)
    else:
        main(arguments)
        assert json.loads(capsys.readouterr().out).items() >= right.items()


def test_objects_in_memory():
    given = {"weights": {"mean": [10] * 3, "std": np.zeros(3)}, "budget": 10, "alpha": 0.1}
    with pytest.raises(InputError, match="layout='lists'"):
        solve([[1, 2, 3], [3, 4, 5], [6, 7, 8]], **given, objective="set-coverage")
    seen = pd.DataFrame({"site": [1, 1, 1, 2, 2, 3], "species": [1, 2, 3, 3, 4, 5]})
    result = solve(seen, **given, objective="set-coverage")
    assert (result.n, result.value) == (3, 3)
    scores = pd.DataFrame({"id": [101, 102, 103], "p": [0.9, 0.1, 0.2], "q": [0.8, 0.3, 0.1]})
    result = solve(scores, **given, objective="facility-location")
    assert (result.selection, result.value) == ([101], pytest.approx(1.7))
