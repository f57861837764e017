"""Graphs on which the plain definitions would never finish."""

import math
import subprocess
from itertools import combinations

import pytest
from support import COMMAND, answer, csv_of, file_of, on, refusal

from evobfs.questions import count
from evobfs.search import sweep


def clique(size, time, prefix="k"):
    return [(f"{prefix}{a}", f"{prefix}{b}", time) for a, b in combinations(range(size), 2)]


def diamonds(number):
    return [
        edge for i in range(number) for m in "pq" for edge in ((f"n{i}", f"{m}{i}", 1), (f"{m}{i}", f"n{i + 1}", 1))
    ]


@pytest.fixture
def low_work_limit(monkeypatch):
    monkeypatch.setattr(count, "WORK_LIMIT", 1_000_000)


@pytest.mark.parametrize("algorithm", ["sweep", "frontier", "algebraic"])
def test_a_node_with_billions_of_causal_edges(algorithm):
    text = csv_of(("hub", time % 1000, time) for time in range(200_000))
    lines = on(text, "bfs", "hub", "--algorithm", algorithm, "--parents").out.splitlines()
    assert (len(lines), lines[-1]) == (400_001, "999\t199999\t2\thub\t199999")


def test_a_count_of_six_thousand_digits_prints_in_full():
    text = csv_of(("a", "b", time) for time in range(20_002))
    assert answer(text, "count", "a", "a", "--to-time", 20_001) == [("a", 20_001, 2**20_000)]


def test_a_clique_is_counted_by_sets_not_by_paths():
    expected = sum(math.perm(12, k) for k in range(13))
    assert answer(csv_of(clique(14, 1)), "count", "k0", "k1", "--undirected") == [("k1", 1, expected)]


def test_a_large_sparse_component_is_counted():
    ring = csv_of((i, (i + 1) % 3000, 1) for i in range(3000))
    assert answer(ring, "count", 0, 1500, "--undirected") == [("1500", 1, 2)]


def test_the_work_limit_names_the_snapshot_and_the_ways_out(low_work_limit):
    text = csv_of([("a", "k0", 1), *clique(60, 77)])
    message = refusal(text, "count", "a", "--undirected")
    assert all(word in message for word in ("time 77", "60 nodes", "--shortest", "--steps"))
    assert answer(text, "count", "a", "k5", "--undirected", "--shortest") == [("k5", 77, 3, 1)]


@pytest.mark.parametrize("args", [["b"], ["--to-time", 2], ["b", "--to-time", 2]])
def test_a_snapshot_off_the_counted_paths_costs_nothing(low_work_limit, args):
    text = csv_of([("a", "k0", 1), ("a", "b", 2), *clique(60, 3), *clique(60, 1, "apart")])
    assert ("b", 2, 1) in answer(text, "count", "a", *args, "--undirected")


def test_the_limit_covers_digits(monkeypatch):
    monkeypatch.setattr(count, "MEMORY_LIMIT", 5_000_000)
    assert "GB of counts" in refusal(csv_of(("a", "b", time) for time in range(10_000)), "count", "a")


def test_endless_steps_end(low_work_limit):
    assert len(answer(csv_of([("a", "b", 1)]), "count", "a", "--steps", 10**30)) == 2
    assert "fewer --steps" in refusal(csv_of([("a", "b", 1)]), "count", "a", "--undirected", "--steps", 10**30)


def test_the_first_of_two_to_the_seventy_paths_prints_and_a_closed_pipe_ends_the_rest():
    with file_of(csv_of(diamonds(70))) as path:
        assert answer(path, "count", "n0", "n70") == [("n70", 1, 2**70)]
        assert answer(path, "path", "n0", "n70", "--limit", 3)[-1] == (3, 140, "n70", 1)
        assert on(path, "path", "n0", "n70", "--all", "--format", "dot").out.count("->") == 280
        args = [*COMMAND, "path", path, "n0", "n70", "--all", "--omit-header"]
        with subprocess.Popen(args, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as running:
            assert running.stdout.readline() == b"1\t0\tn0\t1\n"
            running.stdout.close()
            assert (running.wait(60), running.stderr.read()) == (0, b"")


def test_a_long_path_needs_no_recursion():
    assert answer(csv_of((i, i + 1, 1) for i in range(20_000)), "path", 0, 20_000)[-1] == (
        1,
        20_000,
        "20000",
        1,
    )


def test_a_hop_limit_that_changes_nothing_or_allows_nothing_costs_no_layers(monkeypatch):
    sweeps, real = [], sweep.sweep
    monkeypatch.setattr(sweep, "sweep", lambda *args: sweeps.append(1) or real(*args))
    chain = csv_of((i, i + 1, 1) for i in range(500))
    assert [on(chain, "path", 0, target, "--max-hops=400").status for target in (5, 450)] == [0, 1]
    assert len(sweeps) == 3


def test_a_wait_limit_can_force_a_journey_through_an_active_node_twice():
    text = csv_of([("r", "a", 1), ("a", "b", 3), ("b", "a", 3), ("a", "z", 5)])
    steps = [row[2:] for row in answer(text, "path", "r", "z", "--max-wait", 2)]
    assert steps == [("r", 1), ("a", 1), ("a", 3), ("b", 3), ("a", 3), ("a", 5), ("z", 5)]


def test_katz_neither_overflows_nor_forgets_a_node_that_catches_up():
    rows = [("a", "b", time) for time in range(5000)] + [("x", "y", time) for time in range(5000, 9999)]
    scores = answer(csv_of(rows), "rank", "--by", "katz", "--alpha", 0.5, "--undirected")
    assert scores == [("a", 1), ("b", 1), ("x", 0.5), ("y", 0.5)]
