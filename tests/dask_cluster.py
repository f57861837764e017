"""A real scheduler and worker processes on 127.0.0.1, for the tests and the benchmark."""

import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack

from distributed import Client

_LOCAL = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]


class LocalProcesses(ExitStack):
    def __init__(self, folder, protocol="tcp"):
        super().__init__()
        self._folder, self._protocol = folder, f"--protocol={protocol}"
        self.workers = []

    def __enter__(self):
        details = self._folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port=0", f"--scheduler-file={details}")
        try:
            wait_until(lambda: details.exists() and details.read_text().rstrip().endswith("}"))
            self.address = json.loads(details.read_text())["address"]
            self.client = self.enter_context(Client(self.address, set_as_default=False))
        except BaseException:
            self.close()
            raise
        return self

    def add_workers(self, count, python=sys.executable, **environment):
        known = self.client.nthreads().keys()
        options = [self.address, "--nthreads=1", "--no-nanny", "--memory-limit=0", f"--local-directory={self._folder}"]
        self.workers += [self._start("worker", *options, python=python, **environment) for _ in range(count)]
        wait_until(lambda: len(self.client.nthreads().keys() - known) == count)

    def tasks_run(self):
        """How many tasks each worker has finished."""
        return list(self.client.run(lambda dask_worker: dask_worker.state.executed_count).values())

    def _start(self, role, *options, python=sys.executable, **environment):
        line = [python, "-m", f"distributed.cli.dask_{role}", *_LOCAL, self._protocol, *options]
        log = self.enter_context(open(self._folder / "dask.log", "ab"))  # noqa: SIM115
        started = subprocess.Popen(line, cwd=self._folder, env=os.environ | environment, stdout=log, stderr=log)
        self.callback(started.wait)
        self.callback(started.kill)
        return started


def wait_until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
