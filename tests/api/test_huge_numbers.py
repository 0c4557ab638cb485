"""Huge numbers among small ones, and pairs with no route, worked by hand."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from chance_pareto import ALGORITHMS, InputError, solve

MEDIAN = {"objective": "facility-location", "kind": "distances"}
SETS = {"objective": "set-coverage"}
HUGE = [1e9, 1e12, 1e16, 1e30, 1e308]


@pytest.mark.parametrize("no_route", [*HUGE, math.inf])
@pytest.mark.parametrize("algorithm", ["hybrid", "greedy", "gsemo"])
def test_a_huge_distance_that_is_not_needed(no_route, algorithm):
    table = np.array([[no_route, 1, 1, 1], [30] * 4, [16.1, 16.2, 16.3, 16]])
    result = solve(table, **MEDIAN, max_items=1, algorithm=algorithm, iterations=500)
    assert (result.selection, result.total_distance) == ([2], 64.6)
    assert result.distance_bound <= 64.6
    assert result.optimal or algorithm != "hybrid"


@pytest.mark.parametrize("no_route", [1e16, math.inf])
def test_far_pairs_without_a_route_change_no_optimum(no_route):
    points = np.random.default_rng(1).random((120, 2))
    full = cdist(points, points)
    cut = np.where(full > 0.4, no_route, full)
    whole, part = (solve(table, **MEDIAN, max_items=12, time_limit=60) for table in (full, cut))
    assert (part.selection, part.total_distance) == (whole.selection, whole.total_distance)
    assert (whole.optimal, part.optimal) == (True, True)


def test_a_place_that_is_far_from_everything_hides_no_other():
    table = np.array([[1e18, 1, 2], [1e18, 1, 1], [1e18, 3, 1]])
    result = solve(table, **MEDIAN, max_items=1)
    assert (result.selection, result.total_distance, result.optimal) == ([1], 1e18, True)


ISLANDS = {"A": {"p": 1, "q": 2}, "B": {"r": 4}, "C": {"p": 3, "q": 1}}


def test_the_ranking_has_no_total_until_all_are_served():
    result = solve(ISLANDS, **MEDIAN, max_items=2)
    assert (result.selection, result.total_distance, result.optimal) == (["A", "B"], 7, True)
    assert result.ranking["total_distance"].tolist() == [math.inf, 7]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"max_items": 1}, "no choice within the limits has a route to every place.* 'r'"),
        ({"max_items": 2, "exclude": ["B"]}, "no route to 'r' from any site that can be chosen"),
    ],
)
def test_a_place_that_cannot_be_served_is_named(options, cause):
    with pytest.raises(InputError, match=cause):
        solve(ISLANDS, **MEDIAN, **options)


def test_a_place_of_no_value_needs_no_route():
    result = solve(ISLANDS, **MEDIAN, max_items=1, values={"p": 1, "q": 1, "r": 0})
    assert (result.selection, result.total_distance, result.optimal) == (["A"], 3, True)


def test_an_answer_that_leaves_a_place_unserved_states_no_total():
    result = solve(ISLANDS, **MEDIAN, max_items=2, include=["B"], algorithm="gsemo", iterations=0)
    assert (result.total_distance, result.distance_bound, result.optimal) == (None, None, False)
    assert "No chosen site has a route to 'p'" in str(result)


def test_what_floats_cannot_hold_is_named():
    table = pd.DataFrame([[1e18, 1, 2, 3], [2, 1e18, 1, 1]], ["A", "B"], list("pqrs"))
    with pytest.raises(InputError, match=r"the distance from 'A' to 'p', 1e\+18"):
        solve(table, **MEDIAN, max_items=1)


@pytest.mark.parametrize("huge", HUGE[:-1])
def test_a_huge_value_leaves_the_small_ones_their_say(huge):
    values = [0.25, huge, 0.75, 0.3, 0.5]
    result = solve(np.eye(5), **SETS, values=values, max_items=3, trace=True)
    assert (result.selection, result.value, result.optimal) == ([1, 2, 4], huge + 1.25, True)
    assert result.ranking["item"].tolist() == [1, 2, 4]
    assert result.front["value"].tolist() == [0, huge, huge + 0.75, huge + 1.25]


@pytest.mark.parametrize("scale", [1, 1e11])
def test_the_larger_of_two_huge_values_comes_first(scale):
    values = [1e4 * scale, 5e6 * scale, 0.2, 0.3]
    result = solve(np.eye(4), {"cost": [2, 2, 1, 1]}, **SETS, values=values, budget=5)
    assert result.ranking["item"].tolist() == [1, 0, 3]
    assert result.ranking["gain"].tolist() == pytest.approx([values[1], values[0], 0.3])
    assert result.front.set_index("weight")["selection"][2] == [1]
    assert ("scaled down" in str(result)) == (scale > 1)


def test_with_no_room_for_an_item_no_value_matters():
    given = {"values": [16, 2e30, 5.1, 0.6], "max_items": 0, "budget": 3}
    assert solve(np.eye(4), {"cost": [1] * 4}, **SETS, **given).upper_bound == 0


def test_an_alpha_beside_fixed_costs_gets_a_note():
    result = solve(np.eye(2), {"cost": [1, 2], "xyz": [1, 1]}, **SETS, budget=3, alpha=0.1)
    assert "read as fixed, so alpha has no effect" in str(result)


@pytest.mark.parametrize(
    "given",
    [
        {"problem": lambda chosen: 10**400, "items": "ab"},
        {"problem": nx.path_graph(2), "objective": "influence", "values": [1e308] * 2},
    ],
)
def test_what_no_float_holds_is_an_input_error(given):
    with pytest.raises(InputError, match=r"finite number|too large"):
        solve(**given, max_items=1)


@pytest.mark.parametrize("huge", HUGE)
def test_a_huge_value_that_nothing_affordable_covers(huge):
    costs, values = {"cost": [9, 1, 1, 1]}, [huge, 0.1, 0.4, 0.2]
    result = solve(np.eye(4), costs, **SETS, values=values, budget=2)
    assert (result.selection, result.optimal) == ([2, 3], True)
    assert result.value == result.upper_bound == 0.4 + 0.2


def test_a_gain_that_rounding_hides_voids_the_proof():
    result = solve(
        np.eye(5), {"cost": [2, 2, 2, 1, 1]}, **SETS, values=[1e18] * 3 + [1, 2], budget=3
    )
    assert (result.value, result.optimal) == (1e18, False)
    assert "is lost in rounding" in str(result)


@pytest.mark.parametrize("huge", HUGE)
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_small_costs_among_huge_ones(huge, algorithm):
    costs = {"cost": [huge] * 17 + [10.01] * 3}
    result = solve(np.eye(20), costs, **SETS, budget=30, algorithm=algorithm, iterations=2000)
    assert (result.size, result.expected_weight, result.risk, result.optimal) == (2, 20.02, 0, True)


@pytest.mark.parametrize("algorithm", ["hybrid", "greedy", "gsemo"])
@pytest.mark.parametrize(
    ("costs", "budget", "size"),
    [
        ([1e17, 3, 4], 1e17, 2),
        ([1e10, 10.000001, 20], 1e10 + 30 - 4e-5, 2),
        ([1e6, 1e6, 1e6, 0.1, 0.2000000001], 0.3, 1),
        ([0.1, 0.2, 1e12], 0.3, 2),
        ([0.1] * 100, sum([0.1] * 100), 100),
    ],
)
def test_the_very_edge_of_the_budget(costs, budget, size, algorithm):
    sets = {item: [item] for item in range(len(costs))}
    result = solve(sets, {"cost": costs}, **SETS, budget=budget, algorithm=algorithm)
    assert result.risk == 0
    assert result.size == size <= result.upper_bound


def test_a_margin_below_the_last_digit_of_the_mean():
    costs = {"mean": [1e16, 5], "std": [0.1, 1]}
    result = solve(np.eye(2), costs, **SETS, values=[9, 1], budget=1e16, alpha=0.05)
    assert (result.selection, result.optimal) == ([1], True)


@pytest.mark.parametrize("spread", [1e9, 1e200])
def test_a_huge_spread_on_a_barred_item_with_alpha_above_a_half(spread):
    costs = {"mean": [100] * 5, "std": [2] * 4 + [spread]}
    result = solve(np.eye(5), costs, **SETS, budget=390, alpha=0.9, exclude=[4])
    assert (result.size, result.optimal) == (3, True)


def test_an_affordable_cost_that_cannot_be_squared_is_named():
    costs = pd.DataFrame({"mean": [1, 1], "std": [1, 1e160]}, index=["a", "b"])
    with pytest.raises(InputError, match=r"the spread of 'b', 1e\+160"):
        solve({"a": [1], "b": [2]}, costs, **SETS, budget=1e170, alpha=0.1)


@pytest.mark.parametrize("huge", HUGE)
def test_huge_observations(huge):
    rows = np.tile([10.01, 10.01, 10.01, huge, 1], (400, 1))
    rows[7, 4] = huge  # too seldom to matter
    result = solve(np.eye(5), **SETS, scenarios=rows, budget=31, alpha=0.1)
    assert (result.size, result.upper_bound) == (3, 3)
    assert result.risk <= 0.1


def test_observations_that_add_up_to_the_budget_fit_it():
    given = {"scenarios": np.tile([0.1, 0.2], (100, 1)), "alpha": 0.1}
    assert solve(np.eye(2), **SETS, **given, budget=0.3).size == 2


def test_the_cheapest_item_is_named_at_its_own_cost():
    result = solve(np.eye(2), {"cost": [1e18, 10.01]}, **SETS, budget=5)
    assert "cheapest, 1, needs 10.01" in str(result)


def test_costs_eight_digits_apart_get_a_true_bound():
    sets = [[0], [1, 12], [2], [3, 12, 13, 15, 16], [4], [5], [6, 13, 14], [7, 12, 15], [8], [9]]
    sets += [[10, 16], [11, 13, 14, 15, 16], [17], [18]]
    costs = [100000006, 5, 500000008, 7, 100000002, 6, 4, 400000009, 300000003, 500000004, 5, 3]
    values = [21, 24, 15, 10, 8, 19, 9, 22, 1, 12, 21, 12, 1, 23, 10, 9, 9, 8, 13]
    given = {"values": values, "layout": "lists", "budget": 600000024, "iterations": 1}
    result = solve(sets, {"cost": [*costs, 500000004, 5]}, **SETS, **given)
    assert result.value == result.upper_bound == 203
