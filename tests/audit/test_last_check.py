"""The last check stops an answer whose figures are wrong, and its own figures are right."""

import numpy as np
import pytest

from chance_pareto import ChanceParetoError, solve
from chance_pareto.audit.tails import of_uniforms
from chance_pareto.kernel.archive import Archive
from chance_pareto.problem import Objective, Problem
from chance_pareto.risk import Risk, certification
from chance_pareto.search import assembly

from exact import irwin_hall_tail
from problems import random_problem

N = 14
COSTS = {
    "fixed": {"weights": {"cost": np.arange(N) + 5}},
    "normal": {"weights": {"mean": np.arange(N) + 5, "std": np.full(N, 2)}, "alpha": 0.2},
    "uniform": {"weights": {"mean": np.arange(N) + 5, "dispersion": np.full(N, 4)}, "alpha": 0.2},
}
PROBLEMS = {
    **{name: random_problem(name, N, 1)[0] for name in ("set-coverage", "facility-location")},
    "points": {
        "problem": np.random.default_rng(1).random((N, 2)),
        "objective": "facility-location",
        "kind": "points",
    },
}


def fails(finding):
    return pytest.raises(ChanceParetoError, match=f"failed its last check.*{finding}")


@pytest.mark.parametrize("factor", [1 - 1e-9, 1 + 1e-9])
@pytest.mark.parametrize("name", PROBLEMS)
def test_a_kernel_that_misreads_the_objective(monkeypatch, name, factor):
    def misread(objective, compiled=Objective.compiled):
        arrays = {
            name: (np.asarray(array) * factor).data if array.format == "d" else array
            for name, array in objective.stored.arrays.items()
        }
        return compiled(Objective(objective.stored._replace(arrays=arrays), objective.kind))

    monkeypatch.setattr(Objective, "compiled", misread)
    with fails("its (value|total distance) is"):
        solve(**PROBLEMS[name], max_items=3, algorithm="greedy")


@pytest.mark.parametrize("law", COSTS)
def test_a_risk_that_is_understated(monkeypatch, law):
    def doubled(objective, evaluator, budget, *limits):
        return Archive(objective, evaluator, 2 * budget, *limits)

    monkeypatch.setattr(assembly, "Archive", doubled)
    monkeypatch.setattr(Problem, "risk", lambda *_: Risk(0.0, "exact"))
    with fails("its risk is"):
        solve(**PROBLEMS["set-coverage"], **COSTS[law], budget=25, algorithm="greedy")


def test_a_certificate_from_the_wrong_rows(monkeypatch):
    def careless(*arguments, split=certification.split):
        parts = split(*arguments)
        return parts._replace(held_out=parts.held_out[:, 1:])

    monkeypatch.setattr(certification, "split", careless)
    with fails("its risk is"):
        solve(**PROBLEMS["set-coverage"], scenarios=np.ones((200, N)), budget=3, alpha=0.1)


@pytest.mark.parametrize("limit", [{"max_items": 1}, {"exclude": range(N)}])
def test_a_limit_that_the_search_ignores(monkeypatch, limit):
    monkeypatch.setattr(assembly, "Archive", lambda *parts: Archive(*parts[:3]))
    with fails("(items|in or out)"):
        solve(**PROBLEMS["set-coverage"], **COSTS["fixed"], **limit, budget=40, algorithm="greedy")


@pytest.mark.parametrize("count", [1, 2, 7, 40, 41, 60, 300])
def test_its_tail_of_uniforms_is_within_its_tolerance(count):
    deviations = np.sqrt(count / 3) * np.array([-3, -0.6, 0, 0.1, 0.49, 0.51, 1, 3, 8])
    for level in [*deviations.tolist(), 0.9 * count, count - 0.25]:
        opinion = of_uniforms([0.5] * count, level / 2)
        exact = float(irwin_hall_tail(count, np.clip(level, -count, count)))
        assert opinion.risk == pytest.approx(exact, rel=opinion.tolerance / 2, abs=1e-300)
