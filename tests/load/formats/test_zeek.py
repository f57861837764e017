"""Zeek's logs."""

import pytest
from support import answer, edges, on, refusal, write_files

from evobfs.load.files import encodings

COLUMNS = "--columns=id.orig_h,id.resp_h,ts"


def log(fields, *rows):
    head = ["#set_separator ,", "#empty_field (empty)", "#unset_field -", "#path conn", f"#fields {fields}", "#types x"]
    return "#separator \\x09\n" + "\n".join([*head, *rows, "#close 2024-01-31-10-00-00", ""]).replace(" ", "\t")


FIRST = log("ts agent id.orig_h id.resp_h", '1 "open a b', "2 - - b", '3 shut" b c', "4 x c (empty)")
SECOND = log("id.resp_h ts id.orig_h", "d 5 c")
EDGES = {("a", "b", 1), ("b", "c", 3), ("c", "d", 5)}


@pytest.mark.parametrize("block_bytes", [5, 1 << 20])
def test_joined_logs_keep_their_own_fields(block_bytes, monkeypatch):
    monkeypatch.setattr(encodings, "BLOCK_BYTES", block_bytes)
    assert edges(FIRST + log("ts a b") + SECOND, COLUMNS) == EDGES
    assert "line 20" in refusal(FIRST + SECOND.replace("5", "soon"), "info", COLUMNS)


def test_a_folder(tmp_path):
    assert edges(write_files(tmp_path, {"0": log("ts a b"), "1": FIRST, "2": SECOND}), COLUMNS) == EDGES


def test_unset_fields_are_empty_and_the_header_is_no_row():
    done = on(FIRST.replace("\n", "\r\n"), "info", COLUMNS, "--json")
    assert [done.json[key] for key in ("format", "rows", "skipped_rows")] == ["zeek", 4, 2]
    assert "line 9" in done.err


def test_another_separator():
    assert edges(SECOND.replace("\\x09", "|").replace("\t", "|"), COLUMNS) == {("c", "d", 5)}


def test_a_short_row_is_unreadable():
    content = log("ts id.orig_h id.resp_h", "1 a b", "2 b")
    assert "line 9: '2\\tb' has too few" in refusal(content, "info", COLUMNS)
    assert answer(content, "info", COLUMNS, "--skip-bad-rows")["skipped_rows"] == 1


def test_a_log_without_rows_or_fields():
    assert "without rows" in refusal(log("ts a b"))
    nameless = SECOND.replace("#fields", "#types")
    assert "--no-header" in refusal(nameless)
    assert edges(nameless, "--no-header", "--columns=3,1,2") == {("c", "d", 5)}
