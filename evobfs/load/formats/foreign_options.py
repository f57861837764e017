"""Refuse an option that means nothing for a format, rather than ignore it."""

from evobfs.base.options import ReadOptions
from evobfs.errors import UsageError
from evobfs.load.files.signatures import Format

_FOR_TEXT = {"--delimiter", "--encoding", "--no-header", "--skip-lines"}
# What each format is called, and which options of layout it takes.
_FORMATS: dict[Format, tuple[str, set[str]]] = {
    "text": ("text", _FOR_TEXT),
    "zeek": ("a Zeek log", _FOR_TEXT),
    "json": ("JSON", {"--encoding"}),
    "parquet": ("Parquet", set()),
    "arrow": ("Arrow", set()),
    "xlsx": ("a workbook", {"--no-header", "--skip-lines", "--sheet"}),
}


def refuse_foreign_options(format: Format, options: ReadOptions, name: str) -> None:
    what, allowed = _FORMATS[format]
    is_given = {
        "--delimiter": bool(options.delimiter),
        "--encoding": bool(options.encoding),
        "--no-header": options.header is False,
        "--skip-lines": options.skip_lines > 0,
        "--sheet": options.sheet is not None,
    }
    for option in is_given:
        if is_given[option] and option not in allowed:
            purpose = "text" if option in _FOR_TEXT else "xlsx workbooks"
            raise UsageError(f"{name} is {what}, and {option} is for {purpose}.\nLeave it out.")
