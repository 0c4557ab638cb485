"""Which tables and figures a grid can fill. The Snakefile loads this, so it needs no NumPy."""

from collections.abc import Sequence
from dataclasses import dataclass

from chance_pareto.errors import InputError
from chance_pareto.report.cells import (
    ASW_GSEMO,
    SW_GSEMO,
    Cell,
    algorithm_pairs,
    at_largest_samples,
    claim_pairs,
    compared_pairs,
    complete_blocks,
    distinct,
    grouped,
    new_method_cells,
    sampling_cells,
    surrogate_cells,
    sweeps,
    sweeps_of_samples,
)
from chance_pareto.report.names import setting_name
from chance_pareto.report.published import published_results
from chance_pareto.search.algorithms import declared

PAPER_TABLES = "The paper's tables"
PAPER_FIGURES = "The paper's figures"
AGREEMENT = "Agreement with the paper"
METHODS = "Methods compared"
SWEEP = "sweep-"  # and the parameter's name
SWITCHES = "certify", "fresh_samples"  # they tell methods apart, and are no parameters


@dataclass(frozen=True)
class Output:
    """A table or a figure."""

    name: str
    """The file name, without a suffix."""
    title: str
    caption: str
    """Plain text."""
    group: str
    """Its heading in the HTML report."""
    traces: tuple[Cell, ...] = ()
    """The cells of which it needs one traced run each."""


def tables_for(cells: Sequence[Cell]) -> list[Output]:
    """The tables that these cells can fill. Those with a target have one of their own."""
    aimed, cells = (
        [cell for cell in cells if cell.target],
        [cell for cell in cells if not cell.target],
    )
    iid_sampling, iid_surrogates = sampling_cells(cells, "iid"), surrogate_cells(cells, "iid")
    candidates = [
        (iid_sampling, _algorithms_table(1, "iid")),
        (iid_sampling, _POPULATIONS_TABLE),
        (iid_surrogates, _surrogates_table(3, "iid")),
        (iid_surrogates, _SURROGATE_SIZES_TABLE),
        (sampling_cells(cells, "degree"), _algorithms_table(5, "degree")),
        (surrogate_cells(cells, "degree"), _surrogates_table(6, "degree")),
        (compared_pairs(cells), _STATISTICS_TABLE),
        (_any_published(cells), _COMPARISON_TABLE),
        (any(claim_pairs(cells)), _CLAIMS_TABLE),
        (cells, _METHODS_TABLE),
        (cells, _SUMMARY_TABLE),
        (any(declared(cell.variant.algorithm).proves for cell in cells), _BEST_TABLE),
        (complete_blocks(cells), _RANKS_TABLE),
        (new_method_cells(cells), _NEW_METHODS_TABLE),
        (aimed, CHEAPEST_TABLE),
    ]
    return [output for content, output in candidates if content]


def figures_for(
    cells: Sequence[Cell],
    *,
    graph: str | None = None,
    budget: str | None = None,
    samples: int | None = None,
    has_targets: bool = False,
) -> list[Output]:
    """The figures that these cells can fill.

    The keywords choose the traced cells of Figures 1 to 4. Left out, they are the first graph,
    the first budget and the largest T that can fill the figure. `has_targets` says that there is
    a targets.csv.
    """
    traceable = cells = [cell for cell in cells if not cell.target]
    for field, wanted in {"graph": graph, "budget": budget, "samples": samples}.items():
        if wanted is not None:
            traceable = [cell for cell in traceable if getattr(cell, field) == wanted]
            if not traceable:
                raise InputError(
                    f"the figures ask for {field} {wanted!r}, but no cell of the study that suits "
                    "their other settings has it. Choose one from the study, or leave it out."
                )
    iid, degree = sampling_cells(traceable, "iid"), sampling_cells(traceable, "degree")
    traced = [
        _parents_figure(1, iid),
        _weights_figure(2, iid),
        _parents_figure(3, degree),
        _weights_figure(4, degree),
    ]
    has_rivals = bool(complete_blocks(cells))
    candidates = [
        (any(declared(cell.variant.algorithm).iterates for cell in cells), _CONVERGENCE_FIGURE),
        (bool(cells), _DISTRIBUTIONS_FIGURE),
        (has_rivals, _RANKS_FIGURE),
        (has_rivals and has_targets, _TARGETS_FIGURE),
        (_any_published(cells), _COMPARISON_FIGURE),
        (any(cell.alpha and not cell.has_paper_method for cell in cells), _VALUE_RISK_FIGURE),
        (bool(sweeps_of_samples(cells)), _SAMPLES_FIGURE),
    ]
    swept = distinct(name for cell in cells for name in cell.variant.values if name not in SWITCHES)
    candidates += [(bool(sweeps(cells, name)), _sweep_figure(name)) for name in swept]
    return [output for output in traced if output] + [
        output for fillable, output in candidates if fillable
    ]


