"""The library's one entry point."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

from chance_pareto.bounds import upper_bound
from chance_pareto.loading import load_function, load_weights
from chance_pareto.result import Result, collect_result
from chance_pareto.settings import resolve
from chance_pareto.solver import answer


def solve(
    problem: Any,
    weights: Any = None,
    *,
    budget: float | str,
    alpha: float,
    scenarios: Any = None,
    objective: str = "graph-coverage",
    values: Any = None,
    items: Iterable[Hashable] | None = None,
    largest_component: bool = False,
    algorithm: str = "hybrid",
    evaluator: str | None = None,
    samples: int | None = None,
    iterations: int | None = None,
    seed: int = 1,
    trace: bool = False,
    progress: bool = False,
) -> Result:
    """Choose the subset of most value whose cost exceeds the budget with probability <= alpha.

    Args:
        problem: A path, a networkx graph, a matrix or a mapping, as `objective` needs. Or a
            monotone submodular function of a frozenset of `items`.
        weights: "iid", "degree", or a table of costs (a path, a DataFrame, a mapping of columns
            or a structured array) with `mean` and either `dispersion` (uniform) or `std` (normal).
        budget: A number, or arithmetic in the number of items, such as "200*n".
        alpha: The permitted probability of exceeding the budget.
        scenarios: In place of `weights`, observed costs: a column an item, a row an observation.
        objective: "graph-coverage", "set-coverage" or "facility-location".
        values: What each vertex or element is worth when covered; 1 by default.
        items: The labels that a Python function chooses among.
        largest_component: Use a graph's largest connected component alone.
        algorithm: One of `ALGORITHMS`.
        evaluator: One of `EVALUATORS`. The default is the tightest sound one for the weights, or
            "sampling" if `samples` is given.
        samples: T, the number of scenarios of the sampling evaluator.
        iterations: The length of the search.
        seed: The same arguments and seed give the same result.
        trace: Keep the offspring that entered the population, as `Result.trace`.
        progress: Show a bar during long work, if standard error is a terminal.

    Raises:
        InputError: With the cause, if an argument or a file cannot be used.

    >>> import networkx as nx
    >>> result = solve(nx.path_graph(9), "iid", budget="4.5*n", alpha=0.1)
    >>> result.selection, result.value, result.upper_bound
    ([1, 4, 7], 9, 9)
    >>> round(result.risk, 4)
    0.0784
    """
    function, given_order = load_function(
        problem, objective, values=values, items=items, largest_component=largest_component
    )
    costs = load_weights(function, weights, scenarios, given_order)
    settings = resolve(
        function,
        costs,
        budget=budget,
        alpha=alpha,
        algorithm=algorithm,
        evaluator=evaluator,
        samples=samples,
        iterations=iterations,
        seed=seed,
    )
    entered = array("d") if trace else None
    with _progress_bar("Searching", progress) as show:
        found = answer(function, costs, settings, trace=entered, on_progress=show)
    with _progress_bar("Bounding", progress) as show:
        bound = upper_bound(function, costs, settings.budget, settings.alpha, show)
    return collect_result(function, costs, settings, found, bound, entered)


@contextmanager
def _progress_bar(title: str, wanted: bool) -> Iterator[Callable[[float], object] | None]:
    if not wanted:
        yield None
        return
    layout = "{desc} {percentage:3.0f}% {bar} {elapsed}, {remaining} left"
    with tqdm(
        total=1.0, desc=title, bar_format=layout, delay=0.5, leave=False, disable=None
    ) as bar:
        yield lambda share: bar.update(share - bar.n)
