"""Raw memory with an owner. Typed memoryviews would do, but add to every job's start-up."""

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdlib cimport free
from libc.string cimport memset

from chance_pareto.kernel.support cimport allocate


cdef class Memory:
    """Hands out pointers that stay valid for as long as it lives."""

    def __cinit__(self):
        self.blocks = []
        self.views = []

    def __dealloc__(self):
        for address in self.blocks or ():
            free(<void*> <size_t> address)

    cdef void* zeros(self, size_t size) except NULL:
        return memset(self.uninitialised(size), 0, size)

    cdef void* uninitialised(self, size_t size) except NULL:
        cdef void* block = allocate(size)
        if block == NULL:
            raise MemoryError(f"cannot allocate {size:,} more bytes for the search")
        self.blocks.append(<size_t> block)
        return block

    cdef const void* borrow(self, buffer, str code, Py_ssize_t length) except? NULL:
        """The data of a contiguous array of `length` values with this `struct` code."""
        cdef Py_buffer exported
        view = memoryview(buffer)
        if view.format != code or not view.c_contiguous or view.nbytes != length * view.itemsize:
            raise ValueError(f"expected {length} contiguous values of type {code!r}")
        self.views.append(view)
        PyObject_GetBuffer(view, &exported, PyBUF_SIMPLE)
        cdef const void* data = exported.buf
        PyBuffer_Release(&exported)  # the view holds the data in place
        return data
