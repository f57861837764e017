"""Choose the source, target and time columns: as told, by their names, or by their values."""

import shlex
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from evobfs.base.wording import listing, literal, plural, quote
from evobfs.errors import InputError, UsageError
from evobfs.load.detect import column_names
from evobfs.load.detect.column_values import guess_layout, is_konect, pick_time
from evobfs.load.detect.sample import Sample

_ARROWS = {"->", "-->", "=>", "--", "→"}
_LOOKED_AT = 40  # columns whose values are examined


class Choice(NamedTuple):
    """Positions from 0."""

    source: int
    target: int
    time: int
    clock_follows: bool = False  # the time is a date, and the next column holds its clock time
    guessed: bool = False

    @property
    def positions(self) -> tuple[int, int, int]:
        return self.source, self.target, self.time

    @property
    def read(self) -> tuple[int, ...]:
        return (*self.positions, self.time + 1) if self.clock_follows else self.positions


def choose_columns(sample: Sample, wanted: Sequence[str] | None, name: str) -> Choice:
    if wanted:
        return _as_told(sample, wanted, name)
    choice = _by_names(sample) if sample.names else _by_values(sample)
    if choice is None:
        raise _cannot_tell(sample, name)
    clock = choice.time + 1
    if clock < sample.width and clock not in choice.positions and _is_date_and_clock(sample, choice.time):
        return choice._replace(clock_follows=True, guessed=True)
    return choice


def spelled(sample: Sample, choice: Choice) -> str:
    """The choice as `--columns` would take it."""

    def spell(position: int) -> str:
        name = sample.name(position)
        usable = name and "," not in name and not name.isdecimal() and name.isprintable()
        return name if usable and (sample.names or []).count(name) == 1 else str(position + 1)

    return ",".join(map(spell, choice.positions)) + (f"+{spell(choice.time + 1)}" if choice.clock_follows else "")


def describe_guess(sample: Sample, choice: Choice, name: str) -> str:
    source, target, time = (
        quote(sample.name(position)) if sample.name(position) else f"column {position + 1}"
        for position in choice.positions
    )
    option = shlex.quote(spelled(sample, choice))
    return f"{name}: took {source} as source, {target} as target and {time} as time (--columns {option})"


def _as_told(sample: Sample, wanted: Sequence[str], name: str) -> Choice:
    date, plus, clock = wanted[2].partition("+")
    joined = bool(plus) and wanted[2] not in (sample.names or [])
    source, target, time = (_find(sample, text, name) for text in (*wanted[:2], date if joined else wanted[2]))
    if joined and _find(sample, clock, name) != time + 1:
        raise UsageError(f"--columns joins {quote(wanted[2])}, which are not side by side.\nGive just the date.")
    if len({source, target, time, time + joined}) < 3 + joined:
        raise UsageError("--columns names one column twice.\nGive three: source, target and time.")
    return Choice(source, target, time, joined)


def _find(sample: Sample, text: str, name: str) -> int:
    names = sample.names or []
    if text == "0":
        raise UsageError("--columns has the position 0.\nCount the columns from 1.")
    if text.isdecimal() and len(text) < 9 and 1 <= int(text) <= sample.width:
        return int(text) - 1
    found = [i for i, column in enumerate(names) if column == text]
    found = found or [i for i, column in enumerate(names) if column.strip().casefold() == text.casefold()]
    if len(found) == 1:
        return found[0]
    if found:
        raise UsageError(f"{name} has {len(found)} columns named {quote(text)}.\nGive --columns positions.")
    if names:
        remedy = f"Its columns are {listing(names, 40)}. Give --columns three names, or positions from 1."
    else:
        remedy = f"It has no header, and {plural(sample.width, 'column')}. Give --columns positions from 1."
    raise UsageError(f"{name} has no column {quote(text)}.\n{remedy}")


def _usable(sample: Sample) -> list[int]:
    """The columns that are neither empty nor an index."""
    columns = [c for c in range(min(sample.width, _LOOKED_AT)) if sample.name(c) or sample.column(c).values]
    if not sample.names and len(columns) > 3:
        return [c for c in columns if not sample.column(c).distinct <= _ARROWS]
    if len(columns) > 3:
        return [c for c in columns if not column_names.is_index(sample.name(c)) or sample.column(c).is_date]
    return columns


def _by_values(sample: Sample) -> Choice | None:
    usable = _usable(sample)
    layout = guess_layout(sample, usable)
    if layout is None or column_names.is_weight(sample.name(layout[2])):
        return None
    return Choice(*layout, guessed=True)


