"""A study in IOHprofiler's format: a folder for each method, and a function for each instance."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence

from chance_pareto.report.cells import Cell, distinct
from chance_pareto.report.curves import INFEASIBLE, Curve
from chance_pareto.report.names import method_name
from chance_pareto.search.algorithms import declared

FORMAT_VERSION = "0.4.2"  # the IOHexperimenter whose files these follow
UNCOUNTED = "It counts no evaluations, so its answer stands at the last one."
ABOVE_ALPHA = f"A run whose risk is above alpha has the value {INFEASIBLE} throughout."


def ioh_files(
    curves: Mapping[Cell, Sequence[Curve]], dimensions: Mapping[str, int]
) -> Iterator[tuple[str, str]]:
    """Each file's path in the folder, and its text. `dimensions` has each graph's n."""
    numbers = {one: at for at, one in enumerate(distinct(cell.instance for cell in curves), 1)}
    folders = {one: at for at, one in enumerate(distinct(map(_method, curves)), 1)}
    # A reader takes a method's files as one only if they describe it alike.
    risky = {_method(cell) for cell, runs in curves.items() if any(map(_is_infeasible, runs))}
    for cell, runs in curves.items():
        number, method, n = numbers[cell.instance], _method(cell), dimensions[cell.graph]
        folder, stem = f"{folders[method]}_{_slug(method)}", f"f{number}_{_slug(cell.graph)}"
        data = f"data_{stem}/IOHprofiler_f{number}_DIM{n}.dat"
        description = {
            "version": FORMAT_VERSION,
            "suite": "chance-pareto",
            "function_id": number,
            "function_name": "{}, {}, B = {}, alpha = {!r}".format(*cell.instance),
            "maximization": True,
            "algorithm": {"name": method, "info": _info(cell, risky)},
            "attributes": ["evaluations", "raw_y"],
            "run_attributes": ["seed"],
            "scenarios": [{"dimension": n, "path": data, "runs": list(map(_run, runs))}],
        }
        yield f"{folder}/IOHprofiler_{stem}.json", json.dumps(description) + "\n"
        yield f"{folder}/{data}", "".join(map(_rows, runs))


def _method(cell: Cell) -> str:
    return method_name(cell.method) + (f", T = {cell.samples}" if cell.samples else "")


def _is_infeasible(curve: Curve) -> bool:
    return curve.points[-1][1] == INFEASIBLE


def _info(cell: Cell, risky_methods: set[str]) -> str:
    sentences = [] if declared(cell.variant.algorithm).counts_evaluations else [UNCOUNTED]
    if _method(cell) in risky_methods:
        sentences.append(ABOVE_ALPHA)
    return " ".join(sentences)


def _slug(name: str) -> str:
    return "-".join(re.findall("[A-Za-z0-9]+", name))[:80]


def _run(curve: Curve) -> dict[str, object]:
    """Without `x`, which would take n numbers a run. The run's record has the selection."""
    found_at, value = curve.points[-1]
    best = {"evals": found_at, "y": value, "x": []}
    return {"instance": 1, "evals": curve.evaluations, "best": best, "seed": curve.seed}


def _rows(curve: Curve) -> str:
    points = dict(curve.points) | {curve.evaluations: curve.points[-1][1]}
    return "evaluations raw_y\n" + "".join([f"{at} {value}\n" for at, value in points.items()])
