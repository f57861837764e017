"""`reach`, against reference.py."""

from hypothesis import given
from scenarios import RULES, scenarios
from support import csv_of, flags, on, refusal


@given(scenarios(11), RULES)
def test_reach(s, rules):
    assert s.run("reach", "--parents", *flags(**rules)).rows == s.graph.reach(s.root, **rules)


def test_stops_come_from_a_file_too_and_unknown_ones_are_a_warning(tmp_path):
    (tmp_path / "stops").write_text("b\nnobody\n")
    text = csv_of([("a", "b", 1), ("b", "c", 2), ("a", "d", 1), ("d", "e", 2)])
    done = on(text, "reach", "a", "--stops", tmp_path / "stops", "--stop-at=d", "--json")
    assert (done.status, done.rows) == (0, [("a", "b", 1, 1), ("a", "d", 1, 1)])
    assert "warning: 1 unknown stop: 'nobody'" in done.err
    assert "replace the input" in refusal(text, "reach", "a", "--stops", tmp_path / "stops", "-o", tmp_path / "stops")
