"""Recognise a file's format by its first bytes."""

import re
from typing import Literal

from evobfs.errors import InputError
from evobfs.load.files.stream import Stream

Format = Literal["text", "parquet", "arrow"]  # a saved graph is an Arrow file

_AS_CSV = "Save the edge list as CSV or Parquet."
_FROM_JSON = "Convert it, with its own keys: jq -r '.. | select(.source?) | [.source, .target, .time] | @csv' FILE"
# Each signature, with what the file is and how to convert it.
_UNSUPPORTED = {
    rb"\xd0\xcf\x11\xe0": ("an Excel 97 workbook or other Office file", "Save the sheet as CSV."),
    rb"SQLite format 3\0": ("a SQLite database", "Export it: sqlite3 -csv -header FILE 'select ...'"),
    rb".{8}DUCK\W": ("a DuckDB database", "Export it: COPY (select ...) TO 'edges.parquet'"),
    rb".{257}ustar[\0 ]": ("a tar archive", "Extract it, or pipe its edge list in: tar -xOf FILE MEMBER"),
    rb"7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18|\x1f\x9d": ("a 7z, RAR, LZ4 or Z archive", "Extract it first."),
    rb"%PDF-\d": ("a PDF document", _AS_CSV),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": ("an image", _AS_CSV),
    rb"\x89HDF|\x93NUMPY|MATLAB \d\.\d MAT": ("an HDF5, NumPy or MATLAB file", _AS_CSV),
    rb"\x80[\x02-\x05]": ("a Python pickle", _AS_CSV),
    rb"Obj\x01|ORC[\0-\x08]|\xff\xff\xff\xff": ("an Avro, ORC or Arrow stream file", _AS_CSV),
    rb"(?i)\s*<(!doctype|html|\?xml)": ("a web page or XML", "If you downloaded it, fetch the raw file."),
    rb'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:': ("JSON", _FROM_JSON),
    rb"version https://git-lfs": ("a Git LFS pointer", "Fetch the data with: git lfs pull"),
}


def detect_format(stream: Stream) -> Format:
    """Refuse a format that is known but not supported. Anything unknown is taken to be text."""
    if re.match(rb"(?s)PAR[1E]([^\t\n\r -~]|...\0|$)", stream.prefix):  # an encrypted page starts with its length
        return "parquet"
    if stream.prefix.startswith(b"ARROW1\0"):
        return "arrow"
    for signature, (what, remedy) in _UNSUPPORTED.items():
        if re.match(signature, stream.prefix, re.DOTALL):
            raise InputError(f"{stream.name} is {what}, not an edge list.\n{remedy}")
    return "text"
