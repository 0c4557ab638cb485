"""A user's objective in a study. Its file in the cache holds its code and its items."""

import weakref
from collections.abc import Callable, Hashable, Mapping
from typing import Any

from chance_pareto.errors import InputError
from chance_pareto.model import SetFunction
from chance_pareto.model.callback import python_function
from chance_pareto.pipeline.data_files import without_data_files
from chance_pareto.search.plugins.importing import forget, within_the_key
from chance_pareto.search.plugins.loading import is_plain_function, loaded, users_code
from chance_pareto.search.plugins.simulator import stored_files

NOUN = "objective"


def own_objective(source: Mapping[str, Any]) -> Callable[[frozenset[Hashable]], float]:
    """From modules that are loaded afresh."""
    name = source["name"]
    with within_the_key(), without_data_files(NOUN):
        found, module = loaded(stored_files(source, NOUN), name, NOUN)
    if not is_plain_function(found, 1):
        raise InputError(f"{name} must be a plain function of one argument, a frozenset of items")

    def watched(items: frozenset[Hashable]) -> Any:
        with (
            without_data_files(NOUN),
            users_code(f"In the objective {name}, for {len(items)} items."),
        ):
            return found(items)

    weakref.finalize(watched, forget, module).atexit = False
    return watched


def with_its_function(stored: SetFunction) -> SetFunction:
    assert stored.source
    live = python_function(own_objective(stored.source), stored.source["items"])
    return stored._replace(function=live.function, calls=live.calls)
