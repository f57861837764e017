"""Compressed files and archives."""

import bz2
import gzip
import io
import lzma
import shutil
import zipfile

import pyarrow as pa
import pytest
from support import csv_of, edges, process, refusal

from evobfs.base import limits

ROWS = {(str(i), str(i * i % 97 + 1000), i) for i in range(400)}

TEXT = csv_of(sorted(ROWS)).encode()


def zipped(data, *others):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ("data/edges.txt", *others):
            archive.writestr(name, data)
    return buffer.getvalue()


COMPRESSORS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zstd": lambda data: pa.compress(data, "zstd", asbytes=True),
    "zip": lambda data: zipped(data, "README.txt", "__MACOSX/data/._edges.txt"),
}


@pytest.mark.parametrize("name", COMPRESSORS)
def test_compression_is_known_by_content_in_a_file_or_a_pipe(name):
    compressed = COMPRESSORS[name](TEXT)
    assert edges(compressed) == ROWS
    piped = process("info", "-", "--json", input=compressed).json
    assert (piped["edges"], piped["compression"]) == (400, name)


@pytest.mark.parametrize("name", COMPRESSORS)
def test_a_truncated_archive_is_an_error(name):
    compressed = COMPRESSORS[name](TEXT)
    for length in [*range(12, len(compressed), 97), len(compressed) - 1]:
        assert "truncated or corrupt" in refusal(compressed[:length])


@pytest.mark.parametrize("name", ["gzip", "bzip2", "xz", "zstd"])
def test_every_member_of_concatenated_archives_counts(name):
    first, second = COMPRESSORS[name](TEXT[:1000]), COMPRESSORS[name](TEXT[1000:])
    assert edges(first + second) == ROWS
    assert "corrupt" in refusal(first + b"x" + second[1:])


def test_a_name_does_not_make_a_file_compressed(tmp_path):
    (tmp_path / "plain.csv.gz").write_bytes(TEXT)
    assert edges(tmp_path / "plain.csv.gz") == ROWS


def test_an_archive_of_one_endless_line_is_refused():
    assert "longer than the limit" in refusal(gzip.compress(b"a" * (limits.LINE_BYTES * 2), 1))


@pytest.mark.parametrize(("other", "words"), [("[Content_Types].xml", "spreadsheet"), ("nodes.csv", "unzip -p")])
def test_a_zip_must_hold_one_data_file(other, words):
    assert words in refusal(zipped(b"x", other))


def test_the_one_file_of_a_zip_may_lie_in_any_folder():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in ("_data/edges.csv", "README", "__MACOSX/_data/._edges.csv"):
            archive.writestr(name, TEXT)
    assert edges(buffer.getvalue()) == ROWS


# A frame that declares a window of 2 GiB, as `zstd --long=31` does, and has one uncompressed block.
LONG_ZSTD = b"\x28\xb5\x2f\xfd\x00\xa8" + (len(TEXT) << 3 | 1).to_bytes(3, "little") + TEXT


@pytest.mark.skipif(not shutil.which("zstd"), reason="needs the zstd program")
def test_zstd_with_a_long_window():
    assert edges(LONG_ZSTD) == edges(gzip.compress(LONG_ZSTD)) == ROWS
    assert "truncated or corrupt" in refusal(LONG_ZSTD[:-9])


def test_a_long_window_that_cannot_be_read_is_not_called_corrupt(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "Install zstd" in refusal(LONG_ZSTD)
    assert "zstd -dc --long=31" in refusal(COMPRESSORS["zstd"](TEXT) + LONG_ZSTD)
