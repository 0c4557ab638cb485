"""A job's process: `python -m chance_pareto.pipeline.job STAGE ARGUMENTS_AS_JSON LOG`.

There is one for each run, so this and the search stage import as little as they can.
"""

import json
import os
import sys
from contextlib import suppress
from importlib import import_module

from chance_pareto.failure import run_or_explain


def main() -> None:
    stage, arguments, log = sys.argv[1:]
    module = f"chance_pareto.pipeline.stages.{stage}"
    try:
        run_or_explain(lambda: import_module(module).run(**json.loads(arguments)))
    except SystemExit as failure:
        with suppress(OSError), open(log, "w", encoding="utf-8") as file:
            print(failure.code, file=file)
        raise
    sys.stdout.flush()
    os._exit(0)  # the outputs are closed; tearing down the interpreter would only take time


if __name__ == "__main__":
    main()
