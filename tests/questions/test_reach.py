"""`reach`, against reference.py."""

from hypothesis import given
from scenarios import RULES, scenarios
from support import flags


@given(scenarios(11), RULES)
def test_reach(s, rules):
    assert s.run("reach", *flags(**rules)).rows == s.graph.reach(s.root, **rules)
