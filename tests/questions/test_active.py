"""`active`, against reference.py."""

from hypothesis import given
from hypothesis import strategies as st
from scenarios import scenarios
from support import answer, flags


@given(scenarios(), st.booleans(), st.booleans())
def test_active_selects(s, by_time, by_node):
    node, time = s.root[0], s.end[1]
    options = flags(node=node if by_node else None, at=time if by_time else None)
    expected = [a for a in s.graph.actives if (a[0] == node or not by_node) and (a[1] == time or not by_time)]
    assert answer(s.text, "active", *options, *s.reading) == expected
