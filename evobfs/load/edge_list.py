"""One input, of any kind, as a stream of checked batches."""

from collections.abc import Iterable, Iterator
from itertools import chain

from evobfs.base import _cells, limits
from evobfs.base.threads import ahead
from evobfs.errors import InputError, LimitError
from evobfs.load.bad_rows import first_fault, report_skipped
from evobfs.load.batch import Batch
from evobfs.load.files.paths import OpenPart, Part, opened
from evobfs.load.formats.text import TextReader
from evobfs.load.job import Job
from evobfs.load.time_column.column import TimeColumn
from evobfs.times.axis import Times


def read_parts(first: OpenPart, parts: list[Part], job: Job) -> Iterator[Batch]:
    """Read each part in turn. The first is open already, since a pipe can be opened only once."""
    job.record(format=first.stream.kind, compression="+".join(first.stream.packing) or None)
    total, done = sum(part.size for part in parts), 0
    for part in chain([first], _each_opened(parts[1:])):
        for batch in _read_part(part, job):
            job.monitor.progress("reading", done + part.stored.bytes_read, total or None)
            yield batch
        done += part.size
    if job.reading.columns is None:
        raise InputError(f"{first.stream.name} and the other parts are all empty.\nCheck what wrote them.")


def _each_opened(parts: list[Part]) -> Iterator[OpenPart]:
    for part in parts:
        with opened(part) as open_part:
            yield open_part


def _read_part(part: OpenPart, job: Job) -> Iterable[Batch]:
    if part.stream.kind == "parquet":
        from evobfs.load.formats.parquet import read_parquet

        return read_parquet(part, job)
    if part.stream.kind == "arrow":
        raise InputError(f"{part.stream.name} is a saved graph or Arrow file among other parts.\nName it alone.")
    return TextReader(part, job)


class EdgeList:
    """Iterating gives the names of each batch of rows. After that, `times` gives their times."""

    def __init__(self, batches: Iterator[Batch], job: Job, threads: int) -> None:
        self._batches, self._job, self._threads = batches, job, threads
        self._times = TimeColumn(job)

    def __iter__(self) -> Iterator[tuple[_cells.Cells, _cells.Cells]]:
        for batch in ahead(self._batches, self._threads):
            for cells in batch[:3]:
                if isinstance(cells, _cells.Cells):
                    _cells.screen(cells, batch.traits, batch.undecoded)
            if self._times.add(batch) & _cells.UNREADABLE and not self._job.options.skip_bad_rows:
                raise first_fault(self._times.census, self._job.notation)
            if self._times.census.rows > limits.ITEMS:
                raise LimitError(
                    f"{batch.place(len(batch.traits) - 1)} is past the limit of {limits.ITEMS:,} rows.\n"
                    "Cut the input into spans of time."
                )
            yield batch.source, batch.target

    def times(self) -> tuple[Times, memoryview]:
        """Return the distinct times, and each row's index among them: -1 if the row is skipped."""
        self._job.monitor.progress("building the graph")
        result = self._times.finish()
        report_skipped(self._times.census, self._job.monitor)
        return result
