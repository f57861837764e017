"""The whole column decides how its times are read."""

import pytest
from support import csv_with_times, refusal, times

from evobfs.load import batch
from evobfs.load.files import encodings
from evobfs.load.formats import text


@pytest.mark.parametrize(
    ("usual", "late", "printed"),
    [
        ("7", "6.5", ["6.5", "7"]),
        ("1,500", "0,25", ["0.25", "1.5"]),
        ("02/03/2024", "01/13/2024", ["2024-01-13", "2024-02-03"]),
        ("02/03/2024", "13/01/2024", ["2024-01-13", "2024-03-02"]),
        ("2024-01-02", "2024-01-01 09:00", ["2024-01-01T09:00:00", "2024-01-02T00:00:00"]),
        ("9223372036854775807", "9223372036854775808", ["9223372036854775807", "9223372036854775808"]),
    ],
)
def test_a_late_row_decides_the_whole_column(usual, late, printed, monkeypatch):
    monkeypatch.setattr(batch, "ROWS", 100)
    monkeypatch.setattr(encodings, "BLOCK_BYTES", 1000)
    monkeypatch.setattr(text, "HEAD_BYTES", 1000)
    assert times([usual] * 1000 + [late]) == printed


@pytest.mark.parametrize(
    ("texts", "words"),
    [
        (["13/01/2024", "01/13/2024"], "disagree"),
        (["24/01/15"], "which end the year is"),
        (["999", "1,000"], "decimal-comma"),
        (["1.5", "1,5"], "decimal-comma"),
        (["2024-01-01", "2024-01-02", "5"], "line 4 has '5'"),
        (["1e-60", "1e60"], "limit is 75"),
        (["0001-01-01T00:00:00.000000001"], "1678"),
    ],
)
def test_columns_that_cannot_be_read_in_one_way(texts, words):
    assert words in refusal(csv_with_times(*texts))


def test_the_rarer_kind_is_the_bad_one():
    assert times(["5", "2024-01-01", "2024-01-02"], "--skip-bad-rows") == ["2024-01-01", "2024-01-02"]
    assert times(["5", "2024-01-01", "6"], "--skip-bad-rows") == ["5", "6"]


def test_years_beside_dates_need_yearly_buckets():
    texts = ["2018", "2019-05", "2020-02-11T09:00"]
    assert "--bucket 1y" in refusal(csv_with_times(*texts), "active", "--bucket", "1mo")
    assert times(texts, "--bucket", "1y") == ["2018-01-01", "2019-01-01", "2020-01-01"]
    assert times([*texts, "7", "8", "9"], "--bucket", "1y", "--skip-bad-rows") == [
        "2018-01-01",
        "2019-01-01",
        "2020-01-01",
    ]
    assert "--bucket 1y" not in refusal(csv_with_times(*texts, "7"))


@pytest.mark.parametrize("other", ["0.3", "0.30000000000000007"])
def test_rounding_an_epoch_merges_no_times(other):
    texts, epoch = ["0.30000000000000004", other], ["--time-format", "epoch-s"]
    assert "--bucket 1ns" in refusal(csv_with_times(*texts), "active", *epoch)
    assert len(times(texts, *epoch, "--bucket", "1ns")) == 1
    assert len(times(texts)) == 2
    assert len(times([texts[0], "3.0000000000000004e-1"], *epoch)) == 1
