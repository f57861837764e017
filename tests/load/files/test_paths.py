"""Pipes, missing files, and folders of part files."""

import subprocess

from support import COMMAND, FIGURE_1, HEADER, answer, edges, evobfs, refusal, write_files


def test_process_substitution():
    script = f"{COMMAND[0]} active <(gzip < {FIGURE_1}) --omit-header | wc -l"
    assert subprocess.run(["bash", "-c", script], capture_output=True, text=True).stdout.strip() == "6"


def test_parts_may_be_empty_reordered_or_headless(tmp_path):
    parts = {"p0": HEADER + "a,b,1\n", "p1": "", "p2": "time,target,source\n2,c,b\n", "p3": "c,d,3\n"}
    write_files(tmp_path, parts | {"_SUCCESS": "x", ".p0.crc": "x", "_temporary/p9": "x,y,9"})
    assert edges(tmp_path) == {("a", "b", 1), ("b", "c", 2), ("c", "d", 3)}
    assert answer(tmp_path / "p[02]", "info")["files"] == 2


def test_a_stranger_among_the_parts_is_named(tmp_path):
    write_files(tmp_path, {"edges.csv": HEADER + "a,b,1\n", "nodes.csv": "id,name,age\n1,a,30\n"})
    assert "nodes.csv does not have the columns" in refusal(tmp_path)


def test_a_missing_file_gets_a_close_match():
    done = evobfs("info", FIGURE_1.with_name("figure.csv"))
    assert done.status == 2 and "figure1.csv" in done.err
