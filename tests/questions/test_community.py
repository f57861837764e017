"""`community`, against reference.py."""

import reference
from hypothesis import given
from hypothesis import strategies as st
from scenarios import scenarios
from support import answer, flags


@given(scenarios(), st.booleans())
def test_community(s, has_time):
    root = s.end if has_time else reference.Graph(s.rows, s.undirected, backward=True).first_active(s.end[0])
    options = s.reading + flags(at=root[1] if has_time else None)
    assert answer(s.text, "community", root[0], *options) == reference.community(s.rows, root, s.undirected)
