"""Recognise a GTFS feed, whose format fixes the names of its files."""

import os
from collections.abc import Iterable

from evobfs.errors import InputError


def refuse_gtfs(paths: Iterable[str], name: str) -> None:
    files = set(map(os.path.basename, paths))
    if "stop_times.txt" in files and files & {"trips.txt", "stops.txt"}:
        raise InputError(
            f"{name} is a GTFS feed, which lists the stops of each trip, not edges.\n"
            "Make one day's connections from it, as 'From a GTFS feed' in docs/trips.md shows."
        )
