"""Any bytes give an answer or status 2. `.ci/sanitize` runs this for longer, under AddressSanitizer."""

import gzip
import io
import os
import random
import zipfile
from datetime import datetime
from functools import cache

import openpyxl
import pyarrow as pa
import pytest
from support import HEADER, SAMPLES, on

from evobfs.load.files import encodings
from evobfs.load.formats import json_rows

ROUNDS = int(os.environ.get("EVOBFS_FUZZ_ROUNDS", 300))
SEEDS = [
    HEADER + 'a,b,1\n"b ""x""",c,2.5\nc,a,-1e3\n#a,#b,4\n',
    "% asym positive\n% 3 2 2\n1 2 1 1262454010\n2 3 1 1262454011\n",
    "Title\n\nFrom;To;Date;Time\nZoë;b;31/01/2024;9:30 PM\nb;c;01/02/2024;10:00:00.25\n;;;\n",
    '# t i j\n2024-01-31 09:30:00 +01:00 a b\n"Wed, 31 Jan 2024 09:30:00 GMT" b c\n',
    'sep=|\n"source"|"target"|"time"\n"1"|"a"|"b"|1,5\n"2"|"b"|"c"|99999999999999999999.5\n',
    "a\tb\t0001-01-01\nb\tc\t9999-12-31T23:59:59.999999\n",
    '{"source":"\\u00e9\\ud83d\\ude00","target":1e3,"time":1,"x":[{},null]}\n{"time":2,"source":"b\\n","target":true}\n',
    '[\n {"from": {"id": "a"}, "to": {"id": -1.5}, "t": "2024-01-31"},\n {"to": null, "n": NaN}\n]',
    "#separator \\x09\n#unset_field\t-\n#fields\tsource\ttarget\ttime\na\tb\t1.5\nb\t-\t2\n#close\t1\n" * 2,
]
PIECES = [
    *(bytes([byte]) for byte in b',;|\t \n\r"\\#%:-+./0129eTZ{}[]\0\x1a\xff\xc2\xe2'),
    *(
        text.encode()
        for text in (
            "\ufeff",
            "\u00a0",
            "\u202f",
            "e\u0308",
            "time",
            "source",
            "Jan",
            "PM",
            "\\ud800",
            "\\u",
            "---",
            "9" * 19,
            "e99",
            "²",
            "٣",
        )
    ),
]
OPTIONS = [
    *[[]] * 6,
    *(["--skip-bad-rows"], ["--header"], ["--no-header"], ["--skip-lines=1"], ["--undirected"]),
    *([f"--columns={text}"] for text in ("1,2,3", "3,1,2", "1,2,3+4", "source,target,time")),
    *([f"--delimiter={text}"] for text in ("space", ",", "::")),
    *([f"--encoding={text}"] for text in ("utf-16", "latin-1", "shift_jis")),
    *([f"--time-format={text}"] for text in ("label", "epoch-s", "day-first", "decimal-comma", "%d/%m/%Y", "%G-%V-%u")),
    *([f"--bucket={text}"] for text in ("7", "0.001", "1e30", "1w", "5mo", "1ns", "3000y")),
    *([f"--since={text}"] for text in ("2", "2024-01-31", "1e-999")),
]


@cache
def binary_seeds():
    nested = pa.array([[1], None], pa.list_(pa.int8()))
    table = pa.table(
        {"source": ["a", "b"], "target": pa.array(["b", "c"]).dictionary_encode(), "time": [1, 2], "x": nested}
    )
    seeds = [(SAMPLES / "contacts.parquet").read_bytes()]
    for new, compression in [(pa.ipc.new_file, None), (pa.ipc.new_stream, None), (pa.ipc.new_file, "zstd")]:
        file = io.BytesIO()
        with new(file, table.schema, options=pa.ipc.IpcWriteOptions(compression=compression)) as writer:
            writer.write_table(table)
        seeds.append(file.getvalue())
    return seeds


@cache
def workbook_members():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["source", "target", "time"], ["a", 1.5, datetime(2024, 1, 31, 9)], [True, "b", datetime(2024, 2, 1)]):
        book.active.append(row)
    book.save(file)
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def mutated_workbook(draw):
    """Its members are changed, since a change to the archive would only fail a checksum."""
    changed = draw.choice([*workbook_members(), *["xl/worksheets/sheet1.xml"] * 9])
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in workbook_members().items():
            archive.writestr(name, mutated_text(data, draw, most_changes=2) if name == changed else data)
    return file.getvalue()


def mutated_text(seed, draw, most_changes=6):
    data = bytearray(seed)
    for _ in range(draw.randint(0, most_changes)):
        at = draw.randrange(len(data) + 1)
        copied = data[draw.randrange(len(data) + 1) :][: draw.randrange(30)]
        data[at : at + draw.choice([0, 0, 1, 1, 5, 40])] = draw.choice(
            [b"", copied, draw.randbytes(1), *draw.sample(PIECES, 4)]
        )
    return bytes(data)


def mutated_binary(seed, draw):
    data = bytearray(seed)
    for _ in range(draw.randint(0, 6)):
        data[draw.randrange(len(data))] = draw.randrange(256)
    return bytes(data)


def mutated(draw):
    kind = draw.random()
    if kind < 0.8:
        data = mutated_text(draw.choice(SEEDS).encode(), draw)
    elif kind < 0.96:
        data = mutated_binary(draw.choice(binary_seeds()), draw)
    else:
        data = mutated_workbook(draw)
    return gzip.compress(data) if draw.random() < 0.03 else data


@pytest.mark.parametrize("seed", range(4))
def test_mutated_files(seed, monkeypatch):
    draw = random.Random(f"{seed} {os.environ.get('EVOBFS_FUZZ_SEED', '')}")
    statuses = set()
    for _ in range(ROUNDS):
        monkeypatch.setattr(encodings, "BLOCK_BYTES", draw.choice([7, 1 << 16]))
        monkeypatch.setattr(json_rows, "HEAD_BYTES", draw.choice([7, 1 << 16]))
        content, options = mutated(draw), [word for _ in range(2) for word in draw.choice(OPTIONS)]
        try:
            done = on(content, draw.choice(["info", "unfold"]), *options, "--json", "--threads=1")
            assert done.status == 2 or (done.status == 0 and done.json is not None)
        except Exception as error:
            raise AssertionError(f"{content[:400]!r} {options}") from error
        statuses.add(done.status)
    assert statuses == {0, 2}
