"""The Lagrangian duals of coverage and of facility location. Each serves one descent at a time."""

cimport cython
from libc.stdint cimport int32_t
from libc.string cimport memset

from chance_pareto.kernel.bounds.knapsack cimport IN, OUT

cdef double LEAST_SHARE = 0.03  # that a split takes notice of


cdef class Dual:
    cdef int allocate(self, Py_ssize_t n_items, Py_ssize_t n_elements) except -1:
        self.n_items, self.n_elements = n_items, n_elements
        self.memory = Memory()
        self.states = <int8_t*> self.memory.zeros(n_items)
        self.scales = self.ceilings = <double*> self.memory.zeros(n_elements * sizeof(double))
        self.lows = <double*> self.memory.zeros(n_elements * sizeof(double))
        self.highs = <double*> self.memory.zeros(n_elements * sizeof(double))
        self.floors = <double*> self.memory.zeros(n_elements * sizeof(double))
        return 0

    def require(self, floors):
        """From now on, bound only the sets in which these elements are worth more than so much.

        A dual may ignore them, and its bound still holds.
        """
        cdef Py_ssize_t element
        memset(self.floors, 0, self.n_elements * sizeof(double))
        for element, floor in floors.items():
            self.floors[<Py_ssize_t> range(self.n_elements)[element]] = floor

    def widest_split(self, shares):
        """An element, a floor for it, and the items that pass that; or None.

        These items hold some of the element's shares, and the rest is with far worse ones.
        """
        return None

    def guess(self, levels, Py_ssize_t n_chosen):
        """Write the first levels. Returns the share of the elements' worth that is above them."""
        cdef Py_ssize_t element
        cdef Memory memory = Memory()
        cdef double* first = <double*> memory.borrow(levels, "d", self.n_elements)
        cdef double above = 0, worth = 0
        for element in range(self.n_elements):
            first[element] = self.first_level(element, n_chosen)
            above += self.ceilings[element] - first[element]
            worth += self.ceilings[element]
        return above / worth if worth else 1

    def write_profits(self, levels, profits):
        """For the states of the last descent."""
        cdef Memory memory = Memory()
        self.pay(
            <const double*> memory.borrow(levels, "d", self.n_elements),
            <double*> memory.borrow(profits, "d", self.n_items),
        )

    cdef double first_level(self, Py_ssize_t element, Py_ssize_t n_chosen) noexcept:
        return self.ceilings[element] / 2

    cdef int focus(self) except -1:
        raise NotImplementedError

    cdef void pay(self, const double* levels, double* profits) noexcept nogil:
        pass

    cdef void claim(
        self, const double* levels, const double* shares, double* claims
    ) noexcept nogil:
        pass


@cython.final
cdef class CoverageDual(Dual):
    cdef const int32_t* starts
    cdef const int32_t* elements
    cdef double* surpluses  # of each element over its level

    def __init__(self, Py_ssize_t n_elements, starts, elements, values=None):
        """The arguments are those of the objective."""
        cdef Py_ssize_t element
        cdef const double* worths = NULL
        self.allocate(len(starts) - 1, n_elements)
        self.starts = <const int32_t*> self.memory.borrow(starts, "i", len(starts))
        self.elements = <const int32_t*> self.memory.borrow(elements, "i", len(elements))
        self.surpluses = <double*> self.memory.zeros(n_elements * sizeof(double))
        if values is not None:
            worths = <const double*> self.memory.borrow(values, "d", n_elements)
        for element in range(n_elements):
            self.ceilings[element] = 1 if worths == NULL else worths[element]

    cdef int focus(self) except -1:
        cdef const int8_t* states = self.states
        cdef int32_t item, element
        cdef double* coverers = self.surpluses
        memset(coverers, 0, self.n_elements * sizeof(double))
        memset(self.lows, 0, self.n_elements * sizeof(double))
        for item in range(self.n_items):
            if states[item] != OUT:
                for element in self.elements[self.starts[item]:self.starts[item + 1]]:
                    coverers[element] += 1
                    if states[item] == IN:
                        self.lows[element] = self.ceilings[element]
        for element in range(self.n_elements):
            self.highs[element] = (
                self.ceilings[element] if coverers[element] > 1 else self.lows[element]
            )
        return 0

    cdef void pay(self, const double* levels, double* profits) noexcept nogil:
        cdef Py_ssize_t item, entry, end
        cdef double even, odd  # two sums, so that neither waits for the other
        self.n_paid = 0
        for entry in range(self.n_elements):
            self.surpluses[entry] = self.ceilings[entry] - levels[entry]
        for item in range(self.n_items):
            if self.states[item] != OUT:
                entry, end, even, odd = self.starts[item], self.starts[item + 1], 0, 0
                self.n_paid += end - entry
                while entry + 1 < end:
                    even += self.surpluses[self.elements[entry]]
                    odd += self.surpluses[self.elements[entry + 1]]
                    entry += 2
                if entry < end:
                    even += self.surpluses[self.elements[entry]]
                profits[item] = even + odd

    cdef void claim(
        self, const double* levels, const double* shares, double* claims
    ) noexcept nogil:
        cdef int32_t item, element
        memset(claims, 0, self.n_elements * sizeof(double))
        for item in range(self.n_items):
            if shares[item]:
                for element in self.elements[self.starts[item]:self.starts[item + 1]]:
                    claims[element] += shares[item]


cdef struct Lists:  # for each element, some of its items, the most similar first
    int32_t* starts
    int32_t* items
    double* similarities


