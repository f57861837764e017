"""One run of a command: its input, its destination, its messages and its exit status."""

import os
import signal
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from typing import IO, TYPE_CHECKING, Any

from evobfs.base.options import ReadOptions
from evobfs.base.threads import Runner, in_threads, usable_threads
from evobfs.base.wording import quote
from evobfs.cli.shared.messages import Messages, is_ascii_only, is_terminal
from evobfs.errors import OutputError, UsageError
from evobfs.output.destination import replacing, spare_input, write_failure

if TYPE_CHECKING:
    import pyarrow as pa

    from evobfs.base.results import Result
    from evobfs.graph.model import EvolvingGraph

_ENDINGS = {"txt": "tsv", "tab": "tsv", "": "tsv", "ndjson": "jsonl", "pq": "parquet", "gv": "dot"}
_PACKED = ("gz", "bz2", "xz", "zst", "zip")


class Run(ExitStack):
    """Leaving it without an error puts the output file in place."""

    def __init__(
        self,
        file: str | None,
        inputs: dict[str, Any],
        formats: Sequence[str],
        quiet: bool,
        threads: int | None,
        form: str | None = None,
        json: bool = False,
        output: str | None = None,
        omit_header: bool = False,
        raw: bool = False,
    ) -> None:
        super().__init__()
        self.file, self._options = file, ReadOptions(**inputs)
        self.output = None if output == "-" else output
        self._header, self._raw = not omit_header, raw
        self.form = _choose_format(formats, form, json, self.output) if formats else ""
        self.threads = usable_threads(threads)
        self.status = 0
        self._destination: IO[bytes] | None = None
        self.messages = Messages(quiet)

    def __enter__(self) -> "Run":
        # Being told to stop should clean up as Ctrl-C does.
        for name in ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ():
            number = getattr(signal, name, None)
            if number and signal.getsignal(number) == signal.SIG_DFL:
                self.callback(signal.signal, number, signal.signal(number, signal.default_int_handler))
        # Now, so that a wrong path does not cost a long load.
        if self.output is not None:
            self._destination = self.create(self.output)
        self.callback(self.messages.end_progress)
        return self

    def create(self, path: str) -> IO[bytes]:
        """Open a file that will replace `path` if the command succeeds."""
        spare_input(path, self.file)
        return self.enter_context(replacing(path))

    def graph(self) -> "EvolvingGraph":
        from evobfs.pipeline import read_graph

        graph = read_graph(self.file, self._options, self.messages, self.threads)
        self.messages.progress("searching")
        return graph

    def runner(self, scheduler: str | None) -> Runner:
        if scheduler is None:
            return partial(in_threads, threads=self.threads)
        from evobfs.cluster import Cluster

        self.messages.progress("connecting")
        return self.enter_context(Cluster(scheduler))

    def write(self, result: "Result", asked_rows: int | None = None) -> None:
        """A table shows `asked_rows`, if the user has named a number."""
        if self._destination is None and sys.stdout is None:
            raise OutputError("cannot write standard output: it is closed.\nGive -o FILE.")
        on_terminal = self._destination is None and is_terminal(sys.stdout)
        if self.form == "table" and on_terminal:
            self._show(result, asked_rows)
        else:
            if on_terminal:
                self.messages.end_progress()
            try:
                self._stream(result, self._destination or sys.stdout.buffer)
            except BrokenPipeError:
                raise
            except OSError as error:
                name = "standard output" if self.output is None else quote(self.output, 200)
                raise write_failure(name, error) from None
        if result.missed:
            self.miss(result.missed)

    def miss(self, message: str) -> None:
        """Say what could not be answered."""
        self.messages.warn(message)
        self.status = 1

    def _show(self, result: "Result", asked_rows: int | None) -> None:
        from rich.console import Console

        from evobfs.output.table import show_table

        if result.missed:
            return
        console = Console(highlight=False)
        with console.capture() as table:
            show_table(result, console, is_ascii_only(sys.stdout), self._header, asked_rows)
        self.messages.end_progress()
        print(table.get(), end="", flush=True)
        self.messages.summarise(result.summary() if result.summary else "")

    def _stream(self, result: "Result", file: IO[bytes]) -> None:
        def write(data: bytes | memoryview) -> None:
            rest = memoryview(data)
            while rest:  # under `python -u` the file is raw, and may take only a part
                rest = rest[file.write(rest) :]
            file.flush()

        if result.rows:
            result.batches = self._counted(result.batches, result.rows)
        if self.form == "table":
            from evobfs.output.table import write_table

            write_table(result, write, self._header)
        elif self.form == "parquet":
            from evobfs.output.parquet import write_parquet

            write_parquet(result, file)
            file.flush()
        elif self.form == "dot":
            from evobfs.output.dot import write_dot

            assert result.drawing is not None
            write_dot(result.drawing(), write)
        else:
            from evobfs.output.text import TextOptions, write_text

            write_text(result, self.form, write, TextOptions(self._header, self._raw, self.threads), self.messages)

    def _counted(self, batches: Iterable["pa.RecordBatch"], total: int) -> Iterator["pa.RecordBatch"]:
        done = 0
        for batch in batches:
            self.messages.progress("writing", done, total)
            done += len(batch)
            yield batch


def _choose_format(formats: Sequence[str], form: str | None, json: bool, output: str | None) -> str:
    if json and form not in (None, "json"):
        raise UsageError(f"--json and --format {form} disagree.\nGive one of the two.")
    form = "json" if json else form
    if output is None:
        if form == "parquet" and is_terminal(sys.stdout):
            raise UsageError("Parquet is not for a terminal.\nGive -o FILE, or pipe it on.")
        return form or ("table" if is_terminal(sys.stdout) else "tsv")
    ending = os.path.splitext(output)[1][1:].lower()
    if ending in _PACKED:
        raise UsageError(
            f"-o {quote(output, 200)}: evobfs does not compress its output.\n"
            "Pipe it through gzip or zstd, or write .parquet."
        )
    form = form or _ENDINGS.get(ending, ending)
    if form not in formats:
        raise UsageError(
            f"-o {quote(output, 200)}: this command has no format with that ending.\n"
            f"End it in one of .{', .'.join(formats[1:])}, or give --format."
        )
    return form
