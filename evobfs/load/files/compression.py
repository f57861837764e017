"""Decompress a stream, through any layers of gzip, bzip2, xz, zstd and zip."""

import posixpath
import re
import zlib
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, NamedTuple

from evobfs.base import limits
from evobfs.base.wording import listing
from evobfs.errors import InputError, LimitError
from evobfs.load.files.ignored import is_ignored
from evobfs.load.files.stream import Stream, corrupt
from evobfs.load.files.zstd import open_zstd


class _Codec(NamedTuple):
    name: str
    signature: bytes  # a pattern for the first bytes
    open: Callable[[Stream, ExitStack], Any]


def decompress(stream: Stream, cleanup: ExitStack) -> Stream:
    while codec := _codec_of(stream):
        if len(stream.compression) == limits.NESTED_ARCHIVES:
            raise LimitError(
                f"{stream.name} has over {limits.NESTED_ARCHIVES} layers of compression.\nDecompress it first."
            )
        stream = Stream(codec.open(stream, cleanup), stream.file, (*stream.compression, codec.name))
    return stream


def _codec_of(stream: Stream) -> _Codec | None:
    return next((codec for codec in _CODECS if re.match(codec.signature, stream.prefix, re.DOTALL)), None)


class _Members:
    """Concatenated members. The standard file classes ignore a corrupt later member."""

    def __init__(self, stream: Stream, new_decompressor: Callable[[], Any]) -> None:
        self._stream, self._new = stream, new_decompressor
        self._member = new_decompressor()

    def read(self, size: int) -> bytes:
        while True:
            exhausted = False
            if self._member.eof:
                compressed = self._member.unused_data
                while not (compressed := compressed.lstrip(b"\0")):
                    if not (compressed := self._stream.read(1 << 16)):
                        return b""
                self._member = self._new()
            else:
                # zlib hands back the input that it has not used; bz2 and lzma keep it.
                compressed = getattr(self._member, "unconsumed_tail", b"")
                if not compressed and getattr(self._member, "needs_input", True):
                    compressed = self._stream.read(1 << 18)
                    exhausted = not compressed
            data: bytes = self._member.decompress(compressed, size)
            if data:
                return data
            if exhausted and not self._member.eof:
                raise EOFError("unexpected end of file")


def _gzip(stream: Stream, _: ExitStack) -> Any:
    return _Members(stream, lambda: zlib.decompressobj(wbits=31))


def _bzip2(stream: Stream, _: ExitStack) -> Any:
    import bz2

    return _Members(stream, bz2.BZ2Decompressor)


def _xz(stream: Stream, _: ExitStack) -> Any:
    import lzma

    return _Members(stream, lzma.LZMADecompressor)


def _zip(stream: Stream, cleanup: ExitStack) -> Any:
    import zipfile

    file = stream.seekable_file(cleanup)
    try:
        archive = cleanup.enter_context(zipfile.ZipFile(file))
        names = archive.namelist()
        if "[Content_Types].xml" in names or "content.xml" in names or "Index/Document.iwa" in names:
            raise InputError(f"{stream.name} is a spreadsheet workbook or document.\nSave the sheet as CSV.")
        members = _data_files(names)
        if not members:
            holds = f"only {listing(names)}" if names else "nothing"
            raise InputError(f"{stream.name} holds no data file, but {holds}.\nName the edge list itself.")
        if len(members) > 1:
            raise InputError(
                f"{stream.name} holds {listing(members)}, where one file is needed.\n"
                "Pipe the edge list in: unzip -p ARCHIVE MEMBER | evobfs COMMAND -"
            )
        return cleanup.enter_context(archive.open(members[0]))
    except (RuntimeError, NotImplementedError) as error:
        reason = "it is encrypted" if "encrypted" in str(error) else str(error)
        raise InputError(f"cannot open {stream.name}: {reason}.\nExtract it first.") from None
    except (zipfile.BadZipFile, OSError, ValueError, EOFError, OverflowError) as error:
        raise corrupt(stream.name, "zip", error) from None


def _data_files(names: list[str]) -> list[str]:
    """A folder such as _data is left out only if there is data outside it."""
    files = [name for name in names if not name.endswith("/") and not is_ignored(posixpath.basename(name))]
    return [name for name in files if not is_ignored(name)] or files


_CODECS = [
    _Codec("gzip", rb"\x1f\x8b", _gzip),
    _Codec("bzip2", rb"BZh[1-9](1AY&SY|\x17rE8P|.{0,5}$)", _bzip2),
    _Codec("xz", rb"\xfd7zXZ", _xz),
    _Codec("zstd", rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", open_zstd),
    _Codec("zip", rb"PK(\x03\x04|\x05\x06)", _zip),
]
