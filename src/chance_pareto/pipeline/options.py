"""Keys of the config that travel together, as one word of a job."""

import json
from collections.abc import Mapping
from typing import Any

CONSTRAINTS = ("max_items", "include", "exclude")
LIMITS = ("time_limit", "gap")  # of a method


def as_word(entry: Mapping[str, object], names: tuple[str, ...]) -> str | None:
    given = {name: entry[name] for name in names if name in entry}
    return json.dumps(given) if given else None


def from_word(word: str | None) -> dict[str, Any]:
    return dict(json.loads(word or "{}"))
