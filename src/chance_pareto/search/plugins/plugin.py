"""From what the user named, and its parameters, to an algorithm."""

import copy
import inspect
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from types import ModuleType
from typing import Any, NamedTuple

from chance_pareto.errors import InputError, require_known
from chance_pareto.kernel.evolution import Evolution
from chance_pareto.kernel.mutator import Mutator, MutatorEvolution
from chance_pareto.kernel.selection import SELECTIONS, Selection
from chance_pareto.search.algorithms import ALGORITHM_REGISTRY, file_and_name
from chance_pareto.search.params import Params, in_words
from chance_pareto.search.plugins.black_box import run_function
from chance_pareto.search.plugins.files import PluginFiles, read_plugin
from chance_pareto.search.plugins.importing import forget, within_the_key
from chance_pareto.search.plugins.loading import (
    is_plain_function,
    loaded,
    name_of,
    unraisable_raised,
    users_code,
    whereabouts,
)
from chance_pareto.search.run import Run

OwnAlgorithm = Callable[..., object]  # of a BlackBox, and of any parameters


class Plugin(NamedTuple):
    name: str  # in a result
    stream: str  # stands for it in the key of the random generator, which no path may change
    code: Callable[[Run], None]
    problem: str = ""  # in words, where a study has several
    module: ModuleType | None = None  # it serves one run

    def __call__(self, run: Run) -> None:
        more = in_words(run.search.params), f"evaluator {run.settings.evaluator}"
        with users_code(whereabouts(self.name, self.problem, run.settings, *more)):
            try:
                self.code(run)
            finally:
                if self.module:
                    forget(self.module)


def load_plugin(algorithm: str | OwnAlgorithm, params: Params | None = None) -> Plugin:
    if isinstance(algorithm, str):
        path, name = file_and_name(algorithm)
        return plugin_from(read_plugin(path), name, params=params)._replace(name=algorithm)
    plugin = _plugin(algorithm, name_of(algorithm), params or {})
    # A built-in name would bring that algorithm's treatment with it.
    return plugin._replace(name=plugin.stream) if plugin.name in ALGORITHM_REGISTRY else plugin


def plugin_from(
    files: PluginFiles, name: str, builds: str | None = None, params: Params | None = None
) -> Plugin:
    """`builds` is the folder of compiled plug-ins."""
    found, module = loaded(files, name, "algorithm", builds)
    plugin = _plugin(found, name, params or {})
    return plugin._replace(name=f"{files.folder / files.main}:{name}", module=module)


@contextmanager
def studied_plugin(
    files: PluginFiles, name: str, builds: str, problem: str, params: Params | None = None
) -> Iterator[Plugin]:
    """For one run of a study, whose result may depend on no code outside its key."""
    with within_the_key():
        # The run may change a list among them, and the next seed must not see that.
        yield plugin_from(files, name, builds, copy.deepcopy(params))._replace(problem=problem)


def _plugin(found: Any, name: str, params: Params) -> Plugin:
    stream = f"own {name}"
    if hasattr(found, "same_draws_as"):
        require_known(f"{name}.same_draws_as", stream := found.same_draws_as, ALGORITHM_REGISTRY)
    if _is_a(found, Selection):
        mutator = getattr(found, "mutation", None)
        if mutator is not None and not _is_a(mutator, Mutator):
            raise InputError(f"{name}.mutation must be a subclass of Mutator, not {mutator!r}")
        return Plugin(name, stream, partial(_evolve, _given(found, name, params), mutator))
    if _is_a(found, Mutator):
        mutator = _given(found, name, params)
        return Plugin(name, stream, partial(_evolve, SELECTIONS["gsemo"], mutator))
    if not is_plain_function(found, 1):
        raise InputError(f"{name} must be a plain function of one argument, the run")
    _check_params(found, name, params)
    return Plugin(name, stream, partial(run_function, partial(found, **params)))


def _given(rule: type, name: str, params: Params) -> Callable[..., Any]:
    """A compiled class shows no signature, so its own __init__ must refuse a wrong name."""
    if params and not any("__init__" in vars(kind) for kind in rule.__mro__ if _is_own(kind)):
        raise InputError(f"{name} has no __init__ of its own, so it takes no {in_words(params)}")
    return partial(rule, **params)


def _is_own(kind: type) -> bool:
    return kind is not object and not kind.__module__.startswith("chance_pareto.")


def _check_params(function: OwnAlgorithm, name: str, params: Mapping[str, object]) -> None:
    try:
        signature = inspect.signature(function)
    except ValueError:  # compiled, and without a signature
        return
    _, *others = signature.parameters.values()
    if params and not any(one.kind is one.VAR_KEYWORD for one in others):
        if not others:
            raise InputError(f"{name} takes the run alone, and no {in_words(params)}")
        for param in params:
            require_known(f"parameter of {name}:", param, [one.name for one in others])
    try:
        signature.bind(None, **params)
    except TypeError as error:
        raise InputError(
            f"{name} must be a plain function of one argument, the run, and of its params: {error}"
        ) from None


def _is_a(thing: object, seam: type) -> bool:
    if not (isinstance(thing, type) and issubclass(thing, seam)):
        return False
    if {"choose", "mutate"} & {name for kind in thing.__mro__ for name in vars(kind)}:
        # The loop would never call it, and run the base class's in its place.
        raise InputError(
            f"{thing.__name__} needs a `cdef` method, in a `cdef class` of a .pyx file"
        )
    return True


def _evolve(
    rule: Callable[..., Selection], mutator: Callable[..., Mutator] | None, run: Run
) -> None:
    selection = rule(run.settings.budget, run.settings.iterations)
    with unraisable_raised():
        if mutator:
            mutation = mutator(run.problem.n_items, run.key)
            run.drive(MutatorEvolution(run.archive, selection, mutation, run.trace))
        else:
            run.drive(Evolution(run.archive, selection, run.key, run.trace))
