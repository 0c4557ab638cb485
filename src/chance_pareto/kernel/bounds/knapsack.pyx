"""The most profit that fractions of items can bring within a linear budget, in linear time."""

cimport cython
from libc.math cimport INFINITY, fabs


@cython.final
cdef class FractionalKnapsack:
    """From `fewest` to `most` items, whose costs are not negative. Each is out, free or in."""

    def __init__(self, costs, double capacity, double fewest, double most, states):
        cdef int32_t item
        self.memory = Memory()
        self.n_items = len(costs)
        self.costs = <const double*> self.memory.borrow(costs, "d", self.n_items)
        self.states = <const int8_t*> self.memory.borrow(states, "b", self.n_items)
        self.free = <int32_t*> self.memory.uninitialised(self.n_items * sizeof(int32_t))
        self.inside = <int32_t*> self.memory.uninitialised(self.n_items * sizeof(int32_t))
        self.candidates = <Candidate*> self.memory.uninitialised(self.n_items * sizeof(Candidate))
        self.shares = <double*> self.memory.zeros(self.n_items * sizeof(double))
        for item in range(self.n_items):
            if self.states[item] == FREE:
                self.free[self.n_free] = item
                self.n_free += 1
            elif self.states[item] == IN:
                self.inside[self.n_inside] = item
                self.n_inside += 1
                self.shares[item] = 1
                capacity -= self.costs[item]
        self.capacity = max(capacity, 0)
        self.fewest, self.most = max(fewest - self.n_inside, 0), most - self.n_inside

    cdef double pack(self, const double* profits, double count_price) noexcept nogil:
        """A limit on the profit of any set, whatever `count_price` each of its items pays.

        It is the dual's value, so it holds even if rounding has misplaced the price.
        """
        cdef int32_t item
        cdef Py_ssize_t count = 0
        cdef double surplus, ratio, room = self.capacity, tied = 0, limit = 0
        for item in self.free[:self.n_free]:
            self.shares[item] = 0
            if profits[item] > count_price:
                surplus = profits[item] - count_price
                ratio = surplus / self.costs[item] if self.costs[item] else INFINITY
                self.candidates[count] = Candidate(ratio, item)
                count += 1
        self.price = self.critical_ratio(count)
        self.count = self.volume = 0
        for candidate in self.candidates[:count]:
            if candidate.ratio > self.price:
                room -= self.costs[candidate.item]
            elif candidate.ratio == self.price:
                tied += self.costs[candidate.item]
        for candidate in self.candidates[:count]:
            if candidate.ratio >= self.price:
                item = candidate.item
                surplus = profits[item] - count_price - self.price * self.costs[item]
                self.shares[item] = 1 if candidate.ratio > self.price else room / tied
                self.count += self.shares[item]
                self.volume += profits[item] + fabs(count_price)
                limit += max(surplus, 0)
        for item in self.inside[:self.n_inside]:
            limit += profits[item]
            self.volume += 2 * max(-profits[item], 0)
        limit += self.price * self.capacity
        self.volume += limit + fabs(count_price) * self.most
        return limit + count_price * (self.most if count_price > 0 else self.fewest)

    cdef double critical_ratio(self, Py_ssize_t count) noexcept nogil:
        """That of the first candidate which does not fit whole, or 0. By Hoare's selection."""
        cdef Candidate* pool = self.candidates
        cdef Py_ssize_t low = 0, high = count, richer, at, poorer
        cdef double richer_cost, tied_cost, room = self.capacity
        cdef double pivot = self.price  # which seldom moves far
        while low < high:
            richer, at, poorer, richer_cost, tied_cost = low, low, high, 0, 0
            while at < poorer:
                if pool[at].ratio > pivot:
                    richer_cost += self.costs[pool[at].item]
                    pool[at], pool[richer] = pool[richer], pool[at]
                    richer += 1
                    at += 1
                elif pool[at].ratio < pivot:
                    poorer -= 1
                    pool[at], pool[poorer] = pool[poorer], pool[at]
                else:
                    tied_cost += self.costs[pool[at].item]
                    at += 1
            if richer_cost > room:
                high = richer
            elif richer_cost + tied_cost > room:
                return pivot
            else:
                room -= richer_cost + tied_cost
                low = poorer
            if low < high:
                pivot = pool[(low + high) // 2].ratio
        # Rounding can make a part fit whose whole did not. Then the next poorer one decides.
        pivot = 0
        for at in range(low, count):
            pivot = max(pivot, pool[at].ratio)
        return pivot
