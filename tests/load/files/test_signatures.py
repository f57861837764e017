"""Formats that are recognised, and refused."""

import gzip
import lzma
import shlex
import shutil
import subprocess
import sys

import pytest
from support import edges, refusal, write_files


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Excel"),
        (gzip.compress(b"x" * 257 + b"ustar\0"), "tar archive"),
        (b'\xef\xbb\xbf<?xml version="1.0"?>\n<gexf version="1.2">', "GEXF, a kind of XML"),
        ("<graphml>\n<graph/>".encode("utf-16"), "GraphML, a kind of XML"),
        (b"<calls>\n<call><from>a, b, 1</from></call>", "is XML"),
        (gzip.compress(b"X\n\0\0\0\3\0\4\3\1"), "readRDS"),
        (lzma.compress(b"RDX3\nX\n\0\0\0\3"), "R data (rda)"),
        (b"FEA1\0\0\0\0", "Feather file of version 1"),
        (b"<!DOCTYPE html>\n<html>", "web page"),
        (bytes(range(256)) * 4, "binary"),
        (b"# nothing\n\n", "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_kinds_of_file_are_named(content, words):
    assert words in refusal(content)


def test_names_in_brackets_are_text():
    assert edges("<a> <b> 1\n<b> <c> 2\n") == {("<a>", "<b>", 1), ("<b>", "<c>", 2)}
    assert edges("{a},{b},1\n") == {("{a}", "{b}", 1)}


def test_a_gtfs_feed_is_named(tmp_path):
    feed = write_files(tmp_path / "feed", dict.fromkeys(["stops.txt", "stop_times.txt"], "a,b,1\n"))
    shutil.make_archive(feed, "zip", tmp_path, "feed")
    assert "GTFS" in refusal(feed) and "GTFS" in refusal(tmp_path / "feed.zip")


def test_the_command_for_dynamic_gexf_works(tmp_path):
    content = """<gexf xmlns="http://gexf.net/1.3"><graph mode="dynamic"><edges><edge source="a" target="b" start="1"/>
        <edge source="b" target="c"><spells><spell start="2"/><spell start="3"/></spells></edge>
        </edges></graph></gexf>"""
    program = shlex.split(refusal(content).partition("python -c")[2])[0]
    rows = subprocess.check_output([sys.executable, "-c", program], cwd=write_files(tmp_path, {"FILE": content}))
    assert edges(rows, "--columns=source,target,start") == {("a", "b", 1), ("b", "c", 2), ("b", "c", 3)}
