"""A run on a cluster that falls apart says so, once."""

import contextlib
import json
import subprocess
import sys

import psutil
import pytest

from rcnb.batch.cluster import on_cluster
from rcnb.batch.task import CasePage, Task
from rcnb.batch.template import read_template
from rcnb.core.errors import FileError
from rcnb.core.units import Locale
from tests.support.reports import beams, start, template, wait_for

pytestmark = pytest.mark.slow
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    """A scheduler on a free port of loopback, and the workers that a test adds."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []
        file = folder / "scheduler.json"
        self.scheduler = self._dask("scheduler", "--port", "0", "--scheduler-file", str(file))
        wait_for(lambda: file.exists() and file.read_text(encoding="utf-8").endswith("}"))
        self.address = json.loads(file.read_text(encoding="utf-8"))["address"]

    def _dask(self, *arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        self.processes.append(psutil.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL))
        return self.processes[-1]

    def worker(self):
        return self._dask("worker", self.address, "--nthreads", "1", "--no-nanny")

    def held_template(self):
        """It makes the file `begun`, and waits while the file `hold` is there."""
        (self.folder / "hold").touch()
        source = "import os, time\nopen('begun', 'w').close()\nwhile os.path.exists('hold'): time.sleep(0.05)"
        return template(self.folder, source)

    def held_report(self):
        cases, mine = beams(self.folder, 400, 500), self.held_template()
        options = ["--out", self.folder / "out", "--template", mine, "--scheduler", self.address]
        return start("report", "beam-shear", cases, *options)


@pytest.fixture
def cluster(tmp_path):
    cluster = Cluster(tmp_path)
    yield cluster
    (tmp_path / "hold").unlink(missing_ok=True)
    for process in cluster.processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            for one in (*process.children(recursive=True), process):
                one.kill()
        process.wait()


def test_a_run_says_that_it_waits_for_a_worker_goes_on_with_a_new_one_and_ends_with_the_scheduler(cluster, tmp_path):
    worker = cluster.worker()
    with cluster.held_report() as running:
        try:
            wait_for((tmp_path / "begun").exists)
            worker.kill()
            assert any("lost its last worker. Waiting" in line for line in running.stderr)
            (tmp_path / "begun").unlink()
            cluster.worker()
            wait_for((tmp_path / "begun").exists)
            cluster.scheduler.kill()
            (error,) = running.stderr.read().splitlines()
            assert running.wait(timeout=120) == 2
        finally:
            running.kill()
    assert error.startswith("Error: The Dask scheduler") and "has stopped" in error


def test_a_run_gives_up_when_no_worker_comes(cluster, tmp_path, capsys):
    worker, page = cluster.worker(), CasePage("G1", "G1", Locale(), {}, "")
    with on_cluster(cluster.address, Locale("ja"), patience=1) as (submit, _):
        product = submit(Task(read_template(cluster.held_template()), {}, page, (), 60, False))
        worker.kill()
        with pytest.raises(FileError, match="No worker joined"):
            product.result(timeout=60)
    assert "ワーカーがすべて停止" in capsys.readouterr().err
