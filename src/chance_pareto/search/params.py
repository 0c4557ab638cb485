"""The keyword arguments of an algorithm of the user's own."""

import json
import re
from collections.abc import Mapping
from typing import Any

from chance_pareto.errors import InputError

Params = Mapping[str, Any]


def checked_params(name: str, given: Any) -> Params | None:
    """Sorted by name. The command gives them as texts such as "flips=2"."""
    if isinstance(given, list) and all(isinstance(text, str) for text in given):
        given = dict(pair for text in given for pair in _pairs_in(text))
    if not isinstance(given, Mapping):
        raise InputError(f"{name} must be a mapping, such as {{'flips': 2}}, not {given!r}")
    for word in given:
        if not (isinstance(word, str) and word.isidentifier()):
            raise InputError(f"{word!r} cannot be the name of a parameter")
    return dict(sorted(given.items())) or None


def _pairs_in(text: str) -> list[tuple[str, Any]]:
    """
    >>> _pairs_in("rate=1e-3"), _pairs_in("rule=a=b"), _pairs_in('{"sizes": [1, 2]}')
    ([('rate', 0.001)], [('rule', 'a=b')], [('sizes', [1, 2])])
    """
    if isinstance(whole := _value_of(text), dict):
        return list(whole.items())
    name, sign, value = text.partition("=")
    if not sign:
        raise InputError(f"write a parameter as NAME=VALUE, not {text!r}")
    return [(name.strip(), _value_of(value))]


def _value_of(text: str) -> Any:
    try:
        return json.loads({"True": "true", "False": "false", "None": "null"}.get(text, text))
    except ValueError:
        return float(text) if re.fullmatch(r"-?\.[0-9]+", text) else text


def as_text(params: Params | None) -> str:
    """JSON, which is the same in every process. What JSON cannot hold counts by its type alone."""

    def plain(value: Any) -> Any:
        return value.tolist() if hasattr(value, "tolist") else type(value).__name__

    if not params:
        return ""
    try:
        return json.dumps(params, default=plain, ensure_ascii=False)
    except (TypeError, ValueError):  # a key that is no text, or a list that holds itself
        return json.dumps(list(params))


def in_words(params: Params | None) -> str:
    """
    >>> print(in_words({"flips": 2, "rule": "swap", "code": "2"}))
    flips=2, rule=swap, code='2'
    """
    return ", ".join(f"{name}={shown(value)}" for name, value in (params or {}).items())


def shown(value: Any) -> str:
    """Text is in quotes where it could be taken for something else."""
    return repr(value) if isinstance(value, str) and _value_of(value) != value else str(value)
