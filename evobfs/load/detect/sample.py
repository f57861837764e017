"""The first rows of a table, and what their values show about each column."""

import re
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import pairwise

from evobfs.base import _cells
from evobfs.times.notation import Notation


def readable(texts: Sequence[str], notation: Notation) -> list[bool]:
    """Whether each text is a time, in the user's notation or any usual one."""
    usual, _ = Notation().read(texts)
    given = notation.read(texts)[0] if notation.name and not notation.is_label else usual
    return [not first & second & _cells.SKIPPED for first, second in zip(usual, given, strict=True)]


class Column:
    def __init__(self, cells: list[str], notation: Notation) -> None:
        self.values = list(filter(None, cells))
        self._notation = notation
        self._spread = self.values[:: len(self.values) // 500 + 1]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.values)

    def _mostly(self, found: Sequence[object]) -> bool:
        return bool(found) and 2 * sum(map(bool, found)) >= len(found)

    @cached_property
    def is_time(self) -> bool:
        return self._notation.is_label or self._mostly(readable(self._spread, self._notation))

    @cached_property
    def is_date(self) -> bool:
        notation = self._notation if self._notation.pattern else Notation()
        return self._mostly([t & (_cells.ZONED | _cells.UNZONED) for t in notation.read(self._spread)[0]])

    @cached_property
    def is_clock(self) -> bool:
        return self._mostly([re.match(r"\d\d?:\d\d", value) for value in self._spread])

    @cached_property
    def _numbers(self) -> list[float]:
        traits, (major, minor, _) = Notation().read(self._spread)
        return [major[i] * 0.1 ** minor[i] for i, trait in enumerate(traits) if trait & _cells.NUMBER]

    @property
    def is_epoch(self) -> bool:
        """Whether these could be seconds, or finer, from 1970, or dates such as 20240131."""
        return bool(self._numbers) and all(n >= 1e8 or 1.8e7 <= n <= 2.1e7 for n in self._numbers)

    @property
    def is_year(self) -> bool:
        return bool(self._numbers) and all(1600 <= n <= 2100 and n % 1 == 0 for n in self._numbers)

    @property
    def is_rising(self) -> bool:
        return len(set(self._numbers)) > 1 and all(a <= b for a, b in pairwise(self._numbers))

    @property
    def is_counter(self) -> bool:
        """Whether these are the row numbers."""
        first = self.values[:1000]
        return len(first) > 1 and any(first == [str(n + i) for i in range(len(first))] for n in (0, 1))

    def coincides(self, other: "Column") -> bool:
        """Whether some row has the same value in both."""
        return any(map(str.__eq__, self.values, other.values))

    def sharing(self, other: "Column") -> float:
        """The share of the two columns' values that both have."""
        both = len(self.distinct & other.distinct)
        return both and both / (len(self.distinct) + len(other.distinct) - both)


class Sample:
    """`names` is None for a file without a header. A column's values are fetched when first needed."""

    def __init__(
        self, names: list[str] | None, width: int, fetch: Callable[[int], list[str]], notation: Notation
    ) -> None:
        self.names, self.width, self._notation = names, width, notation
        self.column = cache(lambda index: Column(fetch(index), notation))
        self.comments = ""

    def name(self, index: int) -> str:
        return self.names[index] if self.names and index < len(self.names) else ""

    def with_constants(self, constants: dict[str, str]) -> "Sample":
        """The same sample with more columns, each of one value."""
        values = list(constants.values())

        def fetch(index: int) -> list[str]:
            return self.column(index).values if index < self.width else [values[index - self.width]]

        names = [*(self.names or [""] * self.width), *constants]
        return Sample(names, len(names), fetch, self._notation)
