# A k-d tree over points that model/spatial.py has put in its order. Node 1 is the root, and the
# children of node k are 2k and 2k + 1. All leaves are at one depth, and hold equally many points.
#
# Lengths are compared by their *keys*, which rise with them and need no square root.

cimport cython
from libc.math cimport asin, fabs, sin, sqrt
from libc.stdint cimport int32_t, int64_t

from chance_pareto.kernel.memory cimport Memory


cdef enum:
    MOST_WIDTH = 32  # of a leaf


cdef enum Metric:  # as model/geometry.py numbers them
    GREAT_CIRCLE  # between points on the unit sphere
    EUCLIDEAN
    CITYBLOCK
    CHEBYSHEV


cdef struct Point:
    double x
    double y
    double z


cdef struct Box:
    Point low
    Point high


cdef struct Form:  # of the objective
    Metric metric
    double diameter  # of the sphere
    double ceiling   # a place is worth its weight, times this less its distance
    double shifter   # adding it rounds a worth to the grid


cdef inline Form form_of(const double* numbers) noexcept nogil:
    return Form(<Metric> <int> numbers[0], numbers[1], numbers[2], numbers[3] * 2.0 ** 52)


cdef inline double key_of(Metric metric, double x, double y, double z) noexcept nogil:
    if metric == CITYBLOCK:
        return fabs(x) + fabs(y) + fabs(z)
    if metric == CHEBYSHEV:
        return max(fabs(x), fabs(y), fabs(z))
    return x * x + y * y + z * z


cdef inline double key_between(Metric metric, Point one, Point other) noexcept nogil:
    return key_of(metric, one.x - other.x, one.y - other.y, one.z - other.z)


cdef inline double span_of(Metric metric, double key) noexcept nogil:
    """The straight length, for which the triangle inequality holds."""
    return sqrt(key) if metric <= EUCLIDEAN else key


cdef inline double key_of_span(Metric metric, double span) noexcept nogil:
    return span * span if metric <= EUCLIDEAN else span


cdef inline double distance_of(const Form* form, double key) noexcept nogil:
    cdef double span = span_of(form.metric, key), sine = span / 2, square = key / 4
    if form.metric != GREAT_CIRCLE:
        return span
    if sine > 0.015:
        return form.diameter * asin(min(sine, 1))
    # Its series is quicker, and as exact below some 190 km.
    square *= 1.0 / 6 + square * (3.0 / 40 + square * (15.0 / 336))
    return form.diameter * (sine + sine * square)


cdef inline double key_of_distance(const Form* form, double distance) noexcept nogil:
    if form.metric == GREAT_CIRCLE:
        distance = 2 * sin(min(distance / form.diameter, asin(1.0)))
    return key_of_span(form.metric, distance)


@cython.final
cdef class PointTree:
    cdef Memory memory
    cdef Metric metric
    cdef int32_t size, n_leaves, width
    cdef const double* xs
    cdef const double* ys
    cdef const double* zs
    cdef Box* boxes
    cdef int32_t* found  # by the last `find`, in rising order
    cdef double* found_keys
    cdef int64_t work    # so far, in points that were looked at

    # `reaches` has a key for each node and then one for each point. A node's is the most below it.
    cdef inline Py_ssize_t n_reaches(self) noexcept nogil:
        return 2 * self.n_leaves + self.size

    cdef inline double* of_points(self, const double* reaches) noexcept nogil:
        return <double*> reaches + 2 * self.n_leaves

    cdef inline Point point(self, int32_t at) noexcept nogil:
        return Point(self.xs[at], self.ys[at], self.zs[at])

    cdef void measure_leaf(self, int32_t leaf, Point source, double* keys) noexcept nogil
    cdef double key_to_box(self, int32_t node, Point source) noexcept nogil
    cdef void renew_leaf(self, double* reaches, int32_t leaf) noexcept nogil
    cdef int32_t find(self, Point source, const double* reaches) noexcept nogil
    cdef int32_t near(self, Point source, int32_t but) noexcept nogil
    cdef double farthest(self, int32_t node, Point source, double known) noexcept nogil
