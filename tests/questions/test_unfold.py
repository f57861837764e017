"""`unfold`, against reference.py and SciPy."""

import io
from functools import reduce
from itertools import combinations

import numpy as np
import reference
from hypothesis import given
from hypothesis import strategies as st
from scenarios import scenarios
from scipy.io import mmread
from scipy.sparse.csgraph import shortest_path
from support import FIGURE_1, answer, csv_of, flags, graphs, on


def matrix(content, *args):
    return mmread(io.BytesIO(on(content, "unfold", "--format", "mtx", *args).data)).toarray()


@given(scenarios(), st.booleans())
def test_unfold(s, inactive):
    graph = reference.Graph(s.rows, s.undirected)
    everything = [(node, time) for time in sorted({t for _, t in graph.actives}) for node in graph.nodes]
    index = {active: i for i, active in enumerate(everything if inactive else graph.actives, 1)}
    kinds = {"static": graph.static, "causal": graph.causal}
    expected = sorted((index[a], index[b], kind, *a, *b) for kind, edges in kinds.items() for a, b in edges)
    assert answer(s.text, "unfold", *s.reading, *flags(inactive=inactive)) == expected


@given(graphs(), st.booleans())
def test_scipy_finds_the_same_distances_in_the_matrix(rows, undirected):
    text, options = csv_of(rows), flags(undirected=undirected)
    actives = answer(text, "active")
    distances = shortest_path(matrix(text, *options).astype(float), unweighted=True, indices=0)
    expected = {(*active, distance) for active, distance in zip(actives, distances, strict=True) if distance < np.inf}
    assert set(answer(text, "bfs", actives[0][0], *options)) == expected


@given(graphs(8))
def test_the_matrix_is_nilpotent_exactly_when_info_says_acyclic(rows):
    adjacency = matrix(csv_of(rows)).astype(bool)
    nilpotent = not np.linalg.matrix_power(adjacency, len(adjacency)).any()
    assert nilpotent == answer(csv_of(rows), "info")["acyclic"]


def test_products_of_snapshots_count_one_path_where_there_are_two():
    blocks = matrix(FIGURE_1, "--inactive")
    first, *middle, last = (blocks[t : t + 3, t : t + 3] for t in (0, 3, 6))
    choices = (chosen for size in range(len(middle) + 1) for chosen in combinations(middle, size))
    naive = sum(reduce(np.matmul, [first, *chosen, last]) for chosen in choices)
    assert naive[0, 2] == 1
    assert answer(FIGURE_1, "count", 1, 3, "--to-time", 3) == [("3", 3, 2)]
