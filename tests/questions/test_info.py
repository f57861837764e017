"""`info`, against reference.py."""

from collections import Counter

import reference
from hypothesis import given
from scenarios import scenarios
from support import answer


@given(scenarios())
def test_info_and_active(s):
    graph, lists_per_edge = reference.Graph(s.rows, s.undirected), 2 if s.undirected else 1
    assert answer(s.text, "active", *s.reading) == graph.actives
    edges, loops = len(graph.static) // lists_per_edge, sum(row[0] == row[1] for row in s.given_rows)
    expected = {
        "rows": len(s.given_rows),
        "edges": edges,
        "self_loops": loops,
        "nodes": len(graph.nodes),
        "active_nodes": len(graph.actives),
        "causal_edges": len(graph.causal),
        "acyclic": not any(a in graph.distances(b) for a, b in graph.static),
        "edge_kind": s.kind,
    }
    if s.kind != "contact":
        expected["duplicates"] = len(s.rows) - loops - edges
    assert expected.items() <= answer(s.text, "info", *s.reading).items()
    actives, static = Counter(t for _, t in graph.actives), Counter(a[1] for a, _ in graph.static)
    per_time = [(t, actives[t], static[t] // lists_per_edge) for t in sorted(actives)]
    assert answer(s.text, "info", "--per-time", *s.reading) == per_time
