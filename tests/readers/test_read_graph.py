import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import coo_array, csr_matrix

from chance_pareto.errors import InputError
from chance_pareto.readers import Graph, read_graph

Save = Callable[[str | bytes], Path]
BENCHMARKS = Path(__file__).resolve().parents[3] / "shared" / "data"
GRQC = "99465f0e5445b805a6b2378d1bd07bad30ca3f732226299a140ad8b8eabffe88"
HEPPH = "9e61e954977dcfad0cf7ae32420ff682b59c7d087e27ff16ff7532fca65503fc"
ASTROPH = "f5f7507c77ff4ec109c3b31b582575d759f4745baed257faefb1d88958c89162"
PATTERN = "%%MatrixMarket matrix coordinate pattern symmetric\n"

needs_benchmarks = pytest.mark.skipif(not BENCHMARKS.is_dir(), reason="no ../shared/data")


def edges(graph: Graph) -> list[str]:
    tails = np.repeat(np.arange(len(graph.labels)), np.diff(graph.indptr))
    ends = zip(tails, graph.indices, strict=True)
    return [f"{graph.labels[u]}-{graph.labels[v]}" for u, v in ends if u < v]


@needs_benchmarks
@pytest.mark.parametrize(
    ("name", "fingerprint"),
    [
        ("ca-GrQc.txt.gz", GRQC),
        ("ca-HepPh.txt.gz", HEPPH),
        ("ca-AstroPh.mtx.gz", ASTROPH),
        ("awkward/ca-GrQc.mtx.gz", GRQC),
        ("awkward/ca-AstroPh-no-size-line.mtx.gz", ASTROPH),
    ],
)
def test_benchmark_fingerprints(name: str, fingerprint: str) -> None:
    assert read_graph(BENCHMARKS / name, largest_component=True).fingerprint == fingerprint


@needs_benchmarks
def test_a_stopped_download_is_called_truncated() -> None:
    with pytest.raises(InputError, match="gzip file is truncated"):
        read_graph(BENCHMARKS / "awkward/ca-GrQc-truncated.txt.gz")


@pytest.mark.parametrize(
    "content",
    [
        "1 2\n2 3\n3 4\n",
        "# SNAP\r\n4\t3\r\n3\t4\r\n2\t1\r\n2\t3\r\n2\t2",
        "1,2\n\n,\n2,3\n3,4\n",
        "1\t2\n2 3\n3\t4\n",
        "1,\t2\n2,\t3\n3,\t4\n",
        "source,target,tags\n1,2,x;y\n2,3,y;z\n3,4,z;x\n",
        "Roads, 2020\n1;2;0,5\n2;3;1,5\n3;4;2,5\n",
        '"1","2"\n"2", "3"\n"3","4"\n',
        "sep=;\n1;2;0,5\n2;3;1,5\n3;4;2\n",
        "1 2 0,5\n2 3 1,5\n3 4 2,5\n",
        "1 2 {'weight': 1, 'kind': 'a'}\n2 3 {}\n3 4 {'weight': 2, 'kind': 'b'}\n",
        "Roads, as surveyed in 2020\n\nA B\n1 2\n2 3\n3 4\n",
        "My graph\nfrom to\n1 2\n2 3\nfrom to\n3 4\n",
        "Title,,\nweight,Target,Source\n9,1,2\n9,2,3\n9,3,4\n",
        ",a,b\n0,1,2\n1,2,3\n2,3,4\n",
        ",,1,2\n,,2,3\n,,3,4\n",
        'u,v,note\n1,2,"two\nlines"\n2,3\n3,4,\n',
        "4 4 3\n1 2\n2 3\n3 4\n",
        "4 6\n1 2\n2 1\n2 3\n3 2\n3 4\n4 3\n",
        PATTERN + "% comment\n4 4 3\n2 1\n3 2\n4 3\n",
        PATTERN[1:] + "2 1\n3 2\n4 3\n",
        "%%MatrixMarket matrix coordinate real general\n4 4 4\n1 2 .5\n2 3 -1\n3 4 2\n1 4 0\n",
        "c comment\np edge 4 3\ne 1 2\ne 2 3\ne 3 4\n",
        "p ds 4 3\n1 2\n2 3\n3 4\n",
        "\n".join(nx.generate_graphml(nx.path_graph([1, 2, 3, 4]))),
        "\n".join(nx.generate_gml(nx.path_graph([1, 2, 3, 4]))),
    ],
)
def test_spellings_of_one_path(saved: Save, content: str) -> None:
    graph = read_graph(saved(content))
    assert graph.labels == ["1", "2", "3", "4"]
    assert edges(graph) == ["1-2", "2-3", "3-4"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("a b\nb c\n", ["a-b", "b-c"]),
        ("Site 1,2\nSite 3,2\n", ["2-Site 1", "2-Site 3"]),
        ("u v\nv w\n", ["u-v", "v-w"]),
        ("a b\nu v\nv a\n", ["a-b", "a-v", "u-v"]),
        ("New York,Boston\nBoston,Salem\n", ["Boston-New York", "Boston-Salem"]),
        ('"New York" Boston\nBoston Salem\n', ["Boston-New York", "Boston-Salem"]),
        ("who,whom,calls\na,b,1\nb,c,2\n", ["a-b", "b-c"]),
        ("#a,#b\n#b,c\nc,#a\n", ["#a-#b", "#a-c", "#b-c"]),
        ("007 10\n10 7\n", ["007-10", "7-10"]),
        (f"{'9' * 5000} 10\n10 9\n", ["9-10", f"10-{'9' * 5000}"]),
        (f"{2**64} {2**64 + 1}\n", [f"{2**64}-{2**64 + 1}"]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_labels_keep_their_spelling(saved: Save, content: str, expected: list[str]) -> None:
    assert edges(read_graph(saved(content))) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("who,whom\na,b\nb,c\n", "line 1: 'who,whom' may be a header or data"),
        ("1 2\n2 3\n3\n", "line 3: a label is missing"),
        ("1 2\n2 3\n3 4\nNaN 1\n", "line 4: 'NaN' stands where a label belongs"),
        ("#N/A,1\n1,2\n2,3\n", "line 1: a label is missing in the row '#N/A,1'"),
        ("1,2\n2.0,3\n", "line 2: '2.0' looks like another spelling of '2'"),
        ("a b,c\nc,a\u00a0b\n", "another spelling"),
        ("1 2\t5\n2 3\t5\n", "line 1: '1 2' looks like two labels"),
        ("1 2 3 4\n2 3\n3 4\n", "line 1: the rows differ in length"),
        ("1 2\n2 3\n3 4\nTotal 3\n", "line 4: 'Total' stands where a label belongs"),
        ("source,weight\na,1\nb,2\n", "column of weights"),
        ('a,b\nb,"c\nc,d\n', "line 2: a quotation mark is not closed"),
        ("# nothing\n", "empty"),
        (PATTERN + "4 4 3\n2 1\n", "line 2: .* declares 3 entries, but 1 follow"),
        (PATTERN + "4 4 2\n2 1\n5 1\n", "Line 4: .* out of bounds"),
        (PATTERN + "4 4 2\n2 1\n3 x\n", "line 4: expected 2 numbers"),
        (PATTERN.replace("symmetric", "general") + "2 3 1\n1 1\n", "must be square"),
        (PATTERN + "4000000000 4000000000 1\n2 1\n", "line 2: .* more than the limit"),
        ("p edge 9000000000 1\ne 1 2\n", "line 1: .* more than the limit"),
        ("p edge 3 3\ne 1 2\n", "truncated"),
        ("p edge 3 1\ne 0 2\n", "line 2: .* outside 1 to 3"),
        ("<graphml><graph>", "GraphML file is damaged"),
        ('<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "XML entities"),
        ("graph [ node [ id 1 ", "GML file is damaged"),
    ],
)
def test_faults_are_named(saved: Save, content: str, message: str) -> None:
    with pytest.raises(InputError, match=f"input.dat.*{message}"):
        read_graph(saved(content))


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("a b\nc d\n", "took line 1 ('a b') as data"),
        ("# Nodes: 9 Edges: 8\n1 2\n", "may be truncated"),
        ("1 2 7\n2 3 7\n", "without '3'"),
        ("1 2\n2 3\n3 4\nhub 3\n", "but not 'hub'"),
        ("1 2\n1 2\n2 1\n", "dropped 1 repeated edge"),
    ],
)
def test_assumptions_are_noted(saved: Save, content: str, note: str) -> None:
    assert note in "\n".join(read_graph(saved(content)).notes)


