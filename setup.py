"""Compile the kernel, and put the workflow into the package. The rest is in pyproject.toml."""

import os
import platform
import runpy
import shutil
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

KERNEL = Path("src/chance_pareto/kernel")
FRESHNESS = runpy.run_path("src/chance_pareto/kernel/freshness.py")
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
}

# No fused multiply-add, so that every processor rounds alike.
FLAGS = ["-O3", "-g0", "-ffp-contract=off", "-fno-math-errno"]
# Cython's loops over the arrays of a const struct drop the const.
FLAGS += ["-Wno-discarded-qualifiers", "-Wno-incompatible-pointer-types-discards-qualifiers"]
FLAGS += ["-Wno-unknown-warning-option"]
if platform.machine() == "x86_64":
    FLAGS += ["-msse4.2", "-mpopcnt"]  # as NumPy requires; anything newer is chosen at run time
FLAGS += os.environ.get("CHANCE_PARETO_CFLAGS", "").split()


class BuildKernel(build_ext):
    """Builds everything afresh, and only then records the sources that it was built from."""

    def run(self) -> None:
        folder = KERNEL if self.inplace else Path(self.build_lib, "chance_pareto/kernel")
        stamp = folder / FRESHNESS["STAMP"]
        stamp.unlink(missing_ok=True)
        listing = FRESHNESS["source_listing"]()
        translated = cythonize(
            self.extensions,
            build_dir=self.build_temp,
            include_path=["src"],
            compiler_directives=DIRECTIVES,
            force=True,
            nthreads=os.cpu_count() if sys.platform == "linux" else 0,  # it needs fork
            quiet=True,
        )
        for extension, result in zip(self.extensions, translated, strict=True):
            extension.sources = result.sources
        self.force, self.parallel = True, os.cpu_count()
        super().run()
        stamp.write_text(listing)


class BuildWithWorkflow(build_py):
    def run(self) -> None:
        super().run()
        if self.editable_mode:
            return
        target = Path(self.build_lib, "chance_pareto/bundled")
        shutil.rmtree(target, ignore_errors=True)
        for folder in ("workflow", "envs"):
            shutil.copytree(folder, target / folder)
        shutil.copytree("workflow/profiles/default", target / "profiles/default")
        for name in ("Snakefile", "config.yaml"):
            shutil.copy(name, target)


setup(
    ext_modules=[
        Extension(
            f"chance_pareto.kernel.{source.stem}",
            [str(source)],
            include_dirs=[str(KERNEL)],
            extra_compile_args=FLAGS,
            extra_link_args=FLAGS,
        )
        for source in sorted(KERNEL.glob("*.pyx"))
    ],
    cmdclass={"build_ext": BuildKernel, "build_py": BuildWithWorkflow},
)
