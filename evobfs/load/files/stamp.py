"""Notice that a file changed between two readings."""

import os
from typing import NamedTuple

from evobfs.errors import InputError


class Stamp(NamedTuple):
    inode: int
    size: int
    modified: int

    @classmethod
    def of(cls, status: os.stat_result) -> "Stamp":
        return cls(status.st_ino, status.st_size, status.st_mtime_ns)

    @classmethod
    def at(cls, path: str) -> "Stamp | None":
        try:
            return cls.of(os.stat(path))
        except OSError:
            return None


def changed_since_read(name: str) -> InputError:
    return InputError(
        f"{name} changed after its graph was built, so its rows cannot be picked out.\n"
        "Read it again when it has been written, or read a copy."
    )
