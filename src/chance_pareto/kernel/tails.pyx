"""Upper tails and their inverses: of the normal law, and of sums of uniforms on [-1, 1]."""

from libc.math cimport M_PI, M_SQRT1_2, erfc, exp, fabs, log, sqrt


cdef extern from "<complex.h>" nogil:
    double complex cexp(double complex)
    double complex clog(double complex)
    double complex csinh(double complex)

cdef enum:
    MAX_RECURRENCE = 40  # for longer sums the contour integral converges quickly


cpdef double normal_tail(double z) noexcept nogil:
    return erfc(z * M_SQRT1_2) / 2


cpdef double normal_quantile(double alpha) noexcept nogil:
    """The least z whose tail is at most alpha, erring upwards by a rounding error."""
    cdef double middle, low = -40, high = 40
    for _ in range(48):
        middle = (low + high) / 2
        if normal_tail(middle) <= alpha:
            high = middle
        else:
            low = middle
    return high


cpdef double uniform_sum_tail(int64_t count, double level) noexcept nogil:
    """Pr[the sum of `count` uniforms on [-1, 1] exceeds `level`]: an Irwin-Hall tail."""
    if level >= count:
        return 0
    if level <= -count:
        return 1
    if level == 0:
        return 0.5
    if level < 0:
        return 1 - uniform_sum_tail(count, -level)
    if count <= MAX_RECURRENCE:
        return irwin_hall_cdf(count, (count - level) / 2)
    return contour_tail(count, level)


cdef double irwin_hall_cdf(int count, double x) noexcept nogil:
    """F_m(x) = (x F_{m-1}(x) + (m - x) F_{m-1}(x - 1)) / m: positive terms, so nothing cancels."""
    cdef double cdf[MAX_RECURRENCE + 2]  # entry j holds F_m(x - j)
    cdef int m, j, last = <int> x
    cdef double point
    for j in range(last + 1):
        cdf[j] = 1
    cdf[last + 1] = 0
    for m in range(1, count + 1):
        for j in range(last + 1):
            point = x - j
            if point < m:
                cdf[j] = (point * cdf[j] + (m - point) * cdf[j + 1]) / m
    return cdf[0]


cdef inline double complex log_transform(double complex s) noexcept nogil:
    """log E[exp(s U)] = log(sinh(s) / s), without overflow."""
    if s.real > 20:
        return s - clog(2 * s)
    return clog(csinh(s) / s)


cdef double contour_tail(int64_t count, double level) noexcept nogil:
    """Invert the Laplace transform along a line near its saddle point, by the trapezoid rule.

    Sampling the line at a step h adds copies of the tail that lie 2 pi / h apart. The period
    below makes them 1e-14 of the result.
    """
    cdef double share = level / count, std = sqrt(count / 3.0)
    cdef double tilt = max(share * (3 - share * share) / (1 - share * share), 2 / std)
    cdef double peak = count * log_transform(tilt).real - tilt * level
    if peak < -745:  # exp(peak) bounds the tail, and underflows
        return 0
    cdef double step = 2 * M_PI / max((38 + fabs(peak)) / tilt, 16 * std)
    cdef double total = 0.5 / tilt
    cdef double complex s = tilt, exponent = 0
    while exponent.real > -36:
        s = s + step * 1j
        exponent = <double> count * log_transform(s) - s * level - peak
        total += (cexp(exponent) / s).real
    return exp(peak) * total * step / M_PI


cpdef double uniform_sum_quantile(int64_t count, double alpha) noexcept nogil:
    """The least level whose tail is at most alpha, erring upwards by a relative 1e-9."""
    cdef double level, slope, error, previous, previous_error, low = 0, high = count
    cdef double std = sqrt(count / 3.0), smaller = min(alpha, 1 - alpha)
    cdef double z = normal_quantile(smaller)
    if count == 0 or alpha == 0.5:
        return 0
    # Secant steps on the logarithm of the tail, from the normal law's answer, in a bracket.
    level = min(z * std, 0.99 * count)
    slope = -exp(-z * z / 2) / (sqrt(2 * M_PI) * std * smaller)
    error = log(uniform_sum_tail(count, level) / smaller)
    for _ in range(200):
        if error > 0:
            low = level
        else:
            high = level
        previous, previous_error = level, error
        level -= error / slope
        if not low <= level <= high:
            level = (low + high) / 2
        if fabs(level - previous) <= 1e-11 * std:
            break
        error = log(uniform_sum_tail(count, level) / smaller)
        slope = (error - previous_error) / (level - previous)
        if not -1e300 < slope < 0:  # a tail underflowed: leave the bracket, and so bisect
            slope = -1e-300
    return min((level if alpha < 0.5 else -level) + 1e-9 * std, count)
