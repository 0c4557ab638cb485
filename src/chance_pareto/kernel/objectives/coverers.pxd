from libc.stdint cimport int32_t

from chance_pareto.kernel.memory cimport Memory


cdef struct Coverers:  # element e has items[starts[e]:starts[e + 1]]
    int32_t* starts
    int32_t* items


cdef inline Coverers coverers_of(
    Memory memory, const int32_t* starts, const int32_t* elements,
    Py_ssize_t n_items, Py_ssize_t n_elements,
) except *:
    cdef Py_ssize_t item, entry, element
    cdef int32_t* ends = <int32_t*> memory.zeros((n_elements + 2) * sizeof(int32_t))
    cdef int32_t* items = <int32_t*> memory.uninitialised(starts[n_items] * sizeof(int32_t))
    for entry in range(starts[n_items]):
        ends[elements[entry] + 2] += 1
    for element in range(n_elements):
        ends[element + 2] += ends[element + 1]
    for item in range(n_items):
        for entry in range(starts[item], starts[item + 1]):
            items[ends[elements[entry] + 1]] = item
            ends[elements[entry] + 1] += 1
    return Coverers(ends, items)
