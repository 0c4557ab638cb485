"""Pick the best subset under a budget that may be broken only with probability alpha.

Start with `solve`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from chance_pareto.errors import ChanceParetoError, InputError, StorageError

if TYPE_CHECKING:
    from chance_pareto.api import solve
    from chance_pareto.result import Result
    from chance_pareto.settings import ALGORITHMS, EVALUATORS

__version__ = "0.1.0"
__all__ = [
    "ALGORITHMS",
    "EVALUATORS",
    "ChanceParetoError",
    "InputError",
    "Result",
    "StorageError",
    "solve",
]

# Loaded on first use: the pipeline's run jobs import this package, and cannot wait for NumPy.
_HOMES = {"solve": "api", "Result": "result", "ALGORITHMS": "settings", "EVALUATORS": "settings"}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
