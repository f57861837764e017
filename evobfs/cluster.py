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
from typing import Any

from evobfs import __version__
from evobfs.base.arrays import flat
from evobfs.base.threads import Answer, Item
from evobfs.base.wording import literal, quote
from evobfs.errors import EvobfsError, UsageError

try:
    import distributed
except ImportError:
    raise UsageError("--scheduler needs Dask; in the evobfs source folder, run: pip install '.[cluster]'") from None

CONNECT_SECONDS = 10
WORKER_SECONDS = 10  # for the first worker to join
ANSWER_SECONDS = 60  # for any later answer, and for another worker once all are lost


def _by_value() -> tuple[Any, Any, Any]:
    """What runs remotely. It is local, so that it is sent whole and works where evobfs is not installed."""

    class Shipment(distributed.WorkerPlugin):  # type: ignore[misc]
        """The scheduler gives a plugin to each worker once, also to those that join later."""

        def __init__(self, task: bytes, arrays: list[bytes]) -> None:
            self.task, self.arrays = task, arrays

    def installed() -> str | None:
        try:
            import evobfs
        except ImportError:
            return None
        return getattr(evobfs, "__version__", None)

    def search(name: str, version: str, batch: Any) -> Any:
        worker = distributed.get_worker()
        if installed() != version:
            raise ImportError(worker.address, installed())
        shipment = worker.plugins[name]
        return pickle.loads(shipment.task, buffers=shipment.arrays)(batch)

    return Shipment, installed, search


class Cluster:
    """A Runner, and a context that cancels its tasks and takes its graph off the workers at the end."""

    def __init__(self, address: str) -> None:
        self._address = quote(address, 200)
        self._name = f"evobfs-{os.urandom(8).hex()}"
        self._shipment, self._installed, self._search = _by_value()
        self._pending: deque[Any] = deque()
        # Each failure gets one message of ours, not a log of Dask's.
        for name in ("distributed", "tornado", "asyncio"):
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
        warnings.filterwarnings("ignore", module="distributed")
        try:
            if not address.strip():
                raise ValueError("the address is empty")
            connect = partial(distributed.Client, address, timeout=CONNECT_SECONDS, set_as_default=False)
            self._client = _within(CONNECT_SECONDS, connect)
        except Exception as error:
            raise EvobfsError(
                f"no Dask scheduler answered at {self._address} within {CONNECT_SECONDS} s ({_reason(error)}).\n"
                "Check the address and any TLS settings, or start one: dask scheduler"
            ) from None

    def __enter__(self) -> "Cluster":
        try:
            self._await_worker(WORKER_SECONDS)
            for worker, version in _within(ANSWER_SECONDS, partial(self._client.run, self._installed)).items():
                if version != __version__:
                    raise ImportError(worker, version)
        except BaseException as error:
            self.__exit__(type(error))
            raise self._explained(error) from None
        return self

    def __call__(self, task: Callable[[Item], Answer], batches: Iterable[Item], /) -> Iterator[Answer]:
        try:
            self._client.register_plugin(self._shipment(*_packed(task)), name=self._name)
            for number, batch in enumerate(batches):
                key = f"{self._name}-{number}"
                self._pending.append(self._client.submit(self._search, self._name, __version__, batch, key=key))
                if number % 16 == 0:
                    most_in_flight = 3 * self._threads()
                while len(self._pending) > most_in_flight:
                    yield self._next_answer()
            while self._pending:
                yield self._next_answer()
        except Exception as error:
            raise self._explained(error) from None

    def _next_answer(self) -> Any:
        while True:
            try:
                answer = self._pending[0].result(timeout=2)
            except distributed.TimeoutError:
                self._await_worker(ANSWER_SECONDS)
            else:
                self._pending.popleft()
                return answer

    def _threads(self) -> int:
        return int(sum(_within(ANSWER_SECONDS, self._client.nthreads).values()))

    def _await_worker(self, seconds: int) -> None:
        deadline = time.monotonic() + seconds
        while not self._threads():
            if time.monotonic() > deadline:
                raise EvobfsError(
                    f"the cluster at {self._address} has had no workers for {seconds} s.\n"
                    f"Start one: dask worker {self._address}"
                )
            time.sleep(0.2)

    def _explained(self, error: BaseException) -> BaseException:
        if isinstance(error, ImportError) and len(error.args) == 2:
            worker, version = error.args
            return EvobfsError(
                f"the worker at {worker} has {f'evobfs {version}' if version else 'no evobfs'}.\n"
                f"Install evobfs {__version__} on every worker, and restart them."
            )
        if isinstance(error, EvobfsError | KeyboardInterrupt):
            return error
        return EvobfsError(
            f"the cluster at {self._address} failed ({_reason(error)}).\n"
            "See its logs, and check that the workers have the memory and the Python and Dask of this machine."
        )

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        def leave() -> None:
            for step in (
                lambda: self._client.cancel(list(self._pending)),
                lambda: self._client.unregister_worker_plugin(self._name),
                self._client.close,
            ):
                with suppress(Exception):
                    step()

        # A scheduler that has gone must not hold up Ctrl-C.
        with suppress(TimeoutError):
            _within(0.7 if error is KeyboardInterrupt else 5, leave)


def _within(seconds: float, call: Callable[[], Any]) -> Any:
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


def _packed(task: object) -> tuple[bytes, list[bytes]]:
    """Pickle a task with its flat arrays apart, so that a worker can use them without copying."""
    stream = io.BytesIO()
    arrays: list[pickle.PickleBuffer] = []
    pickler = pickle.Pickler(stream, 5, buffer_callback=arrays.append)
    pickler.dispatch_table = {memoryview: lambda array: (flat, (pickle.PickleBuffer(array.toreadonly()), array.format))}
    pickler.dump(task)
    return stream.getvalue(), [bytes(array.raw()) for array in arrays]


def _reason(error: BaseException) -> str:
    return literal(str(error).partition("\n")[0][:200]) or type(error).__name__
