"""Limits as users write them, and what is said when none can be met."""

import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import optimize

from chance_pareto import InputError, solve
from chance_pareto.cli import main

PROJECTS = pd.DataFrame(
    {
        "project": list("abcdef"),
        "value": [9, 8, 7, 4, 2, -1],
        "cost": [5, 4, 4, 2, 3, 1],
        "Staff (FTE)": [3, 2.5, 0.1, 0.2, 4, 0],
        "site": ["north", "north", "south", "south", "east", None],
        "green": ["no", "no", "yes", "no", "yes", "yes"],
    }
)
STAFF = PROJECTS.set_index("project")["Staff (FTE)"]


def best_by_hand(allows, budget=12):
    table = PROJECTS.set_index("project")
    sets = (list(own) for size in range(7) for own in itertools.combinations("abcdef", size))
    fitting = (own for own in sets if table["cost"][own].sum() <= budget and allows(own))
    return max(table["value"][own].sum() for own in fitting)


def chosen(table=PROJECTS, **more):
    return "".join(solve(table, **{"budget": 12} | more).selection)


@pytest.mark.parametrize(
    ("limit", "allows"),
    [
        ("staff <= 3", lambda own: STAFF[own].sum() <= 3),
        ("  STAFF≤0.3", lambda own: set(own) <= set("cdf")),
        ("'Staff (FTE)' >= 9", lambda own: STAFF[own].sum() >= 9),
        ("4 >= staff >= 3.9", lambda own: set(own) - {"f"} == {"e"}),
        ("count = 5", None),
        ("count == 4", lambda own: len(own) == 4),
        ("green >= 3", lambda own: set(own) >= set("cef")),
        ("count per site <= 1", lambda own: not ({*"ab"} <= {*own} or {*"cd"} <= {*own})),
        ("count per site >= 1", lambda own: all({*own} & {*site} for site in ("ab", "cd", "e"))),
        ("staff per site <= 2.5", lambda own: not {*own} & {*"ae"}),
    ],
)
def test_each_way_to_write_a_limit(limit, allows):
    if allows is None:
        with pytest.raises(InputError, match="to meet count = 5, the cheapest needs 14"):
            chosen(limits=limit)
        return
    result = solve(PROJECTS, budget=12, limits=limit)
    assert allows(result.selection)
    assert (result.value, result.optimal) == (best_by_hand(allows), True)


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ("staff < 3", "needs <= or >="),
        ("staff", "not one column, a sign and a plain number"),
        ("staff <= 1,000", "not one column"),
        ("staff <= 2*3", "not one column"),
        ("staff + cost <= 3", "names a column that is not"),
        ("staf <= 3", "names a column that is not"),
        ("site <= 3", "column 'site' of 'a'"),
        ("5 <= staff <= 3", "no amount meets"),
        ("staff <= 1e999", "too large"),
        ("staff >= 11", "sets reach from 0 to 9.8"),
        ("cost = 0.5", "no set meets the limit"),
        (3, "must be text"),
        (optimize.LinearConstraint(np.ones(5), ub=2), "5 columns, and needs one for each of the 6"),
        (optimize.LinearConstraint([np.nan, 1, 1, 1, 1, 1], ub=2), "NaN"),
    ],
)
def test_a_faulty_limit_is_named(limit, cause):
    with pytest.raises(InputError, match=cause):
        chosen(limits=[limit])


def test_a_limit_is_never_run(tmp_path):
    with pytest.raises(InputError):
        chosen(limits=[f"open('{tmp_path}/ran', 'w').write('') <= 1"])
    assert not any(tmp_path.iterdir())


def test_a_conflict_names_only_the_limits_that_it_needs():
    limits = ["staff <= 9", "green >= 3", "count per site <= 2", "staff <= 4", "count <= 5"]
    with pytest.raises(InputError, match=r"together: green >= 3; staff <= 4\. Loosen"):
        chosen(limits=limits)
    linked = PROJECTS.assign(requires=["b", "c", "", "", "", ""], excludes=["c", *[""] * 5])
    with pytest.raises(InputError, match=r"(?=.*a requires b)(?=.*b requires c)(?=.*a excludes c)"):
        chosen(linked, include=["a"])


def test_an_item_of_negative_value_comes_with_the_one_that_requires_it():
    linked = PROJECTS.assign(requires=["f", None, "d; f", "c", "", ""])
    result = solve(linked, budget=12)
    assert ("".join(result.selection), result.value, result.optimal) == ("acdf", 19, True)
    assert "read 4 requirements" in " ".join(result.notes)
    assert solve(linked, budget=12, algorithm="greedy").value >= 18


@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [
        ("requires", "z", "names 'z', which is no item"),
        ("requires", "b, c", "with ; between"),
        ("excludes", "a", "names that item itself"),
    ],
)
def test_a_faulty_link_is_named(column, cell, cause):
    with pytest.raises(InputError, match=cause):
        chosen(PROJECTS.assign(**{column: [cell, *[""] * 5]}))


def test_a_blank_amount_and_two_spellings_of_a_group_stop_the_reader():
    with pytest.raises(InputError, match="column 'crew' of 'c'"):
        chosen(PROJECTS.assign(crew=[1, 1, None, 1, 1, 1]), limits="crew <= 2")
    for twin in ("X", "x.", "\uff58"):
        with pytest.raises(InputError, match="Spell them alike"):
            chosen(PROJECTS.assign(team=["x", twin, *"yyyy"]), limits="count per team <= 1")


def test_columns_follow_their_labels_and_a_matrix_the_problems_own_order():
    graph = nx.Graph([("z", "y"), ("z", "x"), ("z", "w"), ("w", "v")])
    costs = pd.DataFrame({"cost": 1, "staff": [0, 0, 0, 0, 5]}, list("vwxyz"))
    assert solve(graph, costs, budget=1, limits="staff <= 4").selection == ["w"]
    without_the_first = optimize.LinearConstraint([1, 0, 0, 0, 0], ub=0)
    assert solve(graph, max_items=1, limits=without_the_first).selection == ["w"]


def test_the_command_takes_limits_from_any_kind_of_file(tmp_path, capsys):
    linked = PROJECTS.assign(requires=["c;d", *[""] * 5])
    linked.to_csv(tmp_path / "p.csv", index=False, sep=";", decimal=",")
    linked.to_excel(tmp_path / "p.xlsx", index=False, engine="openpyxl")
    for name in ("p.csv", "p.xlsx"):
        limits = "--limit", "staff <= 3.3", "--limit", "count >= 3"
        main(["solve", str(tmp_path / name), "--budget", "12", *limits])
        assert "3 of 6 items: a, c, d" in capsys.readouterr().out
