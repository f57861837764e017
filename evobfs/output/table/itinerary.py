"""Paths as itineraries: when each edge leaves and arrives, and how long the waits between them are."""

from collections.abc import Sequence

from evobfs.base.results import Event
from evobfs.base.wording import escape_controls
from evobfs.output.table.page import Page

EVENT_COLUMN = "what happens"


def as_itinerary(events: Sequence[Event], ascii_only: bool) -> Page:
    """`path` is shown only if there are several paths, and `arrive` only for trips."""
    columns: dict[str, list[str]] = {}
    if any(event.path > 1 for event in events):
        previous = [0, *(event.path for event in events)]
        columns["path"] = [str(event.path) if event.path != previous[i] else "" for i, event in enumerate(events)]
    if any(event.arrival for event in events):
        columns["leave"] = [event.time if event.kind != "end" else "" for event in events]
        columns["arrive"] = [event.arrival if event.kind != "end" else event.time for event in events]
    else:
        columns["time"] = [event.time for event in events]
    columns[EVENT_COLUMN] = [_describe(event, "->" if ascii_only else "→") for event in events]
    rows = [list(map(escape_controls, row)) for row in zip(*columns.values(), strict=True)]
    return Page(list(columns), [name == "path" for name in columns], rows)


def _describe(event: Event, arrow: str) -> str:
    if event.kind == "move":
        return f"{event.node} {arrow} {event.target}" + (f" in {event.duration}" if event.duration else "")
    return f"{event.kind} at {event.node}" + (f" for {event.duration}" if event.duration else "")
