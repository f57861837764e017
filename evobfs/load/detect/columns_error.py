"""The error for columns that cannot be told apart: it shows them, and suggests a `--columns`."""

import shlex
from collections.abc import Sequence
from functools import partial
from itertools import combinations

from evobfs.base.wording import escape_controls, plural, quote
from evobfs.errors import InputError
from evobfs.load.detect import column_names
from evobfs.load.detect.choice import ROLE_COUNT, Choice, as_option
from evobfs.load.detect.column_values import is_konect
from evobfs.load.detect.sample import Sample


def unclear_columns(sample: Sample, name: str, taken: Sequence[int]) -> InputError:
    """`taken` has the column of a second time, if there is one."""
    table = _preview(sample)
    if taken and sample.width == ROLE_COUNT:
        return InputError(
            f"{name} has 3 columns, too few for a source, a target and two times:{table}\n"
            "Leave out the option for the second time."
        )
    if sample.width < ROLE_COUNT or (is_konect(sample) and sample.width == ROLE_COUNT):
        remedy = "give the --delimiter" if sample.width < ROLE_COUNT else "name them with --columns 1,2,3"
        return InputError(
            f"{name} has {plural(sample.width, 'column')}, too few for a source, a target and a time:{table}\n"
            f"If it has them, {remedy}."
        )
    option = shlex.quote(as_option(sample, _likeliest(sample.without(taken), taken)))
    return InputError(
        f"{name}: cannot tell which columns are the source, the target and the time:{table}\n"
        f"Name them in that order, for example: --columns {option}"
    )


def _preview(sample: Sample) -> str:
    """A line for each column: its position, name and first values."""
    names = [sample.name(position)[:30] for position in sample.examined]
    width = max(map(len, names), default=0)
    lines = []
    for position, name in enumerate(names):
        values = ", ".join(quote(value, 22) for value in sample.column(position).values[:3])
        lines.append(f"\n  {position + 1:>2}  {escape_controls(name):<{width}}  {values}")
    return "".join(lines)


def _likeliest(sample: Sample, taken: Sequence[int]) -> Choice:
    """A choice that is worth showing, though not sure enough to make."""
    free = [position for position in sample.examined if position not in taken]
    time = max(free, key=partial(_time_score, sample))
    named = [pair for pair in column_names.node_pairs(sample.names or []) if time not in pair]
    if named:
        return Choice.of([*named[0], time])
    pairs = combinations(set(free) - {time}, 2)
    return Choice.of([*max(pairs, key=partial(_pair_score, sample)), time])


def _time_score(sample: Sample, position: int) -> tuple[int, ...]:
    column = sample.column(position)
    named = column_names.time_rank(sample.name(position)) is not None
    signs = column.is_date, column.is_time or column.is_clock, named, column.is_epoch, not column.is_counter
    return *signs, position >= 2, len(column.distinct)


def _pair_score(sample: Sample, pair: tuple[int, int]) -> tuple[bool, float]:
    first, second = map(sample.column, pair)
    return not first.is_date and not second.is_date, len(first.distinct) * first.overlap(second) ** 3
