"""Rows that cannot be used: stopping at them, or counting and reporting them."""

import re
from typing import NamedTuple

from evobfs.base import _cells, limits
from evobfs.base.arrays import from_arrow
from evobfs.base.monitor import Monitor
from evobfs.base.wording import plural, quote
from evobfs.errors import EvobfsError, InputError, LimitError
from evobfs.load.batch import Batch
from evobfs.times.notation import Notation

SKIP = "--skip-bad-rows leaves such rows out."


class Sighting(NamedTuple):
    """The first row that had some trait."""

    row: int
    place: str
    text: str  # its time, or the whole line if that could not be cut into cells

    def __str__(self) -> str:
        return f"{self.place} has {quote(self.text)}"


class Census:
    """How many rows had each trait, and the first of each."""

    def __init__(self) -> None:
        self.rows = 0
        self.counts: dict[int, int] = {}
        self.firsts: dict[int, Sighting] = {}

    def add(self, batch: Batch) -> int:
        """Count a batch in, and return all the traits that it has."""
        found = _cells.survey(batch.traits)
        for trait, (count, row) in found.items():
            self.counts[trait] = self.counts.get(trait, 0) + count
            if trait not in self.firsts:
                self.firsts[trait] = Sighting(self.rows + row, batch.place(row), _time_text(batch, row))
        self.rows += len(batch.traits)
        return sum(found)

    def count(self, traits: int) -> int:
        return sum(count for trait, count in self.counts.items() if trait & traits)

    def first(self, traits: int) -> Sighting:
        return min(sighting for trait, sighting in self.firsts.items() if trait & traits)

    def condemn(self, traits: int) -> None:
        """Count the rows of these traits as having an unreadable time after all."""
        count = self.count(traits)
        self.firsts[_cells.BAD_TIME] = self.first(traits | _cells.BAD_TIME)
        self.counts = {trait: rows for trait, rows in self.counts.items() if not trait & traits}
        self.counts[_cells.BAD_TIME] = self.count(_cells.BAD_TIME) + count


def _time_text(batch: Batch, row: int) -> str:
    if isinstance(batch.time, _cells.Cells):
        return batch.time[row][:200]
    return f"{from_arrow(batch.time, 'q')[row]} ({batch.time.type})"


def first_fault(census: Census, notation: Notation) -> EvobfsError:
    """The error for the first unreadable row."""
    first = census.first(_cells.UNREADABLE)
    trait = next(t for t, sighting in census.firsts.items() if sighting is first)
    if trait == _cells.LONG_NAME:
        return LimitError(
            f"{first.place} has a cell longer than the limit of {limits.NAME_BYTES:,} bytes.\nCheck --columns. {SKIP}"
        )
    cause, remedy = {
        _cells.TOO_SHORT: (
            f"{quote(first.text)} has too few cells for a source, a target and a time",
            "Mend the line, or check --delimiter.",
        ),
        _cells.OPEN_QUOTE: (
            f"a quote in {quote(first.text)} is not closed at the end of its cell",
            'Close it, and write a quote within a quoted cell twice: "".',
        ),
        _cells.BAD_BYTES: (
            "it is not in the encoding that the file was taken to have",
            "Name the file's encoding with --encoding (cp1251, gbk, shift_jis, ...), or save all of it as UTF-8.",
        ),
        _cells.BAD_TIME: (
            f"cannot read {quote(first.text)} as a time" + (f" in {quote(notation.name)}" if notation.name else ""),
            _time_remedy(first.text, notation),
        ),
    }[trait]
    return InputError(f"{first.place}: {cause}.\n{remedy} {SKIP}")


def _time_remedy(text: str, notation: Notation) -> str:
    if notation.epoch_decimals >= 0:
        return "It must be a number within the years 1 to 9999: check the unit (epoch-s, -ms, -us or -ns)."
    if notation.name:
        return "Mend it, or check --time-format."
    if ":" in text[:3]:
        return "For clock times without a date, give --time-format '%H:%M:%S' or '%H:%M'."
    if re.search(r":\d\d.* [A-Z]{2,3}T$", text):
        return "A zone's name can mean several offsets: write the offset, or put the name in a --time-format."
    if text[:1].isdigit():
        return "If it is a real time in another spelling, describe that with --time-format."
    return "Mend it, check --columns, or give --time-format (a pattern, or label for names such as t1)."


def report_skipped(census: Census, monitor: Monitor) -> None:
    if count := census.count(_cells.EMPTY):
        place = census.first(_cells.EMPTY).place
        monitor.warn(f"skipped {plural(count, 'row')} with an empty source, target or time (first: {place})")
    if count := census.count(_cells.UNREADABLE):
        monitor.warn(f"skipped {plural(count, 'unreadable row')} (first: {census.first(_cells.UNREADABLE)})")
    if count := census.count(_cells.UNEVEN):
        monitor.warn(
            f"read {plural(count, 'row')} with another number of cells than the rest "
            f"(first: {census.first(_cells.UNEVEN).place}); check that no cell holds the delimiter"
        )
    if count := census.count(_cells.HIDES_ROWS):
        monitor.warn(
            f"read {plural(count, 'row')} with a quoted cell whose lines look like rows "
            f"(first: {census.first(_cells.HIDES_ROWS).place}); check for a stray quote"
        )
