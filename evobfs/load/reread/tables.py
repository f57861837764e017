"""The rows of a table in memory, by their numbers."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import pyarrow as pa

from evobfs.base.arrays import optional_text_array
from evobfs.base.monitor import Monitor
from evobfs.base.options import ReadOptions
from evobfs.base.own_columns import Wanted
from evobfs.load.formats.arrow import TABLE_NAME, explaining_failure, frame_of, with_range_index
from evobfs.load.formats.data_frames import Frame
from evobfs.load.reread.arrow import pick_from_batches
from evobfs.load.reread.columns import OwnColumns


def steady(table: Any, options: ReadOptions) -> Any:
    """The table in a form that gives the same rows each time, or None if it cannot be read again.

    A query may give another order each time, so its result is held.
    """
    with explaining_failure():
        if isinstance(table, pa.Table) or frame_of(table, options):
            return table
    try:
        return pa.RecordBatchReader.from_stream(table).read_all().replace_schema_metadata()
    except MemoryError:
        raise
    except Exception:  # each library has its own for a stream that is used up
        return None


class TableRows:
    """A RowReader, of a `steady` table."""

    def __init__(self, table: Any, options: ReadOptions) -> None:
        with explaining_failure():
            if frame := frame_of(table, options):
                self._table = pa.table([_with_own_type(frame, series) for series in frame.columns], names=frame.names)
            else:
                self._table = with_range_index(table)
        self._columns = OwnColumns([self._table.schema], has_parts=False)

    def schema(self, before: Sequence[str]) -> pa.Schema:
        return self._columns.schema(before)

    def pick(self, rows: memoryview, schema: pa.Schema, monitor: Monitor) -> Iterator[pa.RecordBatch]:
        for picked in pick_from_batches(self._table.to_batches(), Wanted(rows)):
            yield self._columns.batch(picked, schema, monitor, TABLE_NAME)


def _with_own_type(frame: Frame, series: Any) -> pa.Array | pa.ChunkedArray:
    """A column that no Arrow type can hold becomes text."""
    pandas = sys.modules.get("pandas")
    with suppress(pa.ArrowException, OverflowError, TypeError, ValueError):
        if not pandas or not isinstance(series, pandas.Series):
            return frame.to_arrow(series) if series.dtype.is_object() else series.to_arrow()
        # Arrow would give every date and time the type and zone of the first.
        if series.dtype != object or pandas.api.types.infer_dtype(series) not in ("date", "datetime"):
            return pa.array(series, from_pandas=True)
    try:
        return frame.to_arrow(series)
    except UnicodeError:
        return optional_text_array([None if pandas and pandas.isna(value) is True else str(value) for value in series])
