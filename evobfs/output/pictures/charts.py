"""Charts over time: of activity, and of a large search."""

from collections.abc import Sequence
from typing import Any

from matplotlib import dates, ticker
from matplotlib.figure import Figure

from evobfs.base.picture_data import ActivityChart, SpreadChart, TimeAxis
from evobfs.base.wording import literal, shortened
from evobfs.times.calendar import DAY, END_SECOND, FIRST_SECOND

_BLUE = "#0072B2"  # from Okabe and Ito's palette for colour-blind readers
_SPAN_WORDS = {"1s": "second", "1m": "minute", "1h": "hour", "1d": "day", "1w": "week", "1mo": "month", "1y": "year"}
_CALENDAR = (FIRST_SECOND / DAY, END_SECOND / DAY - 0.01)  # the days from 1970 that matplotlib can name


def draw_activity(chart: ActivityChart) -> Figure:
    figure = Figure(figsize=(8, 3.6))
    axes = figure.subplots()
    axes.stairs(chart.edges, _lay_out_time(axes, chart.axis, chart.borders, 0.5), fill=True, color=_BLUE)
    axes.set_title(chart.title, loc="left")
    _count_axis(axes, "edges" if chart.span == "1" else f"edges per {_SPAN_WORDS.get(chart.span, chart.span)}")
    return figure


def draw_spread(chart: SpreadChart) -> Figure:
    figure = Figure(figsize=(10, 3.9))
    growth, spread = figure.subplots(1, 2, width_ratios=[3, 2])
    figure.suptitle(shortened(literal(chart.title), 100), x=0.01, ha="left")
    times = _lay_out_time(growth, chart.axis, chart.times, 0)
    growth.step(times, chart.nodes, where="post", color=_BLUE, clip_on=False)
    growth.fill_between(times, chart.nodes, step="post", color=_BLUE, alpha=0.12, linewidth=0)
    share = f"{chart.nodes[-1]:,} of {chart.all_nodes:,} other nodes"
    growth.set_title(f"{share} {'reach it' if chart.backward else 'are reached'}", loc="left", fontsize=10)
    _count_axis(growth, "nodes that can still leave" if chart.backward else "nodes reached")

    distances = range(len(chart.at_distance))
    if len(distances) <= 100:
        spread.bar(distances, chart.at_distance, color=_BLUE)
    else:
        spread.fill_between(distances, chart.at_distance, step="mid", color=_BLUE)
    spread.set_title(
        f"{sum(chart.at_distance):,} active nodes, within {distances[-1]:,} steps", loc="left", fontsize=10
    )
    spread.set_xlabel("distance (edges and waits)")
    spread.xaxis.set_major_locator(ticker.MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    _count_axis(spread, "active nodes")
    return figure


def _count_axis(axes: Any, title: str) -> None:
    axes.set_ylabel(title)
    axes.set_ylim(bottom=0)
    axes.yaxis.set_major_locator(ticker.MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.grid(axis="y")


def _lay_out_time(axes: Any, axis: TimeAxis, times: Sequence[float], label_offset: float) -> list[float]:
    """Set up the horizontal axis, and return where these times are on it."""
    axes.set_xlabel(axis.title)
    places = list(times)
    if axis.has_dates:
        places = [min(max(time / DAY, _CALENDAR[0]), _CALENDAR[1]) for time in times]
        locator = dates.AutoDateLocator(minticks=4, maxticks=9)
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))
    elif axis.labels:
        shown = range(0, len(axis.labels), len(axis.labels) // 8 + 1)
        axes.set_xticks([i + label_offset for i in shown], [shortened(literal(axis.labels[i]), 14) for i in shown])
    else:
        axes.xaxis.set_major_locator(ticker.MaxNLocator(8, steps=[1, 2, 5, 10], integer=max(places) - min(places) > 2))
        axes.ticklabel_format(axis="x", scilimits=(-4, 8), useOffset=max(places) > 1e8)
    margin = 0 if min(places) < max(places) else 0.5
    axes.set_xlim(min(places) - margin, max(places) + margin)
    return places
