"""The quick path for plain pages. Its reference is Arrow's own reader."""

import io
import os
import random
from contextlib import suppress

import duckdb
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import answer, csv_of, file_of, refusal

from evobfs.base.threads import ThreadPool
from evobfs.load.formats import parquet, parquet_pages
from evobfs.load.formats._plain_strings import unpack_strings
from evobfs.load.formats._snappy import decompress
from evobfs.load.formats._thrift import Struct, read_struct

ROUNDS = int(os.environ.get("EVOBFS_FUZZ_ROUNDS", 300))
SNAPPY = pa.Codec("snappy")
ROWS, BATCH = 1000, 70
NUMBERS = [row * 7919 % 30011 for row in range(ROWS)]
NAMES = [f"{number}é"[: number % 7] * (number % 23) for number in NUMBERS]
SMALL_PAGES = {"data_page_size": 1, "write_batch_size": 90, "use_dictionary": False}


@pytest.fixture
def decoded(monkeypatch):
    """Small files take the quick path. This is the number of rows in each page that it decodes."""
    counts, decode = [], parquet_pages.ColumnChunk._decode

    def decode_and_count(*args):
        values = decode(*args)
        counts.append(len(values))
        return values

    monkeypatch.setattr(parquet, "_VALUES_AT_ONCE", BATCH)
    monkeypatch.setattr(parquet, "_FEWEST_QUICK_ROWS", BATCH)
    monkeypatch.setattr(parquet_pages, "_SMALLEST_PAGE_BYTES", 1)
    monkeypatch.setattr(parquet_pages.ColumnChunk, "_decode", decode_and_count)
    return counts


def written(values, is_optional=True, **settings):
    file, schema = io.BytesIO(), pa.schema([pa.field("x", values.type, is_optional)])
    pq.write_table(pa.table([values], schema=schema), file, **(SMALL_PAGES | settings))
    return file.getvalue()


def column_of(content, position=0):
    with file_of(content) as path, open(path, "rb") as file, ThreadPool(3) as pool:
        batches = parquet.Columns(file).batches([position], pool)
        return pa.chunked_array([columns[position] for columns, _ in batches])


def by_arrow(content, position=0):
    return pq.ParquetFile(pa.BufferReader(content)).read(use_threads=False)[position]


@pytest.mark.parametrize("version", ["1.0", "2.0"])
@pytest.mark.parametrize("is_optional", [True, False])
@pytest.mark.parametrize(
    "values",
    [
        *(pa.array(NAMES, kind) for kind in (pa.string(), pa.large_string())),
        *(pa.array(NUMBERS, kind) for kind in (pa.int32(), pa.date32(), pa.float64(), pa.timestamp("ns", "UTC"))),
        pa.array([-number for number in NUMBERS]),
        pa.array([2**32 - 1 - number for number in NUMBERS], pa.uint32()),
        pa.array([random.Random(row).getrandbits(64) for row in range(ROWS)], pa.uint64()),  # left uncompressed in 2.0
        pa.array(NUMBERS, pa.timestamp("s")),  # stored as milliseconds
    ],
    ids=lambda values: str(values.type),
)
def test_types_and_versions(decoded, values, is_optional, version):
    content = written(values, is_optional, data_page_version=version, row_group_size=600, write_page_checksum=True)
    assert column_of(content) == by_arrow(content)
    assert sum(decoded) == ROWS


@pytest.mark.parametrize(
    ("values", "settings"),
    [
        (pa.array(NUMBERS), {"compression": "zstd"}),
        (pa.array(NUMBERS), {"use_dictionary": True}),
        (pa.array(NUMBERS), {"column_encoding": "DELTA_BINARY_PACKED"}),
        (pa.array(NUMBERS), {"write_batch_size": 400}),  # too few pages
        (pa.array(["long " * 9999] * 450), {"write_statistics": False}),  # too large ones
        (pa.array(NUMBERS, pa.int16()), {}),
        (pa.array(NUMBERS, pa.timestamp("ms")), {"use_deprecated_int96_timestamps": True}),
        (pa.array([[number] for number in NUMBERS]), {}),
        (pa.array([{"x": number} for number in NUMBERS]), {}),
        (pa.array(["long " * 700] * ROWS), {}),  # its statistics make each header too long
    ],
)
def test_what_is_left_to_arrow(decoded, values, settings):
    assert column_of(written(values, **settings)).cast(values.type).to_pylist() == values.to_pylist()
    assert not decoded


@pytest.mark.parametrize("version", ["1.0", "2.0"])
@pytest.mark.parametrize("row", [0, BATCH, 449, 450, ROWS - 1])
def test_arrow_takes_over_at_a_null(decoded, row, version):
    names = [*NAMES[:row], None, *NAMES[row + 1 :]]
    assert column_of(written(pa.array(names), data_page_version=version)).to_pylist() == names
    assert sum(decoded) == row - row % SMALL_PAGES["write_batch_size"]


def test_a_dictionary_that_overflows(decoded):
    assert (
        column_of(written(pa.array(NUMBERS), use_dictionary=True, dictionary_pagesize_limit=2000)).to_pylist()
        == NUMBERS
    )
    assert ROWS // 2 < sum(decoded) < ROWS


def test_a_column_after_nested_ones(decoded):
    table = pa.table({"a": [{"b": 1, "c": [2]}] * ROWS, "a.b": NUMBERS, "b": NAMES})
    pq.write_table(table, file := io.BytesIO(), **SMALL_PAGES)
    assert [column_of(file.getvalue(), at).to_pylist() for at in (1, 2)] == [NUMBERS, NAMES]
    assert sum(decoded) == 2 * ROWS


