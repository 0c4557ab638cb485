"""The names of the cache's files: each is a hash of all that determines its content.

The plan works a key out from what it expects, and the job again from the bytes that it read and the
code that it runs. Where the two differ, the job writes nothing.
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from chance_pareto.errors import ChanceParetoError
from chance_pareto.model import SetFunction, Weights
from chance_pareto.store.hashes import digest

if TYPE_CHECKING:
    from chance_pareto.pipeline.sources import Code


def key(*parts: str | float | None) -> str:
    return digest(*parts)[:16]


def key_of(path: str) -> str:
    """Of a file in the cache, which stands for it in the keys of others."""
    return os.path.basename(path).partition(".")[0]


def require(path: str, *keys: str, output: str | None = None) -> None:
    if key_of(path) not in keys:
        raise ChanceParetoError(
            f"nothing was written to {output or path}: the job's inputs, settings or code are not "
            "those that were planned. If one changed while the workflow ran, start it again. To "
            "change a setting, use the config."
        )


def download_key(
    url: str, fingerprint: str | None, largest_component: bool, reading: str | None
) -> str:
    """The graph that a download is held to depends on how it is read."""
    return key(url, fingerprint, largest_component, *filter(None, [reading]))


def graph_key(code: Code, source: str, values: str | None, *settings: str | bool | None) -> str:
    """`source` and `values` are hashes of files."""
    return key(code.digest, source, values, *settings)


def known_graph_key(code: Code, identity: str, largest_component: bool) -> str:
    """A fingerprint or a generator vouches for the graph, whichever reader ran or none."""
    return key(code.apart_from("readers").digest, identity, largest_component)


def content_key(part: SetFunction | Weights) -> str:
    """Of what was read from a user's file. So runs outlive a change to the readers, or to the
    file, that leaves this as it was."""
    named = [*part.arrays.items(), *(part.given or {}).items()]
    arrays = (piece for name, array in named for piece in (name, array.format, array))
    return digest(part._replace(notes=(), arrays={}, given=None), *arrays)[:16]


def cascades_key(code: Code, graph: str, probability: float | None, count: int | None) -> str:
    return key(code.digest, key_of(graph), probability, count)


def model_key(code: Code, graph: str, model: str) -> str:
    return key(code.digest, key_of(graph), model)


def costs_key(
    code: Code, graph: str, costs: str | None, scenarios: str | None, encoding: str | None
) -> str:
    """`costs` and `scenarios` are hashes of files."""
    return key(code.digest, key_of(graph), costs, scenarios, encoding)


def samples_key(code: Code, instance: str, count: int) -> str:
    return f"{key(code.digest, key_of(instance))}-T{count}"


def bound_key(code: Code, graph: str, instance: str, budget: str, alpha: float) -> str:
    return key(code.digest, key_of(graph), key_of(instance), budget, alpha)


def cell_key(code: Code, files: list[str | None], choices: tuple[str | float | None, ...]) -> str:
    """`files` are the graph, instance and samples; `choices` are all but the seed."""
    return key(code.digest, *(path and key_of(path) for path in files), *choices)


def study_key(code: Code, description: str) -> str:
    return key(code.digest, description)
