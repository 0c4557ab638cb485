"""Write a study's figures as PNG and PDF."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from matplotlib.figure import Figure

from chance_pareto.pictures import save_figure
from chance_pareto.report.catalog import SWEEP, Output
from chance_pareto.report.cells import Cell, distinct
from chance_pareto.report.figures.comparison import draw_comparison
from chance_pareto.report.figures.convergence import draw_convergence
from chance_pareto.report.figures.distributions import draw_distributions
from chance_pareto.report.figures.parents import draw_parents
from chance_pareto.report.figures.ranks import draw_ranks
from chance_pareto.report.figures.style import add_note, house_style
from chance_pareto.report.figures.sweeps import draw_risk_by_samples, draw_sweep
from chance_pareto.report.figures.targets import draw_targets
from chance_pareto.report.figures.value_risk import draw_value_risk
from chance_pareto.report.figures.window import draw_window
from chance_pareto.report.runs import Runs, of_kind, read_by_cell
from chance_pareto.search.trace_table import load_trace

_FROM_TRACES = {
    "figure1": draw_parents,
    "figure2": draw_window,
    "figure3": draw_parents,
    "figure4": draw_window,
}


def write_figures(
    runs_csv: Path,
    progress_csv: Path,
    traces: Mapping[Cell, Path],
    outputs: Sequence[Output],
    folder: Path,
) -> None:
    """Write NAME.png and NAME.pdf into `folder`, for outputs of `catalog.figures_for`.

    `traces` has a file for each cell that an output names. targets.csv lies beside runs.csv.
    """
    runs = of_kind(read_by_cell(runs_csv), has_target=False)
    from_runs: dict[str, Callable[[Runs], Figure]] = {
        "convergence": lambda runs: draw_convergence(runs, read_by_cell(progress_csv)),
        "distributions": draw_distributions,
        "critical-difference": draw_ranks,
        "targets": lambda runs: draw_targets(runs, read_by_cell(runs_csv.with_name("targets.csv"))),
        "comparison": draw_comparison,
        "value-risk": draw_value_risk,
        "risk-samples": draw_risk_by_samples,
    }
    with house_style():
        for output in outputs:
            if output.traces:
                loaded = {cell: load_trace(traces[cell]) for cell in output.traces}
                figure = _FROM_TRACES[output.name](loaded)
                _note_other_alphas(figure, output.traces, runs)
            elif output.name.startswith(SWEEP):
                figure = draw_sweep(runs, output.name.removeprefix(SWEEP))
            else:
                figure = from_runs[output.name](runs)
            _lay_out(figure)
            for suffix in ("png", "pdf"):
                save_figure(figure, folder / f"{output.name}.{suffix}")


def _lay_out(figure: Figure) -> None:
    """This is the slow part, so it is done once for both formats."""
    for ax in figure.axes:
        for axis in (ax.xaxis, ax.yaxis):
            if not axis.get_label_text():  # or each draw would measure the ticks, to place it
                axis.set_label_coords(0.5, 0.5)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine(None)


def _note_other_alphas(figure: Figure, traced: Sequence[Cell], runs: Runs) -> None:
    """The paper's figures have room for one or two."""
    shown = distinct(cell.alpha for cell in traced)
    others = distinct(cell.alpha for cell in runs if cell.alpha not in shown)
    if others:
        listing = ", ".join(f"{alpha:g}" for alpha in others)
        add_note(figure, f"The study also has α = {listing}, not shown here")
