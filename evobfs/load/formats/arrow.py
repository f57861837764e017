"""Turn the columns of Arrow record batches, from Parquet or a data frame, into batches of rows."""

from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Any

import pyarrow as pa

from evobfs.base import _cells
from evobfs.base.arrays import zeros
from evobfs.base.wording import quote
from evobfs.errors import EvobfsError, InputError, LimitError
from evobfs.load import batch
from evobfs.load.batch import Batch
from evobfs.load.detect.columns import Choice
from evobfs.load.detect.sample import Sample
from evobfs.load.job import Job
from evobfs.times._print import as_text
from evobfs.times.notation import Notation
from evobfs.times.spans import UNIT_DECIMALS

SAMPLE_ROWS = 20_000


def read_table(table: Any, job: Job) -> Iterator[Batch]:
    """Read anything that has the Arrow C stream interface."""
    name = "the table"
    try:
        if type(table).__module__.startswith("pandas"):
            table = _for_arrow(table)
        reader = pa.RecordBatchReader.from_stream(table)
        batches = (whole.slice(start, batch.ROWS) for whole in reader for start in range(0, len(whole), batch.ROWS))
        head = pa.Table.from_batches([first] if (first := next(batches, None)) else [], reader.schema)
        sample = Sample(head.column_names, head.num_columns, lambda c: sample_of(head[c]), job.notation)
        choice, _ = job.choose(sample, {}, name)
        refuse_periods(reader.schema.field(choice.time), name)
        job.record(format="arrow")
        row = 0
        for rows in chain(head.to_batches(), batches):
            yield as_batch({c: rows[c] for c in choice.read}, {}, sample, choice, job.notation, name, row)
            row += len(rows)
    except (EvobfsError, MemoryError):
        raise
    except Exception as error:  # each library has exceptions of its own
        raise InputError(f"cannot read {name}: {error}.\nCheck that pyarrow.table() can.") from error


def _for_arrow(frame: Any) -> Any:
    """A pandas frame with any named index as a column, and with columns of mixed objects as text."""
    frame = frame.reset_index() if set(frame.index.names) - {None, *frame.columns} else frame.reset_index(drop=True)
    for name in frame.columns[frame.dtypes == "object"]:
        try:
            pa.array(frame[name])
        except (pa.ArrowException, OverflowError):
            frame[name] = frame[name].map(str, na_action="ignore")
    return frame


def refuse_periods(field: pa.Field, name: str) -> None:
    """pandas stores a Period as a count of its own unit, which would pass for a plain number."""
    if "pandas.period" in str(field.type) + str(field.metadata):
        raise InputError(
            f"{name}: column {quote(field.name)} holds pandas periods.\nMake them dates, with .dt.to_timestamp()."
        )


def sample_of(values: pa.ChunkedArray) -> list[str]:
    """The start of a column as text, or nothing if it cannot be text."""
    try:
        chunks = values[:SAMPLE_ROWS].chunks
        return [text for chunk in chunks for text in _cells.from_strings(_as_strings(_plain(chunk))).to_list()]
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return []


def as_batch(
    columns: dict[int, pa.Array],
    constants: dict[int, str],
    sample: Sample,
    choice: Choice,
    notation: Notation,
    name: str,
    first_row: int,
) -> Batch:
    if choice.clock_follows:
        import pyarrow.compute as pc

        date, clock = (_as_strings(_plain(columns[c])) for c in (choice.time, choice.time + 1))
        columns = columns | {choice.time: pc.binary_join_element_wise(date, clock, " ")}
    count = len(next(iter(columns.values())))

    def converted(position: int) -> Any:
        if position in constants:
            return _cells.repeated(constants[position], count)
        column = quote(sample.name(position))
        values = _plain(columns[position])
        try:
            typed = _typed_times(values, notation) if position == choice.time else None
            return _cells.from_strings(_as_strings(values)) if typed is None else typed
        except pa.ArrowCapacityError:
            raise LimitError(f"{name}: column {column} has cells of megabytes.\nName another.") from None
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            raise InputError(
                f"{name}: column {column} holds {values.type} values that cannot be read as text.\n"
                "Name another with --columns, or cast it to UTF-8 text."
            ) from None

    source, target, time = map(converted, choice.positions)
    return Batch(source, target, time, zeros("I", count), partial(_place, name, first_row))


def _place(name: str, first_row: int, row: int) -> str:
    return f"{name}, row {first_row + row + 1}"


def _plain(values: pa.Array) -> pa.Array:
    """The values without a dictionary or an extension type round them."""
    if pa.types.is_dictionary(values.type):
        dictionary = values.dictionary
        if pa.types.is_string_view(dictionary.type):  # which `take` does not know
            dictionary = dictionary.cast(pa.large_string())
        return _plain(dictionary.take(values.indices))
    if isinstance(values, pa.ExtensionArray):
        if values.type.extension_name == "arrow.uuid":
            return pa.array([None if value is None else str(value) for value in values.to_pylist()], pa.string())
        return values.storage
    return values


def _typed_times(values: pa.Array, notation: Notation) -> pa.Array:
    """Times that need no parsing, as int64 or timestamps. None for those that do."""
    kind = values.type
    if pa.types.is_timestamp(kind) or pa.types.is_date(kind):
        if notation.is_label:
            return None
        return values.cast(pa.date64()) if pa.types.is_date32(kind) else values
    as_numbers = notation.name is None or notation.epoch_decimals >= 0
    if as_numbers and pa.types.is_integer(kind) and kind != pa.uint64():
        return values if kind == pa.int64() else values.cast(pa.int64())
    return None


def _as_strings(values: pa.Array) -> pa.Array:
    kind = values.type
    if kind == pa.int64():
        values = as_text(values)
    elif pa.types.is_duration(kind):  # as seconds
        ticks = values.cast(pa.int64()).cast(pa.decimal128(38, 0))
        values = as_text(ticks.view(pa.decimal128(38, UNIT_DECIMALS[kind.unit])))
    elif pa.types.is_floating(kind):
        import pyarrow.compute as pc

        # pandas turns a column of ids into floats as soon as one is missing.
        values = pc.if_else(pc.is_nan(values), pa.nulls(len(values), kind), values)
        whole = pc.and_(pc.equal(pc.floor(values), values), pc.less(pc.abs(values), 2.0**63))
        integers = values.cast(pa.int64(), safe=False).cast(pa.string())
        return pc.if_else(whole, integers, values.cast(pa.string()))
    elif pa.types.is_timestamp(kind):
        return values.view(pa.timestamp(kind.unit)).cast(pa.string())  # needs no database of zones
    return values if values.type == pa.string() else values.cast(pa.string())
