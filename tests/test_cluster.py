"""`--scheduler`, against real processes. Every address here is a socket that the test opened."""

import os
import shutil
import signal
import socket
import subprocess
import sys

import dask
import pytest
from dask_cluster import LocalProcesses, wait_until
from support import COMMAND, FIGURE_1, evobfs, refusal

from evobfs import cluster

pytestmark = pytest.mark.xdist_group("cluster")
ROOTS = range(1, 400)


@pytest.fixture(scope="module")
def edges(tmp_path_factory):
    path = tmp_path_factory.mktemp("edges") / "edges.csv"
    assert evobfs("generate", "--nodes=3000", "--times=900", "--edges=30000", "-o", path).status == 0
    return path


@pytest.fixture(scope="module")
def two_workers(tmp_path_factory):
    with LocalProcesses(tmp_path_factory.mktemp("dask")) as processes:
        processes.add_workers(2)
        yield processes


@pytest.fixture
def no_workers(tmp_path):
    with LocalProcesses(tmp_path) as processes:
        yield processes


def leftovers(processes):
    plugins = processes.client.run(lambda dask_worker: [name for name in dask_worker.plugins if "evobfs" in name])
    return processes.client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)) or any(plugins.values())


@pytest.mark.parametrize(
    "rules",
    [
        [],
        ["--strict"],
        ["--max-wait=200"],
        ["--max-hops=3"],
        ["--backward", "--strict", "--max-wait=300", "--max-hops=4"],
    ],
)
def test_the_same_bytes_from_both_workers(edges, two_workers, rules):
    before = two_workers.tasks_run()
    for args in (["rank", edges, *rules], ["reach", edges, *ROOTS[:60], *rules]):
        assert evobfs(*args, "--scheduler", two_workers.address) == evobfs(*args)
    assert [now > then for now, then in zip(two_workers.tasks_run(), before, strict=True)] == [True, True]
    wait_until(lambda: not leftovers(two_workers))


def test_a_lost_worker_costs_only_time(edges, no_workers):
    no_workers.add_workers(2)
    args = ["reach", edges, *map(str, ROOTS), "--strict"]
    with subprocess.Popen([*COMMAND, *args, "--scheduler", no_workers.address], stdout=subprocess.PIPE) as running:
        # The pipe is full and unread, so the job stands still with most of its batches to go.
        wait_until(lambda: all(no_workers.tasks_run()))
        assert sum(no_workers.tasks_run()) <= 8
        no_workers.workers[0].kill()
        assert running.communicate(timeout=100)[0] == evobfs(*args).data
    assert running.returncode == 0


def test_an_interrupt_cancels_the_tasks_and_leaves_no_file(edges, two_workers, tmp_path):
    (tmp_path / "roots").write_text("1\n" * 50_000)
    args = ["reach", edges, "--roots", tmp_path / "roots", "-o", tmp_path / "out.tsv"]
    before = two_workers.tasks_run()
    with subprocess.Popen(
        [*COMMAND, *args, "--scheduler", two_workers.address],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        wait_until(lambda: two_workers.tasks_run() != before)
        running.send_signal(signal.SIGINT)
        assert (running.wait(60), running.stderr.read(), os.listdir(tmp_path)) == (130, b"", ["roots"])
    wait_until(lambda: not leftovers(two_workers))


@pytest.mark.parametrize("listening", [False, True])
def test_a_scheduler_that_does_not_answer(listening):
    # In a process of its own, to show that Dask's threads neither log nor hold up the exit.
    script = "from evobfs import cluster; cluster.CONNECT_SECONDS = 0.5; from evobfs.cli.main import main; main()"
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listening:
            silent.listen()
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        line = [sys.executable, "-c", script, "rank", FIGURE_1, "--scheduler", address]
        done = subprocess.run(line, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr.count("\n")) == (2, 2) and "no Dask scheduler answered" in done.stderr


def test_workers_that_are_missing_or_wrong(no_workers, monkeypatch, tmp_path):
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 0)
    assert "no workers" in refusal(FIGURE_1, "rank", "--scheduler", no_workers.address)
    (tmp_path / "evobfs.py").write_text("raise ImportError")
    no_workers.add_workers(1, PYTHONDONTWRITEBYTECODE="1")
    assert "has no evobfs" in refusal(FIGURE_1, "rank", "--scheduler", no_workers.address)
    (tmp_path / "evobfs.py").write_text("__version__ = '0.0.1'")
    assert "has evobfs 0.0.1" in refusal(FIGURE_1, "rank", "--scheduler", no_workers.address)


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl")
def test_dasks_tls_settings_are_honoured(tmp_path, monkeypatch):
    key, certificate = str(tmp_path / "key.pem"), str(tmp_path / "cert.pem")
    make = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test", "-keyout", key, "-out", certificate]
    subprocess.run(["openssl", *make], check=True, capture_output=True)
    roles = {role: {"key": key, "cert": certificate} for role in ("client", "scheduler", "worker")}
    tls = dask.config.merge(dask.config.get("distributed.comm.tls"), {"ca-file": certificate, **roles})
    settings = {"distributed": {"comm": {"require-encryption": True, "tls": tls}}}
    monkeypatch.setenv("DASK_INTERNAL_INHERIT_CONFIG", dask.config.serialize(settings))
    with dask.config.set({"distributed.comm.tls": tls}), LocalProcesses(tmp_path, "tls") as processes:
        processes.add_workers(1)
        assert processes.address.startswith("tls://")
        assert evobfs("rank", FIGURE_1, "--scheduler", processes.address) == evobfs("rank", FIGURE_1)
