"""Depth first through the sets that reach a value, and break at most so many rows.

The items are decided in order. A row is lost once its sum so far, and the least that fractions of
the later items would cost there to bring the value that is still missing, pass the budget.
"""

cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from chance_pareto.kernel.memory cimport Memory

cdef enum:
    LEVELS = 256  # of the missing value, at each depth
    BLOCK = 128   # rows, after which it looks whether enough are lost

cdef enum:  # how far the search has come with the item at a depth
    NEW, TAKEN, LEFT

cdef size_t MOST_KEPT_BYTES = 256 << 20


@cython.final
cdef class RowSearch:
    """Sums are in single precision, and `excess` must allow for that."""

    cdef Memory memory
    cdef int n_items, n_rows, may_break, most_items
    cdef const double* values
    cdef const float* costs       # a line of rows for each item
    # For each row, its items by rising cost for value; a line of rows for each rank.
    cdef const int32_t* ranked
    cdef const double* ratios
    cdef double* to_come          # the positive values from each depth on
    cdef float** needs            # by depth and level; worked out when first wanted
    cdef size_t kept_bytes
    cdef float* scratch
    cdef double* missing
    cdef double* least
    # The path, by depth:
    cdef int8_t* stages
    cdef double* worths
    cdef float* sums              # a line for each number of items taken
    cdef int depth, size
    cdef readonly int64_t work    # in steps of about a nanosecond

    def __init__(self, values, costs, ranked, ratios, excess, int may_break, int most_items):
        """`excess` is each row's sum before any item, less the budget."""
        cdef int at
        cdef Py_ssize_t n = len(values), rows = len(excess)
        self.memory = Memory()
        self.n_items, self.n_rows, self.may_break, self.most_items = n, rows, may_break, most_items
        self.values = <const double*> self.memory.borrow(values, "d", n)
        self.costs = <const float*> self.memory.borrow(costs, "f", n * rows)
        self.ranked = <const int32_t*> self.memory.borrow(ranked, "i", n * rows)
        self.ratios = <const double*> self.memory.borrow(ratios, "d", n * rows)
        self.to_come = <double*> self.memory.zeros((n + 1) * sizeof(double))
        self.needs = <float**> self.memory.zeros((n + 1) * LEVELS * sizeof(float*))
        self.scratch = <float*> self.memory.zeros(rows * sizeof(float))
        self.missing = <double*> self.memory.zeros(rows * sizeof(double))
        self.least = <double*> self.memory.zeros(rows * sizeof(double))
        self.stages = <int8_t*> self.memory.zeros(n + 1)
        self.worths = <double*> self.memory.zeros((n + 1) * sizeof(double))
        self.sums = <float*> self.memory.zeros((n + 1) * rows * sizeof(float))
        for at in reversed(range(n)):
            self.to_come[at] = self.to_come[at + 1] + max(self.values[at], 0)
        for at in range(rows):
            self.sums[at] = excess[at]
        self.restart()

    def restart(self):
        self.depth = self.size = 0
        self.stages[0] = NEW

    @property
    def is_finished(self):
        return self.depth < 0

    def advance(self, int64_t work, double target):
        """The next set that may reach the target; or None, after so much work or at the end."""
        cdef int64_t last = self.work + work
        cdef bint has_set = False
        with nogil:
            while self.depth >= 0 and self.work < last and not has_set:
                has_set = self.step(target)
        return [at for at in range(self.n_items) if self.stages[at] == TAKEN] if has_set else None

    cdef int step(self, double target) except -1 nogil:
        """One move along the path. Returns whether it has just left a whole set."""
        cdef int depth = self.depth, stage = self.stages[depth]
        if stage == LEFT or (stage == NEW and self.is_lost(target - self.worths[depth])):
            self.depth -= 1
            return False
        if depth == self.n_items:
            self.depth -= 1
            return True
        self.size -= stage == TAKEN
        self.worths[depth + 1], self.stages[depth] = self.worths[depth], LEFT
        if stage == NEW and self.size < self.most_items:
            self.take(depth)
        self.depth, self.stages[depth + 1] = depth + 1, NEW
        return False

    cdef void take(self, int item) noexcept nogil:
        cdef const float* before = self.sums + <int64_t> self.size * self.n_rows
        cdef const float* costs = self.costs + <int64_t> item * self.n_rows
        cdef float* after = <float*> before + self.n_rows
        cdef int row
        for row in range(self.n_rows):
            after[row] = before[row] + costs[row]
        self.size += 1
        self.worths[item + 1] += self.values[item]
        self.stages[item] = TAKEN

    cdef int is_lost(self, double missing) except -1 nogil:
        cdef double to_come = self.to_come[self.depth]
        cdef int row, start = 0, lost = 0
        self.work += 20
        if missing > to_come:
            return True
        cdef int level = <int> (missing / to_come * (LEVELS - 1)) if missing > 0 else 0
        cdef const float* needs = self.needs_at(level)
        cdef const float* sums = self.sums + <int64_t> self.size * self.n_rows
        while start < self.n_rows and lost <= self.may_break:
            for row in range(start, min(start + BLOCK, self.n_rows)):
                lost += sums[row] + needs[row] > 0
            start += BLOCK
        self.work += start // 4
        return lost > self.may_break

    cdef const float* needs_at(self, int level) except NULL nogil:
        """In each row, the least cost at which the items from this depth on bring this level."""
        cdef float** kept = self.needs + <int64_t> self.depth * LEVELS + level
        cdef float* needs = self.scratch
        if kept[0] != NULL:
            return kept[0]
        if self.kept_bytes < MOST_KEPT_BYTES:
            self.kept_bytes += self.n_rows * sizeof(float)
            with gil:
                needs = kept[0] = <float*> self.memory.uninitialised(self.n_rows * sizeof(float))
        self.fill(needs, self.to_come[self.depth] * level / (LEVELS - 1) * (1 - 1e-12))
        return needs

    cdef void fill(self, float* needs, double wanted) noexcept nogil:
        cdef int64_t line, rows = self.n_rows
        cdef int rank, row, item
        cdef double part
        for row in range(rows):
            self.missing[row], self.least[row] = wanted, 0
        for rank in range(self.n_items):
            line = rank * rows
            for row in range(rows):
                item = self.ranked[line + row]
                part = max(self.values[item], 0) if item >= self.depth else 0
                part = min(part, self.missing[row])
                self.missing[row] -= part
                self.least[row] += part * self.ratios[line + row]
                if rank >= self.depth:  # a negative cost is had whatever is wanted
                    self.least[row] += min(self.costs[line + row], 0)
        for row in range(rows):
            needs[row] = self.least[row]
        self.work += 2 * self.n_items * rows
