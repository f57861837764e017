"""Threads for kernels, which run without the GIL. Results always come in order."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from queue import SimpleQueue
from typing import Any, Protocol, TypeVar

from evobfs.base.checks import whole_number

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_ANSWERS_AHEAD_PER_THREAD = 2
_ITEMS_AHEAD = 4
_END = None  # on a queue, after the last item


class Runner(Protocol):
    """Applies a task to each batch, somewhere, and yields the answers in order."""

    def __call__(self, task: Callable[[Item], Answer], batches: Iterable[Item], /) -> Iterator[Answer]: ...


def usable_threads(cap: int | None = None) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return cores if cap is None else min(cores, whole_number("--threads", cap, least=1))


def thread_map(task: Callable[[Item], Answer], items: Iterable[Item], threads: int) -> Iterator[Answer]:
    """Like `map`, with only a few answers computed ahead of the reader.

    The workers are daemons, unlike those of concurrent.futures, so one that is blocked on a pipe
    cannot hold up an error or Ctrl-C.
    """
    if threads <= 1:
        yield from map(task, items)
        return
    jobs: SimpleQueue[Any] = SimpleQueue()
    replies: deque[SimpleQueue[Any]] = deque()
    cancelled = threading.Event()
    workers = 0

    def work() -> None:
        for item, reply in iter(jobs.get, _END):
            if cancelled.is_set():
                return
            try:
                reply.put((task(item), None))
            except BaseException as error:
                reply.put((None, error))

    def next_answer() -> Answer:
        answer: Answer
        answer, error = replies.popleft().get()
        if error:
            raise error
        return answer

    try:
        for item in items:
            if workers < threads:
                _start(work)
                workers += 1
            replies.append(SimpleQueue())
            jobs.put((item, replies[-1]))
            if len(replies) > _ANSWERS_AHEAD_PER_THREAD * threads:
                yield next_answer()
        while replies:
            yield next_answer()
    finally:
        cancelled.set()
        for _ in range(workers):
            jobs.put(_END)


def read_ahead(items: Iterator[Item], threads: int) -> Iterator[Item]:
    """Yield `items`, while another thread makes the next few."""
    if threads <= 1:
        yield from items
        return
    ready: SimpleQueue[Any] = SimpleQueue()
    free_slots = threading.Semaphore(_ITEMS_AHEAD)
    cancelled = threading.Event()

    def produce() -> None:
        try:
            for item in items:
                ready.put((item, None))
                free_slots.acquire()
                if cancelled.is_set():
                    return
            ready.put(_END)
        except BaseException as error:
            ready.put((None, error))

    _start(produce)
    try:
        for item, error in iter(ready.get, _END):
            if error:
                raise error
            free_slots.release()
            yield item
    finally:
        cancelled.set()
        free_slots.release()


def _start(work: Callable[[], None]) -> None:
    try:
        threading.Thread(target=work, daemon=True).start()
    except RuntimeError as error:  # no memory for its stack
        raise MemoryError from error
