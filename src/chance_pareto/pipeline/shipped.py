"""The studies in workflow/studies/. They must never change what a user's own config means."""

from collections.abc import Iterable, Mapping
from typing import Any

Yaml = Mapping[str, Any]
WHOLE_STUDY = {"graphs", "methods"}


def with_shipped(given: Yaml, shipped: Iterable[Yaml]) -> dict[str, Any]:
    """A part of a study, such as {runs: 2}, changes the shipped one. Any other entry of the same
    name is the user's own, and the shipped file is then left out."""
    config = dict(given)
    for file in shipped:
        theirs = {part: config.get(part, {}) for part in file}
        if not all(isinstance(entries, Mapping) for entries in theirs.values()):
            break  # the check will say so
        if not any(_is_replaced(part, own, theirs[part]) for part, own in file.items()):
            for part, own in file.items():
                merged = {name: {**own[name], **theirs[part].get(name, {})} for name in own}
                config[part] = {**theirs[part], **merged}
    return config


def _is_replaced(part: str, ours: Yaml, theirs: Yaml) -> bool:
    clashes = [theirs[name] for name in ours if theirs.get(name, ours[name]) != ours[name]]
    if part != "studies":
        return bool(clashes)
    return any(not isinstance(study, Mapping) or study.keys() >= WHOLE_STUDY for study in clashes)
