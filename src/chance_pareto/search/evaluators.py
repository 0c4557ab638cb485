"""The evaluators, and the costs that each can serve."""

from collections.abc import Collection
from typing import NamedTuple

from chance_pareto.kernel.evaluators.surrogates import SURROGATES
from chance_pareto.model.registry import Registry
from chance_pareto.problem import Costs

SAMPLING, THREE_MOMENTS = "sampling", "three-moments"
# What an evaluator may need of the costs, and what to say where they do not offer it.
NEEDS = {
    "variance": "the {0} evaluator needs moments that are known and finite. Observed or simulated "
    "scenarios need the sampling evaluator, not {0}; a law with no variance can take three-moments",
    "light tails": "the {} evaluator needs uniform or normal costs, or independent ones that are "
    "bounded; use chebyshev or sampling",
    "independence": "the {} evaluator needs independent costs; use the default one",
    "symmetry": "the {} evaluator needs uniform or normal costs; use the default one",
    "skew": "the {} evaluator needs independent costs whose skew is known; use the default one",
    "quantile": "the {} evaluator needs normal costs or one common dispersion, or rows that are "
    "the whole law. For unequal dispersions use gaussian-bound, and for other independent "
    "laws three-moments; each is the default there",
}


class Evaluator(NamedTuple):
    name: str
    title: str  # in tables and figures
    help: str
    takes_samples: bool = False  # drawn or observed; the others need a law
    needs: tuple[str, ...] = ()
    is_sound: bool = False  # a set that it accepts has a risk of at most alpha
    is_estimate: bool = False  # so its answer is held to the true risk, and cut back if need be

    def refusal(self, offers: Collection[str]) -> str | None:
        """Why it cannot serve costs that offer these."""
        lacking = [need for need in self.needs if need not in offers]
        return NEEDS[lacking[0]].format(self.name) if lacking else None


EVALUATOR_REGISTRY = Registry(
    "evaluator",
    Evaluator(
        SAMPLING,
        SAMPLING,
        "The quantile of T sampled or observed sums. It is not sound for drawn samples.",
        takes_samples=True,
    ),
    *(
        Evaluator(
            name,
            vars(surrogate).get("title", name),
            surrogate.__doc__ or "",
            needs=surrogate.needs,
            is_sound=surrogate.is_sound,
        )
        for name, surrogate in SURROGATES.items()
    ),
    Evaluator(
        THREE_MOMENTS,
        THREE_MOMENTS,
        "A close estimate from the mean, variance and skew. Its answer is held to the true risk.",
        needs=("skew",),
        is_estimate=True,
    ),
)
EVALUATORS = tuple(EVALUATOR_REGISTRY)
OWN_FUNCTION = Evaluator(
    "FILE:NAME",
    "",
    "Your own: a function of the items and the costs in FILE.py, or an Evaluator in FILE.pyx.",
    takes_samples=True,
)
OWN_CLASS = OWN_FUNCTION._replace(takes_samples=False, needs=("variance",))
STUDIED_EVALUATOR = "search.plugins.evaluator:studied_evaluator"
TIGHTEST_FIRST = ("exact", "gaussian-bound", THREE_MOMENTS, "chebyshev", SAMPLING)


def declared_evaluator(name: str) -> Evaluator:
    """For a name that has been checked. A user's own is never taken to be sound."""
    return EVALUATOR_REGISTRY.get(name, OWN_CLASS if ".pyx:" in name else OWN_FUNCTION)


def default_evaluator(costs: Costs) -> str:
    """The tightest one whose answer keeps the risk within alpha."""
    return costs.usual_evaluator or next(
        name for name in TIGHTEST_FIRST if not EVALUATOR_REGISTRY[name].refusal(costs.offers)
    )
