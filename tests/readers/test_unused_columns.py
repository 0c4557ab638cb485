"""What a table of costs, values or scenarios holds besides what is read."""

import io
import re

import pandas as pd
import pytest

from chance_pareto import InputError
from chance_pareto.readers import read_costs, read_scenarios, read_values

ITEMS = ["boiler", "door", "roof"]
FIXED = pd.DataFrame({"item": ITEMS, "cost": [400, 150, 300]})
NORMAL = FIXED.assign(std=[80, 10, 50])
UNCERTAIN = (
    "±|+/-|+-|± (EUR)|plus/minus|distribution|Law|correlation|corr|rho|variance|Var|CV|error|SE"
    "|uncertainty|Unsicherheit|écart-type|σ|low|High|min|max|mincost|Cost_Max|cost (max)"
    "|upper bound|worst case|Optimistic|most likely|P90|cost_p10|95%|0.95|95th percentile"
    "|contingency|skew|risk|spread|range|tolerance|margin|CI95|max value|std error|overrun"
    "|dev|unc|tol|s2|mean_abs_dev|fluctuation|upside|odchylenie|max spend|low estimate (EUR)"
)


def forms(saved, frame):
    return [
        saved(frame.to_csv(index=False)),
        frame,
        frame.to_dict("list"),
        frame.to_dict("records"),
    ]


@pytest.mark.parametrize("heading", UNCERTAIN.split("|"))
@pytest.mark.parametrize("costs", [FIXED, NORMAL], ids=["fixed", "normal"])
def test_a_heading_that_may_speak_of_uncertainty_is_named(saved, costs, heading):
    for source in forms(saved, costs.assign(**{heading: [8, 1, 5]})):
        with pytest.raises(InputError, match=re.escape(repr(heading))):
            read_costs(source, ITEMS)


@pytest.mark.parametrize(
    ("costs", "more"),
    [
        (NORMAL, {"shape": ["normal", "lognormal", "normal"]}),
        (NORMAL, {"distribution": ["Normal(400, 9)", "normal", "normal"]}),
        (NORMAL, {"type": "uniform"}),
        (NORMAL, {"dist": ["PERT", "own", "own"]}),
        (NORMAL, {"correlation group": ["north", "north", "south"]}),
        (NORMAL, {"boiler": [1, 0.5, 0], "door": [0.5, 1, 0], "roof": [0, 0, 1]}),
        (FIXED, {"boiler": [6400, 9, 0], "door": [9, 100, 0], "roof": [0, 0, 2500]}),
        (FIXED, {"type": "normal"}),
        (FIXED, {"risk": ["high", "low", "low"]}),
        (FIXED, {"remark": ["quoted ± 20", "", ""]}),
        (FIXED, {"extra": ["10%", "5%", "20%"]}),
        (FIXED, {"estimate": ["350-500", "140-170", "250-420"]}),
        (NORMAL, {"family": "gumbel"}),
        (FIXED, {"Unnamed: 2": [80, 10, 50]}),
        (FIXED, {"alacsony": [350, 140, 250], "magas": [600, 170, 420]}),
    ],
    ids=lambda part: str(part)[:30] if isinstance(part, dict) else "",
)
def test_cells_may_speak_of_it_too(saved, costs, more):
    name = next(iter(more))
    for source in forms(saved, costs.assign(**more)):
        with pytest.raises(InputError, match=f"'{name}' may say how uncertain"):
            read_costs(source, ITEMS)


@pytest.mark.parametrize(
    "more",
    [
        {"votes": [31, 12, 40]},
        {"weight": [9, 1, 5]},
        {"max_capacity": [9, 1, 5], "travel time (min)": [3, 4, 5], "Shape_Area": [1, 2, 3]},
        {"priority": ["low", "normal", "high"], "mode": ["rail", "road", "road"]},
        {"distribution centre": ["x", "y", "y"], "risk owner": ["Al", "Bo", "Al"]},
        {"boiler": [0, 5, 7], "door": [5, 0, 2], "roof": [7, 2, 0]},
        {"variance": ""},
        {name: [1, 2, 3] for name in ("median_income", "max_beds", "min_order_qty", "walk_min")},
        {name: [1, 2, 3] for name in ("staff", "floors", "rooms", "ward", "phase")},
    ],
    ids=lambda more: next(iter(more)),
)
@pytest.mark.parametrize("costs", [FIXED, NORMAL], ids=["fixed", "normal"])
def test_any_other_column_is_named_in_a_note(saved, costs, more):
    for source in forms(saved, costs.assign(**more)):
        read = read_costs(source, ITEMS)
        assert read.mean.tolist() == [400, 150, 300]
        assert ", ".join(map(repr, more)) in read.notes[-1]


def test_a_law_that_agrees_is_accepted():
    assert read_costs(NORMAL.assign(law=["Normal", "gaussian", None]), ITEMS).scale[0] == 80
    uniform = NORMAL.rename(columns={"std": "dispersion"}).assign(distribution="uniform")
    assert read_costs(uniform, ITEMS).distribution == "uniform"


