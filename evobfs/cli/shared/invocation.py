"""One invocation of a command: its input, its output file, its messages and its exit status."""

import os
import signal
import threading
from collections.abc import Sequence
from contextlib import ExitStack
from functools import partial
from typing import IO, TYPE_CHECKING, Any

from evobfs.base.options import ReadOptions
from evobfs.base.threads import Runner, thread_map, usable_threads
from evobfs.cli.shared.messages import Messages
from evobfs.cli.shared.output import OutputOptions, ResultWriter
from evobfs.errors import UsageError
from evobfs.output.destination import atomic_write, refuse_overwrite, temporary_path

if TYPE_CHECKING:
    from evobfs.base.results import Result
    from evobfs.graph.mapping import MappedFile
    from evobfs.graph.model import EvolvingGraph
    from evobfs.graph.row_edges import OwnRows
    from evobfs.graph.saved_options import IgnoresPast
    from evobfs.questions.shared.roots import Roots


class Invocation(ExitStack):
    """A context. Leaving it without an error puts the output file in place."""

    def __init__(
        self, *, file: str | None, reading: ReadOptions, output: OutputOptions, quiet: bool, threads: int | None
    ) -> None:
        super().__init__()
        self.file, self._reading, self.output = file, reading, output
        self.threads = usable_threads(threads)
        self.messages = Messages(quiet)
        self.exit_status = 0
        self._output_file: IO[bytes] | None = None
        self._temporary = ""
        self._reads_standard_input = "FILE" if file == "-" else None
        self._node_lists: list[str] = []
        self._mapped: MappedFile | None = None

    def __enter__(self) -> "Invocation":
        self._treat_termination_as_interrupt()
        if self.output.path is not None:  # now, so that a wrong path does not cost a long load
            self._output_file = self.create(self.output.path)
        self.callback(self.messages.end_progress)
        return self

    def __exit__(self, *details: Any) -> bool:
        # This runs first. A changed input keeps the output from being put in place, and explains any other error.
        if self._mapped:
            self.callback(self._mapped.check_unchanged)
        return bool(super().__exit__(*details))

    def _treat_termination_as_interrupt(self) -> None:
        if threading.current_thread() is not threading.main_thread():
            return
        for name in ("SIGTERM", "SIGHUP"):
            number = getattr(signal, name, None)
            if number and signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, signal.default_int_handler)
                self.callback(signal.signal, number, signal.SIG_DFL)

    def create(self, path: str) -> IO[bytes]:
        """Open a file that will replace `path` if the command succeeds."""
        for source in (self.file, *self._node_lists):
            self._protect(source, path)
        self._temporary = temporary_path(path)
        return self.enter_context(atomic_write(path, self._temporary))

    def _protect(self, source: str | None, output: str | None) -> None:
        if source is not None and output is not None:
            from evobfs.pipeline import files_of

            refuse_overwrite(output, files_of(source))

    def read_graph(self, ignores_past: "IgnoresPast | None" = None) -> "EvolvingGraph":
        from evobfs.pipeline import read_graph

        graph = read_graph(
            self.file, self._reading, self.messages, self.threads, self._watch, ignores_past=ignores_past
        )
        self.messages.progress("searching")
        return graph

    def read_graph_and_rows(self, wants_rows: bool) -> tuple["EvolvingGraph", "OwnRows | None"]:
        """There are no rows if they are not wanted, if the output is a drawing, or in a saved graph."""
        if not wants_rows or self.output.format == "dot":
            return self.read_graph(), None
        from evobfs.row_source import read_graph_and_rows

        assert self.file is not None
        found = read_graph_and_rows(self.file, self._reading, self.messages, self.threads, self._watch)
        self.messages.progress("searching")
        return found

    def _watch(self, mapped: "MappedFile") -> None:
        from evobfs.cli.shared._crash_handler import handle_crashes

        self._mapped = mapped
        message = f"evobfs: error: {mapped.change_message}\n".encode(errors="replace")
        handle_crashes(mapped.descriptor, message, os.fsencode(self._temporary))

    def root_names(self, nodes: Sequence[str], roots_file: str | None) -> list[str]:
        names = [*nodes, *self.read_nodes(roots_file, "--roots")]
        if not names:
            raise UsageError("there is no root to start from.\nGive a NODE, or --roots FILE with one node per line.")
        return names

    def read_nodes(self, path: str | None, option: str) -> list[str]:
        """The names in the file that an option gives, if it is given."""
        from evobfs.load.node_list import read_names

        if path is None:
            return []
        if path == "-":
            if self._reads_standard_input:
                raise UsageError(
                    f"{self._reads_standard_input} and {option} cannot both be standard input.\n"
                    "Put one of them in a file."
                )
            self._reads_standard_input = option
        self._node_lists.append(path)
        self._protect(path, self.output.path)
        return read_names(path)

    def runner(self, scheduler: str | None) -> Runner:
        if scheduler is None:
            return partial(thread_map, threads=self.threads)
        from evobfs.cluster.runner import Cluster

        self.messages.progress("connecting")
        return self.enter_context(Cluster(scheduler))

    def write(self, result: "Result", table_rows: int | None = None) -> None:
        """A terminal shows `table_rows`, if the user has named a number."""
        ResultWriter(self.output, self._output_file, self.messages, self.threads).write(result, table_rows)
        if result.unanswered:
            self.report_unanswered(result.unanswered)

    def usable(self, roots: "Roots") -> list[int]:
        """Those that can be searched from. The others are reported."""
        for problem in roots.problems:
            self.report_unanswered(problem)
        return roots.actives

    def report_unanswered(self, message: str) -> None:
        self.messages.warn(message)
        self.exit_status = 1
