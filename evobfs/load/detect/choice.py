"""Which columns have which role, and how to show that to the user."""

import shlex
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from evobfs.base.options import EdgeKind
from evobfs.base.wording import quote
from evobfs.load.detect.sample import Sample

# The columns of one role, counted from 0. Several are joined, as a date and its clock time are.
Positions = tuple[int, ...]
ROLE_COUNT = 3  # that every edge list has: source, target and time


class _Meaning(NamedTuple):
    edge_kind: EdgeKind
    is_length: bool
    twin: str


_SECOND_TIMES = {
    "--arrival": _Meaning("trip", is_length=False, twin="--travel-time"),
    "--travel-time": _Meaning("trip", is_length=True, twin="--arrival"),
    "--end": _Meaning("contact", is_length=False, twin="--duration"),
    "--duration": _Meaning("contact", is_length=True, twin="--end"),
}


class SecondTime(NamedTuple):
    """What makes a row a trip or a contact."""

    option: str  # that names such a column, whether or not the user gave it
    columns: Positions
    unit: str | None = None  # of a length, if it is named
    end_excluded: bool = False

    @property
    def edge_kind(self) -> EdgeKind:
        return _SECOND_TIMES[self.option].edge_kind

    @property
    def is_length(self) -> bool:
        return _SECOND_TIMES[self.option].is_length

    @property
    def twin(self) -> str:
        """The option that takes a length where this one takes a time, and the reverse."""
        return _SECOND_TIMES[self.option].twin

    @property
    def name(self) -> str:
        return self.option.removeprefix("--").replace("-", " ")

    @property
    def noun(self) -> str:
        return f"{'a' if self.is_length else 'an'} {self.name}"


class Choice(NamedTuple):
    source: Positions
    target: Positions
    time: Positions
    guessed: bool = False
    second: SecondTime | None = None

    @classmethod
    def of(cls, positions: Sequence[int], *, guessed: bool = False) -> "Choice":
        """The choice of one column for each role."""
        source, target, time = positions
        return cls((source,), (target,), (time,), guessed)

    @property
    def roles(self) -> list[Positions]:
        """Those that `--columns` names."""
        return [self.source, self.target, self.time]

    @property
    def all_roles(self) -> list[Positions]:
        return [*self.roles, self.second.columns] if self.second else self.roles

    @property
    def joined(self) -> list[Positions]:
        """The roles that have several columns."""
        return [role for role in self.all_roles if len(role) > 1]

    @property
    def positions(self) -> list[int]:
        """Each column once, though two times may share a date."""
        return list(dict.fromkeys(position for role in self.all_roles for position in role))

    def moved(self, new_positions: Mapping[int, int]) -> "Choice":
        """The same choice in a file whose columns are in another order."""
        source, target, time, *others = (tuple(new_positions[old] for old in role) for role in self.all_roles)
        second = self.second._replace(columns=others[0]) if self.second else None
        return self._replace(source=source, target=target, time=time, second=second)


def as_option(sample: Sample, choice: Choice) -> str:
    """The choice as `--columns` would take it."""
    return ",".join("+".join(_name_or_number(sample, position) for position in role) for role in choice.roles)


def _name_or_number(sample: Sample, position: int) -> str:
    name = sample.name(position)
    usable = name and "," not in name and not name.isdecimal() and name.isprintable()
    return name if usable and (sample.names or []).count(name) == 1 else str(position + 1)


def describe_guess(sample: Sample, choice: Choice, name: str) -> str:
    source, target, time = (_describe(sample, role[0]) for role in choice.roles)
    option = shlex.quote(as_option(sample, choice))
    return f"{name}: took {source} as source, {target} as target and {time} as time (--columns {option})"


def _describe(sample: Sample, position: int) -> str:
    name = sample.name(position)
    return quote(name) if name else f"column {position + 1}"
