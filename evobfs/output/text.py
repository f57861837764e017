"""TSV, CSV, JSON, JSON Lines and Matrix Market, written in batches."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

import pyarrow as pa

from evobfs.base.monitor import Monitor
from evobfs.base.results import Result
from evobfs.base.threads import in_threads
from evobfs.output import escapes
from evobfs.output.lines import Lines

Write = Callable[[bytes | memoryview], object]


class TextOptions(NamedTuple):
    header: bool = True
    raw: bool = False
    threads: int = 1


def write_text(result: Result, form: str, write: Write, options: TextOptions, monitor: Monitor) -> None:
    batches = iter(result.batches)
    first = next(batches)
    names = first.schema.names
    opening, closing = "", ""
    if form in ("tsv", "csv"):
        mark = "\t" if form == "tsv" else ","
        style = escapes.TSV if form == "tsv" else escapes.RAW_CSV if options.raw else escapes.CSV
        lines = Lines(style, ["", *[mark] * (len(names) - 1)], "\n")
        opening = mark.join(names) + "\n" if options.header else ""
    elif form == "mtx":
        lines, order = Lines(escapes.TSV, ["", " "], " 1\n"), result.matrix_order
        opening = f"%%MatrixMarket matrix coordinate integer general\n{order} {order} {result.rows}\n"
    else:
        in_array = form == "json" and result.shape != "record"
        keys = [f'{"," if index else "{"}"{name}":' for index, name in enumerate(names)]
        # In an array, each object starts with the comma that the one before it needs.
        lines = Lines(escapes.JSON, [",\n" * in_array + keys[0], *keys[1:]], "}" if in_array else "}\n")
        opening, closing = ("[", "\n]\n") if in_array else ("", "")
    write(opening.encode())
    surplus = 1 if closing else 0
    for chunk in _chunks(first, batches, lines, options.threads if result.rows is not None else 1):
        write(chunk[surplus:])
        surplus = 0 if chunk else surplus
    write(closing.encode()[surplus:])
    if lines.disarmed_formula:
        monitor.warn("put an apostrophe before names that a spreadsheet would run as formulas; --raw does not")


def _chunks(first: pa.RecordBatch, rest: Iterator[pa.RecordBatch], lines: Lines, threads: int) -> Iterator[memoryview]:
    # The first is made here, so that a short answer starts no thread.
    return chain([lines(first)], in_threads(lines, rest, threads))
