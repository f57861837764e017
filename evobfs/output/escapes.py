"""Users' text stays text: how each format spells a name."""

import json
import re
from collections.abc import Callable
from typing import NamedTuple

from evobfs.base.wording import literal


class Style(NamedTuple):
    special: bytes  # text without these bytes needs no escaping
    escape: Callable[[str], str]
    quote: bytes = b""  # round every text and date
    null: bytes = b""


def is_formula(text: str) -> bool:
    """Whether a spreadsheet would run this."""
    return text.startswith("=") or (text.startswith(("+", "-", "@")) and not re.fullmatch(r"[\w.]*", text[1:]))


def _csv(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if re.search('[",\r\n]', text) else text


def dot_text(text: str) -> str:
    """For a quoted label, in which Graphviz reads backslash codes and HTML entities."""
    return literal(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")


_TSV = str.maketrans({"\t": "\\t", "\n": "\\n", "\r": "\\r", "\\": "\\\\"})
_JSON = json.JSONEncoder(ensure_ascii=False)

TSV = Style(b"\t\n\r\\", lambda text: text.translate(_TSV))
RAW_CSV = Style(b'",\r\n', _csv)
CSV = Style(b'",\r\n=+-@', lambda text: _csv("'" + text if is_formula(text) else text))
JSON = Style(bytes(range(32)) + b'"\\', lambda text: _JSON.encode(text)[1:-1], b'"', b"null")
