"""Read Arrow's IPC files, which Feather files are, and its IPC streams."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

import pyarrow as pa

from evobfs.load.batch import Batch
from evobfs.load.context import LoadContext
from evobfs.load.files.paths import OpenPart
from evobfs.load.files.stream import corrupt
from evobfs.load.formats.arrow import read_record_batches


def read_ipc(part: OpenPart, context: LoadContext) -> Iterator[Batch]:
    with explaining_damage(part):
        for schema, batches in ipc_streams(part):
            yield from read_record_batches(schema, batches, part.name, part.partition, context)


def ipc_streams(part: OpenPart) -> Iterator[tuple[pa.Schema, Iterator[pa.RecordBatch]]]:
    options = pa.ipc.IpcReadOptions(use_threads=False)
    source = _for_arrow(part.stream.seekable_file(part.cleanup))
    if _is_file(part):
        reader = pa.ipc.open_file(source, options=options)
        yield reader.schema, map(_validated, map(reader.get_batch, range(reader.num_record_batches)))
        return
    while source.tell() < source.size():  # several streams may have been joined
        reader = pa.ipc.open_stream(source, options=options)
        yield reader.schema, map(_validated, reader)


def _is_file(part: OpenPart) -> bool:
    return part.stream.prefix.startswith(b"ARROW1")


@contextmanager
def explaining_damage(part: OpenPart) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeError) as error:
        # A saved graph that is cut very short shows only that it is an Arrow file.
        raise corrupt(part.name, "Arrow or saved graph" if _is_file(part) else "Arrow", error) from None


def _for_arrow(file: IO[bytes]) -> pa.NativeFile:
    """Arrow's own threads must not touch a Python file: they can abort the process as it exits."""
    try:
        return pa.OSFile(f"/dev/fd/{file.fileno()}")
    except OSError:
        return pa.BufferReader(file.read())


def _validated(rows: pa.RecordBatch) -> pa.RecordBatch:
    """Arrow's reader trusts the offsets and indices in a file, and so do the kernels."""
    rows.validate(full=True)
    return rows
