"""`rcnb lab` and `rcnb app` as a user starts them, for the browser tests and the benchmark."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from types import SimpleNamespace

PATIENCE = 90  # seconds; only a failure waits this long
# Makes anywidget's two seconds for a start run out at once, as they do on a slow machine.
SLOW_START = (
    "{ const own = AbortSignal.timeout.bind(AbortSignal); AbortSignal.timeout = ms => own(ms === 2000 ? 0 : ms); }"
)
# And never, as a FigureWidget that starts late takes no more messages.
PATIENT_START = SLOW_START.replace("? 0", "? 600000")


@contextmanager
def serving(home, *arguments, first=""):
    """Run the command with `home` as its folder and Jupyter's, until it listens. Gives its address and its log.

    `first` is Python to run before the command.
    """
    with socket.create_server(("127.0.0.1", 0)) as trial:
        port = trial.getsockname()[1]
    places = ("JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = {**os.environ, **{name: str(home / name.lower()) for name in places}, "JUPYTER_PREFER_ENV_PATH": "0"}
    log = home / "server.log"
    program = f"{first}\nimport runpy\nrunpy.run_module('rcnb', run_name='__main__')"
    command = [sys.executable, "-c", program, *map(str, arguments), "--no-browser", "--port", str(port)]
    with log.open("wb") as output:
        process = subprocess.Popen(
            command, cwd=home, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while "is running at" not in (text := log.read_text(encoding="utf-8")) or not _listens(port):
            assert process.poll() is None and time.monotonic() < deadline, text
            time.sleep(0.1)
        yield SimpleNamespace(url=f"http://127.0.0.1:{port}", port=port, pid=process.pid, log=log, home=home)
    finally:
        process.send_signal(signal.SIGTERM)
        process.wait(PATIENCE)


def _listens(port):
    with socket.socket() as trial:
        return trial.connect_ex(("127.0.0.1", port)) == 0


def token(server):
    deadline = time.monotonic() + PATIENCE
    while not (found := re.search(r"token=(\w+)", server.log.read_text(encoding="utf-8"))):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found[1]


def run_in_lab(page, server, path, source):
    """Write a notebook of one cell into the lab's folder, open it and run it."""
    cell = {"cell_type": "code", "id": "a", "execution_count": None, "metadata": {}, "outputs": [], "source": source}
    metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    notebook = {"cells": [cell], "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    path.write_text(json.dumps(notebook), encoding="utf-8")
    page.set_default_timeout(PATIENCE * 1000)
    page.goto(f"{server.url}/lab/workspaces/{path.stem}/tree/{path.name}?token={token(server)}")
    page.get_by_text("Python 3 (rcnb) | Idle").wait_for()
    page.locator(".jp-Cell .cm-content").first.click()
    page.keyboard.press("Control+Enter")
