"""A list of projects with their values and costs, their laws, and their correlations."""

import numpy as np
import pandas as pd
import pytest
from laws import pert, triangle
from scipy import stats

from chance_pareto import InputError, solve

PROJECTS = pd.DataFrame(
    {
        "project": ["bridge", "depot", "fleet", "portal", "roof", "tunnel"],
        "benefit": [50, 32, 28, 21, 19, 44],
        "low": [80, 45, 40, 28, 27, 60],
        "likely": [100, 55, 50, 35, 30, 70],
        "high": [190, 70, 60, 45, 40, 170],
        "staff": [2, 5, 4, 3, 1, 6],
    }
)
INDEXED = PROJECTS.set_index("project")
POINTS = INDEXED[["low", "likely", "high"]]
NORMAL = INDEXED[["benefit"]].assign(mean=INDEXED.likely, std=INDEXED.likely / 5)
GOAL = {"budget": 250, "alpha": 0.2}
BOLD, WARY = ["depot", "fleet", "portal", "tunnel"], ["depot", "portal", "roof", "tunnel"]


def chosen(*arguments, **options):
    result = solve(*arguments, **GOAL | options)
    assert result.optimal
    return sorted(result.selection)


def as_file(tmp_path, table, name="in.csv", **options):
    (table.to_excel if name.endswith("xlsx") else table.to_csv)(tmp_path / name, **options)
    return tmp_path / name


