"""From what the user named to open streams: a file, standard input, a folder or a glob of part files."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from evobfs.base.wording import escape_controls, quote
from evobfs.errors import InputError
from evobfs.load.files.compression import decompress
from evobfs.load.files.ignored import is_ignored
from evobfs.load.files.signatures import Format, detect_format
from evobfs.load.files.stream import Stream

_HIVE_NULLS = ("__HIVE_DEFAULT_PARTITION__", "NULL")


class Part(NamedTuple):
    path: str
    partition: dict[str, str]  # the columns that Hive keeps in folder names, not in the file

    @property
    def name(self) -> str:
        return "standard input" if self.path == "-" else escape_controls(self.path)

    @property
    def size(self) -> int:
        """The bytes to read, or 0 if that cannot be known."""
        return os.path.getsize(self.path) if self.path != "-" and os.path.isfile(self.path) else 0


class OpenPart(NamedTuple):
    name: str
    format: Format
    stream: Stream  # decompressed
    stored: Stream  # as it is on disk, for progress
    partition: dict[str, str]
    size: int
    cleanup: ExitStack


def find_parts(source: str) -> list[Part]:
    if source == "-" or (os.path.exists(source) and not os.path.isdir(source)):
        return [Part(source, {})]
    if os.path.isdir(source):
        paths = _files_in(source)
    else:
        import glob

        matches = sorted(glob.glob(source, recursive=True))
        if not matches:
            raise _missing(source)
        paths = [path for match in matches if not is_ignored(os.path.basename(match)) for path in _files_in(match)]
    if not paths:
        raise InputError(f"{quote(source, 200)} is empty: it holds no data files.\nName the edge list itself.")
    return [Part(path, _partition_of(path)) for path in dict.fromkeys(paths)]


@contextmanager
def opened(part: Part) -> Iterator[OpenPart]:
    with ExitStack() as cleanup:
        is_stdin = part.path == "-"
        if is_stdin and (sys.stdin is None or sys.stdin.isatty()):
            raise InputError("nothing is piped to standard input.\nName a file, or pipe an edge list in.")
        try:
            # Unbuffered: a thread that is blocked on a pipe must not hold a lock that closing needs.
            file = open(0 if is_stdin else part.path, "rb", buffering=0, closefd=not is_stdin)  # noqa: SIM115
        except OSError as error:
            raise InputError(f"cannot open {part.name}: {error.strerror}.\nCheck its permissions.") from None
        stored = Stream(cleanup.enter_context(file), part.name)
        stream = decompress(stored, cleanup)
        yield OpenPart(part.name, detect_format(stream), stream, stored, part.partition, part.size, cleanup)


def _files_in(path: str) -> list[str]:
    if not os.path.isdir(path):
        return [path]
    found = []
    for folder, folders, names in os.walk(path, onerror=_refuse_folder, followlinks=True):
        if {"_delta_log", ".hoodie"} & set(folders):
            raise InputError(
                f"{escape_controls(folder)} is a Delta or Hudi table, whose files also hold deleted rows.\n"
                "Export its current rows as plain Parquet."
            )
        folders[:] = [name for name in folders if not is_ignored(name)]
        found += [os.path.join(folder, name) for name in names if not is_ignored(name)]
    return sorted(found)


def _refuse_folder(error: OSError) -> None:
    raise InputError(f"cannot list {escape_controls(error.filename)}: {error.strerror}.\nCheck its permissions.")


def _partition_of(path: str) -> dict[str, str]:
    pairs = (folder.split("=", 1) for folder in Path(path).parent.parts if "=" in folder)
    return {unquote(key): "" if value in _HIVE_NULLS else unquote(value) for key, value in pairs}


def _missing(source: str) -> InputError:
    from difflib import get_close_matches

    folder, name = os.path.split(source)
    try:
        near = get_close_matches(name, os.listdir(folder or "."), 1)
    except (OSError, ValueError):
        near = []
    if "://" in source:
        remedy = "evobfs does not read URLs; pipe it in: curl -L URL | evobfs COMMAND -"
    elif near:
        remedy = f"Did you mean {quote(os.path.join(folder, near[0]), 200)}?"
    else:
        remedy = "Check the path, or give - for standard input."
    return InputError(f"no such file: {quote(source, 200)}.\n{remedy}")
