"""Choose the source, target and time columns: by `--columns`, by their names, or by their values."""

from collections.abc import Sequence

from evobfs.errors import UsageError
from evobfs.load.detect import column_names
from evobfs.load.detect.choice import ROLE_COUNT, Choice, SecondTime
from evobfs.load.detect.column_values import guess_layout, pick_time
from evobfs.load.detect.columns_error import unclear_columns
from evobfs.load.detect.columns_option import resolve_columns
from evobfs.load.detect.sample import MAX_EXAMINED, Sample

_ARROWS = {"->", "-->", "=>", "--", "→"}


def choose_columns(sample: Sample, wanted: Sequence[str] | None, name: str, second: SecondTime | None = None) -> Choice:
    taken = second.columns if second else ()
    if wanted:
        choice = resolve_columns(sample, wanted, name)
    else:
        found = _detect(sample.without(taken) if taken else sample)
        if len(taken) > 1 and (found is None or _holds_clocks(sample, found.time)):
            found = _detect(sample.without(taken[1:]))  # the two times share their date
        if found is None or set(taken[-1:]) & set(found.positions):
            raise unclear_columns(sample, name, taken[-1:])
        choice = found
    if second and (taken[-1] in choice.positions or taken[0] in (*choice.source, *choice.target)):
        raise UsageError(
            f"{second.option} names a column that is also the source, the target or the time.\nGive it another."
        )
    return choice._replace(second=second)


def _holds_clocks(sample: Sample, positions: Sequence[int]) -> bool:
    return all(sample.column(position).is_clock for position in positions)


def _detect(sample: Sample) -> Choice | None:
    """Clock times are the time only where nothing else is: beside other times they may be lengths."""
    choice = _by_names_or_values(sample)
    if choice and not (choice.guessed and any(_holds_clocks(sample, role) for role in choice.roles[:2])):
        return choice
    columns = [sample.column(position) for position in sample.examined]
    if any(column.is_clock for column in columns) and not any(column.is_date for column in columns):
        return _by_names_or_values(sample.with_clocks_as_dates())
    return choice


def _by_names_or_values(sample: Sample) -> Choice | None:
    choice = _by_names(sample, sample.names) if sample.names else _by_values(sample)
    if choice is None:
        return None
    date = choice.time[0]
    clock = date + 1
    if clock < sample.width and clock not in choice.positions and _is_date_and_clock(sample, date):
        return choice._replace(time=(date, clock), guessed=True)
    return choice


def _usable(sample: Sample) -> list[int]:
    """The columns that are neither empty nor an index."""
    columns = [c for c in sample.examined if sample.name(c) or sample.column(c).values]
    if len(columns) <= ROLE_COUNT:
        return columns
    if not sample.names:
        return [c for c in columns if not sample.column(c).distinct <= _ARROWS]
    return [c for c in columns if not column_names.is_index(sample.name(c)) or sample.column(c).is_date]


def _by_values(sample: Sample) -> Choice | None:
    layout = guess_layout(sample, _usable(sample))
    if layout is None:
        return None
    *_, time = layout
    return None if column_names.is_weight(sample.name(time)) else Choice.of(layout, guessed=True)


def _by_names(sample: Sample, names: list[str]) -> Choice | None:
    pairs = column_names.node_pairs(names)
    if len(pairs) > 1:
        return None
    nodes = pairs[0] if pairs else ()
    ranks = {c: column_names.time_rank(name) for c, name in enumerate(names) if c not in nodes}
    named_times = {c: rank for c, rank in ranks.items() if rank is not None}
    if not nodes and not named_times:
        choice = _by_values(sample)
        return None if choice and _names_contradict(sample, choice) else choice
    time = _best_time(sample, named_times, nodes) if named_times else _unnamed_time(sample, nodes)
    if time is None:
        return None
    if not nodes:
        return _with_remaining_nodes(sample, time, named_times)
    has_others = len(names) > ROLE_COUNT
    plain = all(len(column_names.words(names[c])) == 1 for c in nodes) or len(names) == ROLE_COUNT
    rivals = sum(column_names.role(name) is not None for name in names) > 2 or len(named_times) != 1
    weak = named_times.get(time) == column_names.WEAK and has_others
    return Choice.of([*nodes, time], guessed=rivals or weak or not plain)


def _names_contradict(sample: Sample, choice: Choice) -> bool:
    source, target, time = (column_names.role(sample.name(position)) for position in choice.positions)
    return source == "target" or target == "source" or time is not None


def _with_remaining_nodes(sample: Sample, time: int, named_times: dict[int, int]) -> Choice | None:
    """Beside a named time, the only two columns that are left are the nodes."""
    others = [c for c in _usable(sample) if c not in named_times and not column_names.is_weight(sample.name(c))]
    if len(others) != 2:
        return None
    first, second = (column_names.role(sample.name(c)) for c in others)
    if first and first == second:
        return None
    if first == "target" or second == "source":
        others.reverse()
    return Choice.of([*others, time], guessed=True)


def _is_date_and_clock(sample: Sample, date: int) -> bool:
    if sample.names and column_names.time_rank(sample.name(date + 1)) != 0:
        return False
    values = sample.column(date)
    return sample.column(date + 1).is_clock and values.is_date and ":" not in values.values[0]


def _best_time(sample: Sample, ranks: dict[int, int], nodes: Sequence[int]) -> int | None:
    column, top = sample.column, min(ranks.values())
    if len(ranks) == 1 and top < column_names.WEAK:
        return next(iter(ranks))
    candidates = list(ranks)[:MAX_EXAMINED]
    clocks = [c for c in candidates if column(c).is_clock and ranks[c] == 0]
    if clocks:
        date = clocks[0] - 1
        return date if date in ranks and _is_date_and_clock(sample, date) else None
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