FORMS = {
    "frame": PROJECTS,
    "indexed": INDEXED,
    "sorted": PROJECTS.sort_values("staff"),
    "columns": PROJECTS.to_dict("list"),
    "columns of labelled cells": INDEXED.to_dict(),
    "columns that are Series": dict(INDEXED.items()),
    "columns in other orders": {
        name: INDEXED[name].sample(frac=1, random_state=at) for at, name in enumerate(INDEXED)
    },
    "numbered cells": PROJECTS.to_dict(),
    "other columns of text first": PROJECTS.assign(site=list("uvwxyz"))[["site", *PROJECTS]],
    "a total that is a project": PROJECTS.assign(theme="Total quality"),
    "its own mean too": INDEXED.assign(mean=POINTS.mean(axis=1).round()),
    "records": PROJECTS.to_dict("records"),
    "rows by label": INDEXED.to_dict("index"),
    "a risk tool's words": PROJECTS.set_axis(
        ["Name", "NPV", "Min", "Most likely", "Max", "x"], axis=1
    ),
    "with units": PROJECTS.set_axis(
        [
            "Task",
            "Value (k€)",
            "Optimistic cost (k€)",
            "Likely cost (k€)",
            "Pessimistic cost (k€)",
            "x",
        ],
        axis=1,
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_table_of_values_and_costs_needs_no_more(form):
    assert chosen(FORMS[form]) == WARY


@pytest.mark.parametrize("name", ["in.csv", "in.xlsx"])
def test_it_may_be_a_file_and_a_note_names_what_is_left_out(tmp_path, name):
    result = solve(as_file(tmp_path, INDEXED, name), **GOAL)
    assert (result.selection, result.objective, result.distribution) == (WARY, "sum", "triangular")
    assert [note for note in result.notes if "did not use" in note] == [
        "for the costs, did not use the column 'staff'"
    ]


def test_values_and_costs_may_come_apart_and_are_matched_by_label():
    laws = {name: triangle(*row) for name, *row in POINTS[::-1].itertuples()}
    for values in (INDEXED.benefit, INDEXED.benefit.to_dict(), PROJECTS[["project", "benefit"]]):
        for costs in (POINTS[::-1], laws, pd.Series(laws)):
            assert chosen(values, costs, objective="sum") == WARY
    in_order = [triangle(*row) for row in POINTS.to_numpy()]
    for costs in (in_order, triangle(*POINTS.to_numpy().T)):
        assert chosen(INDEXED.benefit.to_numpy(), costs, objective="sum") == [1, 3, 4, 5]


def test_a_law_is_named_for_all_or_row_by_row(tmp_path):
    laws = {name: pert(*row) for name, *row in POINTS.itertuples()}
    risk = solve(INDEXED.benefit, laws, objective="sum", **GOAL).risk
    for result in (
        solve(INDEXED, distribution="pert", **GOAL),
        solve(as_file(tmp_path, INDEXED.assign(Distribution="Beta-PERT")), **GOAL),
        solve(INDEXED.assign(distribution=["PERT", None] * 3), distribution="pert", **GOAL),
    ):
        assert (result.selection, result.risk) == (BOLD, pytest.approx(risk, rel=1e-3))


def test_laws_mix_in_one_file(tmp_path):
    (path := tmp_path / "in.csv").write_text(
        "item,value,distribution,mean,std,low,likely,high\n"
        "a,1,uniform,,,0,,2\nb,1,fixed,5,,,,\nc,1,,,,0,1,2\nd,1,triangular,,,3,3,3\n"
    )
    result = solve(path, budget=11, alpha=0.4)
    same = [stats.uniform(0, 2), 5, stats.triang(0.5, 0, 2), 3]
    assert result.risk == solve([1] * 4, same, objective="sum", budget=11, alpha=0.4).risk
    assert (result.distribution, result.risk) == ("mixed", pytest.approx(1 / 12, rel=1e-3))


def test_an_edge_list_with_values_and_costs_stays_a_graph():
    for ends in (("source", "target"), ("a", "b")):
        edges = pd.DataFrame({ends[0]: [1, 2], ends[1]: [2, 3], "cost": 1, "value": 2})
        assert solve(edges, max_items=1, columns=ends).objective == "graph-coverage"
    edges = edges.rename(columns={"a": "from", "b": "to"})
    assert solve(edges, "iid", budget=9, alpha=0.1).objective == "graph-coverage"


def test_an_objective_that_is_named_is_kept():
    edges = pd.DataFrame({"task": ["a", "b"], "successor": ["b", "c"], "score": 1, "weight": 2})
    assert solve(edges, max_items=1, columns=[1, 2]).selection == ["b"]
    with pytest.raises(InputError, match=r"give either weights|ends"):
        solve(PROJECTS, objective="graph-coverage", **GOAL)


def test_costs_apart_are_matched_by_any_name_that_the_list_has(tmp_path):
    numbered = PROJECTS[["project", "benefit"]].assign(id=range(11, 17))[
        ["id", "project", "benefit"]
    ]
    backwards = PROJECTS.drop(columns="benefit")[::-1].reset_index(drop=True)
    assert chosen(numbered, backwards) == [12, 14, 15, 16]
    assert (
        chosen(
            INDEXED.benefit,
            stats.norm(*(NORMAL[c][::-1] for c in ("mean", "std"))),
            objective="sum",
            alpha=0.05,
        )
        == BOLD
    )
    with pytest.raises(InputError, match="no column item"):
        solve(numbered, backwards.assign(project=list("uvwxyz")), **GOAL)
    (values := tmp_path / "values").write_text("Order,npv\n3,50\n1,1\n2,1\n")
    (costs := tmp_path / "costs").write_text("Order,cost\n1,1\n2,1\n3,900\n")
    assert chosen(values, costs, objective="sum") == ["1", "2"]


def test_two_plain_columns_are_enough():
    assert chosen({"cost": [100, 200, 140], "value": [3, 4, 2]}) == [0, 2]


def test_a_column_of_distances_names_no_law():
    assert chosen(NORMAL.assign(**{"Dist (km)": 3}), alpha=0.05) == BOLD


def test_three_points_on_another_sheet_are_not_passed_over(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "in.xlsx") as book:
        INDEXED[["benefit"]].assign(cost=POINTS.likely).to_excel(book, sheet_name="Projects")
        POINTS.to_excel(book, sheet_name="Estimates")
    with pytest.raises(InputError, match="'Estimates' may say how uncertain"):
        solve(path, **GOAL)


def changed(column, row, cell, table=INDEXED):
    table = table.astype({column: object}) if column in table else table.copy()
    table.loc[row, column] = cell
    return table


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        (changed("likely", "roof", 41), {}, r"likely cost of 'roof' \(41\) is above its high"),
        (changed("low", "roof", 31), {}, "likely cost of 'roof' .* below its low"),
        (changed("high", "roof", None), {}, "high cost of 'roof' is missing"),
        (
            changed("std", "roof", -1, NORMAL),
            {"distribution": "gamma"},
            "std of 'roof' is negative",
        ),
        (changed("mean", "roof", 0, NORMAL), {"distribution": "lognormal"}, "mean of 'roof' is 0"),
        (changed("std", "roof", 9), {}, "'std' has 9 for 'roof'"),
        (changed("dispersion", "roof", 3), {}, "dispersion of 'roof' would go unread"),
        (changed("distribution", "roof", "weibull"), {}, "'weibull' for 'roof'"),
        (changed("benefit", "roof", "much"), {}, "value of 'roof' is 'much'"),
        (INDEXED.assign(cost=500), {}, "'cost' has 500 for 'bridge'"),
        (INDEXED.assign(mean=POINTS @ [1, 4, 1] / 6), {}, "Name the distribution pert"),
        (INDEXED.assign(**{"lambda": 6}), {"distribution": "pert"}, "'lambda' may say"),
        (INDEXED.assign(shape=["Tri", "Uniform"] * 3), {}, "'shape' may say"),
        (INDEXED.rename(columns={"low": "Low (10th percentile)"}), {}, "not percentiles"),
        (NORMAL.rename(columns={"std": "Std (NPV)"}), {}, "not of the values"),
        (NORMAL.set_axis(["npv", "Cost ($ M)", "SD ($ k)"], axis=1), {}, "in one unit"),
        (INDEXED[["benefit", "staff"]], {}, "no costs among 'staff'"),
        (INDEXED[["benefit"]].assign(weight=1, capex=2), {}, "may hold the costs"),
        (INDEXED[["benefit"]].assign(qty=2, unit_cost=2), {}, "what it costs in all"),
        (pd.concat([INDEXED[:2], INDEXED[:2].sum().to_frame("IT total").T]), {}, "a summary"),
        (INDEXED.assign(p90=INDEXED.high), {}, "'p90' may say how uncertain"),
        (INDEXED.assign(npv=1), {}, "'benefit', 'npv' may hold the values"),
        (INDEXED.rename(index={"tunnel": "Total"}), {}, "'Total' looks like a summary"),
        (INDEXED.rename(index={"tunnel": "roof"}), {}, "'roof' is repeated"),
        (INDEXED, {"distribution": "lognormal"}, "a lognormal cost takes mean and std"),
        (INDEXED, {"distribution": "weibull"}, "unknown distribution"),
        (INDEXED, {"certify": "no"}, "True or False"),
    ],
)
def test_a_faulty_table_is_refused_by_item_and_cause(table, options, cause):
    with pytest.raises(InputError, match=cause):
        solve(table, **GOAL, **options)


