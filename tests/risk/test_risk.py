import math

import numpy as np
import pytest
from scipy import stats

from chance_pareto.kernel.evaluators.surrogates import SURROGATES, UNIFORM_TAIL_FACTOR
from chance_pareto.kernel.tails import normal_quantile, uniform_sum_quantile, uniform_sum_tail
from chance_pareto.model.weights import independent
from chance_pareto.risk import true_risk
from chance_pareto.search import item_weights

from exact import irwin_hall_tail, random_costs, risk_of, uniform_tail

ALPHAS = [1e-12, 1e-9, 1e-3, 0.1, 0.49, 0.5, 0.7, 0.999]


@pytest.mark.parametrize("count", [1, 2, 3, 7, 20, 40, 41, 64, 200, 1000])
def test_the_tail_against_rational_arithmetic(count):
    for z in [-3, -0.01, 0, 0.01, 0.5, 1.3, 1.7, 3, 4.5, 6, 7, 10]:
        level = round(z * math.sqrt(count / 3) * 64) / 64
        expected = float(irwin_hall_tail(count, level))
        assert uniform_sum_tail(count, level) == pytest.approx(expected, rel=1e-9, abs=0)


def test_the_tail_of_a_long_sum():
    assert uniform_sum_tail(4000, 220) == pytest.approx(float(irwin_hall_tail(4000, 220)), rel=1e-9)
    # Beyond the reach of rationals, Edgeworth's series is off by O(z^8 / m^2) alone.
    count = 100_000
    for z in [0.3, 3, 6]:
        expected = stats.norm.sf(z) - stats.norm.pdf(z) * (z**3 - 3 * z) / (20 * count)
        risk = true_risk("uniform", [2] * count, [1] * count, 2 * count + z * (count / 3) ** 0.5)
        assert risk == (pytest.approx(expected, rel=1e-6, abs=0), "exact")


def test_certain_outcomes():
    assert true_risk("uniform", [], [], 0) == (0, "exact")
    assert true_risk("uniform", [3], [0], 2) == (1, "exact")
    assert true_risk("uniform", [3, 3], [1, 2], 9) == (0, "exact")
    assert uniform_sum_tail(50, 49.999) == pytest.approx(0.0005**50 / math.factorial(50), 1e-9, 0)


@pytest.mark.parametrize("count", [1, 2, 5, 39, 41, 300, 100_000])
def test_the_quantile_is_the_least_safe_level(count):
    for alpha in [1e-100, *ALPHAS]:
        level = uniform_sum_quantile(count, alpha)
        assert uniform_sum_tail(count, level) <= alpha
        assert uniform_sum_tail(count, level - 1e-8 * count**0.5) > alpha


def test_the_normal_quantile():
    for alpha in ALPHAS:
        assert normal_quantile(alpha) == pytest.approx(stats.norm.isf(alpha), abs=1e-10)


@pytest.mark.parametrize(
    "scales",
    [[1, 2], [3, 1, 0.25, 8], list(range(1, 12)), [64] + [0.125] * 10, [8, 8] + [1, 0.5] * 5],
)
def test_unequal_dispersions_against_rational_arithmetic(scales):
    for share in [-0.25, 0, 0.25, 0.625, 0.875, 0.96875]:
        level = share * sum(scales)
        risk, kind = true_risk("uniform", [0] * len(scales), scales, level)
        assert (risk, kind) == (
            pytest.approx(float(uniform_tail(scales, level)), rel=1e-3, abs=0),
            "exact",
        )


def test_many_unequal_dispersions_against_simulation():
    random = np.random.default_rng(1)
    scales = random.exponential(1, 200)
    sums = random.uniform(-1, 1, (40_000, 200)) @ scales
    risk, kind = true_risk("uniform", [0] * 200, scales, 15)
    assert (risk, kind) == (pytest.approx((sums > 15).mean(), abs=0.005), "exact")


def test_a_risk_that_cannot_be_pinned_down_is_a_bound():
    scales = [1, *np.linspace(1e-9, 2e-9, 20_000)]
    risk, kind = true_risk("uniform", [0] * len(scales), scales, 0.5)
    assert kind == "bound"
    assert 0.25 <= risk <= 0.5


def weight_of(evaluator, costs, alpha):
    distribution = "normal" if "std" in costs else "uniform"
    mean, scale = costs.values()
    surrogate = SURROGATES[evaluator](item_weights(independent(distribution, mean, scale)), alpha)
    return surrogate.weigh(len(mean), mean.sum(), scale.sum(), (scale**2).sum())


@pytest.mark.parametrize("kind", ["common", "unequal", "normal"])
@pytest.mark.parametrize("evaluator", ["exact", "subgaussian", "gaussian-bound", "chebyshev"])
def test_sound_evaluators_keep_the_risk_within_alpha(evaluator, kind):
    random = np.random.default_rng(2)
    for n in [1, 1, 2, 3, 6]:
        costs = random_costs(
            "common" if (evaluator, kind) == ("exact", "unequal") else kind, n, random
        )
        for alpha in [*ALPHAS, 0.1785]:  # the last is where the Gaussian bound is sharp
            assert risk_of(range(n), costs, weight_of(evaluator, costs, alpha)) <= alpha


def test_the_gaussian_bound_is_close_to_tight():
    random = np.random.default_rng(3)
    costs = {"mean": np.full(60, 5.0), "dispersion": random.uniform(1, 5, 60)}
    for alpha in [0.1, 0.001]:
        risk, _ = true_risk("uniform", *costs.values(), weight_of("gaussian-bound", costs, alpha))
        assert 0.6 * alpha < risk <= alpha


def test_the_tail_factor_is_that_of_a_single_uniform():
    t = np.linspace(0, 1, 100_001)
    sharp = ((1 - t) / 2 / stats.norm.sf(t * 3**0.5)).max()
    assert sharp < UNIFORM_TAIL_FACTOR < sharp + 1e-4
