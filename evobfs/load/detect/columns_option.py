"""Find the columns that `--columns` names."""

from collections.abc import Sequence

from evobfs.base.wording import listing, plural, quote
from evobfs.errors import UsageError
from evobfs.load.detect.choice import Choice, Positions
from evobfs.load.detect.sample import Sample


def resolve_columns(sample: Sample, wanted: Sequence[str], name: str) -> Choice:
    source, target, time = wanted
    choice = Choice(
        (find_column(sample, source, name),), (find_column(sample, target, name),), find_time(sample, time, name)
    )
    if len(choice.positions) < sum(map(len, choice.roles)):
        raise UsageError("--columns names one column twice.\nGive three: source, target and time.")
    return choice


def find_time(sample: Sample, text: str, name: str, option: str = "--columns") -> Positions:
    if "+" not in text or text in (sample.names or []):
        return (find_column(sample, text, name, option),)
    return tuple(find_column(sample, part, name, option) for part in text.split("+", 1))


def find_column(sample: Sample, text: str, name: str, option: str = "--columns") -> int:
    names = sample.names or []
    if text == "0":
        raise UsageError(f"{option} has the position 0.\nCount the columns from 1.")
    if text.isdecimal() and len(text) < 9 and 1 <= int(text) <= sample.width:
        return int(text) - 1
    found = [i for i, column in enumerate(names) if column == text]
    found = found or [i for i, column in enumerate(names) if column.strip().casefold() == text.casefold()]
    if len(found) == 1:
        return found[0]
    if found:
        raise UsageError(f"{name} has {len(found)} columns named {quote(text)}.\nGive {option} positions.")
    if names:
        wanted = "three names, or positions" if option == "--columns" else "a name, or a position"
        remedy = f"Its columns are {listing(names, 40)}. Give {option} {wanted} from 1."
    else:
        remedy = f"It has no header, and {plural(sample.width, 'column')}. Give {option} positions from 1."
    raise UsageError(f"{name} has no column {quote(text)}.\n{remedy}")
