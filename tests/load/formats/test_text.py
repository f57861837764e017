"""Delimiters, quotes, comments, headers and encodings."""

import pytest
from support import HEADER, answer, edges, on, refusal

from evobfs.base import limits
from evobfs.load.files import encodings
from evobfs.load.formats import text

TWO = {("a", "b", 1), ("b", "c", 2)}


@pytest.fixture(params=[1 << 20, 5])
def any_block_size(request, monkeypatch):
    monkeypatch.setattr(encodings, "BLOCK_BYTES", request.param)
    monkeypatch.setattr(text, "HEAD_BYTES", max(request.param, 30))


@pytest.mark.parametrize(
    "content",
    [
        "a,b,1\rb,c,2\r",
        "a,b,1\r\r\nb,c,2",
        "a|b|1\nb|c|2\n\x1a",
        " a , b , 1 \n\u00a0b,c\u3000,2\n",
        "a\t\tb\t1\nb\tc\t\t2\n",
        "a\tb\t1\nb c 2\n",
        "sep=:\nsource:target:time\na:b:1\nb:c:2\n",
        "source,target,time,\na,b,1,\n,,,\nb,c,2,\n",
        "Contacts,,\nExported by me, today\n,,\nsource,target,time\na,b,1\nb,c,2\n",
        "Messages from one to another by date\na b 1\nb c 2\n",
        "# Directed graph\n# FromNodeId\tToNodeId\tTime\na\tb\t1\nb\tc\t2\n",
        "# columns: time target source\n1,b,a\n2,c,b\n",
        "#time,source,target\n1,a,b\n#time,source,target\n2,b,c\n",
        "a b 1\n# a late comment 5\n% 3 2 2\nb c 2\n",
        HEADER + 'a,b,1\n# made by x, y, z\n# short\n"b","c","2"\n',
        '\ufeff"source","target","time"\na,b,1\n\ufeff"Source","Target","Time"\nb,c,2\n',
        ",source,target,time\n0,a,b,1\n1,b,c,2\n",
        ",0,1,2\n0,a,b,1\n1,b,c,2\n",
        "0,1,2\na,b,1\nb,c,2\n",
        '"source" "target" "time"\n"1" "a" "b" 1\n"2" "b" "c" 2\n',
        HEADER + "a,b,1,unnamed\nb,c,2,column\n",
        "| source | target | time |\n|---|---|---|\n| a | b | 1 |\n| b | c | 2 |\n",
        HEADER + "0,a,b,1\n0,b,c,2\n",
        "a -> b 1\nb -> c 2\n",
        "# dst src time\nb a 1 9\nc b 2 9\n",
        "%%MatrixMarket matrix coordinate integer general\n3 3 2\na b 1\nb c 2\n",
        "```csv\n" + HEADER + "a,b,1\nb,c,2\n```\n",
        'note,source,target,time\n"said \\"no, never\\"",a,b,1\n5" disk,b,c,2\n',
    ],
)
def test_the_same_two_edges(content):
    assert edges(content) == TWO


@pytest.mark.parametrize(
    ("content", "args"),
    [
        ("a::b::1\nb::c::2\n", ["--delimiter", "::"]),
        ("x,y,7\nu,v,8\na,b,1\nb,c,2\n", ["--skip-lines", 2]),
        ("10,20,30\na,b,1\nb,c,2\n", ["--header"]),
        (HEADER + "a,b,1\nb,c,2\n", ["--no-header", "--skip-bad-rows"]),
        ("a b 1\nb  c\t2\n", ["--delimiter", "space"]),
        ("p,q,r\n1,b,a\n2,c,b\n", ["--columns", "r,Q,1"]),
    ],
)
def test_overrides(content, args):
    assert edges(content, *args) == TWO


def test_quoted_cells_across_blocks(any_block_size):
    content = HEADER + "x,y,0\n" * 5 + '"a\r\n""b"", c",b,1\n"Big" Jim,"#\n\n2",2\n'
    assert edges(content) == {("x", "y", 0), ('a\r\n"b", c', "b", 1), ('"Big" Jim', "#\n\n2", 2)}
    assert "line 12" in refusal(content + "a,b,soon\n")


@pytest.mark.parametrize("rest", ["b,c,2,ok\n", 'b,c,2,"ok"\n'])
def test_an_unclosed_quote_costs_one_row_at_most(rest, any_block_size):
    content = 'source,target,time,note\nx,y,1,\na,b,1,"oops\n' + rest
    assert "line 3: a quote" in refusal(content)
    assert edges(content, "--skip-bad-rows") == {("x", "y", 1), ("b", "c", 2)}


def test_dates_keep_their_clock_times():
    expected = {("a", "b", "2024-01-31T21:30:00")}
    assert edges("a b 2024-01-31 9:30 PM\n") == expected
    assert edges("a b 2024-01-31 9:30 p.m.\n") == expected
    assert edges("a b 2024-01-31 9 PM\n") == {("a", "b", "2024-01-31T21:00:00")}
    assert "zone's name" in refusal("a b 2024-01-31 21:30 CST\n")
    assert "milliseconds" in refusal(HEADER + "a,b,2024-01-31 21:30:00,123\n")
    assert edges("date time src dst\n2024-01-31 21:30:00 a b\n") == expected
    assert edges("Date,Time,From,To\n31/01/2024,21:30,a,b\n") == expected


