"""Files that are replaced only on success."""

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from evobfs.base.wording import quote
from evobfs.errors import OutputError, UsageError

_OPEN_STREAMS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/")


def is_stream(path: str) -> bool:
    """Whether this is a device or a pipe, which can be written to but must not be replaced."""
    return path.startswith(_OPEN_STREAMS) or (os.path.exists(path) and not os.path.isfile(path))


def write_failure(name: str, error: OSError) -> OutputError:
    remedy = {
        FileNotFoundError: "Create its directory first.",
        PermissionError: "Check the permissions, or write somewhere else.",
        IsADirectoryError: "Give a file name.",
    }.get(type(error), "Free some space, or write somewhere else.")
    return OutputError(f"cannot write {name}: {error.strerror or error}.\n{remedy}")


@contextmanager
def atomic_write(path: str) -> Iterator[IO[bytes]]:
    """Write a new file beside `path`, and move it into place if nothing goes wrong."""
    try:
        with open(path, "ab") if is_stream(path) else _atomic_file(os.path.realpath(path)) as file:
            yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise write_failure(quote(path, 200), error) from None


@contextmanager
def _atomic_file(path: str) -> Iterator[IO[bytes]]:
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    temporary = os.path.join(os.path.dirname(path), f".evobfs-{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "x+b") as file:
            with suppress(OSError):
                os.chmod(temporary, stat.S_IMODE(os.stat(path).st_mode))
            yield file
        os.replace(temporary, path)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise


def require_file(path: str) -> str:
    if path == "-" or is_stream(path):
        raise UsageError(f"-o {quote(path, 200)} is not a regular file.\nGive the name of a file to write.")
    return path


def refuse_overwrite(path: str, source: str | None) -> None:
    """Refuse to overwrite what is being read."""
    if source and os.path.isfile(path) and os.path.exists(source) and os.path.samefile(path, source):
        raise UsageError(f"writing {quote(path, 200)} would replace the input.\nGive the output another name.")
