"""Outside code agrees with what evobfs exports."""

import io
import json
import shutil
import subprocess
from functools import reduce
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import mmread
from scipy.sparse.csgraph import shortest_path
from support import FIGURE_1, answer, csv_of, evobfs, flags, graphs, on


def matrix(content, *args):
    return mmread(io.BytesIO(on(content, "unfold", "--format", "mtx", *args).data)).toarray()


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


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
@pytest.mark.parametrize(
    "args",
    [
        ["unfold"],
        ["unfold", "--inactive"],
        ["bfs", "node"],
        ["path", "node", "Zoë"],
        ["bfs", "Zoë", "--backward"],
    ],
)
def test_graphviz_shows_awkward_names_as_they_are(args):
    names = ["node", 'say "hi"', "back\\", "\\N", "<b>&amp;</b>", "a -> b; }", "x" * 20_000, "Zoë"]
    quoted = ['"' + name.replace('"', '""') + '"' for name in names]
    dot = on(csv_of(zip(quoted, quoted[1:], range(7), strict=False)), *args, "--format", "dot").data
    drawn = json.loads(subprocess.run(["dot", "-Kfdp", "-Tjson"], input=dot, capture_output=True, check=True).stdout)
    clusters = [item for item in drawn["objects"] if item["name"].startswith("cluster")]
    shown = {next(op["text"] for op in item["_ldraw_"] if op["op"] == "T") for item in drawn["objects"][7:]}
    assert (len(clusters), shown) == (7, set(names))
    assert sorted(edge.get("style", "") for edge in drawn["edges"]) == [""] * 7 + ["dashed"] * 6


def test_generate_is_uniform_seeded_and_without_loops():
    args = ["generate", "--nodes", 3, "--times", 2, "--json", "--edges"]
    rows = evobfs(*args, 120_000, "--seed", 5).rows
    assert set(rows) == {(u, v, t) for u in "123" for v in "123" for t in (1, 2) if u != v}
    assert all(9500 < rows.count(row) < 10_500 for row in set(rows))
    assert evobfs(*args, 100, "--seed", 5).rows == rows[:100] != evobfs(*args, 100, "--seed", 6).rows
