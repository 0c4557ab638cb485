"""The cache's binary files: a line of JSON, then arrays that are memory-mapped when read.

docs/cache.md describes the format.
"""

from __future__ import annotations

import json
import mmap
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

import xxhash

from chance_pareto.errors import StorageError
from chance_pareto.store.atomic import write_bytes

if TYPE_CHECKING:
    from _typeshed import StrPath

VERSION = 3
MAGIC = b"chance-pareto "
CHECKSUM_LENGTH = 32
ALIGNMENT = 64
GROUPS = "fresh", "given", "parameters"  # fields of more arrays, which are stored as "FIELD NAME"


class Stored(NamedTuple):
    facts: dict[str, Any]
    arrays: dict[str, memoryview]


def damaged(path: StrPath, symptom: str) -> StorageError:
    return StorageError(
        f"{path} is damaged: {symptom}. Delete it, and the same command makes it again."
    )


def too_new(path: StrPath, version: object) -> StorageError:
    return StorageError(f"{path} has format version {version}: upgrade chance-pareto to read it.")


def save(
    path: StrPath, kind: str, facts: Mapping[str, object], arrays: Mapping[str, memoryview]
) -> None:
    layout, pieces, offset = {}, [], 0
    for name, array in arrays.items():
        padding = bytes(-array.nbytes % ALIGNMENT)
        layout[name] = [array.format, offset, array.nbytes]
        pieces += [array, memoryview(padding)]
        offset += array.nbytes + len(padding)
    header = json.dumps({"kind": kind, "version": VERSION, "arrays": layout, "facts": facts})
    header += " " * (-(len(MAGIC) + CHECKSUM_LENGTH + len(header) + 1) % ALIGNMENT) + "\n"
    pieces.insert(0, memoryview(header.encode()))
    checksum = xxhash.xxh3_128()
    for piece in pieces:
        checksum.update(piece)
    write_bytes(path, MAGIC, checksum.hexdigest().encode(), *pieces)


def load(path: StrPath, kind: str) -> Stored:
    """Map a file, after checking every byte of it."""
    try:
        with open(path, "rb") as file:
            flags = mmap.MAP_SHARED | getattr(mmap, "MAP_POPULATE", 0)
            mapped = mmap.mmap(file.fileno(), 0, flags, mmap.PROT_READ)
    except ValueError:
        raise damaged(path, "it is empty") from None
    except OSError as error:
        raise StorageError(f"cannot read {path}: {error.strerror}") from error
    content, start = memoryview(mapped), len(MAGIC) + CHECKSUM_LENGTH
    if content[:start] != MAGIC + xxhash.xxh3_128_hexdigest(content[start:]).encode():
        raise damaged(path, "its checksum does not match")
    end = mapped.find(b"\n") + 1
    header = json.loads(mapped[start:end])
    if header["version"] > VERSION:
        raise too_new(path, header["version"])
    if header["kind"] != kind:
        raise damaged(path, f"it holds {header['kind']}, not {kind}")
    arrays = {
        name: content[end + offset : end + offset + size].cast(code)
        for name, (code, offset, size) in header["arrays"].items()
    }
    return Stored(header["facts"], arrays)


class Storable:
    """Gives a named tuple `save` and `load`. Its arrays are one field each, or all in `arrays`."""

    _kind: ClassVar[str]

    def __init_subclass__(cls, kind: str | None = None) -> None:
        cls._kind = kind or cls._kind

    def save(self, path: StrPath) -> None:
        fields, defaults = self._asdict(), self._field_defaults  # type: ignore[attr-defined]
        arrays = dict(fields.pop("arrays", {}))
        for group in GROUPS:
            arrays |= {f"{group} {name}": a for name, a in (fields.pop(group, None) or {}).items()}
        arrays |= {name: value for name, value in fields.items() if isinstance(value, memoryview)}
        facts = {
            name: value
            for name, value in fields.items()
            if name not in arrays and not callable(value) and value != defaults.get(name)
        }
        save(path, self._kind, facts, arrays)

    @classmethod
    def load(cls, path: StrPath) -> Self:
        facts, arrays = load(path, cls._kind)
        for group, _, name in [stored.partition(" ") for stored in arrays]:
            if group in GROUPS:
                facts.setdefault(group, {})[name] = arrays.pop(f"{group} {name}")
        return cls(**facts, **({"arrays": arrays} if hasattr(cls, "arrays") else arrays))
