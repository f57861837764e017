"""The worked cases of cases.json, which include the paper's examples."""

import json
from pathlib import Path

import pytest
from support import on

CASES = json.loads(Path(__file__).with_name("cases.json").read_text("utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_worked_case(case):
    command, _, *args = case["args"]
    done = on(case["input"].encode(case.get("encoding", "utf-8")), command, *args, "--json")
    assert done.status == case.get("exit", 0), done.err
    assert [word for word in case.get("says", []) if word not in done.err] == []
    if "rows" in case:
        assert [list(row.values()) for row in json.loads(done.out)] == case["rows"]
    if "fields" in case:
        assert case["fields"].items() <= json.loads(done.out).items()
    if "scores" in case:
        assert {node: float(score) for node, score in done.rows} == pytest.approx(case["scores"])
