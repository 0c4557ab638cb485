"""A small file that claims, or unpacks to, too much."""

import gzip
import io
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import parquet
from scipy import sparse

from chance_pareto import InputError
from chance_pareto.readers import limits, read_graph

PAIRS = pd.DataFrame({"source": np.zeros(5000, int), "target": np.ones(5000, int)})


def written(write):
    buffer = io.BytesIO()
    write(buffer)
    return buffer.getvalue()


def npy_header(shape, kind="<f8"):
    facts = {"descr": kind, "fortran_order": False, "shape": shape}
    return written(lambda file: np.lib.format.write_array_header_1_0(file, facts))


def npz(file):
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("a.npy", npy_header((10**6, 10**6)))


def far_cell(file, rows=3):
    book = openpyxl.Workbook()
    for row in range(1, rows + 1):
        book.active.cell(row, 16_000, 1)
    book.save(file)


def scipy_npz(**changes):
    arrays = {"format": "csr", "shape": [2, 2], "data": [1], "indices": [1], "indptr": [0, 1, 1]}
    return lambda file: np.savez(file, **arrays | changes)


@pytest.mark.parametrize(
    "content",
    [
        npy_header((10**6, 10**6)),
        npy_header((10, 10), "<U100000000"),
        gzip.compress(npy_header((10**6, 10**6))),
        npz,
        scipy_npz(shape=[10**12, 10**12]),
        "*Vertices 9000000000\n*Edges\n1 2\n",
        "%%MatrixMarket matrix array real general\n900000 900000\n1\n",
    ],
    ids=lambda content: str(content)[:9],
)
def test_a_false_claim_is_refused(saved, content):
    with pytest.raises(InputError, match="more than the limit"):
        read_graph(saved(content))


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MAX_FIELDS", PAIRS.to_parquet()),
        ("MAX_FIELDS", gzip.compress(PAIRS.to_parquet())),
        ("MAX_FILE_BYTES", PAIRS.to_parquet(use_dictionary=False, compression="zstd")),
        ("MAX_FIELDS", far_cell),
        ("MAX_FILE_BYTES", lambda file: PAIRS[:150].to_excel(file, engine="openpyxl")),
        ("MAX_FILE_BYTES", lambda file: np.savez_compressed(file, PAIRS)),
        ("MAX_FILE_BYTES", lambda file: sparse.save_npz(file, sparse.csr_array(np.ones((99, 99))))),
        ("MAX_MARKUP_BYTES", PAIRS.to_json(orient="records")),
        ("MAX_MARKUP_BYTES", f"<gexf>{' ' * 10_000}</gexf>"),
    ],
    ids=lambda content: str(content)[:16],
)
def test_the_limits_hold_for_every_format(saved, monkeypatch, limit, content):
    path = saved(content)
    monkeypatch.setattr(limits, limit, 9900)
    assert limit != "MAX_FILE_BYTES" or path.stat().st_size < 9900
    with pytest.raises(InputError, match="limit of 9,900"):
        read_graph(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda file: np.save(file, np.array([{1}], object)), "pickled"),
        (scipy_npz(indices=[10**9]), "damaged"),
        (PAIRS.to_parquet()[:-20], "Parquet file is damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Save it as CSV or xlsx"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><gexf/>', "XML entities"),
        ("[" * 100_000, "JSON file is damaged"),
    ],
    ids=lambda content: str(content)[:9],
)
def test_what_cannot_be_read_safely_is_named(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_graph(saved(content))


def test_a_missing_extra_is_named(saved, monkeypatch):
    path = saved(PAIRS.to_parquet())
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(InputError, match=r'pip install "chance-pareto\[parquet]"'):
        read_graph(path)


def constant_parquet(rows, columns):
    table = pa.table({f"c{at}": np.zeros(rows, np.int8) for at in range(columns)})
    return lambda file: parquet.write_table(table, file, compression="zstd")


@pytest.mark.parametrize(
    "content",
    [
        constant_parquet(2_500_000, 1),
        lambda file: np.savez_compressed(file, np.zeros((5000, 5000), bool)),
        lambda file: far_cell(file, rows=1000),
    ],
    ids=["Parquet", "npz", "xlsx"],
)
def test_a_small_file_that_would_fill_the_memory_is_refused(saved, content):
    with pytest.raises(InputError, match=r"bytes are more than the limit of [\d,]+ for each byte"):
        read_graph(saved(content))


def test_a_long_field_that_parquet_stores_once_counts_each_time(saved, monkeypatch):
    field = pa.array([b"x" * 2**16], pa.binary(2**16))
    table = pa.table({"source": pa.DictionaryArray.from_arrays([0] * 200, field)})
    path = saved(lambda file: parquet.write_table(table, file))
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacked bytes"):
        read_graph(path)


@pytest.mark.parametrize(
    ("limit", "line"),
    [("MAX_LINE_LENGTH", "a" * 99 + ",b"), ("MAX_LINE_FIELDS", "a," * 100 + "b")],
    ids=["characters", "fields"],
)
def test_a_long_line_is_refused(saved, monkeypatch, limit, line):
    monkeypatch.setattr(limits, limit, 100)
    start = "source,target\n" + "a,b\n" * 60
    assert len(read_graph(saved(start + "a" * 98 + ",b")).labels) == 3
    with pytest.raises(InputError, match=r"line 62: .* limit of 100"):
        read_graph(saved(start + line))


def test_json_may_be_one_long_line(saved, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINE_LENGTH", 100)
    assert read_graph(saved(PAIRS.to_json(orient="records"))).labels == ["0", "1"]
