"""`components`, against reference.py."""

from hypothesis import given
from hypothesis import strategies as st
from scenarios import scenarios
from support import HEADER, answer, flags


@given(scenarios(14), st.sampled_from([None, 0, 1, 2, 5]))
def test_components_and_their_members(s, max_wait):
    parts, options = s.graph.components(max_wait), [*s.reading, *flags(max_wait=max_wait)]
    assert answer(s.text, "components", *options) == [
        (number, len(dict(part)), s.graph.edges_in(part), part[0][1], part[-1][1])
        for number, part in enumerate(parts, 1)
    ]
    members = [(number, *active) for number, part in enumerate(parts, 1) for active in part]
    assert answer(s.text, "components", "--members", *options) == members


def test_a_graph_without_edges():
    for args in (["components", "--max-wait=1"], ["rank", "--by=closeness"], ["rank", "--by=betweenness"]):
        assert answer(HEADER + "a,a,1\n", *args) == []
