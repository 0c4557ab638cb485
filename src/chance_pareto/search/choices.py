"""How to search: the user's options, and the settings that they come to on a problem."""

import math
from typing import Annotated, Any, NamedTuple

from chance_pareto.errors import InputError
from chance_pareto.options import (
    SWITCH,
    YES_OR_NO,
    Form,
    Option,
    from_the_grid,
    number,
    whole,
)
from chance_pareto.problem import Objective, Problem
from chance_pareto.problem.costs.base import DEFAULT_SAMPLES
from chance_pareto.search.algorithms import (
    ALGORITHM_REGISTRY,
    DEFAULT_ALGORITHM,
    declared,
    is_plugin,
)
from chance_pareto.search.evaluators import (
    EVALUATOR_REGISTRY,
    OWN_FUNCTION,
    SAMPLING,
    TIGHTEST_FIRST,
    declared_evaluator,
    default_evaluator,
)
from chance_pareto.search.params import Params, checked_params, in_words
from chance_pareto.search.settings import Settings

PAPER_ITERATIONS = 1_500_000
ITERATIONS_IN_PYTHON = 50_000
MAX_ITERATIONS = 10**12
MAX_SAMPLES = 10**7
DRAWING_SHARE, FEWEST_SAMPLES = 0.15, 50  # of a time limit, for a slow simulator
MAX_SEED = 2**64 - 1
# They cut a run short or back, and leave its draws as they are.
ENDINGS = "time_limit", "gap", "certify"


def _checked_algorithm(name: str, given: Any) -> Any:
    return given if is_plugin(given) else ALGORITHM_REGISTRY.named(str(given)).name


def _checked_evaluator(name: str, given: Any) -> Any:
    return given if is_plugin(given) else EVALUATOR_REGISTRY.named(given).name


def _checked_time_limit(name: str, given: Any) -> float | None:
    seconds: float = _SECONDS.check(name, given)
    return None if seconds == math.inf else seconds


def _checked_gap(name: str, given: Any) -> float:
    share: float = 0.0 if given is None else _SHARE.check(name, given)
    return share


_NO_FORMULA = r"^[^=+@\s-]"  # the name goes into a study's CSV files
_WANTED = "an algorithm's name, FILE.py:NAME or FILE.pyx:NAME"
_ALGORITHM = Form(
    {}, {"type": "string", "pattern": _NO_FORMULA, "description": _WANTED}, _checked_algorithm
)
_EVALUATOR = Form(
    {},
    {"type": "string", "pattern": _NO_FORMULA, "description": "an evaluator's name, or FILE:NAME"},
    _checked_evaluator,
)
_PARAMS = Form(
    {"action": "append"},
    {"type": "object", "description": "a mapping, such as {flips: [1, 2]}"},
    checked_params,
)
_SECONDS = number("a positive number of seconds", lambda seconds: seconds > 0)
_SHARE = number("a share from 0 to below 1, such as 0.01 for 1%", lambda share: 0 <= share < 1)


class Search(NamedTuple):
    """None stands for a default that depends on the problem."""

    algorithm: Annotated[
        str,
        Option(_ALGORITHM, "NAME", "listed below (default: %(default)s)"),
    ] = DEFAULT_ALGORITHM
    evaluator: Annotated[
        str | None,
        Option(
            _EVALUATOR,
            "NAME",
            "listed below (default: sampling with --samples, or else the first of "
            f"{', '.join(TIGHTEST_FIRST)} that suits the costs)",
        ),
    ] = None
    samples: Annotated[
        int | None,
        Option(
            from_the_grid(whole(1, MAX_SAMPLES)),
            "T",
            f"scenarios of the sampling evaluator (default: {DEFAULT_SAMPLES})",
        ),
    ] = None
    iterations: Annotated[
        int | None,
        Option(
            from_the_grid(whole(0, MAX_ITERATIONS)),
            "N",
            f"length of the search (default: at most {PAPER_ITERATIONS:,})",
        ),
    ] = None
    seed: Annotated[
        int, Option(from_the_grid(whole(0, MAX_SEED)), "S", "for the random choices (default: 1)")
    ] = 1
    time_limit: Annotated[
        float | None,
        Option(
            _SECONDS._replace(check=_checked_time_limit),
            "S",
            "search until the answer is proven, or for S seconds in all (default: a fixed work)",
        ),
    ] = None
    certify: Annotated[
        bool | None,
        # The costs declare its flag, since it also says what scenarios are.
        Option(YES_OR_NO._replace(flag=None), None, "cut a sampled answer back until it fits"),
    ] = None
    gap: Annotated[
        float,
        Option(
            _SHARE._replace(check=_checked_gap),
            "G",
            "stop once proven within this share of the optimum, such as 0.01",
        ),
    ] = 0
    params: Annotated[
        Params | None,
        Option(_PARAMS, "NAME=VALUE", "for an algorithm of your own; repeat it", also="param"),
    ] = None
    fresh_samples: Annotated[
        bool, Option(from_the_grid(SWITCH), None, "draw samples of its own for each seed")
    ] = False

    def check_params(self) -> None:
        if self.params and self.algorithm in ALGORITHM_REGISTRY:
            raise InputError(
                f"{self.algorithm} takes no params, such as {in_words(self.params)}. They are for "
                "an algorithm of your own"
            )

    @property
    def needs_bound(self) -> bool:
        """Whether the search itself looks at one."""
        return declared(self.algorithm).proves or bool(self.gap)


def settings_for(problem: Problem, search: Search) -> Settings:
    costs, samples, iterations = problem.costs, None, search.iterations
    problem.check_alpha()
    name = search.evaluator or (SAMPLING if search.samples else default_evaluator(costs))
    if refusal := declared_evaluator(name)._replace(name=name).refusal(costs.offers):
        raise InputError(refusal)
    if declared_evaluator(name).takes_samples:
        samples = costs.sample_count(search.samples, problem.alpha)
        if search.time_limit and not search.samples:
            in_time = costs.rows_within(DRAWING_SHARE * search.time_limit)
            samples = int(min(samples, max(in_time, FEWEST_SAMPLES)))
    if iterations is None:
        rows = samples or costs.rows_in_a_weight
        iterations = _usual_iterations(problem.as_given.objective, search.algorithm, rows)
        if declared_evaluator(name) is OWN_FUNCTION:
            iterations = min(iterations, 500 * problem.n_items, ITERATIONS_IN_PYTHON)
    goal = problem.budget, problem.alpha
    return Settings(*goal, search.algorithm, name, samples, iterations, search.seed)


def _usual_iterations(objective: Objective, algorithm: str, samples: int | None) -> int:
    """The paper's number, or else what takes a few seconds."""
    if objective.usual_iterations:
        return objective.usual_iterations
    if not declared(algorithm).fits_its_effort:
        return PAPER_ITERATIONS
    cost_of_flip = max(objective.entries_an_item + (samples or 0) / 4, 1)
    affordable = math.ceil(objective.usual_work / cost_of_flip)
    return min(PAPER_ITERATIONS, 10_000 * objective.n_items, affordable)
