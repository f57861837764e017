"""What a whole column of times shows about how to read it. Where it shows too little, these refuse."""

from evobfs.base import _cells
from evobfs.errors import InputError
from evobfs.load.bad_rows import SKIP, Census
from evobfs.load.job import Job

DATES = _cells.ZONED | _cells.UNZONED


def rarer_kind(census: Census, job: Job) -> int:
    """In a column of both numbers and dates, the rarer kind is unreadable. Return its traits."""
    if not (census.count(DATES) and census.count(_cells.NUMBER)):
        return 0
    rare, usual = sorted((DATES, _cells.NUMBER), key=lambda kind: (census.count(kind), -census.first(kind).row))
    if not job.options.skip_bad_rows:
        raise InputError(
            f"the times mix numbers and dates: {census.first(rare)}, but {census.first(usual)}.\n"
            f"Write them all one way. {SKIP}"
        )
    census.condemn(rare)
    return rare


def day_order(census: Census, job: Job) -> str | None:
    """What the column shows of dates such as 03/02/2020."""
    day_first, month_first = census.count(_cells.DAY_FIRST), census.count(_cells.MONTH_FIRST)
    either = "--time-format day-first or --time-format month-first"
    if day_first and month_first:
        raise InputError(
            f"the dates disagree: {census.first(_cells.DAY_FIRST)}, with the day first, but "
            f"{census.first(_cells.MONTH_FIRST)}.\nMend one, or give {either} with --skip-bad-rows."
        )
    if census.count(_cells.DAY_OR_MONTH) and not (day_first or month_first):
        raise InputError(
            f"{census.first(_cells.DAY_OR_MONTH)}, and no row shows whether the day or the month comes "
            f"first.\nSay which: {either}."
        )
    if census.count(_cells.YEAR_OR_DAY) and not census.count(_cells.YEAR_LAST):
        raise InputError(
            f"{census.first(_cells.YEAR_OR_DAY)}, and no row shows at which end the year is.\n"
            "Say which: --time-format day-first, or a pattern such as '%y/%m/%d'."
        )
    if census.count(_cells.SHORT_YEAR):
        job.monitor.note(f"read two-digit years as 1969 to 2068 ({census.first(_cells.SHORT_YEAR)})")
    return "day-first" if day_first else "month-first" if month_first else None


def decimal_mark(census: Census, job: Job) -> str | None:
    """What the column shows of numbers such as 1,500."""
    count, first = census.count, census.first
    points, commas = _cells.POINT | _cells.POINT_OR_GROUP, _cells.COMMA | _cells.COMMA_OR_GROUP
    european = job.reading.delimiter == "semicolon"
    doubt = None
    if count(points) and count(commas):
        doubt = f"{first(points)}, but {first(commas)}"
    elif count(_cells.COMMA_OR_GROUP) and not count(_cells.COMMA):
        if not european or count(commas) < count(_cells.NUMBER):
            doubt = f"{first(commas)}, where the comma may mark decimals or thousands"
    elif european and not count(_cells.POINT) and 0 < count(points) < count(_cells.NUMBER):
        doubt = f"{first(points)}, where the point may mark decimals or thousands"
    if doubt:
        raise InputError(f"{doubt}.\nSay which mark is the decimal one: --time-format decimal-point or decimal-comma.")
    return "decimal-comma" if count(commas) else None
