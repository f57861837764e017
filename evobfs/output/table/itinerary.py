"""Paths as itineraries: each step says which edge it takes, or where it waits."""

from typing import NamedTuple

from evobfs.output.table.page import Page

EVENT_COLUMN = "what happens"


class _Step(NamedTuple):
    """A row of the result of `path`."""

    path: str
    step: str
    node: str
    time: str


def as_itinerary(page: Page, backward: bool, ascii_only: bool) -> Page:
    """The `path` column is shown only if there are several paths."""
    steps = [_Step(*row) for row in page.rows]
    arrow = "->" if ascii_only else "→"
    rows = []
    for index, step in enumerate(steps):
        if step.step == "0":
            rows.append([step.path, step.step, step.time, f"{'end' if backward else 'start'} at {step.node}"])
        else:
            rows.append(["", step.step, step.time, _event(steps[index - 1], step, backward, arrow)])
    names = ["path", "step", "time", EVENT_COLUMN]
    numeric = [True, True, page.numeric[page.names.index("time")], False]
    if any(step.path != "1" for step in steps):
        return Page(names, numeric, rows)
    return Page(names[1:], numeric[1:], [row[1:] for row in rows])


def _event(previous: _Step, step: _Step, backward: bool, arrow: str) -> str:
    if step.time != previous.time:
        return f"wait at {step.node} {'until' if backward else 'since'} {previous.time}"
    if backward:
        return f"{step.node} {arrow} {previous.node}"
    return f"{previous.node} {arrow} {step.node}"
