"""Limits on the size of the input."""

import pytest
from support import HEADER, refusal

from evobfs.base import limits


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: HEADER + "a,b,1\n" + "x" * (limits.LINE_BYTES + 1), "line 3 is longer"),
        (lambda: HEADER + "a,b,1\n" * 400_000 + "x" * (limits.LINE_BYTES + 1), "line 400002 is longer"),
        (lambda: HEADER + "x" * (limits.NAME_BYTES + 1) + ",b,1\n", "line 2 has a field longer"),
        (lambda: "a," * limits.COLUMNS + "1\n", "65,536 columns"),
        (lambda: HEADER + '"a,b,1\n' + "a,b,1\n" * 3_000_000, "line 2: a quote"),
    ],
)
def test_limits(content, words):
    assert words in refusal(content())


@pytest.mark.parametrize(("rows", "words"), [(5, "active nodes"), (9, "limit of 8 rows")])
def test_the_limit_on_rows_and_active_nodes(monkeypatch, rows, words):
    monkeypatch.setattr(limits, "MAX_ITEMS", 8)
    assert words in refusal(HEADER + "".join(f"a,b,{time}\n" for time in range(rows)))
