"""What a user asks for, before anything is read. Each group has the options of one step."""

import math
from collections.abc import Hashable, Iterable, Mapping
from typing import Annotated, Any, NamedTuple, Self

from chance_pareto.errors import InputError
from chance_pareto.model.budget import canonical_budget
from chance_pareto.model.laws import (
    LAW_OF_SCALE,
    LAW_REGISTRY,
    NAMED_LAWS,
    OBSERVED,
    WEIGHT_MODEL_REGISTRY,
)
from chance_pareto.model.objectives import OBJECTIVE_REGISTRY, UNNAMED
from chance_pareto.model.reading import Reading
from chance_pareto.model.rules import checked_limits
from chance_pareto.model.targets import share_in, wish_of
from chance_pareto.options import (
    FILE,
    LABELS,
    SWITCH,
    TEXT,
    YES_OR_NO,
    Form,
    Option,
    as_number,
    checked,
    from_the_grid,
    name_among,
    number,
    whole,
)

MAX_CASCADES = 10**8
MAX_ITEMS = 10**12
MIN_ALPHA = 1e-100


def checked_alpha(alpha: str | float) -> float:
    found = as_number(alpha)
    if not 0 < found < 1:
        raise InputError(f"alpha: {alpha!r} is not a number strictly between 0 and 1")
    if found < MIN_ALPHA:
        raise InputError(f"alpha must be at least {MIN_ALPHA}, not {alpha!r}")
    return found


def is_one_quota(given: object) -> bool:
    """For every element alike, as a number or a share. Any other is a table."""
    is_number = isinstance(given, str) or not hasattr(given, "__len__")
    return share_in(given) is not None or (is_number and not math.isnan(as_number(given)))


def _checked_quota(name: str, given: Any) -> Any:
    if isinstance(given, bool) or (
        is_one_quota(given) and not 0 < (share_in(given) or as_number(given)) < math.inf
    ):
        raise InputError(f"{name} must be a positive number, a share or a table, not {given!r}")
    return given


_ALPHA = Form({}, None, lambda name, given: checked_alpha(given))
_BUDGET = from_the_grid(name_among(canonical_budget))
_PROBABILITY = number("a number from 0 to 1", lambda probability: 0 <= probability <= 1)
_NUMBER_OR_FILE = Form({}, {"type": ["number", "string"], "description": "a number or a path"})
_QUOTA = _NUMBER_OR_FILE._replace(check=_checked_quota)
_TARGET = name_among(wish_of)._replace(
    schema={"type": ["number", "string"], "description": "a value, or a share such as 90%"}
)
_LIMITS = Form(
    {"action": "append"},
    {"type": ["array", "string"], "items": {"type": "string"}, "description": "a list of limits"},
    checked_limits,
)
_SCALES = " or ".join(f"{scale} ({law.help})" for scale, law in LAW_OF_SCALE.items())


class ObjectiveOptions(NamedTuple):
    objective: Annotated[
        str,
        Option(
            name_among(OBJECTIVE_REGISTRY.named),
            "NAME",
            "listed below (default: sum for a table of values and costs, or else %(default)s)",
        ),
    ] = UNNAMED
    values: Annotated[Any, Option(FILE, "FILE", "rows of element,value (default: 1 each)")] = None
    items: Annotated[
        Iterable[Hashable] | None, Option(Form(None, None), None, "those of a Python function")
    ] = None
    largest_component: Annotated[
        bool, Option(SWITCH, None, "drop the graph's other components")
    ] = False
    demand: Annotated[
        Any, Option(FILE, "FILE", "the points to serve, with their values; FILE has the sites")
    ] = None
    quota: Annotated[
        Any,
        Option(
            _QUOTA,
            "Q|FILE",
            "what each element wants: a number, a share such as 30%%, or rows of element,quota",
        ),
    ] = None


