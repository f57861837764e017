"""Know a stream by its first bytes, and unwrap compression and archives."""

import re
import zlib
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import PurePosixPath
from typing import IO, Any

import pyarrow as pa

from evobfs.base import limits
from evobfs.base.wording import listing, literal
from evobfs.errors import InputError, LimitError

_PEEK = 4096
_AS_CSV = "Save the edge list as CSV or Parquet."
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": ("an Excel 97 workbook or other Office file", "Save the sheet as CSV."),
    rb"SQLite format 3\0": ("a SQLite database", "Export it: sqlite3 -csv -header FILE 'select ...'"),
    rb".{8}DUCK\W": ("a DuckDB database", "Export it: COPY (select ...) TO 'edges.parquet'"),
    rb".{257}ustar[\0 ]": ("a tar archive", "Unpack it, or pipe its edge list in: tar -xOf FILE MEMBER"),
    rb"7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18|\x1f\x9d": ("a 7z, RAR, LZ4 or Z archive", "Unpack it first."),
    rb"%PDF-\d": ("a PDF document", _AS_CSV),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": ("a picture", _AS_CSV),
    rb"\x89HDF|\x93NUMPY|MATLAB \d\.\d MAT": ("an HDF5, NumPy or MATLAB file", _AS_CSV),
    rb"\x80[\x02-\x05]": ("a Python pickle", _AS_CSV),
    rb"Obj\x01|ORC[\0-\x08]|\xff\xff\xff\xff": ("an Avro, ORC or Arrow stream file", _AS_CSV),
    rb"(?i)\s*<(!doctype|html|\?xml)": ("a web page or XML", "If you downloaded it, fetch the raw file."),
    rb'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:': ("JSON", "Turn it into CSV: jq -r '[.source, .target, .time] | @csv'"),
    rb"version https://git-lfs": ("a Git LFS pointer", "Fetch the data with: git lfs pull"),
}


class Stream:
    """Bytes whose start can be looked at first. A failure to read them is an InputError."""

    def __init__(self, raw: Any, name: str, packing: tuple[str, ...] = ()) -> None:
        self._raw, self.name, self.packing = raw, name, packing
        self.closed = False
        self.bytes_read = 0
        self.start = b""
        while len(self.start) < _PEEK and (more := self._read(_PEEK)):
            self.start += more
        self._unread = self.start

    def _read(self, size: int) -> bytes:
        try:
            data: bytes = self._raw.read(size)
        except (InputError, MemoryError):
            raise
        except Exception as error:  # each decompressor has exceptions of its own
            if self.packing:
                raise damaged(self.name, self.packing[-1], error) from None
            raise InputError(f"cannot read {self.name}: {error}.\nCheck the file and its disk.") from None
        self.bytes_read += len(data)
        return data

    def read(self, size: int) -> bytes:
        """Fewer than `size` bytes come only at the end: a pipe's small pieces would make slow, small batches."""
        pieces, self._unread = [self._unread[:size]] if self._unread else [], self._unread[size:]
        size -= sum(map(len, pieces))
        while size and (piece := self._read(size)):
            pieces.append(piece)
            size -= len(piece)
        return b"".join(pieces)

    def close(self) -> None:
        """Arrow closes what it reads from, but the file belongs to whoever opened it."""

    @property
    def kind(self) -> str:
        """Either "parquet", "arrow" (which a saved graph is) or "text"."""
        if re.match(rb"PAR[1E]([^\t\n\r -~]|$)", self.start):
            return "parquet"
        return "arrow" if self.start.startswith(b"ARROW1\0") else "text"

    def seekable_file(self, cleanup: ExitStack) -> IO[bytes]:
        """The whole stream as a real file: itself, or for a pipe or an archive, a temporary copy."""
        if not self.packing and self._raw.seekable() and self._raw.tell() == self.bytes_read:
            self._raw.seek(0)
            return self._raw  # type: ignore[no-any-return]
        import tempfile

        try:
            copy = cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            copy.writelines(iter(lambda: self.read(1 << 20), b""))
            copy.seek(0)
        except OSError as error:
            raise InputError(
                f"cannot make a temporary copy of {self.name}: {error.strerror}.\n"
                "Name an unpacked file instead, or set TMPDIR to a folder with room."
            ) from None
        return copy


def damaged(name: str, kind: str, error: Exception) -> InputError:
    reason = literal(str(error).strip().partition("\n")[0].rstrip(".")[:200])
    return InputError(f"{name}: the {kind} data is cut short or damaged ({reason}).\nFetch or write it again.")


