"""The errors that reach a user as a message, without a traceback."""


class ChanceParetoError(Exception):
    """A failure whose message names its cause and, where there is one, the cure."""


class InputError(ChanceParetoError, ValueError):
    """A file, a setting or an argument cannot be used."""


class StorageError(ChanceParetoError):
    """A file cannot be written, or a stored one is damaged."""
