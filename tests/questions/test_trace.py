"""`trace`, against reference.py."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scenarios import RULES, scenarios
from support import FIGURE_1, evobfs, file_of, flags, on


@given(scenarios(12), RULES, st.booleans(), st.data())
def test_the_edges_of_a_saved_graph(scenario, rules, has_target, data):
    graph, roots = scenario.graph, [scenario.root]
    if len(scenario.start) == 1:
        roots += map(graph.first_active, data.draw(st.lists(st.sampled_from(graph.nodes), max_size=2)))
    else:
        roots += data.draw(st.lists(st.sampled_from([a for a in graph.actives if a[1] == roots[0][1]]), max_size=2))
    to = scenario.end[0] if has_target else None
    expected = []
    for edge, hop in graph.trace(roots, to, **rules).items():
        (source, time), (target, arrival) = edge[:: graph.sign]
        expected.append((hop, None, source, target, time, *([arrival] if scenario.kind == "trip" else [])))
    with file_of(scenario.text) as path:
        saved = path.with_name("saved.evg")
        assert evobfs("index", path, *scenario.reading, "-o", saved).status == 0
        options = flags(to=to, backward=graph.sign < 0, **rules)
        done = evobfs("trace", saved, *(node for node, _ in roots), *scenario.start[1:], *options, "--json")
    assert sorted(done.rows) == sorted(expected)
    assert done.status == (1 if has_target and not expected else 0)


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ([3, "--to", 1], "no path from '3' at 2 to '1'"),
        ([2, 3, "--to", 1], "no path from any of the 2 roots to '1'"),
        ([1, 2, "--to", 3, "--backward"], "no path from '3' to any of the 2 roots"),
    ],
)
def test_no_journey_to_the_target(args, message):
    done = on(FIGURE_1, "trace", *args, "--omit-header")
    assert (done.status, done.out) == (1, "") and message in done.err
