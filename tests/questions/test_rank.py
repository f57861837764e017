"""`rank`, against reference.py."""

import re
from fractions import Fraction

import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from scenarios import RULES, scenarios
from support import answer, flags, on


@given(scenarios(11), RULES)
def test_rank_and_reach_from_every_node(s, rules):
    reach = {node: s.graph.reach(s.graph.first_active(node), **rules) for node in s.graph.nodes}
    options = [*s.options, *flags(**rules)]
    assert answer(s.text, "reach", *reach, "--parents", *options) == [row for rows in reach.values() for row in rows]
    ranked = sorted(((node, len(rows)) for node, rows in reach.items()), key=lambda row: -row[1])
    assert answer(s.text, "rank", *options) == ranked


@given(scenarios(20), st.sampled_from([None, "0.1", "0.45", "0.9", "1", "3"]))
def test_katz_is_the_dense_solve(s, alpha):
    done = on(s.text, "rank", "--by=katz", *flags(alpha=alpha), *s.options, "--json")
    expected = s.graph.katz(Fraction(alpha or re.search(r"--alpha (\S+)", done.err)[1]))
    if expected is None:
        assert done.status == 2
        assert s.graph.katz(Fraction(re.search(r"Use --alpha ([\d.]+),", done.err)[1]))
        return
    assert {node: float(score) for node, score in done.rows} == pytest.approx(expected, rel=1e-9)
    assert done.rows == sorted(done.rows, key=lambda row: (-row[1], reference.node_key(row[0])))
