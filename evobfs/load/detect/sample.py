"""The first rows of a table, and what their values show about each column."""

import re
from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial
from itertools import pairwise

from evobfs.base import _flags
from evobfs.times.notation import Notation

MAX_EXAMINED = 40  # columns whose values are looked at


def readable(texts: Sequence[str], notation: Notation) -> list[bool]:
    """Whether each text is a time, in the user's notation or any usual one."""
    usual, _ = Notation().read(texts)
    given = notation.read(texts)[0] if notation.name and not notation.is_label else usual
    return [not first & second & _flags.SKIPPED for first, second in zip(usual, given, strict=True)]


def _mostly(found: Sequence[object]) -> bool:
    return bool(found) and 2 * sum(map(bool, found)) >= len(found)


class Column:
    def __init__(self, cells: list[str], notation: Notation, clocks_are_dates: bool = False) -> None:
        self.values = list(filter(None, cells))
        self._notation, self._clocks_are_dates = notation, clocks_are_dates
        self._subsample = self.values[:: len(self.values) // 500 + 1]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.values)

    @cached_property
    def is_time(self) -> bool:
        if self._is_dateless and not self._notation.is_label:
            return self._clocks_are_dates
        return self._notation.is_label or _mostly(readable(self._subsample, self._notation))

    @cached_property
    def _is_dateless(self) -> bool:
        return _mostly([flags & _flags.DATELESS for flags in self._notation.read(self._subsample)[0]])

    @cached_property
    def is_date(self) -> bool:
        if self._clocks_are_dates and self._is_dateless:
            return True
        notation = self._notation if self._notation.pattern else Notation()
        return _mostly([t & (_flags.ZONED | _flags.UNZONED) for t in notation.read(self._subsample)[0]])

    @cached_property
    def is_clock(self) -> bool:
        return _mostly([re.match(r"\d\d?:\d\d", value) for value in self._subsample])

    @cached_property
    def _numbers(self) -> list[float]:
        flags, parsed = Notation().read(self._subsample)
        return [parsed.values[i] * 0.1 ** parsed.fractions[i] for i, flag in enumerate(flags) if flag & _flags.NUMBER]

    @property
    def is_epoch(self) -> bool:
        """Whether these could be seconds, or finer, from 1970, or dates such as 20240131."""
        return bool(self._numbers) and all(n >= 1e8 or 1.8e7 <= n <= 2.1e7 for n in self._numbers)

    @property
    def is_year(self) -> bool:
        return bool(self._numbers) and all(1600 <= n <= 2100 and n % 1 == 0 for n in self._numbers)

    @property
    def is_ascending(self) -> bool:
        return len(set(self._numbers)) > 1 and all(a <= b for a, b in pairwise(self._numbers))

    @property
    def is_counter(self) -> bool:
        """Whether these are the row numbers."""
        first = self.values[:1000]
        return len(first) > 1 and any(first == [str(n + i) for i in range(len(first))] for n in (0, 1))

    def coincides(self, other: "Column") -> bool:
        """Whether some row has the same value in both."""
        return any(map(str.__eq__, self.values, other.values))

    def overlap(self, other: "Column") -> float:
        """The share of the two columns' values that both have: their Jaccard index."""
        both = len(self.distinct & other.distinct)
        if not both:
            return 0
        return both / (len(self.distinct) + len(other.distinct) - both)


class Sample:
    """`names` is None for a file without a header. A column's values are fetched when first needed."""

    def __init__(
        self,
        names: list[str] | None,
        width: int,
        fetch: Callable[[int], list[str]],
        notation: Notation,
        comments: str = "",
        clocks_are_dates: bool = False,
    ) -> None:
        self.names, self.width, self._notation = names, width, notation
        self.column = cache(lambda index: Column(fetch(index), notation, clocks_are_dates))
        self.comments = comments  # those that open a text file
        self._fetch = fetch
        self.examined = range(min(width, MAX_EXAMINED))

    def name(self, index: int) -> str:
        return self.names[index] if self.names and index < len(self.names) else ""

    def with_empty(self, texts: Sequence[str]) -> "Sample":
        """The same sample, in which the cells with these texts are empty."""

        def fetch(index: int) -> list[str]:
            return ["" if cell in texts else cell for cell in self._fetch(index)]

        return Sample(self.names, self.width, fetch, self._notation, self.comments)

    def without(self, positions: Sequence[int]) -> "Sample":
        """The same sample, in which these columns have neither name nor values."""
        names = self.names and ["" if index in positions else name for index, name in enumerate(self.names)]

        def fetch(index: int) -> list[str]:
            return [] if index in positions else self.column(index).values

        return Sample(names, self.width, fetch, self._notation, self.comments)

    def with_clocks_as_dates(self) -> "Sample":
        """The same sample, in which clock times are as sure a sign of the time as dates are."""
        fetch = partial(self._values_or_constant, [])
        return Sample(self.names, self.width, fetch, self._notation, self.comments, clocks_are_dates=True)

    def with_constants(self, constants: dict[str, str]) -> "Sample":
        """The same sample with more columns, each of one value."""
        fetch = partial(self._values_or_constant, list(constants.values()))
        names = [*(self.names or [""] * self.width), *constants]
        return Sample(names, len(names), fetch, self._notation)

    def _values_or_constant(self, constants: list[str], index: int) -> list[str]:
        return self.column(index).values if index < self.width else [constants[index - self.width]]
