"""Tell the user what was assumed about a text file, wherever it could have been otherwise."""

import re

from evobfs.base.wording import plural, quote
from evobfs.load.detect.dialect import Dialect
from evobfs.load.detect.records import Head
from evobfs.load.detect.sample import Sample
from evobfs.load.job import Job


def remark_on_text(head: Head, dialect: Dialect, sample: Sample, name: str, job: Job) -> None:
    titles = [title for title in dialect.titles if not title.is_marked]
    if titles:
        text = quote((dialect.delimiter or " ").join(titles[0].cells[: titles[0].width]))
        message = f"{name}: skipped {plural(len(titles), 'title line')} (line {titles[0].line}: {text})"
        # A title as wide as a row may be one.
        wide = any(title.filled == dialect.width for title in titles)
        (job.monitor.warn if wide else job.note_once)(message)
    if dialect.header_is_guess:
        job.note_once(f"{name}: took line {dialect.header_line} as a header (see --no-header)")
    if dialect.names and len(dialect.names) < dialect.width and not job.options.columns:
        job.note_once(f"{name}: the rows have more cells than the header; the unnamed ones are ignored")
    if dialect.header_line is None and head.comments and _could_be_row(head.comments[-1], dialect):
        job.monitor.warn(f"{name}: took {quote(head.comments[-1])} as a comment; if it is a row, put a header above it")
    if dialect.names is None and dialect.width < 3 and job.options.header is None and _first_row_is_odd(sample):
        job.note_once(f"{name}: took line {dialect.first.line} as a row; if it is a header, give --header")
    if sample.comments.startswith("% bip "):
        job.monitor.warn(
            f"{name} is bipartite, and KONECT numbers each side from 1: "
            "a source and a target with the same number are read as one node"
        )
    elif sample.comments.startswith("% sym ") and not job.options.undirected:
        job.note_once(f"{name} says that its edges run both ways: you may want --undirected")


def _could_be_row(comment: str, dialect: Dialect) -> bool:
    cells = comment.split(dialect.delimiter or None)
    has_time = any(re.match(r"\s*-?\d", cell) for cell in cells)
    return bool(re.match(r"[#%]\w", comment)) and len(cells) == dialect.width and has_time


def _first_row_is_odd(sample: Sample) -> bool:
    """With the time in a partition, no time shows whether the first line is a row."""
    columns = [sample.column(index).values for index in range(sample.width)]
    others = {value for values in columns for value in values[1:]}
    return not any(values[0] in others or values[0].isdigit() for values in columns if values)
