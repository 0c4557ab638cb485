"""The dual of facility location on points. A place pays the sites within its level's distance."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t
from libc.string cimport memcmp, memcpy, memset

from chance_pareto.kernel.bounds.duals cimport Dual
from chance_pareto.kernel.bounds.knapsack cimport OUT
from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.spatial.planes cimport (
    Plane, add_positive_part, dot, minus, sizes_of, tangent_of, times,
)
from chance_pareto.kernel.spatial.tree cimport (
    Box, Form, Point, PointTree, distance_of, form_of, key_of, key_of_distance,
)

cdef double SLACK = 1 + 1e-9
cdef double PLANE_SLACK = 1 + 1e-7  # covers the rounding of its sums: no term is above its height
cdef int32_t FIRST_ITEMS = 64  # that are in play until a descent says which are
cdef double UNITS_A_PLACE = 4  # of the grid; the objective rounds its worths, and this does not


@cython.final
cdef class SpatialDual(Dual):
    """Its elements are the points of the places' tree."""

    cdef Form form
    cdef PointTree sites, places
    cdef const int32_t* order
    cdef const double* weights
    cdef const double* radii
    cdef double* reaches
    cdef double* reached  # the levels that those are of
    cdef double* known    # each item's profit at them, or a limit on it; or else -1

    def __init__(self, radii, form, sites, order, places, weights):
        """`radii` are the distances of the first levels. The others are the objective's arrays."""
        cdef int32_t at
        self.allocate(max(order) + 1, len(weights))
        self.form = form_of(<const double*> self.memory.borrow(form, "d", 4))
        self.sites = PointTree(sites, self.form.metric)
        self.places = PointTree(places, self.form.metric)
        self.order = <const int32_t*> self.memory.borrow(order, "i", self.sites.size)
        self.weights = <const double*> self.memory.borrow(weights, "d", self.places.size)
        self.radii = <const double*> self.memory.borrow(radii, "d", self.places.size)
        self.reaches = <double*> self.memory.zeros(self.places.n_reaches() * sizeof(double))
        self.reached = <double*> self.memory.zeros(self.n_elements * sizeof(double))
        self.known = <double*> self.memory.zeros(self.n_items * sizeof(double))
        self.scales = <double*> self.memory.zeros(self.n_elements * sizeof(double))
        self.offset, self.reached[0] = UNITS_A_PLACE * form[3] * self.n_elements, -INFINITY
        for at in range(self.n_elements):
            self.highs[at] = self.ceilings[at] = self.weights[at] * self.form.ceiling
            self.scales[at] = self.ceilings[at] - self.first_level(at, 0)
        for at in range(self.n_items):
            self.states[at] = OUT if at % (self.n_items // FIRST_ITEMS + 1) else 0

    def guess(self, levels, Py_ssize_t n_chosen):
        """Each place has a scale of its own, so there is no share to go with them."""
        Dual.guess(self, levels, n_chosen)
        return 1.0

    cdef double first_level(self, Py_ssize_t element, Py_ssize_t n_chosen) noexcept:
        return self.weights[element] * max(self.form.ceiling - self.radii[element], 0)

    cdef int focus(self) except -1:
        return 0

    cdef void reach(self, const double* levels) noexcept nogil:
        cdef double* keys = self.places.of_points(self.reaches)
        cdef double radius
        cdef int32_t at
        if not memcmp(levels, self.reached, self.n_elements * sizeof(double)):
            return
        memcpy(self.reached, levels, self.n_elements * sizeof(double))
        for at in range(self.n_elements):
            keys[at] = -1
            if self.weights[at]:
                radius = max(self.form.ceiling - levels[at] / self.weights[at], 0)
                keys[at] = SLACK * key_of_distance(&self.form, radius)
        for at in range(self.places.n_leaves):
            self.places.renew_leaf(self.reaches, at)
        for at in range(self.n_items):
            self.known[at] = -1

    cdef double profit_at(self, int32_t rank) noexcept nogil:
        cdef int32_t at, place, item = self.order[rank]
        cdef double closeness, profit = 0
        if self.known[item] < 0:
            for at in range(self.places.find(self.sites.point(rank), self.reaches)):
                place = self.places.found[at]
                closeness = self.form.ceiling - distance_of(&self.form, self.places.found_keys[at])
                profit += max(self.weights[place] * closeness - self.reached[place], 0)
            self.known[item] = profit
        return self.known[item]

    cdef void pay(self, const double* levels, double* profits) noexcept nogil:
        cdef int32_t rank
        self.reach(levels)
        self.places.work = 0
        for rank in range(self.sites.size):
            if self.states[self.order[rank]] != OUT:
                profits[self.order[rank]] = self.profit_at(rank)
        self.n_paid = self.places.work

    cdef void claim(
        self, const double* levels, const double* shares, double* claims
    ) noexcept nogil:
        cdef int32_t rank, place, count
        self.reach(levels)
        memset(claims, 0, self.n_elements * sizeof(double))
        for rank in range(self.sites.size):
            if shares[self.order[rank]] and not (rank and self.order[rank - 1] == self.order[rank]):
                count = self.places.find(self.sites.point(rank), self.reaches)
                for place in self.places.found[:count]:
                    claims[place] += shares[self.order[rank]]

    cdef void add_places(
        self, Plane* total, int32_t node, Point centre, Point reach
    ) noexcept nogil:
        """Those below the node that may pay a site within the reach of the centre."""
        cdef const Box* box = &self.places.boxes[node]
        cdef Point below = minus(minus(box.low, centre), reach)
        cdef Point above = minus(minus(centre, box.high), reach)
        cdef double key = key_of(
            self.form.metric,
            max(below.x, above.x, 0), max(below.y, above.y, 0), max(below.z, above.z, 0),
        )
        cdef int32_t place, first = (node - self.places.n_leaves) * self.places.width
        cdef Plane own
        if key > self.reaches[node]:
            return
        if node < self.places.n_leaves:
            self.add_places(total, 2 * node, centre, reach)
            self.add_places(total, 2 * node + 1, centre, reach)
            return
        for place in range(first, first + self.places.width):
            own = tangent_of(&self.form, minus(centre, self.places.point(place)))
            weight = self.weights[place]
            own.height = weight * (self.form.ceiling - own.height) - self.reached[place]
            own.slope = times(-weight, own.slope)
            add_positive_part(total, own, reach)

    cdef void limit_profits(self, int32_t first, int32_t end) noexcept nogil:
        """Of the sites of these ranks, by one plane."""
        cdef Point own, centre = Point(0, 0, 0), reach = Point(0, 0, 0)
        cdef Plane total = Plane(0, Point(0, 0, 0))
        cdef int32_t rank
        for rank in range(first, end):
            centre = minus(centre, times(-1.0 / (end - first), self.sites.point(rank)))
        for rank in range(first, end):
            own = times(SLACK, sizes_of(minus(self.sites.point(rank), centre)))
            reach = Point(max(reach.x, own.x), max(reach.y, own.y), max(reach.z, own.z))
        self.add_places(&total, 1, centre, reach)
        for rank in range(first, end):
            rise = dot(total.slope, minus(self.sites.point(rank), centre))
            self.known[self.order[rank]] = max(PLANE_SLACK * total.height + rise, 0)

    def prepay(self, levels, firsts, int32_t width):
        """For so many sites from each of these ranks on. So a long `pay` may be cut up.

        A single site gets its profit, and several get limits on theirs.
        """
        cdef Memory memory = Memory()
        cdef const double* own = <const double*> memory.borrow(levels, "d", len(levels))
        cdef int32_t first
        cdef bint are_sites = 0 <= min(firsts) and max(firsts) + width <= self.sites.size
        if len(levels) < self.n_elements or not are_sites:
            raise ValueError("each place needs a level, and each rank a site")
        cdef const int32_t* ranks = <const int32_t*> memory.borrow(firsts, "i", len(firsts))
        cdef Py_ssize_t count = len(firsts)
        with nogil:
            self.reach(own)
            for first in ranks[:count]:
                if width > 1:
                    self.limit_profits(first, first + width)
                else:
                    self.known[self.order[first]] = -1
                    self.profit_at(first)
