"""Marxan's three files, and sites that are not the places to serve."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from chance_pareto import InputError, solve

FILES = {
    "puvspr.dat": "species,pu,amount\n1,1,6\n1,2,3\n2,2,5\n1,3,4\n2,4,5\n",
    "pu.dat": "id,cost,status\n1,7,0\n2,5,1\n3,3,0\n4,2,0\n5,1,0\n",
    "spec.dat": "id,target,spf,name\n1,7,10,owl\n2,5,10,frog\n",
}


@pytest.fixture
def reserve(tmp_path):
    def solved(*edits, **more):
        for name, text in FILES.items():
            for old, new in edits:
                text = text.replace(old, new)
            (tmp_path / name).write_text(text)
        amounts, units, species = (tmp_path / name for name in FILES)
        given = {"objective": "set-coverage", "quota": species, "target": "100%"}
        return solve(amounts, units, **given | more)

    return solved


def test_marxans_files_are_read_as_they_are(reserve):
    result = reserve()
    assert (result.selection, result.budget, result.optimal) == (["2", "3"], 8, True)
    assert reserve((",", "\t")).selection == ["2", "3"]


@pytest.mark.parametrize(
    ("edit", "units"),
    [
        (("2,5,1", "2,5,3"), "134"),
        (("4,2,0", "4,2,2"), "234"),
    ],
)
def test_a_status_is_a_lock(reserve, edit, units):
    assert reserve(edit).selection == list(units)


def test_a_locked_unit_that_holds_nothing_is_never_left_unpaid(reserve):
    with pytest.raises(InputError, match=r"line 6: the row '5', .* is locked in"):
        reserve(("5,1,0", "5,1,2"))
    assert reserve(("5,1,0", "5,1,2"), ("2,4,5\n", "2,4,5\n1,5,0\n")).budget == 9


def test_a_status_that_may_be_a_lock_is_never_passed_over(reserve):
    with pytest.raises(InputError, match="is '7', and may be a lock"):
        reserve(("2,5,1", "2,5,7"))
    with pytest.raises(InputError, match="may lock units in or out"):
        reserve(("2,5,1", "2,5,3"), quota=None, columns=["pu", "species"])


def test_shares_and_partial_credit(reserve):
    shares = ("target", "prop"), ("1,7,10", "1,0.4,10"), ("2,5,10", "2,0.4,10")
    assert reserve(*shares).selection == reserve(quota="40%").selection == ["2", "3"]
    assert reserve(quota="30%").selection == ["3", "4"]
    assert reserve(target=None, budget=5).value == pytest.approx(4 / 7 + 1)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (("2,5,10,frog\n", ""), "'2'"),
        (("2,5,10", "2,-5,10"), "negative"),
        (("1,3,4", "1,3,-4"), "negative"),
    ],
)
def test_a_faulty_quota_or_amount_is_named(reserve, edit, cause):
    with pytest.raises(InputError, match=cause):
        reserve(edit)


def test_a_quota_that_cannot_be_met_is_noted(reserve):
    result = reserve(("2,5,10", "2,50,10"))
    assert "do not meet the quota of '2'" in " ".join(result.notes)
    assert result.value == pytest.approx(1 + 10 / 50)


RANDOM = np.random.default_rng(5)
SITES = pd.DataFrame(RANDOM.uniform(0, 10, (9, 2)), list("abcdefghi"), ["x", "y"])
PEOPLE = pd.DataFrame(RANDOM.uniform(0, 10, (40, 2)), columns=["x", "y"])
PEOPLE["population"] = RANDOM.integers(1, 99, 40)
FAR = cdist(SITES, PEOPLE[["x", "y"]])
TRIPLES = [FAR[list(own)] for own in itertools.combinations(range(9), 3)]


@pytest.mark.parametrize("columns", [["x", "y", "population"], ["population", "y", "x"]])
def test_demand_is_covered_or_served(columns):
    given, worths = {"demand": PEOPLE[columns], "max_items": 3}, PEOPLE["population"].to_numpy()
    covered = solve(SITES, radius=3, **given)
    assert covered.value == max((far.min(axis=0) <= 3) @ worths for far in TRIPLES)
    twice = solve(SITES, radius=4, quota=2, **given)
    assert twice.value == max((far <= 4).sum(axis=0).clip(max=2) @ worths / 2 for far in TRIPLES)
    served = solve(SITES, objective="facility-location", **given)
    assert served.total_distance == pytest.approx(min(far.min(axis=0) @ worths for far in TRIPLES))
    assert covered.map().collections


def test_a_target_of_distance_finds_the_fewest_sites():
    given = {"demand": PEOPLE, "objective": "facility-location"}
    least = solve(SITES, max_items=3, **given).total_distance
    assert solve(SITES, target=f"distance <= {least * 1.000001}", **given).size == 3
    assert solve(SITES, target=f"distance <= {least * 0.999999}", **given).size == 4


def test_demand_of_another_kind_is_refused():
    degrees = PEOPLE.rename(columns={"x": "lon", "y": "lat"})
    with pytest.raises(InputError, match="Make them alike"):
        solve(SITES, demand=degrees, radius=3, max_items=1)


def test_a_unit_that_holds_nothing_may_be_what_a_lower_limit_needs(reserve):
    zones = ("status", "zone"), ("5,1,0", "5,1,9"), ("2,5,1", "2,5,0")
    with pytest.raises(InputError, match="may help to meet 'count per zone >= 1'"):
        reserve(*zones, limits="count per zone >= 1")
    assert reserve(*zones, limits="count per zone <= 2").budget == 8
    assert reserve(*zones, ("2,4,5\n", "2,4,5\n1,5,0\n"), limits="count per zone >= 1").budget == 9


def test_a_share_that_the_locks_have_lowered_is_pointed_out(reserve):
    result = reserve(("2,5,10", "2,8,10"), ("4,2,0", "4,2,3"))
    assert "100% is of the 1.625 that is left, and not of 2." in str(result)


def test_the_targets_of_prioritizr(reserve):
    targets = pd.DataFrame({"feature": [1, 2], "type": ["relative", "absolute"], "sense": ">="})
    targets["target"] = 0.5
    assert reserve(quota=targets).selection == ["2", "3"]
    with pytest.raises(InputError, match="the sense of '1' is '<='"):
        reserve(quota=targets.assign(sense="<="))


@pytest.mark.parametrize("target", ["distance <= 1000", "distance <= 30", "distance <= 15"])
@pytest.mark.parametrize(("gap", "sites"), [(9, ["a"]), (np.nan, ["a", "b"])])
def test_an_easy_target_of_distance_still_serves_every_place(target, gap, sites):
    far = pd.DataFrame([[1, gap, 3], [gap, 2, gap], [5, 5, 5]], list("abc"), list("xyz"))
    costs = pd.DataFrame({"cost": [1, 2, 9]}, list("abc"))
    result = solve(far, costs, objective="facility-location", kind="distances", target=target)
    assert (result.selection, result.optimal) == (sites, True)
