"""Tell apart two builds of evobfs that have the same version number."""

import hashlib
from functools import cache
from pathlib import Path

_SOURCES = {".py", ".pyx", ".pxd"}  # not the binaries, which differ with the machine and the Python


# Cached also because a worker goes on running what it has imported, whatever is installed later.
@cache
def source_digest(package: Path = Path(__file__).parents[1]) -> str:
    sources = {path.relative_to(package).as_posix(): path for path in package.rglob("*") if path.suffix in _SOURCES}
    digest = hashlib.sha256()
    for name in sorted(sources):
        digest.update(f"{name}\0{sources[name].read_text('utf-8')}\0".encode())
    return digest.hexdigest()
