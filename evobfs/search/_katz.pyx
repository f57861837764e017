"""Grindrod and Higham's dynamic communicability, without forming a matrix.

The row sums of (I - aA_1)^-1 ... (I - aA_n)^-1 come from applying the factors to a vector of ones, last
first. Each solve x = b + aAx changes only the snapshot's active nodes. Its strongly connected components are
taken sinks first: a single node is exact at once, and a larger component takes Gauss-Seidel iteration.

Scores can grow by a factor with every snapshot, and a node that is far behind can still catch up. So each
has an exponent of its own, and nothing overflows or is rounded to zero on the way.
"""

from libc.stdint cimport int32_t, int64_t

from evobfs.base._kernel cimport f64, poll_interrupt, u8
from evobfs.graph._lists cimport Lists, lists_from, out_degree
from evobfs.search._big_float cimport BigFloat, big_add, big_less, big_ratio, big_scale, big_zero
from evobfs.search._components cimport Components, component_start, components_from

from evobfs.base.arrays import zeros

# A solve is given up only once it has passed both.
cdef enum:
    MOST_ITERATIONS = 1000
    MOST_WORK = 1000000000


class NoConvergence(Exception):
    def __init__(self, time):
        self.time = time


ctypedef struct Solver:
    Lists lists
    double alpha
    BigFloat* score  # by node: the right-hand side b
    BigFloat* x  # for the snapshot in hand, from its first active node
    int32_t first
    int64_t work


cdef inline BigFloat right_side(const Solver* solver, int32_t active) noexcept nogil:
    """One entry of b + aAx."""
    cdef const Lists* lists = &solver.lists
    cdef BigFloat total = big_zero()
    cdef int32_t edge
    for edge in range(lists.edge_start[active], lists.edge_start[active + 1]):
        total = big_add(total, solver.x[lists.edge_target[edge] - solver.first])
    return big_add(solver.score[lists.node_of[active]], big_scale(total, solver.alpha))


cdef int solve_component(Solver* solver, const int32_t* members, int32_t size) except -1 nogil:
    """Return whether it converged. Values only rise, so they stop changing exactly when they have."""
    cdef int64_t iterations = 0, work = 0
    cdef int32_t i, active
    cdef BigFloat value
    cdef bint changed
    while iterations <= MOST_ITERATIONS or work <= MOST_WORK:
        changed = False
        for i in range(size - 1, -1, -1):
            active = members[i]
            value = right_side(solver, active)
            changed |= big_less(solver.x[active - solver.first], value)
            solver.x[active - solver.first] = value
            work += 1 + out_degree(&solver.lists, active)
            poll_interrupt(&solver.work, 1 + out_degree(&solver.lists, active))
        if size == 1 or not changed:
            return True
        iterations += 1
    return False


cdef int solve_snapshot(Solver* solver, const Components* components, int32_t time) except -1 nogil:
    cdef int32_t first = solver.lists.snapshot_start[time], stop = solver.lists.snapshot_start[time + 1]
    cdef int32_t active, start, end = stop
    solver.first = first
    for active in range(first, stop):
        solver.x[active - first] = solver.score[solver.lists.node_of[active]]
    while end > first:
        start = component_start(components, end)
        if not solve_component(solver, components.order + start, end - start):
            with gil:
                raise NoConvergence(time)
        end = start
    for active in range(first, stop):
        solver.score[solver.lists.node_of[active]] = solver.x[active - first]
    return 0


def katz_scores(adjacency, strong_components, double alpha):
    """Return each node's score, over the largest."""
    cdef Lists lists = lists_from(adjacency)
    cdef Components components = components_from(strong_components)
    scores, unknowns = zeros("B", sizeof(BigFloat) * lists.nodes), zeros("B", sizeof(BigFloat) * lists.nodes)
    result = zeros("d", lists.nodes)
    cdef Solver solver = Solver(lists, alpha, <BigFloat*> u8(scores), <BigFloat*> u8(unknowns), 0, 0)
    cdef double* scaled = f64(result)
    cdef BigFloat largest = big_zero()
    cdef int32_t node, time = lists.end_time
    with nogil:
        for node in range(lists.nodes):
            solver.score[node] = BigFloat(1, 0)
        while time != lists.first_time:
            time -= lists.time_step
            solve_snapshot(&solver, &components, time)
        for node in range(lists.nodes):
            if big_less(largest, solver.score[node]):
                largest = solver.score[node]
        for node in range(lists.nodes):
            scaled[node] = big_ratio(solver.score[node], largest)
    return result