def _by_names(sample: Sample) -> Choice | None:
    names = sample.names or []
    pairs = column_names.node_pairs(names)
    if len(pairs) > 1:
        return None
    nodes = pairs[0] if pairs else ()
    ranks = {c: column_names.time_rank(name) for c, name in enumerate(names) if c not in nodes}
    named_times = {c: rank for c, rank in ranks.items() if rank is not None}
    if not nodes and not named_times:
        choice = _by_values(sample)
        contrary = choice and (
            column_names.role(sample.name(choice.source)) == "target"
            or column_names.role(sample.name(choice.target)) == "source"
            or column_names.role(sample.name(choice.time))
        )
        return None if contrary else choice
    time = _best_time(sample, named_times, nodes) if named_times else _unnamed_time(sample, nodes)
    if time is None:
        return None
    if nodes:
        plain = all(len(column_names.words(names[c])) == 1 for c in nodes) or len(names) == 3
        rivals = sum(column_names.role(name) is not None for name in names) > 2 or len(named_times) != 1
        weak = named_times.get(time) == column_names.WEAK and len(names) > 3
        return Choice(nodes[0], nodes[1], time, guessed=rivals or weak or not plain)
    others = [c for c in _usable(sample) if c not in named_times and not column_names.is_weight(sample.name(c))]
    if len(others) != 2:
        return None
    roles = [column_names.role(sample.name(c)) for c in others]
    if roles[0] and roles[0] == roles[1]:
        return None
    source, target = reversed(others) if roles[0] == "target" or roles[1] == "source" else others
    return Choice(source, target, time, guessed=True)


def _is_date_and_clock(sample: Sample, date: int) -> bool:
    if sample.names and column_names.time_rank(sample.name(date + 1)) != 0:
        return False
    values = sample.column(date)
    return sample.column(date + 1).is_clock and values.is_date and ":" not in values.values[0]


def _best_time(sample: Sample, ranks: dict[int, int], nodes: Sequence[int]) -> int | None:
    column, top = sample.column, min(ranks.values())
    if len(ranks) == 1 and top < column_names.WEAK:
        return next(iter(ranks))
    candidates = list(ranks)[:_LOOKED_AT]
    clocks = [c for c in candidates if column(c).is_clock and ranks[c] == 0]
    if clocks:
        return clocks[0] - 1 if clocks[0] - 1 in ranks and _is_date_and_clock(sample, clocks[0] - 1) else None
    best = [c for c in candidates if ranks[c] == top]
    if len(best) > 1:
        best = [c for c in best if column(c).is_time]
    if len(best) != 1:
        return None
    if column(best[0]).is_date or column(best[0]).is_epoch:
        return best[0]
    # Beside a column of dates, small numbers under "time" or "travel_time" may be durations.
    rivals = [c for c in _usable(sample) if c not in nodes] if top == column_names.WEAK else candidates
    return None if any(column(c).is_date or (c in ranks and column(c).is_epoch) for c in rivals) else best[0]


def _unnamed_time(sample: Sample, nodes: Sequence[int]) -> int | None:
    others = [c for c in _usable(sample) if c not in nodes]
    time = pick_time(sample, others)
    if time is None or len(others) == 1:
        return time
    return time if sample.column(time).is_date or sample.column(time).is_epoch else None


def _cannot_tell(sample: Sample, name: str) -> InputError:
    shown = range(min(sample.width, _LOOKED_AT))
    table = "".join(
        f"\n  {c + 1:>2}  {literal(sample.name(c)[:30]):<{max(len(sample.name(k)[:30]) for k in shown)}}  "
        + ", ".join(quote(value, 22) for value in sample.column(c).values[:3])
        for c in shown
    )
    if sample.width < 3 or (is_konect(sample) and sample.width == 3):
        return InputError(
            f"{name} has {plural(sample.width, 'column')}, too few for a source, a target and a time:{table}\n"
            "If it has them, name them with --columns, or what lies between them with --delimiter."
        )
    option = shlex.quote(spelled(sample, _likeliest(sample)))
    return InputError(
        f"{name}: cannot tell which columns are the source, the target and the time:{table}\n"
        f"Name them in that order, for example: --columns {option}"
    )


def _likeliest(sample: Sample) -> Choice:
    """A choice that is worth showing, though not sure enough to make."""
    column = sample.column
    columns = range(min(sample.width, _LOOKED_AT))

    def time_score(c: int) -> tuple[int, ...]:
        named = column_names.time_rank(sample.name(c)) is not None
        signs = column(c).is_date, column(c).is_time, named, column(c).is_epoch, not column(c).is_counter
        return *signs, c >= 2, len(column(c).distinct)

    def pair_score(pair: tuple[int, int]) -> tuple[bool, float]:
        first, second = map(column, pair)
        return not first.is_date and not second.is_date, len(first.distinct) * first.sharing(second) ** 3

    time = max(columns, key=time_score)
    named = [pair for pair in column_names.node_pairs(sample.names or []) if time not in pair]
    source, target = named[0] if named else max(combinations(set(columns) - {time}, 2), key=pair_score)
    return Choice(source, target, time)
