"""What is installed, for a study's provenance."""

import platform
from contextlib import suppress
from importlib import metadata

from chance_pareto import __version__

LIBRARIES = ("numpy", "scipy", "networkx", "pandas", "matplotlib", "snakemake", "Cython", "highspy")


def versions() -> dict[str, str]:
    found = {"chance-pareto": __version__, "python": platform.python_version()}
    for name in LIBRARIES:
        with suppress(metadata.PackageNotFoundError):  # a wheel needs no Cython
            found[name] = metadata.version(name)
    return found
