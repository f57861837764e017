"""How many rows had each flag, with the first of them as an example for messages."""

from collections.abc import Callable
from typing import NamedTuple

from evobfs.base import _flags
from evobfs.base.wording import quote


class Example(NamedTuple):
    row: int
    location: str
    text: str  # its time, or the line if that could not be split into cells
    flag: int

    def __str__(self) -> str:
        return f"{self.location} has {quote(self.text)}"


class FlagCounts:
    def __init__(self) -> None:
        self.rows = 0
        self._counts: dict[int, int] = {}
        self._examples: dict[int, Example] = {}

    def add(self, flags: memoryview, locate: Callable[[int], str], text_of: Callable[[int], str]) -> None:
        """Count a batch of rows. The two functions describe a row of it."""
        for flag, (count, row) in _flags.count(flags).items():
            self._counts[flag] = self._counts.get(flag, 0) + count
            if flag not in self._examples:
                self._examples[flag] = Example(self.rows + row, locate(row), text_of(row)[:200], flag)
        self.rows += len(flags)

    def count(self, mask: int) -> int:
        return sum(count for flag, count in self._counts.items() if flag & mask)

    def first(self, mask: int) -> Example:
        return min(example for flag, example in self._examples.items() if flag & mask)

    def reclassify(self, mask: int, new_flag: int) -> None:
        """Count the rows of some flags under another one instead."""
        count = self.count(mask | new_flag)
        self._examples[new_flag] = self.first(mask | new_flag)._replace(flag=new_flag)
        self._counts = {flag: rows for flag, rows in self._counts.items() if not flag & mask}
        self._counts[new_flag] = count