class CascadeOptions(NamedTuple):
    probability: Annotated[
        float | None,
        Option(_PROBABILITY, "P", "that influence passes along an arc (default: 1 / in-degree)"),
    ] = None
    cascades: Annotated[
        int | None,
        Option(whole(2, MAX_CASCADES), "N", "to estimate influence by (default: by size)"),
    ] = None


class LimitOptions(NamedTuple):
    max_items: Annotated[
        int | None, Option(whole(0, MAX_ITEMS), "K", "choose at most K; needs no costs or budget")
    ] = None
    include: Annotated[
        Iterable[Hashable] | None, Option(LABELS, "LABEL", "an item that must be in; repeat it")
    ] = None
    exclude: Annotated[
        Iterable[Hashable] | None, Option(LABELS, "LABEL", "an item that must stay out; repeat it")
    ] = None
    limits: Annotated[
        Any,
        Option(
            _LIMITS,
            "RULE",
            "such as 'staff <= 40' or 'count per department <= 3', on the costs' table; repeat it",
            also="limit",
        ),
    ] = None


class CostOptions(NamedTuple):
    weights: Annotated[
        Any,
        Option(
            from_the_grid(TEXT),
            "|".join([*WEIGHT_MODEL_REGISTRY, "FILE"]),
            f"one of the paper's models, or a table with the columns item, mean, and {_SCALES}; "
            "with item, low, likely and high; or with item and cost, for fixed costs",
        ),
    ] = None
    distribution: Annotated[
        str | None,
        Option(
            TEXT._replace(check=lambda name, given: NAMED_LAWS.named(str(given).lower()).name),
            "NAME",
            "of the costs in that table; listed below (default: normal, or triangular)",
        ),
    ] = None
    correlation: Annotated[
        Any, Option(_NUMBER_OR_FILE, "R|FILE", "of every pair of costs, or a matrix (default: 0)")
    ] = None
    scenarios: Annotated[
        Any,
        Option(
            FILE,
            "FILE",
            f"observed costs, {LAW_REGISTRY[OBSERVED].help}; the risk is certified on rows that "
            "the search did not see. Or a simulator, as FILE.py:NAME",
        ),
    ] = None
    certify: Annotated[
        bool | None,
        Option(
            YES_OR_NO,
            None,
            "cut a sampled answer back until its risk is confirmed (default: yes, but not for "
            "sampling from a known law). Scenarios with --no-certify are the whole law",
        ),
    ] = None


class Goal(NamedTuple):
    budget: Annotated[
        float | str | None, Option(_BUDGET, "B", "a number, or arithmetic in n such as 200*n")
    ] = None
    alpha: Annotated[
        float | None,
        Option(_ALPHA, "A", "the permitted risk, between 0 and 1; fixed costs need none"),
    ] = None
    target: Annotated[
        float | str | None,
        Option(
            _TARGET,
            "V",
            "in place of a budget: find the least one that reaches this value, or a share such "
            "as 90%% of all that can be reached",
        ),
    ] = None


class Request(NamedTuple):
    objective: ObjectiveOptions
    cascades: CascadeOptions
    reading: Reading
    limits: LimitOptions
    costs: CostOptions
    goal: Goal

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        """From options by name. Each is checked here, and by no later step."""
        request = cls._make(checked(group, given) for group in cls.__annotations__.values())
        name = request.objective.objective
        if request.cascades != CascadeOptions() and not OBJECTIVE_REGISTRY[name].is_drawn:
            raise InputError(
                f"probability and cascades go with the objective influence, not {name}"
            )
        if request.goal.budget is not None and request.goal.target is not None:
            raise InputError("give a budget or a target, not both: a target finds its own budget")
        return request


def simulator_file(scenarios: object) -> tuple[str, str] | None:
    """The path and the function's name, where scenarios are written as FILE.py:NAME."""
    if not isinstance(scenarios, str):
        return None
    path, _, name = scenarios.rpartition(":")
    if scenarios.endswith(".py") or (path.endswith(".py") and not name.isidentifier()):
        raise InputError(f"write a simulator as FILE.py:NAME, not {scenarios!r}")
    return (path, name) if path.endswith(".py") else None
