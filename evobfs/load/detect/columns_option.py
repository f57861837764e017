"""Find the columns that `--columns` names."""

from collections.abc import Sequence

from evobfs.base.wording import listing, plural, quote
from evobfs.errors import UsageError
from evobfs.load.detect.choice import Choice, Positions
from evobfs.load.detect.sample import Sample


def resolve_columns(sample: Sample, wanted: Sequence[str], name: str) -> Choice:
    source, target, time = wanted
    choice = Choice((_find(sample, source, name),), (_find(sample, target, name),), _find_time(sample, time, name))
    if len(set(choice.positions)) < len(choice.positions):
        raise UsageError("--columns names one column twice.\nGive three: source, target and time.")
    return choice


def _find_time(sample: Sample, text: str, name: str) -> Positions:
    if "+" not in text or text in (sample.names or []):
        return (_find(sample, text, name),)
    date, clock = (_find(sample, part, name) for part in text.split("+", 1))
    if clock != date + 1:
        raise UsageError(f"--columns joins {quote(text)}, which are not adjacent.\nGive just the date.")
    return date, clock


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
