"""Any bytes give an answer or status 2. `.ci/sanitize` runs this for longer, under AddressSanitizer."""

import gzip
import os
import random

import pytest
from support import HEADER, SAMPLES, on

from evobfs.load.files import encodings

ROUNDS = int(os.environ.get("EVOBFS_FUZZ_ROUNDS", 300))
SEEDS = [
    HEADER + 'a,b,1\n"b ""x""",c,2.5\nc,a,-1e3\n#a,#b,4\n',
    "% asym positive\n% 3 2 2\n1 2 1 1262454010\n2 3 1 1262454011\n",
    "Title\n\nFrom;To;Date;Time\nZoë;b;31/01/2024;9:30 PM\nb;c;01/02/2024;10:00:00.25\n;;;\n",
    '# t i j\n2024-01-31 09:30:00 +01:00 a b\n"Wed, 31 Jan 2024 09:30:00 GMT" b c\n',
    'sep=|\n"source"|"target"|"time"\n"1"|"a"|"b"|1,5\n"2"|"b"|"c"|99999999999999999999.5\n',
    "a\tb\t0001-01-01\nb\tc\t9999-12-31T23:59:59.999999\n",
]
PIECES = [
    *(bytes([byte]) for byte in b',;|\t \n\r"\\#%:-+./0129eTZ\0\x1a\xff\xc2\xe2'),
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


def mutated(draw):
    data = bytearray(
        draw.choice(SEEDS).encode() if draw.random() < 0.93 else (SAMPLES / "contacts.parquet").read_bytes()
    )
    binary = data.startswith(b"PAR1")
    for _ in range(draw.randint(0, 6)):
        at = draw.randrange(len(data) + 1)
        if binary:
            data[at : at + 1] = draw.randbytes(1)
        else:
            copied = data[draw.randrange(len(data) + 1) :][: draw.randrange(30)]
            data[at : at + draw.choice([0, 0, 1, 1, 5, 40])] = draw.choice(
                [b"", copied, draw.randbytes(1), *draw.sample(PIECES, 4)]
            )
    return gzip.compress(data) if draw.random() < 0.03 else bytes(data)


@pytest.mark.parametrize("seed", range(4))
def test_mutated_files(seed, monkeypatch):
    draw = random.Random(f"{seed} {os.environ.get('EVOBFS_FUZZ_SEED', '')}")
    statuses = set()
    for _ in range(ROUNDS):
        monkeypatch.setattr(encodings, "BLOCK_BYTES", draw.choice([7, 1 << 16]))
        content, options = mutated(draw), [word for _ in range(2) for word in draw.choice(OPTIONS)]
        try:
            done = on(content, draw.choice(["info", "unfold"]), *options, "--json", "--threads=1")
            assert done.status == 2 or (done.status == 0 and done.json is not None)
        except Exception as error:
            raise AssertionError(f"{content[:400]!r} {options}") from error
        statuses.add(done.status)
    assert statuses == {0, 2}
