"""The versions of libraries that are part of a key. They are slow to look up."""

from importlib import metadata


def solver_version() -> str:
    """Another release of the integer solver may find another set, or bound, in the same work."""
    return metadata.version("highspy")
