"""Building graphs of trips and contacts, held to their plain definitions."""

import random
from collections import Counter
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from evobfs.base.arrays import packed, text_array, to_arrow
from evobfs.base.options import ReadOptions
from evobfs.graph.build import Rows, build_graph
from evobfs.graph.check import is_valid_graph
from evobfs.graph.model import FLAT_ARRAYS
from evobfs.times.axis import Times

SKIPPED, OPEN_END = -1, -4
NAMES = st.sampled_from("abcd")
BOUNDS = st.none() | st.integers(-8, 30).map(lambda halves: str(halves / 2))


@st.composite
def rows_of(draw, open_ends=False):
    """(source, target, time, second time). A row without a time is skipped."""
    lengths = st.sampled_from([0, 0, 1, 2, 3, 7, *[None] * open_ends])
    drawn = draw(st.lists(st.tuples(NAMES, NAMES, st.sampled_from([*range(-3, 9), None]), lengths), max_size=12))
    return [(u, v, time, None if None in (time, length) else time + length) for u, v, time, length in drawn]


@st.composite
def options_of(draw):
    since, until = draw(BOUNDS), draw(BOUNDS)
    if since and until and Fraction(since) > Fraction(until):
        since, until = until, since
    bucket = draw(st.sampled_from([None, None, "2", "5", "0.5", "1.5"]))
    return ReadOptions(
        since=since, until=until, bucket=bucket, undirected=draw(st.booleans()), flip=draw(st.booleans())
    )


def built(rows, kind, options, threads=1, end_excluded=False):
    names = sorted({name for row in rows for name in row[:2]})
    ticks = sorted({time for row in rows for time in row[2:] if time is not None})
    number = {value: index for values in (names, ticks) for index, value in enumerate(values)}

    def column(field, absent=None):
        return packed("i", [number.get(row[field], absent) for row in rows])

    times = Times(to_arrow(packed("q", ticks)))
    numbered = Rows(
        text_array(names), column(0), column(1), times, column(2, SKIPPED), kind, column(3, OPEN_END), end_excluded
    )
    graph = build_graph(numbered, options, threads)
    assert is_valid_graph(graph, threads)
    return graph


def assert_holds(graph, edges, row_count, dropped):
    """`edges` is a set of ((time, source), (time, target)), with both directions of an undirected one."""
    times = [graph.times.value(index) for index in range(len(graph.times))]
    actives = [(times[graph.time_of(active)], graph.name(node)) for active, node in enumerate(graph.node_of)]
    lists = graph.adjacency(backward=False)
    assert actives == sorted({end for edge in edges for end in edge})
    assert [(end, actives[to]) for at, end in enumerate(actives) for to in lists.targets(at)] == sorted(edges)
    assert (graph.row_count, Counter(graph.dropped._asdict())) == (row_count, dropped)


def directions(source, target, options):
    if options.undirected:
        return {(source, target), (target, source)}
    return {(target, source) if options.flip else (source, target)}


def plain_trips(rows, options):
    since, until = Fraction(options.since or -(10**9)), Fraction(options.until or 10**9)
    width = Fraction(options.bucket or 1)
    edges, dropped = set(), Counter()
    for source, target, time, arrival in rows:
        if time is None:
            dropped["skipped_rows"] += 1
        elif time < since or arrival > until:
            dropped["outside_window"] += 1
        elif source == target:
            dropped["self_loops"] += 1
        else:
            time, arrival = time // width * width, arrival // width * width
            trips = {((time, u), (arrival, v)) for u, v in directions(source, target, options)}
            dropped["duplicates"] += trips <= edges
            edges |= trips
    return edges, len(rows), dropped


@given(rows_of(), options_of())
def test_trips(rows, options):
    assert_holds(built(rows, "trip", options), *plain_trips(rows, options))


def test_many_trips_give_the_same_bytes_on_any_threads():
    draw, rows = random.Random(7), []
    for _ in range(60_000):
        time = draw.choice([draw.randrange(5) * 10**5, draw.randrange(10**6)])
        rows.append((*draw.choices("abcdefghij", k=2), time, time + draw.choice([0, 1, draw.randrange(10**6)])))
    options = ReadOptions(undirected=True)
    graphs = [built(rows, "trip", options, threads) for threads in (1, 3)]
    assert len({tuple(bytes(getattr(graph, name)) for name in FLAT_ARRAYS) for graph in graphs}) == 1
    trips = {(frozenset(row[:2]), *row[2:]) for row in rows if row[0] != row[1]}
    graph = graphs[0]
    ends = [(graph.name(node), graph.times.tick(graph.time_of(at))) for at, node in enumerate(graph.node_of)]
    lists = graph.adjacency(backward=False)
    found = Counter(
        (frozenset((source, ends[to][0])), time, ends[to][1])
        for at, (source, time) in enumerate(ends)
        for to in lists.targets(at)
    )
    assert found == dict.fromkeys(trips, 2)


def plain_contacts(rows, options, end_excluded):
    since, until = Fraction(options.since or -(10**9)), Fraction(options.until or 10**9)
    last_time = max((time for row in rows for time in row[2:] if time is not None), default=None)
    contacts, dropped = [], Counter()
    for source, target, start, given_end in rows:
        if start is None:
            dropped["skipped_rows"] += 1
            continue
        end = last_time if given_end is None else given_end
        left_out = given_end if end_excluded and given_end != start else None
        start, end = max(start, since), min(end, until)
        if start > end or start == left_out:
            dropped["outside_window"] += 1
        elif source == target:
            dropped["self_loops"] += 1
        else:
            contacts.append((directions(source, target, options), start, end, left_out))

    moments = {time for contact in contacts for time in contact[1:3]}
    if options.bucket:
        moments = {Fraction(quarters, 4) for quarters in range(-20, 70)}
    spread = []
    for pairs, start, end, left_out in contacts:
        times = {time for time in moments if start <= time <= end and time != left_out}
        if options.bucket:
            times = {time - time % Fraction(options.bucket) for time in times}
        spread.append(frozenset(((time, u), (time, v)) for time in times for u, v in pairs))
    outermost = {edges for edges in spread if not any(edges < other for other in spread)}
    dropped["duplicates"] = len(spread) - len(outermost)
    return set().union(*spread), len(rows), dropped


@given(rows_of(open_ends=True), options_of(), st.booleans())
def test_contacts(rows, options, end_excluded):
    graph = built(rows, "contact", options, end_excluded=end_excluded)
    assert_holds(graph, *plain_contacts(rows, options, end_excluded))
    assert graph.edge_kind == "contact"