@pytest.mark.parametrize(
    ("law", "cause"),
    [
        (stats.cauchy(5), "has no mean"),
        (stats.pareto(0.9), "has no mean"),
        (stats.norm(5, -1), "arguments that SciPy refuses"),
        (stats.norm(-5, 1), "negative mean"),
        (stats.gamma, "a family of laws"),
        (stats.norm, "a family of laws"),
        (stats.norm([1, 2], 1), "one distribution"),
        ("cheap", "no distribution"),
    ],
)
def test_a_faulty_law_is_refused_by_item_and_cause(law, cause):
    with pytest.raises(InputError, match=f"'b' .*{cause}"):
        solve({"a": 1, "b": 1}, {"a": stats.expon(), "b": law}, objective="sum", **GOAL)


def correlations():
    """The bold plan's items move together, and the wary one swaps one of them for a hedge."""
    loadings = pd.Series([0.1, 0.9, 0.9, 0.9, -0.5, 0.9], INDEXED.index)
    matrix = np.where(np.eye(6), 1, np.outer(loadings, loadings).round(4))
    return pd.DataFrame(matrix, INDEXED.index, INDEXED.index)


def test_a_matrix_is_read_by_label_or_in_the_problems_order(tmp_path):
    matrix, goal = correlations(), {"budget": 250, "alpha": 0.05}
    stds = NORMAL["std"][WARY]
    risk = stats.norm.sf(
        250, NORMAL["mean"][WARY].sum(), (stds @ matrix.loc[WARY, WARY] @ stds) ** 0.5
    )
    shuffled = matrix.iloc[[3, 1, 5, 0, 2, 4], ::-1]
    for form in (
        matrix.to_numpy(),
        matrix.to_numpy().tolist(),
        shuffled,
        shuffled.to_dict(),
        as_file(tmp_path, shuffled, "labelled.csv"),
        as_file(tmp_path, shuffled, "labelled.xlsx"),
        as_file(tmp_path, shuffled.reindex([*shuffled.index, "Source: finance"]), "noted.csv"),
        as_file(tmp_path, shuffled.assign(name=shuffled.index), "last.csv", index=False),
        as_file(tmp_path, matrix.iloc[::-1, ::-1], "headed.csv", index=False),
        as_file(tmp_path, matrix, "plain.csv", index=False, header=False),
        as_file(tmp_path, matrix.where(np.tri(6, dtype=bool)), "half.csv", sep=";", decimal=","),
    ):
        result = solve(NORMAL, correlation=form, **goal)
        assert (result.selection, result.risk) == (WARY, pytest.approx(risk))
    assert solve(NORMAL, correlation=np.eye(6), **goal).selection == BOLD


def with_entries(*entries):
    matrix = pd.DataFrame(np.eye(6), INDEXED.index, INDEXED.index)
    for row, column, entry in entries:
        matrix.loc[row, column] = matrix.loc[column, row] = entry
    return matrix


@pytest.mark.parametrize(
    ("correlation", "cause"),
    [
        (-0.5, "least is -0.2"),
        (1.5, "from -1 to 1"),
        ({("depot", "roof"): 0.3}, "a row and a column for each item"),
        ("30%", "such as 0.3"),
        (np.eye(5), "5 correlations for 6 items"),
        (with_entries(("roof", "roof", 4)), "'roof' with itself, 4, must be 1"),
        (with_entries(("depot", "roof", 1.2)), "'depot' with 'roof', 1.2, must be from -1 to 1"),
        (with_entries(("depot", "roof", np.nan)), "'depot' with 'roof' is missing"),
        (np.triu(correlations()), "must be the same both ways"),
        (correlations().drop(index="roof", columns="roof"), "no correlation for the item 'roof'"),
        (
            with_entries(
                ("depot", "roof", 0.9), ("roof", "tunnel", 0.9), ("depot", "tunnel", -0.9)
            ),
            "cannot all hold, above all those among 'depot', 'roof', 'tunnel'",
        ),
    ],
)
def test_faulty_correlations_are_refused(correlation, cause):
    with pytest.raises(InputError, match=cause):
        solve(NORMAL, correlation=correlation, **GOAL)
