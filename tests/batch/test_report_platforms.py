"""What reports meet on Windows and on Arm, simulated; and how they use the cores."""

import asyncio
import json
import os
import shutil
import socket
import sys
import threading
import types

import jupyter_core.utils
import psutil
import pytest

import rcnb
from rcnb.batch import workers
from rcnb.batch.folder import file_stems
from rcnb.batch.kernel import Kernel
from rcnb.batch.options import Options, parse_formats
from rcnb.batch.task import CasePage, Task
from rcnb.batch.typesetter import Typesetter
from rcnb.core.units import Locale
from rcnb.export import tools
from tests.support.documents import markdown, notebook, text_of
from tests.support.helpers import call
from tests.support.reports import beams, contents


@pytest.fixture
def foreign_pandoc(tmp_path, monkeypatch):
    """The packaged pandoc is built for another processor, and the PATH is an empty folder. Gives one that works."""
    working = tools.find_pandoc()
    (tmp_path / "foreign").write_bytes(b"\xcf\xfa\xed\xfe")
    (tmp_path / "foreign").chmod(0o755)
    (tmp_path / "bin").mkdir()
    monkeypatch.setattr(tools, "_packaged_pandoc", lambda: str(tmp_path / "foreign"))
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    tools.find_pandoc.cache_clear()
    yield working
    tools.find_pandoc.cache_clear()


@pytest.mark.skipif(sys.platform == "win32", reason="it makes a symbolic link")
def test_where_the_packaged_pandoc_cannot_run_the_one_on_the_path_does(foreign_pandoc, tmp_path):
    (tmp_path / "bin" / "pandoc").symlink_to(foreign_pandoc)
    assert b"<mfrac>" in tools.pandoc(r'<script type="math/tex">\frac{a}{b}</script>', "--mathml")
    assert tools.find_pandoc() == shutil.which("pandoc")


def test_with_no_pandoc_at_all_the_run_says_what_to_install_before_any_work(foreign_pandoc, tmp_path):
    done = call("report", "beam-shear", beams(tmp_path, 400), "--out", tmp_path / "out", "--format", "docx")
    assert done.returncode == 2 and "pandoc.org" in done.stderr
    assert not (tmp_path / "out").exists()


def test_on_windows_a_kernel_gets_the_selector_loop_that_pyzmq_needs(monkeypatch):
    class SelectorLoop(asyncio.SelectorEventLoop):
        pass

    policy = types.SimpleNamespace(new_event_loop=SelectorLoop)
    monkeypatch.setattr(jupyter_core.utils, "sys", types.SimpleNamespace(**{**vars(sys), "platform": "win32"}))
    monkeypatch.setattr(asyncio, "WindowsSelectorEventLoopPolicy", lambda: policy, raising=False)
    loops = []

    def start(kernel):
        loops.append(jupyter_core.utils.ensure_event_loop())
        loops[-1].close()
        raise SystemExit

    def run():
        with pytest.raises(SystemExit):
            Kernel().run({}, {})

    monkeypatch.setattr(Kernel, "_start", start)
    thread = threading.Thread(target=run)
    thread.start()
    thread.join()
    assert [type(loop) for loop in loops] == [SelectorLoop]


def test_a_name_that_the_locale_cannot_spell_still_gets_a_file(monkeypatch):
    monkeypatch.setattr(os, "fsencode", lambda text: text.encode("ascii"))
    assert file_stems(["大梁 G1", "小梁", "小梁"]) == ["G1", "case", "case-2"]


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("tpc://127.0.0.1:{port}", "unknown scheme 'tpc'"),
        ("tcp:/127.0.0.1:{port}", "tcp://HOST:PORT"),
        ("tcp//127.0.0.1:{port}", "tcp://HOST:PORT"),
        ("tcp://127.0.0.1:{port}x", "tcp://HOST:PORT"),
    ],
)
def test_a_mistyped_scheduler_is_refused_before_any_connection(address, words, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        typed = address.format(port=server.getsockname()[1])
        done = call("report", "beam-shear", beams(tmp_path, 400), "--out", tmp_path / "out", "--scheduler", typed)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert done.returncode == 2 and words in done.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("cores", "cases", "options", "crew"),
    [
        (8, 3, {"formats": ("pdf",)}, (1, 1)),
        (2, 50, {"formats": ("pdf",)}, (1, 2)),
        (8, 500, {"formats": ("docx",)}, (3, 8)),
        (8, 500, {}, (3, 1)),
        (2, 50, {}, (2, 1)),
        (8, 500, {"template": "mine.ipynb"}, (1, 1)),
        (8, 500, {"formats": ("pdf",), "jobs": 1}, (1, 1)),
    ],
)
def test_more_processes_start_only_where_they_pay(cores, cases, options, crew, monkeypatch):
    monkeypatch.setattr(workers, "cores", lambda: cores)
    assert workers.crew_for(cases, Options(**options)) == crew


def test_a_typesetter_that_dies_costs_one_case():
    task = Task({}, {}, CasePage("G1", "G1", Locale(), {}, ""), parse_formats("pdf"), 1, False)
    file, typesetter = json.dumps(notebook(markdown("Still here."))).encode(), Typesetter()
    try:
        typesetter._process.kill()
        assert "died" in typesetter(task, file).en
        assert "Still here." in text_of(typesetter(task, file)["pdf"])
    finally:
        typesetter.close()


@pytest.mark.slow
def test_many_processes_write_the_same_bytes_as_one_and_none_is_left(tmp_path):
    cases, before = beams(tmp_path, 400, 500, 600, 700), set(psutil.Process().children(recursive=True))
    for jobs in (1, 2):
        rcnb.report(rcnb.beam_shear, cases, tmp_path / str(jobs), formats="pdf,docx", lang="ja", jobs=jobs)
    assert len(contents(tmp_path / "1")) == 14 and contents(tmp_path / "1") == contents(tmp_path / "2")
    assert set(psutil.Process().children(recursive=True)) <= before
