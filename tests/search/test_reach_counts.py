"""The sweep of many roots at once, past one batch."""

import random
from collections import Counter

import pytest
from support import answer, csv_of, flags, on


@pytest.mark.parametrize(
    ("times", "longest_trip", "transfer"),
    [
        (5, None, {}),
        (5, 2, {}),
        (150, None, {"strict": True}),
        (150, 9, {"min_wait": 3}),
        (100_000, None, {}),
        (100_000, 9000, {}),
        (100_000, None, {"min_wait": 5000}),
    ],
)
@pytest.mark.parametrize(("wait", "hops"), [(None, None), (0.2, None), (0.3, 4), (None, 3), (0.3, 60)])
def test_rank_of_several_batches_agrees_with_reach(times, longest_trip, transfer, wait, hops):
    draw = random.Random(times)
    rows = [(draw.randrange(600), draw.randrange(600), draw.randrange(times)) for _ in range(2200)]
    options = flags(**transfer, max_wait=wait and wait * times, max_hops=hops, backward=bool(hops) != bool(transfer))
    if longest_trip:
        rows = [(*row, row[2] + draw.randrange(longest_trip)) for row in rows]
        options.append("--arrival=until")
    text = csv_of(rows)
    ranked = dict(answer(text, "rank", *options))
    rows = on(text, "reach", *ranked, *options, "--omit-header").out.splitlines()
    assert Counter(row.partition("\t")[0] for row in rows) == Counter(ranked)
