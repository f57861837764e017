"""Run batches of roots on a Dask cluster, in place of threads. Dask does the scheduling and the retries."""

import io
import logging
import os
import pickle
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from evobfs import __version__
from evobfs.base.arrays import flat
from evobfs.base.threads import Answer, Item
from evobfs.base.wording import escape_controls, quote
from evobfs.errors import EvobfsError, UsageError

try:
    import distributed
except ImportError:
    raise UsageError("--scheduler needs Dask; in the evobfs source directory, run: pip install '.[cluster]'") from None

CONNECT_SECONDS = 10
WORKER_SECONDS = 10  # for the first worker to join
ANSWER_SECONDS = 60  # for any later answer, and for another worker once all are lost
_RESULT_POLL_SECONDS = 2
_WORKER_POLL_SECONDS = 0.2
_CLOSE_SECONDS = 5
_INTERRUPTED_CLOSE_SECONDS = 0.7
_PENDING_PER_THREAD = 3
_RECOUNT_EVERY = 16  # batches; workers come and go, so their threads are counted again


class _WorkerCode(NamedTuple):
    plugin: Callable[[bytes, list[bytes]], Any]
    installed_version: Callable[[], str | None]
    run_batch: Callable[[str, str, Any], Any]


def _worker_code() -> _WorkerCode:
    """What runs remotely. It is local, so that it is pickled by value and works where evobfs is not installed.

    For the same reason, a worker with the wrong version raises a built-in error: ImportError(address, version).
    """

    class TaskPlugin(distributed.WorkerPlugin):  # type: ignore[misc]
        """Holds the pickled task. The scheduler gives a plugin to each worker once, also to those that join later."""

        def __init__(self, task: bytes, arrays: list[bytes]) -> None:
            self.task, self.arrays = task, arrays

    def installed_version() -> str | None:
        try:
            import evobfs
        except ImportError:
            return None
        return getattr(evobfs, "__version__", None)

    def run_batch(plugin_name: str, version: str, batch: Any) -> Any:
        worker = distributed.get_worker()
        if installed_version() != version:
            raise ImportError(worker.address, installed_version())
        plugin = worker.plugins[plugin_name]
        task = pickle.loads(plugin.task, buffers=plugin.arrays)
        return task(batch)

    return _WorkerCode(TaskPlugin, installed_version, run_batch)


class Cluster:
    """A Runner, and a context that cancels its tasks and takes its graph off the workers at the end."""

    def __init__(self, address: str) -> None:
        self._address = quote(address, 200)
        self._name = f"evobfs-{os.urandom(8).hex()}"
        self._remote = _worker_code()
        self._pending: deque[Any] = deque()
        # Each failure gets one message of ours, not a log of Dask's.
        for name in ("distributed", "tornado", "asyncio"):
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
        warnings.filterwarnings("ignore", module="distributed")
        try:
            if not address.strip():
                raise ValueError("the address is empty")
            connect = partial(distributed.Client, address, timeout=CONNECT_SECONDS, set_as_default=False)
            self._client = _with_timeout(CONNECT_SECONDS, connect)
        except Exception as error:
            raise EvobfsError(
                f"no Dask scheduler answered at {self._address} within {CONNECT_SECONDS} s ({_reason(error)}).\n"
                "Check the address and any TLS settings, or start one: dask scheduler"
            ) from None

    def __enter__(self) -> "Cluster":
        try:
            self._wait_for_worker(WORKER_SECONDS)
            versions = _with_timeout(ANSWER_SECONDS, partial(self._client.run, self._remote.installed_version))
            for worker, version in versions.items():
                if version != __version__:
                    raise ImportError(worker, version)
        except BaseException as error:
            self.__exit__(type(error))
            raise self._user_error(error) from None
        return self

    def __call__(self, task: Callable[[Item], Answer], batches: Iterable[Item], /) -> Iterator[Answer]:
        try:
            self._client.register_plugin(self._remote.plugin(*_pickled(task)), name=self._name)
            for number, batch in enumerate(batches):
                key = f"{self._name}-{number}"
                future = self._client.submit(self._remote.run_batch, self._name, __version__, batch, key=key)
                self._pending.append(future)
                if number % _RECOUNT_EVERY == 0:
                    max_pending = _PENDING_PER_THREAD * self._worker_threads()
                while len(self._pending) > max_pending:
                    yield self._next_answer()
            while self._pending:
                yield self._next_answer()
        except Exception as error:
            raise self._user_error(error) from None

    def _next_answer(self) -> Any:
        while True:
            try:
                answer = self._pending[0].result(timeout=_RESULT_POLL_SECONDS)
            except distributed.TimeoutError:
                self._wait_for_worker(ANSWER_SECONDS)
            else:
                self._pending.popleft()
                return answer

    def _worker_threads(self) -> int:
        return int(sum(_with_timeout(ANSWER_SECONDS, self._client.nthreads).values()))

    def _wait_for_worker(self, seconds: int) -> None:
        deadline = time.monotonic() + seconds
        while not self._worker_threads():
            if time.monotonic() > deadline:
                raise EvobfsError(
                    f"the cluster at {self._address} has had no workers for {seconds} s.\n"
                    f"Start one: dask worker {self._address}"
                )
            time.sleep(_WORKER_POLL_SECONDS)

    def _user_error(self, error: BaseException) -> BaseException:
        if isinstance(error, ImportError) and len(error.args) == 2:
            worker, version = error.args
            installed = f"evobfs {version}" if version else "no evobfs"
            return EvobfsError(
                f"the worker at {worker} has {installed}.\n"
                f"Install evobfs {__version__} on every worker, and restart them."
            )
        if isinstance(error, EvobfsError | KeyboardInterrupt):
            return error
        return EvobfsError(
            f"the cluster at {self._address} failed ({_reason(error)}).\n"
            "See its logs, and check that the workers have enough memory, and this machine's Python and Dask versions."
        )

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        def clean_up() -> None:
            for step in (
                lambda: self._client.cancel(list(self._pending)),
                lambda: self._client.unregister_worker_plugin(self._name),
                self._client.close,
            ):
                with suppress(Exception):
                    step()

        # A scheduler that has gone must not hold up Ctrl-C.
        with suppress(TimeoutError):
            _with_timeout(_INTERRUPTED_CLOSE_SECONDS if error is KeyboardInterrupt else _CLOSE_SECONDS, clean_up)


def _with_timeout(seconds: float, call: Callable[[], Any]) -> Any:
    """Dask's own timeouts miss a peer that accepts the connection and then says nothing."""
    outcome: Future[Any] = Future()

    def attempt() -> None:
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=attempt, daemon=True).start()
    if not wait([outcome], seconds).done:
        raise TimeoutError("no answer")
    return outcome.result()


def _pickled(task: object) -> tuple[bytes, list[bytes]]:
    """Pickle a task with its flat arrays apart, so that a worker can use them without copying."""
    stream = io.BytesIO()
    arrays: list[pickle.PickleBuffer] = []
    pickler = pickle.Pickler(stream, protocol=5, buffer_callback=arrays.append)
    pickler.dispatch_table = {memoryview: lambda array: (flat, (pickle.PickleBuffer(array.toreadonly()), array.format))}
    pickler.dump(task)
    return stream.getvalue(), [bytes(array.raw()) for array in arrays]


def _reason(error: BaseException) -> str:
    return escape_controls(str(error).partition("\n")[0][:200]) or type(error).__name__