def test_a_graph_is_whole_unless_asked(saved: Save) -> None:
    path = saved("source,target\nx,x\n10,9\n9,2\n5,6\n")
    assert read_graph(path).labels == ["10", "2", "5", "6", "9", "x"]
    part = read_graph(path, largest_component=True)
    assert part.labels == ["2", "9", "10"]
    assert part.dropped == {"5", "6", "x"}
    assert edges(part) == ["2-9", "9-10"]
    assert len(read_graph(saved("p edge 5 1\ne 1 2\n")).labels) == 5


def test_containers_agree(saved: Save) -> None:
    network: nx.DiGraph[int] = nx.DiGraph(list(nx.gnm_random_graph(30, 120, seed=1).edges)[::-1])
    matrix = csr_matrix(nx.to_scipy_sparse_array(network, nodelist=range(30)))
    listed = saved("\n".join(nx.generate_edgelist(network)))
    graphs = [read_graph(source) for source in (network, matrix, listed)]
    assert len({graph.fingerprint for graph in graphs}) == 1
    assert graphs[0].labels == graphs[1].labels == list(range(30))
    assert graphs[0].given_order == list(network) != graphs[0].labels
    assert graphs[0].indptr.dtype == graphs[0].indices.dtype == np.int32


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (nx.Graph(), "no vertices"),
        (coo_array((2, 3)), "must be square"),
        (coo_array((10**10, 10**10)), "more than the limit"),
        (coo_array([[0, np.nan], [1, 0]]), "NaN"),
        (7, "not int"),
    ],
)
def test_unusable_objects(source: object, message: str) -> None:
    with pytest.raises(InputError, match=message):
        read_graph(source)


def test_plain_files_load_no_heavy_library(tmp_path: Path) -> None:
    (tmp_path / "graph").write_text("a,b\nb,c\n")
    (tmp_path / "costs").write_text("item,mean,std\na,1,1\nb,1,1\nc,1,1\n")
    script = """
import sys, chance_pareto.pipeline.graph_dir
assert "numpy" not in sys.modules
from chance_pareto.readers import read_costs, read_graph
read_costs("costs", read_graph("graph").labels)
assert not {"pandas", "networkx"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
