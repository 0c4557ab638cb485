"""DataFrames that have been sorted or filtered, and other habits of their users."""

import numpy as np
import pandas as pd
import pytest

from chance_pareto import InputError, solve

TOWNS = pd.DataFrame(
    {"name": list("ABCD"), "x": [0, 10, 20, 30], "y": 0, "population": [1, 2, 99, 5]}
)
ONE_SITE = {"radius": 1, "max_items": 1}


@pytest.mark.parametrize("rows", [[2, 3, 1, 0], [0, 2, 3], [3, 2]])
def test_a_frame_s_own_columns_follow_its_rows(rows):
    towns = TOWNS.iloc[rows]
    for values in (towns.population, towns[["population"]], {"value": towns.population}, towns):
        result = solve(towns, values=values, **ONE_SITE)
        assert (result.selection, result.value) == (["C"], 99)
    costs = towns[["population"]].rename(columns={"population": "cost"})
    assert "C" not in solve(towns, costs, budget=10, radius=1).selection


def test_a_column_in_the_former_order_is_refused():
    towns = TOWNS.sort_values("population", ascending=False)
    for values in (TOWNS.population, TOWNS[["population"]]):
        with pytest.raises(InputError, match="reordered"):
            solve(towns, values=values, **ONE_SITE)
    assert solve(towns, values=TOWNS, **ONE_SITE).selection == ["C"]


@pytest.mark.parametrize("option", ["include", "exclude"])
@pytest.mark.parametrize("container", [list, np.array, pd.Series])
def test_a_mask_is_not_taken_for_the_labels_0_and_1(option, container):
    mask = container([False, False, True, False])
    with pytest.raises(InputError, match="no mask"):
        solve(TOWNS.drop(columns="name"), **ONE_SITE, **{option: mask})


@pytest.mark.parametrize("option", ["include", "exclude"])
@pytest.mark.parametrize(
    "mask",
    [[0, 0, 1, 0], np.array([0.0, 0, 1, 0]), pd.Series([1] * 4), dict(enumerate([0, 0, 1, 0]))],
    ids=str,
)
@pytest.mark.parametrize("towns", [TOWNS, TOWNS.drop(columns="name")], ids=["named", "numbered"])
def test_nor_is_a_mask_of_0_and_1(option, mask, towns):
    with pytest.raises(InputError, match="mask"):
        solve(towns, radius=1, max_items=4, **{option: mask})


@pytest.mark.parametrize(("n", "labels"), [(2, [0, 1]), (2, [1, 0]), (4, [0, 1]), (4, [1, 0, 1])])
def test_the_labels_0_and_1_are_no_mask(n, labels):
    result = solve(np.eye(n), objective="set-coverage", max_items=2, include=labels)
    assert sorted(result.selection) == [0, 1]


@pytest.mark.parametrize(
    ("sets", "costs", "cause"),
    [
        ({1: "a", 2: "b", 3: "c"}, {"test": [3, 1, 7], "cost": [1, 9, 1]}, "unknown item '7'"),
        ({"p": "a", "q": "b"}, {"test": {5: "q"}, "cost": {5: 1}}, "no cost for the item 'p'"),
    ],
)
def test_a_wrong_label_is_blamed(sets, costs, cause):
    sets = {item: {element} for item, element in sets.items()}
    with pytest.raises(InputError, match=cause):
        solve(sets, pd.DataFrame(costs), objective="set-coverage", budget=2)


def test_the_summary_names_what_may_be_overlooked():
    assert "to use 'population'" in str(solve(TOWNS, **ONE_SITE))
    flows = pd.DataFrame({"downstream": ["b", "c"], "upstream": ["a", "a"]})
    result = solve(flows, directed=True, max_items=1)
    assert result.value == 3
    assert "from the column 'upstream' to 'downstream'" in str(result)


def test_a_first_column_of_numbers_and_text_gets_a_question():
    frame = pd.DataFrame({"q": ["1", "2", "s3"], "a": [1, 2, 3], "b": [4, 5, 6]})
    with pytest.raises(InputError, match=r"'q'.*labels"):
        solve(frame, objective="facility-location", max_items=1)
