"""What a worker runs. This file is sent as text, because bytecode can crash another version of Python.

It must load where evobfs is missing or of another version. So it imports evobfs only within `_refusing`,
and refuses with a built-in error: ImportError(the worker's address, what is wrong with it).
"""

import pickle
import platform
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import distributed


def check(version: str, digest: str) -> None:
    with _refusing("has no evobfs"):
        import evobfs
    installed = getattr(evobfs, "__version__", None)
    if installed != version:
        raise _refusal(f"has evobfs {installed}" if installed else "has no evobfs")
    with _refusing("cannot load evobfs"):
        from evobfs.cluster.digest import source_digest
    if source_digest() != digest:
        raise _refusal(f"has evobfs {installed}, but built from other source code")


def run_batch(version: str, digest: str, joined: bytes, spans: list[tuple[int, int]], batch: bytes) -> Any:
    check(version, digest)  # this worker may have joined late
    pickled, *arrays = (memoryview(joined)[start:stop] for start, stop in spans)
    with _refusing("cannot load evobfs"):
        task = pickle.loads(pickled, buffers=arrays)
    return task(pickle.loads(batch))


@contextmanager
def _refusing(problem: str) -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        raise _refusal(f"{problem} under Python {platform.python_version()} ({error})") from None


def _refusal(problem: str) -> ImportError:
    return ImportError(distributed.get_worker().address, problem)
