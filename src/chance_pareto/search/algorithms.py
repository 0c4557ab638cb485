"""The algorithms. Each is a function of a `Run`, which leaves its sets in the run's archive."""

from typing import NamedTuple

from chance_pareto.kernel.selection import SELECTIONS
from chance_pareto.model.registry import Registry


class Algorithm(NamedTuple):
    name: str
    title: str  # in tables and figures
    help: str
    code: str
    iterates: bool = True
    fits_its_effort: bool = False  # its default number of iterations depends on the problem
    proves: bool = False  # it works with the prover, and ends when its answer is proven
    is_tidied: bool = False  # of items that add nothing; the others' answers stay as published
    seconds_per_million: float = 2  # iterations, at the slowest on the paper's graphs


ALGORITHM_REGISTRY = Registry(
    "algorithm",
    *(
        Algorithm(name, vars(rule).get("title", name), rule.__doc__ or "", "search.gsemo:evolve")
        for name, rule in SELECTIONS.items()
    ),
    Algorithm(
        "greedy",
        "greedy",
        "Lazy greedy by gain for weight, guarded by the best single item.",
        "search.greedy:run_greedy",
        iterates=False,
        is_tidied=True,
    ),
    Algorithm(
        "hybrid",
        "hybrid",
        "Greedy, local search, and branch and bound. It stops when its answer is proven.",
        "search.hybrid:run_hybrid",
        fits_its_effort=True,
        proves=True,
        is_tidied=True,
        seconds_per_million=6,
    ),
)
ALGORITHMS = tuple(ALGORITHM_REGISTRY)
DEFAULT_ALGORITHM = "hybrid"
