"""Numbers that span 18 digits, against brute force in fractions. PROOF_SEEDS tries more."""

import itertools
import math
import os
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from chance_pareto import InputError, solve

from exact import uniform_tail

SEEDS = range(*map(int, os.environ.get("PROOF_SEEDS", "0:3").split(":")))
SHAPES = ["ordinary", "one huge", "some huge", "most huge", "some tiny", "all digits"]
OBJECTIVES = ["coverage", "similarities", "distances", "routes"]
LAWS = ["cost", "std", "dispersion"]
METHODS = [
    {},
    {"algorithm": "greedy"},
    {"algorithm": "gsemo", "iterations": 3000},
    {"iterations": 1},
]


def numbers_of(shape, size, random):
    numbers = random.integers(100, 2000, size) / 100
    if shape == "all digits":
        return numbers * 10.0 ** random.integers(-3, 16, size)
    share = {"some huge": 0.25, "most huge": 0.7, "some tiny": 0.25}.get(shape, 0)
    is_odd = random.random(size) < share
    if shape == "one huge":
        is_odd.flat[random.integers(is_odd.size)] = True
    power = 10.0 ** random.integers(9, 19)
    odd = numbers / power if shape == "some tiny" else power * random.choice([1, 1, 3], size)
    return np.where(is_odd, odd, numbers)


class Case:
    def __init__(self, n, objective, worths, law, costs, seed):
        places = OBJECTIVES.index(objective), SHAPES.index(worths), SHAPES.index(costs)
        random = np.random.default_rng([n, seed, LAWS.index(law), *places])
        self.n, self.law, self.has_distances = n, law, objective in ("distances", "routes")
        self.given = self._objective(objective, worths, random) | self._costs(costs, random)
        self.given["exclude"] = random.permutation(n)[: random.choice([0, 0, 2])].tolist()
        self.given["max_items"] = random.choice([None, 3, 4]) if n < 12 else 3

    def _objective(self, objective, shape, random):
        size = self.n, self.n + 3
        if objective == "coverage":
            covers, values = random.random(size) < 0.25, numbers_of(shape, size[1], random)
            covers[0, 0] = True
            self.table, self.values = covers * values, np.ones(size[1])
            return {
                "problem": covers * 1,
                "values": values,
                "objective": "set-coverage",
                "layout": "matrix",
            }
        self.table = numbers_of(shape, size, random)
        self.values = numbers_of(random.choice(["ordinary", shape]), size[1], random)
        if objective == "routes":
            self.table[random.random(size) < 0.25] = np.inf
        if random.random() < 0.5:
            self.values = np.ones(size[1])
        kind = "distances" if self.has_distances else objective
        given = {"problem": self.table, "objective": "facility-location", "kind": kind}
        return given | ({"values": self.values} if (self.values != 1).any() else {})

    def _costs(self, shape, random):
        self.means = numbers_of(shape, self.n, random)
        self.scales = self.means * random.integers(0, 5, self.n) / 8 * (self.law != "cost")
        if self.law == "std" and random.random() < 0.5:
            self.scales = numbers_of(shape, self.n, random) / 4
        # Near the cost of some set, of the cheaper items or of any.
        among = np.argsort(self.means)[: random.choice([4, self.n])]
        budget = self.means[random.choice(among, 3, replace=False)].sum()
        self.budget = float(budget + random.choice([-0.505, 0.505, 12.505]) * (budget > 1))
        self.alpha = 0 if self.law == "cost" else random.choice([1e-6, 0.05, 0.3, 0.5, 0.9])
        weights = {"cost": self.means}
        if self.law != "cost":
            weights = {"mean": self.means, self.law: self.scales}
        return {"weights": weights, "budget": self.budget, "alpha": self.alpha or None}

    def risk(self, items, slack=0):
        """`slack` is in last digits of the budget, which decimals do not have in binary."""
        room = Fraction(self.budget) - sum(Fraction(self.means[item]) for item in items)
        smallest = min((self.means[item] for item in items), default=0)
        room += Fraction(slack * min((len(items) + 1) * math.ulp(self.budget), smallest / 100))
        scales = [self.scales[item] for item in items]
        if self.law == "std" and any(scales):
            return stats.norm.sf(float(room) / math.hypot(*scales))
        return float(uniform_tail(scales, room))

    def figure(self, items):
        """The value, or the total distance."""
        rows = self.table[list(items)]
        best = rows.min(0, initial=np.inf) if self.has_distances else rows.max(0, initial=0)
        if np.isinf(best).any():
            return math.inf
        return sum(Fraction(x) * Fraction(w) for x, w in zip(best, self.values, strict=True))

    def optimum(self):
        items = sorted(set(range(self.n)) - set(self.given["exclude"]))
        sizes = range((self.given["max_items"] or self.n) + 1)
        sets = [chosen for size in sizes for chosen in itertools.combinations(items, size)]
        sets.sort(key=self.figure, reverse=not self.has_distances)
        return next(self.figure(chosen) for chosen in sets if self.fits(chosen))

    def fits(self, items):
        if self.alpha == 0.5:  # which a risk may pass by less than its last digit
            return sum(map(Fraction, self.means[list(items)])) <= self.budget
        return self.risk(items) <= self.alpha


