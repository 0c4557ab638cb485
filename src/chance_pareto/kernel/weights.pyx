"""The items' weight distributions, as the kernel reads them."""

cimport cython


@cython.final
cdef class ItemWeights:
    """Independent costs: uniform on mean ± scale or, if `normal`, with scale as their std."""

    def __init__(self, means, scales, squares, bint normal):
        cdef Py_ssize_t item
        self.memory = Memory()
        self.n_items = len(means)
        self.normal = normal
        self.means = <const double*> self.memory.borrow(means, "d", self.n_items)
        self.scales = <const double*> self.memory.borrow(scales, "d", self.n_items)
        self.squares = <const double*> self.memory.borrow(squares, "d", self.n_items)
        self.common_scale = True
        for item in range(self.n_items):
            self.common_scale &= self.scales[item] == self.scales[0]
