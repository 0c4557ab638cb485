"""A job's process: its command line is a stage, that stage's arguments as JSON, and a log.

There is one for each run, so this and the search stage import as little as they can.
"""

import gc
import json
import os
import sys
from contextlib import suppress
from importlib import import_module

from chance_pareto.errors import run_or_explain


def main() -> None:
    stage, arguments, log = sys.argv[1:]
    gc.set_threshold(100_000)  # imports make many objects and no garbage
    module = f"chance_pareto.pipeline.stages.{stage}"
    try:
        run_or_explain(lambda: import_module(module).run(**json.loads(arguments)))
    except SystemExit as failure:
        with suppress(OSError), open(log, "w", encoding="utf-8") as file:
            print(failure.code, file=file)
        raise
    sys.stdout.flush()
    os._exit(0)  # the outputs are closed; tearing down the interpreter would only take time
