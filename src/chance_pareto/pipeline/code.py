"""Tell Snakemake what it cannot see: which of the package's code a stage runs."""

import fcntl
import re
import runpy
import subprocess
import sys
from functools import cache
from pathlib import Path

from chance_pareto.errors import ChanceParetoError
from chance_pareto.store.hashes import digest

PACKAGE = Path(__file__).resolve().parents[1]
KERNEL = PACKAGE / "kernel"
# By its path, since the kernel refuses to be imported while it is stale.
_FRESHNESS = runpy.run_path(str(KERNEL / "freshness.py"))
kernel_is_fresh, source_listing = _FRESHNESS["kernel_is_fresh"], _FRESHNESS["source_listing"]
_IMPORT = re.compile(r"^ *from chance_pareto((?:\.\w+)*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def stage_digest(stage: str, *, ignoring: tuple[str, ...] = ()) -> str:
    """A hash of every file that the stage imports, lazily or not, and of the data beside them.

    `ignoring` names modules or subpackages that cannot affect the result in hand.
    """
    found, waiting = set(), [PACKAGE / "pipeline/stages" / f"{stage}.py"]
    while waiting:
        path = waiting.pop()
        if path not in found and path.relative_to(PACKAGE).parts[0] not in ignoring:
            found.add(path)
            waiting += _needed_by(path)
    contents = [path.read_bytes() for path in sorted(found)]
    uses_kernel = Path(KERNEL, "__init__.py").resolve() in found
    return digest(*contents, source_listing() if uses_kernel else "")


@cache
def _needed_by(path: Path) -> list[Path]:
    if path.suffix != ".py":
        return []
    text = path.read_text(encoding="utf-8")
    candidates = [data for data in path.parent.glob("*.csv") if data.name in text]
    for module, names in _IMPORT.findall(text):
        parts = module.split(".")[1:]
        base = PACKAGE.joinpath(*parts)
        candidates += [PACKAGE.joinpath(*parts[: i + 1], "__init__.py") for i in range(len(parts))]
        candidates += [base.with_suffix(".py")]
        candidates += [base / f"{name}.py" for name in re.findall(r"\w+", names)]
    return [candidate for candidate in candidates if candidate.is_file()]


def compile_if_stale() -> None:
    """In a checkout, rebuild a kernel whose source has changed."""
    build_script = PACKAGE.parents[1] / "setup.py"
    if kernel_is_fresh() or not build_script.exists():
        return
    with build_script.open() as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX)  # another workflow may be at it too
        except OSError:
            print("This file system has no locks; compiling without one.", file=sys.stderr)
        if kernel_is_fresh():
            return
        print("The kernel's source has changed. Compiling it ...", file=sys.stderr)
        command = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"]
        build = subprocess.run(command, cwd=build_script.parent, capture_output=True, text=True)
    if build.returncode:
        messages = (build.stdout + build.stderr).partition("Traceback (most recent call last)")[0]
        raise ChanceParetoError(f"the kernel does not compile:\n{messages}")
