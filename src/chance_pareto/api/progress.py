"""The bar that shows a long run's value, bound and gap."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from chance_pareto.api.summary import number
from chance_pareto.search.monitor import Monitor, Scale

LAYOUT = "Searching {percentage:3.0f}% {bar} {elapsed}{postfix}"


@contextmanager
def progress_bar(monitor: Monitor) -> Iterator[None]:
    """On standard error, if that is a terminal."""
    with tqdm(
        total=1.0, bar_format=LAYOUT, delay=0.5, miniters=0, leave=False, disable=None
    ) as bar:

        def show(share: float) -> None:
            bar.set_postfix_str(
                standing(monitor.scale, monitor.value, monitor.bound), refresh=False
            )
            bar.update(max(share - bar.n, 0))

        monitor.on_progress = show
        try:
            yield
        finally:
            monitor.on_progress = None


def standing(scale: Scale, value: float, bound: float) -> str:
    name, shown = scale.figure_name, scale.figure_at
    limit = f"bound {number(shown(bound))}"
    if value == -math.inf:
        return limit
    return f"{name} {number(shown(value))}, {limit}, gap {max(scale.gap(value, bound), 0):.2%}"
