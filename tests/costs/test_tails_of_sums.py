"""The convolution's limits, and the spectrum's, against closed forms and brute force."""

import numpy as np
import pytest
from laws import convolved_risk, independent_costs, lognormal
from scipy import integrate, stats

from chance_pareto import solve
from chance_pareto.problem import Problem
from chance_pareto.readers.loading import load_weights
from chance_pareto.risk.knapsack import FREE, IN, OUT

from problems import set_function, subsets


def problem_of(laws, budget, alpha=0.1, **options):
    function = set_function(np.ones(len(laws)), "sum")
    return Problem.of(function, load_weights(function, laws, **options), budget, alpha)


def by_quadrature(one, other, budget):
    def given(level):
        return other.sf(budget - one.ppf(level))

    return integrate.quad(given, 0, 1, points=[one.cdf(budget)], epsabs=0, epsrel=1e-9, limit=500)[
        0
    ]


GAMMAS = [stats.gamma(shape, scale=2) for shape in (0.5, 1, 3, 7.5)]
CASES = {
    "gamma": (GAMMAS, 35, stats.gamma(12, scale=2).sf(35)),
    "below the mean": (GAMMAS, 12, stats.gamma(12, scale=2).sf(12)),
    "a far tail": (GAMMAS, 110, stats.gamma(12, scale=2).sf(110)),
    "many alike": ([stats.gamma(2)] * 150, 330, stats.gamma(300).sf(330)),
    "huge beside tiny": (
        [1e12, stats.expon(1e9, 1), stats.expon(0, 1)],
        1e12 + 1e9 + 4,
        5 / np.e**4,
    ),
    "tiny": ([stats.expon(0, 1e-30)] * 2, 4e-30, 5 / np.e**4),
    "whole amounts": ([stats.poisson(3), stats.poisson(4.5), 2], 12, stats.poisson(7.5).sf(10)),
    "risk events": (
        [stats.rv_discrete(values=([0, 50], [0.9, 0.1]))] * 5,
        50,
        stats.binom(5, 0.1).sf(1),
    ),
    "decimals that tie": (
        [stats.poisson(1), stats.poisson(1, loc=0.3), 1.1],
        4.4,
        stats.poisson(2).sf(3),
    ),
    "large events that tie": (
        [stats.rv_discrete(values=([0, 1234567], [0.8, 0.2]))] * 4,
        2469134,
        stats.binom(4, 0.2).sf(2),
    ),
    "counts": ([stats.binom(5, 0.5)] * 2, 7.5, stats.binom(10, 0.5).sf(7)),
    "many counts": ([stats.binom(900, 0.5)] * 2, 930, stats.binom(1800, 0.5).sf(930)),
    "counts that SciPy gets wrong between": (
        [stats.logser(0.6)] * 2,
        4,
        1 - sum(stats.logser.pmf(k, 0.6) * stats.logser.cdf(4 - k, 0.6) for k in (1, 2, 3)),
    ),
    "an event and a curve": (
        [stats.expon(), stats.bernoulli(0.1)],
        3,
        0.9 / np.e**3 + 0.1 / np.e**2,
    ),
    "events and curves": (
        [stats.expon(), stats.expon(), stats.bernoulli(0.1)],
        3,
        3.6 / np.e**3 + 0.3 / np.e**2,
    ),
    "triangles": ([stats.triang(0.5, 0, 2)] * 3, 4.5, stats.irwinhall(6).sf(4.5)),
    **{
        name: (laws, budget, by_quadrature(*laws[::-1], budget))
        for name, laws, budget in [
            ("lognormal", [lognormal(10, 5), lognormal(10, 20)], 90),
            ("no variance", [stats.pareto(1.5), stats.uniform(2, 3)], 30),
            ("no floor", [stats.t(3, 10), stats.expon(0, 2)], 19),
        ]
    },
}
if hasattr(stats, "Normal"):  # since SciPy 1.15
    CASES["a newer kind"] = [stats.Normal(mu=9, sigma=3), stats.norm(7, 4)], 25, stats.norm.sf(1.8)


