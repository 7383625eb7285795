"""`rcnb report` to PDF and Word in Japanese, with default options, beside papermill, nbconvert and pandoc.

The peer leaves out the plot, which needs a browser, and the drawing, and has no title block. It starts a kernel for each
case, so its time is that of 10 cases, times 5.

Where RCNB_BESIDE is the Python of another rcnb, such as the last release, that one is the peer instead.
"""

import contextlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import Figure
from benchmarks._commands import beams, cost
from benchmarks.reports import PAPERMILL, TEMPLATE

_BY_PANDOC = """
import re, pypandoc, typst
exporter = nbconvert.MarkdownExporter(exclude_input=True)
def convert(notebook, path):
    text = re.sub(r"!\\[.*?\\]\\(.*?\\)", "", exporter.from_notebook_node(notebook)[0])
"""
_WORK = {
    "pdf": (
        "50 Japanese PDFs",
        "papermill, nbconvert, pandoc and Typst",
        """    pypandoc.convert_text(text, "typst", "gfm", outputfile=path + ".typ", extra_args=["-s", "-V", "mainfont=Noto Sans CJK JP"])
    typst.compile(path + ".typ", path + ".pdf")""",
    ),
    "docx": (
        "50 Japanese Word files",
        "papermill, nbconvert and pandoc",
        """    pypandoc.convert_text(text, "docx", "gfm", outputfile=path + ".docx")""",
    ),
}


def measure() -> Iterator[Figure]:
    other = os.environ.get("RCNB_BESIDE")
    other = other and str(Path(other).absolute())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        fifty, ten = beams(folder / "fifty.csv", 50), beams(folder / "ten.csv", 10)
        for suffix, (work, peer, convert) in _WORK.items():
            command = ["-m", "rcnb", "report", "beam-shear", fifty, "--format", suffix, "--lang", "ja", "--out"]
            ours = cost(*command, folder / suffix).seconds
            if other:
                with contextlib.chdir(folder):  # or it would import the rcnb of this checkout
                    theirs = cost(*command, folder / f"other-{suffix}", python=other).seconds
                yield Figure(work, "the other rcnb", ours, theirs, 0.5)
            else:
                plain = cost("-c", PAPERMILL.format(convert=_BY_PANDOC + convert), TEMPLATE, ten, folder, "ja")
                yield Figure(work, peer, ours, 5 * plain.seconds)
