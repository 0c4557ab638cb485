"""Compile the kernel, and put the workflow into the package. The rest is in pyproject.toml."""

import json
import multiprocessing
import os
import runpy
import shutil
import sys
from operator import itemgetter
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

KERNEL = Path("src/chance_pareto/kernel")
FRESHNESS = runpy.run_path("src/chance_pareto/kernel/toolchain/freshness.py")
DIRECTIVES, FLAGS, KEYED_OPTIONS, USES_STABLE_ABI = itemgetter(
    "DIRECTIVES", "FLAGS", "KEYED_OPTIONS", "USES_STABLE_ABI"
)(runpy.run_path("src/chance_pareto/kernel/toolchain/options.py"))
OPTIONS = [*FLAGS, repr(DIRECTIVES)]


class BuildKernel(build_ext):
    """Builds the modules whose sources changed, and only then records what all were built from."""

    def run(self) -> None:
        folder = KERNEL if self.inplace else Path(self.build_lib, "chance_pareto/kernel")
        earlier = FRESHNESS["read_stamp"]() if self.inplace else None
        (folder / FRESHNESS["STAMP"]).unlink(missing_ok=True)
        changed_at, checksums = self.times_of_change(), FRESHNESS["checksums"]()

        wanted = {
            Path(self.get_ext_filename(one.name)).relative_to("chance_pareto/kernel"): one
            for one in self.extensions
        }
        for library in folder.rglob("*.so"):
            if library.relative_to(folder) not in wanted:  # moved, or of another Python
                library.unlink()
        self.extensions = [
            extension
            for name, extension in wanted.items()
            if not (folder / name).exists() or self.is_stale(extension, earlier, checksums)
        ]
        self.compile()

        describe = runpy.run_path(str(KERNEL / "toolchain/meaning.py"))["compiled_from"]
        built = {
            one.name: describe(self.source_of(one), KEYED_OPTIONS, KERNEL)
            for one in self.extensions
        }
        modules = {
            one.name: built.get(one.name) or earlier["modules"][one.name] for one in wanted.values()
        }
        if self.times_of_change() != changed_at:
            sys.exit("The kernel's source changed while it was compiled. Compile it again.")
        stamp = {"checksums": checksums, "options": OPTIONS, "modules": modules}
        (folder / FRESHNESS["STAMP"]).write_text(json.dumps(stamp))
        self.extensions = list(wanted.values())

    def compile(self) -> None:
        translated = cythonize(
            self.extensions,
            build_dir=self.build_temp,
            include_path=["src"],
            compiler_directives=DIRECTIVES,
            force=True,
            nthreads=os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0,
            quiet=True,
        )
        for extension, result in zip(self.extensions, translated, strict=True):
            extension.sources = result.sources
        self.force, self.parallel = True, os.cpu_count()
        super().run()

    def source_of(self, extension: Extension) -> Path:
        return Path("src", *extension.name.split(".")).with_suffix(".pyx")

    def is_stale(self, extension: Extension, stamp: dict | None, checksums: dict[str, str]) -> bool:
        if not stamp or stamp["options"] != OPTIONS or extension.name not in stamp["modules"]:
            return True
        files = [
            *stamp["modules"][extension.name]["files"],
            str(self.source_of(extension).relative_to(KERNEL).with_suffix(".pxd")),
        ]
        return any(stamp["checksums"].get(name) != checksums.get(name) for name in files)

    def times_of_change(self) -> list[int]:
        """They show an edit even if it was undone."""
        return [(KERNEL / name).stat().st_ctime_ns for name in FRESHNESS["checksums"]()]


class BuildWithWorkflow(build_py):
    def run(self) -> None:
        super().run()
        if self.editable_mode:
            return
        target = Path(self.build_lib, "chance_pareto/bundled")
        shutil.rmtree(target, ignore_errors=True)
        for folder in ("workflow", "envs", "examples/plugins"):
            shutil.copytree(folder, target / folder)
        shutil.copytree("workflow/profiles/default", target / "profiles/default")
        for name in ("Snakefile", "config.yaml"):
            shutil.copy(name, target)


if __name__ == "__main__":  # Cython's workers may import this file
    setup(
        ext_modules=[
            Extension(
                ".".join(source.relative_to("src").with_suffix("").parts),
                [str(source)],
                include_dirs=[str(source.parent), str(KERNEL)],
                extra_compile_args=FLAGS,
                extra_link_args=FLAGS,
                py_limited_api=USES_STABLE_ABI,
            )
            for source in sorted(KERNEL.rglob("*.pyx"))
        ],
        options={"bdist_wheel": {"py_limited_api": "cp311"}} if USES_STABLE_ABI else {},
        cmdclass={"build_ext": BuildKernel, "build_py": BuildWithWorkflow},
    )
