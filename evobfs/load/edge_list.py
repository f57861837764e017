"""One input, of any format, as a stream of checked rows."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from evobfs.base import _cells, _flags, limits
from evobfs.base._cells import Cells
from evobfs.base.threads import read_ahead
from evobfs.errors import LimitError
from evobfs.load.bad_rows import first_error, warn_of_bad_rows
from evobfs.load.batch import Batch
from evobfs.load.context import LoadContext
from evobfs.load.detect.choice import SecondTime
from evobfs.load.flag_counts import FlagCounts
from evobfs.load.missing import without_missing
from evobfs.load.roles import EdgeBatch, assign_roles
from evobfs.load.time_column.row_times import NumberedTimes, RowTimePairs, RowTimes
from evobfs.times.axis import Times

if TYPE_CHECKING:
    from evobfs.load.where.row_filter import RowFilter


class EdgeList:
    """Iterating gives the sources and targets of each batch of rows. After that, `times` gives their times."""

    def __init__(self, batches: Iterator[Batch], context: LoadContext, threads: int) -> None:
        self._batches, self._context, self._threads = batches, context, threads
        self._counts = FlagCounts()
        self._filter: RowFilter | None = None
        if context.options.where:
            from evobfs.load.where import row_filter

            self._filter = row_filter.RowFilter(context)

    @property
    def second_time(self) -> SecondTime | None:
        """Known once the columns are chosen."""
        return self._context.selector.second_time

    @cached_property
    def _times(self) -> RowTimes:
        if self.second_time:
            return RowTimePairs(self._context, self._counts, self.second_time)
        return RowTimes(self._context, self._counts)

    def __iter__(self) -> Iterator[tuple[Cells, Cells]]:
        blanked = (without_missing(batch, self._context.options) for batch in self._batches)
        flagged = map(self._filter.flag_rows, blanked) if self._filter else blanked
        with_roles = (assign_roles(batch, self._context.notation) for batch in flagged)
        for batch in read_ahead(with_roles, self._threads):
            if self._filter:
                self._filter.clear_filtered(batch)
            for column in (batch.source, batch.target, batch.time):
                if isinstance(column, Cells):
                    _cells.validate(column, batch.flags, check_encoding=batch.has_bad_encoding)
            self._times.add(batch)
            self._stop_on_error(batch)
            yield batch.source, batch.target

    def _stop_on_error(self, batch: EdgeBatch) -> None:
        if self._counts.count(_flags.UNREADABLE) and not self._context.options.skip_bad_rows:
            if self._filter:
                self._filter.raise_if_uncomparable(self._counts.first(_flags.UNREADABLE).location)
            raise first_error(self._counts, self._context.notation, self.second_time)
        if self._counts.rows > limits.MAX_ITEMS:
            raise LimitError(
                f"{batch.locate(len(batch.flags) - 1)} is past the limit of {limits.MAX_ITEMS:,} rows.\n"
                "Split the input by time."
            )

    def times(self) -> NumberedTimes:
        self._context.monitor.progress("building the graph")
        if self._filter:
            self._filter.finish(self._counts)
        numbered = self._times.finish()
        self._context.info.time_format = _format_name(numbered.times)
        warn_of_bad_rows(self._counts, self.second_time, self._context.monitor)
        return numbered


def _format_name(times: Times) -> str:
    if times.notation:
        return times.notation
    if times.kind == "number":
        return "decimal" if times.scale else "integer"
    return {"datetime": "date-time", "clock": "clock time"}.get(times.kind, times.kind)
