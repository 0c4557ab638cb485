"""Follow docs/contributing.md, for a law of costs and for an option."""

import itertools
import json
import re
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from problems import ROOT, subsets
from workspace import RUNS, replace

N = 12
SOLVING = """
import json, sys
from chance_pareto import solve
print(json.dumps([solve(**arguments).to_dict() for arguments in json.load(sys.stdin)]))
"""


def steps_of(title):
    """Each block of code in a section, after the file that the section last named."""
    page = (ROOT / "docs/contributing.md").read_text()
    section, name = page.partition(f"## {title}\n")[2].partition("\n## ")[0], None
    for named, code in re.findall(
        r"(?:`src/chance_pareto/(\S+)`:\n\n)?```\w+\n(.*?)```", section, re.S
    ):
        yield (name := named or name), code


def apply(diff, path):
    old, new = re.sub(r"(?m)^\+.*\n|^ ", "", diff), re.sub(r"(?m)^[+ ]", "", diff)
    assert path.read_text().count(old) == 1
    replace(path, old, new)


def python(workspace, *arguments, **options):
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, env=workspace.environment, text=True, **options)


def solved(workspace, calls):
    return json.loads(python(workspace, "-c", SOLVING, input=json.dumps(calls)))


@pytest.fixture
def with_law(empty):
    package = empty.own_checkout()
    (new_file, code), (registry, line) = steps_of("A law of costs")
    assert not (package / new_file).exists()
    assert line.count("\n+") == 1
    (package / new_file).write_text(code)
    apply(line, package / registry)
    return empty


def overrun_risk(costs, items, budget):
    """By every combination of overruns, apart from the page's convolution."""
    mean, swing = (np.array(costs[name])[list(items)] for name in ("mean", "swing"))
    overruns = np.array(list(itertools.product([0, 1], repeat=len(items))), dtype=int)
    counts = overruns.sum(axis=1)[mean.sum() + (2.5 * overruns - 0.5) @ swing > budget]
    return Fraction(int((4 ** (len(items) - counts)).sum()), 5 ** len(items))


def random_case(seed):
    """Some costs may be negative, so that a part of a set that fits need not fit."""
    random = np.random.default_rng(seed)
    sets = {item: random.choice(30, random.integers(1, 6), replace=False) for item in range(N)}
    costs = {"mean": random.integers(2, 12, N).tolist(), "swing": random.integers(0, 9, N).tolist()}
    return [row.tolist() for row in sets.values()], costs


def test_a_new_law_gets_true_risks_and_proofs(with_law):
    calls, best = [], []
    for seed, alpha in enumerate([0.01, 0.1, 0.3, 0.5, 0.7, 0.9]):
        sets, costs = random_case(seed)
        fitting = (s for s in subsets(N) if len(s) <= 9 and overrun_risk(costs, s, 20.25) <= alpha)
        optimum = max(len({element for item in s for element in sets[item]}) for s in fitting)
        problem = {
            "problem": sets,
            "objective": "set-coverage",
            "layout": "lists",
            "weights": costs,
        }
        problem |= {"budget": 20.25, "alpha": alpha, "max_items": 9, "iterations": 2000}
        for method in (
            {"algorithm": "hybrid"},
            {"algorithm": "greedy"},
            {"algorithm": "gsemo", "samples": 50},
        ):
            calls.append(problem | method)
            best.append(optimum)
    for call, result, optimum in zip(calls, solved(with_law, calls), best, strict=True):
        risk = overrun_risk(call["weights"], result["selection"], call["budget"])
        assert (result["distribution"], result["risk"]) == ("overrun", pytest.approx(float(risk)))
        assert result["upper_bound"] >= optimum
        assert "samples" in call or risk <= call["alpha"]
        assert call["algorithm"] != "hybrid" or (result["value"], result["optimal"]) == (
            optimum,
            True,
        )


def test_a_new_law_runs_in_a_study_and_refuses_what_is_unsound(with_law):
    costs = {"mean": [5] * 40, "swing": [2 + item % 3 for item in range(40)]}
    pd.DataFrame(costs).rename_axis("item").to_csv(with_law.folder / "costs.csv")
    with_law.study |= {"weights": ["costs.csv"], "budgets": [30], "runs": 1}
    with_law.study["chance"] = [{"alpha": 0.1, "samples": [2000]}]
    with_law.study["methods"].append({"algorithm": "hybrid", "evaluator": "chebyshev"})
    with_law.run(RUNS)
    sampled, hybrid = with_law.results().itertuples()
    assert hybrid.risk <= 0.1
    assert 0 < hybrid.value <= hybrid.upper_bound
    assert 0 < sampled.risk < 0.15  # so the samples are of this law
    with_law.study["methods"] = [{"algorithm": "greedy", "evaluator": "exact"}]
    assert "needs normal costs" in with_law.fail(RUNS)


def test_a_new_option_takes_three_files(finished):
    package, before, steps = finished.own_checkout(), finished.results(), [*steps_of("An option")]
    assert len({name for name, _ in steps}) == 3
    for name, change in steps:
        apply(change, package / name)

    method = finished.study["methods"][0]
    finished.run(RUNS)
    assert finished.results().equals(before)
    method["enough"] = 5
    assert finished.run(RUNS) == {"search": 3, "collect_s": 1}
    assert (finished.results()["value"].between(5, before["value"] - 1)).all()
    method["enough"] = -1
    assert "enough must be a positive number" in finished.fail(RUNS)

    (finished.folder / "path.txt").write_text("".join(f"{v} {v + 1}\n" for v in range(200)))
    command = [
        "-m",
        "chance_pareto",
        "solve",
        "path.txt",
        "--max-items",
        "60",
        "--algorithm",
        "gsemo",
        "--json",
    ]
    flags = ["--iterations", "5000", "--enough", "30"]
    assert 30 <= json.loads(python(finished, *command, *flags, cwd=finished.folder))["value"] < 90
