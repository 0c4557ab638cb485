"""The cache's JSON files: run records and bounds. docs/cache.md describes the format."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from chance_pareto.errors import StorageError
from chance_pareto.store.atomic import write_text
from chance_pareto.store.binary import damaged, too_new
from chance_pareto.store.hashes import digest

if TYPE_CHECKING:
    from _typeshed import StrPath

VERSION = 1


def write_record(path: StrPath, facts: Mapping[str, object]) -> None:
    record = {"version": VERSION, **facts}
    write_text(path, json.dumps({**record, "checksum": _checksum(record)}) + "\n")


def read_record(path: StrPath) -> dict[str, Any]:
    try:
        with open(path, "rb") as file:
            record = json.load(file)
    except OSError as error:
        raise StorageError(f"cannot read {path}: {error.strerror}") from error
    except ValueError:
        raise damaged(path, "it is not whole JSON") from None
    if not isinstance(record, dict) or record.pop("checksum", None) != _checksum(record):
        raise damaged(path, "its checksum does not match")
    if record["version"] > VERSION:
        raise too_new(path, record["version"])
    return record


def _checksum(record: Mapping[str, object]) -> str:
    return digest(json.dumps(record, sort_keys=True).encode())
