"""The sweep of many roots at once, past one batch."""

import random
from collections import Counter

import pytest
from support import answer, csv_of, flags, on


@pytest.mark.parametrize("times", [5, 150, 100_000])
@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize(("wait", "hops"), [(None, None), (0.2, None), (0.3, 4), (None, 3), (0.3, 60)])
def test_rank_of_several_batches_agrees_with_reach(times, strict, wait, hops):
    draw = random.Random(times)
    text = csv_of((draw.randrange(600), draw.randrange(600), draw.randrange(times)) for _ in range(2200))
    options = flags(strict=strict, max_wait=wait and wait * times, max_hops=hops, backward=bool(hops) != strict)
    ranked = dict(answer(text, "rank", *options))
    rows = on(text, "reach", *ranked, *options, "--omit-header").out.splitlines()
    assert Counter(row.partition("\t")[0] for row in rows) == Counter(ranked)
