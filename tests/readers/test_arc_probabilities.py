"""A probability on each arc, as each format gives it."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from chance_pareto import InputError
from chance_pareto.model.reading import Reading
from chance_pareto.readers import read_graph
from chance_pareto.readers.formats.graph_formats import read_networkx_edges
from chance_pareto.readers.messages import Origin

ARCS = {("d", "a"): 0.25, ("a", "c"): 1, ("a", "b"): 0.5, ("b", "a"): 0.125, ("c", "d"): 0}
TABLE = pd.DataFrame([(*arc, p) for arc, p in ARCS.items()], columns=["source", "target", "p"])


def network(name="probability", kind=nx.DiGraph):
    return kind([(*arc, {name: float(p)}) for arc, p in ARCS.items()])


def table(name, **options):
    return TABLE.rename(columns={"p": name}).to_csv(index=False, **options)


def read(source, largest_component=False, **options):
    reading = Reading(**{"directed": True} | options)
    return read_graph(
        source, reading=reading, probabilities=True, largest_component=largest_component
    )


def arcs_of(graph):
    tails = np.repeat(graph.labels, np.diff(graph.indptr))
    ends = zip(tails, np.array(graph.labels)[graph.indices], strict=True)
    return dict(zip(ends, graph.probabilities, strict=True))


SOURCES = {
    **{name: table(name) for name in ("probability", "Prob", "p", "activation_probability")},
    "decimal commas": table("p", sep=";", decimal=","),
    "first, beside a weight": TABLE.assign(weight=3)[["p", "weight", "source", "target"]],
    "percentages": TABLE.assign(p=[f"{100 * p}%" for p in TABLE["p"]]).to_csv(),
    "headed as percentages": TABLE.assign(p=100 * TABLE["p"]).rename(columns={"p": "p (%)"}),
    "an equal repeat and a loop": table("p") + "d,a,0.25\nb,b,\n",
    "records": TABLE.to_json(orient="records"),
    "networkx": network(),
    "a multigraph": network("p", nx.MultiDiGraph),
    "edges with their data": list(network().edges(data=True)),
    "a mapping": nx.to_dict_of_dicts(network()),
    "NetworkX's lines": lambda file: nx.write_edgelist(network(), file),
    "GraphML": lambda file: nx.write_graphml(network(), file),
    "GEXF": lambda file: nx.write_gexf(network(), file),
    "GML": lambda file: nx.write_gml(network("prob"), file),
    "JSON links": json.dumps({"nodes": list("abcd"), "links": TABLE.to_dict("records")}),
    "JSON adjacency": json.dumps(nx.adjacency_data(network())),
    "Cytoscape": json.dumps(nx.cytoscape_data(network())),
}


@pytest.mark.parametrize("name", SOURCES)
def test_every_spelling(saved, name):
    graph = read(saved(SOURCES[name]))
    assert arcs_of(graph) == ARCS
    assert "with probabilities from" in graph.notes[0]
    assert graph.fingerprint == read(TABLE[["source", "target"]]).fingerprint


def test_the_lines_that_networkx_writes():
    edges = network()
    edges.add_edge("d", "a", probability=np.float64(0.25), colour="red")
    text = "\n".join(nx.generate_edgelist(edges))
    assert arcs_of(read(read_networkx_edges(Origin("edges"), text, Reading()))) == ARCS


def test_a_default_in_graphml(saved):
    key = '<key id="k" for="edge" attr.name="p"><default>0.5</default></key>'
    edges = '<edge source="a" target="b"/><edge source="b" target="c"><data key="k">1</data></edge>'
    graph = read(saved(f'<graphml>{key}<graph edgedefault="directed">{edges}</graph></graphml>'))
    assert arcs_of(graph) == {("a", "b"): 0.5, ("b", "c"): 1}


def test_an_undirected_edge_has_it_both_ways():
    edges = nx.Graph([("b", "a", {"p": 0.5}), ("b", "c", {"p": 0})])
    right = {("a", "b"): 0.5, ("b", "a"): 0.5, ("b", "c"): 0, ("c", "b"): 0}
    assert arcs_of(read(edges)) == arcs_of(read(edges, directed=False)) == right
    assert arcs_of(read(nx.to_pandas_edgelist(edges), directed=False)) == right


def test_the_largest_component_keeps_its_own(saved):
    graph = read(saved("source,target,p\nx,A,0.75\n10,9,0.5\n9,2,0\n"), largest_component=True)
    assert arcs_of(graph) == {("10", "9"): 0.5, ("9", "2"): 0}


@pytest.mark.parametrize(
    ("source", "cure"),
    [
        (table("weight").replace("0.0", "0.75"), "--columns source,target,weight"),
        (table("", header=False), "--columns 1,2,3"),
        (TABLE.to_numpy().tolist(), "columns=[1, 2, 3]"),
        (network("weight"), "name it 'probability'"),
        (lambda file: nx.write_gexf(network("weight"), file), "name it 'probability'"),
        (lambda file: nx.write_pajek(network("weight"), file), "target and probability"),
        ("p sp 2 1\na 1 2 0.5\n", "target and probability"),
        (nx.to_numpy_array(network("weight")), "target and probability"),
        ({"a": {"b": 0.5}, "b": {}}, "target and probability"),
    ],
)
def test_what_may_be_probabilities_gets_a_note(saved, source, cure):
    graph = read(saved(source))
    assert graph.probabilities is None
    assert cure in " ".join(graph.notes)


def test_the_third_of_the_picked_columns(saved):
    path = saved(table("weight"))
    assert arcs_of(read(path, columns=[1, 2, 3])) == {arc: p for arc, p in ARCS.items() if p}
    assert read(saved(table("p")), columns=[1, 2]).probabilities is None
    counts = read(saved("source,target,calls\na,b,0\na,c,7\n"), columns=[1, 2, 3])
    assert (counts.probabilities, len(counts.indices)) == (None, 1)
    assert "only says which rows are edges" in " ".join(counts.notes)


def test_other_objectives_do_not_read_them():
    assert read_graph(nx.Graph([(1, 2, {"probability": 7})])).probabilities is None


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        (table("p") + "b,c,1.5\n", {}, "line 7: .*'b' and 'c' has the probability 1.5"),
        (table("w") + "b,c,-0.5\n", {"columns": [1, 2, 3]}, "'b' and 'c' has the probability -0.5"),
        (table("p") + "b,c,\n", {}, "line 7: .*'b' and 'c' has no probability"),
        (table("p") + "b,c,high\n", {}, "'b' and 'c' is 'high'"),
        (table("p") + "a,b,0.75\n", {}, "line 7: .*'a' and 'b' has two .* 0.5 and 0.75. Keep"),
        (table("p"), {"directed": False}, "'b' and 'a' has two .* --directed"),
        (table("p (%)"), {}, "percentages or shares"),
        (TABLE.assign(prob=0.5), {}, "columns=.* or columns="),
        (nx.DiGraph([(1, 2, {"p": 0.5}), (2, 3, {})]), {}, "'2' and '3' has no probability"),
        (nx.DiGraph([(1, 2, {"p": 0.5, "prob": 0.1})]), {}, "Keep one"),
        (pd.DataFrame({"u": [1, 2], "v": [[2, 3], [3]], "p": 0.5}), {}, "Give each arc a row"),
    ],
)
def test_faults_name_the_arc(saved, source, options, cause):
    with pytest.raises(InputError, match=cause):
        read(saved(source), **options)
