"""How the kernel is compiled. `setup.py` loads this file by its path."""

import os
import platform
import sysconfig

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
FLAGS += os.environ.get("CHANCE_PARETO_CFLAGS", "").split()
KEYED_OPTIONS = [
    *FLAGS,
    repr(DIRECTIVES),
]  # these are part of the cache's keys; the rest change no result

# Cython's loops over the arrays of a const struct drop the const.
FLAGS += ["-Wno-discarded-qualifiers", "-Wno-incompatible-pointer-types-discards-qualifiers"]
FLAGS += ["-Wno-unused-const-variable", "-Wno-unknown-warning-option"]
if platform.machine() == "x86_64":
    FLAGS += ["-msse4.2", "-mpopcnt"]  # as NumPy requires; anything newer is chosen at run time

# Python's stable ABI: one build serves every Python from 3.11 on, such as that of a job's conda
# environment. Free-threaded Python has no such ABI.
USES_STABLE_ABI = not sysconfig.get_config_var("Py_GIL_DISABLED")
FLAGS += ["-DPy_LIMITED_API=0x030B0000"] if USES_STABLE_ABI else []
