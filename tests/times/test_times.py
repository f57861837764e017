"""Reading, ordering, bucketing and printing times."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import answer, csv_of, refusal, times


def column(*texts):
    return csv_of(("a", "b", f'"{text}"') for text in texts)


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("+007", "7"),
        ("-.50", "-0.5"),
        ("1.5E3", "1500"),
        ("1,234.5", "1234.5"),
        ("1.234.567", "1234567"),
        ("12 345,5", "12345.5"),
        ("20240131", "20240131"),
        ("2024/1/31", "2024-01-31"),
        ("2024-03", "2024-03-01"),
        ("31.01.2024", "2024-01-31"),
        ("1/31/24 12:05 am", "2024-01-31T00:05:00"),
        ("31-Jan-2024 12:05\u202fPM", "2024-01-31T12:05:00"),
        ("January 31st, 2024 at 9 p.m.", "2024-01-31T21:00:00"),
        ("20240131T093000Z", "2024-01-31T09:30:00Z"),
        ("2024-01-31 09:30:00,25 UTC", "2024-01-31T09:30:00.250Z"),
        ("2024-01-31T09:30:00.1234567-05", "2024-01-31T14:30:00.123456700Z"),
        ("Wed, 31 Jan 2024 09:30:00 -0800 (PST)", "2024-01-31T17:30:00Z"),
        ("Wed Jan 31 09:30:00 +0000 2024", "2024-01-31T09:30:00Z"),
        ("31/Jan/2024:09:30:00 +0530", "2024-01-31T04:00:00Z"),
    ],
)
def test_spellings(text, printed):
    assert times([text]) == [printed]


@pytest.mark.parametrize(
    ("form", "text", "printed"),
    [
        ("%Y%m%d", "20240131", "2024-01-31"),
        ("%y/%m/%d %-H.%M", "24/01/15 9.30", "2024-01-15T09:30:00"),
        ("%Y-%j", "2024-366", "2024-12-31"),
        ("%F %T %Z", "2024-01-31 09:30:00 GMT", "2024-01-31T09:30:00Z"),
        ("%G-W%V-%u", "2024-W05-3", "2024-01-31"),
        ("%Y-W%W", "2024-W05", "2024-01-29"),
        ("month-first", "01/02/2024", "2024-01-02"),
        ("decimal-point", "1,500", "1500"),
        ("decimal-comma", "1,500", "1.5"),
        ("epoch-ms", "-1.5", "1969-12-31T23:59:59.998500Z"),
        ("epoch-ns", "1700000000000000001", "2023-11-14T22:13:20.000000001Z"),
    ],
)
def test_time_formats(form, text, printed):
    assert times([text], "--time-format", form) == [printed]
    assert answer(column(text), "active", "--time-format", form, f"--at={printed}") != []
    assert answer(column(text), "active", "--time-format", form, f"--at={text}") != []


@pytest.mark.parametrize(
    ("form", "text"),
    [
        *((None, text) for text in ("2023-02-29", "2024-04-31", "0000-01-01", "13/13/2024", "nan", "inf", "1e")),
        *(
            (None, "2024-01-31 " + clock)
            for clock in ("24:30", "09:60", "13:00 PM", "09:30 CST", "09:30:00.1234567891")
        ),
        ("%Y-%m-%d", "2023-02-30"),
        ("%Y-%m-%d", "23-02-01"),
        ("%Y-%m-%d %H:%M %Z", "2023-02-01 09:30 EST"),
        ("epoch-s", "1700000000000"),
    ],
)
def test_unreadable_times(form, text):
    assert f"line 2: cannot read '{text}'" in refusal(column(text), "active", *["--time-format", form] * bool(form))


@pytest.mark.parametrize(
    ("usual", "late", "printed"),
    [
        ("7", "6.5", ["6.5", "7"]),
        ("1,500", "0,25", ["0.25", "1.5"]),
        ("02/03/2024", "01/13/2024", ["2024-01-13", "2024-02-03"]),
        ("02/03/2024", "13/01/2024", ["2024-01-13", "2024-03-02"]),
        ("2024-01-02", "2024-01-01 09:00", ["2024-01-01T09:00:00", "2024-01-02T00:00:00"]),
        ("9223372036854775807", "9223372036854775808", ["9223372036854775807", "9223372036854775808"]),
    ],
)
def test_a_late_row_decides_the_whole_column(usual, late, printed):
    assert times([usual] * 200_000 + [late]) == printed


@pytest.mark.parametrize(
    ("texts", "words"),
    [
        (["13/01/2024", "01/13/2024"], "disagree"),
        (["24/01/15"], "which end the year is"),
        (["999", "1,000"], "decimal-comma"),
        (["1.5", "1,5"], "decimal-comma"),
        (["2024-01-01", "2024-01-02", "5"], "line 4 has '5'"),
        (["1e-60", "1e60"], "limit is 75"),
        (["0001-01-01T00:00:00.000000001"], "1678"),
    ],
)
def test_columns_that_cannot_be_read_in_one_way(texts, words):
    assert words in refusal(column(*texts))


def test_the_rarer_kind_is_the_bad_one():
    assert times(["5", "2024-01-01", "2024-01-02"], "--skip-bad-rows") == ["2024-01-01", "2024-01-02"]
    assert times(["5", "2024-01-01", "6"], "--skip-bad-rows") == ["5", "6"]


NUMBERS = st.builds(
    lambda digits, places: Decimal(f"{digits}e-{places}"), st.integers(-(10**22), 10**22), st.integers(0, 25)
)


@given(
    st.lists(NUMBERS | st.integers(-50, 50), min_size=1, max_size=60),
    st.sampled_from([None, "7", "0.25", "1e-20", "1e20"]),
)
def test_numbers_are_exact(numbers, span):
    values = {Fraction(n) - (Fraction(n) % Fraction(span) if span else 0) for n in numbers}
    printed = times(numbers, *["--bucket", span] * bool(span))
    assert list(map(Fraction, printed)) == sorted(values)


BUCKETS = {
    None: lambda t: t,
    "250ms": lambda t: t.replace(microsecond=t.microsecond // 250_000 * 250_000),
    "5m": lambda t: t.replace(minute=t.minute // 5 * 5, second=0, microsecond=0),
    "24h": lambda t: t.date(),
    "1w": lambda t: t.date() - timedelta(t.weekday()),
    "3mo": lambda t: date(t.year, (t.month - 1) // 3 * 3 + 1, 1),
    "1y": lambda t: date(t.year, 1, 1),
}


@given(st.lists(st.datetimes(), min_size=1, max_size=10), st.sampled_from(list(BUCKETS)))
def test_dates_of_any_year_in_any_bucket(moments, span):
    options = ["--bucket", span] * bool(span)
    expected = sorted(set(map(BUCKETS[span], moments)))
    printed = times(moments, *options)
    assert list(map(type(expected[0]).fromisoformat, printed)) == expected
    holder = printed[expected.index(BUCKETS[span](moments[0]))]
    assert answer(column(*moments), "active", "--at", moments[0], *options) == [("a", holder), ("b", holder)]


def test_every_day_of_four_centuries_prints_as_itself():
    days = [(datetime(1800, 1, 1) + timedelta(n)).date().isoformat() for n in range(146_098)]
    assert times(days) == days


def test_until_takes_in_a_whole_month():
    assert times(["2024-02-29", "2024-03-01"], "--until=2024-02") == ["2024-02-29"]


def test_the_window_comes_before_the_bucket():
    assert answer(csv_of([("a", "b", 1), ("c", "d", 5)]), "active", "--since=3", "--bucket=10") == [
        ("c", 0),
        ("d", 0),
    ]
    assert times(["t1", "t2", "t10", "t11"], "--time-format=label", "--since=t2", "--until=t10") == [
        "t2",
        "t10",
    ]


@pytest.mark.parametrize(
    ("text", "args", "words"),
    [
        ("1", ["--bucket=1d"], "epoch-s"),
        ("1", ["--bucket=0"], "above zero"),
        ("1", ["--max-wait=-1"], "negative"),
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
    assert words in refusal(column(text), "reach", "a", *args)


@pytest.mark.parametrize("first", ["0.1", "0.100000000000000000000001"])
@pytest.mark.parametrize("args", [["a"], ["c", "--backward"]])
def test_a_wait_of_exactly_the_span_is_allowed(first, args):
    text = csv_of([("a", "b", first), ("b", "c", "0.4"), ("x", "y", 9)])
    assert [len(answer(text, "reach", *args, "--max-wait", span)) for span in ("0.3", "0.29")] == [2, 1]
