"""Limits on the size of the input. docs/input.md states them."""

from evobfs.errors import LimitError

LINE_BYTES = 16 << 20
NAME_BYTES = 1 << 16
COLUMNS = 1 << 16
NESTED_ARCHIVES = 4
TIME_DIGITS = 75
JSON_DEPTH = 100
KEY_BYTES = 1 << 10  # of a JSON key, with those above it
WORKBOOK_BYTES = 2 << 30  # once it is expanded
WORKBOOK_RATIO = 200  # of that to the size of its file
SHEET_ROWS = 1 << 20  # as in Excel
SHEET_CELLS = 100_000_000

# Rows, edges and active nodes are numbered with 32 bits, and the largest value means "not reached".
MAX_ITEMS = 2_147_483_646


def check_graph_size(count: int, what: str) -> None:
    if count > MAX_ITEMS:
        raise LimitError(
            f"the graph has {count:,} {what}, and the limit is {MAX_ITEMS:,}.\nNarrow it with --since and --until."
        )
