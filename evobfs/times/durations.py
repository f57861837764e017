"""Lengths of time as people write them, and the unit that numeric times seem to have."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from evobfs.times.axis import Times
from evobfs.times.calendar import DAY

_EPOCHS = {"epoch-s": 1, "epoch-ms": 10**3, "epoch-us": 10**6, "epoch-ns": 10**9}
_YEAR = Fraction(36525, 100) * DAY


class EpochUnit(NamedTuple):
    time_format: str
    per_second: int


def epoch_unit(times: Times) -> EpochUnit | None:
    """The unit in which these numbers would be dates from 1979 to 2096."""
    if times.kind != "number" or not len(times):
        return None
    first, last = times.value(0), times.value(len(times) - 1)
    for time_format, per_second in _EPOCHS.items():
        if 3e8 * per_second < first and last < 4e9 * per_second:
            return EpochUnit(time_format, per_second)
    return None


def duration_text(times: Times, first: int, last: int) -> str | None:
    """How long it is from one of the times to another. None for labels, which cannot be measured."""
    if times.kind == "label":
        return None
    length = times.value(last) - times.value(first)
    if times.kind != "number":
        return seconds_text(length)
    epoch = epoch_unit(times)
    return seconds_text(length / epoch.per_second) if epoch else _number(length)


def seconds_text(length: Fraction) -> str:
    """Such as 250ms, 45s, 2h 05m, 3d 00h 20m or 63.1 years."""
    if length >= 2 * _YEAR:
        return f"{float(length / _YEAR):,.1f} years"
    if 0 < length < 1:
        return f"{_number(length * 1000)}ms"
    minutes, seconds = divmod(length, 60)
    hours, minutes = divmod(minutes, 60)
    days, hours = divmod(hours, 24)
    parts = [(Fraction(days), "d"), (Fraction(hours), "h"), (Fraction(minutes), "m"), (seconds, "s")]
    used = [index for index, (amount, _) in enumerate(parts) if amount]
    if not used:
        return "0s"
    (amount, unit), *others = parts[used[0] : used[-1] + 1]
    padded = [f"{'0' if amount < 10 else ''}{_number(amount)}{unit}" for amount, unit in others]
    return " ".join([f"{_number(amount)}{unit}", *padded])


def _number(value: Fraction) -> str:
    return f"{Decimal(value.numerator) / value.denominator:f}"
