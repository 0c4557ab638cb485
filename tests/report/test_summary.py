"""The summary table, beside figures that are worked out by hand or by SciPy."""

import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from report.synthetic import BASE, runs_of, save_runs
from scipy import stats

from chance_pareto.report.catalog import figures_for, tables_for
from chance_pareto.report.figures.sweeps import draw_risk_by_samples, draw_sweep
from chance_pareto.report.runs import read_by_cell
from chance_pareto.report.tables import write_tables
from chance_pareto.report.tables.as_latex import PACKAGES
from chance_pareto.report.variants import Variant

TEN = np.arange(10.0)


def method(algorithm, values, cell=BASE, params=None, **columns):
    """A cell, and its rows as runs.csv has them."""
    variant = Variant.of(algorithm, params or {})
    columns = {"params": variant.params, "name": "", "upper_bound": 200} | columns
    rows = runs_of(cell._replace(algorithm=algorithm), values, **columns)
    return cell._replace(algorithm=variant.label), rows


def summary_of(folder, *methods):
    study = dict(methods)
    outputs = [one for one in tables_for(list(study)) if one.name == "summary"]
    write_tables(save_runs(study, folder), outputs, folder)
    lines = (folder / "summary.md").read_text("utf-8").splitlines()
    top, _, *rows = (line[2:-2].split(" | ") for line in lines if line.startswith("|"))
    return pd.DataFrame(rows, columns=top).set_index("Graph"), pd.read_csv(folder / "summary.csv")


def test_the_best_the_marks_and_the_totals(tmp_path):
    shown, plain = summary_of(
        tmp_path,
        method("gsemo", 100 + TEN),
        method("asw-gsemo", 150 + TEN),
        method("sw-gsemo", 149 + TEN),
        method("pomc", 190 + TEN, risk=[0.5] * 3 + [0] * 7),
    )
    assert shown.to_dict("list") == {
        "GSEMO": ["104.5 ± 3.0 −", "0 of 1", "0 / 0 / 1", "0.00%", "47.75%"],
        "ASW-GSEMO": ["**154.5 ± 3.0**", "1 of 1", "0 / 0 / 0", "0.00%", "22.75%"],
        "SW-GSEMO": ["153.5 ± 3.0 ≈", "0 of 1", "0 / 1 / 0", "0.00%", "23.25%"],
        "POMC": ["194.5 ± 3.0 +†", "0 of 1", "1 / 0 / 0", "30.00%", "2.75%"],
    }
    (row,) = plain.to_dict("records")
    assert row["GSEMO holm_p_value"] == pytest.approx(3 * stats.kruskal(TEN, 50 + TEN).pvalue)
    assert row["GSEMO std"] == pytest.approx(TEN.std(ddof=1))
    assert (row["POMC share_above_alpha"], row["ASW-GSEMO is_best"]) == (0.3, 1)


def test_a_single_run_may_be_the_best_and_the_others_are_still_tested(tmp_path):
    methods = method("hybrid", [199]), method("gsemo", 100 + TEN), method("pomc", 150 + TEN)
    shown, _ = summary_of(tmp_path, *methods)
    assert shown.loc["g"].tolist() == ["**199.0**", "104.5 ± 3.0 −", "154.5 ± 3.0"]


def test_a_shorter_distance_is_better(tmp_path):
    near, far = method("gsemo", [9], total_distance=1), method("pomc", [7], total_distance=3)
    assert summary_of(tmp_path, far, near)[0].loc["g"].tolist() == ["3", "**1**"]


def test_names_say_no_more_than_it_takes_to_tell_methods_apart(tmp_path):
    exact = BASE._replace(evaluator="exact", samples=None)
    shown, _ = summary_of(
        tmp_path,
        method("asw-gsemo", TEN, name="A"),
        method("m.py:f", TEN, params={"k": 1, "same": 0}),
        method("m.py:f", TEN, params={"k": 2, "same": 0}),
        method("gsemo", TEN, name="B"),
        method("gsemo", TEN, exact, name="B"),
    )
    assert list(shown) == [
        "A",
        "m.py:f (k=1), sampling",
        "m.py:f (k=2), sampling",
        "B, sampling",
        "B, exact",
    ]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_many_long_names_fit_the_narrowest_upright_page(tmp_path):
    names = [f"some/θΔ≥_{at}/$my&file%.py:a_very_long_name_{at}" for at in range(9)]
    cells = [
        BASE._replace(graph=f"ca-Graph{at // 2}", alpha=0.1 ** (1 + at % 2)) for at in range(70)
    ]
    summary_of(tmp_path, *(method(n, 17_000 + 99 * TEN, cell) for cell in cells for n in names))
    document = (
        rf"\documentclass{{article}}{PACKAGES}\begin{{document}}\input{{summary}}\end{{document}}"
    )
    (tmp_path / "page.tex").write_text(document)
    command = ["pdflatex", "-interaction=nonstopmode", "page.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert (done.returncode, "Overfull" in done.stdout) == (0, False), done.stdout
    assert "landscape" not in (tmp_path / "summary.tex").read_text("utf-8")


def test_a_sweep_is_drawn_in_the_order_of_its_values(tmp_path):
    study = dict(method("m", k + TEN, params={"k": k, "rule": "a"}) for k in (100, 1, 10))
    study |= [method("m", TEN, params={"k": 1, "rule": "b"}), method("gsemo", 50 + TEN)]
    names = [figure.name for figure in figures_for(list(study)) if "sweep" in figure.name]
    assert names == ["sweep-k", "sweep-rule"]
    runs = read_by_cell(save_runs(study, tmp_path))
    (ax,) = draw_sweep(runs, "k").axes
    assert ax.lines[0].get_xydata().tolist() == [[1, 5.5], [10, 14.5], [100, 104.5]]
    assert (ax.get_xscale(), ax.lines[-1].get_ydata()) == ("log", [54.5, 54.5])
    (ax,) = draw_sweep(runs, "rule").axes
    assert [label.get_text() for label in ax.get_xticklabels()] == ["a", "b"]


def test_the_share_above_alpha_for_each_number_of_samples(tmp_path):
    cells = {T: BASE._replace(budget="9*n", samples=T) for T in (900, 30)}
    study = dict(method("m", TEN, cell, risk=TEN / 30 * (T == 30)) for T, cell in cells.items())
    (ax,) = draw_risk_by_samples(read_by_cell(save_runs(study, tmp_path))).axes
    assert ax.lines[0].get_xydata().tolist() == [[30, 0.6], [900, 0]]
