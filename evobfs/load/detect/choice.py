"""Which columns have which role, and how to show that to the user."""

import shlex
from collections.abc import Sequence
from typing import NamedTuple

from evobfs.base.wording import quote
from evobfs.load.detect.sample import Sample

# The columns of one role, counted from 0. Several are joined, as a date and its clock time are.
Positions = tuple[int, ...]
ROLE_COUNT = 3  # that every edge list has: source, target and time


class Choice(NamedTuple):
    source: Positions
    target: Positions
    time: Positions
    guessed: bool = False

    @classmethod
    def of(cls, positions: Sequence[int], *, guessed: bool = False) -> "Choice":
        """The choice of one column for each role."""
        source, target, time = positions
        return cls((source,), (target,), (time,), guessed)

    @property
    def roles(self) -> list[Positions]:
        return [self.source, self.target, self.time]

    @property
    def joined(self) -> list[Positions]:
        """The roles that have several columns."""
        return [role for role in self.roles if len(role) > 1]

    @property
    def positions(self) -> list[int]:
        return [position for role in self.roles for position in role]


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
