"""Sets and similarities."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.io import mmwrite
from scipy.sparse import coo_array, csr_array

from chance_pareto.errors import InputError
from chance_pareto.readers import read_sets, read_similarity

Save = Callable[[str | bytes], Path]
REAL = "%%MatrixMarket matrix coordinate real general\n"
SIMILARITY = [[0.5, 2], [0, 1.5]]


@pytest.mark.parametrize(
    "source",
    [
        "b,y\na,y\na,x\na,x\n",
        "note;Element;Item\n;y;b\nq;y;a\n;x;a\n",
        {"b": {"y"}, "a": ("y", "x", "x")},
        pd.Series({"b": ["y"], "a": ["y", "x"]}),
        pd.DataFrame({"item": list("baa"), "element": list("yyx")}),
        pd.DataFrame({"y": [True, True], "x": [False, True]}, index=["b", "a"]),
    ],
)
def test_forms_of_one_set_system(saved: Save, source: object) -> None:
    sets = read_sets(saved(source) if isinstance(source, str) else source)
    assert (sets.labels, sets.elements) == (["a", "b"], ["x", "y"])
    assert sets.matrix.toarray().tolist() == [[1, 1], [0, 1]]
    assert sets.matrix.dtype == np.float64
    assert sets.given_order == (["a", "b"] if isinstance(source, str) else ["b", "a"])


def test_an_item_may_cover_nothing(saved: Save) -> None:
    assert read_sets({"a": [], "b": [1]}).matrix.toarray().tolist() == [[0], [1]]
    sets = read_sets(saved(REAL + "2 1 2\n1 1 0\n2 1 7\n"))
    assert (sets.labels, sets.matrix.data.tolist()) == (["1", "2"], [1])


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("a,x,y\nb,y,z\na,z,x\n", "line 1: .* part of a list"),
        ({"a": "xy"}, "expected a collection"),
        ({"a": 3}, "the set of 'a'"),
        ({}, "at least one item"),
        (np.array([[1, -1]]), "negative"),
        (np.ones(3), r"shape \(3,\)"),
    ],
)
def test_faults_in_sets(saved: Save, source: object, message: str) -> None:
    with pytest.raises(InputError, match=message):
        read_sets(saved(source) if isinstance(source, str) else source)


@pytest.mark.parametrize(
    "source",
    [
        ",y,x\nb,1.5,0\na,2,0.5\n",
        "Sites by clients\nitem;x;y\na;0,5;2\nb;0;1,5\n",
        "x y\na 0.5 2\nb 0 1.5\n",
        "x,y,item\n0.5,2,a\n0,1.5,b\n",
        "a,x,0.5\na,y,2\nb,y,1.5\n",
        "similarity,element,item\n0.5,x,a\n2,y,a\n0,x,b\n1.5,y,b\n",
        pd.DataFrame({"y": [1.5, 2], "x": [0, 0.5]}, index=["b", "a"]),
        pd.DataFrame({"item": list("aab"), "element": list("xyy"), "similarity": [0.5, 2, 1.5]}),
    ],
)
def test_forms_of_one_similarity(saved: Save, source: object) -> None:
    found = read_similarity(saved(source) if isinstance(source, str) else source)
    assert (found.labels, found.elements) == (["a", "b"], ["x", "y"])
    assert found.matrix.toarray().tolist() == SIMILARITY
    assert found.matrix.nnz == 3
    assert found.matrix.has_sorted_indices


def test_similarities_without_labels(saved: Save) -> None:
    for source in (saved("0.5 2\n0 1.5\n"), np.array(SIMILARITY), csr_array(SIMILARITY)):
        found = read_similarity(source)
        assert found.matrix.toarray().tolist() == SIMILARITY
        assert found.labels == (["1", "2"] if isinstance(source, Path) else [0, 1])


@pytest.mark.parametrize("layout", [np.array, coo_array])
@pytest.mark.parametrize("rows", [[[1, 2, 0], [4, 0, 6.5]], [[1, 2, 3], [2, 0, 5], [3, 5, 6]]])
def test_matrix_market_as_scipy_writes_it(
    tmp_path: Path, layout: Callable[[object], object], rows: list[list[float]]
) -> None:
    mmwrite(tmp_path / "m.mtx", layout(rows))
    assert read_similarity(tmp_path / "m.mtx").matrix.toarray().tolist() == rows


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("1,1,0.5\n1,2,0.25\n2,1,0.75\n", "line 1: .* may be pairs of labels, or numbers"),
        ("0,1,2,3\n.5,.5,.5,.5\n", "line 1: .* may be a header or data"),
        ("item,x,y\na,1,2\nb,1\n", "line 3: the entry for 'b' and 'y' is missing"),
        ("item,p,q\na,.1,.2\na,.1,.2\nb,.1,.2\n", "the item 'a' is repeated"),
        ("item,x,y\na,1,2\nTotal,1,2\n", "line 3: .* summary of the other rows"),
        ("item,element,similarity\na,x,1\nb,x,1\na,x,2\n", "line 4: the entry .* is repeated"),
        ("item,element,cost\na,x,1\n", "better when smaller"),
        (REAL + "2 2 2\n1 1 1\n2 2 -1\n", "'2' and '2' is negative"),
        (REAL + "2 2 2\n1 1 1\n1 1 1\n", "is repeated"),
        (csr_array([[0, np.inf]]), "the entry for '0' and '1' is infinite"),
    ],
)
def test_faults_in_similarities(saved: Save, source: object, message: str) -> None:
    with pytest.raises(InputError, match=message):
        read_similarity(saved(source) if isinstance(source, str) else source)
