"""The recipe of docs/trips.md that turns a GTFS feed into connections."""

import csv
import re
import zipfile
from collections import Counter
from pathlib import Path

import duckdb
import pytest
from support import ROOT, answer, dataset

OPTIONS = ["--columns=source,target,departure", "--arrival=arrival"]
WEEK = "monday,tuesday,wednesday,thursday,friday,saturday,sunday"
FEED = {
    "calendar": [
        f"service_id,{WEEK},start_date,end_date",
        "weekday,1,1,1,1,1,0,0,20160101,20161231",
        "sunday,0,0,0,0,0,0,1,20160101,20161231",
        "old,1,1,1,1,1,0,0,20150101,20151231",
        "cancelled,1,1,1,1,1,0,0,20160101,20161231",
    ],
    "calendar_dates": ["service_id,date,exception_type", "cancelled,20161212,2", "extra,20161212,1"],
    "trips": ["trip_id,service_id", *(f"{name},{name}" for name in ("weekday", "sunday", "old", "cancelled", "extra"))],
    "stop_times": [
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence",
        "weekday,24:10:00,24:10:00,007,10",
        "weekday,,,untimed,3",
        "weekday,9:00:00,9:05:00,a,2",
        *(
            f"{name},0{stop}:00:00,0{stop}:01:00,{name}{stop},{stop}"
            for name in ("sunday", "old", "cancelled", "extra")
            for stop in (1, 2)
        ),
    ],
}


@pytest.fixture
def connections(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "feed").mkdir()

    def run():
        duckdb.connect().execute(re.search(r"```sql\n(.*?)```", (ROOT / "docs/trips.md").read_text(), re.DOTALL)[1])
        return tmp_path / "connections.csv"

    return run


def test_only_the_days_services_run(connections):
    for name, lines in FEED.items():
        Path("feed", f"{name}.txt").write_text("\n".join(lines) + "\n")
    assert [row[3:] for row in answer(connections(), "unfold", *OPTIONS)] == [
        ("extra1", "01:01:00", "extra2", "02:00:00"),
        ("a", "09:05:00", "007", "24:10:00"),
    ]


def test_kuopio_gives_the_published_connections(connections):
    with zipfile.ZipFile(dataset("gtfs_kuopio_week.zip")) as feed:
        feed.extractall("feed")
    midnight = 1481493600  # in Helsinki

    def clock(epoch):
        minutes, seconds = divmod(int(epoch) - midnight, 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"

    with open(dataset("kuopio_network_temporal_day.csv")) as theirs, open(connections()) as ours:
        published = Counter(
            (clock(row["dep_time_ut"]), clock(row["arr_time_ut"])) for row in csv.DictReader(theirs, delimiter=";")
        )
        assert Counter((row["departure"], row["arrival"]) for row in csv.DictReader(ours)) == published
    assert answer(Path("connections.csv"), "info", *OPTIONS)["rows"] == 32_122
