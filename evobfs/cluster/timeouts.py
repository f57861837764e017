"""Dask's own timeouts miss a peer that accepts the connection and then says nothing, so its calls get a thread."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any


def in_background(call: Callable[[], Any]) -> Future[Any]:
    """The thread is a daemon, so that one which never ends cannot hold up the exit."""
    outcome: Future[Any] = Future()

    def attempt() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=attempt, daemon=True).start()
    return outcome


def with_timeout(seconds: float, call: Callable[[], Any]) -> Any:
    outcome = in_background(call)
    if not wait([outcome], seconds).done:
        raise TimeoutError("no answer")
    return outcome.result()
