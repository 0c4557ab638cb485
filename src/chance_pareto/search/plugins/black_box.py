"""A run as a user's function sees it."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import cast

import numpy as np
from numpy.typing import NDArray

from chance_pareto.errors import InputError
from chance_pareto.kernel.probe import Probe
from chance_pareto.search.monitor import Stop
from chance_pareto.search.run import Run

Items = Iterable[int] | NDArray[np.bool_] | NDArray[np.integer]

# The search has its own copy of these, so it would never see a change.
_READ_ONLY = frozenset(
    {"n", "labels", "budget", "alpha", "target", "means", "variances", "evaluations_left"}
)


class RunIsOver(BaseException):
    """It ends the user's function, even one that catches every Exception."""


class BlackBox:
    """The argument of a user's algorithm. It keeps the best feasible set that it has evaluated.

    What describes the problem cannot be changed. Any other attribute is the algorithm's to set.

    Attributes:
        n: The number of items. They are numbered from 0, in the order of `labels`.
        budget: A set is feasible if its weight is at most this.
        alpha: The permitted risk.
        target: None; or the value to reach with the least weight. The budget is then ample.
        means: Each item's expected cost.
        variances: The variance of each item's cost. For scenarios, that of the rows searched on.
        random: A generator that depends on the problem, the settings and the seed alone.
    """

    def __init__(self, run: Run) -> None:
        self.labels, self.n = tuple(run.problem.objective.labels), run.problem.n_items
        self.budget, self.alpha = run.settings.budget, run.settings.alpha
        self.target = run.problem.target and run.problem.target.score
        self.means = np.array(run.problem.costs.means)
        self.variances = np.array(run.problem.costs.variances)
        # Compared later, not locked: compiled code often refuses to read a read-only array.
        self._originals = {"means": self.means.copy(), "variances": self.variances.copy()}
        self.random = np.random.default_rng(int.from_bytes(run.key))
        self._probe, self._stretches = Probe(run.archive), run.stretches()
        self._done, self._pause, self._limit = 0, 0, run.settings.iterations
        self._stop: Stop | None = None
        self._monitored = run if run.monitor.time_limit or run.monitor.gap is not None else None

    def __setattr__(self, name: str, value: object) -> None:
        if name in _READ_ONLY and hasattr(self, name):
            raise _unchangeable(name)
        object.__setattr__(self, name, value)

    def __delattr__(self, name: str) -> None:
        if name in _READ_ONLY:
            raise _unchangeable(name)
        object.__delattr__(self, name)

    @property
    def evaluations_left(self) -> int:
        return self._limit - self._done

    def evaluate(self, items: Items) -> tuple[float, float]:
        """The value and the weight of a set: item numbers, or a Boolean mask of length n.

        The fewer items differ from the set before, the quicker it is. Included items count as
        in and excluded ones as out, whatever is passed. A set that breaks another limit weighs more
        than the budget. Once no evaluation or no time is left, a call ends the algorithm.
        """
        try:
            if run := self._monitored:  # the function may have slowed down since the last pause
                run.monitor.value = run.archive.best_value
                run.monitor.check()
            if self._done == self._pause:
                self._pause = next(self._stretches).stop
            if self._done >= self._limit:
                raise RunIsOver
            found = self._probe.evaluate(np.packbits(self._mask(items), bitorder="little").data)
        except StopIteration:
            raise RunIsOver from None
        except Stop as stop:
            self._stop, self._limit = stop, self._done
            raise RunIsOver from None
        self._done += 1
        return found

    def _warn_of_changes(self) -> None:
        """It is no error, as the arrays are copies, and an algorithm may use them as scratch."""
        for name, original in self._originals.items():
            if not np.array_equal(getattr(self, name), original):
                warnings.warn(
                    f"the algorithm wrote into run.{name}, which changes no item's cost. "
                    f"Work on a copy: run.{name}.copy()",
                    stacklevel=2,
                )

    def _mask(self, items: Items) -> NDArray[np.bool_]:
        if not isinstance(items, np.ndarray):
            if isinstance(items, Mapping):
                raise InputError("evaluate takes item numbers, or a Boolean mask, and no mapping")
            items = np.array(list(items) if isinstance(items, Iterable) else items)
        if items.dtype.kind == "b" and items.shape == (self.n,):
            return cast("NDArray[np.bool_]", items)
        if items.ndim != 1 or (items.size and items.dtype.kind not in "iu"):
            raise InputError(
                f"evaluate takes item numbers, or a Boolean mask of length {self.n}, and got "
                f"{items.dtype} of shape {items.shape}"
            )
        mask = np.zeros(self.n, np.bool_)
        if items.size:
            lowest, highest = items.min(), items.max()
            if lowest < 0 or highest >= self.n:
                wrong = lowest if lowest < 0 else highest
                raise InputError(f"there is no item {wrong}; they go from 0 to {self.n - 1}")
            if highest <= 1 and items.size == self.n > 2:
                raise InputError(
                    f"{self.n} zeros and ones could be item numbers or a mask. For a mask, pass "
                    "them with dtype=bool"
                )
            mask[items] = True
        return mask


def _unchangeable(name: str) -> InputError:
    return InputError(
        f"an algorithm cannot change run.{name}: the problem and its limits are those given to "
        "solve, or in the study's config. Keep a value of your own under another name."
    )


def run_function(function: Callable[[BlackBox], object], run: Run) -> None:
    box = BlackBox(run)
    try:
        with suppress(RunIsOver):
            if function(box) is not None and not box._done:
                raise InputError("what the algorithm returns is ignored; pass sets to run.evaluate")
    finally:
        box._limit = box._done  # for a function that has kept it
    box._warn_of_changes()
    if box._stop:
        raise box._stop
