"""An evaluator of the user's own, beside the built-in ones that it can copy."""

import math
import pickle

import networkx as nx
import numpy as np
import pytest

from chance_pareto import InputError, Interrupted, solve

RANDOM = np.random.default_rng(3)
MEANS = RANDOM.integers(20, 40, 34).astype(float)
CLUB = {"problem": nx.karate_club_graph(), "budget": 150, "alpha": 0.1, "iterations": 1500}
COSTS = {
    "narrow": {"weights": {"mean": MEANS, "dispersion": 15}},
    "normal": {"weights": {"mean": MEANS, "std": MEANS / 3}},
    "correlated": {"weights": {"mean": MEANS, "std": MEANS / 3}, "correlation": 0.4},
    "gamma": {"weights": {"mean": MEANS, "std": MEANS / 3}, "distribution": "gamma"},
    "observed": {"scenarios": RANDOM.gamma(9, MEANS / 9, (900, 34))},
    "simulated": {"scenarios": lambda random, rows: random.gamma(9, MEANS / 9, (rows, 34))},
}
CANTELLI = """
from libc.math cimport sqrt
from chance_pareto.kernel.evaluators.surrogates cimport Surrogate
from chance_pareto.kernel.member cimport Moments

cdef class Cantelli(Surrogate):
    cdef double margin(self, const Moments* moments) noexcept nogil:
        return sqrt((1 - self.alpha) * self.weights.variance(moments) / self.alpha)
"""


def quantile(items, costs):
    totals = costs.samples[:, items].sum(axis=1)
    return np.sort(totals)[-math.ceil(costs.alpha * len(totals))]


def chebyshev(items, costs):
    assert (np.diff(items) > 0).all()
    odds = (1 - costs.alpha) / costs.alpha
    return costs.means[items].sum() + math.sqrt(odds * costs.variances[items].sum())


def assert_same_front(ours, theirs):
    assert ours.front["selection"].tolist() == theirs.front["selection"].tolist()
    assert ours.front["weight"].tolist() == pytest.approx(theirs.front["weight"].tolist())
    assert ours.size > 1


@pytest.mark.parametrize("costs", COSTS)
def test_it_sees_the_samples_that_sampling_does(costs):
    given = CLUB | COSTS[costs] | {"algorithm": "greedy", "samples": 77}
    assert_same_front(solve(**given, evaluator=quantile), solve(**given))


@pytest.mark.parametrize("costs", ["narrow", "normal", "gamma"])
def test_it_sees_the_moments_that_a_surrogate_does(costs):
    given = CLUB | COSTS[costs] | {"algorithm": "greedy"}
    ours = solve(**given, evaluator=chebyshev)
    assert_same_front(ours, solve(**given, evaluator="chebyshev"))
    assert pickle.loads(pickle.dumps(ours)).evaluator == "own chebyshev"


def test_in_cython(tmp_path):
    (tmp_path / "mine.pyx").write_text(CANTELLI)
    given, mine = CLUB | {"algorithm": "greedy"}, f"{tmp_path}/mine.pyx:Cantelli"
    ours = solve(**given, **COSTS["narrow"], evaluator=mine)
    assert_same_front(ours, solve(**given, **COSTS["narrow"], evaluator="chebyshev"))
    assert ours.samples is None
    for costs, cause in (("gamma", "needs uniform or normal"), ("observed", "needs moments")):
        with pytest.raises(InputError, match=cause):
            solve(**given, **COSTS[costs], evaluator=mine)


@pytest.mark.parametrize("algorithm", ["hybrid", "asw-gsemo", "eamc", "gsemo-3d", "pomc"])
def test_a_hopeful_one_is_found_out_and_can_be_certified(algorithm):
    def hopeful(items, costs):
        return 0.5 * costs.means[items].sum()

    given = CLUB | COSTS["normal"] | {"algorithm": algorithm, "evaluator": hopeful, "budget": 70}
    risky, safe = solve(**given), solve(**given, certify=True)
    assert (risky.risk > 0.1, risky.optimal) == (True, False)
    assert risky.weight == pytest.approx(risky.expected_weight / 2)
    assert safe.risk <= 0.1
    assert 0 < safe.value <= safe.upper_bound
    aimed = solve(**given | {"budget": None}, target="90%")
    assert aimed.risk <= 0.1
    assert aimed.value >= 31


def test_infinity_bars_a_set_and_nothing_may_fit():
    def without_hubs(items, costs):
        return math.inf if {0, 33} & set(items) else len(items)

    given = CLUB | COSTS["normal"] | {"budget": 2}
    best = solve(CLUB["problem"], max_items=2, exclude=[0, 33]).value
    assert solve(**given, evaluator=without_hubs).value == best
    assert solve(**given, evaluator=lambda items, costs: 3).size == 0


@pytest.mark.parametrize("time_limit", [None, 600])
@pytest.mark.parametrize("calls", [0, 500])
def test_its_exception_reaches_the_caller(calls, time_limit):
    left = iter(range(calls))

    def fragile(items, costs):
        return len(items) + 0 * {True: 1}[next(left, None) is not None]

    with pytest.raises(KeyError) as caught:
        solve(**CLUB, **COSTS["normal"], evaluator=fragile, time_limit=time_limit, max_items=2)
    assert "In the evaluator fragile" in caught.value.__notes__[0]
    assert "in fragile" in caught.value.users_traceback


@pytest.mark.parametrize(
    ("evaluator", "error", "cause"),
    [
        (lambda items, costs: math.nan, InputError, "gave nan for a set of 1 items"),
        (lambda items, costs: None, InputError, "gave None"),
        (lambda items, costs: costs.means[items], InputError, "must give a number"),
        (lambda items, costs: costs.means.fill(0), ValueError, "read-only"),
        (lambda items: 1, InputError, "two arguments"),
        ("mine.py", InputError, "write an evaluator of your own as"),
        ("absent.py:f", InputError, "cannot read the evaluator"),
    ],
)
def test_a_faulty_one_is_named(evaluator, error, cause):
    with pytest.raises(error, match=cause):
        solve(**CLUB, **COSTS["normal"], evaluator=evaluator)


def test_ctrl_c_in_it_keeps_the_answer():
    calls = iter(range(10**9))

    def interrupted(items, costs):
        if next(calls) == 300:
            raise KeyboardInterrupt
        return chebyshev(items, costs)

    with pytest.raises(Interrupted) as caught:
        solve(
            **CLUB | {"iterations": 10**5},
            **COSTS["normal"],
            algorithm="gsemo",
            evaluator=interrupted,
        )
    assert 0 < caught.value.result.weight <= 150
    assert next(calls) < 5000
