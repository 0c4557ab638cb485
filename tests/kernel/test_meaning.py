"""Which edits of the kernel's source count in the cache's keys."""

import random
import re

import pytest

from chance_pareto.kernel.toolchain.meaning import compiled_from, parse

from problems import ROOT

KERNEL = ROOT / "src/chance_pareto/kernel"
PYX = 'cdef int f(const int* x) except -1 nogil:\n    return g(x[0], "a") + 1\n'
HEADER = '#define F(x) (x)\nint f(int a) { return a - -1 + sizeof("/* a */"); }\n'


@pytest.mark.parametrize(
    ("suffix", "base", "old", "new", "is_same"),
    [
        (".pyx", PYX, "nogil:", 'nogil:  # why\n    """Doc."""\n', True),
        (
            ".pyx",
            PYX,
            "cdef int f(const int* x)",
            '"""Doc."""\ncdef int f(\nconst int *x,\n)',
            True,
        ),
        (".pyx", PYX, 'g(x[0], "a") + 1', "(g(x[0],'a',)\n+1)", True),
        (".pyx", PYX, "cdef", "# cython: cdivision=False\ncdef", False),
        (".pyx", PYX, "except -1", "except? -1", False),
        (".pyx", PYX, "const int", "unsigned int", False),
        (".pyx", 'cdef extern from *:\n    """int a;"""\n', "int a", "int b", False),
        (".h", HEADER, "{ return", "{  /* why */\n    // and more\n    return", True),
        (".h", HEADER, "(x)\n", "(x)  // why\n\n", True),
        (".h", HEADER, "F(x) (x)", "F( x ) \\\n    ( x )", True),
        (".h", HEADER, "F(x)", "F (x)", False),
        (".h", HEADER, "(x)\nint", "(x) int", False),
        (".h", HEADER, "- -1", "--1", False),
        (".h", HEADER, "/* a */", "/* b */", False),
    ],
)
def test_what_an_edit_means(suffix, base, old, new, is_same):
    assert old in base
    assert (parse(suffix, base.replace(old, new)) == parse(suffix, base)) == is_same


@pytest.mark.parametrize(
    "name", ["selection.pyx", "archive.pxd", "support.pxd", "evaluators/vector.h"]
)
def test_no_change_to_a_name_or_number_is_missed(name):
    suffix, text = (KERNEL / name).suffix, (KERNEL / name).read_text()
    prose = r'""".*?"""|#[^\n]*' if suffix != ".h" else r"/\*.*?\*/|//[^\n]*"
    words = [found for found in re.finditer(rf"{prose}|(\w+)", text, re.S) if found[1]]
    compared = 0
    for word in random.Random(0).sample(words, 30):
        try:
            edited = parse(suffix, f"{text[: word.end()]}1{text[word.end() :]}")
        except Exception:  # it was a keyword
            continue
        compared += 1
        assert edited.meaning != parse(suffix, text).meaning, word
    assert compared >= 15


def test_a_module_depends_on_all_that_the_compiler_reads(tmp_path):
    files = {
        "a.pyx": 'from . cimport b\ninclude "c.pxi"\nfrom ..risk import tails\n',
        "b.pxd": 'cdef extern from "d.h":\n    int d\n',
        "c.pxi": "cimport chance_pareto.kernel.f\n",
        "d.h": '#include "e.h"\n',
        "e.h": "int d;\n",
        "f.pxd": "cdef int f\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    found = compiled_from(tmp_path / "a.pyx", ["-O3"])
    assert found["files"] == list(files)
    assert {"chance_pareto.kernel.f", "chance_pareto.risk.tails"} <= set(found["imports"])
    assert found["meaning"] != compiled_from(tmp_path / "a.pyx", ["-Ofast"])["meaning"]


def test_files_in_other_folders_count_too(tmp_path):
    files = {
        "b.pxd": "cdef int b\n",
        "one/a.pyx": "from ..b cimport b\n"
        "from chance_pareto.kernel.two cimport c\nfrom . import e\n",
        "two/c.pxd": 'cdef extern from "d.h":\n    int d\n',
        "two/d.h": "int d;\n",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    found = compiled_from(tmp_path / "one/a.pyx", [], tmp_path)
    assert found["files"] == list(files)
    assert {"chance_pareto.kernel.two.c", "chance_pareto.kernel.one.e"} <= set(found["imports"])
