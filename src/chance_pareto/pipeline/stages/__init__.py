"""A module for each rule. Its `run` takes the job's recipe, and then the rule's other words."""

from __future__ import annotations

import json
import os
import sys
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING

from chance_pareto.errors import run_or_explain
from chance_pareto.pipeline.keys import CACHED, Recipe

if TYPE_CHECKING:
    from chance_pareto.pipeline.sources import Code


def run_stage(code: Code, words: dict[str, str]) -> None:
    """The cause of a failure goes to standard error, and to the file `log`."""
    words = {name: word for name, word in words.items() if word}
    log, settings = words.pop("log", os.devnull), json.loads(words.pop("settings", "{}"))
    recipe = Recipe(code, {name: words.pop(name) for name in CACHED if name in words}, settings)
    try:
        run_or_explain(lambda: import_module(f"chance_pareto.{code.names[0]}").run(recipe, **words))
    except SystemExit as failure:
        with suppress(OSError), open(log, "w", encoding="utf-8") as file:
            print(failure.code, file=file)
        raise
    sys.stdout.flush()
    os._exit(0)  # the outputs are closed; tearing down the interpreter would only take time
