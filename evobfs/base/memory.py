"""How much more memory this process can take, so that work which cannot fit is refused before it starts."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple


class _CgroupFiles(NamedTuple):
    folder: str
    limit: str
    usage: str
    cache_field: str  # of memory.stat: usage that the system would give up first


# By the controllers that a line of /proc/self/cgroup names: none in version 2.
_CGROUP_FILES = {
    "": _CgroupFiles("sys/fs/cgroup", "memory.max", "memory.current", "(?:in)?active_file"),
    "memory": _CgroupFiles(
        "sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_(?:in)?active_file"
    ),
}


def available_memory(root: Path = Path("/")) -> int:
    """The bytes left under the tightest limit that can be found: the machine's, `ulimit`'s or a cgroup's."""
    return max(0, min([sys.maxsize, *_left_on_machine(root), *_left_under_ulimit(root), *_left_in_cgroups(root)]))


def _left_on_machine(root: Path) -> Iterator[int]:
    if kibibytes := _total(root / "proc/meminfo", "MemAvailable"):
        yield kibibytes * 1024
        return
    with suppress(AttributeError, ValueError, OSError):
        yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def _left_under_ulimit(root: Path) -> Iterator[int]:
    if sys.platform == "win32":
        return
    import resource

    for kind, field in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
        limit, _ = resource.getrlimit(kind)
        if limit != resource.RLIM_INFINITY:
            yield limit - _total(root / "proc/self/status", field) * 1024


def _left_in_cgroups(root: Path) -> Iterator[int]:
    for controllers, path in re.findall(r"^\d+:([^:]*):/(.*)$", _text(root / "proc/self/cgroup"), re.MULTILINE):
        for controller in _CGROUP_FILES.keys() & controllers.split(","):
            files = _CGROUP_FILES[controller]
            for group in (Path(path), *Path(path).parents):  # the limits of those above it hold too
                folder = root / files.folder / group
                limit, usage = _text(folder / files.limit).strip(), _text(folder / files.usage).strip()
                if limit.isdecimal() and usage.isdecimal():
                    yield int(limit) - int(usage) + _total(folder / "memory.stat", files.cache_field)


def _total(path: Path, field: str) -> int:
    """The sum of the numbers on the lines whose name matches a pattern."""
    return sum(map(int, re.findall(rf"^{field}:?\s+(\d+)", _text(path), re.MULTILINE)))


def _text(path: Path) -> str:
    try:
        return path.read_text("utf-8", errors="replace")
    except OSError:
        return ""
