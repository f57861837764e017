"""Graphviz draws what evobfs writes."""

import json
import shutil
import subprocess

import pytest
from support import csv_of, on


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
@pytest.mark.parametrize(
    "args",
    [
        ["unfold"],
        ["unfold", "--inactive"],
        ["bfs", "node"],
        ["path", "node", "Zoë"],
        ["bfs", "Zoë", "--backward"],
    ],
)
def test_graphviz_shows_awkward_names_as_they_are(args):
    names = ["node", 'say "hi"', "back\\", "\\N", "<b>&amp;</b>", "a -> b; }", "x" * 20_000, "Zoë"]
    quoted = ['"' + name.replace('"', '""') + '"' for name in names]
    dot = on(csv_of(zip(quoted, quoted[1:], range(7), strict=False)), *args, "--format", "dot").data
    drawn = json.loads(subprocess.run(["dot", "-Kfdp", "-Tjson"], input=dot, capture_output=True, check=True).stdout)
    clusters = [item for item in drawn["objects"] if item["name"].startswith("cluster")]
    shown = {next(op["text"] for op in item["_ldraw_"] if op["op"] == "T") for item in drawn["objects"][7:]}
    assert (len(clusters), shown) == (7, set(names))
    assert sorted(edge.get("style", "") for edge in drawn["edges"]) == [""] * 7 + ["dashed"] * 6
