"""Imports follow the table in docs/architecture.md."""

import re

from support import ROOT

MAY_IMPORT = {
    "times": set(),
    "load": {"times"},
    "graph": {"times"},
    "search": {"graph", "times"},
    "output": {"times"},
    "pipeline": {"load", "graph", "times"},
    "cluster": set(),
}
TOP = {"cli", "api", "__init__", "__main__"}


def test_each_part_imports_only_what_lies_below_it():
    paths = [path for pattern in ("*.py", "*.pyx", "*.pxd") for path in (ROOT / "evobfs").rglob(pattern)]
    assert len(paths) > 50
    for path in paths:
        part = path.relative_to(ROOT / "evobfs").parts[0].partition(".")[0]
        imported = set(re.findall(r"^\s*(?:from|import) (?:evobfs\.)?(\w+)", path.read_text("utf-8"), re.MULTILINE))
        if part not in TOP:
            assert imported & {*MAY_IMPORT, *TOP, "click"} <= {part, *MAY_IMPORT.get(part, ())}, path
