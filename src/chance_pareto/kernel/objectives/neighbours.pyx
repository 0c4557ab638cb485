"""The items that cover most nearly the same elements as another. Each list is made on first use."""

cimport cython

from chance_pareto.kernel.randomness cimport below

cdef enum:
    MOST_ENTRIES = 40_000  # read for one list; past that, a sample of the elements will do


@cython.final
cdef class Neighbours:
    cdef int read(
        self, const int32_t* starts, const int32_t* elements, Coverers coverers, Py_ssize_t n_items
    ) except -1:
        self.memory = Memory()
        self.starts, self.elements, self.coverers = starts, elements, coverers
        self.lengths = <uint8_t*> self.memory.zeros(n_items)
        self.lists = <int32_t*> self.memory.uninitialised(n_items * LENGTH * sizeof(int32_t))
        self.overlaps = <int32_t*> self.memory.zeros(n_items * sizeof(int32_t))
        self.met = <int32_t*> self.memory.uninitialised((n_items + 1) * sizeof(int32_t))
        return 0

    cdef int32_t draw(self, int32_t item, Random* random) noexcept nogil:
        """The nearer, the likelier. The item itself if it shares no element."""
        return self.lists[self.draw_entry(item, random)]

    cdef size_t draw_entry(self, int32_t item, Random* random) noexcept nogil:
        if not self.lengths[item]:
            self.fill_list(item)
        cdef int length = self.lengths[item]
        cdef int place = below(random, length)
        return <size_t> item * LENGTH + min(place, below(random, length))

    cdef Py_ssize_t count_overlaps(self, int32_t item) noexcept nogil:
        """Fill `overlaps` and `met`, and return the number of items that were met."""
        cdef const int32_t* starts = self.coverers.starts
        cdef int32_t element, other, entry = self.starts[item]
        cdef Py_ssize_t stride, n_met = 0, n_entries = 0
        for element in self.elements[entry:self.starts[item + 1]]:
            n_entries += starts[element + 1] - starts[element]
        stride = n_entries // MOST_ENTRIES + 1
        while entry < self.starts[item + 1]:
            element = self.elements[entry]
            for other in self.coverers.items[starts[element]:starts[element + 1]]:
                self.met[n_met] = other
                n_met += self.overlaps[other] == 0
                self.overlaps[other] += stride
            entry += stride
        return n_met

    cdef void fill_list(self, int32_t item) noexcept nogil:
        """By Jaccard's index, in an insertion sort of the best so far."""
        cdef int32_t* nearest = self.lists + <size_t> item * LENGTH
        cdef double[LENGTH + 1] likenesses
        cdef double likeness, size = self.starts[item + 1] - self.starts[item]
        cdef int32_t other
        cdef int place, length = 0
        cdef Py_ssize_t n_met = self.count_overlaps(item)
        nearest[0] = item
        for other in self.met[:n_met]:
            likeness = self.overlaps[other] / (size + self.starts[other + 1] - self.starts[other])
            self.overlaps[other] = 0
            if other == item or (length == LENGTH and likeness <= likenesses[LENGTH - 1]):
                continue
            place = min(length, LENGTH - 1)
            length = place + 1
            while place and likenesses[place - 1] < likeness:
                nearest[place], likenesses[place] = nearest[place - 1], likenesses[place - 1]
                place -= 1
            nearest[place], likenesses[place] = other, likeness
        self.lengths[item] = max(length, 1)