def test_an_index_without_a_name_before_numeric_ids():
    rows = "3 1 2 10\n7 2 3 11\n9 3 1 12\n"
    assert edges(" source target time\n" + rows) == {("1", "2", 10), ("2", "3", 11), ("3", "1", 12)}
    assert "--columns 2,3,4" in refusal(HEADER + rows.replace(" ", ","))
    assert "line 2" in refusal("source target time\nAnn Lee Bob 1\nCy Day Di 2\n")


def test_every_row_is_accounted_for():
    content = HEADER + "a,b,1\na,b,1\nc,c,1\n\n,b,1\nshort\na,b,x\nd,d,9\na,,9\n"
    done = on(content, "info", "--json", "--until", 5, "--skip-bad-rows")
    counts = {"rows": 8, "edges": 1, "duplicates": 1, "self_loops": 1, "skipped_rows": 4, "outside_window": 1}
    assert counts.items() <= done.json.items()
    assert "2 rows with an empty source, target or time (first: FILE, line 6)" in done.err
    assert "2 unreadable rows (first: FILE, line 7" in done.err


@pytest.mark.parametrize("first", ["a,b", "a,b,soon"])
def test_a_bad_first_row_is_not_taken_for_a_title(first):
    assert "line 1" in refusal(first + "\nb,c,2\nc,a,3\n")


@pytest.mark.parametrize(
    ("content", "word"),
    [
        (HEADER + "a,b,1\nb,c,2\n1,000,3,2\n", "another number of cells"),
        ("#a,#b,1,x\nc,d,2,y\n", "as a comment"),
        ("source,target,time,w\na,b,1600,1\nc,d,16", "another number of cells"),
        ('source\ttarget\ttime\ttext\na\tb\t1\t"hi\nc\td\t2\tbye"\n', "stray quote"),
        ("x,y,7\n" + HEADER + "a,b,1\n", "title line"),
        (HEADER + "1,2.0,1\n2,3.0,2\n", "'2.0' and '2' are two nodes"),
        ("% bip unweighted\n1 1 1 1262454010\n", "bipartite"),
    ],
)
def test_doubts_are_warnings(content, word):
    assert word in on(content, "active", "--quiet").err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding, any_block_size):
    content = HEADER + "a,b,1\n" * 1000 + "Zoë,“€”,2\n"
    assert edges(content.encode(encoding)) == {("a", "b", 1), ("Zoë", "“€”", 2)}
    assert ("Windows-1252" in on(content.encode(encoding), "active").err) == (encoding == "cp1252")


@pytest.mark.parametrize("order", [("utf-8", "cp1252"), ("cp1252", "utf-8")])
def test_two_encodings_in_one_file(order, any_block_size):
    message = refusal(HEADER.encode() + b"".join("Zoë,b,1\n".encode(encoding) for encoding in order))
    assert "line 3" in message and "--encoding" in message


def test_another_code_page_needs_its_name():
    content = (HEADER + "Мария,b,1\n").encode("cp1251")
    assert "--encoding" in refusal(content)
    assert edges(content, "--encoding", "cp1251") == {("Мария", "b", 1)}


def test_a_stray_byte_in_an_ignored_column_does_no_harm():
    assert edges("source,target,time,note\nZoë,b,1,".encode() + b"\na,b,1,\xc3\n") == {
        ("Zoë", "b", 1),
        ("a", "b", 1),
    }


def test_names_that_differ_only_in_normal_form_make_a_self_loop():
    assert answer(HEADER + "Zo\u00eb,Zoe\u0308,1\n", "info")["self_loops"] == 1


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: HEADER + "a,b,1\n" + "x" * (limits.LINE_BYTES + 1), "line 3 is longer"),
        (lambda: HEADER + "a,b,1\n" * 400_000 + "x" * (limits.LINE_BYTES + 1), "line 400002 is longer"),
        (lambda: HEADER + "x" * (limits.NAME_BYTES + 1) + ",b,1\n", "line 2 has a cell longer"),
        (lambda: "a," * limits.COLUMNS + "1\n", "65,536 columns"),
        (lambda: HEADER + '"a,b,1\n' + "a,b,1\n" * 3_000_000, "line 2: a quote"),
    ],
)
def test_limits(content, words):
    assert words in refusal(content())


@pytest.mark.parametrize(("rows", "words"), [(5, "active nodes"), (9, "limit of 8 rows")])
def test_the_limit_on_rows_and_active_nodes(monkeypatch, rows, words):
    monkeypatch.setattr(limits, "ITEMS", 8)
    assert words in refusal(HEADER + "".join(f"a,b,{time}\n" for time in range(rows)))
