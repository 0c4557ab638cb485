"""A job's process: python -P job.py MODULE... NAME=VALUE...

The first module is the stage, and the others are those that it loads on demand.
"""

import gc
import os
import sys
from importlib.machinery import SourceFileLoader
from types import ModuleType


def load(name: str) -> ModuleType:
    """By its path, since nothing of the package may be imported before its code is held."""
    module = ModuleType(f"chance_pareto.pipeline.{name}")
    module.__file__ = os.path.join(os.path.dirname(__file__), f"{name}.py")
    sys.modules[module.__name__] = module
    SourceFileLoader(module.__name__, module.__file__).exec_module(module)
    return module


if __name__ == "__main__":
    gc.set_threshold(100_000)  # imports make many objects and no garbage
    if libraries := sys._xoptions.get("libraries"):  # in place of `site`, which takes longer
        sys.path.append(str(libraries))
    load("sources")
    load("held_code").run_job(sys.argv[1:])
