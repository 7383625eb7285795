"""Makes each write and each delete of a command fail in turn."""

import errno
import json
import os
import random
import shutil
import sys
from pathlib import Path

import typer

from rcnb import FileError
from rcnb.batch.kernel import Kernel

FAULTS = (
    OSError(errno.ENOSPC, "No space left on device"),
    PermissionError(errno.EACCES, "Permission denied"),
    KeyboardInterrupt(),
)
_CHANGES = ("os.rename", "os.remove", "os.mkdir", "os.rmdir", "os.truncate")
_watching = []


def _audit(event, arguments):
    """Python tells of every change to a file, by whatever function it is made."""
    if _watching and (event in _CHANGES or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR))):
        _watching[0].notice(event, arguments[0])


sys.addaudithook(_audit)


class Changes:
    """Counts the changes under `folder` within its `with` block, and raises `fault` at the one numbered `failing`."""

    def __init__(self, folder, failing=None, fault=None):
        self.folder, self.failing, self.fault, self.count = str(folder), failing, fault, 0

    def __enter__(self):
        _watching.append(self)
        return self

    def __exit__(self, *_):
        _watching.clear()

    def notice(self, event, path):
        if isinstance(path, int) or (event == "os.mkdir" and Path(path).is_dir()):
            return
        by_descriptor = event == "os.remove" and not Path(path).is_absolute()  # as rmtree deletes
        if os.fspath(path).startswith(self.folder) or by_descriptor:
            self.count += 1
            if self.count - 1 == self.failing:
                self.strike()

    def strike(self):
        raise self.fault


def visible(folder):
    """What a user sees there: the content of each file, by its path."""
    paths = (path for path in folder.rglob("*") if path.is_file() and ".rcnb" not in path.relative_to(folder).parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def remember_notebooks(monkeypatch):
    """Each notebook really runs once, so that many runs of a command are quick."""
    run, executed = Kernel.run, {}

    def remembered(kernel, template, parameters, *rest):
        key = json.dumps([template, parameters], sort_keys=True)
        if key not in executed:
            executed[key] = run(kernel, template, parameters, *rest)
        return executed[key]

    monkeypatch.setattr(Kernel, "run", remembered)


def check_every_fault(tmp_path, first, second, at_most=None):
    """`first(out)` and `second(out)` write a folder, in this process, and each with other content.

    Over what `first` left, `second` meets a fault at each of its changes in turn, or at a seeded `at_most` of them.
    The folder must then be whole, or have no index and files of one run alone. And `second` must finish the job.
    """
    start, out = tmp_path / "faults-start", tmp_path / "faults-out"
    first(out)
    (out / "notes.txt").write_bytes(b"mine")
    shutil.copytree(out, start)
    with Changes(out) as changes:
        second(out)
    old, new = visible(start), visible(out)
    assert old != new and new["notes.txt"] == b"mine" and changes.count > 5

    dice = random.Random(0)
    for failing in dice.sample(range(changes.count), min(changes.count, at_most or changes.count)):
        shutil.rmtree(out)
        shutil.copytree(start, out)
        fault, stopped = dice.choice(FAULTS), False
        try:
            with Changes(out, failing, fault):
                second(out)
        except (FileError, KeyboardInterrupt, typer.Exit):
            stopped = True
        left, where = visible(out), f"{fault!r} at change {failing}"
        assert left["notes.txt"] == b"mine", where
        if "index.html" in left or not stopped:
            assert left == new or (stopped and left == old), where
        else:
            assert left.items() <= new.items() or left.items() <= old.items(), where
        second(out)
        assert visible(out) == new, where
