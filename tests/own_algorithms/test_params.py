"""An algorithm's parameters, and samples of each seed's own, in `solve`."""

import json

import networkx as nx
import numpy as np
import pytest
from scipy import stats

from chance_pareto import InputError, solve
from chance_pareto.cli import main

from problems import ROOT

CLUB = {"problem": nx.karate_club_graph(), "weights": "iid", "budget": "6*n", "alpha": 0.1}
RIDGE = f"{ROOT}/examples/plugins/ridge.pyx:Ridge"


def one_set(run, size, *, first=0):
    run.evaluate(first + run.random.choice(20, size, replace=False))


def test_they_reach_the_function_and_set_its_stream():
    def chosen(**params):
        return solve(**CLUB, algorithm=one_set, params=params).selection

    assert len(chosen(size=3)) == 3
    assert min(chosen(size=2, first=14)) >= 14
    assert chosen(size=3, first=0) == chosen(first=0, size=np.int64(3)) != chosen(size=3)


@pytest.mark.parametrize(
    ("algorithm", "params", "cause"),
    [
        (one_set, {"sise": 2}, "parameter of one_set: 'sise'. Did you mean 'size'"),
        (one_set, None, "missing a required argument: 'size'"),
        (lambda run: None, {"k": 1}, "takes the run alone, and no k=1"),
        ("gsemo", {"k": 1}, "gsemo takes no params"),
        (one_set, {"a b": 1}, "cannot be the name"),
        (one_set, 3, "must be a mapping"),
    ],
)
def test_a_bad_one_is_named(algorithm, params, cause):
    with pytest.raises(InputError, match=cause):
        solve(**CLUB, algorithm=algorithm, params=params)


def test_the_command_gives_numbers_as_numbers(tmp_path, capsys):
    (tmp_path / "g.txt").write_text("1 2\n2 3\n")
    (mine := tmp_path / "mine.py").write_text("def show(run, **params):\n    print(params)\n")
    flags = "--param", "k=2", "--param", "rate=1e-3", "--params", "rule=007", "--param", "on=true"
    main(["solve", f"{tmp_path}/g.txt", "--max-items", "1", "--algorithm", f"{mine}:show", *flags])
    assert "{'k': 2, 'on': True, 'rate': 0.001, 'rule': '007'}" in capsys.readouterr().out


def test_a_compiled_rule_takes_them_in_its_constructor():
    def trace(**params):
        return solve(**CLUB, algorithm=RIDGE, params=params, iterations=4000, trace=True).trace

    full = [trace(climb=climb).query("size == 4")["iteration"].min() for climb in (0.02, 1)]
    assert full[0] < 200
    assert full[0] < full[1]
    with pytest.raises(ValueError, match="Ridge needs") as caught:
        trace(climb=2)
    assert "climb=2" in caught.value.__notes__[0]
    with pytest.raises(TypeError, match="clim"):
        trace(clim=1)


def sampled_weight(costs, seed, **more):
    given = {"objective": "sum", "budget": 99, "alpha": 0.5, "samples": 21, "algorithm": "greedy"}
    return solve([1], **costs, **given, seed=seed, **more).weight


@pytest.mark.parametrize(
    ("costs", "law"),
    [
        ({"weights": {"mean": [5], "dispersion": [2]}}, stats.uniform(3, 4)),
        ({"weights": [stats.gamma(3)]}, stats.gamma(3)),
        ({"scenarios": lambda random, rows: random.gamma(3, 1, (rows, 1))}, stats.gamma(3)),
    ],
)
def test_fresh_samples_vary_as_the_law_says(costs, law):
    assert sampled_weight(costs, 1) == sampled_weight(costs, 2)
    seeds = range(3 if "scenarios" in costs else 60)
    medians = [sampled_weight(costs, seed, fresh_samples=True) for seed in seeds]
    assert len(set(medians)) == len(seeds)
    assert medians[1] == sampled_weight(costs, 1, fresh_samples=True)
    assert stats.kstest(law.cdf(medians), stats.beta(11, 11).cdf).pvalue > 0.001


def test_fresh_samples_change_nothing_where_there_are_none():
    runs = (
        solve(**CLUB, algorithm="gsemo", iterations=300, fresh_samples=flag)
        for flag in (False, True)
    )
    assert len({json.dumps(run.to_dict()["front"]) for run in runs}) == 1
    with pytest.raises(InputError, match="observed ones cannot"):
        sampled_weight({"scenarios": np.arange(99.0)[:, None]}, 1, fresh_samples=True)
