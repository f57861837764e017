"""Errors and warnings about rows that are unreadable, incomplete or suspect."""

import re

from evobfs.base import _flags, limits
from evobfs.base.monitor import Monitor
from evobfs.base.wording import plural, quote
from evobfs.errors import EvobfsError, InputError, LimitError
from evobfs.load.flag_counts import FlagCounts
from evobfs.times.notation import Notation

SKIP_HINT = "--skip-bad-rows skips such rows."


def first_error(counts: FlagCounts, notation: Notation) -> EvobfsError:
    """The error for the first unreadable row."""
    row = counts.first(_flags.UNREADABLE)
    if row.flag == _flags.TOO_LONG:
        return LimitError(
            f"{row.location} has a field longer than the limit of {limits.NAME_BYTES:,} bytes.\n"
            f"Check --columns. {SKIP_HINT}"
        )
    if row.flag == _flags.TOO_SHORT:
        cause = f"{quote(row.text)} has too few fields for a source, a target and a time"
        remedy = "Fix the line, or check --delimiter."
    elif row.flag == _flags.UNCLOSED_QUOTE:
        cause = f"a quote in {quote(row.text)} is not closed at the end of its field"
        remedy = 'Close it, and double any quote inside a quoted field: "".'
    elif row.flag == _flags.BAD_ENCODING:
        cause = "it has bytes that are invalid in the file's encoding"
        remedy = "Give the encoding with --encoding (cp1251, gbk, shift_jis, ...), or save the whole file as UTF-8."
    else:
        cause = f"cannot read {quote(row.text)} as a time"
        if notation.name:
            cause += f" in {quote(notation.name)}"
        remedy = _time_remedy(row.text, notation)
    return InputError(f"{row.location}: {cause}.\n{remedy} {SKIP_HINT}")


def _time_remedy(text: str, notation: Notation) -> str:
    if notation.epoch_decimals is not None:
        return "It must be a number within the years 1 to 9999: check the unit (epoch-s, -ms, -us or -ns)."
    if notation.name:
        return "Fix it, or check --time-format."
    if ":" in text[:3]:
        return "For clock times without a date, give --time-format '%H:%M:%S' or '%H:%M'."
    if re.search(r":\d\d.* [A-Z]{2,3}T$", text):
        return "A time zone's name can mean several offsets: write the offset, or put the name in a --time-format."
    if text[:1].isdigit():
        return "If it is a valid time in another format, give that with --time-format."
    return "Fix it, check --columns, or give --time-format (a pattern, or label for names such as t1)."


def warn_of_bad_rows(counts: FlagCounts, monitor: Monitor) -> None:
    if count := counts.count(_flags.EMPTY):
        location = counts.first(_flags.EMPTY).location
        monitor.warn(f"skipped {plural(count, 'row')} with an empty source, target or time (first: {location})")
    if count := counts.count(_flags.UNREADABLE):
        monitor.warn(f"skipped {plural(count, 'unreadable row')} (first: {counts.first(_flags.UNREADABLE)})")
    if count := counts.count(_flags.RAGGED):
        monitor.warn(
            f"read {plural(count, 'row')} with a different number of fields from the rest "
            f"(first: {counts.first(_flags.RAGGED).location}); check that no field contains the delimiter"
        )
    if count := counts.count(_flags.QUOTED_ROWS):
        monitor.warn(
            f"read {plural(count, 'row')} with a quoted field whose lines look like rows "
            f"(first: {counts.first(_flags.QUOTED_ROWS).location}); check for a stray quote"
        )
