"""A function that shows itself not to be monotone and submodular gets no bound."""

import itertools
import json
import math

import numpy as np
import pytest

from chance_pareto import solve
from chance_pareto.api.export import deliver

from problems import random_problem

FUNCTIONS = {
    "parity": lambda chosen: len(chosen) % 2,
    "square": lambda chosen: len(chosen) ** 2,
    "one pair": lambda chosen: min(len(chosen), 4) + 0.5 * ({0, 1} <= chosen),
    "one burden": lambda chosen: math.sqrt(len(chosen)) - 2 * (3 in chosen),
    "late surge": lambda chosen: [0, 5, 6, 9, 10][min(len(chosen), 4)],
}


def costs_of(kind, n):
    return {
        "none": {"max_items": 3},
        "fixed": {"weights": {"cost": [1] * n}, "budget": 3},
        "normal": {"weights": {"mean": [1] * n, "std": [0.1] * n}, "budget": 3.5, "alpha": 0.1},
        "observed": {"scenarios": np.ones((100, n)), "budget": 3, "alpha": 0.2},
    }[kind]


@pytest.mark.parametrize("costs", ["none", "fixed", "normal", "observed"])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_nothing_is_claimed(name, costs):
    for n, algorithm in itertools.product([6, 16], ["hybrid", "greedy", "gsemo"]):
        given = {"items": range(n), "algorithm": algorithm, "iterations": 500}
        result = solve(FUNCTIONS[name], **given, **costs_of(costs, n))
        assert result.value == FUNCTIONS[name](frozenset(result.selection))
        assert (result.optimal, result.upper_bound, result.gap) == (False, math.inf, 1)
        assert "not monotone and submodular" in str(result)
        assert not any(claim in str(result) for claim in ("can exceed", "(optimal)", "add nothing"))


def test_a_function_that_wavers_gets_no_bound():
    calls = itertools.count()
    result = solve(lambda chosen: len(chosen) + next(calls) / 1e4, items=range(5), max_items=2)
    assert result.upper_bound == math.inf
    assert "two values for one set" in str(result)


def test_no_bound_is_null_in_json_and_absent_from_the_plot(capsys):
    result = solve(FUNCTIONS["square"], items=range(5), max_items=2)
    deliver(result, {}, as_json=True)
    assert json.loads(capsys.readouterr().out)["upper_bound"] is None
    assert not any("bound" in line.get_label() for line in result.plot().lines)


@pytest.mark.parametrize("scale", [1, 1e-9 / 3, 1e15 / 7])
def test_the_noise_of_floats_is_no_evidence(scale):
    given, f = random_problem("python", 11, seed=1)
    result = solve(lambda chosen: math.sqrt(f(chosen)) * scale, items=given["items"], max_items=4)
    assert result.optimal


def test_nor_is_that_of_single_precision():
    worth = np.array([0.1, 0.7, 0.3, 0.9, 0.11, 0.23], "f4")
    assert solve(lambda chosen: sum(worth[sorted(chosen)]), items=range(6), max_items=3).optimal


@pytest.mark.parametrize("small", [1, 1.1])
def test_a_huge_term_hides_no_breach(small):
    def f(chosen):
        return 1e10 + small * len(chosen & {0, 1}) + 5 * ({2, 3} <= chosen)

    assert solve(f, items=range(5), max_items=2, algorithm="greedy").upper_bound == math.inf


def test_a_huge_term_hides_no_better_set():
    def f(chosen):
        return sum([1e13, 6.5, 5.25, 5.25][item] for item in chosen)

    given = {"weights": {"cost": [1, 6, 5, 5]}, "items": range(4), "budget": 11}
    rough, best = solve(f, **given, algorithm="greedy"), solve(f, **given)
    assert (rough.optimal, best.optimal, best.value) == (False, True, 1e13 + 10.5)
    assert rough.upper_bound >= best.value


def test_a_huge_constant_hides_no_whole_gain():
    sets = [{1, 2, 3, 4}, {1, 2, 5}, {3, 4, 6}]

    def f(chosen):
        return 1e15 + len(set().union(*(sets[item] for item in chosen)))

    rough, best = (solve(f, items=range(3), max_items=2, algorithm=a) for a in ("greedy", "hybrid"))
    assert (rough.value - 1e15, rough.optimal) == (5, False)
    assert (best.value - 1e15, best.optimal) == (6, True)


@pytest.mark.parametrize("algorithm", ["hybrid", "gsemo"])
def test_every_call_is_counted(algorithm):
    (given, f), calls = random_problem("python", 20, seed=1), []
    given["problem"] = lambda chosen: calls.append(chosen) or f(chosen)
    result = solve(**given, max_items=5, algorithm=algorithm, iterations=300)
    assert result.calls == result.to_dict()["calls"] == len(calls)
    assert f"{len(calls):,} calls of the function" in str(result)
