"""Several roots, of which some may be unknown or inactive."""

from collections.abc import Sequence
from typing import NamedTuple

from evobfs.base.wording import escape_controls, listing, plural
from evobfs.errors import UsageError
from evobfs.graph.lookup import active_at, find_root, locate_time, node_number, similar_names
from evobfs.graph.model import EvolvingGraph

_MOST_NAMED = 1000


class Roots(NamedTuple):
    actives: list[int]
    problems: list[str]  # a line for each kind of root that cannot be searched from

    def all_usable(self) -> list[int]:
        if self.problems:
            raise self.refusal()
        return self.actives

    def refusal(self) -> UsageError:
        return UsageError("; ".join(self.problems) + ".\n`evobfs active` lists the nodes and their times.")


def find_roots(graph: EvolvingGraph, names: Sequence[str], at: str | None, backward: bool) -> Roots:
    """It is an error if none can be searched from."""
    if len(names) == 1:
        return Roots([find_root(graph, names[0], at, last=backward)], [])
    if at is None:
        first_actives = graph.first_actives(backward)
    else:
        time, exists = locate_time(graph, at, "--at")
    actives, unknown, inactive = [], [], []
    for name in names:
        node = node_number(graph, name)
        if node is None:
            unknown.append(name)
        elif at is None:
            actives.append(first_actives[node])
        elif exists and (active := active_at(graph, node, time)) is not None:
            actives.append(active)
        else:
            inactive.append(name)
    roots = Roots(actives, [])
    if unknown:
        roots.problems.append(unknown_names(graph, unknown, "root"))
    if inactive:
        which = listing(inactive, _MOST_NAMED)
        roots.problems.append(f"{plural(len(inactive), 'root')} not active at {escape_controls(str(at))}: {which}")
    if roots.problems and not actives:
        raise roots.refusal()
    return roots


def unknown_names(graph: EvolvingGraph, names: Sequence[str], noun: str, most: int = _MOST_NAMED) -> str:
    message = f"{plural(len(names), f'unknown {noun}')}: {listing(names, most)}"
    if len(names) <= 3 and (close := [text for name in names for text in similar_names(graph, name)[:1]]):
        message += f" (did you mean {listing(close)}?)"
    return message