def is_data(name: str) -> bool:
    """Whether a path within a folder or an archive may hold rows, unlike _SUCCESS, .crc or a README."""
    parts = PurePosixPath(name).parts
    return not any(re.fullmatch(r"(?is)\..+|_[^.=]*|(readme|licen[cs]e)(\..*)?", part) for part in parts)


def unwrap(stream: Stream, cleanup: ExitStack) -> Stream:
    """Return what is inside any layers of compression, or refuse a kind of file that holds no edge list."""
    while layer := next((layer for layer in _LAYERS if re.match(layer[1], stream.start, re.DOTALL)), None):
        if len(stream.packing) == limits.NESTED_ARCHIVES:
            raise LimitError(f"{stream.name} has over {limits.NESTED_ARCHIVES} layers of packing.\nUnpack it.")
        packing, _, opener = layer
        stream = Stream(opener(stream, cleanup), stream.name, (*stream.packing, packing))
    for pattern, (what, remedy) in _FOREIGN.items():
        if stream.kind == "text" and re.match(pattern, stream.start, re.DOTALL):
            raise InputError(f"{stream.name} is {what}, not an edge list.\n{remedy}")
    return stream


class _Members:
    """Compressed members, end to end. The standard file classes ignore a damaged later member."""

    def __init__(self, stream: Stream, new_decompressor: Callable[[], Any]) -> None:
        self._stream, self._new = stream, new_decompressor
        self._member = new_decompressor()

    def read(self, size: int) -> bytes:
        while True:
            exhausted = False
            if self._member.eof:
                packed = self._member.unused_data
                while not (packed := packed.lstrip(b"\0")):
                    if not (packed := self._stream.read(1 << 16)):
                        return b""
                self._member = self._new()
            else:
                # zlib hands back the input that it has not used; bz2 and lzma keep it.
                packed = getattr(self._member, "unconsumed_tail", b"")
                if not packed and getattr(self._member, "needs_input", True):
                    packed = self._stream.read(1 << 18)
                    exhausted = not packed
            data: bytes = self._member.decompress(packed, size)
            if data:
                return data
            if exhausted and not self._member.eof:
                raise EOFError("it ends too soon")


def _gzip(stream: Stream, _: ExitStack) -> Any:
    return _Members(stream, lambda: zlib.decompressobj(wbits=31))


def _bzip2(stream: Stream, _: ExitStack) -> Any:
    import bz2

    return _Members(stream, bz2.BZ2Decompressor)


def _xz(stream: Stream, _: ExitStack) -> Any:
    import lzma

    return _Members(stream, lzma.LZMADecompressor)


def _zstd(stream: Stream, cleanup: ExitStack) -> Any:
    return cleanup.enter_context(pa.CompressedInputStream(pa.PythonFile(stream, "r"), "zstd"))


def _zip(stream: Stream, cleanup: ExitStack) -> Any:
    import zipfile

    file = stream.seekable_file(cleanup)
    try:
        archive = cleanup.enter_context(zipfile.ZipFile(file))
        names = archive.namelist()
        if "[Content_Types].xml" in names or "content.xml" in names or "Index/Document.iwa" in names:
            raise InputError(f"{stream.name} is a spreadsheet workbook or document.\nSave the sheet as CSV.")
        members = [name for name in names if not name.endswith("/") and is_data(name)]
        if len(members) != 1:
            raise InputError(
                f"{stream.name} holds {listing(members) or 'no data file'}, where one file is needed.\n"
                "Pipe the edge list in: unzip -p ARCHIVE MEMBER | evobfs COMMAND -"
            )
        return cleanup.enter_context(archive.open(members[0]))
    except (RuntimeError, NotImplementedError) as error:
        reason = "it is encrypted" if "encrypted" in str(error) else str(error)
        raise InputError(f"cannot open {stream.name}: {reason}.\nUnpack it first.") from None
    except (zipfile.BadZipFile, OSError, ValueError, EOFError, OverflowError) as error:
        raise damaged(stream.name, "zip", error) from None


_LAYERS = [
    ("gzip", rb"\x1f\x8b", _gzip),
    ("bzip2", rb"BZh[1-9](1AY&SY|\x17rE8P|.{0,5}$)", _bzip2),
    ("xz", rb"\xfd7zXZ", _xz),
    ("zstd", rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _zstd),
    ("zip", rb"PK(\x03\x04|\x05\x06)", _zip),
]
