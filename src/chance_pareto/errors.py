"""The errors that reach a user as a message, without a traceback."""

from collections.abc import Collection


class ChanceParetoError(Exception):
    """A failure whose message names its cause and, where there is one, the cure."""


class InputError(ChanceParetoError, ValueError):
    """A file, a setting or an argument cannot be used."""


class StorageError(ChanceParetoError):
    """A file cannot be written, or a stored one is damaged."""


def require_known(kind: str, name: object, known: Collection[str]) -> None:
    if name not in known:
        from difflib import get_close_matches

        close = get_close_matches(str(name), known, n=1)
        hint = f" Did you mean {close[0]!r}?" if close else ""
        raise InputError(f"unknown {kind} {name!r}.{hint} The choices are: {', '.join(known)}")
