"""Turn a batch's columns into its sources, targets and times, for every format."""

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

import pyarrow as pa

from evobfs.base import _cells
from evobfs.base._cells import Cells
from evobfs.base.wording import quote
from evobfs.errors import InputError, LimitError
from evobfs.load.batch import Batch
from evobfs.load.detect.choice import Positions
from evobfs.load.formats import arrow_types
from evobfs.load.time_column.typed import TypedTimes
from evobfs.times.notation import Notation


class EdgeBatch(NamedTuple):
    """A Batch, with its columns by role."""

    source: Cells
    target: Cells
    time: Cells | TypedTimes
    second_time: Cells | TypedTimes | None  # an arrival, an end or a length
    flags: memoryview
    locate: Callable[[int], str]
    has_bad_encoding: bool


def assign_roles(batch: Batch, notation: Notation) -> EdgeBatch:
    choice = batch.selection.choice
    return EdgeBatch(
        source=_as_names(batch, choice.source),
        target=_as_names(batch, choice.target),
        time=_as_times(batch, choice.time, notation),
        second_time=_as_second_times(batch, notation),
        flags=batch.flags,
        locate=batch.locate,
        has_bad_encoding=batch.has_bad_encoding,
    )


def _as_second_times(batch: Batch, notation: Notation) -> Cells | TypedTimes | None:
    choice = batch.selection.choice
    if choice.second is None:
        return None
    positions = choice.second.columns
    if not choice.second.is_length:
        return _as_times(batch, positions, notation)
    column = batch.columns.get(positions[0])
    # Times that are durations become numbers of seconds, and their lengths must do the same.
    if _is_duration(column) and not _is_duration(batch.columns.get(choice.time[0])):
        return TypedTimes(column, None)
    if isinstance(column, pa.Array) and pa.types.is_integer(column.type):
        return _as_times(batch, positions, Notation())
    return _as_text(batch, positions)


def _is_duration(column: Cells | pa.Array | None) -> bool:
    return isinstance(column, pa.Array) and pa.types.is_duration(column.type)


def _as_times(batch: Batch, positions: Positions, notation: Notation) -> Cells | TypedTimes:
    if notation.is_label:
        return _as_names(batch, positions)
    column = batch.columns.get(positions[0])
    if len(positions) == 1 and isinstance(column, pa.Array):
        try:
            values = arrow_types.typed_times(column, notation)
        except arrow_types.ERRORS as error:
            raise _conversion_error(batch, positions, error) from None
        if values is not None:
            return TypedTimes(values, batch.nanoseconds.get(positions[0]))
    return _as_text(batch, positions)


def _as_names(batch: Batch, positions: Positions) -> Cells:
    column = batch.columns.get(positions[0])
    if len(positions) > 1 or not isinstance(column, pa.Array):
        return _as_text(batch, positions)
    try:
        return arrow_types.to_cells([arrow_types.as_names(column, batch.nanoseconds.get(positions[0]))])
    except arrow_types.ERRORS as error:
        raise _conversion_error(batch, positions, error) from None


def _as_text(batch: Batch, positions: Positions) -> Cells:
    """The cells of one column, or of several joined with spaces."""
    constants = batch.selection.constants
    if positions[0] in constants:
        return _cells.repeated(constants[positions[0]], len(batch.flags))
    columns = [batch.columns[position] for position in positions]
    if isinstance(columns[0], Cells):
        return reduce(_cells.join, columns)
    try:
        return arrow_types.to_cells(columns)
    except arrow_types.ERRORS as error:
        raise _conversion_error(batch, positions, error) from None


def _conversion_error(batch: Batch, positions: Positions, error: Exception) -> Exception:
    if isinstance(error, MemoryError):
        return error
    part, names = batch.selection.part, batch.selection.names or []
    column = quote("+".join(names[position] for position in positions))
    if isinstance(error, pa.ArrowCapacityError):
        return LimitError(f"{part}: column {column} has values of megabytes.\nName another with --columns.")
    arrays: list[pa.Array] = [batch.columns[position] for position in positions]
    types = " and ".join(str(array.type) for array in arrays)
    return InputError(
        f"{part}: column {column} holds {types} values that cannot be read as text.\n"
        "Name another with --columns, or write it again with one number, time or UTF-8 string in each row."
    )
