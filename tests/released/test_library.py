"""A program written against a release keeps working, and what it stored still opens."""

import json
import pickle
from importlib import import_module

import numpy as np
import pandas as pd
import pytest

from chance_pareto import InputError
from chance_pareto.cli import main

from problems import ROOT
from released.record import HERE, NAMES, find, parameters, seeded_run

PROMISES = json.loads((HERE / "promises.json").read_text())
LATER = json.loads((HERE / "c40e9eb/promises.json").read_text())
STORED = ROOT / "tests/formats/1"


@pytest.mark.parametrize("module", [name for name in NAMES if name])
def test_a_module_imports(module):
    found = import_module(f"chance_pareto.{module}")
    assert find("", module) is found
    assert not hasattr(found, "no_such_name")


def of_both(section):
    return [*PROMISES[section].items(), *LATER[section].items()]


@pytest.mark.parametrize(("name", "released"), of_both("signatures"))
def test_every_call_that_was_valid_still_is(name, released):
    found = find(*name.split(":"))
    present = parameters(found) if callable(found) else []
    by_name = {entry[0]: entry for entry in present}
    for place, (argument, kind, default) in enumerate(released):
        if kind == "POSITIONAL_OR_KEYWORD":
            assert present[place][:2] == [argument, kind]
        assert argument in by_name
        assert default is None or by_name.pop(argument)[2] == default
    required = {argument for argument, _, default in by_name.values() if default is None}
    assert required <= {argument for argument, _, default in released if default is None}


@pytest.mark.parametrize(("name", "released"), of_both("choices"))
def test_no_name_is_lost_or_moved(name, released):
    choices = find(*name.split(":"))
    assert list(choices)[: len(released)] == released
    assert isinstance(choices, dict if name.startswith("kernel") else tuple)


def test_the_readers_limits_can_still_be_set(monkeypatch):
    monkeypatch.setattr("chance_pareto.readers.limits.MAX_ITEMS", 1)
    with pytest.raises(InputError, match="limit of 1"):
        find("readers", "read_sets")({"a": [1], "b": [2]})


@pytest.mark.parametrize("name", PROMISES["runs"])
def test_the_same_seed_gives_the_same_run(name):
    assert seeded_run(name) == PROMISES["runs"][name]


def test_every_flag_and_json_field(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(ROOT / "examples/sensors")
    problem = "solve reach.csv --objective set-coverage --values people.csv --budget 6000 --json"
    search = "--alpha 0.1 --algorithm gsemo --evaluator sampling --samples 50 --iterations 500"
    files = {"front": "front.csv", "trace": "trace.csv", "plot": "front.svg"}
    outputs = [f"--{flag}={tmp_path / name}" for flag, name in files.items()]
    released = pd.read_csv(HERE / "every-key/runs.csv").set_index(["weights", "seed"])
    for name, costs in {"quotes": "--weights", "history": "--scenarios"}.items():
        main([*f"{problem} {search} --seed 2 {costs} {name}.csv".split(), *outputs])
        printed = json.loads(capsys.readouterr().out)
        assert printed.keys() >= PROMISES["results"]["pickled"].keys()
        assert printed["weight"] == pytest.approx(released.loc[[(name, 2)], "weight"].item())
    front, trace = (pd.read_csv(tmp_path / files[flag]) for flag in ("front", "trace"))
    assert " ".join(front).startswith("value weight expected_weight size risk risk_kind selection")
    assert " ".join(trace).startswith(
        "iteration value weight size from_window window_low window_high sampled chebyshev chernoff"
    )
    assert "<svg" in (tmp_path / "front.svg").read_text()


def test_a_pickled_result_opens():
    result = pickle.loads((HERE / "result.pickle").read_bytes())
    assert result.to_dict().items() >= PROMISES["results"]["pickled"].items()
    assert result.front["selection"].iloc[-1] == result.selection
    assert "2 of 60 items" in str(result)


def test_stored_objectives_open_whole():
    load, make_objective = find("model", "SetFunction.load"), find("search", "make_objective")
    sets, facility = load(STORED / "sets.bin"), load(STORED / "facility.bin")
    assert (sets.kind, sets.labels, sets.total) == ("set-coverage", ["Zoë", "a"], 7.5)
    assert sorted(sets.arrays["values"]) == [1.5, 2, 4]
    assert facility.arrays["similarities"].tolist() == [3, 1, 2, 2.5]
    assert make_objective(sets).n_items == make_objective(facility).n_items == 2


def test_stored_weights_and_samples_open_whole():
    load = find("model", "Weights.load")
    normal, observed = load(STORED / "normal.bin"), load(STORED / "observed.bin")
    assert (normal.distribution, normal.arrays["scales"].tolist()) == ("normal", [1, 2])
    rows = np.reshape(observed.arrays["observations"], (2, 3)).T
    assert sorted(rows.tolist()) == [[1, 2], [3, 4], [5, 6]]
    samples = find("model", "Samples.load")(STORED / "wide-samples.bin")
    assert list(samples.table) == pytest.approx(list(find("samples", "draw_samples")(normal, 3)[2]))
