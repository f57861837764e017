"""`info`, against reference.py."""

from collections import Counter

import reference
from hypothesis import given
from hypothesis import strategies as st
from support import answer, csv_of, flags, graphs


@given(graphs(), st.booleans())
def test_info_and_active(rows, undirected):
    graph, options = reference.Graph(rows, undirected), flags(undirected=undirected)
    assert answer(csv_of(rows), "active", *options) == graph.actives
    edges, loops = len(graph.static) // (1 + undirected), sum(u == v for u, v, _ in rows)
    expected = {
        "rows": len(rows),
        "edges": edges,
        "self_loops": loops,
        "duplicates": len(rows) - loops - edges,
        "nodes": len(graph.nodes),
        "active_nodes": len(graph.actives),
        "causal_edges": len(graph.causal),
        "acyclic": not any(a in graph.distances(b) for a, b in graph.static),
    }
    assert expected.items() <= answer(csv_of(rows), "info", *options).items()
    actives, static = Counter(t for _, t in graph.actives), Counter(a[1] for a, _ in graph.static)
    per_time = [(t, actives[t], static[t] // (1 + undirected)) for t in sorted(actives)]
    assert answer(csv_of(rows), "info", "--per-time", *options) == per_time
