from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from report.synthetic import (
    BASE,
    CHEBYSHEV,
    grid,
    paper_study,
    runs_of,
    save_progress,
    save_runs,
    trace_of,
)

from chance_pareto.api.plot import plot_front
from chance_pareto.errors import InputError
from chance_pareto.pictures import BLUE, ORANGE, save_figure
from chance_pareto.report import figures
from chance_pareto.report.catalog import figures_for, tables_for
from chance_pareto.report.cells import Cell
from chance_pareto.report.figures import write_figures
from chance_pareto.report.figures.comparison import draw_comparison
from chance_pareto.report.figures.convergence import draw_convergence
from chance_pareto.report.figures.distributions import draw_distributions
from chance_pareto.report.figures.parents import draw_parents
from chance_pareto.report.figures.style import method_looks
from chance_pareto.report.figures.value_risk import draw_value_risk
from chance_pareto.report.figures.window import draw_window
from chance_pareto.report.runs import read_by_cell
from chance_pareto.report.tables import write_tables

GREEDY = CHEBYSHEV._replace(algorithm="greedy", evaluator="exact")
FRONT = pd.DataFrame({"weight": [0, 4, 9], "value": [0, 5, 7], "size": [0, 1, 2], "risk": 0.01})


def points(ax: Axes) -> list[list[list[float]]]:
    """The coordinates in each layer of markers."""
    layers = (line for line in ax.lines if line.get_linestyle() == "None")
    return [np.asarray(line.get_xydata()).tolist() for line in layers]


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
def test_single_runs_of_value_zero_fill_all_that_is_listed(tmp_path: Path) -> None:
    published = Cell("ca-GrQc", "iid", "n^2", 0.1, None, "asw-gsemo", "chernoff")
    cells = [published, published._replace(evaluator="sampling", samples=3, weights=r"$\no$")]
    cells += [cells[1]._replace(algorithm="gsemo"), GREEDY]
    study = {cell: runs_of(cell, [0], upper_bound=0, iterations=10) for cell in cells}
    runs, progress = save_runs(study, tmp_path), save_progress(study, tmp_path)
    before = dict(matplotlib.rcParams.copy())
    write_tables(runs, tables_for(cells), tmp_path / "tables")
    write_figures(runs, progress, {}, figures_for(cells), tmp_path / "figures")
    assert dict(matplotlib.rcParams.copy()) == before
    assert len(list((tmp_path / "tables").iterdir())) == 9 * 4
    assert {path.name for path in (tmp_path / "figures").iterdir()} == {
        f"{name}.{suffix}"
        for name in (
            "convergence",
            "distributions",
            "comparison",
            "value-risk",
            "critical-difference",
        )
        for suffix in ("png", "pdf")
    }


