"""Every claim of optimality, by every route, against brute force. PROOF_SEEDS tries more."""

import itertools
import math
import os

import numpy as np
import pytest

from chance_pareto import InputError, solve

from exact import risk_of

SEEDS = range(*map(int, os.environ.get("PROOF_SEEDS", "0:3").split(":")))
COSTS = ["fixed", "equal", "common", "unequal", "normal", "one std"]
WORTHS = ["whole", "cents", "real", "near ties", "tiny", "wide"]
OBJECTIVES = ["set-coverage", "facility-location", "knapsack"]


def worths_of(kind, shape, random):
    whole = random.integers(1, 30, shape)
    return {
        "whole": whole * 1.0,
        "cents": whole + random.integers(0, 100, shape) / 100,
        "real": random.random(shape),
        "near ties": 1 + whole % 3 + 1e-8 * random.random(shape),
        "tiny": 1e-9 * random.random(shape),
        "wide": np.round(10 ** random.uniform(0, 8, shape)),
    }[kind]


def objective_of(name, kind, n, random):
    """Arguments for `solve`, and what each item offers each element."""
    is_entry = np.eye(n, dtype=bool) if name == "knapsack" else random.random((n, 2 * n)) < 0.2
    is_entry[0, 0] = True
    if name == "facility-location":
        table = worths_of(kind, is_entry.shape, random) * (is_entry | (random.random() < 0.5))
        return {"problem": table, "objective": name, "kind": "similarities"}, table
    values = worths_of(kind, is_entry.shape[1], random)
    given = {"problem": is_entry * 1, "objective": "set-coverage", "values": values}
    return given | {"layout": "matrix"}, is_entry * values


def costs_of(kind, n, random):
    mean = np.full(n, 3.0) if kind == "equal" else random.integers(64, 400, n) / 64
    scale = {"fixed": 0, "equal": 2, "common": 1, "one std": 0.75}.get(kind)
    scales = mean * random.integers(0, 9, n) / 8 if scale is None else np.full(n, scale, float)
    return {"mean": mean, "std" if kind in ("fixed", "normal", "one std") else "dispersion": scales}


def random_case(n, objective, costs, seed):
    random = np.random.default_rng([n, seed, COSTS.index(costs), OBJECTIVES.index(objective)])
    given, table = objective_of(objective, random.choice(WORTHS), n, random)
    order = random.permutation(n).tolist()
    given |= {
        "weights": costs_of(costs, n, random),
        "budget": random.integers(24, 80) / 4,
        "alpha": random.choice([1e-6, 0.01, 0.1, 0.3, 0.5, 0.7, 0.95]),
        "max_items": random.choice([None, None, 3, 4]),
        "include": order[: random.choice([0, 0, 1])],
        "exclude": order[2 : 2 + random.choice([0, 0, 2])],
    }
    return given, table


def brute_force(given, table):
    """The best value, or None if the included items do not fit."""
    costs, budget, alpha = given["weights"], given["budget"], given["alpha"]
    if risk_of(given["include"], costs, budget) > alpha * (1 + 1e-12):
        return None
    n = len(table)
    held = (np.arange(2**n)[:, None] >> np.arange(n) & 1).astype(bool)
    is_allowed = held[:, given["include"]].all(axis=1) & ~held[:, given["exclude"]].any(axis=1)
    scales = costs.get("std", costs.get("dispersion"))
    credit = (alpha > 0.5) * 2 * np.sqrt(held @ scales**2)  # Hoeffding's, for alpha up to 0.95
    is_near = held @ costs["mean"] <= budget + credit
    held = held[is_allowed & is_near & (held.sum(axis=1) <= (given["max_items"] or n))]
    values = np.array([table[row].max(axis=0, initial=0).sum() for row in held])
    for place in np.argsort(-values):
        if risk_of(np.flatnonzero(held[place]).tolist(), costs, budget) <= alpha * (1 + 1e-12):
            return values[place]


