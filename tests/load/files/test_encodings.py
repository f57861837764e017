"""Encodings, detected and given."""

import pytest
from support import HEADER, edges, on, refusal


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
