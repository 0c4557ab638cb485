"""A module for each rule. Its `run` takes the job's code, and then the rule's arguments."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from types import NoneType
from typing import TYPE_CHECKING, get_args

from chance_pareto.errors import run_or_explain

if TYPE_CHECKING:
    from chance_pareto.pipeline.sources import Code


def run_stage(code: Code, words: dict[str, str]) -> None:
    """The cause of a failure goes to standard error, and to the file `log`."""
    log = words.pop("log", os.devnull)

    def run() -> None:
        stage: Callable[..., None] = import_module(f"chance_pareto.{code.names[0]}").run
        kinds = stage.__annotations__
        stage(code, **{name: _typed(word, kinds[name]) for name, word in words.items()})

    try:
        run_or_explain(run)
    except SystemExit as failure:
        with suppress(OSError), open(log, "w", encoding="utf-8") as file:
            print(failure.code, file=file)
        raise
    sys.stdout.flush()
    os._exit(0)  # the outputs are closed; tearing down the interpreter would only take time


def _typed(word: str, kind: type) -> object:
    """An empty word is None, where that is allowed."""
    if NoneType in get_args(kind):
        return _typed(word, get_args(kind)[0]) if word else None
    return word == "True" if kind is bool else kind(word)
