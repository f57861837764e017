"""Tell the layouts of files without column names apart, by their values.

SNAP writes source, target, time; KONECT puts a weight before the time; SocioPatterns puts the time first.
"""

import re
from collections.abc import Callable, Sequence

from evobfs.load.detect import column_names
from evobfs.load.detect.sample import Column, Sample

_ENOUGH_ROWS = 20  # for an overlap or an order to be more than chance
_MONTH = r"(?i)(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?,?"


def is_konect(sample: Sample) -> bool:
    return bool(re.match(r"% (a?sym|bip) ", sample.comments))


def guess_layout(sample: Sample, usable: Sequence[int]) -> tuple[int, int, int] | None:
    """Return the positions of source, target and time, or None if the values do not settle them."""
    if is_konect(sample):
        return (0, 1, 3) if len(usable) == 4 else None
    layout = _known_layout(sample, usable) if len(usable) >= 3 else None
    if layout is None:
        return None
    source, target, time = layout
    nodes = sample.column(source), sample.column(target)
    # Nodes that share nothing, beside a column that shares much with one of them, are the wrong pair.
    rivals = [sample.column(c) for c in usable if c not in layout]
    if not nodes[0].overlap(nodes[1]) and any(
        node.overlap(rival) > 0.3 and not (rival.is_time and len(rival.distinct) < 20)
        for node in nodes
        for rival in rivals
    ):
        return None
    return source, target, time


def _known_layout(sample: Sample, usable: Sequence[int]) -> tuple[int, int, int] | None:
    first, second, third, *more = usable
    column = sample.column
    if any(all(re.fullmatch(_MONTH, value) for value in column(c).values[:50]) for c in usable[2:]) and more:
        return None  # dates that whitespace has split into pieces
    dates = [c for c in usable if column(c).is_date]
    if not dates and not more and _is_epoch_between_nodes(column(first), column(second), column(third)):
        dates = [second]
    if len(dates) == 1 and (dates[0] == first or not more):
        source, target = [c for c in usable if c != dates[0]][:2]
        return source, target, dates[0]
    shifted = _nodes_are_shifted(column(first), column(second), column(third), has_more=bool(more))
    if shifted is None:
        return None
    if not shifted:
        time = pick_time(sample, [third, *more]) if more else third
        return None if time is None else (first, second, time)
    later_times = [c for c in more if column(c).is_time]
    time = pick_time(sample, later_times if later_times and column(first).is_counter else [first, *more])
    return None if time is None else (second, third, time)


def _is_epoch_between_nodes(first: Column, second: Column, third: Column) -> bool:
    return second.is_epoch and not first.is_epoch and not third.is_epoch and first.overlap(third) > 0


def _nodes_are_shifted(first: Column, second: Column, third: Column, *, has_more: bool) -> bool | None:
    """Whether the nodes are in the second and third columns. None if there is a case for each answer."""
    if not third.is_time and not has_more:
        return first.is_time
    usual, shifted = first.overlap(second), second.overlap(third)
    if not first.is_time:
        return None if has_more and shifted > 4 * usual and len(first.values) >= _ENOUGH_ROWS else False
    if first.is_epoch and not second.is_epoch and not third.is_epoch:
        return True
    if not third.is_time and not second.is_time and (shifted or first.is_ascending):
        return True
    if first.is_ascending and not third.is_ascending and shifted > usual and len(first.values) >= _ENOUGH_ROWS:
        # Source and target are seldom equal in a row. A time and a node are, by chance.
        by_chance, as_loops = first.coincides(second), second.coincides(third)
        if by_chance != as_loops:
            return by_chance
    if shifted <= 2 * usual or (len(first.distinct) == 1 and not has_more):
        return False
    among_nodes = len(first.distinct & (second.distinct | third.distinct)) / len(first.distinct)
    if shifted >= 4 * usual and among_nodes < 0.5:
        return True
    if has_more and first.is_counter and len(first.values) >= _ENOUGH_ROWS:
        return True
    return None if len(first.values) >= _ENOUGH_ROWS else False


def pick_time(sample: Sample, candidates: Sequence[int]) -> int | None:
    """Return the one candidate that every sign of a time points to, if there is one."""
    column = sample.column
    times = [c for c in candidates if column(c).is_time and not column_names.is_weight(sample.name(c))]
    times = [c for c in times if column(c).is_date] or times
    times = [c for c in times if len(column(c).distinct) > 1 or column(c).is_epoch] or times
    if len(times) == 1:
        return times[0]
    signs: list[Callable[[Column], bool]] = [lambda c: c.is_epoch, lambda c: c.is_year, lambda c: c.is_ascending]
    showing = [found for sign in signs if (found := {c for c in times if sign(column(c))})]
    if not showing and not sample.names and len(times) == 2 and times[1] == times[0] + 1 == sample.width - 1:
        # KONECT's layout: a rating of few values, and then the time.
        weights, moments = (len(column(c).distinct) for c in times)
        return times[1] if weights <= 21 and moments > 5 * weights else None
    agreed = set.intersection(*showing) if showing else set()
    return agreed.pop() if len(agreed) == 1 else None
