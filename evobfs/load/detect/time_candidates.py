"""The columns, alone or joined, that could be a row's time, each with its second time if it has one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, takewhile

from evobfs.load.detect import column_names
from evobfs.load.detect.choice import ROLE_COUNT, Positions, SecondTime
from evobfs.load.detect.column_names import WEAK, Phase, Span
from evobfs.load.detect.partition_time import NOT_DAYS_OF_MONTH, Field, parse_key
from evobfs.load.detect.profile import ENOUGH_ROWS, Column, mostly, readable
from evobfs.load.detect.sample import MAX_EXAMINED, Sample

_DAY = 86400
_WIDEST_ZONE = 14 * 3600
_PART_RANGES = {
    Field.YEAR: (1000, 2999),
    Field.MONTH: (1, 12),
    Field.DAY: (1, 31),
    Field.HOUR: (0, 24),
    Field.MINUTE: (0, 59),
    Field.SECOND: (0, 59),
}
_MOST_JOINED = 6  # dates, and clock times


@dataclass
class Timing:
    sample: Sample
    time: Positions
    rank: int | None  # that of its name: see `time_rank`
    is_partial: bool = False  # whether another column seems to hold the rest of it
    second: SecondTime | None = None

    @property
    def positions(self) -> Positions:
        return self.time + (self.second.columns if self.second else ())

    @property
    def name(self) -> str:
        return self.sample.name(self.time[-1])

    @property
    def column(self) -> Column:
        return self.sample.time_column(self.time)

    @cached_property
    def phase(self) -> Phase | None:
        return next(filter(None, (column_names.phase(self.sample.name(part)) for part in self.time[::-1])), None)

    @cached_property
    def _both_times(self) -> list[tuple[float, float]]:
        if self.second is None or self.second.is_length:
            return []
        return _side_by_side(self.column, self.sample.time_column(self.second.columns))

    @cached_property
    def gaps(self) -> list[float]:
        """How long after its time each row's second time is."""
        return [second - first for first, second in self._both_times]

    @property
    def backward_rows(self) -> int:
        return sum(gap < 0 for gap in self.gaps)

    @property
    def has_named_second(self) -> bool:
        return self.second is not None and self.rank is not None and not self.second.is_length

    @property
    def has_close_second(self) -> bool:
        """Whether the second time follows the first, as a larger number of another kind would not."""
        if not self.gaps or self.column.is_moment:
            return bool(self.gaps)
        firsts = sorted(first for first, _ in self._both_times)
        seconds = sorted(second for _, second in self._both_times)
        gap = sorted(self.gaps)[len(self.gaps) // 2]
        are_mingled = len(firsts) >= ENOUGH_ROWS and seconds[len(seconds) // 4] < firsts[-1]
        return are_mingled or gap < (firsts[-1] - firsts[0]) / 2 or gap < firsts[0] / 10

    @property
    def has_distant_second(self) -> bool:
        return self.second is not None and self.rank is None and not self.has_close_second


def time_candidates(sample: Sample, ranks: dict[int, int], usable: Sequence[int], ignored: Positions) -> list[Timing]:
    """`ignored` are the columns of a second time that the user has named; no other is then looked for."""
    positions = sorted({*sorted(ranks, key=ranks.__getitem__)[:MAX_EXAMINED], *usable} - set(ignored))
    singles = [Timing(sample, (position,), ranks.get(position)) for position in positions]
    third = singles[-1] if len(singles) == ROLE_COUNT and not sample.names else None
    times = [timing for timing in singles if _could_be_time(timing) or timing is third]
    if any(timing.rank is not None and timing.column.is_time for timing in times):
        times = [timing for timing in times if timing.rank is not None or _rivals_named_time(timing)]
    times = _join_clocks(_join_parts(sample, times, positions))
    seconds = [timing for timing in times if any(_are_named_ends(first, timing) for first in times)]
    firsts = _finest([timing for timing in times if timing not in seconds])
    if ignored:
        return firsts
    return [timing for first in firsts for timing in (first, *_with_second_times(first, seconds, times, singles))]


def _could_be_time(timing: Timing) -> bool:
    """A time that is unreadable is listed if it is named as one, so that the error can say what is wrong."""
    name, column = timing.name, timing.column
    if column.is_date:
        return True
    if column_names.is_measure(name) and not (timing.rank is not None and column.is_moment):
        return False
    if column_names.time_rank(name) is not None:
        return True
    return not column_names.role(name) and column.is_time


def _rivals_named_time(timing: Timing) -> bool:
    column = timing.column
    return column.is_date or column.is_clock or (column.is_compact_date and not column_names.is_no_time(timing.name))


def _side_by_side(first: Column, second: Column) -> list[tuple[float, float]]:
    return [(a, b) for a, b in zip(first.points, second.points, strict=False) if a is not None and b is not None]


def _join_parts(sample: Sample, times: list[Timing], positions: Sequence[int]) -> list[Timing]:
    """Join a year, a month, a day and so on. Alone, a month or a day that comes round again is no time."""
    by_subject: dict[str, dict[Field, int]] = {}
    for position in positions:
        key, column = parse_key(sample.name(position)), sample.column(position)
        if key is None or key.word in ("time", *NOT_DAYS_OF_MONTH.split()):
            continue
        if column.is_within(*_PART_RANGES.get(key.field, (0, 53))) or column.is_month_name:
            by_subject.setdefault(key.subject, {}).setdefault(key.field, position)
    if not sample.names:
        by_subject = {"": _unnamed_parts(sample, positions)}
    for parts in by_subject.values():
        if len(parts) < 2 or min(parts) > Field.MONTH:
            continue
        joined = tuple(parts[field] for field in takewhile(parts.__contains__, _PART_RANGES)) or (parts[min(parts)],)
        is_partial = len(joined) == 1 and any(
            timing.time[0] in parts.values() for timing in times if timing.time != joined
        )
        times = [timing for timing in times if timing.time[0] not in parts.values()]
        times.append(Timing(sample, joined, WEAK if sample.names else None, is_partial))
    return times


def _unnamed_parts(sample: Sample, positions: Sequence[int]) -> dict[Field, int]:
    for year in positions[: max(len(positions) - 2, 0)] if len(positions) > ROLE_COUNT + 1 else ():
        month, day = sample.column(year + 1), sample.column(year + 2)
        if sample.column(year).is_year and month.is_within(1, 12) and day.is_within(1, 31) and day.bounds[1] > 12:
            return {Field.YEAR: year, Field.MONTH: year + 1, Field.DAY: year + 2}
    return {}


def _join_clocks(times: list[Timing]) -> list[Timing]:
    """Join dates to their clock times. Numbers such as 940 may be clock times or not, so those leave a doubt."""
    days = [timing for timing in times if timing.column.is_day][:_MOST_JOINED]
    clocks = [timing for timing in times if timing.column.is_clock]
    numbers = [timing for timing in times if _may_be_clock(timing)]
    has_dates = any(timing.column.is_date for timing in times)
    kept = [timing for timing in times if timing not in days and not (has_dates and timing in clocks + numbers)]
    for day in days:
        joined = [_joined(day, clock) for clock in _clocks_of(day, days, clocks)]
        doubtful = [replace(_joined(day, clock), is_partial=True) for clock in _clocks_of(day, days, numbers)]
        kept += joined or [*filter(_is_whole_date, doubtful), replace(day, is_partial=bool(doubtful or clocks))]
    return kept


def _is_whole_date(timing: Timing) -> bool:
    return timing.column.is_date and all(readable(timing.column.values, timing.column.notation))


def _may_be_clock(timing: Timing) -> bool:
    is_named = timing.phase or "time" in column_names.words(timing.name)
    return timing.rank is not None and bool(is_named) and timing.column.is_compact_clock and not timing.column.is_day


def _clocks_of(day: Timing, days: list[Timing], clocks: list[Timing]) -> list[Timing]:
    """A lone date goes with every clock time that is named as one; one of several, with its own."""

    def is_own(date: Timing, clock: Timing) -> bool:
        if date.phase and clock.phase:
            return date.phase[:2] == clock.phase[:2]
        return clock.time[0] == date.time[-1] + 1

    def is_free(clock: Timing) -> bool:
        is_near = clock.rank is not None or clock.time[0] == day.time[0] - 1
        return is_near and not any(is_own(other, clock) for other in days if other is not day)

    return [clock for clock in clocks[:_MOST_JOINED] if is_own(day, clock) or is_free(clock)]


def _joined(day: Timing, clock: Timing) -> Timing:
    ranks = [timing.rank for timing in (day, clock) if timing.rank is not None]
    return Timing(day.sample, day.time + clock.time, min(ranks, default=None))


def _finest(times: list[Timing]) -> list[Timing]:
    """Of columns that tell the same time, keep the finest, under the best of their names."""
    kept: list[Timing] = []
    for timing in sorted(times, key=_preference):
        if any(_refines(other, timing) for other in kept):
            continue
        coarser = [other for other in kept if _refines(timing, other)]
        kept = [other for other in kept if other not in coarser]
        kept.append(replace(timing, rank=coarser[0].rank) if coarser else timing)
    return kept


def _preference(timing: Timing) -> tuple[int, bool, int]:
    return WEAK + 1 if timing.rank is None else timing.rank, not timing.column.is_date, len(timing.time)


def _refines(fine: Timing, coarse: Timing) -> bool:
    """Whether `coarse` is `fine`, rounded down or as it is."""
    if (
        fine.is_partial
        or coarse.is_partial
        or column_names.is_bookkeeping(fine.name)
        or (fine.rank is None and not fine.column.is_moment)
    ):
        return False
    pairs = _side_by_side(fine.column, coarse.column)
    if not pairs or fine.column.is_moment != coarse.column.is_moment or len(pairs) < 0.9 * len(coarse.column.points):
        return False
    if not fine.column.is_moment:
        rounded = [value for _, value in sorted(pairs)]
        is_finer = fine.column.distinct > coarse.column.distinct > 1 and _preference(fine) <= _preference(coarse)
        return is_finer and len(pairs) >= ENOUGH_ROWS and all(a <= b for a, b in pairwise(rounded))
    unit = next((unit for unit in (_DAY, 3600, 60, 1) if all(value % unit == 0 for _, value in pairs)), 0.001)
    zone = 0 if fine.column.is_date == coarse.column.is_date else _WIDEST_ZONE  # an epoch is in UTC
    if unit == _DAY:
        return mostly(-zone <= exact - day < _DAY + zone for exact, day in pairs)
    return mostly(
        -zone <= exact - value < unit + zone and (exact - value) % max(unit, 1800) < unit for exact, value in pairs
    )


def _are_named_ends(first: Timing, second: Timing) -> bool:
    one, other = first.phase, second.phase
    if not (one and other) or one.is_second or not other.is_second:
        return False
    return first.column.is_time == second.column.is_time and first.column.is_date == second.column.is_date


def _with_second_times(
    first: Timing, seconds: list[Timing], times: list[Timing], singles: list[Timing]
) -> Iterator[Timing]:
    if first.is_partial:
        return
    ends = [second for second in seconds if _are_named_ends(first, second) and _is_readable(second.column)]
    for second in [end for end in ends if _stem(end) == _stem(first)] or ends:
        spans = {phase.span for phase in (first.phase, second.phase) if phase}
        if spans != {Span.TRIP}:
            yield replace(first, second=SecondTime("--end", second.time, end_excluded=spans == {Span.SPELL}))
        if spans != {Span.SPELL}:
            yield replace(first, second=SecondTime("--arrival", second.time))
    if ends:
        return
    if first.rank is None:
        for second in times:
            contact = replace(first, second=SecondTime("--end", second.time))
            is_next = second.time[0] == first.time[-1] + 1 and second.rank is None and second.column.distinct > 1
            if is_next and second.column.is_moment == first.column.is_moment and _is_never_before(contact):
                yield from (contact, replace(first, second=SecondTime("--arrival", second.time)))
    elif first.phase and first.phase.span == Span.TRIP and not first.phase.is_second:
        for length in singles:
            if column_names.is_travel_time(length.name) and length.column.numbers:
                yield replace(first, second=SecondTime("--travel-time", length.time))


def _stem(timing: Timing) -> tuple[str, ...]:
    return timing.phase.stem if timing.phase else ()


def _is_readable(column: Column) -> bool:
    """An end may be missing, as NA, but one that is partly in another format would stop the reading."""
    texts = [value for value in column.values[:500] if value[0].isdigit()]
    return len(texts) < ENOUGH_ROWS or mostly(readable(texts, column.notation))


def _is_never_before(timing: Timing) -> bool:
    return mostly((gap >= 0 for gap in timing.gaps), 0.98) and any(timing.gaps)
