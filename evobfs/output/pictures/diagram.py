"""Nodes against time: static edges within a snapshot, dashed waits between, and colour by distance."""

import textwrap
from itertools import count, groupby
from typing import Any

from matplotlib import colormaps, colors, ticker
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from evobfs.base.picture_data import Diagram, Link
from evobfs.base.wording import literal, shortened

_INK, _FAINT = "0.15", "0.72"
_DASHES = (0, (3, 2))
_MOST_LABELS = 40


def draw_diagram(diagram: Diagram) -> Figure:
    columns, rows = len(diagram.times), len(diagram.nodes)
    # In inches.
    across, down = min(1.3, max(8 / columns, min(0.19, 14 / columns))), min(0.65, max(4.5 / rows, min(0.27, 12 / rows)))
    names = _node_labels(diagram.nodes)
    times = _time_labels(diagram.times, " ")
    slanted = max(len(word) for time in times for word in time.split()) * 0.085 > across
    width = max(6, across * columns + 1.5 + 0.08 * max(map(len, names)))
    figure = Figure(figsize=(width, max(2.6, down * rows + 1.4 + slanted * 0.055 * max(map(len, times)))))
    axes = figure.subplots()
    size = min(19, 72 * 0.85 * min(across, 0.9 * down))  # of a mark, in points
    _draw_marks(figure, axes, diagram, size)
    _draw_waits(axes, diagram.links)
    edges = sorted((link for link in diagram.links if link.start.row != link.end.row), key=lambda link: link.start[:2])
    for _, in_column in groupby(edges, lambda link: link.start.column):
        for index, link in enumerate(in_column):
            # Edges of one snapshot bow to either side in turn.
            side = (-1) ** (index + (link.start.row > link.end.row))
            _draw_edge(axes, link, diagram.directed, size, side * across / down)

    ticks = range(0, columns, columns // _MOST_LABELS + 1)
    axes.set_xticks(ticks, _time_labels([diagram.times[c] for c in ticks], " " if slanted else "\n"))
    for label in axes.get_xticklabels() if slanted else ():
        label.set(rotation=45, ha="right", rotation_mode="anchor")
    axes.set_yticks(range(0, rows, rows // 50 + 1), names[:: rows // 50 + 1])
    axes.set(xlim=(-0.6, columns - 0.4), ylim=(rows - 0.4, -0.6), xlabel="time (one column a snapshot)", ylabel="node")
    axes.set_title(
        textwrap.fill(shortened(literal(diagram.title), 200), int((width - 0.08 * max(map(len, names))) * 9)),
        loc="left",
        fontsize=10.5,
    )
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    axes.grid(axis="y")
    figure.legend(handles=_key(diagram), loc="outside lower center", ncols=4, frameon=False, fontsize=9)
    return figure


def _node_labels(nodes: list[str]) -> list[str]:
    """Long names lose their middles, but no more than leaves them different."""
    names = list(map(literal, nodes))
    for half in (13, 25, 45):
        labels = [name if len(name) <= 2 * half + 3 else f"{name[:half]}...{name[-half:]}" for name in names]
        if len(set(labels)) == len(labels):
            break
    return labels


def _time_labels(times: list[str], gap: str) -> list[str]:
    """Date-times without seconds that are all zero, and without a date that the one before has."""
    if not all(len(time) >= 19 and time[10] == "T" and time[:4].isdigit() for time in times):
        return [shortened(literal(time), 24) for time in times]
    if all(time[16:] in (":00", ":00Z") for time in times):
        times = [time[:16] + time[19:] for time in times]
    before = ["", *times]
    return [time[11:] if time[:10] == before[i][:10] else time.replace("T", gap) for i, time in enumerate(times)]


def _draw_marks(figure: Any, axes: Any, diagram: Diagram, size: float) -> None:
    farthest = max(mark.distance or 0 for mark in diagram.marks)
    palette = colormaps["viridis"].resampled(min(farthest + 1, 256))  # readable to colour-blind eyes
    scale: Any = ScalarMappable(colors.Normalize(-0.5, farthest + 0.5), palette)
    for column, row, distance in diagram.marks:
        if distance is None:
            axes.plot(column, row, "o", markersize=size * 0.6, color="white", markeredgecolor="0.55", zorder=3)
            continue
        rim = {"markeredgecolor": "#D55E00", "markeredgewidth": 2} if not distance else {"markeredgewidth": 0}
        axes.plot(column, row, "o", markersize=size, color=scale.to_rgba(distance), zorder=3, **rim)
        if size >= 10:
            ink = "white" if distance < 0.62 * farthest or not distance else "black"
            axes.text(
                column, row, distance, color=ink, fontsize=size * 0.55, ha="center", va="center_baseline", zorder=4
            )
    bar = figure.colorbar(
        scale, ax=axes, label="step" if diagram.is_path else "distance", aspect=25, pad=0.02, shrink=0.8
    )
    bar.locator = ticker.MaxNLocator(integer=True, min_n_ticks=1)
    bar.outline.set_visible(False)


def _draw_waits(axes: Any, links: list[Link]) -> None:
    """Waits of one node overlap, and dashes on dashes would look solid, so each stretch is drawn once."""
    waits = (link for link in links if link.start.row == link.end.row)
    covered = {(start.row, column) for start, end, _ in waits for column in range(start.column, end.column)}
    for row, first in sorted(covered):
        if (row, first - 1) not in covered:
            last = next(column for column in count(first) if (row, column) not in covered)
            axes.plot([first, last], [row, row], color=_INK, linestyle=_DASHES, linewidth=1, zorder=2)


def _draw_edge(axes: Any, link: Link, directed: bool, size: float, aspect: float) -> None:
    """`aspect` is a column's width over a row's height; its sign picks the side to bow to."""
    start, end, rows = link.start[:2], link.end[:2], abs(link.start.row - link.end.row)
    # An edge bows out, by less than half a column, to pass the marks that lie between its ends.
    bow = max(-0.3, min(0.3, 0.8 * aspect * (0.4 + 0.6 * rows / (rows + 4)) / rows))
    axes.add_patch(
        FancyArrowPatch(
            start,
            end,
            arrowstyle="-|>" if directed or link.is_taken else "-",
            connectionstyle=f"arc3,rad={bow}",
            color=_INK if link.is_taken else _FAINT,
            linewidth=1.2 if link.is_taken else 0.9,
            mutation_scale=max(6, size * 0.65),
            shrinkA=size * (0.3 if link.start.distance is None else 0.5),
            shrinkB=size * (0.3 if link.end.distance is None else 0.5),
            zorder=2 if link.is_taken else 1,
        )
    )


def _key(diagram: Diagram) -> list[Line2D]:
    key = [Line2D([], [], color=_INK, label="edge taken"), Line2D([], [], color=_INK, linestyle=_DASHES, label="wait")]
    if not all(link.is_taken for link in diagram.links):
        key.append(Line2D([], [], color=_FAINT, label="other edge"))
    if any(mark.distance is None for mark in diagram.marks):
        label = "not on the path" if diagram.is_path else "not reached"
        key.append(Line2D([], [], marker="o", linestyle="", color="white", markeredgecolor="0.55", label=label))
    return key
