"""The statistics table: every pairwise test, and which side is better."""

from chance_pareto.report.cells import Pair, compared_pairs, grouped
from chance_pareto.report.names import algorithm_name, evaluator_name
from chance_pareto.report.runs import Runs, keeps_alpha
from chance_pareto.report.tables.columns import (
    INSTANCE_FIELDS,
    cell_columns,
    decimal,
    probability,
    under,
)
from chance_pareto.report.tables.model import Column, Entry, ReportTable
from chance_pareto.report.tables.significance import LEVEL, Contrast, contrast_family, methods_note

_SIDE = [*cell_columns(["algorithm", "evaluator", "samples"]), Column("mean", "Mean", decimal)]
_COLUMNS = [
    *cell_columns(INSTANCE_FIELDS),
    *under("First", "first", _SIDE),
    *under("Second", "second", _SIDE),
    Column("p_value", "p", probability),
    Column("holm_p_value", "Holm p", probability),
    Column("effect_size", "A", "{:.2f}".format),
    Column("outcome", "Outcome", numeric=False),
]
_NOTES = [
    "A Holm family is all the tests on one instance: one graph, weight model, B and α. A side is "
    f"called better where the Holm p-value is below {LEVEL}. A larger p-value does not show that "
    "the sides are equal, least of all with few runs.",
    "A is the chance that a run of the first side has a higher value than a run of the second, "
    "with a tie counted as half. The tests are of the value alone, so a side with runs whose risk "
    "is above α is called higher, and not better.",
]


def pairwise_table(runs: Runs) -> ReportTable:
    rows, methods = [], []
    for instance, cells in grouped(runs, lambda cell: cell.instance).items():
        pairs = compared_pairs(cells)
        for pair, contrast in zip(pairs, contrast_family(runs, pairs), strict=True):
            methods.append(contrast.method)
            row: list[Entry] = list(instance)
            for cell, values in zip(pair, (contrast.first, contrast.second), strict=True):
                row += [*cell.method, cell.samples, values.mean()]
            outcome = _outcome(runs, pair, contrast)
            rows.append([*row, contrast.p, contrast.holm_p, contrast.effect, outcome])
    if note := methods_note(methods):
        rows = [[*row, method] for row, method in zip(rows, methods, strict=True)]
        return ReportTable(
            [*_COLUMNS, Column("test", "Test", numeric=False)], rows, [*_NOTES, *note]
        )
    return ReportTable(_COLUMNS, rows, _NOTES)


def _outcome(runs: Runs, pair: Pair, contrast: Contrast) -> str:
    if contrast.p is None:
        return "single run: not tested"
    if len({*contrast.first, *contrast.second}) == 1:
        return "all runs tie"
    if not contrast.significant:
        return "no difference shown"
    higher = pair[0] if contrast.effect > 0.5 else pair[1]
    if pair[0].algorithm != pair[1].algorithm:
        name = algorithm_name(higher.algorithm)
    else:
        name = evaluator_name(higher.evaluator)
    if keeps_alpha(higher, runs[higher]).all():
        return f"{name} is better"
    return f"{name} is higher, but above α"
