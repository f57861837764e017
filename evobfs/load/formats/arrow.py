"""Read Arrow record batches: from a data frame or any other table in memory, and for the Parquet reader."""

from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Any

import pyarrow as pa

from evobfs.base.arrays import zeros
from evobfs.base.wording import quote
from evobfs.errors import EvobfsError, InputError
from evobfs.load import batch
from evobfs.load.batch import Batch
from evobfs.load.context import LoadContext
from evobfs.load.detect.sample import Sample
from evobfs.load.formats.arrow_types import decoded, to_cells
from evobfs.load.selection import Selection

SAMPLE_ROWS = 20_000
_NAME = "the table"


def read_table(table: Any, context: LoadContext) -> Iterator[Batch]:
    """Read anything that has the Arrow C stream interface."""
    context.info.format = "arrow"
    try:
        if type(table).__module__.startswith("pandas"):
            table = _prepare_pandas(table)
        yield from _batches(pa.RecordBatchReader.from_stream(table), context)
    except (EvobfsError, MemoryError):
        raise
    except Exception as error:  # each library has exceptions of its own
        raise InputError(f"cannot read {_NAME}: {error}.\nCheck that pyarrow.table() can.") from error


def _batches(reader: pa.RecordBatchReader, context: LoadContext) -> Iterator[Batch]:
    slices = (whole.slice(start, batch.ROWS) for whole in reader for start in range(0, len(whole), batch.ROWS))
    first = next(slices, None)
    head = pa.Table.from_batches([first] if first else [], reader.schema)
    sample = Sample(head.column_names, head.num_columns, lambda position: sample_of(head[position]), context.notation)
    selection = context.selector.select(sample, {}, _NAME)
    refuse_periods(reader.schema, selection)
    first_row = 0
    for rows in chain(head.to_batches(), slices):
        yield as_batch(selection, {position: rows[position] for position in selection.positions}, first_row)
        first_row += len(rows)


def _prepare_pandas(frame: Any) -> Any:
    """The frame with any named index as a column, and with columns of mixed objects as text."""
    has_named_index = bool(set(frame.index.names) - {None, *frame.columns})
    frame = frame.reset_index(drop=not has_named_index)
    for name in frame.columns[frame.dtypes == "object"]:
        try:
            pa.array(frame[name])
        except (pa.ArrowException, OverflowError):
            frame[name] = frame[name].map(str, na_action="ignore")
    return frame


def refuse_periods(schema: pa.Schema, selection: Selection) -> None:
    """pandas stores a Period as a count of its own unit, which would pass for a plain number."""
    position = selection.choice.time[0]
    if position in selection.constants:
        return
    field = schema.field(position)
    if "pandas.period" in str(field.type) + str(field.metadata):
        raise InputError(
            f"{selection.part}: column {quote(field.name)} holds pandas periods.\n"
            "Convert them to dates with .dt.to_timestamp()."
        )


def sample_of(values: pa.ChunkedArray) -> list[str]:
    """The start of a column as text, or nothing if it cannot be text."""
    try:
        return [text for chunk in values[:SAMPLE_ROWS].chunks for text in to_cells([decoded(chunk)]).to_list()]
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return []


def as_batch(selection: Selection, columns: dict[int, pa.Array], first_row: int) -> Batch:
    rows = len(columns[selection.positions[0]])
    columns = {position: decoded(column) for position, column in columns.items()}
    return Batch(selection, columns, zeros("I", rows), partial(_locate, selection.part, first_row))


def _locate(name: str, first_row: int, row: int) -> str:
    return f"{name}, row {first_row + row + 1}"
