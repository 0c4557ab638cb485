"""One real graph, as many programs write it; and files in which two readings fit."""

import gzip
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import io as scipy_io
from scipy import sparse

from chance_pareto import InputError, solve
from chance_pareto.model.reading import Reading
from chance_pareto.readers import read_graph

WEIGHTED = nx.karate_club_graph()
CLUB = nx.Graph(sorted(WEIGHTED.edges))
TABLE = nx.to_numpy_array(CLUB, range(34), dtype=int)
NAMES = [f"m{vertex:02}" for vertex in range(34)]
SQUARE = pd.DataFrame(TABLE, NAMES, NAMES)
EDGES = nx.to_pandas_edgelist(CLUB)
FINGERPRINT = read_graph(CLUB).fingerprint


def edges(form):
    rows = ({"k": k + 1, "u": u + 1, "v": v + 1} for k, (u, v) in enumerate(CLUB.edges))
    return "".join(form.format(**row, w=1 + row["k"] % 5) + "\n" for row in rows)


def neighbours(form, divider=" ", each="{}"):
    lists = (divider.join(each.format(v + 1) for v in CLUB[u]) for u in range(34))
    return "".join(form.format(u + 1, own) + "\n" for u, own in enumerate(lists))


def rows(table, divider=" "):
    return "".join(divider.join(map(str, row)) + "\n" for row in table)


def lines(generate, graph=CLUB):
    return "\n".join(generate(graph))


def melted(table, heading):
    return table.stack().rename_axis(["from", "to"]).rename(heading).to_csv()


