import json

import numpy as np
import pytest
from disks import little_room

from chance_pareto import StorageError
from chance_pareto.model import Samples, SetFunction, Weights
from chance_pareto.model.joining import with_limits_of
from chance_pareto.search import search
from chance_pareto.search.choices import Search
from chance_pareto.search.settings import Settings
from chance_pareto.search.trace_table import load_trace
from chance_pareto.solver import pose_target, run
from chance_pareto.store import binary as storage
from chance_pareto.store import records
from chance_pareto.store.atomic import write_bytes

from problems import ROOT

FORMATS = ROOT / "tests/formats"


def test_version_1_files_open_whole_and_replay():
    folder = FORMATS / "1"
    function, weights = (
        SetFunction.load(folder / "graph.bin"),
        Weights.load(folder / "instance.bin"),
    )
    record = records.read_record(folder / "seed-1.json")
    settings = Settings(**{name: record[name] for name in Settings._fields})
    archive = search(function, weights, settings, Samples.load(folder / "samples.bin")).archive
    assert [function.labels[item] for item in archive.items(-1)] == record["selection"]
    assert archive.point(-1)[:2] == (record["value"], record["weight"])
    assert load_trace(folder / "trace-1.bin")["value"].max() == record["value"]
    assert records.read_record(folder / "bound.json")["upper_bound"] >= record["size"]


def test_version_2_files_keep_the_users_own_numbers():
    function = SetFunction.load(FORMATS / "2/routes.bin")
    assert function.own("distances").tolist() == [0.1, 1e16, 0.7, 2.5]
    assert function.own("values").tolist() == [1, 3]
    assert (function.is_coarse, function.element_labels) == (True, ["p", "q"])
    weights = Weights.load(FORMATS / "2/costs.bin")
    assert weights.own("means").tolist() == [1e15, 10.01, 0.3]
    assert (weights.arrays["means"].tolist(), weights.is_coarse) == ([1e15, 10, 0.25], True)


def test_version_3_files_keep_limits_and_quotas():
    function = SetFunction.load(FORMATS / "3/quotas.bin")
    weights = Weights.load(FORMATS / "3/limits.bin")
    assert function.own("quotas").tolist() == [2, 2]
    problem = pose_target(with_limits_of(function, weights), weights, "100%", 0)
    assert [str(limit) for limit in problem.limits.linear.given] == ["count >= 1", "staff <= 4"]
    assert run(problem, Search()).facts()["selection"] == ["b", "c"]


@pytest.mark.parametrize(
    ("name", "read"), [("instance.bin", Weights.load), ("bound.json", records.read_record)]
)
def test_no_damage_is_read_as_data(tmp_path, name, read):
    whole, path = (FORMATS / "1" / name).read_bytes().rstrip(b"\n"), tmp_path / name
    flipped = [whole[:i] + bytes([whole[i] ^ 1]) + whole[i + 1 :] for i in range(len(whole))]
    for content in [*flipped, *(whole[:i] for i in range(len(whole))), whole + b"x"]:
        path.write_bytes(content)
        with pytest.raises(StorageError, match=f"{name} is damaged.*Delete it"):
            read(path)


def test_a_later_format_asks_for_an_upgrade(tmp_path, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(storage, "VERSION", 9)
        later.setattr(records, "VERSION", 9)
        storage.save(tmp_path / "a.bin", "samples", {}, {"table": np.ones(3).data})
        records.write_record(tmp_path / "a.json", {})
    assert json.loads((tmp_path / "a.json").read_text())["version"] == 9
    for read, name in [(Samples.load, "a.bin"), (records.read_record, "a.json")]:
        with pytest.raises(StorageError, match="version 9: upgrade"):
            read(tmp_path / name)


def test_a_write_that_runs_out_of_room_loses_nothing(tmp_path):
    path = tmp_path / "kept"
    path.write_text("before")
    with little_room(), pytest.raises(StorageError, match=r"cannot write .*kept.*Free some space"):
        write_bytes(path, bytes(100_000))
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("kept", "before")]
