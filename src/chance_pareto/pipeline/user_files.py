"""Users' files may change at any time, so a job reads a copy, and knows the hash of that."""

import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from typing import Any, TypeVar

import xxhash

from chance_pareto.errors import InputError, StorageError
from chance_pareto.model import SetFunction, Weights
from chance_pareto.pipeline.keys import Recipe
from chance_pareto.store.limits import MAX_INPUT_BYTES

Part = TypeVar("Part", SetFunction, Weights)


def file_hash(path: str, copy_to: str | None = None) -> str:
    hasher = xxhash.xxh3_128()
    try:
        with open(copy_to, "wb") if copy_to else nullcontext() as copy:
            for chunk in _chunks(path):
                hasher.update(chunk)
                if copy:
                    copy.write(chunk)
    except OSError as error:
        raise StorageError(
            f"cannot copy {path} to {copy_to}: {error.strerror}. Free some space, or set TMPDIR."
        ) from error
    return hasher.hexdigest()


def _chunks(path: str) -> Iterator[bytes]:
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(f"cannot read {path}: a study needs an ordinary file")
        if (size := os.path.getsize(path)) > MAX_INPUT_BYTES:
            raise InputError(
                f"{path}: {size:,} bytes are more than the limit of {MAX_INPUT_BYTES:,}."
            )
        with open(path, "rb") as file:
            while chunk := file.read(1 << 20):
                yield chunk
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


class Copies:
    def __init__(self, folder: str, recipe: Recipe, files: Mapping[str, str]) -> None:
        self.recipe = recipe  # with the hash of each copy
        self.paths: dict[str, Any] = {}  # by the names of `files`
        self._originals: dict[str, str] = {}
        for name, path in files.items():
            copy = os.path.join(tempfile.mkdtemp(dir=folder), os.path.basename(path))
            self.paths[name], self._originals[copy] = copy, path
            self.recipe = self.recipe.with_hash(name, path, file_hash(path, copy))

    def about_originals(self, text: str) -> str:
        for copy, original in self._originals.items():
            text = text.replace(copy, original)
        return text

    def with_notes_about_originals(self, part: Part) -> Part:
        return part._replace(notes=list(map(self.about_originals, part.notes)))


@contextmanager
def private_copies(recipe: Recipe, files: Mapping[str, str]) -> Iterator[Copies]:
    """Errors in the block name the user's files, not their copies."""
    with tempfile.TemporaryDirectory(prefix="chance-pareto-") as folder:
        copies = Copies(folder, recipe, files)
        try:
            yield copies
        except InputError as error:
            raise InputError(copies.about_originals(str(error))) from error
