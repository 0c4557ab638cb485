"""Put a study into one archive, for a reviewer."""

import io
import json
import posixpath
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import xxhash
import yaml

from chance_pareto.errors import ChanceParetoError, StorageError
from chance_pareto.model import SetFunction, Weights
from chance_pareto.pipeline import layout
from chance_pareto.pipeline.keys import Recipe
from chance_pareto.pipeline.summaries import StudyConfig, Summary
from chance_pareto.search.plugins.files import read_plugin
from chance_pareto.store.atomic import write_bytes

NO_PATHS = "params", "name", "items", "include", "exclude", "limits"  # keys of the config
README = """\
The study {name}, made with chance-pareto.

{config}            its config; the files that it names are beside it
results/{name}/     runs.csv, the tables and figures; provenance.json has the versions
results/cache/        each run's record, and the problems as they were read

To replay some of its runs, and compare them with their records:

    chance-pareto replay {name}.zip

To make all of it again, unpack the archive, delete results/, and run:

    chance-pareto workflow {name} --configfile {config} --cores all

Both run any Python or Cython files that are in the archive.
"""


def run(recipe: Recipe, plan: str, made_from: str, archive: str) -> None:
    summary = Summary(recipe, plan, made_from)
    summary.require_collected()
    packed = io.BytesIO()
    try:
        with zipfile.ZipFile(packed, "w") as writer:
            for name, content in dict(_members(summary)).items():
                entry = zipfile.ZipInfo(name)  # with no time, so the same study packs the same
                entry.external_attr = 0o100644 << 16
                writer.writestr(entry, content, zipfile.ZIP_DEFLATED)
    except OSError as error:
        raise StorageError(f"cannot pack {error.filename}: {error.strerror}") from error
    write_bytes(archive, packed.getbuffer())
    summary.finish()


def _members(summary: Summary) -> Iterator[tuple[str, bytes]]:
    name, packed = Path(summary.folder).name, summary.packed
    moved = {given: own for given, (own, _, _) in packed["inputs"].items() if own != given}
    config = _moved(_as_written(name, summary.config), moved)
    manifest = {"version": layout.ARCHIVE_VERSION, "study": name, "cells": packed["cells"]}
    yield layout.README, README.format(name=name, config=layout.CONFIG).encode()
    yield layout.CONFIG, yaml.safe_dump(config, sort_keys=False, allow_unicode=True).encode()
    yield layout.MANIFEST, json.dumps(manifest).encode()
    for own, path, planned in packed["inputs"].values():
        yield from _input(own, path, planned)
    for own, path in packed["results"].items():
        yield own, _without_notes(own, path) if own.endswith(".bin") else Path(path).read_bytes()


def _input(name: str, path: str, planned: str) -> Iterator[tuple[str, bytes]]:
    """Code comes with the files beside it that it uses."""
    if path.endswith((".py", ".pyx")):
        files = read_plugin(path)
        texts, found = files.texts, files.digest
    else:
        texts = {posixpath.basename(name): (content := Path(path).read_bytes())}
        found = xxhash.xxh3_128_hexdigest(content)
    if found != planned:
        raise ChanceParetoError(f"{path} changed while the workflow ran. Start it again.")
    for own, text in texts.items():
        yield posixpath.normpath(posixpath.join(posixpath.dirname(name), own)), text


def _without_notes(name: str, path: str) -> bytes:
    """They name folders of the author's machine."""
    kind = Weights if name.startswith(posixpath.dirname(layout.INSTANCE)) else SetFunction
    with tempfile.TemporaryDirectory(prefix="chance-pareto-") as folder:
        kind.load(path)._replace(notes=[]).save(copy := Path(folder, "copy"))
        return copy.read_bytes()


def _as_written(name: str, config: StudyConfig) -> dict[str, Any]:
    """The checked config has filled in some things that a config may not say."""
    grids: list[dict[str, Any]] = []
    for grid in config["study"]["grids"]:
        chance = [{key: own for key, own in one.items() if own} for one in grid["chance"]]
        grids.append({key: own for key, own in {**grid, "chance": chance}.items() if own != []})
    first, *others = grids
    changes = [{key: own for key, own in grid.items() if first.get(key) != own} for grid in others]
    study = first | {"more_grids": changes, "figures": config["study"]["figures"]}
    return {"graphs": config["graphs"], "weights": config["weights"], "studies": {name: study}}


def _moved(node: Any, moved: Mapping[str, str]) -> Any:
    """With the new name of each file that has one, also in FILE:NAME."""
    if isinstance(node, dict):
        return {key: own if key in NO_PATHS else _moved(own, moved) for key, own in node.items()}
    if isinstance(node, list):
        return [_moved(own, moved) for own in node]
    if not isinstance(node, str):
        return node
    path, colon, name = node.rpartition(":")
    return moved.get(node) or moved.get(path, path) + colon + name
