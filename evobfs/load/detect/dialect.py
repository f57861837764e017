"""Find the shape of a text table from its first lines: the delimiter, titles, the header and the data."""

import re
from dataclasses import dataclass

from evobfs.base.options import ReadOptions
from evobfs.base.wording import quote
from evobfs.errors import UsageError
from evobfs.load.detect.header import lined_up, named_header, unnamed_header
from evobfs.load.detect.records import Head, Record, Records, usual_width
from evobfs.load.tokenizer._tokenizer import TooManyCells
from evobfs.times.notation import Notation

WHITE_SPACE = ""
DELIMITER_NAMES = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", WHITE_SPACE: "space"}


@dataclass
class Dialect:
    delimiter: str
    names: list[str] | None  # the header, lined up with the rows
    width: int  # of most rows
    first: Record  # of the data
    titles: list[Record]
    header_line: int | None
    header_is_guess: bool


def parse_delimiter(text: str) -> str:
    by_name = {name: mark for mark, name in DELIMITER_NAMES.items()}
    by_name |= {"\\t": "\t", "pipe": "|", " ": WHITE_SPACE, "whitespace": WHITE_SPACE}
    if text not in by_name and (not text or text[0] == " " or re.search('["\r\n\0\ud800-\udfff]', text)):
        raise UsageError(f"--delimiter {quote(text)} cannot part cells.\nGive a character, tab or space.")
    return by_name.get(text, text)


def detect_dialect(head: Head, options: ReadOptions, notation: Notation, needed: int, name: str) -> Dialect:
    """`needed` is how many cells a row must have: three, less any that a partition gives."""

    def trial(delimiter: str) -> _Trial:
        return _Trial(Records(head, delimiter, options, notation, needed))

    given = head.declared_delimiter if options.delimiter is None else parse_delimiter(options.delimiter)
    if given is not None:
        return trial(given).dialect(name)
    trials = [trial(mark) for mark in DELIMITER_NAMES if mark and mark.encode() in head.text]
    if not trials:
        return trial(WHITE_SPACE).dialect(name)
    best = max(trials, key=_Trial.score)
    if best.records.delimiter == "\t" or not all(best.score()[:2]):
        try:
            spaced = trial(WHITE_SPACE)
            best = spaced if spaced.beats(best) else best
        except TooManyCells:
            pass  # a long cell of prose
    return best.dialect(name)


class _Trial:
    """How well one delimiter reads the file."""

    def __init__(self, records: Records) -> None:
        self.records, self._named = records, named_header(records)

    def score(self) -> tuple[bool, bool, float, int]:
        records = self.records
        marks = sum(len(record.cells) - 1 for record in records.all)
        if records.delimiter == ",":  # a comma before a space is as likely prose
            marks -= records.head.text.count(b", ", 0, records.end.offset)
        share = len(records.full) / max(len(records.all), 1)
        # A header in a comment may be spelled with another delimiter than the rows.
        named = self._named is not None and (self._named.record is not None or share >= 0.3)
        return named, bool(records.time_columns) and share >= 0.3, round(share, 1), marks

    def beats(self, other: "_Trial") -> bool:
        """Whether white space, which can cut almost any line, reads the file better than a real delimiter."""
        if self.score()[:2] != other.score()[:2]:
            return self.score()[:2] > other.score()[:2]
        if not other.records.full:
            return bool(self.records.full)
        # Tabs that only line columns up, or that some lines lack.
        return other.records.delimiter == "\t" and len(self._shapes()) == 1 < len(other._shapes())

    def _shapes(self) -> set[tuple[bool, ...]]:
        """Which cells are filled, in the header and each row."""
        header = self._named
        start = self.records.first_row() if header is None else header.start - (header.record is not None)
        body = (record for record in self.records.all[start:] if not record.is_marked)
        return {tuple(map(bool, record.cells[: record.width])) for record in body}

    def dialect(self, name: str) -> Dialect:
        records = self.records
        header = self._named or unnamed_header(records)
        rows = records.all[header.start :]
        width = usual_width([row for row in rows if len(row.cells) >= records.needed and not row.is_marked] or rows)
        names = lined_up(records, header, width, name) if header.names else None
        return Dialect(
            records.delimiter,
            names,
            max(width, len(names or ())),
            rows[0] if rows else records.end,
            records.all[: header.start if header.record is None else header.record],
            None if header.record is None else records.all[header.record].line,
            header.is_guess,
        )
