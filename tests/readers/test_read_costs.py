"""Costs, values and scenarios: the tables that are matched to labels."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from chance_pareto.errors import InputError
from chance_pareto.readers import read_costs, read_scenarios, read_values

Save = Callable[[str | bytes], Path]
HEADER = "item,mean,std\n"
AB = ["a", "b"]
PRICED = pd.DataFrame({"mean": [1200.5, 3], "std": [2, 0.25]}, AB)


def second_sheet(file):
    with pd.ExcelWriter(file, engine="openpyxl") as book:
        pd.DataFrame({"item": AB, "element": AB}).to_excel(book, sheet_name="reach")
        PRICED.to_excel(book, sheet_name="prices", startrow=2)


@pytest.mark.parametrize(
    "content",
    [
        HEADER + "b,3,0.25\na,1200.5,2\n",
        "Costs for 2024\n\nSTD,Note,Mean (EUR),Item\n2,x y,1200.5,a\n,,,\n.25,,3,b\n",
        "item;mean;std\na;1.200,5;2\nb;3;0,25\n",
        "item;mean;std\na;1 200,50 €;2 €\nb;3 €;0,25 €\n",
        HEADER + 'a,"1,200.5",2\nb,3,0.25\n',
        HEADER + 'a,"1200,5",2\nb,3,"0,25"\n',
        "item mean std\na 1200,5 2\nb 3 0,25\n",
        HEADER + "a,\uff11\uff12\uff10\uff10\uff0e\uff15,2\nb,3,0.25\n",
        "# item mean std\na 1.2005e3 2\nb 3 0.25\n",
        ",mean,std\na,1200.5,2\nb,3,0.25\n",
        ",site,Cost,SD\n0,b,3,0.25\n1,A,1200.5,2\n",
        HEADER + ",EUR,EUR\na,1200.5,2\nb,3,0.25\n",
        HEADER + "[-],[$],[$]\na,1200.5,2\nb,3,0.25\n",
        '"mean" "std"\n"a" 1200.5 2\n"b" 3 0.25\n',
        '{"item": ["a", "b"], "mean": [1200.5, 3], "std": [2, 0.25]}',
        PRICED.to_parquet(),
        PRICED.to_json(),
        second_sheet,
    ],
)
def test_spellings_of_one_table(saved: Save, content: str) -> None:
    costs = read_costs(saved(content), AB)
    assert (costs.mean.tolist(), costs.scale.tolist()) == ([1200.5, 3], [2, 0.25])
    assert costs.distribution == "normal"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEADER + "a,1,1\n", "no cost for the item 'b'"),
        (
            HEADER + "a,1,1\nbb,1,1\n",
            "line 3: .* unknown item 'bb', .* no cost for .*'b'",
        ),
        (HEADER + "a,1,1\nb,1,1\na,1,1\n", r"line 4: the item 'a' is repeated \(first on line 2"),
        (HEADER + "b,NaN,1\na,1,1\n", "line 2: the mean of 'b' is NaN"),
        (HEADER + "a,1,1\nb,1,-1\n", "line 3: the std of 'b' is negative"),
        (HEADER + "a,1e999,1\nb,1,1\n", "line 2: .* infinite"),
        (HEADER + "a,1\nb,1,1\n", "line 2: the std of 'a' is missing"),
        (HEADER + "a,1_0,1\nb,1,1\n", "line 2: .* '1_0', not a number"),
        (HEADER + "a,1,5,0,5\nb,1,1\n", "line 2: .* 5 fields instead of 3"),
        (HEADER + 'a,"1,234",1\nb,1,1\n', "line 2: .* Write 1,2340 or 1234"),
        (HEADER + "a,$1,1\nb,€1,1\n", "line 3: .* others are in"),
        ("item;mean;std\na;1.234;1\nb;1;1\n", "line 2: .* Write 1.2340 or 1234"),
        ("item;mean;std\na;1.5;1\nb;1,5;1\n", "line 3: .* other decimal mark"),
        ("item,mean,dispersion\nb,1,2\na,1,1\n", "line 2: the dispersion of 'b' .* above its mean"),
        ("item,mean,std,dispersion\na,1,1,1\nb,1,1,1\n", "line 1: .* Keep one"),
        ("item,mean,variance\na,1,1\nb,1,1\n", "line 1: there is no column dispersion or std"),
        ("item,cost,low,high\na,2,1,3\nb,2,1,3\n", "'low' may say how uncertain"),
        ("item,cost,price\na,1,1\nb,1,1\n", "Keep one"),
        (HEADER + ",EUR,%\na,1,1\nb,1,1\n", "one unit"),
        ("item,mean (kEUR),std (EUR)\na,1,1\nb,1,1\n", "one unit"),
        ("item,mean,std %\na,1,1\nb,1,1\n", "no percentage"),
        ("a,1,1\nb,1,1\n", "line 1: expected a header"),
        (HEADER, "empty below its header"),
    ],
)
def test_faults_are_named(saved: Save, content: str, message: str) -> None:
    with pytest.raises(InputError, match=f"input.dat.*{message}"):
        read_costs(saved(content), AB)


@pytest.mark.parametrize(("other", "expected"), [("0,5", 1234), ("0.5", 1.234)])
def test_other_numbers_settle_the_decimal_mark(saved: Save, other: str, expected: float) -> None:
    assert read_costs(saved(f"item;mean;std\na;1.234;{other}\n"), ["a"]).mean[0] == expected


@pytest.mark.parametrize(
    "source",
    [
        "item,cost\nb,3\na,5\n",
        "Name;Price (EUR);lat;lon\na;5,0;48,1;11\nb;3;48,2;11\n",
        "mean,item\n5,a\n3,b\n",
        lambda file: np.save(file, [5, 3]),
        {"b": 3, "a": 5},
        {"cost": [5, 3]},
        [5, 3],
        pd.Series({"b": 3, "a": 5}),
        pd.DataFrame({"site": ["b", "a"], "price": [3, 5]}),
    ],
    ids=lambda source: str(source)[:12],
)
def test_a_cost_alone_is_fixed(saved: Save, source: object) -> None:
    costs = read_costs(saved(source), AB)
    assert (costs.distribution, [*costs.mean, *costs.scale]) == ("fixed", [5, 3, 0, 0])


def test_rows_of_dropped_items_are_ignored(saved: Save) -> None:
    costs = read_costs(saved(HEADER + "7,n/a,\n1,5,1\n"), [1], dropped=frozenset({7}))
    assert costs.mean.tolist() == [5]
    assert "ignored the costs of 1 dropped vertex" in costs.notes


FRAME = pd.DataFrame({"item": [2, 1], "Mean": [20, 10], "dispersion": [2, 1]})


@pytest.mark.parametrize(
    "source",
    [
        FRAME,
        FRAME.astype({"item": float}),
        FRAME.set_index("item"),
        FRAME.drop(columns="item"),
        FRAME.to_records(index=False),
        FRAME.to_dict("list"),
        {"mean": {"1": 10, "2": 20}, "dispersion": pd.Series({2: 2, 1: 1})},
        {"mean": np.array([20, 99, 10]), "dispersion": [2, 9, 1]},
    ],
)
def test_tables_in_memory(source: object) -> None:
    costs = read_costs(source, ["1", "2"], dropped=frozenset("3"), given_order=["2", "3", "1"])
    assert (costs.mean.tolist(), costs.scale.tolist()) == ([10, 20], [1, 2])
    assert costs.distribution == "uniform"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (np.ones((2, 2)), "Name its columns"),
        ({"mean": [1], "std": [1]}, "found 1 cost for 2 items"),
        ({"item": [0, 1], "mean": [1, 1], "std": [1]}, "differ in length"),
        ({"mean": [1, None], "std": [1, 1]}, "the mean of '0' is 'None'"),
        ({"mean": [1j, 1], "std": [1, 1]}, "not a real number"),
        (
            {"mean": np.ma.array([1, 1], mask=[True, False]), "std": [1, 1]},
            "the mean of '1' is masked",
        ),
        (pd.DataFrame({"mean": [1, 2], "std": [1, 1]}), "may hold labels or positions"),
        (3, "not int"),
    ],
)
def test_unusable_tables_in_memory(source: object, message: str) -> None:
    with pytest.raises(InputError, match=message):
        read_costs(source, [0, 1], given_order=[1, 0])


def test_values_from_every_source(saved: Save) -> None:
    by_label = {"b": 2, "a": 1}
    files = "value,element\n2,b\n1,a\n", "id,town,lat,lon,population\n1,b,0,0,2\n2,a,0,0,1\n"
    for source in (*files, by_label, pd.Series(by_label), [2, 1]):
        assert read_values(saved(source), AB, given_order=["b", "a"]).tolist() == [1, 2]


def test_every_element_needs_a_value_but_others_may_have_one() -> None:
    notes: list[str] = []
    assert read_values({"a": 1, "z": 2}, ["a"], notes=notes).tolist() == [1]
    assert "ignored the value of 'z', which no item covers" in notes
    with pytest.raises(InputError, match="no value for the element 'b'"):
        read_values({"a": 1, "z": 2}, AB)


@pytest.mark.parametrize(
    "content",
    [
        "b,a\n2,1.5\n4,3\n",
        "Prices\ndate;a;b;remark\n01.02.2024;1,5;2;dry\n02.02.2024;3;4\n",
        ",a,gone,b\n0,1.5,,2\n1,3,,4\n",
        "# a b\n1.5 2\n3 4\n",
        "```csv\na,b\n1.5,2\n3,4\n```\n",
        "B,A\n2,1.5\n4,3\n",
        "day,a,b\n,EUR,EUR\nMon,1.5,2\nTue,3,4\n",
        pd.DataFrame({"a": [1.5, 3], "b": [2, 4]}, ["Mon", "Tue"]).to_parquet(),
        lambda file: np.save(file, [[1.5, 2], [3, 4]]),
    ],
)
def test_spellings_of_scenarios(saved: Save, content: str) -> None:
    rows = read_scenarios(saved(content), AB, dropped=frozenset({"gone"})).rows
    assert rows.tolist() == [[1.5, 2], [3, 4]]


def test_series_are_not_paired_by_position() -> None:
    a, b = pd.Series([1, 3], ["mon", "tue"]), pd.Series([4, 2], ["tue", "mon"])
    with pytest.raises(InputError, match="differ in their index"):
        read_scenarios({"a": a, "b": b}, AB)
    assert read_scenarios({"a": a, "b": b[a.index]}, AB).rows.tolist() == [[1, 2], [3, 4]]


def test_series_beside_a_column_of_items_follow_it() -> None:
    costs = {"item": pd.Series(["b", "a"]), "mean": pd.Series([2, 1], [5, 7])}
    assert read_costs(costs, AB).mean.tolist() == [1, 2]


def test_scenarios_in_memory() -> None:
    frame = pd.DataFrame({"day": pd.date_range("2024", periods=2), "b": [2, 4], "a": [1, 3]})
    for source in (frame, frame.to_dict(), frame.to_dict("list"), np.array([[2, 1], [4, 3]])):
        assert read_scenarios(source, AB, given_order=["b", "a"]).rows.tolist() == [[1, 2], [3, 4]]
    with pytest.raises(InputError, match="the cost of 'b' in row 1 is NaN"):
        read_scenarios([[1, 2], [3, np.nan]], AB)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,2\n3,4\n", "line 1: expected a header"),
        ("probability,a,b\n0.9,1,2\n0.1,3,4\n", "each row counts once"),
        ("a\n1\n", "no column for the item 'b'"),
        ("a,bb\n1,2\n", "line 1: .* unknown item 'bb', and there is no column for .*'b'"),
        ("a,b,a\n1,2,3\n", "line 1: the item 'a' is repeated"),
        ("a,b\n1,2\n3\n", "line 3: the cost of 'b' is missing"),
        ("a,b\n1,2\n-3,4\n", "line 3: the cost of 'a' is negative"),
        ("day,a,b\nMon,1,2\nTotal,1,2\n", "line 3: .* summary of the other rows"),
    ],
)
def test_faults_in_scenarios(saved: Save, content: str, message: str) -> None:
    with pytest.raises(InputError, match=message):
        read_scenarios(saved(content), AB)