@pytest.mark.parametrize("name", CASES)
def test_every_pair_of_limits_holds_the_truth_and_the_last_are_close(name):
    laws, budget, truth = CASES[name]
    problem, items = problem_of(laws, budget), list(range(len(laws)))
    for tail in problem.costs.tails(items, budget):
        assert abs(tail.probability - truth) <= tail.error + 1e-8 * truth
        if tail.is_exact:
            break
    assert problem.risk(items) == (pytest.approx(truth, rel=1e-3), "exact")


@pytest.mark.parametrize(
    "law", [stats.binom(5, 0.5), stats.poisson(1, loc=0.3), stats.hypergeom(30, 12, 6)]
)
def test_counts_are_drawn_as_they_are_convolved(law):
    given = {"objective": "sum", "budget": 2 * law.mean() + 1.2, "alpha": 0.4, "samples": 4000}
    result = solve([1, 1], [law] * 2, **given)
    assert result.size == 2
    assert result.weight == pytest.approx(2 * law.mean(), abs=0.8)


def test_events_whose_risk_is_exactly_alpha_fit():
    result = solve([1, 1], [stats.bernoulli(0.1)] * 2, objective="sum", budget=1, alpha=0.01)
    assert (result.value, result.risk, result.optimal) == (2, pytest.approx(0.01), True)


def test_many_items_get_a_bound_that_is_near():
    shapes = np.linspace(1, 4, 600)
    total = stats.gamma(shapes.sum())
    problem = problem_of([stats.gamma(shape) for shape in shapes], total.isf(0.05))
    risk = problem.risk(range(600))
    assert risk.kind == "bound"
    assert 0.05 <= risk.probability < 0.053


@pytest.mark.parametrize(("budget", "alpha"), [(20, 0.5), (14, 0.9), (20, 0.125)])
def test_a_risk_of_exactly_alpha_fits(budget, alpha):
    table = {"value": [1, 1], "low": [5, 0], "likely": [10, 10], "high": [15, 20]}
    if alpha == 0.125:
        table, budget = {name: column[1:] for name, column in table.items()}, 15
    result = solve(table, budget=budget, alpha=alpha)
    assert (result.value, result.optimal) == (len(table["value"]), True)


@pytest.mark.parametrize("kind", ["triangular", "lognormal", "a law for each row", "scipy"])
@pytest.mark.parametrize("alpha", [0.01, 0.2, 0.7])
def test_a_set_at_its_own_quantile_meets_every_line_that_stands_for_it(kind, alpha):
    """The budget is the least that the set fits, so a line that is too high would cut it off."""
    random, n, losses = np.random.default_rng(5), 12, []
    arguments, laws = independent_costs(kind, random, n)
    function = set_function(np.ones(n), "sum")
    weights, sets = load_weights(function, **arguments), [*subsets(n)]
    for items in (list(sets[at]) for at in random.integers(100, len(sets), 4)):
        low, high = 0, 5000
        while high - low > 0.02:
            middle = (low + high) / 2
            fits = convolved_risk([laws[at] for at in items], middle, 1500) <= alpha
            low, high = (low, middle) if fits else (middle, high)
        costs = Problem.of(function, weights, high, alpha).costs
        relaxation, held = costs.relaxation(high + 0.02, alpha, n), np.bincount(items, minlength=n)
        part, states = relaxation.whole, np.full(n, FREE, np.int8)
        variance = relaxation.rows(part)[0].coefficients @ held
        for item in [None, *np.argsort(-np.array(costs.stored.own("scales")))]:
            if item is not None:
                states[item] = IN if held[item] else OUT
            while parts := relaxation.split(part, states, held.astype(float)):
                part = next(one for one in parts if one.variances[1] >= variance * (1 - 1e-12))
                assert part.costs[items].sum() <= part.capacity
        losses.append((part.capacity - part.costs[items].sum()) / np.sqrt(variance))
    assert kind == "scipy" or np.median(losses) < 0.15  # standard deviations
