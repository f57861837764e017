"""Grindrod and Higham's dynamic communicability, without forming a matrix.

The row sums of (I - aA_1)^-1 ... (I - aA_n)^-1 come from applying the factors to a vector of ones, last
first. Each solve x = b + aAx changes only the snapshot's active nodes. Its strongly connected components
are taken against the edges: a single node is exact at once, and a larger one is iterated.

Scores can grow by a factor with every snapshot, and a node that is far behind can still catch up. So each
has an exponent of its own, and nothing overflows or is rounded to zero on the way.
"""

from libc.math cimport INFINITY, ldexp
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.stdio cimport snprintf
from libc.stdlib cimport strtod

from evobfs.base._kernel cimport address, poll_interrupt, i32, u8
from evobfs.graph._lists cimport Lists, lists_from, snapshot_at

from evobfs.base.arrays import zeros

cdef enum:
    SHIFT = 256

# The value is size * 2^(SHIFT * exponent), with size from 1 to 2^SHIFT.
ctypedef struct Big:
    double size
    int64_t exponent

cdef double BASE = ldexp(1, SHIFT)
cdef Big NOTHING = Big(0, -(1LL << 60))


cdef inline Big normal(Big number) noexcept nogil:
    while number.size >= BASE:
        number = Big(number.size / BASE, number.exponent + 1)
    while 0 < number.size < 1:
        number = Big(number.size * BASE, number.exponent - 1)
    return number


cdef inline Big add(Big first, Big second) noexcept nogil:
    if first.exponent < second.exponent:
        first, second = second, first
    if first.exponent - second.exponent <= 1:
        first.size += second.size if first.exponent == second.exponent else second.size / BASE
    return normal(first)


cdef inline Big solved(
    const Lists* lists, const Big* x, int32_t low, int32_t active, Big b, double alpha
) noexcept nogil:
    cdef Big total = NOTHING
    cdef int32_t edge
    for edge in range(lists.edge_start[active], lists.edge_start[active + 1]):
        total = add(total, x[lists.edge_target[edge] - low])
    return add(b, normal(Big(total.size * alpha, total.exponent)))


cdef inline int32_t component_start(const uint8_t* closes, int32_t low, int32_t stop) noexcept nogil:
    stop -= 1
    while stop > low and not closes[stop - 1]:
        stop -= 1
    return stop


def scores(adjacency, components, double alpha):
    """Return each node's score, over the largest, to 12 digits; or the time of a solve that did not settle."""
    cdef Lists lists = lists_from(adjacency)
    memory, result = zeros("B", 2 * sizeof(Big) * lists.nodes), zeros("d", lists.nodes)
    cdef Big* score = <Big*> u8(memory)
    cdef Big* x = score + lists.nodes
    cdef double* out = <double*> address(result, 8)
    cdef const int32_t* order = i32(components[0])
    cdef const uint8_t* closes = u8(components[1])
    cdef int32_t turn, time, low, high, first, stop, i, active, unsettled = -1
    cdef int64_t rounds, spent, work = 0
    cdef bint changed
    cdef Big new, top = NOTHING
    cdef char[32] digits
    with nogil:
        for i in range(lists.nodes):
            score[i] = Big(1, 0)
        for turn in range(lists.snapshots - 1, -1, -1):
            time = snapshot_at(&lists, turn)
            low, high = lists.snapshot_start[time], lists.snapshot_start[time + 1]
            for active in range(low, high):
                x[active - low] = score[lists.node_of[active]]
            stop = high
            while stop > low and unsettled < 0:
                first, changed, rounds, spent = component_start(closes, low, stop), True, 0, 0
                # From below, the values only rise, so they stop changing exactly when they have converged.
                while changed:
                    changed, rounds = False, rounds + 1
                    for i in range(stop - 1, first - 1, -1):
                        active = order[i]
                        new = solved(&lists, x, low, active, score[lists.node_of[active]], alpha)
                        changed |= stop - first > 1 and (
                            new.size != x[active - low].size or new.exponent != x[active - low].exponent
                        )
                        x[active - low] = new
                        spent += 1 + lists.edge_start[active + 1] - lists.edge_start[active]
                        poll_interrupt(&work, 1 + lists.edge_start[active + 1] - lists.edge_start[active])
                    if rounds > 1000 and spent > 1_000_000_000:
                        unsettled, changed = time, False
                stop = first
            for active in range(low, high):
                score[lists.node_of[active]] = x[active - low]
        for i in range(lists.nodes):
            if score[i].exponent > top.exponent or score[i].exponent == top.exponent and score[i].size > top.size:
                top = score[i]
        for i in range(lists.nodes):
            out[i] = ldexp(score[i].size / top.size, SHIFT * <int> max(score[i].exponent - top.exponent, -8))
            # Rounding lets equal scores tie, whatever the order in which they were summed.
            snprintf(digits, sizeof(digits), "%.11e", out[i])
            out[i] = strtod(digits, NULL)
            poll_interrupt(&work, 64)
    return result if unsettled < 0 else unsettled


def radius_bounds(adjacency, components):
    """Return bounds on the largest spectral radius of any snapshot, and the time of the lower one.

    For any positive v, a component's radius lies between the least and the greatest (Av)_i / v_i. Power
    iteration closes the gap; it uses A + I, since A itself may be periodic.
    """
    cdef Lists lists = lists_from(adjacency)
    vectors = zeros("d", 2 * <int64_t> lists.nodes)
    cdef double* v = <double*> address(vectors, 8)  # zero outside the component
    cdef double* product = v + lists.nodes
    cdef const int32_t* order = i32(components[0])
    cdef const uint8_t* closes = u8(components[1])
    cdef int32_t time, low, first, stop, i, here, edge, _, worst = 0
    cdef double lower = 0, upper = 0, least = 0, most = 0, total, largest
    cdef int64_t work = 0
    with nogil:
        for time in range(lists.snapshots):
            low, stop = lists.snapshot_start[time], lists.snapshot_start[time + 1]
            while stop > low:
                first = component_start(closes, low, stop)
                for i in range(first, stop):
                    v[order[i] - low] = 1
                for _ in range(200):
                    least, most, largest = INFINITY, 0, 0
                    for i in range(first, stop):
                        here, total = order[i] - low, 0
                        for edge in range(lists.edge_start[order[i]], lists.edge_start[order[i] + 1]):
                            total += v[lists.edge_target[edge] - low]
                        least, most = min(least, total / v[here]), max(most, total / v[here])
                        product[here] = total + v[here]
                        largest = max(largest, product[here])
                        poll_interrupt(&work, 1 + lists.edge_start[order[i] + 1] - lists.edge_start[order[i]])
                    if most <= lower or most - least <= 1e-10 * most:
                        break
                    for i in range(first, stop):
                        v[order[i] - low] = max(product[order[i] - low] / largest, 1e-200)
                if least > lower:
                    lower, worst = least, time
                upper = max(upper, most)
                for i in range(first, stop):
                    v[order[i] - low] = 0
                stop = first
    return lower, upper, worst


def descending_keys(values):
    """Return keys that sort as doubles do from the largest, if none is negative."""
    result = zeros("Q", len(values))
    cdef const int64_t* bits = <int64_t*> address(values, 8)
    cdef int64_t* key = <int64_t*> address(result, 8)
    cdef int64_t i
    for i in range(len(values)):
        key[i] = ~bits[i]
    return result
