"""From a user's choices to a run's settings.

They are checked once, by `checked_choices`, as early as the caller can. `settle` then
fills in what depends on the problem. No later step checks either.
"""

import math
import operator
from typing import NamedTuple

from chance_pareto.errors import InputError
from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.budget import budget_value, canonical_budget
from chance_pareto.model.objectives import OBJECTIVE_REGISTRY
from chance_pareto.risk import SIGNIFICANCE
from chance_pareto.search.algorithms import ALGORITHM_REGISTRY, DEFAULT_ALGORITHM, declared
from chance_pareto.search.evaluators import EVALUATOR_REGISTRY, SAMPLING, default_evaluator
from chance_pareto.search.settings import Settings

PAPER_ITERATIONS = 1_500_000
DEFAULT_SAMPLES = 1000
MAX_ITERATIONS = 10**12
MAX_SAMPLES = 10**7
MAX_CASCADES = 10**8
MAX_SEED = 2**64 - 1
MIN_ALPHA = 1e-100
# Enough observed rows to place the quantile; more would slow the search and weaken the certificate.
SEARCH_ROWS, SEARCH_ROWS_IN_TAIL = 1000, 20


class Choices(NamedTuple):
    """None stands for the default."""

    budget: str | float
    alpha: float  # 0 if none was given
    algorithm: str
    evaluator: str | None
    samples: int | None
    iterations: int | None
    seed: int


def checked_choices(
    budget: str | float,
    alpha: str | float | None,
    algorithm: str = DEFAULT_ALGORITHM,
    evaluator: str | None = None,
    samples: int | None = None,
    iterations: int | None = None,
    seed: int = 1,
) -> Choices:
    canonical_budget(budget)
    return Choices(
        budget,
        0.0 if alpha is None else checked_alpha(alpha),
        ALGORITHM_REGISTRY.named(algorithm).name,
        None if evaluator is None else EVALUATOR_REGISTRY.named(evaluator).name,
        None if samples is None else _whole("samples", samples, 1, MAX_SAMPLES),
        None if iterations is None else _whole("iterations", iterations, 0, MAX_ITERATIONS),
        _whole("seed", seed, 0, MAX_SEED),
    )


def settle(function: SetFunction, weights: Weights, choices: Choices) -> Settings:
    budget, alpha, algorithm, name, samples, iterations, seed = choices
    n = len(function.labels)
    if not alpha and not weights.are_certain:
        raise InputError("the costs are uncertain, so give alpha: the permitted risk, such as 0.05")
    evaluator = EVALUATOR_REGISTRY[name or (SAMPLING if samples else default_evaluator(weights))]
    if refusal := evaluator.refusal_of(weights):
        raise InputError(refusal)
    if weights.are_observed:
        samples = search_rows(len(weights.arrays["observations"]) // n, alpha, samples)
    samples = (samples or DEFAULT_SAMPLES) if evaluator.takes_samples else None
    if iterations is None:
        iterations = default_iterations(function, algorithm, samples)
    number = budget_value(budget, n)
    return Settings(number, alpha, algorithm, evaluator.name, samples, iterations, seed)


def resolve(
    function: SetFunction,
    weights: Weights,
    *,
    budget: str | float,
    alpha: str | float,
    algorithm: str = DEFAULT_ALGORITHM,
    evaluator: str | None = None,
    samples: int | None = None,
    iterations: int | None = None,
    seed: int = 1,
) -> Settings:
    """Both steps, for a caller who has the problem already."""
    choices = checked_choices(budget, alpha, algorithm, evaluator, samples, iterations, seed)
    return settle(function, weights, choices)


def default_iterations(function: SetFunction, algorithm: str, samples: int | None) -> int:
    """The paper's number, or else what takes a few seconds."""
    n = len(function.labels)
    if function.function:
        return min(500 * n, 50_000)
    if not declared(algorithm).fits_its_effort:
        return PAPER_ITERATIONS
    work = 3e8 if function.cascades else 1e9  # the last gains on a sample are lost in its noise
    cost_of_flip = len(function.arrays.get("elements", ())) / n + (samples or 0) / 4
    return min(PAPER_ITERATIONS, 10_000 * n, math.ceil(work / max(cost_of_flip, 1)))


def search_rows(rows: int, alpha: float, wanted: int | None) -> int:
    """How many observed rows the search takes. The others certify its answer."""
    to_certify = math.ceil(math.log(SIGNIFICANCE) / math.log1p(-alpha))
    to_search = wanted or math.ceil(1 / alpha)
    if rows < to_certify + to_search:
        raise InputError(
            f"there are {rows:,} scenarios, and alpha = {alpha:g} needs "
            f"{to_certify + to_search:,}: {to_search:,} to search on, and {to_certify:,} more to "
            "certify with 95% confidence"
        )
    plenty = max(SEARCH_ROWS, math.ceil(SEARCH_ROWS_IN_TAIL / alpha))
    return wanted or min(rows // 2, rows - to_certify, plenty)


def checked_alpha(alpha: str | float) -> float:
    number = _number(alpha)
    if not 0 < number < 1:
        raise InputError(f"alpha: {alpha!r} is not a number strictly between 0 and 1")
    if number < MIN_ALPHA:
        raise InputError(f"alpha must be at least {MIN_ALPHA}, not {alpha!r}")
    return number


def checked_limits(time_limit: float | None, gap: float | None) -> tuple[float | None, float]:
    seconds = math.inf if time_limit is None else _number(time_limit)
    if not seconds > 0:
        raise InputError(f"time_limit must be a positive number of seconds, not {time_limit!r}")
    share = 0.0 if gap is None else _number(gap)
    if not 0 <= share < 1:
        raise InputError(f"gap must be a share from 0 to below 1, such as 0.01 for 1%, not {gap!r}")
    return (None if seconds == math.inf else seconds), share


def checked_cascades(
    objective: str, probability: float | None, cascades: int | None
) -> tuple[float | None, int | None]:
    if (probability, cascades) == (None, None):
        return None, None
    if not OBJECTIVE_REGISTRY.named(objective).is_drawn:
        raise InputError(
            f"probability and cascades go with the objective influence, not {objective}"
        )
    number = None if probability is None else _number(probability)
    if number is not None and not 0 <= number <= 1:
        raise InputError(f"probability must be a number from 0 to 1, not {probability!r}")
    return number, None if cascades is None else _whole("cascades", cascades, 2, MAX_CASCADES)


def _number(value: str | float) -> float:
    try:
        return math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def checked_max_items(max_items: int | None) -> int | None:
    return None if max_items is None else _whole("max_items", max_items, 0, MAX_ITERATIONS)


def _whole(name: str, value: float, low: int, high: int) -> int:
    try:
        if isinstance(value, float):
            number = int(value) if value.is_integer() else low - 1
        else:
            number = operator.index(value)
    except TypeError:
        number = low - 1
    if not low <= number <= high:
        raise InputError(f"{name} must be a whole number from {low} to {high:,}, not {value!r}")
    return number
