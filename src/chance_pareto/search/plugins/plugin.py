"""From what the user named to an algorithm, and from its failure to the user's own traceback."""

import inspect
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import ModuleType
from typing import Any, NamedTuple

from chance_pareto.errors import InputError, require_known
from chance_pareto.kernel.evolution import Evolution
from chance_pareto.kernel.mutator import Mutator, MutatorEvolution
from chance_pareto.kernel.selection import SELECTIONS, Selection
from chance_pareto.search.algorithms import ALGORITHM_REGISTRY, file_and_name
from chance_pareto.search.monitor import Stop
from chance_pareto.search.plugins.black_box import BlackBox, run_function
from chance_pareto.search.plugins.building import built, import_library, users_cache
from chance_pareto.search.plugins.files import PluginFiles, read_plugin
from chance_pareto.search.plugins.importing import forget, import_plugin, within_the_key
from chance_pareto.search.run import Run

OwnAlgorithm = Callable[[BlackBox], object]
PACKAGE_FOLDER = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
_GLUE = {sys.modules[name].__file__ for name in ("contextlib", "importlib")}


class Plugin(NamedTuple):
    name: str  # in a result
    stream: str  # stands for it in the key of the random generator, which no path may change
    code: Callable[[Run], None]
    problem: str = ""  # in words, where a study has several
    module: ModuleType | None = None  # it serves one run

    def __call__(self, run: Run) -> None:
        budget, alpha, _, evaluator, samples, _, seed = run.settings
        cell = [self.problem, f"budget {budget:.10g}", f"alpha {alpha:g}", f"evaluator {evaluator}"]
        cell += [f"T = {samples}"] if samples else []
        with _users_code(f"In {self.name}, with {', '.join(filter(None, cell))} and seed {seed}."):
            try:
                self.code(run)
            finally:
                if self.module:
                    forget(self.module)


def load_plugin(algorithm: str | OwnAlgorithm) -> Plugin:
    if isinstance(algorithm, str):
        path, name = file_and_name(algorithm)
        return plugin_from(read_plugin(path), name)._replace(name=algorithm)
    named = algorithm.func if isinstance(algorithm, partial) else algorithm
    plugin = _plugin(algorithm, getattr(named, "__name__", type(named).__name__))
    # A built-in name would bring that algorithm's treatment with it.
    return plugin._replace(name=plugin.stream) if plugin.name in ALGORITHM_REGISTRY else plugin


def plugin_from(files: PluginFiles, name: str, builds: str | None = None) -> Plugin:
    """`builds` is the folder of compiled plug-ins."""
    path = files.folder / files.main
    library = built(files, builds or users_cache()) if files.is_cython else None
    with _users_code(f"While {path} was loaded."):
        module = import_library(library) if library else import_plugin(files)
    if not callable(found := getattr(module, name, None)):
        own = [
            word
            for word, thing in vars(module).items()
            if callable(thing) and getattr(thing, "__module__", None) == module.__name__
        ]
        raise InputError(f"{path} defines no algorithm {name}. It has: {', '.join(own) or 'none'}")
    return _plugin(found, name)._replace(name=f"{path}:{name}", module=module)


@contextmanager
def studied_plugin(files: PluginFiles, name: str, builds: str, problem: str) -> Iterator[Plugin]:
    """For one run of a study, whose result may depend on no code outside its key."""
    with within_the_key():
        yield plugin_from(files, name, builds)._replace(problem=problem)


def _plugin(found: Any, name: str) -> Plugin:
    stream = f"own {name}"
    if hasattr(found, "same_draws_as"):
        require_known(f"{name}.same_draws_as", stream := found.same_draws_as, ALGORITHM_REGISTRY)
    if _is_a(found, Selection):
        mutator = getattr(found, "mutation", None)
        if mutator is not None and not _is_a(mutator, Mutator):
            raise InputError(f"{name}.mutation must be a subclass of Mutator, not {mutator!r}")
        return Plugin(name, stream, partial(_evolve, found, mutator))
    if _is_a(found, Mutator):
        return Plugin(name, stream, partial(_evolve, SELECTIONS["gsemo"], found))
    lazy = inspect.isgeneratorfunction, inspect.iscoroutinefunction, inspect.isasyncgenfunction
    if any(is_lazy(found) for is_lazy in lazy) or not _takes_one_argument(found):
        raise InputError(f"{name} must be a plain function of one argument, the run")
    return Plugin(name, stream, partial(run_function, found))


def _is_a(thing: object, seam: type) -> bool:
    if not (isinstance(thing, type) and issubclass(thing, seam)):
        return False
    if {"choose", "mutate"} & {name for kind in thing.__mro__ for name in vars(kind)}:
        # The loop would never call it, and run the base class's in its place.
        raise InputError(
            f"{thing.__name__} needs a `cdef` method, in a `cdef class` of a .pyx file"
        )
    return True


def _takes_one_argument(function: OwnAlgorithm) -> bool:
    try:
        inspect.signature(function).bind(None)
    except TypeError:
        return False
    except ValueError:  # compiled, and without a signature
        pass
    return True


def _evolve(rule: type[Selection], mutator: type[Mutator] | None, run: Run) -> None:
    selection = rule(run.settings.budget, run.settings.iterations)
    with _unraisable_raised():
        if mutator:
            mutation = mutator(run.problem.n_items, run.key)
            run.drive(MutatorEvolution(run.archive, selection, mutation, run.trace))
        else:
            run.drive(Evolution(run.archive, selection, run.key, run.trace))


@contextmanager
def _unraisable_raised() -> Iterator[None]:
    """A `noexcept` function that fails returns 0, and the run would go on as if it had not."""
    usual, failures = sys.unraisablehook, list[BaseException]()

    def keep(failure: "sys.UnraisableHookArgs") -> None:
        if not (isinstance(failure.object, str) and failure.object.startswith("_plugin_")):
            usual(failure)
        elif failure.exc_value and not failures:
            failures.append(failure.exc_value)
            failure.exc_value.add_note(f"In the noexcept {failure.object.partition('.')[2]}.")

    sys.unraisablehook = keep
    try:
        yield
    finally:
        sys.unraisablehook = usual
        if failures:
            raise failures[0]


@contextmanager
def _users_code(where: str) -> Iterator[None]:
    """An exception passes as it is, with a note, and with what `run_or_explain` is to show."""
    try:
        try:
            yield
        except SystemExit as exit:  # which would pass for success
            raise RuntimeError("the algorithm called exit(). To end a run, return.").with_traceback(
                exit.__traceback__
            ) from None
    except Stop:
        raise
    except Exception as error:
        error.add_note(where)
        shown = traceback.TracebackException.from_exception(error)
        shown.stack[:] = [frame for frame in shown.stack if not _is_ours(frame.filename)]
        vars(error)["users_traceback"] = "".join(shown.format()).rstrip()
        raise


def _is_ours(path: str) -> bool:
    is_glue = path.startswith("<frozen importlib") or path in _GLUE
    return is_glue or path.startswith(PACKAGE_FOLDER + os.sep) or "chance_pareto/kernel/" in path
