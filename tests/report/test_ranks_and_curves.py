import math

import numpy as np
import pandas as pd
import pytest
from report.synthetic import CHEBYSHEV, runs_of, table_of

from chance_pareto.report.cells import complete_blocks
from chance_pareto.report.curves import Curve, curve_of, shares_reached
from chance_pareto.report.figures.ranks import draw_ranks
from chance_pareto.report.ranks import ranks_of

from workspace import RUNS


def study_of(values, **columns):
    """A row for each instance, and a column for each method."""
    cells = (
        (CHEBYSHEV._replace(graph=f"g{instance}", algorithm=f"a{method}"), value)
        for instance, row in enumerate(values)
        for method, value in enumerate(row)
    )
    return {cell: runs_of(cell, [value - 1, value + 1], **columns) for cell, value in cells}


def test_friedman_and_nemenyi_by_hand(tmp_path):
    study = study_of([[9, 7, 5, 1]] * 8 + [[7, 9, 5, 1]] * 4 + [[7, 5, 9, 1]] * 2)
    means = np.array([20, 26, 38, 56]) / 14
    statistic = 12 * 14 / (4 * 5) * (means @ means - 4 * 5**2 / 4)
    tail = math.erfc(math.sqrt(statistic / 2))  # of chi-square with three degrees of freedom
    tail += math.sqrt(2 * statistic / math.pi) * math.exp(-statistic / 2)
    table = table_of("ranks", study, tmp_path)
    assert table["mean_rank"].tolist() == pytest.approx(means)
    assert table["friedman_p_value"][0] == pytest.approx(tail)
    assert table["critical_difference"][0] == pytest.approx(1.25, abs=0.005)  # Demšar's example
    assert table["instances_best"].tolist() == [8, 4, 2, 0]
    assert table["against_first"].tolist()[1:] == ["no difference shown", "worse", "worse"]
    bars = [line.get_xdata() for line in draw_ranks(study).axes[0].lines if line.get_lw() > 2]
    np.testing.assert_allclose(bars, [means[:2], means[1:3]])


@pytest.mark.parametrize(
    ("values", "p_value"),
    [([[2, 1]] * 6 + [[1, 1]], 2 / 2**6), ([[1, 1, 1]] * 5, 1), ([[3, 2, 1]], None)],
)
def test_two_methods_all_ties_and_one_instance(values, p_value):
    ranks = ranks_of(study_of(values))
    assert ranks.p_value == p_value
    assert len(ranks.groups()) == (not ranks.is_significant)


def test_a_broken_constraint_is_marked(tmp_path):
    study = study_of([[2, 1]] * 3, risk=[0.05, 0.2])
    assert table_of("ranks", study, tmp_path)["runs_above_alpha"].tolist() == [3, 3]
    assert all("†" in text.get_text() for text in draw_ranks(study).axes[0].texts)


def test_a_run_above_alpha_earns_no_rank(tmp_path):
    study = study_of([[9, 5]] * 3)
    for cell, rows in study.items():
        if cell.algorithm == "a0" or cell.graph == "g2":
            rows["risk"] = 0.3
    table = table_of("ranks", study, tmp_path)
    assert table["algorithm"].tolist() == ["a1", "a0"]
    assert table["instances_best"].tolist() == [2, 0]


def test_a_ragged_study_is_ranked_on_its_largest_complete_part():
    blocks = complete_blocks(study_of([[1] * 5, [1] * 3, [1] * 3, [1]]))
    assert [[cell.graph for cell in block] for block in blocks] == [[f"g{i}"] * 3 for i in range(3)]
    study = study_of([[1] * 3] * 4)
    renamed = [c._replace(algorithm=c.graph) if c.algorithm == "a2" else c for c in study]
    assert [len(block) for block in complete_blocks(renamed)] == [2] * 4
    assert complete_blocks(study_of([[1], [1]])) == []


@pytest.mark.parametrize(
    ("improvements", "value", "points"),
    [
        ([(0, 0), (1, 4), (7, 9)], 9, [(1, 4), (7, 9)]),
        ([(0, 3)], 3, [(1, 3)]),
        ([(0, 0), (3, 4), (7, 9), (8, 12)], 5, [(1, 0), (3, 4), (8, 5)]),
        ([(0, 0), (3, 4)], 4.5, [(1, 0), (3, 4.5)]),
        ([], 6, [(1, 0), (20, 6)]),
    ],
)
def test_a_curve_ends_at_the_answer(improvements, value, points):
    assert curve_of(1, 20, improvements, value).points == points


def test_the_share_of_targets():
    curves = [Curve(1, 1000, [(1, 0), (10, 900), (1000, 1000)]), Curve(2, 1000, [(1, 990)])]
    shares = dict(shares_reached(curves, 1000))
    assert (shares[1], shares[9], shares[10], shares[1000]) == (10 / 42, 10 / 42, 15 / 42, 31 / 42)


def test_iohinspector_reads_a_study(finished):
    iohinspector = pytest.importorskip("iohinspector")
    finished.study["graphs"] = ["a", "b"]
    finished.study["methods"] += [
        {"algorithm": a, "evaluator": "exact"} for a in ("eamc", "greedy")
    ]
    finished.run(RUNS)
    runs, manager = pd.read_csv(finished.folder / RUNS), iohinspector.DataManager()
    manager.add_folder(str(finished.folder / "results/s/ioh"))
    rows = manager.load(monotonic=False, include_meta_data=True).to_pandas()
    progress = pd.read_csv(finished.folder / "results/s/progress.csv")
    names = {"gsemo": "GSEMO, sampling, T = 20", "eamc": "EAMC, exact", "greedy": "greedy, exact"}
    assert rows["data_id"].nunique() == len(runs) == 18
    for run in runs.itertuples():
        curve = rows[
            (rows["algorithm_name"] == names[run.algorithm])
            & (rows["function_name"] == f"{run.graph}, iid, B = 5*n, alpha = 0.1")
            & (rows["run_id"] == run.seed)
        ]
        assert curve["raw_y"].is_monotonic_increasing
        last = curve.iloc[-1][["raw_y", "best_y", "evaluations", "dimension"]]
        if run.risk > run.alpha:
            assert last.tolist() == [-1, -1, 500, run.n]
            continue
        assert last.tolist() == [run.value, run.value, 500, run.n]
        for point in progress.query(
            "graph == @run.graph and algorithm == @run.algorithm"
        ).itertuples():
            so_far = curve.loc[curve["evaluations"] <= point.iteration, "raw_y"].max()
            soon = curve.loc[curve["evaluations"] <= 1.05 * point.iteration, "raw_y"].max()
            assert so_far <= point.high
            assert soon >= point.low

    finished.study["methods"].pop()
    finished.run(RUNS)
    assert len(list((finished.folder / "results/s/ioh").glob("*_*-*"))) == 2
