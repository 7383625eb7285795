"""Templates, tables and report folders for the tests of batches."""

import csv
import html
import re
import signal
import subprocess
import sys
import time

import nbformat
import psutil

from tests.support.documents import squeezed
from tests.support.helpers import ROOT


def beams(folder, *depths, name="beams.csv"):
    """A beam named D<depth> for each depth."""
    lines = ["case,b_w,d,a,p_c,fc", *(f"D{d},300,{d},{d},0.0214,28.6" for d in depths)]
    (folder / name).write_text("\n".join(lines), encoding="utf-8")
    return folder / name


def template(folder, *sources):
    """The beam's template with cells added. A source that opens with "# " is prose."""
    notebook = nbformat.read(ROOT / "templates" / "beam_shear.ipynb", 4)
    for source in sources:
        make = nbformat.v4.new_markdown_cell if source.startswith("# ") else nbformat.v4.new_code_cell
        notebook.cells.append(make(source, id=f"added-{len(notebook.cells)}"))
    nbformat.write(notebook, folder / "mine.ipynb")
    return folder / "mine.ipynb"


def results(out):
    with (out / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["case"]: row for row in csv.DictReader(file)}


def words_of(path):
    """What a page shows, without spaces."""
    main = path.read_text(encoding="utf-8").partition("<main")[2].partition(">")[2]
    return squeezed(
        html.unescape(re.sub(r"<script.*?</script>|<noscript.*?</noscript>|<[^>]*>", "", main, flags=re.DOTALL))
    )


def contents(out):
    return {path.name: path.read_bytes() for path in out.iterdir() if path.is_file()}


def start(*arguments):
    command = [sys.executable, "-m", "rcnb", *map(str, arguments)]
    previous = signal.signal(
        signal.SIGINT, signal.default_int_handler
    )  # in the background it is ignored, and inherited
    try:
        return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, encoding="utf-8")
    finally:
        signal.signal(signal.SIGINT, previous)


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
