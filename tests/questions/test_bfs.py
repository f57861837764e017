"""`bfs`, against reference.py."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scenarios import scenarios
from support import csv_of, flags, on

ALGORITHMS = ["sweep", "frontier", "algebraic"]


@given(scenarios(30), st.none() | st.integers(0, 4), st.sampled_from(ALGORITHMS))
def test_bfs(s, limit, algorithm):
    expected = [row for row in s.graph.bfs(s.root) if limit is None or row[2] <= limit]
    assert s.run("bfs", "--parents", *flags(algorithm=algorithm, max_distance=limit)).rows == expected


@pytest.mark.parametrize("algorithm", ["sweep", "frontier", "algebraic"])
def test_a_node_with_billions_of_causal_edges(algorithm):
    text = csv_of(("hub", time % 1000, time) for time in range(200_000))
    lines = on(text, "bfs", "hub", "--algorithm", algorithm, "--parents").out.splitlines()
    assert (len(lines), lines[-1]) == (400_001, "999\t199999\t2\thub\t199999")
