cdef class Memory:
    cdef list blocks  # addresses to free
    cdef list views   # Python buffers to keep alive

    cdef void* zeros(self, size_t size) except NULL
    cdef void* uninitialised(self, size_t size) except NULL
    cdef const void* borrow(self, buffer, str code, Py_ssize_t length) except? NULL
