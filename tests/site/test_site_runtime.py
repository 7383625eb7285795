"""Getting the browser's runtime, from made-up files: npm and pip are scripts here, and the CDN a server on loopback."""

import hashlib
import io
import os
import sys
import tarfile
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from rcnb import FileError
from rcnb.site import downloads

PYODIDE = {name: f"the file {name}".encode() for name in downloads.PYODIDE_FILES}
WHEELS = {name: f"the file {name}".encode() for name in downloads.NUMPY_WHEELS}
ARCHIVE = f"pyodide-{downloads.PYODIDE_VERSION}.tgz"


def hashes(contents):
    return {name: hashlib.sha256(content).hexdigest() for name, content in contents.items()}


def npm_archive(contents):
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w:gz") as tar:
        for name, content in contents.items():
            member = tarfile.TarInfo(f"package/{name}")
            member.size = len(content)
            tar.addfile(member, io.BytesIO(content))
    return archive.getvalue()


def fill(folder, contents):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in contents.items():
        (folder / name).write_bytes(content)
    return folder


@pytest.fixture
def world(tmp_path, monkeypatch):
    """An empty cache, no npm, a pip that fails, and a CDN that has what is put into `world.cdn`."""
    world = SimpleNamespace(cdn=fill(tmp_path / "cdn", {}), asked=[], told=[], bin=fill(tmp_path / "bin", {}))

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            world.asked.append(self.path)

        def log_error(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=world.cdn))
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    monkeypatch.setattr(downloads, "CDN", f"http://127.0.0.1:{server.server_port}/")
    monkeypatch.setattr(downloads, "PYODIDE_FILES", hashes(PYODIDE))
    monkeypatch.setattr(downloads, "NUMPY_WHEELS", hashes(WHEELS))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("RCNB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("PATH", str(world.bin))
    monkeypatch.setenv("PYTHONPATH", str(world.bin))  # where `python -m pip` looks first
    (world.bin / "pip.py").write_text("raise SystemExit('ERROR: no index')", "utf-8")
    world.obtain = lambda folder=None, download=True: downloads.obtain(folder, download, world.told.append)
    yield world
    server.shutdown()
    server.server_close()


def writes(name, content, word):
    return f"import pathlib, sys\nassert {word!r} in sys.argv\npathlib.Path({name!r}).write_bytes({content!r})\n"


def install_npm(world, contents):
    script = world.bin / "npm_script.py"
    script.write_text(writes(ARCHIVE, npm_archive(contents), f"pyodide@{downloads.PYODIDE_VERSION}"), "utf-8")
    if os.name == "nt":
        (world.bin / "npm.cmd").write_text(f'@"{sys.executable}" "{script}" %*', "utf-8")
    else:
        (world.bin / "npm").write_text(f'#!/bin/sh\nexec "{sys.executable}" "{script}" "$@"', "utf-8")
        (world.bin / "npm").chmod(0o755)


def install_pip(world):
    script = writes(downloads.PIP_WHEEL, WHEELS[downloads.PIP_WHEEL], "pyemscripten_2026_0_wasm32")
    (world.bin / "pip.py").write_text(script, "utf-8")


def test_the_users_npm_and_pip_come_first_and_only_once(world):
    install_npm(world, PYODIDE)
    install_pip(world)
    wanted = {**PYODIDE, downloads.PIP_WHEEL: WHEELS[downloads.PIP_WHEEL]}
    assert world.obtain() == wanted
    for program in world.bin.iterdir():
        if program.is_file():
            program.unlink()
    assert world.obtain(download=False) == wanted
    assert world.asked == [] and len(world.told) == 1


def test_without_npm_and_pip_all_comes_from_the_cdn(world):
    wanted = {**PYODIDE, downloads.CDN_WHEEL: WHEELS[downloads.CDN_WHEEL]}
    fill(world.cdn, wanted)
    assert world.obtain() == wanted
    assert world.obtain() == wanted
    assert len(world.asked) == len(wanted)


def test_a_file_with_another_hash_is_neither_used_nor_kept(world):
    altered = {**PYODIDE, "pyodide.mjs": b"something else"}
    install_npm(world, altered)
    install_pip(world)
    fill(world.cdn, altered)
    with pytest.raises(FileError, match=r"npm: pyodide\.mjs has the wrong SHA-256") as failure:
        world.obtain()
    assert "npm pack pyodide@" in str(failure.value) and "pip download" not in str(failure.value)
    assert world.asked == ["/pyodide.mjs"]
    assert not (downloads.cache_folder() / "pyodide.mjs").exists()


def test_a_damaged_cache_is_mended(world):
    fill(downloads.cache_folder(), {**PYODIDE, **WHEELS, "pyodide.asm.wasm": b"cut sho"})
    fill(world.cdn, PYODIDE)
    assert world.obtain()["pyodide.asm.wasm"] == PYODIDE["pyodide.asm.wasm"]
    assert (downloads.cache_folder() / "pyodide.asm.wasm").read_bytes() == PYODIDE["pyodide.asm.wasm"]


def test_a_failure_names_each_cause_and_just_what_to_fetch_in_both_languages(world):
    with pytest.raises(FileError) as failure:
        world.obtain()
    for text in failure.value.text:
        for words in ("npm pack pyodide@314", "pip download numpy==", "--runtime DIR", "ERROR: no index", "404"):
            assert words in text


@pytest.mark.parametrize("layout", ["archive", "loose", "package", "node_modules/pyodide"])
def test_a_runtime_folder_serves_in_any_usual_layout(world, tmp_path, layout):
    folder = fill(tmp_path / "実行環境", {downloads.PIP_WHEEL: WHEELS[downloads.PIP_WHEEL]})
    if layout == "archive":
        fill(folder, {ARCHIVE: npm_archive(PYODIDE)})
    else:
        fill(folder if layout == "loose" else folder / layout, PYODIDE)
    assert PYODIDE.items() < world.obtain(folder).items()
    assert world.asked == world.told == []


def test_a_runtime_folder_that_is_short_is_refused_without_the_network(world, tmp_path):
    fill(world.cdn, {**PYODIDE, **WHEELS})
    folder = fill(tmp_path / "mine", {**WHEELS, ARCHIVE: npm_archive(PYODIDE)[:90]})
    with pytest.raises(FileError, match=r"(?s)mine: cannot be read.*npm pack"):
        world.obtain(folder)
    with pytest.raises(FileError, match="is not a folder"):
        world.obtain(tmp_path / "absent")
    assert world.asked == []


def test_a_cache_that_cannot_be_written_does_not_stop_a_build(world, tmp_path):
    (tmp_path / "cache").write_bytes(b"a file in the way")
    assert world.obtain(fill(tmp_path / "mine", {**PYODIDE, **WHEELS})) == {**PYODIDE, **WHEELS}
