"""A simulator from a file of the user's, with the files beside it that it imports."""

import weakref
from collections.abc import Callable, Mapping
from functools import partial, update_wrapper
from pathlib import Path
from typing import Any

from chance_pareto.errors import InputError
from chance_pareto.search.plugins.files import PluginFiles
from chance_pareto.search.plugins.importing import forget, import_plugin

ENCODING = "latin-1"  # any bytes are text in it


def simulator_from(files: PluginFiles, name: str) -> Callable[..., Any]:
    path = files.folder / files.main
    try:
        module = import_plugin(files)
    except (Exception, SystemExit) as error:
        raise InputError(
            f"{path} raised {type(error).__name__} as it was loaded: {error}"
        ) from error
    if not callable(found := getattr(module, name, None)):
        forget(module)
        raise InputError(f"{path} defines no function {name}")
    # It may import more of its files whenever it is called, so they stay for as long as it is held.
    simulator = update_wrapper(partial(found), found)
    weakref.finalize(simulator, forget, module).atexit = False
    return simulator


def as_stored(files: PluginFiles, name: str) -> dict[str, Any]:
    texts = {path: text.decode(ENCODING) for path, text in sorted(files.texts.items())}
    return {"main": files.main, "texts": texts, "name": name}


def stored_files(source: Mapping[str, Any], noun: str) -> PluginFiles:
    """They have no folder, so they cannot come to depend on a file there that no key covers."""
    texts = {path: text.encode(ENCODING) for path, text in source["texts"].items()}
    return PluginFiles(Path(f"<{noun}>"), source["main"], texts)


def stored_simulator(source: Mapping[str, Any]) -> Callable[..., Any]:
    return simulator_from(stored_files(source, "simulator"), source["name"])
