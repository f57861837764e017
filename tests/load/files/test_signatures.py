"""Formats that are recognised, and refused."""

import gzip

import pytest
from support import refusal


@pytest.mark.parametrize(
    ("content", "words"),
    [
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
