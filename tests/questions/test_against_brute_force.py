"""Small problems with every kind of limit at once, beside a plain look at all their sets."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, sparse, stats

from chance_pareto import InputError, assess, solve

OBJECTIVES = "sum", "cover", "quota", "distances"
COSTS = "fixed", "normal", "correlated", "rows"


@dataclass
class Case:
    """Each array has an entry for each set, by its bits."""

    arguments: dict
    values: np.ndarray
    needs: np.ndarray
    is_allowed: np.ndarray

    def at(self, selection):
        return sum(1 << int(label) for label in selection)


def objective_of(kind, random, sets):
    n = sets.shape[1]
    if kind == "sum":
        values = random.integers(-3, 20, n) * random.choice([1, 0.37])
        return {"problem": values, "objective": "sum"}, sets @ values
    if kind == "distances":
        far = random.integers(1, 50, (n, 9)).astype(float)
        nearest = np.where(sets[:, :, None], far, far.max()).min(axis=1)
        given = {"problem": far, "objective": "facility-location", "kind": "distances"}
        return given, (far.max() - nearest).sum(axis=1)
    amounts = (random.random((n, 12)) < 0.3) * random.integers(1, 6, (n, 12))
    amounts[np.arange(n), random.integers(0, 12, n)] = 2
    amounts[random.integers(0, n, 12), np.arange(12)] = 3
    worths = random.integers(1, 9, 12)
    given = {"objective": "set-coverage", "values": worths}
    if kind == "cover":
        return given | {"problem": sparse.csr_array(amounts > 0)}, (sets @ amounts > 0) @ worths
    quotas = random.integers(1, 9, 12)
    given |= {"problem": sparse.csr_array(amounts), "quota": quotas}
    return given, np.minimum(sets @ amounts / quotas, 1) @ worths


def costs_of(kind, random, sets):
    n, alpha = sets.shape[1], random.choice([0.01, 0.1, 0.3])
    means = random.uniform(1, 10, n).round(random.integers(0, 3))
    if kind == "fixed":
        return {"cost": means}, {}, sets @ means
    if kind == "rows":
        rows = random.gamma(4, means / 4, (50, n)).round(2)
        needs = np.sort(sets @ rows.T)[:, -1 - math.floor(50 * alpha + 1e-9)]
        return None, {"scenarios": rows, "certify": False, "alpha": alpha}, needs
    stds = means * random.uniform(0, 0.4, n)
    if kind == "lognormal":
        return {"mean": means, "std": stds}, {"distribution": kind, "alpha": alpha}, sets @ means
    rho = 0.4 * (kind == "correlated")
    variances = (1 - rho) * sets @ stds**2 + rho * (sets @ stds) ** 2
    more = {"alpha": alpha} | ({"correlation": rho} if rho else {})
    return {"mean": means, "std": stds}, more, sets @ means + stats.norm.isf(alpha) * variances**0.5


def case_of(objective, costs, seed, most=11):
    random = np.random.default_rng([seed, OBJECTIVES.index(objective)])
    n = int(random.integers(6, most + 1))
    sets = (np.arange(1 << n)[:, None] >> np.arange(n)) & 1
    arguments, values = objective_of(objective, random, sets)
    columns, more, needs = costs_of(costs, random, sets)
    staff, signed = random.integers(0, 6, n), random.integers(-3, 4, n)
    limits = [optimize.LinearConstraint(signed, -2, 5)]
    is_allowed = (sets @ signed >= -2) & (sets @ signed <= 5)
    low, high = int(random.integers(0, 6)), int(0.7 * staff.sum()) + 5
    is_allowed &= (sets @ staff >= low) & (sets @ staff <= high)
    if columns is None:
        limits.append(optimize.LinearConstraint(staff, low, high))
    else:
        groups, (a, b, c, d, e) = random.integers(0, 3, n), random.permutation(n)[:5]
        table = pd.DataFrame(
            columns | {"staff": staff, "team": groups, "requires": "", "excludes": ""}
        )
        table.loc[a, "requires"], table.loc[c, "excludes"] = f"{b}; {e}", str(d)
        limits += [f"staff >= {low}", f"staff <= {high}", "count per team <= 3"]
        is_allowed &= (sets @ (groups[:, None] == np.arange(3)) <= 3).all(axis=1)
        is_allowed &= (sets[:, a] <= sets[:, b] * sets[:, e]) & (sets[:, c] + sets[:, d] <= 1)
        arguments["weights"] = table
    if random.random() < 0.3:
        arguments |= {"include": [0], "exclude": [1], "max_items": n - 3}
        is_allowed &= (sets[:, 0] > sets[:, 1]) & (sets.sum(axis=1) <= n - 3)
    return Case(
        arguments | more | {"limits": limits, "iterations": 2000}, values, needs, is_allowed
    )


def check_budget(case, share, **more):
    budget = round(share * case.needs[-1], 2) + 0.0037
    fits = case.is_allowed & (case.needs <= budget)
    if not fits.any():
        with pytest.raises(InputError, match=r"no set|do not fit"):
            solve(**case.arguments, budget=budget, **more)
        return None, None
    result, best = solve(**case.arguments, budget=budget, **more), case.values[fits].max()
    assert fits[case.at(result.selection)]
    assert result.value == pytest.approx(case.values[case.at(result.selection)])
    assert result.upper_bound >= best - 1e-9
    assert not result.optimal or result.value == pytest.approx(best)
    assert all(fits[case.at(selection)] for selection in result.front["selection"])
    return result, best


def check_target(case, share, **more):
    target = round(share * case.values.max(), 1) + 0.0013
    reaches = case.is_allowed & (case.values >= target)
    target = f"value >= {target}"
    if not reaches.any():
        with pytest.raises(InputError, match=r"no set|out of reach"):
            solve(**case.arguments, target=target, **more)
        return None, None
    result, least = solve(**case.arguments, target=target, **more), case.needs[reaches].min()
    assert reaches[case.at(result.selection)]
    assert result.budget == pytest.approx(case.needs[case.at(result.selection)])
    assert result.cost_bound <= least + 1e-9
    assert result.risk <= result.alpha
    assert not result.optimal or result.budget == pytest.approx(least)
    return result, least


@pytest.mark.parametrize("costs", COSTS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_budget_and_a_target_are_optimal_and_proven(objective, costs):
    for seed, share in enumerate([0.3, 0.55, 0.8]):
        case = case_of(objective, costs, seed)
        for result, _ in (check_budget(case, share), check_target(case, share + 0.1)):
            assert result is None or (result.optimal and result.gap == 0)


@pytest.mark.parametrize("algorithm", ["greedy", "gsemo", "sw-gsemo", "asw-gsemo"])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_every_algorithm_keeps_the_limits_and_claims_nothing_false(objective, algorithm):
    case = case_of(objective, "normal", 7)
    assert check_budget(case, 0.5, algorithm=algorithm)[0]
    assert check_target(case, 0.75 if objective == "distances" else 0.4, algorithm=algorithm)[0]


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_under_skewed_costs_a_target_and_its_budget_agree(objective):
    case = case_of(objective, "lognormal", 1, most=8)
    target = 0.6 * case.values[case.is_allowed].max() + 0.4 * case.values[1::2].min()
    cheapest = solve(**case.arguments, target=target)
    assert cheapest.optimal
    assert cheapest.risk == pytest.approx(cheapest.alpha, rel=2e-3)
    assert cheapest.cost_bound == pytest.approx(cheapest.budget, rel=5e-4)
    assert solve(**case.arguments, budget=cheapest.budget).value >= target
    try:
        short = solve(**case.arguments, budget=cheapest.cost_bound * (1 - 1e-6))
    except InputError as error:
        assert "no set" in str(error)  # noqa: PT017
    else:
        assert short.upper_bound < target


@pytest.mark.parametrize("costs", COSTS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_any_plan_is_assessed(objective, costs):
    cases = (case_of(objective, costs, seed, most=8) for seed in range(2, 9))
    case, random = next(case for case in cases if case.is_allowed.any()), np.random.default_rng(0)
    budget = np.median(case.needs[case.is_allowed]) + 0.0037
    best = case.values[case.is_allowed & (case.needs <= budget)].max()
    for at in [0, len(case.values) - 1, *random.choice(np.flatnonzero(case.is_allowed), 2)]:
        labels = [item for item in range(16) if at >> item & 1]
        plan = assess(labels, **case.arguments, budget=budget)
        fits = case.needs[at] <= budget
        assert plan.selection == labels
        assert plan.value == pytest.approx(case.values[at])
        assert plan.weight == pytest.approx(case.needs[at])
        assert (plan.risk <= plan.alpha) == fits
        assert (not plan.broken_limits) == case.is_allowed[at]
        assert plan.upper_bound == pytest.approx(best)
        assert plan.optimal == (fits and case.is_allowed[at] and case.values[at] > best - 1e-9)
