"""One run from start to answer. The library, the command and the pipeline all come through here."""

from array import array
from collections.abc import Hashable
from typing import NamedTuple, TypedDict

from chance_pareto.model import Samples, SetFunction, Weights
from chance_pareto.risk import Risk, true_risk
from chance_pareto.search.assembly import make_archive
from chance_pareto.search.engine import Outcome, search
from chance_pareto.search.run import OnProgress
from chance_pareto.search.settings import Settings


class Answer(NamedTuple):
    outcome: Outcome
    place: int  # of the chosen member in the archive; those above it were not certified
    risk: Risk
    certified: list[Risk] | None  # for observed weights: the risk of each member up to `place`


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


def answer(
    function: SetFunction,
    weights: Weights,
    settings: Settings,
    samples: Samples | None = None,
    *,
    trace: "array[float] | None" = None,
    on_progress: OnProgress | None = None,
) -> Answer:
    """Samples that are needed and not given are drawn."""
    if weights.are_observed:
        return _certified_answer(function, weights, settings, trace, on_progress)
    if settings.samples and samples is None:
        from chance_pareto.model.samples import draw_samples  # needs NumPy

        samples = draw_samples(weights, settings.samples)
    outcome = search(function, weights, settings, samples, trace=trace, on_progress=on_progress)
    items = outcome.archive.items(-1)
    means, scales = weights.arrays["means"], weights.arrays["scales"]
    risk = true_risk(
        weights.distribution, [means[i] for i in items], [scales[i] for i in items], settings.budget
    )
    return Answer(outcome, len(outcome.archive) - 1, risk, None)


def _certified_answer(
    function: SetFunction,
    weights: Weights,
    settings: Settings,
    trace: "array[float] | None",
    on_progress: OnProgress | None,
) -> Answer:
    from chance_pareto.risk.certification import certified_prefix, split  # needs NumPy

    assert settings.samples
    parts = split(weights, len(function.labels), settings.samples, settings.alpha)
    searched = function, parts.weights, settings._replace(alpha=parts.alpha), parts.samples
    outcome = search(*searched, trace=trace, on_progress=on_progress)
    members = map(outcome.archive.items, range(len(outcome.archive)))
    risks = certified_prefix(members, parts.held_out, settings.budget, settings.alpha)
    if not risks:
        # Sets of weight zero had replaced the empty set, and the first of them failed.
        outcome, risks = outcome._replace(archive=make_archive(*searched)), [Risk(0.0, "exact")]
    return Answer(outcome, len(risks) - 1, risks[-1], risks)


def describe(function: SetFunction, settings: Settings, found: Answer) -> RunFacts:
    archive = found.outcome.archive
    value, weight, size, mean, *_ = archive.point(found.place)
    return RunFacts(
        n=len(function.labels),
        budget=settings.budget,
        alpha=settings.alpha,
        algorithm=settings.algorithm,
        evaluator=settings.evaluator,
        samples=settings.samples,
        iterations=settings.iterations,
        seed=settings.seed,
        value=int(value) if function.integral else value,
        size=size,
        weight=weight,
        expected_weight=mean,
        risk=found.risk.probability,
        risk_kind=found.risk.kind,
        population=len(archive),
        seconds=found.outcome.seconds,
        selection=[function.labels[item] for item in archive.items(found.place)],
    )
