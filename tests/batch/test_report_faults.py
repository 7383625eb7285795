"""A batch that is stopped, killed or out of disk loses nothing, and a bad case costs only itself."""

import contextlib
import errno
import re
import shlex
import signal
import socket
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlsplit

import pandas as pd
import psutil
import pytest

import rcnb
from rcnb import models
from rcnb.core.units import Locale
from rcnb.export import html
from rcnb.job.demo import write_demo
from rcnb.system import shipped
from tests.support.faults import check_every_fault, remember_notebooks
from tests.support.helpers import ROOT, call
from tests.support.reports import beams, contents, has_ended, results, start, template, wait_for
from tests.support.workbooks import Book

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="it sends POSIX signals")


def held_at(depth, folder):
    """A template that, at this depth, writes its kernel's process id and waits while the file `hold` is there."""
    (folder / "hold").touch()
    source = f"""import os, pathlib, time
folder = pathlib.Path({str(folder)!r})
if d == {depth} and (folder / "hold").exists():
    (folder / "pid.part").write_text(str(os.getpid()))
    (folder / "pid.part").replace(folder / "pid")
    while (folder / "hold").exists():
        time.sleep(0.05)"""
    return template(folder, source)


def held_kernel(folder):
    wait_for((folder / "pid").exists)
    return psutil.Process(int((folder / "pid").read_text(encoding="ascii")))


@pytest.mark.slow
def test_a_kernel_that_raises_dies_or_hangs_costs_one_case(tmp_path):
    source = "import os, time\nif d == 500: 1 / 0\nif d == 600: os._exit(1)\nif d == 700: time.sleep(999)"
    cases, out = beams(tmp_path, 400, 500, 600, 700, 800), tmp_path / "out"
    before = set(psutil.Process().children(recursive=True))
    rcnb.report(rcnb.beam_shear, cases, out, template=template(tmp_path, source), timeout=10)
    found = results(out)
    assert [row["status"] for row in found.values()] == ["ok", "error", "error", "error", "ok"]
    for name, words in [("D500", "ZeroDivisionError"), ("D600", "kernel died"), ("D700", "after 10 s")]:
        assert words in found[name]["message"] and found[name]["V_y [kN]"] == ""
    assert sorted(name for name in contents(out) if name.endswith("0.html")) == ["D400.html", "D800.html"]
    assert set(psutil.Process().children(recursive=True)) <= before


@posix_only
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_the_same_command_finishes_a_run_that_was_stopped(stop, tmp_path):
    out = tmp_path / "out"
    command = [
        "report",
        "beam-shear",
        beams(tmp_path, 400, 500, 600),
        "--out",
        out,
        "--template",
        held_at(500, tmp_path),
    ]
    with start(*command) as first:
        try:
            kernel = held_kernel(tmp_path)
            wait_for((out / "D400.html").exists)
            second = call(*command)
            assert second.returncode == 2 and "Another run is writing" in second.stderr
            first.send_signal(getattr(signal, stop))
            said = first.communicate(timeout=60)[1]
        finally:
            first.kill()
    wait_for(lambda: has_ended(kernel))
    assert said.endswith("Stopped. The same command finishes the job.\n") == (stop == "SIGINT")
    assert set(contents(out)) == {"D400.html", "D400.ipynb"}
    (tmp_path / "hold").unlink()
    assert "Ran 2 of 3" in call(*command).stderr
    assert [row["status"] for row in results(out).values()] == ["ok"] * 3


def test_a_full_disk_leaves_no_half_file(tmp_path, monkeypatch):
    write, cases, out = Path.write_bytes, beams(tmp_path, 400, 500), tmp_path / "out"

    def fill_up(path, content):
        if b"<title>D500" in content:
            write(path, content[:100])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, content)

    with monkeypatch.context() as patch, pytest.raises(rcnb.FileError, match="No space left"):
        patch.setattr(Path, "write_bytes", fill_up)
        rcnb.report(rcnb.beam_shear, cases, out)
    assert set(contents(out)) == {"D400.html", "D400.ipynb", "D500.ipynb"}
    assert "Ran 1 of 2" in call("report", "beam-shear", cases, "--out", out).stderr
    assert contents(out)["D500.html"].endswith(b"</html>")


@pytest.fixture
def light(monkeypatch):
    """For many runs: each notebook runs once, and one small file stands for the assets."""
    remember_notebooks(monkeypatch)
    monkeypatch.setattr(html, "assets", lambda: {"assets/rcnb.css": shipped.PAGES / "rcnb.css"})


