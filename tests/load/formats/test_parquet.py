"""Parquet's own types, and what pyarrow does with them unless it is told otherwise."""

import io
from datetime import date, datetime
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import HEADER, answer, edges, on, process, refusal

from evobfs.base._cells import from_strings
from evobfs.graph._intern import NameTable
from evobfs.load import batch


def parquet(source=("a", "b"), target=("b", "c"), time=(1, 2), **settings):
    buffer = io.BytesIO()
    pq.write_table(pa.table({"source": source, "target": target, "time": time}), buffer, **settings)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "source",
    [
        *(pa.array(["7", " 8 "], kind) for kind in (pa.string(), pa.large_string(), pa.binary())),
        pa.array(["7", "8"]).dictionary_encode(),
        *(pa.array([7, 8], kind) for kind in (pa.int8(), pa.int64(), pa.uint64(), pa.float64())),
    ],
    ids=lambda source: str(source.type),
)
def test_kinds_of_name(source):
    assert edges(parquet(source)) == {("7", "b", 1), ("8", "c", 2)}


def test_view_strings():
    try:
        content = parquet(pa.array(["a name of over twelve bytes", "b"], pa.string_view()))
    except pa.ArrowNotImplementedError:
        pytest.skip("this pyarrow cannot write view strings")
    assert edges(content) == {("a name of over twelve bytes", "b", 1), ("b", "c", 2)}


@pytest.mark.parametrize(
    ("value", "kind", "printed"),
    [
        (-5, pa.int32(), -5),
        (2**64 - 1, pa.uint64(), 2**64 - 1),
        (0.1, pa.float64(), Decimal("0.1")),
        (Decimal("1.250"), pa.decimal128(9, 3), Decimal("1.25")),
        ("31/01/2024", pa.string(), "2024-01-31"),
        (date(1, 1, 1), pa.date32(), "0001-01-01"),
        (date(9999, 12, 31), pa.date64(), "9999-12-31"),
        (-1, pa.timestamp("s"), "1969-12-31T23:59:59"),
        (-1, pa.timestamp("ms"), "1969-12-31T23:59:59.999"),
        (1, pa.timestamp("us", "Asia/Tokyo"), "1970-01-01T00:00:00.000001Z"),
        (1, pa.timestamp("ns"), "1970-01-01T00:00:00.000000001"),
    ],
    ids=str,
)
def test_kinds_of_time_and_their_nulls(value, kind, printed):
    done = on(parquet(time=pa.array([value, None], kind)), "active", "--json")
    assert done.rows == [("a", printed), ("b", printed)]
    assert "FILE, row 2" in done.err


def test_int96_neither_wraps_nor_loses_nanoseconds():
    far = pa.array([datetime(1500, 1, 2), datetime(2900, 1, 2, 0, 0, 0, 7)], pa.timestamp("us"))
    assert edges(parquet(time=far, use_deprecated_int96_timestamps=True, store_schema=False)) == {
        ("a", "b", "1500-01-02T00:00:00"),
        ("b", "c", "2900-01-02T00:00:00.000007"),
    }
    close = parquet(time=pa.array([1, 2], pa.timestamp("ns")), use_deprecated_int96_timestamps=True)
    assert answer(close, "info")["last_time"] == "1970-01-01T00:00:00.000000002"


def test_dictionaries_that_differ_and_hold_unused_entries(monkeypatch):
    monkeypatch.setattr(batch, "ROWS", 1)
    chunks = [pa.DictionaryArray.from_arrays([1], names) for names in (["unused", "a"], ["a", "b"])]
    assert edges(parquet(pa.chunked_array(chunks), row_group_size=1)) == {("a", "b", 1), ("b", "c", 2)}


def test_a_date_and_a_clock_time_in_two_columns():
    buffer = io.BytesIO()
    pq.write_table(pa.table({"from": ["a"], "to": ["b"], "date": [date(2024, 1, 31)], "time": ["9:30"]}), buffer)
    assert edges(buffer.getvalue()) == {("a", "b", "2024-01-31T09:30:00")}


def test_missing_float_ids_are_skipped():
    assert edges(parquet([1e15, float("nan")])) == {("1000000000000000", "b", 1)}


def test_an_unknown_column_is_not_ignored():
    assert "'source', 'target', 'time'" in refusal(parquet(), "active", "--columns", "source,target,when")


def test_a_column_that_is_no_name():
    assert "list<" in refusal(parquet([[1], [2]]))
    assert "UTF-8" in refusal(parquet([b"\xff", b"a"]))


def test_a_year_past_9999_is_unreadable():
    assert "row 2" in refusal(parquet(time=pa.array([0, 2**62], pa.timestamp("ms"))))


def test_page_checksums_are_checked():
    content = parquet(["alice", "bob"], compression="none", write_page_checksum=True)
    assert "corrupt" in refusal(content.replace(b"alice", b"alica", 1))


def test_a_truncated_file_is_an_error():
    content = parquet()
    for length in range(5, len(content), 53):
        assert "truncated or corrupt" in refusal(content[:length])


def test_hive_partition_columns_are_not_in_the_files(tmp_path):
    table = pa.table({"source": ["a", "b"], "target": ["b", "c"], "year": [2020, 2021]})
    pq.write_to_dataset(table, tmp_path, partition_cols=["year"])
    assert edges(tmp_path) == edges(tmp_path / "*" / "*.parquet") == {("a", "b", 2020), ("b", "c", 2021)}


def test_a_pipe_cannot_seek_and_an_early_error_does_not_abort():
    assert len(process("active", "-", "--json", input=parquet()).rows) == 4
    done = process("active", "-", input=(HEADER + "a,b,soon\n" + "a,b,1\n" * 2_000_000).encode())
    assert (done.status, done.err.count("\n")) == (2, 2)


def test_a_slice_has_an_offset_into_its_buffers():
    assert from_strings(pa.array(["a", "bb", None, "c"])[1:]).to_list() == ["bb", "", "c"]


def test_names_are_held_with_offsets_that_pass_two_gigabytes():
    assert NameTable().release().type == pa.large_string()
