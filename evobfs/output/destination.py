"""Output files, which are replaced only on success and never replace an input."""

import errno
import os
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import IO

from evobfs.base.wording import quote
from evobfs.errors import OutputError, UsageError
from evobfs.output.descriptors import BlockingFile, descriptor_of

_REMEDIES = {
    errno.ENOENT: "Create its directory first.",
    errno.ENOTDIR: "Part of that path is a file, not a directory: correct the path.",
    errno.EISDIR: "Give a file name.",
    errno.ENAMETOOLONG: "Give a shorter name.",
    errno.ELOOP: "Remove the loop of symbolic links, or write somewhere else.",
    errno.EACCES: "Check the permissions of the file and of its directory, or write somewhere else.",
    errno.ENOSPC: "Free some space, or write somewhere else.",
    errno.EDQUOT: "Free some of your disk quota, or write somewhere else.",
    errno.EFBIG: "Raise the limit on file size (ulimit -f), or write to another file system.",
    errno.EMFILE: "Raise the limit on open files (ulimit -n).",
    errno.EBADF: "Open it for writing, or name a file.",
}


def write_failure(name: str, error: OSError) -> OutputError:
    remedy = _REMEDIES.get(error.errno or 0, "Write somewhere else.")
    return OutputError(f"cannot write {name}: {error.strerror or error}.\n{remedy}")


def is_stream(path: str) -> bool:
    """Whether this is a descriptor, a device or a pipe, which can be written to but must not be replaced."""
    if descriptor_of(path) is not None or path.startswith("/proc/"):
        return True
    return os.path.exists(path) and not os.path.isfile(path)


def temporary_path(path: str) -> str:
    """Where to write a file that is to replace `path`."""
    return os.path.join(os.path.dirname(os.path.realpath(path)), f".evobfs-{os.urandom(6).hex()}.tmp")


@contextmanager
def atomic_write(path: str, temporary: str | None = None) -> Iterator[IO[bytes]]:
    """Write a new file beside `path`, and move it into place if nothing goes wrong."""
    try:
        with _opened(path, temporary or temporary_path(path)) as file:
            yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise write_failure(quote(path, 200), error) from None


def _opened(path: str, temporary: str) -> AbstractContextManager[IO[bytes]]:
    if os.path.basename(path) in ("", ".", ".."):
        raise IsADirectoryError(errno.EISDIR, "that names a directory")
    descriptor = descriptor_of(path)
    if descriptor is not None:
        # Opening it again would give it a second offset, and the two would write over each other.
        return BlockingFile(descriptor, "wb", closefd=False)
    if is_stream(path):
        return BlockingFile(path, "ab")
    return _replacement(os.path.realpath(path), temporary)


@contextmanager
def _replacement(path: str, temporary: str) -> Iterator[IO[bytes]]:
    try:
        old = os.stat(path)  # which also finds a bad name now, not after the work
    except FileNotFoundError:
        old = None
    if old and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    try:
        with open(temporary, "x+b") as file:
            if old:
                _copy_attributes(path, old, temporary)
            yield file
        os.replace(temporary, path)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise


def _copy_attributes(path: str, status: os.stat_result, copy: str) -> None:
    """The group, owner, mode and extended attributes, as far as this user may set them."""
    import shutil

    if hasattr(os, "chown"):
        # One at a time: anyone may choose among their own groups, but only root may give a file away.
        with suppress(OSError):
            os.chown(copy, -1, status.st_gid)
        with suppress(OSError):
            os.chown(copy, status.st_uid, -1)
    with suppress(OSError):
        shutil.copystat(path, copy)
        os.utime(copy)


def require_file(path: str) -> str:
    if path == "-" or is_stream(path):
        raise UsageError(f"-o {quote(path, 200)} is not a regular file.\nGive the name of a file to write.")
    return path


def refuse_overwrite(path: str, inputs: Iterable[str]) -> None:
    """Compare by file identity, so that links and redirections count. The input "-" is standard input."""
    if not os.path.isfile(path):
        return
    output = os.stat(path)
    for name in inputs:
        with suppress(OSError):  # whoever reads it reports that
            if os.path.samestat(output, os.stat(0 if name == "-" else name)):
                raise UsageError(f"writing {quote(path, 200)} would replace the input.\nGive the output another name.")
