# How many steps a loop takes between two looks for Ctrl-C. A step may take from nanoseconds to
# milliseconds, so the number follows the clock. How a loop is cut changes nothing that it does.

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec


# Cython's posix.time relies on Python.h for this header, which newer Pythons leave out.
cdef extern from "<time.h>":
    pass


cdef enum:
    FEWEST_STEPS = 16
    MOST_STEPS = 8192


cdef struct Pace:
    int64_t steps
    double since


cdef inline double seconds_now() noexcept nogil:
    cdef timespec now
    clock_gettime(CLOCK_MONOTONIC, &now)
    return now.tv_sec + 1e-9 * now.tv_nsec


cdef inline Pace first_pace() noexcept nogil:
    return Pace(FEWEST_STEPS, seconds_now())


cdef inline int look_for_ctrl_c(Pace* pace) except -1:
    cdef double now = seconds_now()
    if now - pace.since < 0.01:
        pace.steps = min(8 * pace.steps, <int64_t> MOST_STEPS)
    elif now - pace.since > 0.2:
        pace.steps = max(pace.steps // 8, <int64_t> FEWEST_STEPS)
    pace.since = now
    return PyErr_CheckSignals()
