"""The names of the cache's files: each is a hash of all that determines its content.

The plan makes a `Recipe` from what it expects, and the job again from the bytes that it read and
the code that it runs. Where their keys differ, the job writes nothing.
"""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from chance_pareto.errors import ChanceParetoError, InputError
from chance_pareto.model import SetFunction, Weights
from chance_pareto.store.hashes import digest

if TYPE_CHECKING:
    from chance_pareto.pipeline.sources import Code

CACHED = "download", "graph", "instance", "samples"  # the inputs that a job may take from the cache
# With no other setting, a fingerprint or a generator says all that there is to say of a graph.
_VOUCHERS = {"fingerprint", "generate", "ioh"}
_OF_A_KNOWN_GRAPH = {"objective", "largest_component", "libraries", *_VOUCHERS}
CONTEST = "pipeline.competition:contest"


class MissingLibraryError(InputError):
    """A study needs a package that is not installed."""


class Recipe(NamedTuple):
    code: Code
    cached: Mapping[str, str]  # paths, by the names in CACHED
    settings: Mapping[str, Any]  # as JSON holds them; `libraries` names those whose versions count
    hashes: Mapping[str, str] = {}  # of the user's own files

    @property
    def key(self) -> str:
        inputs = sorted((name, key_of(path)) for name, path in self.cached.items())
        settings, hashes = json.dumps(self.settings, sort_keys=True), sorted(self.hashes.items())
        versions = map(_version, self.settings.get("libraries", ()))
        return key(self.code.digest, inputs, settings, hashes, *versions)

    def with_hash(self, name: str, path: str, content: str) -> Recipe:
        """The name of a problem's file counts too, since it may say what its numbers are."""
        hashed = f"{content} {os.path.basename(path)}" if name == "source" else content
        return self._replace(hashes={**self.hashes, name: hashed})

    @property
    def key_of_known_graph(self) -> str | None:
        """Of a graph that is vouched for: whichever copy it came from, and whichever reader ran."""
        given = self.settings.keys()
        if self.hashes.keys() - {"source"} or given - _OF_A_KNOWN_GRAPH:
            return None
        if not given & _VOUCHERS:
            return None
        return Recipe(self.code.apart_from("readers"), {}, self.settings).key

    @property
    def key_of_download(self) -> str:
        """No code has a part in it. The graph that it is held to depends on how it is read."""
        given = self.settings
        reading = [json.dumps(given["reading"])] if given["reading"] else []
        return key(given["url"], given["fingerprint"], given["largest_component"], *reading)


@cache
def _version(library: str) -> str:
    from importlib import metadata  # slow to load

    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        raise MissingLibraryError(
            f"this study needs the package {library}: pip install {library}"
        ) from None


def key(*parts: object) -> str:
    return digest(*parts)[:16]


def key_of(path: str) -> str:
    """Of a file in the cache, which stands for it in the keys of others."""
    return os.path.basename(path).partition(".")[0]


def require(path: str, *keys: str | None, output: str | None = None) -> None:
    """That the file is named after one of these keys."""
    if not any(key in key_of(path) for key in keys if key):
        raise ChanceParetoError(
            f"nothing was written to {output or path}: the job's inputs, settings or code are not "
            "those that were planned. If one changed while the workflow ran, start it again. To "
            "change a setting, use the config."
        )


def content_key(part: SetFunction | Weights) -> str:
    """Of what was read from a user's file. So runs outlive a change to the readers, or to the
    file, that leaves this as it was."""
    named = [*part.arrays.items(), *(part.given or {}).items()]
    if isinstance(part, Weights):
        named, part = [*named, *(part.parameters or {}).items()], part._replace(parameters=None)
    arrays = (piece for name, array in named for piece in (name, array.format, array))
    linear = json.dumps(part.linear)  # a limit is a plain list once it has been stored
    return key(part._replace(notes=(), arrays={}, given=None, linear=()), linear, *arrays)


def study_key(code: Code, description: str) -> str:
    return key(code.digest, description)