def _any_published(cells: Sequence[Cell]) -> bool:
    return any(cell in published_results() for cell in cells)


def _parents_figure(number: int, cells: Sequence[Cell]) -> Output | None:
    pairs = algorithm_pairs(cells, SW_GSEMO, ASW_GSEMO)
    if not pairs:
        return None
    first = pairs[0][0]
    pair = max(
        (pair for pair in pairs if pair[0].instance == first.instance),
        key=lambda pair: pair[0].samples or 0,
    )
    return Output(
        f"figure{number}",
        f"Figure {number}: where parents come from, {first.weights} weights",
        "Weight and value of every offspring that entered the population in one run each of "
        "SW-GSEMO and ASW-GSEMO, coloured by whether its parent came from the window. The lower "
        f"panels give the share of parents that did. {setting_name(pair[0])}.",
        PAPER_FIGURES,
        pair,
    )


def _weights_figure(number: int, cells: Sequence[Cell]) -> Output | None:
    adaptive = at_largest_samples(cell for cell in cells if cell.algorithm == ASW_GSEMO)
    if not adaptive:
        return None
    by_alpha = grouped(adaptive, lambda cell: (cell.graph, cell.budget)).values()
    # The paper sets two values of alpha side by side. One will do where the study has no more.
    traces = max((group[:2] for group in by_alpha), key=len)
    return Output(
        f"figure{number}",
        f"Figure {number}: weights and the window, {traces[0].weights} weights",
        "The sampled, Chebyshev and Chernoff weights of the offspring that entered in one run of "
        "ASW-GSEMO with sampling, and the window's edges. These nearly coincide, so the lower "
        "panels give each surrogate's difference from the sampled weight, and the window's "
        f"width. {'; '.join(map(setting_name, traces))}.",
        PAPER_FIGURES,
        tuple(traces),
    )


def _sweep_figure(name: str) -> Output:
    return Output(
        SWEEP + name,
        f"Value against {name}",
        "The mean final value, with bars of one standard deviation. A hollow point has runs whose "
        "risk is above α. A dotted line is a method without this parameter. Each instance has a "
        "panel, with sampling at the largest T.",
        METHODS,
    )


def _algorithms_table(number: int, weights: str) -> Output:
    return Output(
        f"table{number}",
        f"Table {number}: algorithms with sampling, {weights} weights",
        "Minimum, maximum, mean and standard deviation of the final value over the runs, and the "
        "mean number of selected items.",
        PAPER_TABLES,
    )


def _surrogates_table(number: int, weights: str) -> Output:
    return Output(
        f"table{number}",
        f"Table {number}: ASW-GSEMO with surrogates, {weights} weights",
        "Mean and standard deviation of the final value, and the Kruskal-Wallis p-value against "
        "ASW-GSEMO with sampling at the largest T. A small p-value is evidence of a difference.",
        PAPER_TABLES,
    )


