"""The points that a source lies within reach of, where each point has a reach of its own."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY


cdef inline Box joined(Box one, Box other) noexcept nogil:
    cdef Point low = other.low, high = other.high
    return Box(
        Point(min(one.low.x, low.x), min(one.low.y, low.y), min(one.low.z, low.z)),
        Point(max(one.high.x, high.x), max(one.high.y, high.y), max(one.high.z, high.z)),
    )


@cython.final
cdef class PointTree:
    def __init__(self, coordinates, int metric):
        """All x, then all y, then all z."""
        cdef int32_t node, at, first
        self.memory, self.metric, self.size = Memory(), <Metric> metric, len(coordinates) // 3
        self.n_leaves = 1
        while self.size > MOST_WIDTH * self.n_leaves:
            self.n_leaves *= 2
        self.width = self.size // self.n_leaves
        if not self.size or self.size % self.n_leaves:
            raise ValueError("the points do not fill the leaves evenly")
        self.xs = <const double*> self.memory.borrow(coordinates, "d", 3 * self.size)
        self.ys, self.zs = self.xs + self.size, self.xs + 2 * self.size
        self.found = <int32_t*> self.memory.uninitialised((self.size + 1) * sizeof(int32_t))
        self.found_keys = <double*> self.memory.uninitialised((self.size + 1) * sizeof(double))
        self.boxes = <Box*> self.memory.uninitialised(2 * self.n_leaves * sizeof(Box))
        for node in range(self.n_leaves, 2 * self.n_leaves):
            first = (node - self.n_leaves) * self.width
            self.boxes[node] = Box(self.point(first), self.point(first))
            for at in range(first, first + self.width):
                self.boxes[node] = joined(self.boxes[node], Box(self.point(at), self.point(at)))
        for node in range(self.n_leaves - 1, 0, -1):
            self.boxes[node] = joined(self.boxes[2 * node], self.boxes[2 * node + 1])

    cdef void measure_leaf(self, int32_t leaf, Point source, double* keys) noexcept nogil:
        cdef Py_ssize_t at, width = self.width
        cdef const double* xs = self.xs + leaf * width
        cdef const double* ys = self.ys + leaf * width
        cdef const double* zs = self.zs + leaf * width
        cdef Metric metric = self.metric
        for at in range(width):
            keys[at] = key_of(metric, xs[at] - source.x, ys[at] - source.y, zs[at] - source.z)

    cdef double key_to_box(self, int32_t node, Point source) noexcept nogil:
        """Rounding is monotone, so no point in the box has a lower one."""
        cdef const Box* box = &self.boxes[node]
        return key_of(
            self.metric,
            min(max(source.x, box.low.x), box.high.x) - source.x,
            min(max(source.y, box.low.y), box.high.y) - source.y,
            min(max(source.z, box.low.z), box.high.z) - source.z,
        )

    cdef void renew_leaf(self, double* reaches, int32_t leaf) noexcept nogil:
        """And the nodes above it, after its points' reaches have changed."""
        cdef int32_t node = self.n_leaves + leaf
        cdef double reach, most = -1
        for reach in (self.of_points(reaches) + leaf * self.width)[:self.width]:
            most = max(most, reach)
        while node and reaches[node] != most:
            reaches[node], most = most, max(most, reaches[node ^ 1])
            node //= 2

    cdef int32_t find(self, Point source, const double* reaches) noexcept nogil:
        """Returns their number."""
        cdef const double* own = self.of_points(reaches)
        cdef int32_t* found = self.found
        cdef double* found_keys = self.found_keys
        cdef double keys[MOST_WIDTH]
        cdef int32_t at, first, node = 1, count = 0, width = self.width
        while node:
            if self.key_to_box(node, source) <= reaches[node]:
                if node < self.n_leaves:
                    node *= 2
                    continue
                first = (node - self.n_leaves) * width
                self.measure_leaf(node - self.n_leaves, source, keys)
                for at in range(width):
                    found[count], found_keys[count] = first + at, keys[at]
                    count += keys[at] <= own[first + at]
                self.work += width
            while node & 1:  # up from each right child, and on to the next
                node //= 2
            node += node > 0
        return count

    cdef int32_t near(self, Point source, int32_t but) noexcept nogil:
        """The nearest of one near leaf."""
        cdef double keys[MOST_WIDTH]
        cdef double least = INFINITY
        cdef int32_t at, first, best = but, node = 1
        while node < self.n_leaves:
            node *= 2
            node += self.key_to_box(node + 1, source) < self.key_to_box(node, source)
        first = (node - self.n_leaves) * self.width
        self.measure_leaf(node - self.n_leaves, source, keys)
        for at in range(self.width):
            if keys[at] < least and first + at != but:
                best, least = first + at, keys[at]
        return best

    cdef double farthest(self, int32_t node, Point source, double known) noexcept nogil:
        """The key of the farthest point below the node, if that is above the known one."""
        cdef double keys[MOST_WIDTH]
        cdef const Box* box = &self.boxes[node]
        cdef double key = key_of(
            self.metric,
            max(source.x - box.low.x, box.high.x - source.x),
            max(source.y - box.low.y, box.high.y - source.y),
            max(source.z - box.low.z, box.high.z - source.z),
        )
        if key <= known:
            return known
        if node < self.n_leaves:
            return self.farthest(2 * node + 1, source, self.farthest(2 * node, source, known))
        self.measure_leaf(node - self.n_leaves, source, keys)
        for key in keys[:self.width]:
            known = max(known, key)
        return known

    def longest_distance(self, PointTree others not None, double diameter):
        """Between one of its points and one of the others."""
        cdef Form form = Form(self.metric, diameter, 0, 0)
        cdef double key = 0
        cdef int32_t at
        for at in range(others.size):
            key = self.farthest(1, others.point(at), key)
            if at % 256 == 0:
                PyErr_CheckSignals()
        return distance_of(&form, key)
