import math
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest
from report.synthetic import BASE, CHEBYSHEV, paper_study, runs_of, save_runs, table_of
from scipy import stats

from chance_pareto.errors import StorageError
from chance_pareto.report.catalog import Output, tables_for
from chance_pareto.report.cells import Cell
from chance_pareto.report.published import published_results
from chance_pareto.report.runs import read_by_cell
from chance_pareto.report.tables import write_tables
from chance_pareto.report.tables.as_csv import as_csv
from chance_pareto.report.tables.as_html import as_html
from chance_pareto.report.tables.as_latex import PACKAGES, as_latex
from chance_pareto.report.tables.as_markdown import as_markdown
from chance_pareto.report.tables.model import Column, ReportTable

FIRST_PUBLISHED = Cell("ca-GrQc", "iid", "n^2/2", 0.1, 250, "gsemo", "sampling")
AWKWARD = "=a_b|<i>&{$x^2$}%#\\*"
AWKWARD_TABLE = ReportTable(
    [Column("name", "Name"), Column("x", "X")], [[AWKWARD, -1.5], ["[1]", None]]
)
OUTPUT = Output("awkward", "Title", "Caption", "Group")


@pytest.fixture(scope="module")
def paper(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder, study = tmp_path_factory.mktemp("paper"), paper_study(seeds=10)
    write_tables(save_runs(study, folder), tables_for(list(study)), folder)
    return folder


def test_the_papers_tables_have_its_shapes(paper: Path) -> None:
    shapes = [pd.read_csv(paper / f"table{number}.csv").shape for number in range(1, 7)]
    assert shapes == [(24, 19), (8, 7), (12, 9), (12, 7), (24, 19), (12, 11)]
    assert set(pd.read_csv(paper / "table2.csv")["graph"]) == {"ca-AstroPh"}
    assert len(pd.read_csv(paper / "comparison.csv")) == 192
    assert len(pd.read_csv(paper / "statistics.csv")) == 48 * 3 + 12 * 2 * (3 + 1)


def test_table_five_summarises_the_right_runs(paper: Path) -> None:
    runs = pd.read_csv(paper / "runs.csv").query("weights == 'degree' and algorithm == 'sw-gsemo'")
    cells = runs.groupby(["graph", "budget", "alpha", "samples"], sort=False)
    table = pd.read_csv(paper / "table5.csv")
    for name in ("min", "max", "mean", "std"):
        assert list(table[f"sw-gsemo_{name}"]) == pytest.approx(list(cells["value"].agg(name)))
    assert list(table["sw-gsemo_size"]) == pytest.approx(list(cells["size"].mean()))


def test_table_three_tests_against_the_largest_samples(tmp_path: Path) -> None:
    values = {
        BASE._replace(samples=1000): [1, 2, 6],
        BASE: [7, 8, 9],
        BASE._replace(samples=2000, algorithm="gsemo"): [7, 8, 9],
        CHEBYSHEV: [3, 4, 5],
        CHEBYSHEV._replace(alpha=0.2): [3, 4, 5],
    }
    study = {cell: runs_of(cell, runs) for cell, runs in values.items()}
    tested, alone = table_of("table3", study, tmp_path)["chebyshev_p_value"]
    assert tested == pytest.approx(14 / 20)  # splits whose rank sum is at most 9, or at least 12
    assert math.isnan(alone)


def test_an_added_algorithm_gets_columns_in_a_ragged_study(tmp_path: Path) -> None:
    added = BASE._replace(graph="a", algorithm="my_rule")
    study = {BASE: runs_of(BASE, [1, 3]), added: runs_of(added, [7], population=4)}
    table = table_of("table1", study, tmp_path).fillna(-1)
    assert table[
        ["graph", "asw-gsemo_mean", "my_rule_mean", "my_rule_std"]
    ].to_numpy().tolist() == [
        ["g", 2, -1, -1],
        ["a", -1, 7, -1],
    ]
    assert list(table_of("table2", study, tmp_path)["my_rule_population"]) == [4]


def test_the_comparison_is_welchs_statistic(tmp_path: Path) -> None:
    second = FIRST_PUBLISHED._replace(samples=500)
    study = {
        FIRST_PUBLISHED: runs_of(FIRST_PUBLISHED, [3640, 3650, 3660], size=[780, 790, 800]),
        second: runs_of(second, [3000, 3010]),
    }
    table = table_of("comparison", study, tmp_path)
    welch = stats.ttest_ind_from_stats(3650, 10, 3, 3644.933, 22.162, 30, equal_var=False)
    assert table["value_standard_errors"][0] == pytest.approx(welch.statistic)
    assert table["size_standard_errors"][0] == pytest.approx(3 / math.sqrt(100 / 3 + 100 / 30))
    assert list(table["verdict"]) == ["agrees", "lower"]
    assert "1 of 2 cells are within 3" in (tmp_path / "comparison.md").read_text("utf-8")


@pytest.mark.parametrize("change", [{"iterations": 1000}, {"fingerprint": "f" * 64}])
def test_another_experiment_is_not_compared(change: dict[str, object], tmp_path: Path) -> None:
    values = [published_results()[FIRST_PUBLISHED].mean] * 2
    study = {FIRST_PUBLISHED: runs_of(FIRST_PUBLISHED, values, **change)}
    assert list(table_of("comparison", study, tmp_path)["verdict"]) == ["not comparable"]
    assert "Runs left out: 2." in (tmp_path / "comparison.md").read_text("utf-8")


def test_methods_say_which_runs_break_the_constraint(tmp_path: Path) -> None:
    hybrid = CHEBYSHEV._replace(algorithm="hybrid")
    study = {
        BASE: runs_of(BASE, [80, 100, 105], risk=[0, 0.1, 0.5], upper_bound=100),
        CHEBYSHEV: runs_of(CHEBYSHEV, [50], risk=0.2, risk_kind="bound", upper_bound=100),
        hybrid: runs_of(hybrid, [100, 99], risk=0.1, upper_bound=100),
    }
    table = table_of("methods", study, tmp_path)
    assert list(table["upper_bound_gap"]) == pytest.approx([0.05, 0.5, 0.005])
    assert list(table["upper_bound_runs_reaching"]) == [1, 0, 1]  # 105 breaks the constraint
    assert list(table["risk_runs_above_alpha"]) == [1, 1, 0]
    assert list(table["risk_verdict"]) == ["broken", "not proven", "kept"]
    assert "In 1 of 6 runs the selection breaks" in (tmp_path / "methods.md").read_text("utf-8")
    compact = table_of("new-methods", study, tmp_path)
    assert list(compact["hybrid_chebyshev_runs_reaching_bound"]) == ["1 of 2"]


def test_a_run_near_a_huge_bound_has_not_reached_it(tmp_path: Path) -> None:
    study = {BASE: runs_of(BASE, [10**12 + 5, 10**12 + 60], upper_bound=10**12 + 60)}
    assert list(table_of("methods", study, tmp_path)["upper_bound_runs_reaching"]) == [1]


def test_the_gap_of_distances_is_that_of_the_runs(tmp_path: Path) -> None:
    study = {
        BASE: runs_of(BASE, [90, 100], upper_bound=100, total_distance=[40, 30], gap=[0.25, 0])
    }
    assert list(table_of("methods", study, tmp_path)["upper_bound_gap"]) == [0.125]


def test_a_side_above_alpha_is_not_called_better(tmp_path: Path) -> None:
    study = {BASE: runs_of(BASE, range(10, 15), risk=0.3), CHEBYSHEV: runs_of(CHEBYSHEV, range(5))}
    (outcome,) = table_of("statistics", study, tmp_path)["outcome"]
    assert outcome == "sampling is higher, but above α"
    table_of("claims", study, tmp_path)
    assert "risk above α" in (tmp_path / "claims.md").read_text("utf-8")


@pytest.mark.parametrize("name", ["NA", "007", "1e3", "True"])
def test_names_survive_reading(name: str, tmp_path: Path) -> None:
    cells = [cell._replace(graph=name, weights=name, budget="5000") for cell in (BASE, CHEBYSHEV)]
    study = {cell: runs_of(cell, [1]) for cell in cells}
    assert list(read_by_cell(save_runs(study, tmp_path))) == cells


def test_a_damaged_runs_file_is_named(tmp_path: Path) -> None:
    (tmp_path / "runs.csv").write_text("graph,wei")
    with pytest.raises(StorageError, match=r"runs\.csv"):
        read_by_cell(tmp_path / "runs.csv")


def test_text_stays_text() -> None:
    assert as_csv(AWKWARD_TABLE) == f"name,x\n'{AWKWARD},-1.5\n[1],\n"
    assert r"| =a\_b\|\<i\>\&{\$x^2\$}%#\\\* | -1.5 |" in as_markdown(AWKWARD_TABLE, OUTPUT)
    assert "|&lt;i&gt;&amp;{" in as_html(AWKWARD_TABLE, OUTPUT)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_and_fits_the_page(paper: Path) -> None:
    body = [path.read_text("utf-8") for path in sorted(paper.glob("*.tex"))]
    preamble = rf"\documentclass{{article}}\usepackage[a4paper,margin=2cm]{{geometry}}{PACKAGES}"
    document = [preamble, r"\begin{document}", *body, as_latex(AWKWARD_TABLE, OUTPUT)]
    (paper / "all.ltx").write_text("\n".join([*document, r"\end{document}"]), "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "all.ltx"]
    result = subprocess.run(command, cwd=paper, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout
    assert "Overfull" not in result.stdout
