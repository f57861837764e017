"""Tables for people to read."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import pyarrow as pa
from rich.box import Box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from evobfs.base.results import DIGITS, Result
from evobfs.base.wording import literal, plural, short_number, shortened
from evobfs.output.lines import texts_of
from evobfs.output.text import Write

_SHOWN_ROWS, _MOST_ROWS = 40, 1000
_NAME_COLUMNS = ("node", "root", "parent", "source", "target")
_LONGEST_CELL = 200
_BARS = {False: " ▁▂▃▄▅▆▇█", True: " .:-=+*#@"}


class Page(NamedTuple):
    names: list[str]
    numeric: list[bool]
    rows: list[list[str]]


def show_table(result: Result, console: Console, ascii_only: bool, header: bool, asked_rows: int | None) -> None:
    """Show the start of a result on a terminal, and say what was left out."""
    shown = min(asked_rows or _SHOWN_ROWS, _MOST_ROWS)
    pages = _pages(result, shown + 1)
    page = next(pages)
    while len(page.rows) <= shown and (more := next(pages, None)):
        page.rows.extend(more.rows)
    cut = len(page.rows) > shown
    del page.rows[shown:]
    if result.shape == "record":
        page, header = _as_record(page, result.activity() if result.activity else [], ascii_only), False
    elif result.shape != "rows":
        page = _as_story(page, result.shape == "backward path", "->" if ascii_only else "→")
    console.print(_table(page, ascii_only, header, console.width))
    if cut:
        left = "More rows" if result.rows is None else plural(result.rows - shown, "more row")
        console.print(Text(f"{left} not shown. A pipe, -o FILE or --format tsv gets them all.", "dim"))


def write_table(result: Result, write: Write, header: bool) -> None:
    """Write every row in aligned columns. rich would take minutes over a large result."""
    widths: list[int] = []
    for page in _pages(result, None):
        if result.shape == "record":
            page, header = _as_record(page, [], True), False
        rows = [page.names, *page.rows] if header and not widths else page.rows
        needed = [max((cell_len(row[c]) for row in rows), default=0) for c in range(len(page.names))]
        widths = list(map(max, needed, widths or needed))
        for row in rows:
            gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
            cells = [
                gap + cell if right else cell + gap for cell, gap, right in zip(row, gaps, page.numeric, strict=True)
            ]
            row[:] = ["  ".join(cells).rstrip() + "\n"]
        write("".join(chain.from_iterable(rows)).encode())


def _pages(result: Result, most: int | None) -> Iterator[Page]:
    for batch in result.batches:
        columns = [_cells(field, column[:most]) for field, column in zip(batch.schema, batch.columns, strict=True)]
        numeric = [_is_count(field) or pa.types.is_integer(field.type) for field in batch.schema]
        yield Page(batch.schema.names, numeric, list(map(list, zip(*columns, strict=True))))


def _is_count(field: pa.Field) -> bool:
    is_time = field.name.endswith("time")
    return bool(field.metadata == DIGITS or (pa.types.is_integer(field.type) and not is_time))


def _cells(field: pa.Field, column: pa.Array) -> list[str]:
    texts = texts_of(column)
    if _is_count(field):
        return [text and short_number(text) for text in texts]
    if pa.types.is_floating(field.type):
        return [f"{float(text):.6g}" for text in texts]
    return list(map(literal, texts))


def _as_record(page: Page, activity: list[int], ascii_only: bool) -> Page:
    rows = [[name, value] for name, value in zip(page.names, page.rows[0], strict=True) if value]
    if len(activity) > 1:
        bars, top = _BARS[ascii_only], max(activity)
        line = "".join(bars[-(-edges * (len(bars) - 1) // top)] for edges in activity)
        rows.insert([name for name, _ in rows].index("last_time") + 1, ["activity", line])
    return Page(["field", "value"], [False, False], rows)


def _as_story(page: Page, backward: bool, arrow: str) -> Page:
    """Say of each step of a path which edge it takes, or where it waits."""
    several = any(row[0] != "1" for row in page.rows)
    rows = []
    for index, (number, step, node, time) in enumerate(page.rows):
        _, _, last_node, last_time = page.rows[index - 1]
        if step == "0":
            event = f"{'end' if backward else 'start'} at {node}"
        elif time != last_time:
            event = f"wait at {node} {'until' if backward else 'since'} {last_time}"
        else:
            event = f"{node} {arrow} {last_node}" if backward else f"{last_node} {arrow} {node}"
        rows.append([number if step == "0" else "", step, time, event][not several :])
    names, numeric = ["path", "step", "time", "what happens"], [True, True, page.numeric[3], False]
    return Page(names[not several :], numeric[not several :], rows)


def _table(page: Page, ascii_only: bool, header: bool, width: int) -> Table:
    rule = " -  " if ascii_only else " ─  "
    box = Box("\n".join(["    ", "    ", rule, *["    "] * 5]), ascii=ascii_only)
    table = Table(box=box, show_header=header, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    rows = [[_fitted(cell, ascii_only) for cell in row] for row in page.rows]
    widths = [max(map(cell_len, column)) for column in zip(page.names, *rows, strict=True)]
    # Names fold, so that times and numbers stay whole, as long as there is room for that.
    folds = [name in (*_NAME_COLUMNS, "value", "what happens") for name in page.names]
    has_room = sum(min(size, 6) + 2 if fold else size + 2 for size, fold in zip(widths, folds, strict=True)) <= width
    for name, numeric, fold in zip(page.names, page.numeric, folds, strict=True):
        table.add_column(
            name,
            justify="right" if numeric else "left",
            style="cyan" if name in (*_NAME_COLUMNS, "field") else "",
            overflow="fold",
            no_wrap=has_room and not fold,
        )
    for row in rows:
        table.add_row(*map(Text, row))
    return table


def _fitted(cell: str, ascii_only: bool) -> str:
    cell = shortened(cell, _LONGEST_CELL)
    return cell.encode("ascii", "backslashreplace").decode() if ascii_only else cell
