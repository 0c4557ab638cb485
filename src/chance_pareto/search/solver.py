"""One run from start to answer. The library, the command and the pipeline all come through here."""

import math
from array import array
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, NotRequired, TypedDict

from chance_pareto.audit import Claim, Figures, checked_figures
from chance_pareto.errors import InputError
from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.model import Samples, SetFunction, Weights
from chance_pareto.risk import Risk
from chance_pareto.risk.tails import risk_of
from chance_pareto.search.algorithms import declared
from chance_pareto.search.assembly import make_archive
from chance_pareto.search.cutting import cut_back
from chance_pareto.search.engine import Outcome, search
from chance_pareto.search.monitor import Monitor, OnProgress
from chance_pareto.search.run import MakeProver
from chance_pareto.search.settings import Settings

if TYPE_CHECKING:
    from chance_pareto.search.plugins.plugin import Plugin


class Answer(NamedTuple):
    outcome: Outcome
    place: int  # of the chosen member in the archive; those above it were not certified
    risk: Risk
    certified: list[Risk] | None  # for observed weights: the risk of each member up to `place`
    figures: Figures  # as the last check has worked them out


class RunFacts(TypedDict):
    """What a result and a stored record share."""

    n: int
    budget: float
    alpha: float
    algorithm: str
    evaluator: str
    samples: int | None
    iterations: int
    seed: int
    value: float
    size: int
    weight: float
    expected_weight: float
    risk: float
    risk_kind: str
    population: int
    seconds: float
    selection: list[Hashable]
    total_distance: NotRequired[float]


def answer(
    function: SetFunction,
    weights: Weights,
    settings: Settings,
    samples: Samples | None = None,
    *,
    trace: "array[float] | None" = None,
    on_progress: OnProgress | None = None,
    watch: Monitor | None = None,
    make_prover: MakeProver | None = None,
    plugin: "Plugin | None" = None,
) -> Answer:
    """Samples that are needed and not given are drawn."""
    watch = watch or Monitor(function)
    watch.on_progress = on_progress or watch.on_progress
    if weights.are_observed:
        return _certified_answer(function, weights, settings, trace, watch, plugin)
    risk = risk_of(function.include, weights, settings.budget, settings.alpha)
    if risk.probability > settings.alpha:
        chance = "" if weights.are_certain else f" with probability {risk.probability:.3g}"
        raise _cannot_fit(function, weights, settings, f"exceed it{chance}")
    if settings.samples and samples is None:
        from chance_pareto.model.samples import draw_samples  # needs NumPy

        samples = draw_samples(weights, settings.samples)
    problem = function, weights, settings, samples
    outcome = search(*problem, trace=trace, watch=watch, make_prover=make_prover, plugin=plugin)
    if not (watch.was_interrupted and function.function):  # which would take a call for each item
        _tidy(outcome.archive, -1, weights, settings)
    risk = risk_of(outcome.archive.items(-1), weights, settings.budget, settings.alpha)
    if risk.probability > settings.alpha:
        cut_back(outcome.archive, weights, settings)
        risk = risk_of(outcome.archive.items(-1), weights, settings.budget, settings.alpha)
        watch.value = outcome.archive.point(-1)[0]
    place = len(outcome.archive) - 1
    figures = _checked(function, weights, settings, outcome.archive, place, risk)
    return Answer(outcome, place, risk, None, figures)


def _checked(
    function: SetFunction,
    weights: Weights,
    settings: Settings,
    archive: Archive,
    place: int,
    risk: Risk,
) -> Figures:
    score, items = archive.point(place)[0], archive.items(place)
    claim = Claim(items, score, risk.probability, settings.budget, settings.samples)
    return checked_figures(function, weights, claim)


def _cannot_fit(
    function: SetFunction, weights: Weights, settings: Settings, fault: str
) -> InputError:
    names = ", ".join(repr(function.labels[item]) for item in function.include[:3])
    expected = weights.expected(len(function.labels))
    cost = sum(expected[item] for item in function.include)
    return InputError(
        f"the included items ({names}{', ...' * (len(function.include) > 3)}) do not fit the "
        f"budget of {settings.budget:,.10g}: at an expected cost of {cost:,.10g}, they {fault}. "
        "Include fewer, or raise the budget."
    )


def _tidy(archive: Archive, place: int, weights: Weights, settings: Settings) -> bool:
    """Drop a member's items that add nothing, the dearest first. If any goes, it ends the archive.

    An algorithm whose answers are not tidied loses only those that cost nothing either.
    """
    means, is_tidied = weights.arrays["means"], declared(settings.algorithm).is_tidied
    items = [item for item in archive.items(place) if is_tidied or not means[item]]
    walker, dropped = Walker(archive, place=place), False
    # A part of a feasible set is feasible, even where the prover found it and the evaluator balks.
    is_monotone = is_tidied and settings.tail <= 0.5 and not settings.samples
    limit = math.inf if is_monotone else archive.budget
    for item in sorted(items, key=lambda item: -means[item]):
        dropped |= walker.loss(item) == 0 and walker.flip_within(item, limit, offer=False)
    if dropped:
        walker.end_archive()
    return dropped


def _certified_answer(
    function: SetFunction,
    weights: Weights,
    settings: Settings,
    trace: "array[float] | None",
    watch: Monitor,
    plugin: "Plugin | None",
) -> Answer:
    from chance_pareto.risk.certification import certified_prefix, split  # needs NumPy

    assert settings.samples
    parts = split(weights, len(function.labels), settings.samples, settings.alpha)
    searched = function, parts.weights, settings._replace(alpha=parts.alpha), parts.samples

    def certified(members: Iterable[Sequence[int]]) -> list[Risk]:
        return certified_prefix(members, parts.held_out, settings.budget, settings.alpha)

    # The included items are the first set of the fixed order in which sets are tested.
    if not (first := certified([function.include])):
        raise _cannot_fit(function, weights, settings, "exceed it in too many scenarios")
    outcome = search(*searched, trace=trace, watch=watch, plugin=plugin)
    archive = outcome.archive
    risks = certified(map(archive.items, range(len(archive))))
    if not risks:
        # Sets of the same weight had replaced the first, and the lightest of them failed.
        outcome, risks = outcome._replace(archive=make_archive(*searched)), first
    elif not watch.was_interrupted and _tidy(archive, len(risks) - 1, parts.weights, settings):
        # A part of a certified set costs no more in any scenario, so it passes too.
        risks = certified(map(archive.items, range(len(archive))))
    place = len(risks) - 1
    figures = _checked(function, weights, settings, outcome.archive, place, risks[-1])
    return Answer(outcome, place, risks[-1], risks, figures)


def describe(function: SetFunction, settings: Settings, found: Answer) -> RunFacts:
    archive, figures = found.outcome.archive, found.figures
    _, weight, size, *_ = archive.point(found.place)
    facts = RunFacts(
        n=len(function.labels),
        budget=settings.budget,
        alpha=settings.alpha,
        algorithm=settings.algorithm,
        evaluator=settings.evaluator,
        samples=settings.samples,
        iterations=settings.iterations,
        seed=settings.seed,
        value=figures.value,
        size=size,
        weight=weight,
        expected_weight=figures.expected_cost,
        risk=found.risk.probability,
        risk_kind=found.risk.kind,
        population=archive.other_population or len(archive),
        seconds=found.outcome.seconds,
        selection=[function.labels[item] for item in archive.items(found.place)],
    )
    if figures.total_distance is not None:
        facts["total_distance"] = figures.total_distance
    return facts