def test_without_a_risk_any_column_may_be_left_out():
    costs = read_costs(NORMAL.assign(correlation=0.9), ITEMS, states_risk=False)
    assert "for the costs, did not use the column 'correlation'" in costs.notes


def test_one_number_in_a_mapping_stands_for_a_column():
    assert read_costs({"mean": [4, 5, 6], "std": 2}, ITEMS).scale.tolist() == [2, 2, 2]
    for more in ({"correlation": 0.9}, {"distribution": "weibull"}):
        with pytest.raises(InputError, match=next(iter(more))):
            read_costs({"mean": [4, 5, 6], "std": [1, 1, 1], **more}, ITEMS)


def test_the_parameters_of_a_logarithm_are_no_costs(saved):
    with pytest.raises(InputError, match="logarithms"):
        read_costs(saved("item,mean (log),sigma (log)\na,2,0.5\n"), ["a"])


def test_weight_is_the_cost_where_nothing_else_is(saved):
    for source in forms(saved, NORMAL.rename(columns={"cost": "Weight"}).assign(value=1)):
        costs = read_costs(source, ITEMS)
        assert (costs.mean.tolist(), costs.scale.tolist()) == ([400, 150, 300], [80, 10, 50])


def test_a_sheet_of_costs_comes_before_one_of_weights(saved):
    def book(file):
        with pd.ExcelWriter(file, engine="openpyxl") as sheets:
            pd.DataFrame({"item": ITEMS, "weight": 1}).to_excel(sheets, sheet_name="a")
            FIXED.rename(columns={"item": "job"}).to_excel(sheets, sheet_name="b")

    assert read_costs(saved(book), ITEMS).mean.tolist() == [400, 150, 300]


def test_an_item_that_the_problem_lacks_gets_a_note():
    costs = read_costs(FIXED, ["door", "roof"])
    assert costs.mean.tolist() == [150, 300]
    assert "ignored the cost of 'boiler', which the problem does not have" in costs.notes
    with pytest.raises(InputError, match="'contingency' is no item"):
        read_costs({"door": 150, "contingency": 0.1}, ["door"])
    with pytest.raises(InputError, match="'distribution' is no item"):
        read_costs({"door": 150, "distribution": "lognormal"}, ["door"])


def test_scenarios_name_what_they_leave_out(saved):
    seen = read_scenarios(saved("day,a,fence,b,remark\nMon,1,9,2,dry\nTue,3,9,4,wet\n"), ["a", "b"])
    assert seen.rows.tolist() == [[1, 2], [3, 4]]
    assert all(f"'{name}'" in " ".join(seen.notes) for name in ("day", "fence", "remark"))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("a,b,probability\n1,2,0.5\n3,4,0.2\n", "probability"),
        ("a,scenario_weight,b\n1,3,2\n3,1,4\n", "scenario_weight"),
        ("p,a,b\n0.9,1,2\n0.1,3,4\n", "p"),
        ("a,b,odds\n1,2,90%\n3,4,10%\n", "odds"),
        ("a,b,a_std\n1,2,1\n3,4,1\n", "a_std"),
    ],
)
def test_scenarios_leave_out_nothing_that_changes_the_risk(saved, text, name):
    with pytest.raises(InputError, match=f"'{name}'"):
        read_scenarios(saved(text), ["a", "b"])


@pytest.mark.parametrize(
    ("text", "elements"),
    [
        ("site,village,distance,demand\nA,p,1,1\nA,q,4,50\nB,p,9,1.0\nB,q,2,50\n", "pq"),
        ("item,element,km,demand\nA,q,1,50\nA,p,4,1\nB,q,9,50\n", "pq"),
        ("item,customer,km,demand\nA,q,1,50\nA,p,4,1\nB,q,9,50\n", "pq"),
        ("from,to,km,demand\np,p,0,1\np,q,4,50\nq,p,4,1\nq,q,0,50\n", "pq"),
        ("site,tract,km,demand\n1,1,2,1\n1,2,1,50\n2,1,2,1\n2,2,1,50\n", "12"),
        (",site,tract,km,demand\n1,A,2,1,50\n2,A,1,1,1\n3,B,2,2,50\n4,B,1,2,1\n", "12"),
    ],
)
def test_values_may_repeat_in_a_long_table(saved, text, elements):
    for source in (saved(text), pd.read_csv(io.StringIO(text))):
        notes = []
        assert read_values(source, list(elements), notes=notes).tolist() == [1, 50]
        assert re.search("did not use the columns .*'(km|distance)'", " ".join(notes))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("element,value\np,1\nq,2\np,3\n", "line 4: .* 'p' is repeated with another value"),
        ("site,tract,demand\nA,p,1\nA,q,5\nB,p,1\nB,q,6\n", "line 5: .* '6', after '5' on line 3"),
        ("id,type,demand\np,q,1\nq,p,5\nr,p,5\n", "either of the columns 'id', 'type'"),
        ("from,to,demand\np,q,1\np,q,1\nq,p,5\n", "either of the columns 'from', 'to'"),
    ],
)
def test_repeated_values_must_agree(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_values(saved(text), ["p", "q"])
