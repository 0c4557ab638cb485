"""From a name in a user's file to its code, and from its failure to the user's own traceback."""

import inspect
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import ModuleType
from typing import Any

from chance_pareto.errors import InputError
from chance_pareto.search.monitor import Stop
from chance_pareto.search.plugins.building import built, import_library, users_cache
from chance_pareto.search.plugins.files import PluginFiles
from chance_pareto.search.plugins.importing import import_plugin
from chance_pareto.search.settings import Settings

PACKAGE_FOLDER = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
_GLUE = {sys.modules[name].__file__ for name in ("contextlib", "importlib")}
_LAZY = inspect.isgeneratorfunction, inspect.iscoroutinefunction, inspect.isasyncgenfunction


def loaded(
    files: PluginFiles, name: str, noun: str, builds: str | None = None
) -> tuple[Any, ModuleType]:
    """And its module. `builds` is the folder of compiled plug-ins."""
    path = files.folder / files.main
    library = built(files, builds or users_cache()) if files.is_cython else None
    with users_code(f"While {path} was loaded."):
        module = import_library(library) if library else import_plugin(files)
    if not callable(found := getattr(module, name, None)):
        own = [
            word
            for word, thing in vars(module).items()
            if callable(thing) and getattr(thing, "__module__", None) == module.__name__
        ]
        raise InputError(f"{path} defines no {noun} {name}. It has: {', '.join(own) or 'none'}")
    return found, module


def name_of(function: Callable[..., object]) -> str:
    named = function.func if isinstance(function, partial) else function
    return getattr(named, "__name__", type(named).__name__)


def is_plain_function(function: Callable[..., object], n_arguments: int) -> bool:
    """Whether it runs when it is called, and takes so many arguments by position."""
    try:
        inspect.signature(function).bind_partial(*[None] * n_arguments)
    except TypeError:
        return False
    except ValueError:  # compiled, and without a signature
        pass
    return not any(is_lazy(function) for is_lazy in _LAZY)


def whereabouts(name: str, problem: str, settings: Settings, *more: str) -> str:
    """`problem` is in words, where a study has several."""
    budget, alpha, _, _, samples, _, seed = settings
    cell = [problem, f"budget {budget:.10g}", f"alpha {alpha:g}", *more]
    cell += [f"T = {samples}"] if samples else []
    return f"In {name}, with {', '.join(filter(None, cell))} and seed {seed}."


@contextmanager
def users_code(where: str) -> Iterator[None]:
    """An exception passes as it is, with a note, and with what `run_or_explain` is to show."""
    try:
        try:
            yield
        except SystemExit as exit:  # which would pass for success
            raise RuntimeError("your code called exit(). To end a run, return.").with_traceback(
                exit.__traceback__
            ) from None
    except Stop:
        raise
    except Exception as error:
        if hasattr(error, "users_traceback"):  # from other code of theirs, which this one called
            raise
        error.add_note(where)
        shown = traceback.TracebackException.from_exception(error)
        shown.stack[:] = [frame for frame in shown.stack if not _is_ours(frame.filename)]
        vars(error)["users_traceback"] = "".join(shown.format()).rstrip()
        raise


def _is_ours(path: str) -> bool:
    is_glue = path.startswith("<frozen importlib") or path in _GLUE
    return is_glue or path.startswith(PACKAGE_FOLDER + os.sep) or "chance_pareto/kernel/" in path


@contextmanager
def unraisable_kept(failures: list[BaseException]) -> Iterator[None]:
    """A `noexcept` function that fails returns 0, and the run would go on as if it had not."""
    usual = sys.unraisablehook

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


@contextmanager
def unraisable_raised() -> Iterator[None]:
    failures: list[BaseException] = []
    try:
        with unraisable_kept(failures):
            yield
    finally:
        if failures:
            raise failures[0]
