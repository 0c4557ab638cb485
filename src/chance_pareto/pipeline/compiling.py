"""In a checkout, compile a kernel whose source has changed. Nothing here needs the kernel."""

import fcntl
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from chance_pareto.errors import ChanceParetoError

BUILD_SCRIPT = Path(__file__).resolve().parents[3] / "setup.py"


def compile_if_stale() -> None:
    if not BUILD_SCRIPT.exists():
        import_module("chance_pareto.kernel")
    if _kernel_loads():
        return
    with BUILD_SCRIPT.open() as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX)  # another workflow may be at it too
        except OSError:
            print("This file system has no locks; compiling without one.", file=sys.stderr)
        if _kernel_loads():
            return
        print("The kernel's source has changed. Compiling it ...", file=sys.stderr)
        command = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"]
        build = subprocess.run(command, cwd=BUILD_SCRIPT.parent, capture_output=True, text=True)
    if build.returncode:
        messages, _, traceback = (build.stdout + build.stderr).partition("Traceback (most recent")
        raise ChanceParetoError(f"the kernel does not compile:\n{messages or traceback}")
    import_module("chance_pareto.kernel")


def _kernel_loads() -> bool:
    try:
        import_module("chance_pareto.kernel")
    except ChanceParetoError:
        return False
    return True
