"""Find the column of each condition in each part file."""

from typing import NamedTuple

from evobfs.base.options import ReadOptions
from evobfs.base.wording import listing, quote
from evobfs.errors import UsageError
from evobfs.load.detect.columns_option import find_column
from evobfs.load.detect.sample import Sample
from evobfs.load.where.condition import Condition, parse_condition


class ColumnCondition(NamedTuple):
    condition: Condition
    position: int | None  # None for a partition
    constant: str = ""  # the partition's value


class ConditionColumns:
    def __init__(self, options: ReadOptions) -> None:
        self._splits = [parse_condition(text) for text in options.where]
        self._missing = options.missing
        self._names_in_first_part: dict[str, str] = {}  # of the columns that are given by position

    def are_among(self, names: set[str]) -> bool:
        """Whether each condition may be about one of these case-folded names."""
        return all(
            any(split.column.casefold() in names or split.column.isdecimal() for split in splits)
            for splits in self._splits
        )

    def find(self, own: Sample, partition: dict[str, str], part: str) -> tuple[ColumnCondition, ...]:
        sample = own.with_constants(partition) if partition else own
        values = ["" if value in self._missing else value for value in partition.values()]
        found = []
        for splits in self._splits:
            condition = _choose_split(splits, sample, part)
            position = self._position(condition.column, sample, part)
            if position < own.width:
                found.append(ColumnCondition(condition, position))
            else:
                found.append(ColumnCondition(condition, None, values[position - own.width]))
        return tuple(found)

    def _position(self, column: str, sample: Sample, part: str) -> int:
        """A position counts in the first part. Later ones may have that column elsewhere."""
        if not column.isdecimal():
            return find_column(sample, column, part, "--where")
        name, names = self._names_in_first_part.get(column), sample.names or []
        if name and any(names):
            return find_column(sample, name, part, "--where")
        position = find_column(sample, column, part, "--where")
        if names.count(name := sample.name(position)) == 1 and not name.isdecimal():
            self._names_in_first_part.setdefault(column, name)
        return position


def _choose_split(splits: list[Condition], sample: Sample, part: str) -> Condition:
    """The one with the longest name that a column has."""
    names = {name.strip().casefold(): name for name in sample.names or () if name}
    known = [split for split in splits if split.column.casefold() in names or split.column.isdecimal()]
    if usable := [split for split in known if not split.problem]:
        return usable[-1]
    if known and known[-1].problem:
        raise known[-1].problem
    if not names:
        return splits[0]  # for `find_column` to refuse
    raise _missing_column(splits[0], names, part)


def _missing_column(condition: Condition, names: dict[str, str], part: str) -> UsageError:
    from difflib import get_close_matches

    wanted = condition.column.casefold()
    close = get_close_matches(wanted, names) or [name for name in names if wanted in name][:3]
    suggestion = f"Did you mean {' or '.join(quote(names[name]) for name in close)}? " if close else ""
    return UsageError(
        f"{part} has no column {quote(condition.column)} for --where.\n"
        f"{suggestion}Its columns are {listing(list(names.values()), 40)}."
    )
