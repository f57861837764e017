"""Parsing and printing times."""

from datetime import datetime, timedelta

import pytest
from support import answer, csv_with_times, refusal, times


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
    assert answer(csv_with_times(text), "active", "--time-format", form, f"--at={printed}") != []
    assert answer(csv_with_times(text), "active", "--time-format", form, f"--at={text}") != []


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
    options = ["--time-format", form] if form else []
    assert f"line 2: cannot read '{text}'" in refusal(csv_with_times(text), "active", *options)


def test_every_day_of_four_centuries_prints_as_itself():
    days = [(datetime(1800, 1, 1) + timedelta(n)).date().isoformat() for n in range(146_098)]
    assert times(days) == days
