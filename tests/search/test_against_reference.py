"""Every search, directed and undirected, forward and backward, against reference.py."""

import random
import re
from collections import Counter
from fractions import Fraction

import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from support import answer, csv_of, flags, graphs, on

ALGORITHMS = ["sweep", "frontier", "algebraic"]
RULES = st.fixed_dictionaries(
    {
        "strict": st.booleans(),
        "max_wait": st.sampled_from([None, None, 0, 1, 2, 3, 6]),
        "max_hops": st.sampled_from([None, None, None, 0, 1, 2, 3]),
    }
)


class Setting:
    def __init__(self, draw, most_rows):
        self.rows = draw(graphs(most_rows))
        self.undirected, backward = draw(st.booleans()), draw(st.booleans())
        self.graph = reference.Graph(self.rows, self.undirected, backward)
        self.text, self.options = csv_of(self.rows), flags(undirected=self.undirected, backward=backward)
        self.root = self.graph.first_active(draw(st.sampled_from(self.graph.nodes)))
        self.start = [self.root[0]]
        if draw(st.booleans()):
            self.root = draw(st.sampled_from(self.graph.actives))
            self.start = [self.root[0], f"--at={self.root[1]}"]
        self.end = draw(st.sampled_from(self.graph.actives))

    def __repr__(self):
        return f"{self.rows} {self.start} {self.options} {self.end}"

    def run(self, command, *args):
        return on(self.text, command, *self.start, *args, *self.options, "--json")


@st.composite
def settings(draw, most_rows=14):
    return Setting(draw, most_rows)