_POPULATIONS_TABLE = Output(
    "table2",
    "Table 2: population sizes with sampling, iid weights",
    "Mean size of the final population.",
    PAPER_TABLES,
)
_SURROGATE_SIZES_TABLE = Output(
    "table4",
    "Table 4: sizes with surrogates, iid weights",
    "Mean size of the final population of ASW-GSEMO, and the mean number of selected items.",
    PAPER_TABLES,
)
_STATISTICS_TABLE = Output(
    "statistics",
    "Pairwise tests",
    "Final values compared between algorithms, and between each surrogate and sampling at every "
    "T: Kruskal-Wallis p-value, its Holm correction, and the Vargha-Delaney effect size A.",
    METHODS,
)
_COMPARISON_TABLE = Output(
    "comparison",
    "Each cell beside the published one",
    "Our means and the published means of the value, the number of selected items and the "
    "population size, with their difference in standard errors (SE).",
    AGREEMENT,
)
_CLAIMS_TABLE = Output(
    "claims",
    "The paper's claims",
    "Whether each claim holds in this study, by criteria that do not depend on its results.",
    AGREEMENT,
)
_METHODS_TABLE = Output(
    "methods",
    "Value, risk and time of each method",
    "For each cell: the value beside a proven upper bound, the true risk of exceeding the budget "
    "beside the permitted α, and the search time.",
    METHODS,
)
_SUMMARY_TABLE = Output(
    "summary",
    "Summary",
    "Mean ± standard deviation of the final value, for each instance and method.",
    METHODS,
)
_BEST_TABLE = Output(
    "best",
    "Best values and bounds",
    "For each instance: the best value of any run that keeps α, and the lowest proven bound.",
    METHODS,
)
_SAMPLES_FIGURE = Output(
    "risk-samples",
    "Runs above α against the number of samples",
    "The share of runs whose true risk is above α, with its 95% interval by Clopper and Pearson. "
    "That interval takes the runs as independent, which they are with fresh_samples.",
    METHODS,
)
_NEW_METHODS_TABLE = Output(
    "new-methods",
    "New methods on the paper's budgets",
    "Mean value, the runs that reach the upper bound, and mean seconds of search. Sampling is "
    "shown at its largest T.",
    METHODS,
)
CHEAPEST_TABLE = Output(
    "cheapest",
    "The least budget for each target",
    "For each cell with a target: the budget that its runs need, or without costs their number of "
    "items, beside a proven limit below it.",
    METHODS,
)
_RANKS_TABLE = Output(
    "ranks",
    "Mean ranks",
    "The methods are ranked on each instance by their mean value, with sampling at its largest T. "
    "Rank 1 is the best, and ties share their ranks.",
    METHODS,
)
_RANKS_FIGURE = Output(
    "critical-difference",
    "Critical differences",
    "Each method's mean rank over the instances. A bar joins methods that Friedman's and Nemenyi's "
    "tests do not tell apart at the 5% level.",
    METHODS,
)
_TARGETS_FIGURE = Output(
    "targets",
    "Targets reached",
    "The share of targets that a method's runs have reached, over the ranked instances. Each "
    "instance has 21 targets, from 63% to 0.01% below the best value of a run that keeps the "
    "constraint, and that value itself. A run whose risk is above α reaches none.",
    METHODS,
)
_CONVERGENCE_FIGURE = Output(
    "convergence",
    "Convergence",
    "The best value so far: its mean over the runs, in a band from the worst run to the best. "
    "Each instance has a panel, with sampling at the largest T.",
    METHODS,
)
_DISTRIBUTIONS_FIGURE = Output(
    "distributions",
    "Distribution of final values",
    "A point for each run, over a box from the first to the third quartile with a line at the "
    "median. A hollow point is a run whose risk is above α. Each instance has a panel, with "
    "sampling at the largest T.",
    METHODS,
)
_COMPARISON_FIGURE = Output(
    "comparison",
    "All cells beside the published ones",
    "Left: our mean value against the published mean. Right: their difference in standard "
    "errors, with the band of agreement shaded.",
    AGREEMENT,
)
_VALUE_RISK_FIGURE = Output(
    "value-risk",
    "Value against true risk",
    "Each run's value, as a share of the proven upper bound, against the true probability that "
    "it exceeds the budget, on the instances whose budget binds. Runs in the shaded region "
    "break the chance constraint, and only they can pass the bound.",
    METHODS,
)
