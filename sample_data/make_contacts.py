"""Write contacts.parquet: a synthetic working week in two offices that a courier links."""

import random
from datetime import datetime, timedelta
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

MONDAY = datetime(2024, 3, 4)
NORTH = ["Ana", "Ben", "Cleo", "Dev", "Eli", "Fay"]
SOUTH = ["Hal", "Ines", "Jon", "Kim", "Lev", "Mia"]
# Gus is the courier. Noor meets Hal before anything can cross, and Otto meets nobody else.
VISITS = [
    ("Noor", "Hal", 0, 9.5),
    ("Dev", "Gus", 1, 14.25),
    ("Gus", "Jon", 3, 9.0),
    ("Otto", "Noor", 4, 15.5),
]


def main() -> None:
    draw = random.Random(11)
    rows = [(MONDAY + timedelta(days=day, hours=hour), a, b) for a, b, day, hour in VISITS]
    for day in range(5):
        for office in (NORTH, SOUTH):
            for _ in range(6):
                minute = 9 * 60 + 5 * int(draw.random() * 96)
                a, b = sorted(office, key=lambda _: draw.random())[:2]
                rows.append((MONDAY + timedelta(days=day, minutes=minute), a, b))
    times, sources, targets = zip(*sorted(rows), strict=True)
    table = pa.table({"source": sources, "target": targets, "time": pa.array(times, pa.timestamp("ms"))})
    pq.write_table(table, Path(__file__).with_name("contacts.parquet"))


if __name__ == "__main__":
    main()
