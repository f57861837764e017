"""`generate`."""

from support import evobfs


def test_generate_is_uniform_seeded_and_without_loops():
    args = ["generate", "--nodes", 3, "--times", 2, "--json", "--edges"]
    rows = evobfs(*args, 120_000, "--seed", 5).rows
    assert set(rows) == {(u, v, t) for u in "123" for v in "123" for t in (1, 2) if u != v}
    assert all(9500 < rows.count(row) < 10_500 for row in set(rows))
    assert evobfs(*args, 100, "--seed", 5).rows == rows[:100] != evobfs(*args, 100, "--seed", 6).rows
