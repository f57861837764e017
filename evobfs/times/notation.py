"""How times are spelled: what `--time-format` means, and reading a few times outside a column."""

import re
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from evobfs.base import _cells
from evobfs.base.arrays import flat, packed, zeros
from evobfs.base.wording import quote
from evobfs.errors import UsageError
from evobfs.times import _dates, _parse

_EPOCH_DECIMALS = {"epoch-s": 0, "epoch-ms": 3, "epoch-us": 6, "epoch-ns": 9}
_ORDERS = {"day-first": _cells.DAY_FIRST, "month-first": _cells.MONTH_FIRST}
_DECIMAL_MARKS = {"decimal-point": ord("."), "decimal-comma": ord(",")}
_NAMED = [*_EPOCH_DECIMALS, *_ORDERS, *_DECIMAL_MARKS, "label"]
_SHORTHANDS = {"%F": "%Y-%m-%d", "%T": "%H:%M:%S", "%R": "%H:%M", "%D": "%m/%d/%y", "%:z": "%z"}
_RARE_DIRECTIVES = "GVuUWwcxX"


class Stamps(NamedTuple):
    """Times as they were read, one entry a row. _parsed.pxd gives their meaning."""

    major: memoryview
    minor: memoryview
    swap: memoryview


class Notation:
    """A `--time-format`, checked and taken apart for the parser. None stands for every usual spelling."""

    def __init__(self, name: str | None = None) -> None:
        self.name = name
        self.is_label = name == "label"
        self.epoch_decimals = _EPOCH_DECIMALS.get("epoch-s" if name == "%s" else name or "", -1)
        self.order = _ORDERS.get(name or "", 0)
        self.decimal_mark = _DECIMAL_MARKS.get(name or "", 0)
        self.pattern = b""
        self._rare_pattern = self._weekday = ""
        if name is not None and name not in (*_NAMED, "%s"):
            self._set_pattern(name)

    def _set_pattern(self, name: str) -> None:
        pattern = re.sub("%[-:]?.", lambda found: _SHORTHANDS.get(found[0], "%" + found[0][-1]), name.strip())
        used = re.findall("%(.?)", pattern)
        unknown = [code for code in used if not code or code not in _dates.DIRECTIVES + _RARE_DIRECTIVES]
        fault = ""
        if not used:
            fault = "is no pattern"
        elif unknown:
            fault = f"has the unknown directive {quote('%' + unknown[0])}"
        elif len(set(used) - {"%"}) < len(used) - used.count("%"):
            fault = "has a directive twice"
        elif "I" in used and "p" not in used:
            fault = "has the 12-hour %I without %p"
        if fault:
            raise UsageError(
                f"--time-format {quote(name)} {fault}.\n"
                f"Give a strptime pattern such as '%d/%m/%Y %H:%M', or one of {', '.join(_NAMED)}."
            )
        if set(used) & set(_RARE_DIRECTIVES):
            self._rare_pattern = pattern
            # Without a weekday, strptime ignores the week.
            if set(used) & set("UWV") and not set(used) & set("uwaAd"):
                self._rare_pattern, self._weekday = pattern + " %w", " 0" if "U" in used else " 1"
        else:
            self.pattern = pattern.encode(errors="replace")

    def parse(self, cells: _cells.Cells, traits: memoryview, stamps: Stamps) -> None:
        """Fill `stamps` and add to `traits`, for each row that is not skipped."""
        if self._rare_pattern:
            texts = cells.to_list()
            in_iso = {text: self._to_iso(text) for text in set(texts)}
            cells = _cells_of([in_iso[text] for text in texts])
        _parse.parse(cells, self, traits, stamps)

    def _to_iso(self, text: str) -> str:
        try:
            moment = datetime.strptime(text + self._weekday, self._rare_pattern)
        except (ValueError, re.error):
            return "?"
        return (moment if re.search("%[HIcX]", self._rare_pattern) else moment.date()).isoformat()

    def read(self, texts: Sequence[str]) -> tuple[memoryview, Stamps]:
        """Return the traits and the stamps of a few times."""
        count = len(texts)
        cells, traits = _cells_of(texts), zeros("I", count)
        stamps = Stamps(zeros("q", count), zeros("i", count), zeros("h", count))
        _cells.screen(cells, traits, False)
        self.parse(cells, traits, stamps)
        return traits, stamps

    def huge_number(self, text: str) -> Decimal:
        """The exact value of a cell that has the trait HUGE."""
        if self.decimal_mark:
            text = text.replace("." if self.decimal_mark == ord(",") else ",", "")
        return Decimal(re.sub(r"[\s']", "", text).replace(",", "."))


def _cells_of(texts: Sequence[str]) -> _cells.Cells:
    encoded = [text.strip().encode(errors="replace") for text in texts]
    offsets = packed("i", accumulate(map(len, encoded), initial=0))
    return _cells.Cells(flat(b"".join(encoded), "B"), offsets[:-1], offsets[1:])


def label_key(label: str) -> tuple[list[tuple[int, str]], str]:
    """Natural order: runs of digits compare by value, so t2 comes before t10."""
    parts = re.split("([0-9]+)", label)
    numbers = [part.lstrip("0") for part in parts]
    return [(len(numbers[i]), numbers[i]) if i % 2 else (0, part) for i, part in enumerate(parts)], label
