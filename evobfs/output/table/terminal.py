"""The first rows of a result, fitted to a terminal with rich."""

from itertools import islice

from rich.box import Box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from evobfs.base.results import Result
from evobfs.base.wording import plural, shortened
from evobfs.output.table.itinerary import EVENT_COLUMN, as_itinerary
from evobfs.output.table.page import Page, pages
from evobfs.output.table.record import as_record, sparkline

_DEFAULT_ROWS = 40
_ITINERARY_ROWS = 100
_MAX_ROWS = 1000
_MAX_CELL_LENGTH = 200
_MIN_WRAPPED_WIDTH = 6
_COLUMN_GAP = 2
_NODE_COLUMNS = {"node", "root", "parent", "source", "target"}
_WRAPPED_COLUMNS = _NODE_COLUMNS | {"value", EVENT_COLUMN}
_COLOURED_COLUMNS = _NODE_COLUMNS | {"field"}


def show_table(result: Result, console: Console, ascii_only: bool, header: bool, asked_rows: int | None) -> None:
    """Show the start of a result, and say what was left out."""
    if result.itinerary:
        limit = _ITINERARY_ROWS
        page = as_itinerary(list(islice(result.itinerary(), limit + 1)), ascii_only)
    else:
        limit = min(asked_rows or _DEFAULT_ROWS, _MAX_ROWS)
        page = _first_rows(result, limit + 1)
    truncated = len(page.rows) > limit  # which the extra row tells
    del page.rows[limit:]
    if result.shape == "record":
        activity = result.activity() if result.activity else []
        page = as_record(page, sparkline(activity, ascii_only))
        header = False
    console.print(_rich_table(page, console.width, ascii_only=ascii_only, header=header))
    if truncated:
        omitted = "More rows" if result.rows is None else plural(result.rows - limit, "more row")
        console.print(Text(f"{omitted} not shown. A pipe, -o FILE or --format tsv gets them all.", "dim"))


def _first_rows(result: Result, count: int) -> Page:
    """At least `count` rows, if the result has that many. Later batches are never computed."""
    remaining = pages(result, max_rows=count)
    page = next(remaining)
    while len(page.rows) < count and (more := next(remaining, None)):
        page.rows.extend(more.rows)
    return page


def _rich_table(page: Page, width: int, *, ascii_only: bool, header: bool) -> Table:
    rows = [[_displayable(cell, ascii_only) for cell in row] for row in page.rows]
    # Names wrap, so that times and numbers stay whole, as long as there is room for that.
    has_room = _min_width(page.names, rows) <= width
    table = Table(
        box=_header_rule(ascii_only), show_header=header, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0)
    )
    for name, numeric in zip(page.names, page.numeric, strict=True):
        table.add_column(
            name,
            justify="right" if numeric else "left",
            style="cyan" if name in _COLOURED_COLUMNS else "",
            overflow="fold",
            no_wrap=has_room and name not in _WRAPPED_COLUMNS,
        )
    for row in rows:
        table.add_row(*map(Text, row))
    return table


def _min_width(names: list[str], rows: list[list[str]]) -> int:
    """The width of the table if only names wrap."""
    total = 0
    for name, *cells in zip(names, *rows, strict=True):
        width = max(map(cell_len, [name, *cells]))
        if name in _WRAPPED_COLUMNS:
            width = min(width, _MIN_WRAPPED_WIDTH)
        total += width + _COLUMN_GAP
    return total


def _header_rule(ascii_only: bool) -> Box:
    """A box whose only line is under the header: the third of the eight that rich asks for."""
    lines = ["    "] * 8
    lines[2] = " -  " if ascii_only else " ─  "
    return Box("\n".join(lines), ascii=ascii_only)


def _displayable(cell: str, ascii_only: bool) -> str:
    cell = shortened(cell, _MAX_CELL_LENGTH)
    return cell.encode("ascii", "backslashreplace").decode() if ascii_only else cell