def check(case, options):
    """The result; or None where it is rightly refused."""
    best = case.optimum()
    try:
        result = solve(**case.given, **options)
    except InputError as error:
        message = str(error)
    else:
        check_figures(case, result)
        check_claims(case, result, best)
        return result
    if "route to" in message:
        assert best == math.inf
    else:  # the best value itself is too large for floats to hold its small parts
        assert "floats cannot add" in message
        assert best > 1e12 * float(message.split("such as ")[1].split()[0]), message
    return None


def check_figures(case, result):
    chosen = result.selection
    assert not set(chosen) & set(case.given["exclude"])
    assert result.risk >= case.risk(chosen, 1) * (1 - 1e-6)
    assert result.risk <= case.risk(chosen, -1) * (1 + 1e-6) + 1e-300
    assert result.risk <= case.alpha
    assert result.expected_weight == math.fsum(case.means[chosen])
    stated = result.total_distance if case.has_distances else result.value
    figure = float(case.figure(chosen))
    assert (math.inf if stated is None else stated) == pytest.approx(figure, rel=1e-14, abs=0)


def check_claims(case, result, best):
    figure = case.figure(result.selection)
    if not case.has_distances:
        assert result.upper_bound >= best * Fraction(1 - 1e-14)
        assert not result.optimal or figure >= best * Fraction(1 - 1e-14)
    elif result.total_distance is not None:
        assert result.distance_bound <= best * Fraction(1 + 1e-14)
        assert not result.optimal or figure <= best * Fraction(1 + 1e-14)
    else:
        assert not result.optimal or best == math.inf


@pytest.mark.parametrize("shape", SHAPES[1:])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_wide_worths(objective, shape):
    for seed, (n, options) in itertools.product(SEEDS, zip([8, 7, 7, 14], METHODS, strict=True)):
        check(Case(n, objective, shape, LAWS[seed % 3], "ordinary", seed), options)


@pytest.mark.parametrize("shape", SHAPES[1:])
@pytest.mark.parametrize("law", LAWS)
def test_wide_costs_are_never_refused_and_few_items_are_proven(law, shape):
    for seed, (n, options) in itertools.product(SEEDS, zip([8, 7, 7, 14], METHODS, strict=True)):
        result = check(Case(n, OBJECTIVES[seed % 2], "ordinary", law, shape, seed), options)
        assert result.optimal or options, seed


@pytest.mark.parametrize("shape", SHAPES[1:])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_both_at_once(objective, shape):
    for seed in SEEDS:
        check(Case(8 + 6 * (seed % 2), objective, shape, LAWS[seed % 3], shape, seed), {})


@pytest.mark.parametrize("shape", SHAPES[1:])
def test_the_proof_by_itself(shape, unaided):
    for seed in SEEDS:
        for worths, costs in [("ordinary", shape), (shape, "ordinary")]:
            case = Case(9, OBJECTIVES[seed % 2], worths, LAWS[seed % 3], costs, seed)
            check(case, {"iterations": 1})
