"""Whatever a file holds, a reader gives a sound result or an InputError."""

import bz2
import gzip
import io
import lzma
import os
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array

from chance_pareto import readers
from chance_pareto.errors import InputError
from chance_pareto.model.reading import LAYOUT_REGISTRY, Reading

quick = settings(
    max_examples=int(os.environ.get("FUZZ_EXAMPLES", "150")),
    derandomize=True,
    database=None,
    deadline=None,
)


def zipped(data: bytes) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(zipfile.ZipInfo("graph"), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


SAMPLES = [
    b"# Nodes: 3 Edges: 2\n1 2\n2 3\n",
    b"source,target\na,b\nb,c\n",
    b"item;mean;std\na;1,5;1\nb;2;0\n",
    b"element,value\na,1\nb,2\n",
    b"day,a,b\nMon,1,2\nTue,3,4\n",
    b"item,element,similarity\na,x,1\nb,y,2\n",
    b"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1\n3 2 1\n",
    b"%%MatrixMarket matrix array real general\n2 1\n1\n2\n",
    b"p edge 3 2\ne 1 2\ne 2 3\n",
    b"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]",
    b'<graphml><graph><node id="a"/><edge source="a" target="b"/></graph></graphml>',
    b"3 2\n1 2 1\n2 3 -1\n",
    b"3 2 011\n5 2 7\n5 1 7 3 7\n5 2 7\n",
    b'*Vertices 3\n1 "a b"\n*Arcs\n1 2 1\n*Edgeslist\n2 1 3\n*Matrix\n0 1 0\n',
    b"3\n0 1 0\n1 0 1\n0 1 0\n",
    b",a,b,c\na,0,4,9\nb,,0,6\nc,,,0\n",
    b"from,to,km\na,b,1\nb,c,2\na,c,3\n",
    b"name,lat,lon\n,deg,deg\na,48,11\nb,49,-11\n",
    b'site,covers\na,"[1, 2]"\nb,"[2]"\n',
    b"item,element,present\na,x,1\na,y,0\nb,x,0\nb,y,1\n",
    b'{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}',
    b'{"a": [1, 2], "b": [2, 3]}',
    b'[{"item": "a", "mean": 1, "value": 2}, {"item": "b", "mean": 2, "value": 3}]',
    b"[[0, 1], [1, 0]]",
    "a,b\nb,c\n".encode("utf-16"),
    *(pack(b"1 2\n2 3\n") for pack in (bz2.compress, lzma.compress, zipped)),
    gzip.compress(b"1 2\n2 3\n", mtime=0),
]
WORDS = ["", "a", "b", "0", "1", "2", "-1", "1,5", "1.234", "nan", "1e999", "9" * 25, "é", "$1"]
WORDS += ["#", "#a", "%", '"', '""', "item", "element", "mean", "std", "value", "similarity"]
WORDS += ["x", "y", "lat", "lon", "km", "id", "a;b", "[", "]", "{", "}", "null", "yes", "*Edges"]
READINGS = st.builds(
    Reading,
    directed=st.booleans(),
    columns=st.sampled_from([None, None, None, [1], [1, 2], [2, 1, 3], ["a", "b"]]),
    layout=st.sampled_from([None, None, *LAYOUT_REGISTRY]),
    header=st.sampled_from([None, None, True, False]),
)


@st.composite
def damaged_samples(draw: st.DrawFn) -> bytes:
    data = draw(st.sampled_from(SAMPLES))
    pieces = st.sampled_from([word.encode() for word in [*WORDS, *"\n\t ,;"]]) | st.binary(
        max_size=2
    )
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(pieces) + data[at + draw(st.integers(0, 4)) :]
    return data


@st.composite
def random_tables(draw: st.DrawFn) -> bytes:
    separator = draw(st.sampled_from(",; \t"))
    rows = draw(st.lists(st.lists(st.sampled_from(WORDS), max_size=4), max_size=5))
    return "\n".join(separator.join(row) for row in rows).encode()


@pytest.fixture(scope="module")
def path(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return tmp_path_factory.mktemp("fuzz") / "input"


def read_in_every_way(path: Path, data: bytes, reading: Reading) -> None:
    path.write_bytes(data)
    amounts = []
    with suppress(InputError):
        graph = readers.read_graph(path, reading=reading)
        size = len(graph.labels)
        matrix = csr_array((np.ones(len(graph.indices)), graph.indices, graph.indptr), (size, size))
        assert len(set(graph.labels)) == size
        assert matrix.has_canonical_format
        assert reading.directed or not (matrix != matrix.T).nnz
        assert not matrix.diagonal().any()
    for kind in (None, "distances", "points"):
        told = reading._replace(kind=kind)
        with suppress(InputError):
            amounts.append(readers.read_sets(path, told._replace(radius=kind and 2)).matrix.data)
        with suppress(InputError):
            amounts.append(readers.read_similarity(path, told).matrix.data)
    with suppress(InputError):
        costs = readers.read_costs(path, ["a", "b"])
        amounts += [costs.mean, costs.scale]
    with suppress(InputError):
        amounts.append(readers.read_values(path, ["a", "b"]))
    with suppress(InputError):
        amounts.append(readers.read_scenarios(path, ["a", "b"]).rows)
    assert all((np.isfinite(numbers) & (numbers >= 0)).all() for numbers in amounts)


@quick
@given(data=damaged_samples(), reading=READINGS)
def test_damaged_files(path: Path, data: bytes, reading: Reading) -> None:
    read_in_every_way(path, data, reading)


@quick
@given(data=random_tables(), reading=READINGS)
def test_random_tables(path: Path, data: bytes, reading: Reading) -> None:
    read_in_every_way(path, data, reading)


@quick
@given(
    pairs=st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=1, max_size=12),
    separator=st.sampled_from(",; \t|"),
    prefix=st.sampled_from(["", "n", "Ü-"]),
)
def test_an_edge_list_reads_back(
    path: Path, pairs: list[tuple[int, int]], separator: str, prefix: str
) -> None:
    rows = [("source", "target"), *((f"{prefix}{u}", f"{prefix}{v}") for u, v in pairs)]
    path.write_bytes("\n".join(separator.join(row) for row in rows).encode())
    graph = readers.read_graph(path)
    tails = np.repeat(np.arange(len(graph.labels)), np.diff(graph.indptr))
    found = {(graph.labels[u], graph.labels[v]) for u, v in zip(tails, graph.indices, strict=True)}
    assert found == {arc for u, v in rows[1:] if u != v for arc in ((u, v), (v, u))}
