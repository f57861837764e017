"""Gather the time of every row, and decide at the end how the whole column is read."""

import unicodedata
from decimal import Decimal

import pyarrow as pa

from evobfs.base import _cells, limits
from evobfs.base._vectors import gather
from evobfs.base.arrays import Growing, flat, from_arrow, packed, text_array, to_arrow
from evobfs.errors import InputError, LimitError
from evobfs.load.bad_rows import Census
from evobfs.load.batch import Batch
from evobfs.load.job import Job
from evobfs.load.time_column.ambiguity import DATES, day_order, decimal_mark, rarer_kind
from evobfs.times import _parse, _ticks
from evobfs.times.axis import WIDE, Times
from evobfs.times.buckets import number_wide
from evobfs.times.notation import Stamps, label_key
from evobfs.times.spans import UNIT_DECIMALS


class TimeColumn:
    def __init__(self, job: Job) -> None:
        self._job = job
        self.census = Census()
        self._stamps = Growing("q"), Growing("i"), Growing("h")
        self._traits = Growing("I")
        self._huge: dict[int, Decimal] = {}
        self._labels: list[pa.Array] = []

    def add(self, batch: Batch) -> int:
        """Take in the times of a batch, and return all the traits that its rows have."""
        first_row, count = self.census.rows, len(batch.traits)
        stamps = Stamps(*(column.extend(count) for column in self._stamps))
        if not isinstance(batch.time, _cells.Cells):
            self._adopt(batch, stamps)
        elif self._job.notation.is_label:
            self._labels.append(batch.time.to_arrow())
        else:
            self._job.notation.parse(batch.time, batch.traits, stamps)
        found = self.census.add(batch)
        stored = self._traits.extend(count)
        if found & (DATES | _cells.SKIPPED):
            stored[:] = batch.traits
        if found & _cells.HUGE:
            for row in (row for row, trait in enumerate(batch.traits) if trait & _cells.HUGE):
                self._huge[first_row + row] = self._job.notation.huge_number(batch.time[row])
        return found

    def _adopt(self, batch: Batch, stamps: Stamps) -> None:
        values: pa.Array = batch.time
        kind, decimals = values.type, self._job.notation.epoch_decimals
        if pa.types.is_timestamp(kind):
            decimals, found = (
                UNIT_DECIMALS[kind.unit],
                _cells.CLOCK | (_cells.ZONED if kind.tz else _cells.UNZONED),
            )
        elif pa.types.is_date(kind):
            decimals, found = 3, _cells.UNZONED
        else:
            found = _cells.NUMBER if decimals < 0 else _cells.CLOCK | _cells.ZONED
        validity = flat(values.buffers()[0], "B") if values.null_count else None
        _parse.adopt(from_arrow(values, "q"), validity, values.offset, decimals, found, batch.traits, stamps)
        if batch.nanoseconds is not None:
            _parse.refine(from_arrow(batch.nanoseconds, "q"), stamps)

    def finish(self) -> tuple[Times, memoryview]:
        """Return the distinct times, and each row's index among them: -1 if the row is skipped."""
        stamps = Stamps(*(column.release() for column in self._stamps))
        traits = self._traits.release()
        unwanted = rarer_kind(self.census, self._job)
        if self.census.count(_cells.SKIPPED):
            _ticks.drop(traits, unwanted, stamps)
        if self._job.notation.is_label:
            times, indices = self._as_labels()
        elif self.census.count(DATES):
            times, indices = self._as_dates(stamps)
        else:
            times, indices = self._as_numbers(stamps)
        if self.census.count(_cells.SKIPPED):
            _ticks.unnumber(traits, indices)
        plain = {"number": "decimal" if times.scale else "integer", "datetime": "date-time"}
        self._job.record(time_format=times.notation or plain.get(times.kind, times.kind))
        return times, indices

    def _as_labels(self) -> tuple[Times, memoryview]:
        encoded = pa.concat_arrays([text_array([]), *self._labels]).dictionary_encode()
        raw = encoded.dictionary.view(pa.large_binary()).to_pylist()
        labels = [unicodedata.normalize("NFC", label.decode(errors="replace")) for label in raw]
        ordered = sorted(set(labels), key=label_key)
        index_of = {label: index for index, label in enumerate(ordered)}
        indices = gather(packed("i", map(index_of.__getitem__, labels)), from_arrow(encoded.indices, "i"))
        return Times(text_array(ordered), "label", notation="label"), indices

    def _as_dates(self, stamps: Stamps) -> tuple[Times, memoryview]:
        census = self.census
        if census.count(_cells.ZONED) and census.count(_cells.UNZONED):
            raise InputError(
                f"some times have a zone and some have none: {census.first(_cells.ZONED)}, but "
                f"{census.first(_cells.UNZONED)}.\nThey cannot be put in order: give all a zone, or none."
            )
        order = day_order(census, self._job)
        scale = _ticks.align_dates(stamps, order == "month-first")
        if scale is None:
            raise LimitError(
                "the times have digits beyond microseconds, which can be held only for the years 1678 to 2261.\n"
                "Cut them to six decimals, or order them as text with --time-format label."
            )
        ticks, indices = _ticks.number(stamps.major)
        has_clock = census.count(_cells.CLOCK)
        notation = self._job.notation.name or order
        times = Times(
            to_arrow(ticks),
            "datetime" if has_clock else "date",
            scale,
            bool(census.count(_cells.ZONED)),
            notation,
        )
        return times, indices

    def _as_numbers(self, stamps: Stamps) -> tuple[Times, memoryview]:
        notation = self._job.notation.name or decimal_mark(self.census, self._job)
        scale = _ticks.most_decimals(stamps)
        if self._huge or (scale and not _ticks.align_numbers(stamps, scale)):
            return self._as_wide_numbers(stamps, scale, notation)
        ticks, indices = _ticks.number(stamps.major)
        return Times(to_arrow(ticks), "number", scale, notation=notation), indices

    def _as_wide_numbers(self, stamps: Stamps, scale: int, notation: str | None) -> tuple[Times, memoryview]:
        """Numbers that 64 bits cannot hold at one scale, such as floats of many sizes, stay exact."""
        import pyarrow.compute as pc

        whole = pc.max(
            pc.subtract(pc.binary_length(pc.abs(to_arrow(stamps.major)).cast(pa.string())), to_arrow(stamps.minor))
        ).as_py()
        for number in self._huge.values():
            scale, whole = max(scale, -int(number.as_tuple().exponent)), max(whole, number.adjusted() + 1)
        if (needed := max(whole, 1) + scale) > limits.TIME_DIGITS:
            example = self.census.first(_cells.HUGE if self._huge else _cells.NUMBER)
            raise LimitError(
                f"the times need {needed} digits to be told apart, and the limit is {limits.TIME_DIGITS} "
                f"({example}).\nRound them, or check --columns."
            )
        digits, exponents = to_arrow(stamps.major), pc.negate(to_arrow(stamps.minor))
        texts = pc.binary_join_element_wise(digits.cast(pa.string()), exponents.cast(pa.string()), "e")
        if self._huge:
            mask = pa.array([row in self._huge for row in range(len(texts))])
            texts = pc.replace_with_mask(texts, mask, pa.array([f"{n:f}" for n in self._huge.values()]))
        ticks, indices = number_wide(texts.cast(pa.decimal256(76, scale)).view(WIDE))
        return Times(ticks, "number", scale, notation=notation), indices
