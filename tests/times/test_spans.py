"""Times and spans in options."""

import pytest
from support import answer, csv_of, csv_with_times, refusal


@pytest.mark.parametrize(
    ("text", "args", "words"),
    [
        ("1", ["--bucket=1d"], "epoch-s"),
        ("1", ["--bucket=0"], "above zero"),
        ("1", ["--max-wait=-1"], "negative"),
        ("1", ["--min-wait", "-1"], "'-1' is negative"),
        ("1", ["--max-wait=soon"], "not a span"),
        ("1", ["--since=2024-01-01"], "not a number"),
        ("1", ["--since=3", "--until=2"], "Swap"),
        ("1", ["--time-format=iso"], "strptime"),
        ("2024-01-01", ["--max-wait=5"], "no unit"),
        ("2024-01-01", ["--max-wait=1mo"], "30d"),
        ("2024-01-01", ["--at=2024-01-01T00:00Z"], "zone"),
        ("t1", ["--time-format=label", "--bucket=2"], "labels"),
    ],
)
def test_options_in_the_wrong_terms(text, args, words):
    assert words in refusal(csv_with_times(text), "reach", "a", *args)


@pytest.mark.parametrize("first", ["0.1", "0.100000000000000000000001"])
@pytest.mark.parametrize("args", [["a"], ["c", "--backward"]])
def test_a_wait_of_exactly_the_span_is_allowed(first, args):
    text = csv_of([("a", "b", first), ("b", "c", "0.4"), ("x", "y", 9)])
    assert [len(answer(text, "reach", *args, "--max-wait", span)) for span in ("0.3", "0.29")] == [2, 1]
