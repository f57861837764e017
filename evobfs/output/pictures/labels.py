"""Short labels for the nodes and times of a diagram."""

import re

from evobfs.base.wording import escape_controls, shortened

_DATE_TIME = re.compile(r"(?P<date>\d{4}-\d\d-\d\d)T(?P<minute>\d\d:\d\d)(?P<second>:\d\d(?:\.\d+)?)(?P<zone>Z?)")
_MAX_TIME_LENGTH = 24


def node_labels(nodes: list[str]) -> list[str]:
    """Long names lose their middles, but no more than leaves them different."""
    names = [escape_controls(node) for node in nodes]
    for kept in (13, 25, 45):  # characters at each end
        labels = [name if len(name) <= 2 * kept + len("...") else f"{name[:kept]}...{name[-kept:]}" for name in names]
        if len(set(labels)) == len(labels):
            break
    return labels


def time_labels(times: list[str], separator: str) -> list[str]:
    """Date-times lose their seconds if all are zero, and their date if the one before has it too."""
    matches = [match for time in times if (match := _DATE_TIME.fullmatch(time))]
    if len(matches) < len(times):
        return [shortened(escape_controls(time), _MAX_TIME_LENGTH) for time in times]
    has_seconds = any(match["second"] != ":00" for match in matches)
    labels, previous_date = [], None
    for match in matches:
        clock = match["minute"] + (match["second"] if has_seconds else "") + match["zone"]
        labels.append(clock if match["date"] == previous_date else match["date"] + separator + clock)
        previous_date = match["date"]
    return labels
