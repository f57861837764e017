"""Make one data set: python data.py SHAPE ROWS FORM PATH"""

import gzip
import json
import os
import sys

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from pyarrow import csv

from evobfs.questions.generate import GenerateQuestion

# The nodes and times of each shape. All but "snapshots" are sorted by time.
SHAPES = {"snapshots": (100_000, 10), "events": (200_000, 10**9)}


def write_json_lines(table, path, is_wide):
    with open(path, "w") as file:
        for number, row in enumerate(table.to_pylist()):
            others = {"id": f"{number:032x}", "amount": number / 100, "ok": True, "via": {"app": "web", "retries": 0}}
            print(json.dumps(row | others if is_wide else row), file=file)


def main(shape, rows, form, path):
    nodes, times = SHAPES.get(shape) or (int(shape), 10**9)
    table = GenerateQuestion(nodes, times, int(rows), seed=1).answer().table()
    source, target, time = (table if shape == "snapshots" else table.sort_by("time")).columns
    if form in ("long", "text"):
        width = 40 if form == "long" else 12
        source, target = (pc.utf8_lpad(pc.utf8_lpad(names, 7, "0"), width, "n") for names in (source, target))
    if form in ("iso", "dmy"):
        moments = pc.add(time, 10**9).cast(pa.timestamp("s"))
        time = pc.strftime(moments, "%Y-%m-%dT%H:%M:%S" if form == "iso" else "%d/%m/%Y %H:%M:%S")
    if form == "parquet":
        source, target = source.cast(pa.int64()), target.cast(pa.int64())
    table = pa.table({"source": source, "target": target, "time": time})
    if form == "trips":  # of up to a thousandth of the whole span
        length = GenerateQuestion(2, max(times // 1000, 2), int(rows), seed=2).answer().table()["time"]
        table = table.append_column("arrival", pc.add(time, length))
    unfinished = path + ".part"
    if form == "parquet":
        pq.write_table(table, unfinished)
    elif form.endswith("jsonl"):
        write_json_lines(table, unfinished, is_wide=form == "wide-jsonl")
    else:
        with gzip.open(unfinished, "wb", 6) if form == "gzip" else open(unfinished, "wb") as file:
            file.write(b"" if form == "spaces" else ",".join(table.column_names).encode() + b"\n")
            style = csv.WriteOptions(
                include_header=False, delimiter=" " if form == "spaces" else ",", quoting_style="none"
            )
            csv.write_csv(table, file, style)
    os.replace(unfinished, path)


if __name__ == "__main__":
    main(*sys.argv[1:])
