"""The flags, config keys, runs and stored files of release c40e9eb."""

import json
import pickle
from collections import namedtuple

import pandas as pd
import pytest

from chance_pareto import solve
from chance_pareto.model import SetFunction
from chance_pareto.pipeline.config import with_options
from chance_pareto.problem import Problem
from chance_pareto.search import run_key
from chance_pareto.search.choices import Search
from chance_pareto.search.engine import stream_key
from chance_pareto.settings import resolve
from chance_pareto.solver import answer, describe
from chance_pareto.weight_models import paper_model

from released.c40e9eb.record import HERE, config_keys, flags, seeded_run

PROMISES = json.loads((HERE / "promises.json").read_text())


def test_no_flag_or_config_key_is_lost():
    assert set(flags()) >= set(PROMISES["words"]["flags"])
    # The schema now has a name for each of these two kinds of entry.
    released = " ".join(PROMISES["words"]["config keys"])
    released = released.replace(" methods.", " method.").replace(" weights.", " costs.")
    assert set(config_keys(with_options)) >= set(released.split())


@pytest.mark.parametrize("name", PROMISES["runs"])
def test_the_same_seed_gives_the_same_run(name):
    run, released = seeded_run(name), PROMISES["runs"][name]
    assert run[:3] == released[:3]
    assert run[3:] == pytest.approx(released[3:], rel=1e-9, abs=0)


def test_a_new_setting_changes_only_the_runs_that_set_it():
    function = SetFunction.load(HERE / "median.bin")
    weights = paper_model("iid", function)
    settings = resolve(function, weights, budget=9, alpha=0.1)
    fields, defaults = [*Search._fields, "one", "other"], [*Search(), None, None]
    later = namedtuple("Later", fields, defaults=defaults)
    problem, given = (
        Problem.of(function, weights, 9, 0.1),
        [{"gap": 0.1}, {"one": 2}, {"one": 3}, {"other": 2}],
    )
    keys = [stream_key(problem, settings, later(**new)) for new in given]
    assert keys[0] == run_key(function, weights, settings)
    assert len(set(keys)) == 4


@pytest.mark.skipif(pd.__version__.startswith("2."), reason="it holds a frame of pandas 3")
def test_a_pickled_result_opens_with_its_ranking_and_map():
    result = pickle.loads((HERE / "result.pickle").read_bytes())
    assert result.to_dict().items() >= PROMISES["results"]["pickled"].items()
    released = pd.DataFrame(PROMISES["results"]["ranking"], result.ranking.index)
    pd.testing.assert_frame_equal(result.ranking, released)
    assert result.front["selection"].iloc[-1] == result.selection
    assert {text.get_text() for text in result.map().texts} == set(map(str, result.selection))


def solved(function):
    weights = paper_model("iid", function)
    settings = resolve(function, weights, budget="9*n", alpha=0.1, algorithm="greedy")
    return describe(function, settings, answer(function, weights, settings))


def test_stored_distances_keep_their_limits_and_their_total():
    facts = solved(SetFunction.load(HERE / "median.bin"))
    assert (facts["selection"], facts["total_distance"]) == ([0, 2], pytest.approx(6.85))


def test_stored_cascades_keep_both_samples():
    function = SetFunction.load(HERE / "cascades.bin")
    assert (function.cascades, sum(function.fresh["values"])) == (50, pytest.approx(4))
    assert solved(function)["value"] == pytest.approx(4)


FORMER_HEADERS = """
from chance_pareto.kernel cimport duals
from chance_pareto.kernel.coverers cimport coverers_of
from chance_pareto.kernel.knapsack cimport FractionalKnapsack
from chance_pareto.kernel.neighbours cimport Neighbours
from chance_pareto.kernel.specialist cimport Specialist
from chance_pareto.kernel.walker cimport Walker

def first(run):
    cdef Walker walker = None
    cdef duals.Dual dual = None
    run.evaluate([0])
"""


def test_headers_that_have_moved_can_still_be_cimported(tmp_path):
    (tmp_path / "mine.pyx").write_text(FORMER_HEADERS)
    own = f"{tmp_path / 'mine.pyx'}:first"
    assert solve([(0, 1), (1, 2)], max_items=1, algorithm=own).selection == [0]
