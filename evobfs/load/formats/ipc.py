"""Read Arrow's IPC files, which Feather files are, and its IPC streams."""

from collections.abc import Iterator
from typing import IO

import pyarrow as pa

from evobfs.load.batch import Batch
from evobfs.load.context import LoadContext
from evobfs.load.files.paths import OpenPart
from evobfs.load.files.stream import corrupt
from evobfs.load.formats.arrow import read_record_batches


def read_ipc(part: OpenPart, context: LoadContext) -> Iterator[Batch]:
    options = pa.ipc.IpcReadOptions(use_threads=False)
    source = _for_arrow(part.stream.seekable_file(part.cleanup))
    is_file = part.stream.prefix.startswith(b"ARROW1")

    def read(schema: pa.Schema, batches: Iterator[pa.RecordBatch]) -> Iterator[Batch]:
        return read_record_batches(schema, map(_validated, batches), part.name, part.partition, context)

    try:
        if is_file:
            reader = pa.ipc.open_file(source, options=options)
            yield from read(reader.schema, map(reader.get_batch, range(reader.num_record_batches)))
            return
        while source.tell() < source.size():  # several streams may have been joined
            reader = pa.ipc.open_stream(source, options=options)
            yield from read(reader.schema, reader)
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeError) as error:
        # A saved graph that is cut very short shows only that it is an Arrow file.
        raise corrupt(part.name, "Arrow or saved graph" if is_file else "Arrow", error) from None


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
