"""Read CSV, TSV and white-space separated text in batches."""

import re
from collections.abc import Iterator
from functools import partial

from evobfs.base import _cells, limits
from evobfs.errors import InputError, LimitError
from evobfs.load import batch
from evobfs.load.batch import Batch
from evobfs.load.detect.assumptions import remark_on_text
from evobfs.load.detect.columns import Choice
from evobfs.load.detect.dialect import DELIMITER_NAMES, Dialect, detect_dialect
from evobfs.load.detect.records import Head
from evobfs.load.detect.sample import Sample
from evobfs.load.files.encodings import Decoder, LineTooLong
from evobfs.load.files.paths import OpenPart
from evobfs.load.job import Job
from evobfs.load.tokenizer._tokenizer import Splitter, TooManyCells

HEAD_BYTES = 1 << 20
_OPENING_LINE = re.compile(rb'[ \t]*(?:([#%][^\r\n]*)|"?sep=([^\r\n])"?[,;\t ]*)?(?:\r\n?|\n|\Z)')


class TextReader:
    def __init__(self, part: OpenPart, job: Job) -> None:
        self._part, self._job = part, job
        self._name = part.stream.name
        self._decoder = Decoder(part.stream, job.options.encoding)
        self._blocks = iter(self._decoder)
        self._line = 1  # the first that has not been taken from the blocks

    def __iter__(self) -> Iterator[Batch]:
        try:
            yield from self._batches()
        except LineTooLong:
            raise LimitError(
                f"{self._name}, line {self._line} is longer than the limit of {limits.LINE_BYTES >> 20} MiB.\n"
                "An edge list has one row a line: check that this is one."
            ) from None
        except TooManyCells:
            raise LimitError(
                f"{self._name}, line {self._line} or soon after has more than {limits.COLUMNS:,} columns.\n"
                "Cut the file down to its source, target and time."
            ) from None

    def _batches(self) -> Iterator[Batch]:
        head = self._read_head()
        if head is None:
            return
        job, partition = self._job, self._part.partition
        dialect = detect_dialect(head, job.options, job.notation, max(3 - len(partition), 1), self._name)
        if dialect.names is None and job.first_names and len(job.first_names) == dialect.width:
            dialect.names = job.first_names  # a file that `split` cut from a longer one
        job.first_names = job.first_names or dialect.names
        job.record(
            delimiter=DELIMITER_NAMES.get(dialect.delimiter, dialect.delimiter),
            header=dialect.names is not None,
            skipped_lines=(dialect.header_line or dialect.first.line) - 1,
        )
        data = memoryview(head.text)[dialect.first.offset :]
        names = dialect.names and dialect.names + [""] * (dialect.width - len(dialect.names))
        sample = Sample(names, dialect.width, partial(self._sample, data, head, dialect), job.notation)
        sample.comments = "\n".join(head.comments)
        remark_on_text(head, dialect, sample, self._name, job)
        choice, constants = job.choose(sample, partition, self._name)
        splitter = Splitter(dialect.delimiter.encode(), dialect.first.line)
        block: bytes | memoryview | None = data
        while True:
            splitter.feed(block or b"", block is None)
            yield from self._split(splitter, dialect, choice, constants)
            if block is None:
                break
            block = next(self._blocks, None)
        if self._decoder.guessed_legacy:
            job.note_once(f"{self._name} is not UTF-8, so it was read as Windows-1252 (see --encoding)")
        job.record(encoding=self._decoder.encoding or "utf-8")

    def _split(
        self, splitter: Splitter, dialect: Dialect, choice: Choice, constants: dict[int, str]
    ) -> Iterator[Batch]:
        picked = [position for position in choice.positions if position not in constants]
        names = None
        if dialect.names and all(position < len(dialect.names) for position in picked):
            names = [dialect.names[position].encode() for position in picked]
        time = -1 if choice.time in constants else choice.time
        while True:
            try:
                columns, traits, lines = splitter.split(
                    picked, names, dialect.width, time, choice.clock_follows, batch.ROWS
                )
            finally:
                self._line = splitter.line
            if not traits:
                return
            cells = dict(zip(picked, columns, strict=True))
            cells |= {position: _cells.repeated(text, len(traits)) for position, text in constants.items()}
            source, target, times = (cells[position] for position in choice.positions)
            yield Batch(source, target, times, traits, partial(self._place, lines), self._decoder.undecoded)

    def _place(self, lines: memoryview, row: int) -> str:
        return f"{self._name}, line {lines[row]}"

    def _read_head(self) -> Head | None:
        """Pass the skipped, blank and comment lines that open the file, and return what follows."""
        comments: list[str] = []
        declared = None
        text, at = b"", 0
        while True:
            if at == len(text):
                block = next(self._blocks, None)
                if block is None:
                    self._refuse_empty(comments)
                    return None
                text, at = block, 0
                if not text.strip(b"\n"):  # an archive may hold a billion of them
                    self._line, at = self._line + len(text), len(text)
                continue
            if self._line <= self._job.options.skip_lines:
                found = re.compile(rb"[^\r\n]*(?:\r\n?|\n|\Z)").match(text, at)
            elif found := _OPENING_LINE.match(text, at):
                declared = found[2].decode(errors="replace").strip(" ") if found[2] else declared
                if found[1]:
                    comments[1:-9] = []  # only the first and the last few are ever looked at
                    comments.append(found[1][:10_000].decode(errors="replace"))
            if not found:
                break
            at, self._line = found.end(), self._line + 1
        pieces, size, line = [text[at:]], len(text) - at, self._line
        while size < HEAD_BYTES:
            self._line += pieces[-1].count(b"\n") or pieces[-1].count(b"\r")
            if (block := next(self._blocks, None)) is None:
                break
            pieces.append(block)
            size += len(block)
        self._line = line
        return Head(b"".join(pieces), line, size < HEAD_BYTES, comments, declared)

    def _refuse_empty(self, comments: list[str]) -> None:
        if self._job.files > 1 and not self._name.endswith(".parquet"):
            return  # Spark writes empty parts of text
        cause = " apart from comments" if comments else " after --skip-lines" * bool(self._job.options.skip_lines)
        remedy = "Put a header above rows that start with # or %." if comments else "Check what wrote it."
        raise InputError(f"{self._name} is empty{cause}.\n{remedy}")

    def _sample(self, data: memoryview, head: Head, dialect: Dialect, column: int) -> list[str]:
        splitter = Splitter(dialect.delimiter.encode(), dialect.first.line)
        splitter.feed(data, head.is_whole)
        names = [dialect.names[column].encode()] if dialect.names and column < len(dialect.names) else None
        (cells,), traits, _ = splitter.split([column], names, dialect.width, -1, False, len(data))
        values = cells.to_list()
        if sum(_cells.survey(traits)) & _cells.SKIPPED:
            return [value for value, trait in zip(values, traits, strict=True) if not trait & _cells.SKIPPED]
        return values
