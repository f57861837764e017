"""Find the header among the first records, and with it where the data starts."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from evobfs.errors import InputError
from evobfs.load.detect import column_names
from evobfs.load.detect.node_names import UNSURE, named_pairs
from evobfs.load.detect.records import Record, Records

_MAX_TITLES = 50


class Header(NamedTuple):
    names: list[str] | None
    record: int | None  # its index; None if there is no header, or it is in an opening comment
    start: int  # the first record of data
    is_guess: bool = False

    @property
    def first_record(self) -> int:
        """Where the table starts: at its header, or else at its data."""
        return self.start if self.record is None else self.record


def named_header(records: Records) -> Header | None:
    """The record or comment whose cells are the usual names of columns, or those of --columns."""
    if records.options.header is False:
        return None
    start = records.first_row()
    above = [(records.delimiter or " ").join(record.cells) for record in records.all[:start]]
    if names := _in_comment(records, [*records.head.comments, *above]):
        return Header(names, None, start)
    best, best_score, rows = None, 0, 0
    for index, record in enumerate(records.all[:_MAX_TITLES]):
        score = _header_score(records, _names_of(record))
        if score > best_score:
            best, best_score = index, score
        elif records.is_row(record):
            rows += 1
            # A title may look like a row, but three of them are data.
            if best is not None or rows == 3:
                break
    return None if best is None else Header(_names_of(records.all[best]), best, best + 1)


def unnamed_header(records: Records) -> Header:
    """A header of unknown names is the record just above the first row, if it is as wide."""
    rows, has_header = records.all, records.options.header
    if not rows:
        return Header(None, None, 0)
    start = records.first_row()
    if has_header:
        start = next((index for index, record in enumerate(rows) if record.width >= records.min_cells), 0)
    if has_header or (has_header is None and _is_numbered_by_pandas(rows[start:])):
        return Header(_names_of(rows[start]), start, start + 1, is_guess=not has_header)
    if records.head.comments[:1] and records.head.comments[0].startswith("%%MatrixMarket"):
        return Header(None, None, start + 1)  # the first line gives the size of the matrix
    # A line that shares a name with the rows is a row too, if a bad one.
    seen = {cell for record in rows[start:] for cell in record.cells[:3]} - {""}
    while start and len(rows[start - 1].cells) > 1 and seen & set(rows[start - 1].cells[:2]):
        if not records.delimiter and rows[start - 1].width > records.width:
            break
        start -= 1
    above = rows[start - 1]
    if not start or above.is_comment or above.filled < records.min_cells:
        return Header(None, None, start)
    if not records.delimiter and not 0 <= records.width - above.width <= 1:
        return Header(None, None, start)
    if has_header is False:
        return Header(None, None, start - 1)
    return Header(_names_of(above), start - 1, start, is_guess=True)


def _names_of(record: Record) -> list[str]:
    first, *others = record.cells[: record.width]
    return [first.lstrip("#% ") or first, *others]


def _header_score(records: Records, cells: Sequence[str]) -> int:
    """How surely these cells are a header, by their names: from 0, for not at all, to 4."""
    columns = (part.strip() for text in records.options.columns or () for part in text.split("+"))
    wanted = {text.casefold() for text in columns if not text.isdecimal()}
    if wanted and wanted <= {part.strip().casefold() for cell in cells for part in cell.split("+")}:
        return 4
    if len(cells) < records.min_cells:
        return 0
    score = _roles_named(cells)
    if not records.delimiter and abs(len(cells) - records.width) > 1 and (score < 3 or len(cells) > 3):
        names_each_word = score == 3 and len(cells) == records.word_count  # as in: src dst day month year
        if not names_each_word:
            return 0  # a sentence
    # Nodes may well be called a and b, or from and to, so beside a time it takes more.
    if any(records.time_shaped(cells)):
        return score if score == 3 and sum(column_names.role(cell) is not None for cell in cells) > 1 else 0
    if records.notation.is_label:
        names_time = any(column_names.time_rank(cell) in (0, 1) for cell in cells)
        names_nodes = all(map(column_names.role, cells[:2]))
        return score if names_time or names_nodes else 0
    return score if score >= 2 else 0


def _roles_named(cells: Sequence[str]) -> int:
    """How many of the source, the target and the time these cells name."""
    roles = {column_names.role(cell) for cell in cells} - {None}
    if not column_names.named_times(cells):
        return len(roles)
    return 1 + (2 if any(pair.points > UNSURE for pair in named_pairs(cells)) else len(roles))


def _in_comment(records: Records, lines: Sequence[str]) -> list[str] | None:
    last = next((line for line in reversed(lines) if re.search(r"\w", line)), "")
    if not last.startswith(("#", "%")):
        return None
    text = re.sub(r"^[#%\s]+([\w ]+:\s+)?", "", last).strip()
    for delimiter in (records.delimiter or None, "\t", ",", None):
        cells = [cell.strip(' "<>') for cell in text.split(delimiter)]
        score = _header_score(records, cells)
        if len(cells) == records.width and (score >= 3 or records.options.header):
            return cells
        plain = all(
            column_names.role(cell) or column_names.is_weight(cell) or column_names.time_rank(cell) is not None
            for cell in cells
        )
        if score >= 2 and plain and len(cells) <= records.width:
            return cells
    return None


def _is_numbered_by_pandas(records: Sequence[Record]) -> bool:
    """Whether the first record is the 0,1,2 that pandas writes for columns without names."""
    cells, rows = records[0].cells, records[1:]
    numbers = cells if cells[0] else cells[1:]
    if len(numbers) < 3 or numbers != [str(n) for n in range(len(numbers))]:
        return False
    return not cells[0] or (len(rows) > 1 and not any("".join(row.cells[:2]).isdigit() for row in rows))


def join_time_names(records: Records, header: Header) -> list[str]:
    """Between whitespace, a date keeps its clock time and zone, so drop any names that those have."""
    names = header.names or []
    rows = [row for row in records.all[header.start :] if row.width == records.width and not row.is_comment]
    if not rows or len(names) <= records.width:
        return names
    kept, extra = list(names), len(names) - records.width
    for column, cell in enumerate(rows[0].cells):
        for word in cell.split()[1:]:
            if extra and _names_part_of_time(kept[column + 1], word):
                del kept[column + 1]
                extra -= 1
    return kept


def _names_part_of_time(name: str, word: str) -> bool:
    """Whether a word of a time is a clock time or a zone, and this could be its name."""
    if re.match(r"\d\d?:\d", word):
        return column_names.role(name) is None and not column_names.is_weight(name)
    return bool(set(column_names.words(name)) & {"tz", "zone", "timezone", "offset"})


def align_header(records: Records, header: Header, width: int, name: str) -> list[str]:
    """Fix a header that is one cell off rows of this width."""
    names, rows = header.names or [], [row for row in records.all[header.start :] if row.width == width]
    ranks = {column: rank for column, text in enumerate(names) if (rank := column_names.time_rank(text)) is not None}
    wanted = records.options.columns
    by_position = wanted and all(map(str.isdecimal, wanted))
    if width != len(names) + 1 or not names[0] or by_position:
        return names
    time = min(ranks, key=ranks.__getitem__, default=len(names) - 1)
    if all(re.fullmatch(r".*:\d\d:\d\d,\d{3}", ",".join(row.cells[time : time + 2])) for row in rows):
        raise InputError(
            f"{name}, line {rows[0].line}: the comma in the time cuts its milliseconds off.\n"
            "Quote the times, or give --columns positions to do without the milliseconds."
        )
    return ["", *names] if _has_row_names(records, header, rows, time, name) else names


def _has_row_names(records: Records, header: Header, rows: list[Record], time: int, name: str) -> bool:
    """R and pandas may leave their column of row names out of the header. An unnamed last column looks alike."""
    firsts = [row.cells[0] for row in rows]
    numbered = all(re.fullmatch("[0-9]{1,15}", first) for first in firsts)
    quoted = records.head.text.startswith(b'"', rows[0].offset)
    if time + 1 not in records.time_columns or not (numbered or quoted):
        return False
    if time not in records.time_columns:
        return True
    if not numbered:
        return False
    steps = [after - before for before, after in pairwise(map(int, firsts)) if after > 1 or after > before]
    if not all(step > 0 for step in steps) or len(steps) < len(firsts) // 2:
        return False
    indented = header.record is not None and records.head.text.startswith(b" ", records.all[header.record].offset)
    if (quoted and len(set(firsts)) == len(firsts)) or (indented and not records.delimiter):
        return True
    if len(firsts) < 3:
        return False
    names = header.names or []
    others = [column for column in range(len(names)) if column != time]
    nodes = next(((pair.source[-1], pair.target[-1]) for pair in named_pairs(names)), others[:2])
    columns = [*nodes, time]
    with_numbers, without = (",".join(str(column + first) for column in columns) for first in (2, 1))
    raise InputError(
        f"{name}: the rows have one field more than the header, which may be a row number in front or an "
        "unnamed last column.\nAdd one of these:\n"
        f"  with a row number in front:  --columns {with_numbers}\n"
        f"  with an unnamed last column:  --columns {without}"
    )
