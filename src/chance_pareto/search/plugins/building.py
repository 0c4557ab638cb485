"""Compile a Cython plug-in, once for each state of its files and of the kernel."""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from functools import cache
from importlib.machinery import ExtensionFileLoader, ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType

from chance_pareto.errors import ChanceParetoError, InputError
from chance_pareto.kernel.toolchain.freshness import KERNEL, read_stamp
from chance_pareto.kernel.toolchain.options import FLAGS
from chance_pareto.search.plugins.files import PluginFiles
from chance_pareto.store.atomic import write_bytes
from chance_pareto.store.hashes import digest


def users_cache() -> str:
    """Where a home cannot be written, as in some containers, each process compiles anew."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = os.path.join(home, "chance-pareto")
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError:
        return _for_this_process().name
    return folder if os.access(folder, os.W_OK) else _for_this_process().name


@cache
def _for_this_process() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="chance-pareto-")


def library_path(files: PluginFiles, folder: str) -> Path:
    key = digest(files.digest, read_stamp(), FLAGS, sysconfig.get_platform())[:16]
    return Path(folder, f"_plugin_{key}.so").absolute()


def built(files: PluginFiles, folder: str) -> Path:
    library = library_path(files, folder)
    if library.exists():
        return library
    linker = shlex.split(sysconfig.get_config_var("LDSHARED"))
    compiler = shlex.split(os.environ.get("CC", "")) or linker[:1]
    if not shutil.which(compiler[0]) and not shutil.which((compiler := ["cc"])[0]):
        raise ChanceParetoError(f"{files.main} needs a C compiler, such as gcc or clang")
    print(f"Compiling {files.main} ...", file=sys.stderr)
    source, headers = f"{library.stem}.c", [sysconfig.get_path("include"), KERNEL]
    translate = [sys.executable, "-P", "-m", "cython", "-3", "-X", "auto_pickle=False"]
    translate += ["-I", str(Path(KERNEL).parents[1]), "--module-name", library.stem]
    translate += ["-o", source, f"./{files.main}"]
    link = [*compiler, *linker[1:], "-fPIC", *FLAGS, *(f"-I{path}" for path in headers)]
    with tempfile.TemporaryDirectory(prefix="chance-pareto-") as work:
        for name, text in (_former_headers() | files.texts).items():
            write_bytes(Path(work, name), text)
        for command in (translate, [*link, source, "-o", library.name, "-lm"]):
            step = subprocess.run(command, cwd=work, capture_output=True)
            if step.returncode:
                messages = (step.stdout + step.stderr).decode(errors="replace").strip()
                raise InputError(f"{files.folder / files.main} does not compile:\n{messages}")
        write_bytes(library, Path(work, library.name).read_bytes())
    return library


def _former_headers() -> dict[str, bytes]:
    """Those in the kernel's folders were released at its top, and may be cimported from there."""
    return {
        f"chance_pareto/kernel/{path.name}": os.fsencode(
            f"from chance_pareto.kernel.{path.parent.name}.{path.stem} cimport *"
        )
        for path in Path(KERNEL).glob("*/*.pxd")
    }


def import_library(path: Path) -> ModuleType:
    """From a copy, since a library is loaded once, and would keep a run's global variables."""
    copy = path.with_name(f".{path.stem}.{os.urandom(8).hex()}.so")
    write_bytes(copy, path.read_bytes())
    try:
        loader = ExtensionFileLoader(path.stem, str(copy))
        module = module_from_spec(ModuleSpec(path.stem, loader, origin=str(copy)))
        loader.exec_module(module)
    finally:
        copy.unlink()
    return module
