"""What several test files need."""

import contextlib
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest

import rcnb
from rcnb import models

ROOT = Path(__file__).parents[2]
MODELS = [getattr(rcnb, name) for name in models.names()]
each_model = pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)


def run(*arguments, cwd=None, stdin=None):
    """The rcnb command, as a user runs it. It must never end in a traceback."""
    command = [sys.executable, "-m", "rcnb", *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, input=stdin, capture_output=True, check=False)
    done.stdout, done.stderr = done.stdout.decode("utf-8"), done.stderr.decode("utf-8")
    assert "Traceback" not in done.stderr, done.stderr
    return done


def call(*arguments, cwd=None, stdin=b""):
    """As `run`, but in this process, which saves the half second that starting one takes."""
    from rcnb.cli import main
    from rcnb.cli.common import set_language

    streams = {
        "stdin": io.TextIOWrapper(io.BytesIO(stdin), encoding="utf-8"),
        "stdout": io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True),
        "stderr": io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True),
    }
    command = ["rcnb", *map(str, arguments)]
    try:
        with (
            mock.patch.multiple(sys, argv=command, **streams),
            contextlib.chdir(cwd or "."),
            pytest.raises(SystemExit) as stop,
        ):
            main()
    finally:
        set_language("en")
    stdout, stderr = (streams[name].buffer.getvalue().decode("utf-8") for name in ("stdout", "stderr"))
    return subprocess.CompletedProcess(command, stop.value.code or 0, stdout, stderr)


def program(*names):
    """The path of an outside program. Without it the test skips, except in CI, which installs it."""
    for name in names:
        if path := shutil.which(name):
            return path
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")


# Chromium looks up its maker's hosts at every start, whatever the page. With these it can look up no name.
OFFLINE_BROWSER = [
    "--disable-background-networking",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]


def chromium():
    return program(os.environ.get("RCNB_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")


def public_data(name):
    """A file of other people's test data, from the folder that RCNB_DATA names. It is not in the project."""
    path = Path(os.environ.get("RCNB_DATA", ROOT / "no-data")) / name
    if not path.is_file():
        pytest.skip(f"{name} is not in the folder that RCNB_DATA names")
    return path
