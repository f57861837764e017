"""How to read an edge list: the options that every command shares."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ReadOptions:
    """Each field is the command-line option of the same name. None means "detect it" or "no limit"."""

    columns: tuple[str, ...] | None = None
    undirected: bool = False
    flip: bool = False
    since: str | None = None
    until: str | None = None
    bucket: str | None = None
    time_format: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    header: bool | None = None
    skip_lines: int = 0
    skip_bad_rows: bool = False
