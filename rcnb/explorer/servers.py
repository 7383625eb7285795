"""JupyterLab and Voila, on loopback and on this environment's Python."""

import json
import mimetypes
import os
import socket
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rcnb.core.errors import InputError
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.system.files import write_whole

_LOOPBACK = "127.0.0.1"
_START_PAGE = "start_here.ipynb"
_PORT_TAKEN = Text(
    "Port {port} cannot be used: {reason}. Give another with --port.",
    "ポート {port} は使えません（{reason}）。--port で別の番号を指定してください。",
)
_APP_CELL = """from rcnb.explorer.app import App

def job(papers, say):
    from rcnb.job.widget import empty
    return empty(papers, say)

"""
# Voila's own page, less its links to icons on the network, which no explorer uses.
_OFFLINE_PAGE = """{%- extends "voila/templates/lab/index.html.j2" -%}
{%- block notebook_css -%}
{%- for line in super().splitlines() if not ("<link " in line and "https://" in line) %}
{{ line | safe }}
{%- endfor -%}
{%- endblock notebook_css -%}
"""


def _write(path: Path, text: str) -> None:
    write_whole(path, text.encode("utf-8"))


def _put_first(folder: Path, variable: str) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))


@contextmanager
def _own_kernel() -> Iterator[Path]:
    """A scratch folder, first on Jupyter's path, whose python3 kernel wins over any that the user installed."""
    with tempfile.TemporaryDirectory(prefix="rcnb-", ignore_cleanup_errors=True) as name:
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        kernel = {"argv": command, "display_name": "Python 3 (rcnb)", "language": "python"}
        _write(Path(name, "kernels", "python3", "kernel.json"), json.dumps(kernel))
        _put_first(Path(name), "JUPYTER_PATH")
        yield Path(name)


def _mend_file_types() -> None:
    """Windows' registry may call a script plain text. A browser does not run that, and no widget would show."""
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")


def free_port(asked: int | None, usual: int) -> int:
    """The port asked for; or else the usual one, or any other if that is taken. Raises InputError."""
    for port in (usual, 0) if asked is None else (asked,):
        try:
            with socket.create_server((_LOOPBACK, port)) as trial:
                return int(trial.getsockname()[1])
        except OSError as error:
            reason = os.strerror(error.errno) if error.errno else error
    raise InputError(_PORT_TAKEN.fill(port=port, reason=reason))


def lab(folder: Path, port: int, open_browser: bool) -> None:
    """Serve `folder` until interrupted."""
    from jupyterlab.labapp import LabApp

    options = {
        "ServerApp.ip": _LOOPBACK,
        "ServerApp.port": port,
        "ServerApp.port_retries": 0,
        "ServerApp.root_dir": folder,
        "ServerApp.allow_root": True,  # as in a container
        "ServerApp.open_browser": open_browser,
        "LabApp.open_browser": open_browser,
        "LabApp.default_url": f"/lab/tree/{_START_PAGE}",
        "LabApp.extension_manager": "readonly",  # the usual one asks the network
    }
    with _own_kernel() as scratch:
        no_news = {"disabledExtensions": {"@jupyterlab/apputils-extension:announcements": True}}
        _write(scratch / "labconfig" / "page_config.json", json.dumps(no_news))
        _put_first(scratch, "JUPYTER_CONFIG_PATH")
        LabApp.launch_instance([f"--{name}={value}" for name, value in options.items()])  # type: ignore[no-untyped-call]


def _notebook(models: dict[str, str], folder: Path, say: Locale) -> dict[str, Any]:
    """The notebook that Voila runs."""
    arguments = f"{models!r}, {str(folder)!r}, {say.lang!r}, {say.units!r}"
    source = f"{_APP_CELL}App({arguments}, job).view"
    cell = {"cell_type": "code", "id": "app", "execution_count": None, "source": source}
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    cells: list[dict[str, Any]] = [{**cell, "metadata": {}, "outputs": []}]
    return {"cells": cells, "metadata": {"kernelspec": kernel, "title": "rcnb"}, "nbformat": 4, "nbformat_minor": 5}


def _set_cookie(handler: Any, **_: object) -> None:
    """Reading the token sets its cookie. Without that a closed page cannot stop its kernel, and they pile up."""
    handler.xsrf_token  # noqa: B018


def app(models: dict[str, str], folder: Path, say: Locale, port: int, open_browser: bool) -> None:
    """Serve the explorers until interrupted. What they save goes to `folder`."""
    from traitlets.config import Config
    from voila.app import Voila

    _mend_file_types()
    with _own_kernel() as scratch:
        path = scratch / "app" / "rcnb.ipynb"
        _write(path, json.dumps(_notebook(models, folder, say)))
        template = scratch / "voila" / "templates" / "rcnb"
        _write(template / "conf.json", json.dumps({"base_template": "lab"}))
        _write(template / "index.html.j2", _OFFLINE_PAGE)
        options = {"ip": _LOOPBACK, "port": port, "open_browser": open_browser}
        Voila.launch_instance(
            [str(path), "--template=rcnb", *(f"--Voila.{name}={value}" for name, value in options.items())],
            config=Config({"VoilaConfiguration": {"prelaunch_hook": _set_cookie}}),
        )