def check(given, table, **options):
    best = brute_force(given, table)
    if best is None:
        with pytest.raises(InputError, match="do not fit"):
            solve(**given, **options)
        return None
    result, rounding = solve(**given, **options), 1e-13 * table.max(axis=0).sum()
    chosen = result.selection
    assert set(given["include"]) <= set(chosen)
    assert not set(given["exclude"]) & set(chosen)
    assert len(chosen) <= (given["max_items"] or math.inf)
    assert risk_of(chosen, given["weights"], given["budget"]) <= given["alpha"] * (1 + 1e-9)
    assert result.value == pytest.approx(table[chosen].max(axis=0, initial=0).sum(), abs=rounding)
    assert result.upper_bound >= best - rounding
    assert not result.optimal or (result.value >= best - rounding and result.gap == 0)
    return result


@pytest.mark.parametrize(("objective", "costs"), [*itertools.product(OBJECTIVES, COSTS)])
def test_eleven_items_are_always_proven(objective, costs):
    for seed in SEEDS:
        result = check(*random_case(11, objective, costs, seed))
        assert result is None or result.optimal, seed


@pytest.mark.parametrize(("objective", "costs"), [*itertools.product(OBJECTIVES, COSTS)])
def test_the_proof_finds_the_optimum_by_itself(objective, costs, unaided):
    for seed in SEEDS:
        given, table = random_case(12, objective, costs, seed)
        result = check(given, table, iterations=1)
        assert result is None or result.optimal or given["alpha"] > 0.5, seed


@pytest.mark.parametrize(
    "options", [{}, {"time_limit": 60}, {"algorithm": "greedy"}, {"gap": 0.05}]
)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_fifteen_items(objective, options):
    for seed, costs in itertools.product(SEEDS, ["unequal", "normal"]):
        given, table = random_case(15, objective, costs, seed)
        result = check(given | {"alpha": min(given["alpha"], 0.5)}, table, **options)
        if result and "algorithm" not in options:
            assert result.gap <= options.get("gap", 0), (seed, costs)


@pytest.mark.parametrize("n", [9, 14])
def test_a_python_function(n):
    for seed, costs in itertools.product(SEEDS, ["fixed", "unequal"]):
        given, table = random_case(n, "facility-location", costs, seed)

        def f(items, table=table):
            return table[list(items)].max(axis=0, initial=0).sum()

        given = {name: given[name] for name in given.keys() - {"objective", "kind"}}
        result = check(given | {"problem": f, "items": range(n)}, table)
        assert result is None or result.optimal or given["alpha"] > 0.5, (seed, costs)


def test_a_set_on_the_very_edge_of_the_budget_counts(unaided):
    random = np.random.default_rng(1)
    given, table = random_case(12, "knapsack", "fixed", 1)
    costs = random.integers(1, 60, 12)
    given |= {
        "include": [],
        "weights": {"mean": costs, "std": 0 * costs},
        "budget": costs[:5].sum(),
    }
    cents = given | {"weights": {"cost": costs / 100}, "budget": costs[:5].sum() / 100}
    assert solve(**cents, iterations=1).value == check(given, table, iterations=1).value


def test_a_broken_constraint_is_never_optimal():
    costs = {"mean": [10] * 6, "dispersion": [10] * 6}
    given = {"objective": "set-coverage", "budget": 89, "alpha": 0.01, "evaluator": "chernoff"}
    result = solve({item: [item] for item in "abcdef"}, costs, **given)
    assert (result.size, result.risk > 0.01, result.optimal) == (6, True, False)


def test_observed_costs_prove_nothing_short_of_everything():
    given = {"objective": "set-coverage", "scenarios": np.ones((200, 3)), "alpha": 0.1}
    sets = {item: [item] for item in "abc"}
    short, whole = (solve(sets, **given, budget=budget) for budget in (2, 3))
    assert (short.value, short.upper_bound, short.optimal, whole.optimal) == (2, 2, False, True)


def test_a_function_that_beats_its_bound_voids_it():
    result = solve(lambda s: len(s) ** 2, items=range(20), max_items=5, algorithm="greedy")
    assert (result.value, result.optimal) == (25, False)
    assert result.upper_bound >= 25
    assert "not monotone and submodular" in str(result)
