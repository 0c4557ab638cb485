"""`chance-pareto workflow`: run the workflow that the package carries, in the current folder."""

import os
import sys
from collections.abc import Sequence
from importlib.util import find_spec

from chance_pareto.errors import ChanceParetoError

# Every command loads this module, so it does without pathlib.
PACKAGE = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
BUNDLED = os.path.join(PACKAGE, "bundled")
ROOT = BUNDLED if os.path.exists(BUNDLED) else os.path.dirname(os.path.dirname(PACKAGE))
SNAKEFILE = os.path.join(ROOT, "Snakefile")  # for another workflow's `module`
PROFILES = "workflow/profiles/"


def run_workflow(arguments: Sequence[str]) -> None:
    if not all(find_spec(name) for name in ("snakemake", "jsonschema")):
        raise ChanceParetoError(
            "the pipeline needs Snakemake: install chance-pareto with its `workflow` extra, "
            'as in `pip install ".[workflow]"`'
        )
    command = [sys.executable, "-m", "snakemake", "--snakefile", SNAKEFILE]
    os.execv(sys.executable, command + [_located(argument) for argument in arguments])


def _located(argument: str) -> str:
    """workflow/profiles/NAME means the package's profile, unless the folder has its own."""
    option, equals, value = argument.rpartition("=")
    if value.startswith(PROFILES) and not os.path.exists(value):
        return f"{option}{equals}{os.path.join(ROOT, value)}"
    return argument
