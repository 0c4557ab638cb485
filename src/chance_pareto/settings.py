"""What defines a run besides its problem: names, defaults and checks."""

import math
import operator
from fractions import Fraction
from typing import Any, NamedTuple

from chance_pareto.budget import budget_value
from chance_pareto.errors import InputError, require_known
from chance_pareto.kernel.selection import SELECTIONS
from chance_pareto.kernel.surrogates import SURROGATES
from chance_pareto.model import SetFunction, Weights

ALGORITHMS = (*SELECTIONS, "greedy", "hybrid")
EVALUATORS = ("sampling", *SURROGATES)

PAPER_ITERATIONS = 1_500_000
DEFAULT_SAMPLES = 1000
MAX_ITERATIONS = 10**12
MAX_SAMPLES = 10**7
MAX_SEED = 2**64 - 1
MIN_ALPHA = 1e-100


class Settings(NamedTuple):
    budget: float
    alpha: float
    algorithm: str
    evaluator: str
    samples: int | None  # for the sampling evaluator alone
    iterations: int
    seed: int


def resolve(
    function: SetFunction,
    weights: Weights,
    *,
    budget: str | float,
    alpha: str | float,
    algorithm: str = "hybrid",
    evaluator: str | None = None,
    samples: int | None = None,
    iterations: int | None = None,
    seed: int = 1,
) -> Settings:
    """Check a user's choices, and fill in those left open."""
    alpha = checked_alpha(alpha)
    require_known("algorithm", algorithm, ALGORITHMS)
    if evaluator is None:
        evaluator = "sampling" if samples is not None else default_evaluator(weights)
    require_known("evaluator", evaluator, EVALUATORS)
    if samples is not None:
        samples = _whole("samples", samples, 1, MAX_SAMPLES)
    if weights.distribution == "observed":
        if evaluator != "sampling":
            raise InputError(f"scenarios need the sampling evaluator, not {evaluator}")
        from chance_pareto.certification import search_rows

        rows = len(weights.arrays["observations"]) // len(function.labels)
        samples = search_rows(rows, alpha, samples)
    samples = (samples or DEFAULT_SAMPLES) if evaluator == "sampling" else None
    if iterations is None:
        iterations = default_iterations(function, algorithm, samples)
    return Settings(
        budget=budget_value(budget, len(function.labels)),
        alpha=alpha,
        algorithm=algorithm,
        evaluator=evaluator,
        samples=samples,
        iterations=_whole("iterations", iterations, 0, MAX_ITERATIONS),
        seed=_whole("seed", seed, 0, MAX_SEED),
    )


def default_evaluator(weights: Weights) -> str:
    """The tightest one that is sound for these weights."""
    if weights.distribution == "observed":
        return "sampling"
    return "exact" if weights.distribution == "normal" or weights.common_scale else "gaussian-bound"


def default_iterations(function: SetFunction, algorithm: str, samples: int | None) -> int:
    """The paper's number, or for `hybrid` and Python functions what takes a few seconds."""
    n = len(function.labels)
    if function.kind == "python":
        return min(500 * n, 50_000)
    if algorithm != "hybrid":
        return PAPER_ITERATIONS
    cost_of_flip = len(function.arrays.get("elements", ())) / n + (samples or 0) / 4
    return min(PAPER_ITERATIONS, 10_000 * n, math.ceil(1e9 / max(cost_of_flip, 1)))


def sample_rank(samples: int, alpha: float) -> int:
    """ceil(T alpha), with alpha as the decimal that was written.

    >>> sample_rank(100, 0.07), math.ceil(100 * 0.07)
    (7, 8)
    """
    return math.ceil(samples * Fraction(repr(alpha)))


def checked_alpha(alpha: Any) -> float:
    try:
        number = float(alpha)
    except (TypeError, ValueError):
        number = math.nan
    if not 0 < number < 1:
        raise InputError(f"alpha must be a number strictly between 0 and 1, not {alpha!r}")
    if number < MIN_ALPHA:
        raise InputError(f"alpha must be at least {MIN_ALPHA}, not {alpha!r}")
    return number


def _whole(name: str, value: Any, low: int, high: int) -> int:
    try:
        whole = isinstance(value, float) and value.is_integer()
        number = operator.index(int(value) if whole else value)
    except TypeError:
        number = low - 1
    if not low <= number <= high:
        raise InputError(f"{name} must be a whole number from {low} to {high:,}, not {value!r}")
    return number
