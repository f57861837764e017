"""Find the column that `--arrival`, `--travel-time`, `--end` or `--duration` names."""

from evobfs.base.options import ReadOptions
from evobfs.base.wording import quote
from evobfs.errors import UsageError
from evobfs.load.detect.choice import SecondTime
from evobfs.load.detect.columns_option import find_column, find_columns
from evobfs.load.detect.sample import Sample
from evobfs.times.spans import LENGTH_UNITS


def resolve_second_time(sample: Sample, options: ReadOptions, name: str) -> SecondTime | None:
    if options.second_time is None:
        return None
    option, text = options.second_time
    second = SecondTime(option, (), end_excluded=options.end_excluded)
    if not second.is_length:
        return second._replace(columns=find_columns(sample, text, name, option))
    if options.time_format == "label":
        raise UsageError(
            f"{option} needs times that can be measured, and labels cannot.\n"
            f"Give {second.twin} a column of labels, or leave {option} out."
        )
    column, colon, unit = text.rpartition(":")
    if not colon or _is_name(sample, text):
        return second._replace(columns=(find_column(sample, text, name, option),))
    if unit not in LENGTH_UNITS and (column.isdecimal() or _is_name(sample, column)):
        raise UsageError(f"{option} has the unknown unit {quote(unit)}.\nGive one of {', '.join(LENGTH_UNITS)}.")
    return second._replace(columns=(find_column(sample, column, name, option),), unit=unit)


def _is_name(sample: Sample, text: str) -> bool:
    return text.casefold() in (name.strip().casefold() for name in sample.names or ())
