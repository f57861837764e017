"""What the readers of one input's part files share."""

from dataclasses import dataclass, field
from typing import Any

from evobfs.base.monitor import Monitor
from evobfs.base.options import ReadOptions
from evobfs.base.wording import quote
from evobfs.errors import InputError, UsageError
from evobfs.load.batch import Reading
from evobfs.load.detect.columns import Choice, choose_columns, describe_guess, spelled
from evobfs.load.detect.partitions import partition_columns
from evobfs.load.detect.sample import Sample
from evobfs.times.notation import Notation


@dataclass
class Job:
    options: ReadOptions
    monitor: Monitor
    files: int = 1
    first_names: list[str] | None = None
    _facts: dict[str, Any] = field(default_factory=dict)
    _first: tuple[str, list[str] | None, int, Choice] | None = None
    _notes: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.notation = Notation(self.options.time_format)

    @property
    def reading(self) -> Reading:
        return Reading(files=self.files, **self._facts)

    def record(self, **facts: Any) -> None:
        """Set fields of the Reading, unless an earlier part did."""
        self._facts = facts | self._facts

    def note_once(self, message: str) -> None:
        """Give a note, but not again for each of a thousand parts."""
        ending = message[-24:]
        if ending not in self._notes:
            self._notes.add(ending)
            self.monitor.note(message)

    def choose(self, sample: Sample, partition: dict[str, str], name: str) -> tuple[Choice, dict[int, str]]:
        """Return a part's three columns, and the values of those that are in its folder's name.

        Later parts follow the first, so that no two are read in different ways.
        """
        width = sample.width
        extra = partition_columns(partition, sample, bool(self.options.columns))
        if extra:
            sample = sample.with_constants(extra)
        if self._first is None:
            choice = choose_columns(sample, self.options.columns, name)
            self._first = name, sample.names, sample.width, choice
            self.record(columns=spelled(sample, choice))
            if choice.guessed:
                self.monitor.note(describe_guess(sample, choice, name))
        else:
            choice = self._as_in_first(sample, name)
        values = list(extra.values())
        constants = {c: values[c - width] for c in choice.positions if c >= width}
        if len(constants) == 3:
            raise UsageError("--columns names only partitions.\nName at least one column of the files.")
        if choice.clock_follows and choice.time + 1 >= width:
            raise UsageError("a clock time in a partition cannot be joined to a date.\nName one in --columns.")
        return choice, constants

    def _as_in_first(self, sample: Sample, name: str) -> Choice:
        assert self._first is not None
        first_name, names, width, choice = self._first
        if (names, width) == (sample.names, sample.width) or (
            self.options.columns and not names and not sample.names and max(choice.positions) < sample.width
        ):
            return choice
        if names and sample.names:
            wanted = [names[c].casefold() for c in choice.positions]
            here = [text.casefold() for text in sample.names]
            if all(text and here.count(text) == 1 for text in wanted) and not choice.clock_follows:
                source, target, time = map(here.index, wanted)
                return Choice(source, target, time)
        raise InputError(
            f"{name} does not have the columns of {first_name} ({quote(self._facts['columns'])}).\n"
            "Give a quoted glob that matches only the parts of the edge list, such as 'folder/part-*'."
        )
