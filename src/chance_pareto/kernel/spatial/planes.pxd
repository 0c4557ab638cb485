# A limit on the profits of many near sites, for the work of one. A distance is convex in the site,
# so it is above its tangent at their centre. What a place pays is then below a linear function.

from libc.math cimport copysign, fabs, sqrt

from chance_pareto.kernel.spatial.tree cimport (
    CHEBYSHEV, CITYBLOCK, GREAT_CIRCLE, Form, Point, distance_of, key_of,
)


cdef struct Plane:  # its height at an offset from its centre is `height` + `slope` · offset
    double height
    Point slope


cdef inline double dot(Point one, Point other) noexcept nogil:
    return one.x * other.x + one.y * other.y + one.z * other.z


cdef inline Point minus(Point one, Point other) noexcept nogil:
    return Point(one.x - other.x, one.y - other.y, one.z - other.z)


cdef inline Point times(double factor, Point point) noexcept nogil:
    return Point(factor * point.x, factor * point.y, factor * point.z)


cdef inline Point sizes_of(Point point) noexcept nogil:
    return Point(fabs(point.x), fabs(point.y), fabs(point.z))


cdef inline Plane tangent_of(const Form* form, Point way) noexcept nogil:
    """Of the distance, at a site that lies this way from a place."""
    cdef double key = key_of(form.metric, way.x, way.y, way.z), span, sine, steepness
    cdef Point signs = Point(copysign(1, way.x), copysign(1, way.y), copysign(1, way.z))
    if form.metric == CITYBLOCK:
        return Plane(key, signs)
    if form.metric == CHEBYSHEV:
        if fabs(way.x) == key:
            return Plane(key, Point(signs.x, 0, 0))
        return Plane(key, Point(0, signs.y, 0) if fabs(way.y) == key else Point(0, 0, signs.z))
    span = sqrt(key)
    way = times(1 / span if span > 1e-150 else 0, way)  # below that, squares have lost digits
    if form.metric != GREAT_CIRCLE:
        return Plane(span if span > 1e-150 else 0, way)
    sine = min(span / 2, 0.999)  # it is vertical at the antipode, so a nearer tangent serves there
    steepness = form.diameter / 2 / sqrt(1 - sine * sine)
    return Plane(
        distance_of(form, 4 * sine * sine) + steepness * (span - 2 * sine), times(steepness, way)
    )


cdef inline void add_positive_part(Plane* total, Plane own, Point reach) noexcept nogil:
    """Add a plane that is above both 0 and this one, at any offset within the reach."""
    cdef double swing = dot(sizes_of(own.slope), reach), share = 1
    if own.height + swing <= 0:
        return
    if own.height < swing:  # the chord from its lowest point, raised to 0, to its highest
        share, own.height = (own.height + swing) / (2 * swing), swing
    total.height += share * own.height
    total.slope = minus(total.slope, times(-share, own.slope))
