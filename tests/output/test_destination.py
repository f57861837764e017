"""`-o` loses no data: not the input's, the output's, or what else is in the stream."""

import io
import os
import subprocess
import time

import pyarrow.parquet as pq
import pytest
from support import COMMAND, FIGURE_1, HEADER, evobfs, process, refusal

import evobfs as package

ONE_EDGE = HEADER + "a,b,1\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "parts").mkdir()
    for name in ("parts/0.csv", "parts/1.csv"):
        (tmp_path / name).write_text(ONE_EDGE)
    return tmp_path


@pytest.mark.parametrize("source", ["parts", "parts/*.csv", "parts/1.csv"])
@pytest.mark.parametrize("output", ["parts/1.csv", "hard.csv", "soft.csv"])
@pytest.mark.parametrize("command", ["active", "index", "roots"])
def test_no_file_that_is_read_is_replaced(folder, source, output, command):
    os.link("parts/1.csv", "hard.csv")
    os.symlink("parts/1.csv", "soft.csv")
    args = ["reach", FIGURE_1, "--roots", source] if command == "roots" else [command, source]
    done = evobfs(*args, "-o", output)
    assert (done.status, (folder / output).read_text()) == (2, ONE_EDGE) and "replace the input" in done.err


@pytest.mark.parametrize("args", [["active", "-"], ["reach", FIGURE_1, "--roots", "-"]])
def test_standard_input_is_not_replaced(folder, args):
    with open("parts/0.csv") as file:
        assert "replace the input" in process(*args, "-o", "parts/0.csv", stdin=file).err


def test_the_api_replaces_no_part_even_from_another_directory(folder, monkeypatch):
    graph = package.read("parts")
    monkeypatch.chdir("parts")
    with pytest.raises(package.UsageError, match="replace the input"):
        graph.index("1.csv")


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link"])
def test_a_descriptor_is_written_at_its_own_offset(folder, name):
    os.symlink("/dev/stdout", "link")
    script = f"{{ echo x; {COMMAND[0]} active parts --omit-header -o {name}; echo y; }} > out"
    subprocess.run(["bash", "-c", script], check=True)
    assert (folder / "out").read_text() == "x\na\t1\nb\t1\ny\n"


@pytest.mark.parametrize("args", [["--format=tsv"], ["--format=parquet"], ["--format=parquet", "-o", "/dev/stdout"]])
def test_a_non_blocking_pipe_gets_everything(args):
    ours, theirs = os.pipe()
    os.set_blocking(theirs, False)
    line = [*COMMAND, "generate", "--nodes=9999", "--times=9999", "--edges=100000", *args]
    with subprocess.Popen(line, stdout=theirs) as running, open(ours, "rb") as pipe:
        os.close(theirs)
        pipe.peek(1)
        time.sleep(0.2)  # so that the pipe fills
        data = pipe.read()
    rows = data.count(b"\n") - 1 if args == ["--format=tsv"] else len(pq.read_table(io.BytesIO(data)))
    assert (running.returncode, rows) == (0, 100_000)


@pytest.mark.parametrize(
    ("output", "remedy"),
    [
        ("new/", "Give a file name"),
        ("new/.", "Give a file name"),
        ("parts", "Give a file name"),
        ("parts/0.csv/out.csv", "is a file, not a directory"),
        ("x" * 300, "shorter name"),
    ],
)
def test_a_bad_name_makes_no_file_and_gets_its_own_remedy(folder, output, remedy):
    assert remedy in refusal(FIGURE_1, "active", "-o", output)
    assert os.listdir() == ["parts"]


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid(), reason="only root may give a file away")
def test_the_owner_and_group_are_kept(folder):
    os.chown("parts/0.csv", 1234, 5678)
    assert evobfs("active", FIGURE_1, "-o", "parts/0.csv").status == 0
    assert (os.stat("parts/0.csv").st_uid, os.stat("parts/0.csv").st_gid) == (1234, 5678)
