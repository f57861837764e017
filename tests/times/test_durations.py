"""Lengths of time as people write them."""

from fractions import Fraction

import pytest

from evobfs.times.durations import seconds_text


@pytest.mark.parametrize(
    ("seconds", "text"),
    [
        ("0", "0s"),
        ("0.00025", "0.25ms"),
        ("61.5", "1m 01.5s"),
        ("7500", "2h 05m"),
        ("858281", "9d 22h 24m 41s"),
        ("259200", "3d"),
        ("1992643200", "63.1 years"),
    ],
)
def test_seconds(seconds, text):
    assert seconds_text(Fraction(seconds)) == text
