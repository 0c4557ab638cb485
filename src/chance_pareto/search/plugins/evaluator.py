"""An evaluator of the user's own: a Python function, or a class in Cython."""

import math
import numbers
import reprlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from types import ModuleType
from typing import Any

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.kernel.evaluator import Evaluator
from chance_pareto.kernel.evaluators.callback import PythonEvaluator
from chance_pareto.model import Samples
from chance_pareto.model.fixed_point import Floats, Items
from chance_pareto.problem import Costs
from chance_pareto.search.algorithms import file_and_name
from chance_pareto.search.evaluators import EVALUATOR_REGISTRY, OWN_CLASS
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.plugins.files import PluginFiles, read_plugin
from chance_pareto.search.plugins.importing import forget, within_the_key
from chance_pareto.search.plugins.loading import (
    is_plain_function,
    loaded,
    name_of,
    unraisable_kept,
    users_code,
    whereabouts,
)
from chance_pareto.search.settings import Settings

LEVELS = 1 << 16  # of a narrow sample, as kernel/evaluators/sampling.pyx has them


class ItemCosts:
    """The second argument of your own evaluator. Its arrays are read-only.

    Attributes:
        means: Each item's expected cost.
        variances: The variance of each item's cost. For scenarios, that of the rows searched on.
        samples: A row for each of the T scenarios, and a column for each item.
        alpha: The permitted risk.
    """

    def __init__(self, costs: Costs, alpha: float, samples: Samples | None) -> None:
        self.means, self.variances = _read_only(costs.means), _read_only(costs.variances)
        self.alpha, self._costs, self._samples = alpha, costs, samples

    @cached_property
    def samples(self) -> Floats:
        assert self._samples
        table = np.reshape(self._samples.table, (len(self.means), -1))
        if table.dtype == np.int16:
            dispersion = self._costs.stored.arrays["scales"][0]
            table = self.means[:, None] + dispersion * (2.0 * table + 1) / LEVELS
        return _read_only(table.T)


EvaluatorFunction = Callable[[Items, ItemCosts], float]


def _read_only(numbers: Any) -> Floats:
    view = np.asarray(numbers, float).view()
    view.flags.writeable = False
    return view


class OwnEvaluator:
    """It serves one run, all of which must be `watched`."""

    def __init__(self, found: Any, name: str, module: ModuleType | None = None) -> None:
        self._failures: list[BaseException] = []
        self._found, self._module = found, module
        self._is_class = isinstance(found, type) and issubclass(found, Evaluator)
        if self._is_class and {"weight", "margin"} & {*dir(found)}:
            raise InputError(f"{name} needs a `cdef` method, in a `cdef class` of a .pyx file")
        if not (self._is_class or is_plain_function(found, 2)):
            raise InputError(f"{name} must be a plain function of two arguments: items and costs")
        self.stream = f"own {name}"  # stands for it in the key of the random generator
        # A built-in name would bring that evaluator's treatment with it.
        self.name = self.stream if name in EVALUATOR_REGISTRY else name
        self.problem = ""  # in words, where a study has several

    def compiled(self, costs: Costs, settings: Settings, samples: Samples | None) -> Evaluator:
        if not self._is_class:
            weigh = self._checked(ItemCosts(costs, settings.alpha, samples))
            return PythonEvaluator(costs.compiled(), settings.tail, weigh, self._forgives)
        declared = OWN_CLASS._replace(name=self.name, needs=getattr(self._found, "needs", ()))
        if refusal := declared.refusal(costs.offers):
            raise InputError(refusal)
        with users_code(self._where):
            made: Evaluator = self._found(costs.compiled(), settings.tail)
        return made

    def _checked(self, costs: ItemCosts) -> Callable[[bytearray], float]:
        def weigh(buffer: bytearray) -> float:
            (items := np.frombuffer(buffer, np.int64)).sort()
            weight = self._found(items, costs)
            if not (isinstance(weight, numbers.Real) and float(weight) > -math.inf):
                raise InputError(
                    f"the evaluator gave {reprlib.repr(weight)} for a set of {len(items)} "
                    "items; it must give a number, or infinity for a set that never fits"
                )
            return float(weight)

        return weigh

    def _forgives(self, error: BaseException) -> bool:
        """The first Ctrl-C ends the search as usual, and the answer must still be weighed."""
        monitor = self._monitor
        monitor.is_cancelled = True
        if isinstance(error, KeyboardInterrupt) and monitor.outlives_ctrl_c:
            is_first, monitor.was_interrupted = not monitor.was_interrupted, True
            if is_first:
                return True
        self._failures.append(error)
        return False

    @contextmanager
    def watched(self, monitor: Monitor, settings: Settings) -> Iterator[None]:
        """A failure of the user's code is raised at the end, in place of whatever came of it."""
        self._monitor = monitor
        more = f"algorithm {settings.algorithm}"
        self._where = whereabouts(f"the evaluator {self.name}", self.problem, settings, more)
        try:
            with unraisable_kept(self._failures):
                yield
        finally:
            if self._module:
                forget(self._module)
            if self._failures:
                with users_code(self._where):
                    raise self._failures[0] from self._failures[0].__cause__


def load_evaluator(evaluator: str | EvaluatorFunction) -> OwnEvaluator:
    if not isinstance(evaluator, str):
        return OwnEvaluator(evaluator, name_of(evaluator))
    path, name = file_and_name(evaluator, "an evaluator")
    own = _evaluator_from(read_plugin(path, "evaluator"), name)
    own.name = evaluator
    return own


@contextmanager
def studied_evaluator(
    files: PluginFiles, name: str, builds: str, problem: str
) -> Iterator[OwnEvaluator]:
    """For one run of a study, whose result may depend on no code outside its key."""
    with within_the_key():
        own = _evaluator_from(files, name, builds)
        own.name, own.problem = f"{files.folder / files.main}:{name}", problem
        yield own


def _evaluator_from(files: PluginFiles, name: str, builds: str | None = None) -> OwnEvaluator:
    found, module = loaded(files, name, "evaluator", builds)
    if files.is_cython and not (isinstance(found, type) and issubclass(found, Evaluator)):
        raise InputError(f"{name} in {files.main} is no Evaluator. A function goes in a .py file")
    return OwnEvaluator(found, name, module)
