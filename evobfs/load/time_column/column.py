"""Collect times batch by batch, and decide at the end how the whole column is read."""

import unicodedata
from decimal import Decimal

import pyarrow as pa

from evobfs.base import _flags, limits
from evobfs.base._cells import Cells
from evobfs.base._vectors import gather
from evobfs.base.arrays import GrowableArray, from_arrow, packed, text_array, to_arrow
from evobfs.base.wording import plural
from evobfs.errors import InputError, LimitError
from evobfs.load.context import LoadContext
from evobfs.load.flag_counts import FlagCounts
from evobfs.load.time_column.ambiguity import DATES, day_order, decimal_format, is_zoned, minority_kind
from evobfs.load.time_column.typed import TypedTimes
from evobfs.times import _parse, _ticks
from evobfs.times.axis import WIDE, Times
from evobfs.times.buckets import factorize_wide
from evobfs.times.notation import ParsedTimes, label_key
from evobfs.times.spans import is_whole_years


class TimeColumn:
    """Knows nothing of rows or roles: all the times that it is given are read as one column."""

    def __init__(self, context: LoadContext) -> None:
        self._context, self._notation = context, context.notation
        self._parsed = GrowableArray("q"), GrowableArray("i"), GrowableArray("h")
        self._flags = GrowableArray("I")
        self._exact = GrowableArray("q")  # of epochs: see _parse.parse
        self._by_year = is_whole_years(context.options.bucket)
        self._huge: dict[int, Decimal] = {}
        self._labels: list[pa.Array] = []

    def add(self, times: Cells | TypedTimes, flags: memoryview) -> None:
        """Append some times, and add to their flags how each is written."""
        start = self._flags.length
        parsed = ParsedTimes(*(array.extend(len(flags)) for array in self._parsed))
        exact = None if self._notation.epoch_decimals is None else self._exact.extend(len(flags))
        if isinstance(times, TypedTimes):
            times.copy_to(parsed, flags, self._notation)
        elif self._notation.is_label:
            self._labels.append(times.to_arrow())
        else:
            _parse.parse(times, self._notation, flags, parsed, exact)
        if self._by_year:
            _ticks.flag_years(flags, parsed)
        found = _flags.combined(flags)
        stored = self._flags.extend(len(flags))
        if found & (DATES | _flags.YEAR | _flags.SKIPPED):  # otherwise they are left as zeros, which take no memory
            stored[:] = flags
        if found & _flags.HUGE:
            for index, flag in enumerate(flags):
                if flag & _flags.HUGE:
                    self._huge[start + index] = self._notation.huge_number(times[index])

    def finish(self, counts: FlagCounts) -> tuple[Times, memoryview]:
        """Return the distinct times, and the index among them of each that was added, or SKIPPED."""
        parsed = ParsedTimes(*(array.release() for array in self._parsed))
        flags = self._flags.release()
        unwanted = self._settle_kind(parsed, flags, counts)
        if counts.count(_flags.SKIPPED):
            _ticks.fill_skipped(flags, unwanted, parsed)
        if self._notation.is_label:
            times, indices = self._as_labels()
        elif counts.count(DATES):
            times, indices = self._as_dates(parsed, counts)
        else:
            times, indices = self._as_numbers(parsed, counts)
        if counts.count(_flags.SKIPPED):
            _ticks.mark_skipped(flags, indices)
        if counts.count(_flags.ROUNDED):
            self._check_rounding(times, indices, counts)
        return times, indices

    def _settle_kind(self, parsed: ParsedTimes, flags: memoryview, counts: FlagCounts) -> int:
        """Decide between numbers and dates. Return the flags of the rows that are unreadable as a result, or 0."""
        if not counts.count(DATES):
            return 0
        unwanted = 0
        if numbers := counts.count(_flags.NUMBER):
            skip = self._context.options.skip_bad_rows
            are_years = not skip and _ticks.flag_years(flags, parsed) == numbers
            rare = minority_kind(counts, skip_bad_rows=skip, numbers_are_years=are_years)
            unwanted = _flags.NUMBER if self._by_year else rare  # only dates have years
            counts.reclassify(unwanted, _flags.BAD_TIME)
        if counts.count(_flags.YEAR):
            _ticks.years_to_dates(flags, parsed)
        return unwanted

    def _check_rounding(self, times: Times, indices: memoryview, counts: FlagCounts) -> None:
        """Epochs are rounded to nanoseconds, but only --bucket may merge two."""
        merged = _ticks.first_merged(indices, self._exact.release(), len(times))
        example = counts.first(_flags.ROUNDED)
        if merged is not None and self._context.options.bucket is None:
            raise InputError(
                f"two times near {times.text(merged)} differ by less than the nanosecond that dates can hold "
                f"({example}).\nAdd --bucket 1ns to merge them, or leave out --time-format to keep exact numbers."
            )
        rounded = plural(counts.count(_flags.ROUNDED), "time")
        self._context.monitor.note(f"rounded {rounded} to the nanosecond ({example})")

    def _as_labels(self) -> tuple[Times, memoryview]:
        encoded = pa.concat_arrays([text_array([]), *self._labels]).dictionary_encode()
        raw = encoded.dictionary.view(pa.large_binary()).to_pylist()
        labels = [unicodedata.normalize("NFC", label.decode(errors="replace")) for label in raw]
        ordered = sorted(set(labels), key=label_key)
        index_of = {label: index for index, label in enumerate(ordered)}
        indices = gather(packed("i", map(index_of.__getitem__, labels)), from_arrow(encoded.indices, "i"))
        return Times(text_array(ordered), "label", notation="label"), indices

    def _as_dates(self, parsed: ParsedTimes, counts: FlagCounts) -> tuple[Times, memoryview]:
        zoned, order = is_zoned(counts), day_order(counts)
        if counts.count(_flags.SHORT_YEAR):
            self._context.monitor.note(f"read two-digit years as 1969 to 2068 ({counts.first(_flags.SHORT_YEAR)})")
        scale = _ticks.align_dates(parsed, month_first=order == "month-first")
        if scale is None:
            raise LimitError(
                "the times have digits beyond microseconds, which can be stored only for the years 1678 to 2261.\n"
                "Round them to six decimals."
            )
        ticks, indices = _ticks.factorize(parsed.values)
        times = Times(
            to_arrow(ticks),
            kind="datetime" if counts.count(_flags.CLOCK) else "date",
            scale=scale,
            zoned=zoned,
            notation=self._notation.name or order,
        )
        return times, indices

    def _as_numbers(self, parsed: ParsedTimes, counts: FlagCounts) -> tuple[Times, memoryview]:
        notation = self._notation.name or decimal_format(counts, self._context.info.delimiter)
        scale = _ticks.max_decimals(parsed)
        if self._huge or (scale and not _ticks.align_numbers(parsed, scale)):
            # Numbers that 64 bits cannot hold at one scale, such as floats of many sizes, stay exact.
            scale = self._wide_scale(parsed, scale, counts)
            wide_ticks, indices = factorize_wide(self._wide_ticks(parsed, scale))
            return Times(wide_ticks, "number", scale, notation=notation), indices
        ticks, indices = _ticks.factorize(parsed.values)
        return Times(to_arrow(ticks), "number", scale, notation=notation), indices

    def _wide_scale(self, parsed: ParsedTimes, scale: int, counts: FlagCounts) -> int:
        """Widen `scale` to hold the huge numbers too, and check that all then fit."""
        import pyarrow.compute as pc

        lengths = pc.binary_length(pc.abs(to_arrow(parsed.values)).cast(pa.string()))
        whole_digits = pc.max(pc.subtract(lengths, to_arrow(parsed.fractions))).as_py()
        for number in self._huge.values():
            scale = max(scale, -int(number.as_tuple().exponent))
            whole_digits = max(whole_digits, number.adjusted() + 1)
        needed = max(whole_digits, 1) + scale
        if needed > limits.TIME_DIGITS:
            example = counts.first(_flags.HUGE if self._huge else _flags.NUMBER)
            raise LimitError(
                f"the times need {needed} digits to be told apart, and the limit is {limits.TIME_DIGITS} "
                f"({example}).\nRound them, or check --columns."
            )
        return scale

    def _wide_ticks(self, parsed: ParsedTimes, scale: int) -> pa.Array:
        import pyarrow.compute as pc

        digits, exponents = to_arrow(parsed.values), pc.negate(to_arrow(parsed.fractions))
        texts = pc.binary_join_element_wise(digits.cast(pa.string()), exponents.cast(pa.string()), "e")
        if self._huge:
            mask = pa.array([index in self._huge for index in range(len(texts))])
            texts = pc.replace_with_mask(texts, mask, pa.array([f"{number:f}" for number in self._huge.values()]))
        return texts.cast(pa.decimal256(76, scale)).view(WIDE)