@pytest.mark.parametrize("writer", ["polars", "duckdb"])
def test_other_writers(decoded, monkeypatch, tmp_path, writer):
    monkeypatch.setattr(parquet_pages, "_FEWEST_PAGES", 1)
    path, rows = tmp_path / "edges", [(f"from {row}", row * 1000, row) for row in range(5000)]
    table = pa.table(list(zip(*rows, strict=True)), names=["source", "target", "time"])
    if writer == "polars":
        pl.from_arrow(table).write_parquet(path, compression="snappy", data_page_size=8000)
    else:
        duckdb.from_arrow(table).write_parquet(str(path))
    assert answer(path, "unfold") == answer(csv_of(rows), "unfold")
    assert sum(decoded) >= len(rows)


def test_a_wrong_checksum_in_a_late_page(decoded):
    table, file = pa.table({"source": NUMBERS, "target": [*NAMES[1:], "the last"], "time": NUMBERS}), io.BytesIO()
    pq.write_table(table, file, write_page_checksum=True, write_statistics=False, **SMALL_PAGES)
    assert "checksum" in refusal(file.getvalue().replace(b"the last", b"the lost"))
    assert decoded


@pytest.mark.parametrize("version", ["1.0", "2.0"])
@pytest.mark.parametrize("values", [NAMES[:300], NUMBERS[:300]], ids=["names", "numbers"])
def test_damage_gives_no_values_that_arrow_would_not(decoded, values, version):
    whole = written(pa.array(values), data_page_version=version, write_batch_size=10)
    draw, outcomes = random.Random(1), set()
    for _ in range(ROUNDS):
        content = bytearray(whole)
        content[draw.randrange(len(whole))] ^= draw.choice([1 << draw.randrange(8), draw.randrange(256)])
        found = expected = None
        with suppress(pa.ArrowException, OSError, UnicodeError), pytest.MonkeyPatch.context() as patch:
            patch.setattr(parquet_pages, "_UNCHANGED", {})
            expected = column_of(content)
        with suppress(pa.ArrowException, OSError, UnicodeError):
            found = column_of(content)
        # Arrow also refuses damage to what is of no use here, such as a page's statistics.
        assert found == expected or (expected is None and found.to_pylist() == values)
        outcomes.add(found is None)
    assert outcomes == {True, False} and decoded


def snappy_piece(data):
    return memoryview(SNAPPY.compress(data, asbytes=True)), len(data)


@given(st.lists(st.tuples(st.binary(max_size=300), st.integers(1, 300)), max_size=8), st.integers(0, 70_000))
def test_snappy(repeats, noise):
    data = b"".join(piece * count for piece, count in repeats) + random.Random(noise).randbytes(noise)
    assert decompress([snappy_piece(data)]) == [data]
    for other in (data[::-1], data[: len(data) // 3], bytes(range(99)) * 9):
        assert decompress([snappy_piece(data), snappy_piece(other)]) == [data, other]


def test_snappy_elements_that_arrow_never_writes():
    literal_of_four_length_bytes, copy_of_four_offset_bytes = b"\xfc\2\0\0\0abc", b"\x13\2\0\0\0"
    piece = memoryview(b"\x48" + (literal_of_four_length_bytes + copy_of_four_offset_bytes) * 9), 72
    assert decompress([piece, piece]) == [b"abcbcbcb" * 9] * 2


@pytest.mark.parametrize(("before", "after"), [(0, 0), (0, 1), (1, 0)])
def test_damaged_snappy(before, after):
    data, draw = "".join(NAMES[:40]).encode() + bytes(range(99)), random.Random(1)
    whole, outcomes = SNAPPY.compress(data, asbytes=True), set()
    for _ in range(10 * ROUNDS):
        damaged, at = bytearray(whole), draw.randrange(2, len(whole))  # after the size, which Arrow does not check
        damaged[at : at + draw.choice([0, 1, 1, len(whole)])] = draw.randbytes(1)
        found = expected = None
        with suppress(OSError):
            expected = SNAPPY.decompress(damaged, len(data), asbytes=True)
        with suppress(ValueError):
            pieces = [snappy_piece(data)] * before + [(memoryview(damaged), len(data))] + [snappy_piece(data)] * after
            found = decompress(pieces)[before]
        assert found == expected
        outcomes.add(found is None)
    assert outcomes == {True, False}


@pytest.mark.parametrize("page", [b"", b"\1\0\0", b"\2\0\0\0a", b"\xff\xff\xff\xff" + b"a" * 99])
def test_a_string_past_the_end_of_its_page(page):
    with pytest.raises(ValueError, match="too few"):
        unpack_strings(memoryview(b"\1\0\0\0a" + page), 2)


def test_thrift():
    data = b"\x15\x03" + b"\x28\2ab" + b"\x1c\x12\x16\x80\1\0" + b"\x15\xd8\4" + b"\0"
    expected = Struct({}, {1: -2, 5: 300}, {4: Struct({1: False}, {}, {})})
    assert read_struct(memoryview(data + b"more")) == (expected, len(data))
    cut_short = [data[:size] for size in range(len(data))]
    too_large = [b"\x18" + b"\xff" * 9 + b"\1\0", b"\x15" + b"\x80" * 9 + b"\2\0"]
    for unreadable in (*cut_short, *too_large, b"\x1c" * 2000, b"\x19\0\0", b"\5\2\2\0"):
        with pytest.raises(ValueError, match="not "):
            read_struct(memoryview(unreadable))
