"""A simulator in a study, whose results may depend on nothing outside its key."""

import os
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from chance_pareto.errors import InputError
from chance_pareto.model import SetFunction
from chance_pareto.model.objectives import SUM
from chance_pareto.readers.costs.matching import Matcher
from chance_pareto.readers.costs.simulator import Simulator
from chance_pareto.search.plugins.importing import within_the_key
from chance_pareto.search.plugins.simulator import stored_simulator

_INSTALLED = (sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))
_NO_DATA = tuple(
    os.path.join(folder, "")
    for folder in (*_INSTALLED, "/usr/share", "/usr/lib", "/etc", "/proc", "/sys", "/dev")
)
_CODE = ".py", ".pyc", ".so"
_opened: list[list[str]] = []  # for each block that is watched


def simulator_for(function: SetFunction, source: Mapping[str, Any]) -> Simulator:
    """Only a sum keeps its items in the user's order, so only its columns may go by position."""
    with within_the_key(), _without_data_files():
        own = stored_simulator(source)

    def watched(random: Any, count: int) -> Any:
        with _without_data_files():
            return own(random, count)

    watched.__name__ = source["name"]
    matcher = Matcher(list(function.labels), frozenset(function.dropped), None, "item", "column")
    return Simulator(watched, matcher, by_position=function.kind == SUM)


@contextmanager
def _without_data_files() -> Iterator[None]:
    _start_watching()
    _opened.append(paths := list[str]())
    try:
        yield
    finally:
        _opened.pop()
        if paths:
            raise InputError(
                f"the simulator reads {paths[0]}, and a study would miss that file's edits. Put "
                "its numbers in the simulator's file, or in a module beside it that it imports."
            )


@cache
def _start_watching() -> None:
    def note(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and _opened and isinstance(arguments[0], str | bytes | os.PathLike):
            path, is_read = os.fsdecode(arguments[0]), arguments[2] & os.O_ACCMODE != os.O_WRONLY
            is_code = path.endswith(_CODE) or "site-packages" in path or path in sys.path
            if is_read and not (is_code or os.path.abspath(path).startswith(_NO_DATA)):
                _opened[-1].append(path)

    sys.addaudithook(note)