def test_the_users_settings_and_the_date_change_no_byte(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    runs = save_runs({BASE: runs_of(BASE, [1, 2, 4])}, tmp_path)
    outputs = [output for output in figures_for([BASE]) if output.name == "distributions"]
    write_figures(runs, tmp_path / "unused", {}, outputs, tmp_path / "first")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    with matplotlib.rc_context({"axes.facecolor": "red"}):
        write_figures(runs, tmp_path / "unused", {}, outputs, tmp_path / "second")
    for name in ("distributions.png", "distributions.pdf"):
        assert (tmp_path / "first" / name).read_bytes() == (tmp_path / "second" / name).read_bytes()


def test_the_comparison_shows_every_published_cell() -> None:
    for ax in draw_comparison(paper_study(seeds=3)).axes:
        assert sum(map(len, points(ax))) == 192


def test_value_risk_keeps_binding_instances_and_floors_zero() -> None:
    loose = BASE._replace(budget="n^3")
    study = {
        BASE: runs_of(BASE, [110], risk=0.3, weight=990, upper_bound=100),
        GREEDY: runs_of(GREEDY, [50], risk=0.0, weight=500, upper_bound=100),
        loose: runs_of(loose, [100], weight=500, upper_bound=100),
    }
    (ax,) = draw_value_risk(study).axes
    assert points(ax) == [[[0.3, 1.1]], [[1e-4, 0.5]]]
    assert "No budget binds" in draw_value_risk({loose: study[loose]}).get_suptitle()


def test_convergence_draws_greedy_as_a_level(tmp_path: Path) -> None:
    study = {BASE: runs_of(BASE, [10, 20]), GREEDY: runs_of(GREEDY, [30])}
    (ax,) = draw_convergence(study, read_by_cell(save_progress(study, tmp_path))).axes
    curve, level = (np.asarray(line.get_ydata()) for line in ax.lines)
    assert (curve[0], curve[-1], *level) == (0, 15, 30, 30)


def test_every_alpha_has_a_panel_and_what_is_left_out_is_said() -> None:
    cells = [BASE, BASE._replace(alpha=0.001), BASE._replace(samples=10)]
    study = {cell: runs_of(cell, [1, 2]) for cell in cells}
    for figure in (draw_distributions(study), draw_convergence(study, {})):
        assert [ax.get_title().partition("α = ")[2] for ax in figure.axes] == ["0.1", "0.001"]
        assert "largest T" in figure.get_suptitle()
    study[BASE]["risk"] = 0.1
    assert "Left out: 1 instance" in draw_value_risk(study).get_suptitle()


def test_a_traced_figure_names_the_alphas_that_it_lacks(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    cells = [BASE._replace(alpha=alpha) for alpha in (0.1, 0.01, 0.001)]
    cells.append(BASE._replace(algorithm="sw-gsemo"))
    runs, saved = save_runs({cell: runs_of(cell, [1]) for cell in cells}, tmp_path), {}
    monkeypatch.setattr(figures, "load_trace", lambda cell: trace_of(cell, 0))
    monkeypatch.setattr(figures, "save_figure", lambda one, path: saved.update({path.stem: one}))
    write_figures(runs, runs, {cell: cell for cell in cells}, figures_for(cells)[:2], tmp_path)
    assert "also has α = 0.01, 0.001, not shown" in saved["figure1"].get_suptitle()
    assert "also has α = 0.001, not shown" in saved["figure2"].get_suptitle()


def test_runs_above_alpha_are_marked() -> None:
    study = {BASE: runs_of(BASE, [10, 20], risk=[0.1, 0.3])}
    (ax,) = draw_distributions(study).axes
    (hollow,) = (line for line in ax.lines if line.get_fillstyle() == "none")
    assert list(np.asarray(hollow.get_ydata())) == [20]
    assert "†" in draw_convergence(study, {}).legends[0].texts[0].get_text()


def test_the_rarer_parents_are_drawn_on_top() -> None:
    trace = trace_of(BASE, 5).assign(from_window=[True, True, True, True, False])
    ax = draw_parents({BASE: trace}).axes[0]
    assert [line.get_color() for line in ax.lines] == [ORANGE, BLUE]
    assert points(ax)[1] == trace[["weight", "value"]].tail(1).to_numpy().tolist()


def test_the_middle_panel_is_surrogate_minus_sampled() -> None:
    trace = trace_of(BASE, 1).assign(iteration=7, sampled=10.0, chebyshev=15.0, chernoff=8.0)
    assert points(draw_window({BASE: trace}).axes[1]) == [[[7, 5]], [[7, -2]]]


@pytest.mark.parametrize("rows", [0, 50_000])
def test_traces_of_any_length_give_small_files(rows: int, tmp_path: Path) -> None:
    for draw in (draw_parents, draw_window):
        save_figure(draw({BASE: trace_of(BASE, rows)}), tmp_path / "trace.pdf")
        assert (tmp_path / "trace.pdf").stat().st_size < 300_000


def test_many_methods_look_different() -> None:
    cells = grid(["g"], ["iid"], [(f"rule{number}", "exact") for number in range(20)])
    assert len({(look.colour, look.marker) for look in method_looks(cells).values()}) == 20


def test_the_front_marks_its_last_member() -> None:
    given = Figure().add_subplot()
    ax = plot_front(FRONT, budget=10, alpha=0.1, upper_bound=8, ax=given)
    assert ax is given
    assert points(ax) == [[[9, 7]]]
    assert ax.get_legend_handles_labels()[1][2:] == ["budget 10", "upper bound 8"]


def test_a_far_budget_does_not_squeeze_the_front() -> None:
    ax = plot_front(FRONT, budget=1e6, alpha=0.1, upper_bound=None)
    assert ax.get_xlim()[1] < 10


def test_an_unknown_suffix_is_refused(tmp_path: Path) -> None:
    with pytest.raises(InputError, match=r"front\.txt"):
        save_figure(Figure(), tmp_path / "front.txt")
