"""Graphviz's DOT: a cluster for each snapshot, and dashed causal edges."""

from itertools import groupby
from operator import itemgetter

import pyarrow as pa

from evobfs.base.arrays import from_arrow, look_up, text_array
from evobfs.base.results import Drawing, batch_of
from evobfs.output.escapes import TSV, dot_text
from evobfs.output.lines import Lines, texts_of
from evobfs.output.text import Write

_EDGE_STYLES = {"static": "", "causal": " [style=dashed]"}
_LONGEST_STRING = 2000  # characters; Graphviz refuses a quoted string of over 16 kB, but joins shorter ones


def write_dot(drawing: Drawing, write: Write) -> None:
    write(b"digraph evobfs {\n  rankdir=LR;\n  node [shape=ellipse];\n")
    rows = (row for batch in drawing.nodes for row in zip(*map(texts_of, batch.columns), strict=True))
    for number, (time, members) in enumerate(groupby(rows, itemgetter(2)), 1):
        lines = [f"  subgraph cluster_{number} {{", f"    label={_quoted(time)};"]
        for key, name, _, *distance in members:
            tip = "".join(f", xlabel={steps}" for steps in distance)
            lines.append(f"    {key} [label={_quoted(name)}{tip}];")
        write("\n".join([*lines, "  }\n"]).encode())
    edge_lines = Lines(TSV, ["  ", " -> ", ""], ";\n")
    styles: pa.Array = None
    for batch in drawing.edges:
        kinds = batch["kind"]
        styles = styles or text_array([_EDGE_STYLES[kind] for kind in kinds.dictionary.to_pylist()])
        style = look_up(from_arrow(kinds.indices, "i"), styles)
        write(edge_lines(batch_of({"row": batch["row"], "column": batch["column"], "style": style})))
    write(b"}\n")


def _quoted(text: str) -> str:
    starts = range(0, len(text), _LONGEST_STRING)
    return " + ".join(f'"{dot_text(text[start : start + _LONGEST_STRING])}"' for start in starts)