@cython.final
cdef class FacilityDual(Dual):
    """It reads each element's list only down to its level."""

    cdef Lists whole
    cdef Lists lists  # the same, or else a copy without the items that are out
    cdef Memory copied

    def __init__(
        self, Py_ssize_t n_elements, starts, elements, similarities,
        element_starts, element_items, element_similarities,
    ):
        """The arguments are those of the objective."""
        cdef Py_ssize_t element, n_entries = len(element_items)
        self.allocate(len(starts) - 1, n_elements)
        self.lists = self.whole = Lists(
            <int32_t*> self.memory.borrow(element_starts, "i", n_elements + 1),
            <int32_t*> self.memory.borrow(element_items, "i", n_entries),
            <double*> self.memory.borrow(element_similarities, "d", n_entries),
        )
        for element in range(n_elements):
            if self.whole.starts[element] < self.whole.starts[element + 1]:
                self.ceilings[element] = self.whole.similarities[self.whole.starts[element]]

    cdef double first_level(self, Py_ssize_t element, Py_ssize_t n_chosen) noexcept:
        cdef Py_ssize_t entry = self.whole.starts[element] + self.n_items // n_chosen
        entry = min(entry, self.whole.starts[element] + self.n_items * 3 // 4)
        while entry < self.whole.starts[element + 1]:
            if self.whole.similarities[entry] < self.ceilings[element]:
                return self.whole.similarities[entry]
            entry += 1
        return self.ceilings[element] / 2

    cdef int focus(self) except -1:
        cdef const int8_t* states = self.states
        cdef Py_ssize_t item, element, entry, rank, n_out = 0, n_inside = 0
        cdef Lists lists = self.whole
        for item in range(self.n_items):
            n_out += states[item] == OUT
            n_inside += states[item] == IN
        if 2 * n_out > self.n_items:
            lists = self.without_outsiders(states, self.n_items - n_out)
        self.lists = lists
        for element in range(self.n_elements):
            self.lows[element] = self.highs[element] = rank = 0
            for entry in range(lists.starts[element], lists.starts[element + 1]):
                rank += states[lists.items[entry]] != OUT
                if states[lists.items[entry]] == IN:
                    if lists.similarities[entry] > self.floors[element]:
                        self.lows[element] = lists.similarities[entry]
                    self.highs[element] = max(self.highs[element], lists.similarities[entry])
                    break
                if rank == 2:
                    self.highs[element] = max(self.highs[element], lists.similarities[entry])
                    if not n_inside:
                        break
        return 0

    cdef Lists without_outsiders(self, const int8_t* states, Py_ssize_t n_left) except *:
        cdef Py_ssize_t element, entry, count = 0
        cdef Py_ssize_t most = min(n_left * self.n_elements, self.whole.starts[self.n_elements]) + 1
        self.copied = Memory()
        cdef Lists lists = Lists(
            <int32_t*> self.copied.zeros((self.n_elements + 1) * sizeof(int32_t)),
            <int32_t*> self.copied.uninitialised(most * sizeof(int32_t)),
            <double*> self.copied.uninitialised(most * sizeof(double)),
        )
        for element in range(self.n_elements):
            for entry in range(self.whole.starts[element], self.whole.starts[element + 1]):
                lists.items[count] = self.whole.items[entry]
                lists.similarities[count] = self.whole.similarities[entry]
                count += states[self.whole.items[entry]] != OUT
                if states[self.whole.items[entry]] == IN:
                    break
            lists.starts[element + 1] = count
        self.work += self.whole.starts[self.n_elements]
        return lists

    cdef void pay(self, const double* levels, double* profits) noexcept nogil:
        cdef Lists lists = self.lists
        cdef Py_ssize_t element, entry, end
        cdef double level, least
        memset(profits, 0, self.n_items * sizeof(double))
        self.n_paid = 0
        for element in range(self.n_elements):
            entry, end, level = lists.starts[element], lists.starts[element + 1], levels[element]
            least = max(level, self.floors[element])
            while entry < end and lists.similarities[entry] > least:
                profits[lists.items[entry]] += lists.similarities[entry] - level
                entry += 1
            self.n_paid += entry - lists.starts[element]
        self.work += self.n_paid  # which `claim` reads again

    cdef void claim(
        self, const double* levels, const double* shares, double* claims
    ) noexcept nogil:
        cdef Lists lists = self.lists
        cdef Py_ssize_t element, entry, end
        cdef double level, claimed
        for element in range(self.n_elements):
            entry, end, claimed = lists.starts[element], lists.starts[element + 1], 0
            level = max(levels[element], self.floors[element])
            while entry < end and lists.similarities[entry] >= level:
                claimed += shares[lists.items[entry]]
                entry += 1
            claims[element] = claimed

    def widest_split(self, shares):
        cdef Memory memory = Memory()
        cdef const double* held = <const double*> memory.borrow(shares, "d", self.n_items)
        cdef Lists lists = self.whole
        cdef Py_ssize_t element, entry, found = -1
        cdef double above, last, here, share, width, floor = 0, widest = 0
        for element in range(self.n_elements):
            above = last = 0
            for entry in range(lists.starts[element], lists.starts[element + 1]):
                here, share = lists.similarities[entry], held[lists.items[entry]]
                if above > 1 - LEAST_SHARE or here <= self.floors[element]:
                    break
                if share > LEAST_SHARE:
                    width = min(above, 1 - above) * (last - here)
                    if width > widest:
                        found, floor, widest = element, (last + here) / 2, width
                    last = here
                above += share
        if found < 0:
            return None
        items = []
        for entry in range(lists.starts[found], lists.starts[found + 1]):
            if lists.similarities[entry] > floor:
                items.append(lists.items[entry])
        return found, floor, items
