"""Compression, archives, pipes and folders."""

import bz2
import gzip
import io
import lzma
import subprocess
import zipfile

import pyarrow as pa
import pytest
from support import COMMAND, FIGURE_1, HEADER, answer, csv_of, edges, evobfs, process, refusal

ROWS = {(str(i), str(i * i % 97 + 1000), i) for i in range(400)}
TEXT = csv_of(sorted(ROWS)).encode()


def zipped(data, *others):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ("data/edges.txt", *others):
            archive.writestr(name, data)
    return buffer.getvalue()


PACKERS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zstd": lambda data: pa.compress(data, "zstd", asbytes=True),
    "zip": lambda data: zipped(data, "README.txt", "__MACOSX/data/._edges.txt"),
}


@pytest.mark.parametrize("name", PACKERS)
def test_compression_is_known_by_content_in_a_file_or_a_pipe(name):
    packed = PACKERS[name](TEXT)
    assert edges(packed) == ROWS
    piped = process("info", "-", "--json", input=packed).json
    assert (piped["edges"], piped["compression"]) == (400, name)


@pytest.mark.parametrize("name", PACKERS)
def test_a_cut_archive_is_an_error(name):
    packed = PACKERS[name](TEXT)
    for length in [*range(12, len(packed), 97), len(packed) - 1]:
        assert "cut short or damaged" in refusal(packed[:length])


@pytest.mark.parametrize("name", ["gzip", "bzip2", "xz", "zstd"])
def test_every_member_of_joined_archives_counts(name):
    first, second = PACKERS[name](TEXT[:1000]), PACKERS[name](TEXT[1000:])
    assert edges(first + second) == ROWS
    assert "damaged" in refusal(first + b"x" + second[1:])


def test_a_name_does_not_make_a_file_compressed(tmp_path):
    (tmp_path / "plain.csv.gz").write_bytes(TEXT)
    assert edges(tmp_path / "plain.csv.gz") == ROWS


def test_an_archive_of_one_endless_line_is_refused():
    assert "longer than the limit" in refusal(gzip.compress(b"a" * (64 << 20), 1))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (zipped(b"x", "[Content_Types].xml"), "spreadsheet"),
        (zipped(b"x", "nodes.csv"), "unzip -p"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Excel"),
        (gzip.compress(b"x" * 257 + b"ustar\0"), "tar archive"),
        (b'[{"source": "a", "target": "b", "time": 1}]', "JSON"),
        (b"<!DOCTYPE html>\n<html>", "web page"),
        (bytes(range(256)) * 4, "binary"),
        (b"# nothing\n\n", "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_kinds_of_file_are_named(content, words):
    assert words in refusal(content)


def test_process_substitution():
    script = f"{COMMAND[0]} active <(gzip < {FIGURE_1}) --omit-header | wc -l"
    assert subprocess.run(["bash", "-c", script], capture_output=True, text=True).stdout.strip() == "6"


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content)
    return folder


def test_parts_may_be_empty_reordered_or_headless(tmp_path):
    parts = {"p0": HEADER + "a,b,1\n", "p1": "", "p2": "time,target,source\n2,c,b\n", "p3": "c,d,3\n"}
    write(tmp_path, parts | {"_SUCCESS": "x", ".p0.crc": "x", "_temporary/p9": "x,y,9"})
    assert edges(tmp_path) == {("a", "b", 1), ("b", "c", 2), ("c", "d", 3)}
    assert answer(tmp_path / "p[02]", "info")["files"] == 2


def test_the_time_may_be_a_partition(tmp_path):
    write(
        tmp_path,
        {
            "ts=2024-01-02 09%3A30/p.csv": "src,dst\na,b\n",
            "ts=__HIVE_DEFAULT_PARTITION__/p.csv": "src,dst\nx,y\n",
        },
    )
    assert edges(tmp_path) == {("a", "b", "2024-01-02T09:30:00")}


def test_partitions_by_year_month_and_day_make_a_date(tmp_path):
    assert edges(write(tmp_path, {"year=2024/month=1/day=2/p": "src,dst\na,b\n"})) == {("a", "b", "2024-01-02")}


def test_a_time_in_the_file_outranks_its_partition(tmp_path):
    write(tmp_path, {"dt=2024-01-01/license_plates.csv": "src,dst,event_time\na,b,2024-01-01 09:30\n"})
    assert edges(tmp_path) == {("a", "b", "2024-01-01T09:30:00")}


def test_a_stranger_among_the_parts_is_named(tmp_path):
    write(tmp_path, {"edges.csv": HEADER + "a,b,1\n", "nodes.csv": "id,name,age\n1,a,30\n"})
    assert "nodes.csv does not have the columns" in refusal(tmp_path)


def test_a_missing_file_gets_a_close_match():
    done = evobfs("info", FIGURE_1.with_name("figure.csv"))
    assert done.status == 2 and "figure1.csv" in done.err
