"""Pick the best subset under a budget that may be broken only with probability alpha.

Start with `solve`.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from chance_pareto.errors import ChanceParetoError, InputError, StorageError
from chance_pareto.released_paths import ReleasedPaths

if TYPE_CHECKING:
    from chance_pareto.api import Interrupted, Result, assess, solve
    from chance_pareto.search import ALGORITHMS, EVALUATORS
    from chance_pareto.search.plugins.black_box import BlackBox
    from chance_pareto.search.plugins.evaluator import ItemCosts

__version__ = "0.1.0"
__all__ = [
    "ALGORITHMS",
    "EVALUATORS",
    "BlackBox",
    "ChanceParetoError",
    "InputError",
    "Interrupted",
    "ItemCosts",
    "Result",
    "StorageError",
    "assess",
    "solve",
]

# Loaded on first use: the pipeline's run jobs import this package, and cannot wait for NumPy.
_HOMES = dict.fromkeys(["solve", "assess", "Result", "Interrupted"], "api")
_HOMES |= dict.fromkeys(["ALGORITHMS", "EVALUATORS"], "search")
_HOMES |= {"BlackBox": "search.plugins.black_box", "ItemCosts": "search.plugins.evaluator"}

sys.meta_path.append(ReleasedPaths())


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        with import_module(f"{__name__}.interrupts").ctrl_c_after_imports():
            return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
