"""The columns that Hive keeps in the names of folders, such as date=2024-01-31."""

from collections.abc import Sequence

from evobfs.load.detect.choice import ROLE_COUNT
from evobfs.load.detect.column_names import time_rank
from evobfs.load.detect.sample import Sample

_CALENDAR = ("year", "month", "day", "hour", "minute")


def partition_columns(partition: dict[str, str], sample: Sample, wanted: Sequence[str] | None) -> dict[str, str]:
    """Return the partition's columns that may be chosen beside the file's own. `wanted` is --columns."""
    names = [name.casefold() for name in sample.names or ()]
    columns = {key: value for key, value in partition.items() if key.casefold() not in names}
    pieces = {key.casefold(): value for key, value in columns.items()}
    several = len(pieces.keys() & {*_CALENDAR, "date", "dt"}) > 1
    if several and not set(names) & set(_CALENDAR) and (joined := _joined(pieces)) is not None:
        columns = {"timestamp" if "hour" in pieces else "date": joined} | columns
    if wanted or sample.width < ROLE_COUNT:
        return columns
    # A partition is mostly a coarser copy of a time that the file has too.
    has_own_time = any(time_rank(name) is not None and name not in _CALENDAR for name in names)
    return {} if has_own_time or all(time_rank(key) is None for key in columns) else columns


def _joined(pieces: dict[str, str]) -> str | None:
    """One time from partitions by year, month and day, or by date and hour. It is empty if one is null."""
    date = pieces.get("date", pieces.get("dt"))
    if date is None and {"year", "month"} <= pieces.keys():
        date = "-".join(pieces.get(key, "1") for key in _CALENDAR[:3])
    if date is None:
        return None
    if any(pieces.get(key) == "" for key in (*_CALENDAR, "date", "dt")):
        return ""
    return f"{date} {pieces['hour']}:{pieces.get('minute', '0').zfill(2)}" if "hour" in pieces else date
