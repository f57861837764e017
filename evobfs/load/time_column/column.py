"""Collect times batch by batch, and decide at the end how the whole column is read."""

import unicodedata
from dataclasses import replace
from decimal import Decimal

import pyarrow as pa

from evobfs.base import _flags, limits
from evobfs.base._cells import Cells
from evobfs.base._vectors import gather
from evobfs.base.arrays import GrowableArray, from_arrow, packed, text_array, to_arrow
from evobfs.errors import LimitError
from evobfs.load.context import LoadContext
from evobfs.load.flag_counts import FlagCounts
from evobfs.load.time_column.ambiguity import DATES, day_order, decimal_format, is_zoned
from evobfs.load.time_column.typed import TypedTimes
from evobfs.times import _parse, _ticks
from evobfs.times.axis import WIDE, Kind, Times
from evobfs.times.buckets import factorize_wide
from evobfs.times.notation import ParsedTimes, label_key
from evobfs.times.spans import is_whole_years
from evobfs.times.union import Numbered, too_fine_for_years


class ParsedColumn:
    """The cells of a column as they were parsed. Each batch is given to `parse`, and then to `keep`."""

    def __init__(self, context: LoadContext) -> None:
        self._context, self._notation = context, context.notation
        self._parsed = GrowableArray("q"), GrowableArray("i"), GrowableArray("h")
        self._flags = GrowableArray("I")
        self._huge: dict[int, Decimal] = {}

    def keep(self, cells: Cells | TypedTimes, flags: memoryview) -> None:
        """Store a batch's flags, once it is known which of its rows are skipped."""
        start, found = self._flags.length, _flags.combined(flags)
        stored = self._flags.extend(len(flags))
        # The flags of plain numbers are left as zeros, which take no memory.
        if found & (DATES | _flags.DATELESS | _flags.YEAR | _flags.SKIPPED):
            stored[:] = flags
        if found & _flags.HUGE:
            for index, flag in enumerate(flags):
                if flag & _flags.HUGE and not flag & _flags.SKIPPED:
                    self._huge[start + index] = self._notation.huge_number(cells[index])

    def _extend(self, count: int) -> ParsedTimes:
        return ParsedTimes(*(array.extend(count) for array in self._parsed))

    def _release(self) -> tuple[ParsedTimes, memoryview]:
        return ParsedTimes(*(array.release() for array in self._parsed)), self._flags.release()


class TimeColumn(ParsedColumn):
    """Knows nothing of rows or roles. Columns that are finished with the same counts are read alike."""

    def __init__(self, context: LoadContext) -> None:
        super().__init__(context)
        self._exact = GrowableArray("q")  # of epochs: see _parse.parse
        self._by_year = is_whole_years(context.options.bucket)
        self._labels: list[pa.Array] = []

    def parse(self, times: Cells | TypedTimes, flags: memoryview) -> None:
        """Append some times, and add to their flags how each is written."""
        parsed = self._extend(len(flags))
        exact = None if self._notation.epoch_decimals is None else self._exact.extend(len(flags))
        if isinstance(times, TypedTimes):
            times.copy_to(parsed, flags, self._notation)
        elif self._notation.is_label:
            self._labels.append(times.to_arrow())
        else:
            _parse.parse(times, self._notation, flags, parsed, exact)
        if self._by_year:
            _ticks.flag_years(flags, parsed)

    def flag_years(self) -> int:
        """Take the numbers of four digits for years, and return how many there are."""
        return _ticks.flag_years(self._flags.whole(), ParsedTimes(*(array.whole() for array in self._parsed)))

    def release_exact(self) -> memoryview:
        return self._exact.release()

    def finish(self, counts: FlagCounts, unwanted: int) -> Numbered:
        """Number the times. Those with an `unwanted` flag are skipped."""
        parsed, flags = self._release()
        if counts.count(DATES) and counts.count(_flags.YEAR):
            _ticks.years_to_dates(flags, parsed)
        if counts.count(_flags.SKIPPED):
            _ticks.fill_skipped(flags, unwanted, parsed)
        if self._notation.is_label:
            times, indices = self._as_labels()
        elif counts.count(DATES):
            times, indices = self._as_dates(parsed, counts)
        elif counts.count(_flags.DATELESS):
            times, indices = _as_seconds(parsed, "clock", month_first=False)
        else:
            times, indices = self._as_numbers(parsed, counts)
        if counts.count(_flags.SKIPPED):
            _ticks.mark_skipped(flags, indices)
        return Numbered(times, indices)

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
        kind: Kind = "datetime" if counts.count(_flags.CLOCK) else "date"
        times, indices = _as_seconds(parsed, kind, month_first=order == "month-first")
        return replace(times, zoned=zoned, notation=self._notation.name or order), indices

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


def _as_seconds(parsed: ParsedTimes, kind: Kind, month_first: bool) -> tuple[Times, memoryview]:
    scale = _ticks.align_dates(parsed, month_first=month_first)
    if scale is None:
        raise too_fine_for_years()
    ticks, indices = _ticks.factorize(parsed.values)
    return Times(to_arrow(ticks), kind, scale), indices