NODES = [{"name": name} for name in NAMES]
CYTOSCAPE = nx.cytoscape_data(CLUB)
SPELLINGS = {
    "weights": edges("{u} {v} {w}"),
    "signs": edges("{u} {v} -1"),
    "times from 0": "".join(f"{u} {v} {k}\n" for k, (u, v) in enumerate(CLUB.edges)),
    "KONECT": "% sym unweighted\n% 78 34 34\n" + edges("{u} {v} 1 1500000{k}"),
    "an edge id": "id,u,v\n" + edges("{k},{u},{v}"),
    "Gephi's edges": "Id,Source,Target,Type,Weight\n" + edges("{k},{u},{v},Undirected,{w}.0"),
    "a relation between": "source,relation,target\n" + edges("{u},knows,{v}"),
    "pandas": EDGES.to_csv(),
    "pandas, twice": EDGES.reset_index(names="Unnamed: 0").to_csv(),
    "pandas, unnamed": EDGES.set_axis(["a", "b"], axis=1).to_csv(),
    "R's write.table": '"from" "to"\n' + edges('"{k}" {u} {v}'),
    "R's write.csv2": '"";"V1";"V2"\n' + edges('"{k}";{u};{v}'),
    "an unknown header": "caller,callee\n" + edges("m{u:02},m{v:02}"),
    "savetxt": lambda file: np.savetxt(file, EDGES + 100, "%.1f"),
    "present or absent": melted(SQUARE, "linked"),
    "true or false": melted(SQUARE == 1, "is friend"),
    "Gset": "34 78\n" + edges("{u} {v} 1"),
    "Gset, padded": "34 78 \r\n" + edges(" {u} {v} -1 \r"),
    "sizes above pairs": "34 78\n" + edges("{u} {v}"),
    "the count of vertices": "34\n" + edges("{u} {v}"),
    "METIS": "% karate\n34 78\n" + neighbours("{1}"),
    "METIS with lengths": "34 78 001\n" + neighbours("{1}", each="{} 7"),
    "METIS with weights": "34 78 11 2\n" + neighbours("5 6 {1}", each="{} 7"),
    "Pajek": lines(nx.generate_pajek, nx.relabel_nodes(CLUB, dict(enumerate(NAMES)))),
    "Pajek, bare": "*Vertices 34\n*Arcs\n*Edges\n" + edges("{u} {v}"),
    "Pajek's lists": "*Network k\n*Vertices 34\n*Arcslist\n" + neighbours("{} {}"),
    "Pajek's matrix": "*vertices 34\n*matrix\n" + rows(TABLE),
    "GEXF": lines(nx.generate_gexf, WEIGHTED),
    "GEXF 1.3": lines(nx.generate_gexf).replace("www.gexf.net/1.2draft", "gexf.net/1.3"),
    "GraphML": lambda file: nx.write_graphml(WEIGHTED, file),
    "GML": 'Creator "igraph"\nVersion 1\n' + lines(nx.generate_gml).replace("graph [", "graph\n["),
    "node-link": json.dumps(nx.node_link_data(WEIGHTED), indent=1),
    "adjacency JSON": json.dumps(nx.adjacency_data(CLUB)),
    "D3": json.dumps({"nodes": NODES, "links": EDGES.to_dict("records")}),
    "Cytoscape's JSON": json.dumps(CYTOSCAPE),
    "JSON lists": json.dumps(nx.to_dict_of_lists(CLUB)),
    "JSON pairs": json.dumps(list(CLUB.edges)),
    "JSON records": EDGES.to_json(orient="records"),
    "JSON lines": EDGES.to_json(orient="records", lines=True),
    "JSON columns": EDGES.to_json(),
    "a table": rows(TABLE),
    "a table under its size": "34\n" + rows(TABLE),
    "a table under its shape": "34,34\n" + rows(TABLE, ","),
    "a table of floats": lambda file: np.savetxt(file, TABLE),
    "a table of weights": rows(nx.to_numpy_array(WEIGHTED), "\t"),
    "a labelled table": SQUARE.to_csv(),
    "a table with a corner": SQUARE.rename_axis("member").to_csv(sep=";"),
    "a table without a corner": SQUARE.to_csv(sep=" ", index_label=False),
    "a numbered table": pd.DataFrame(TABLE).to_csv(),
    "a table numbered above": pd.DataFrame(TABLE).to_csv(index=False),
    "a table named above": SQUARE.to_csv(index=False),
    "a table named beside": SQUARE.to_csv(header=False),
    "a table in another order": SQUARE[NAMES[::-1]].to_csv(),
    "a table with blanks": SQUARE.map({0: "", 1: "x"}.get).to_csv(),
    "a workbook": lambda file: EDGES.to_excel(file, startrow=3, startcol=2, engine="openpyxl"),
    "a workbook's table": lambda file: SQUARE.to_excel(file, engine="openpyxl"),
    "Parquet": nx.to_pandas_edgelist(WEIGHTED).to_parquet(),
    "Parquet of floats": EDGES.astype(float).to_parquet(compression="zstd"),
    "Parquet of a table": SQUARE.to_parquet(),
    "packed Parquet": gzip.compress(EDGES.astype(str).to_parquet()),
    "npy": lambda file: np.save(file, TABLE == 1),
    "npy of edges": lambda file: np.save(file, EDGES.to_numpy()),
    "npz": lambda file: np.savez_compressed(file, TABLE),
    **{
        f"SciPy's {form}": lambda file, f=form: sparse.save_npz(
            file, sparse.coo_array(TABLE).asformat(f)
        )
        for form in ("csr", "csc", "coo")
    },
    "mmwrite": lambda file: scipy_io.mmwrite(file, sparse.coo_array(TABLE)),
    "a DataFrame": EDGES,
    "a filtered DataFrame": EDGES.set_axis(["a", "b"], axis=1).set_axis(range(5, 83)),
    "a square DataFrame": SQUARE,
    "an array": TABLE,
    "a list of edges": list(CLUB.edges),
    "a mapping": nx.to_dict_of_lists(CLUB),
    "a mapping of mappings": nx.to_dict_of_dicts(WEIGHTED),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_graph(saved, name):
    assert read_graph(saved(SPELLINGS[name])).fingerprint == FINGERPRINT


def two_sheets(file):
    with pd.ExcelWriter(file, engine="openpyxl") as book:
        pd.DataFrame({"id": range(34), "name": NAMES}).to_excel(book, sheet_name="nodes")
        EDGES.to_excel(book, sheet_name="edges")


SHUFFLED = "".join(np.random.default_rng(1).permutation(edges("{k} {u} {v}").splitlines(True)))
# A word of the cause, and the option that settles it.
DOUBTS = {
    "an id first": (edges("{k} {u} {v}"), "column", {"columns": [2, 3]}),
    "a shuffled id": (SHUFFLED, "column", {"columns": [2, 3]}),
    "an id above words": (
        "nr,x1,x2\n" + edges("{k},m{u:02},m{v:02}"),
        "column",
        {"columns": ["x1", "x2"]},
    ),
    "a time first": (edges("150000000{w} {u} {v}"), "column", {"columns": [2, 3]}),
    "SIF": (edges("m{u:02}\tpp\tm{v:02}"), "column", {"columns": [1, 3]}),
    "SIF of numbers": (edges("{u} pp {v}"), "column", {"columns": [1, 3]}),
    "numbered relations": (edges("{u} {w} {v}"), "column", {"columns": [1, 3]}),
    "a relation first": (edges("r{w},m{u:02},m{v:02}"), "column", {"columns": [2, 3]}),
    "weights with zeros": (
        melted(SQUARE * 2.5, "weight"),
        "column",
        {"columns": ["from", "to", "weight"]},
    ),
    "a mark": ("u,v,toll\n" + edges("{u},{v},no") + "1,2,yes\n", "column", {"columns": ["u", "v"]}),
    "neighbours": (lines(nx.generate_adjlist), "list", {"layout": "lists"}),
    "neighbours after a colon": (neighbours("{}: {}"), "list", {"layout": "lists"}),
    "neighbours in a cell": (
        "node,friends\n" + neighbours("{},{}", ";"),
        "list",
        {"layout": "lists"},
    ),
    "neighbours between spaces": (
        "node,friends\n" + neighbours("{},{}"),
        "list",
        {"layout": "lists"},
    ),
    "two sheets": (two_sheets, "sheet", {"sheet": "edges"}),
    "two arrays": (lambda file: np.savez(file, x=np.ones(34), a=TABLE), "sheet", {"sheet": "a"}),
    "too few edges": ("34 80\n" + edges("{u} {v} 1"), "truncated", {"header": True}),
    "a code page": (
        edges("Точка {u:02},Точка {v:02}").encode("cp1251"),
        "encoding",
        {"encoding": "cp1251"},
    ),
}


@pytest.mark.parametrize("name", DOUBTS)
def test_a_doubt_stops_and_an_option_settles_it(saved, name):
    content, cause, option = DOUBTS[name]
    with pytest.raises(InputError, match=f"--{next(iter(option))}") as caught:
        read_graph(saved(content))
    assert cause in str(caught.value).partition(": ")[2]
    assert read_graph(saved(content), reading=Reading(**option)).fingerprint == FINGERPRINT


PLACES = np.random.default_rng(1).random((6, 2))
OTHER_KINDS = {
    "Id,Label\n" + "".join(f"n{v},member {v}\n" for v in range(9)): "nodes",
    "id,age\n" + "".join(f"{v},{v * 7 % 5}\n" for v in range(9)): "nodes",
    "name,club\nAnn,red\nBob,red\nCy,blue\n": "nodes",
    "Id,Label,degree,club\n1,Ann,2,red\n2,Bob,1,red\n3,Cy,1,blue\n": "nodes",
    "".join(f"{v},{WEIGHTED.nodes[v]['club']}\n" for v in CLUB): "nodes",
    "name,lat,lon\nA,48.1,11.2\nB,48.2,11.4\n": "coordinates",
    rows(PLACES): "coordinates",
    rows(np.linalg.norm(PLACES - PLACES[:, None], axis=2)): "distances",
    "town,A,B,C\nA,0,4,10\nB,4,0,6\nC,10,6,0\n": "distances",
    "site,p,q,r,s\nA,1,0,1,0\nB,0,1,1,0\n": "set-coverage",
    "site,p,q,r\nA,1,0,1\nB,0,1,1\nC,0,0,1\n": "set-coverage",
    "user_id,movie_id\n1,1\n1,2\n2,2\n": "bipartite",
    "c PACE\np hs 3 2\n1 2 3\n2 3\n": "hitting",
    "p cnf 3 1\n1 -2 0\n": "formula",
    "digraph G {\n a -> b\n}\n": "DOT",
    "/* made */\ngraph {\n graph [\n name=g\n ];\n 0 -- 1;\n}\n": "DOT",
    "# a\nb 1\nc 2\n# b\nc 3\n": "LGL",
    "ID;PCALCOOO32\nC;X1;Y1;K1\nC;X2;Y1;K2\nE\n": "SYLK",
    "NAME: a\nNODE_COORD_SECTION\n1 2 3\n": "TSPLIB",
    '<?xml version="1.0"?>\n<osm version="0.6"/>': "XML",
    '{"name": "club", "size": 34}': "collection",
    '{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 2}]}': "no node's id",
    '{"nodes": [{"id": 1}], "links": [': "JSON",
    "<graphml><graph><hyperedge/></graph></graphml>": "hyperedge",
}


@pytest.mark.parametrize(("content", "cause"), OTHER_KINDS.items(), ids=OTHER_KINDS.values())
def test_a_file_of_another_kind_is_not_read_as_edges(saved, content, cause):
    with pytest.raises(InputError) as caught:
        read_graph(saved(content))
    assert cause in str(caught.value).partition(": ")[2]


def arcs(graph):
    tails = np.repeat(graph.labels, np.diff(graph.indptr))
    return {f"{tail}{graph.labels[head]}" for tail, head in zip(tails, graph.indices, strict=True)}


ONE_WAY = nx.DiGraph([(1, 2), (3, 2), (2, 3)])


@pytest.mark.parametrize(
    "source",
    [
        "1 2\n3 2\n2 3\n",
        "target,source\n2,1\n2,3\n3,2\n",
        "0 1 0\n0 0 1\n0 1 0\n",
        ",3,2,1\n1,0,1,0\n2,1,0,0\n3,0,1,0\n",
        "*Vertices 3\n*Edges\n2 3\n*Arcs\n1 2\n",
        "p sp 3 3\na 1 2 9\na 2 3 9\na 3 2 9\n",
        json.dumps(nx.node_link_data(ONE_WAY)),
        *(
            lines(form, ONE_WAY)
            for form in (nx.generate_gexf, nx.generate_gml, nx.generate_graphml)
        ),
        ONE_WAY,
    ],
    ids=lambda source: str(source)[:20],
)
def test_direction_is_kept_when_asked(saved, source):
    assert arcs(read_graph(saved(source), reading=Reading(directed=True))) == {"12", "23", "32"}
    assert arcs(read_graph(saved(source))) == {"12", "21", "23", "32"}


def test_an_undirected_format_points_both_ways(saved):
    for source in (CLUB, SPELLINGS["GraphML"], SPELLINGS["METIS"], SPELLINGS["mmwrite"]):
        assert read_graph(saved(source), reading=Reading(directed=True)).fingerprint == FINGERPRINT


@pytest.mark.parametrize(
    "content",
    ["5 2\n1 2 1\n2 4 1\n", "5 2\n2\n1 4\n\n2\n\n", "*Vertices 5\n*Edges\n1 2\n2 4\n"],
)
def test_declared_vertices_need_no_edge(saved, content):
    graph = read_graph(saved(content))
    assert (graph.labels, arcs(graph)) == (list("12345"), {"12", "21", "24", "42"})


def test_two_kinds_of_vertex_stay_apart(saved):
    path = saved("user,movie\n1,1\n1,2\n2,2\n")
    apart = read_graph(path, reading=Reading(layout="bipartite"))
    assert apart.labels == ["movie 1", "movie 2", "user 1", "user 2"]
    assert read_graph(path, reading=Reading(layout="pairs")).labels == ["1", "2"]


def test_a_large_edge_list_reads_as_a_small_one(saved):
    graph = nx.gnm_random_graph(100, 400, seed=1)
    text, expected = lines(nx.generate_edgelist, graph).replace(" {}", ""), read_graph(graph)
    for top in ("", "# comment\n", "from to\n", "100 400\n"):
        assert read_graph(saved(top + text)).fingerprint == expected.fingerprint
    assert len(read_graph(saved("NA hub\n" + text + "\n1 NA\n"), reading=Reading()).labels) == 102
    assert len(read_graph(saved("a b\n" + text), reading=Reading(header=False)).labels) == 102


@pytest.mark.parametrize("content", ["# 1\n1 2\n1 3\n# 2\n2 3\n", "# old\n1 2\n1 3\n# new\n2 3\n"])
def test_comments_between_edges_are_not_taken_for_lgl(saved, content):
    assert solve(saved(content), max_items=1).value == 3