@given(graphs(), st.booleans())
def test_info_and_active(rows, undirected):
    graph, options = reference.Graph(rows, undirected), flags(undirected=undirected)
    assert answer(csv_of(rows), "active", *options) == graph.actives
    edges, loops = len(graph.static) // (1 + undirected), sum(u == v for u, v, _ in rows)
    expected = {
        "rows": len(rows),
        "edges": edges,
        "self_loops": loops,
        "duplicates": len(rows) - loops - edges,
        "nodes": len(graph.nodes),
        "active_nodes": len(graph.actives),
        "causal_edges": len(graph.causal),
        "acyclic": not any(a in graph.distances(b) for a, b in graph.static),
    }
    assert expected.items() <= answer(csv_of(rows), "info", *options).items()
    actives, static = Counter(t for _, t in graph.actives), Counter(a[1] for a, _ in graph.static)
    per_time = [(t, actives[t], static[t] // (1 + undirected)) for t in sorted(actives)]
    assert answer(csv_of(rows), "info", "--per-time", *options) == per_time


@given(settings(), st.booleans(), st.booleans())
def test_active_selects(s, by_time, by_node):
    node, time = s.root[0], s.end[1]
    options = flags(node=node if by_node else None, at=time if by_time else None)
    expected = [a for a in s.graph.actives if (a[0] == node or not by_node) and (a[1] == time or not by_time)]
    assert answer(s.text, "active", *options) == expected


@given(settings(30), st.none() | st.integers(0, 4), st.sampled_from(ALGORITHMS))
def test_bfs(s, limit, algorithm):
    expected = [row for row in s.graph.bfs(s.root) if limit is None or row[2] <= limit]
    assert s.run("bfs", "--parents", *flags(algorithm=algorithm, max_distance=limit)).rows == expected


@given(settings(9), st.sampled_from(["all", "shortest", "steps"]), st.booleans(), st.booleans())
def test_count(s, kind, has_target, has_time):
    if kind == "steps":
        expected, args = s.graph.walks(s.root, 4), ["--steps=4"]
    else:
        paths = s.graph.paths(s.root) if kind == "all" else s.graph.shortest_paths(s.root)
        ends = Counter(path[-1] if kind == "all" else (*path[-1], len(path) - 1) for path in paths)
        expected = [(*end, ends[end]) for end in sorted(ends, key=reference.key)]
        args = flags(shortest=kind == "shortest")
    if has_target:
        expected, args = [row for row in expected if row[0] == s.end[0]], [s.end[0], *args]
    if has_time:
        expected, args = [row for row in expected if row[1] == s.end[1]], [*args, f"--to-time={s.end[1]}"]
    done = s.run("count", *args)
    assert (done.rows, done.status) == (expected, int(has_target and not expected))


def numbered(paths):
    return [(number, step, *active) for number, path in enumerate(paths, 1) for step, active in enumerate(path)]


@given(settings(9))
def test_path_follows_the_parents_of_bfs(s):
    parents = {row[:2]: row[3:] for row in s.graph.bfs(s.root)}
    path = [active for active in parents if active[0] == s.end[0]][:1]
    while path and path[0] != s.root:
        path.insert(0, parents[path[0]])
    assert s.run("path", s.end[0]).rows == numbered([path])


@pytest.mark.parametrize("by", ["distance", "hops", "arrival", "duration"])
@given(s=settings(11), rules=RULES, has_time=st.booleans())
def test_all_best_paths(by, s, rules, has_time):
    expected = s.graph.best_paths(s.root, s.end[0], s.end if has_time else None, by, **rules)
    done = s.run("path", s.end[0], "--all", *flags(by=by, to_time=s.end[1] if has_time else None, **rules))
    assert (done.rows, done.status) == (numbered(expected), int(not expected))


@given(settings(11), RULES)
def test_reach(s, rules):
    assert s.run("reach", *flags(**rules)).rows == s.graph.reach(s.root, **rules)


@given(settings(11), RULES)
def test_rank_and_reach_from_every_node(s, rules):
    reach = {node: s.graph.reach(s.graph.first_active(node), **rules) for node in s.graph.nodes}
    options = [*s.options, *flags(**rules)]
    assert answer(s.text, "reach", *reach, *options) == [row for rows in reach.values() for row in rows]
    ranked = sorted(((node, len(rows)) for node, rows in reach.items()), key=lambda row: -row[1])
    assert answer(s.text, "rank", *options) == ranked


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


@given(settings(20), st.sampled_from([None, "0.1", "0.45", "0.9", "1", "3"]))
def test_katz_is_the_dense_solve(s, alpha):
    done = on(s.text, "rank", "--by=katz", *flags(alpha=alpha), *s.options, "--json")
    expected = s.graph.katz(Fraction(alpha or re.search(r"--alpha (\S+)", done.err)[1]))
    if expected is None:
        assert done.status == 2
        assert s.graph.katz(Fraction(re.search(r"Use --alpha ([\d.]+),", done.err)[1]))
        return
    assert {node: float(score) for node, score in done.rows} == pytest.approx(expected, rel=1e-9)
    assert done.rows == sorted(done.rows, key=lambda row: (-row[1], reference.node_key(row[0])))


@given(settings(), st.booleans())
def test_community(s, has_time):
    root = s.end if has_time else reference.Graph(s.rows, backward=True).first_active(s.end[0])
    options = flags(undirected=s.undirected, at=root[1] if has_time else None)
    assert answer(s.text, "community", root[0], *options) == reference.community(s.rows, root, s.undirected)


@given(graphs(), st.booleans(), st.booleans())
def test_unfold(rows, undirected, inactive):
    graph = reference.Graph(rows, undirected)
    everything = [(node, time) for time in sorted({t for _, t in graph.actives}) for node in graph.nodes]
    index = {active: i for i, active in enumerate(everything if inactive else graph.actives, 1)}
    kinds = {"static": graph.static, "causal": graph.causal}
    expected = sorted((index[a], index[b], kind, *a, *b) for kind, edges in kinds.items() for a, b in edges)
    assert answer(csv_of(rows), "unfold", *flags(undirected=undirected, inactive=inactive)) == expected