def test_any_fault_leaves_reports_whole_or_without_an_index(light, tmp_path):
    """One case stays, one now has no result, one is gone and one is new."""

    def writer(*depths):
        return lambda out: rcnb.report(rcnb.beam_shear, beams(tmp_path, *depths), out, formats="html,xlsx")

    check_every_fault(tmp_path, writer(400, 500, 600), writer(400, 0.5, 700))


@pytest.mark.slow
def test_any_fault_leaves_the_demo_whole_or_without_its_front_page(light, tmp_path, monkeypatch):
    papers = [models.load("beam-shear"), models.load("joint-moment")]
    monkeypatch.setattr(models, "papers", lambda: [replace(paper, examples=[paper.showcase]) for paper in papers])
    monkeypatch.setattr("rcnb.export.pdf.book", lambda title, summary, *rest: summary.encode("utf-8"))

    def writer(units):
        return lambda out: write_demo(out, Locale("en", units))

    check_every_fault(tmp_path, writer("si"), writer("kgf"), at_most=25)


def test_ctrl_c_while_the_book_is_bound_leaves_no_old_index(light, tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    out = tmp_path / "out"
    rcnb.report(rcnb.beam_shear, beams(tmp_path, 400, 500), out)
    monkeypatch.setattr("rcnb.export.pdf.book", interrupt)
    done = call("report", "beam-shear", beams(tmp_path, 400, 0.5), "--out", out, "--book", "--lang", "ja")
    assert done.returncode == 130 and "中断しました" in done.stderr
    assert set(contents(out)) == {"D400.html", "D400.ipynb", "results.csv"}


def test_a_case_whose_notebook_died_is_an_error_in_the_workbook_too(tmp_path):
    mine, out = template(tmp_path, "assert d != 500"), tmp_path / "out"
    rcnb.report(rcnb.beam_shear, beams(tmp_path, 400, 500), out, template=mine, formats="xlsx")
    book = Book((out / "results.xlsx").read_bytes(), values=True)
    assert book["status"] == [row["status"] for row in results(out).values()] == ["ok", "error"]
    assert book["V_y"][1] is None


@pytest.fixture
def cluster(tmp_path):
    """The manual's commands, word for word. Gives its workers' parent, and the command that uses them."""
    manual = (ROOT / "docs" / "reference" / "reports.md").read_text(encoding="utf-8")
    scheduler, worker, report = map(shlex.split, re.search(r"```sh\n(dask .*?)```", manual, re.DOTALL)[1].splitlines())
    address = urlsplit(report[-1])
    try:
        socket.create_server((address.hostname, address.port)).close()
    except OSError:
        pytest.skip(f"another program has port {address.port}")
    elsewhere = tmp_path / "elsewhere"
    elsewhere.mkdir()
    processes = [
        psutil.Popen([sys.executable, "-m", *command], cwd=elsewhere, stderr=subprocess.DEVNULL)
        for command in (scheduler, worker)
    ]
    try:
        from distributed import Client

        with Client(report[-1], timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
        yield processes, report[1:]
    finally:
        for process in family(processes):
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
        for process in processes:
            process.wait()


def family(processes):
    return [*processes, *(child for process in processes for child in process.children(recursive=True))]


@pytest.mark.slow
@posix_only
def test_the_manuals_cluster_stays_on_loopback_and_outlasts_a_killed_worker(cluster, tmp_path):
    processes, report = cluster
    table = pd.read_csv(beams(tmp_path, *range(400, 1000, 100)))
    table.to_excel(tmp_path / "beams.xlsx", index=False)
    assert call(*report, cwd=tmp_path).returncode == 0
    assert len(results(tmp_path / "reports")) == 6

    mine = held_at(600, tmp_path)
    with contextlib.chdir(tmp_path), start(*report, "--template", mine) as running:
        try:
            kernel = held_kernel(tmp_path)
            sockets = [one for process in family(processes) for one in process.net_connections()]
            assert {one.laddr.ip for one in sockets if one.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
            worker = kernel.parent()
            assert worker in family(processes)  # an orphan's parent is not ours to kill
            worker.kill()
            (tmp_path / "hold").unlink()
            said = running.communicate(timeout=120)[1]
        finally:
            running.kill()
    assert running.returncode == 0, said
    wait_for(lambda: has_ended(kernel))
    wait_for(lambda: not any("ipykernel" in " ".join(one.cmdline()) for one in family(processes) if not has_ended(one)))
    rcnb.report(rcnb.beam_shear, tmp_path / "beams.xlsx", tmp_path / "near", template=mine)
    assert contents(tmp_path / "reports") == contents(tmp_path / "near")
