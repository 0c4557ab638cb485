"""The bar that shows a long run's value, bound and gap."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from chance_pareto.api.summary import number
from chance_pareto.model import SetFunction
from chance_pareto.search.monitor import Monitor, gap_of

LAYOUT = "Searching {percentage:3.0f}% {bar} {elapsed}{postfix}"


@contextmanager
def progress_bar(function: SetFunction, watch: Monitor) -> Iterator[None]:
    """On standard error, if that is a terminal."""
    with tqdm(
        total=1.0, bar_format=LAYOUT, delay=0.5, miniters=0, leave=False, disable=None
    ) as bar:

        def show(share: float) -> None:
            bar.set_postfix_str(standing(function, watch.value, watch.bound), refresh=False)
            bar.update(max(share - bar.n, 0))

        watch.on_progress = show
        try:
            yield
        finally:
            watch.on_progress = None


def standing(function: SetFunction, value: float, bound: float) -> str:
    name, shown = (
        ("value", function.value_at)
        if function.ceiling is None
        else ("distance", function.distance_at)
    )
    limit = f"bound {number(shown(bound))}"
    if value == -math.inf:
        return limit
    return (
        f"{name} {number(shown(value))}, {limit}, gap {max(gap_of(function, value, bound), 0):.2%}"
    )
