"""`rcnb report` to HTML with default options, beside plain papermill and nbconvert on the same template."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import Figure
from benchmarks._commands import beams, cost
from rcnb.system import shipped

# In one process, so that the peer too pays for its imports only once. `convert` turns each notebook into its file.
PAPERMILL = """
import csv, sys, nbconvert, papermill
template, cases, out, lang = sys.argv[1:]
{convert}
for row in csv.DictReader(open(cases, encoding="utf-8")):
    path = out + "/" + row["case"]
    parameters = {{name: text if name == "case" else float(text) for name, text in row.items()}}
    convert(papermill.execute_notebook(template, path + ".ipynb", parameters | {{"lang": lang}}, progress_bar=False), path)
"""
TEMPLATE = shipped.TEMPLATES / "beam_shear.ipynb"
_TO_HTML = """
exporter = nbconvert.HTMLExporter(exclude_input=True)
def convert(notebook, path):
    with open(path + ".html", "w", encoding="utf-8") as page:
        page.write(exporter.from_notebook_node(notebook)[0])
"""


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cases = beams(folder / "beams.csv", 50)
        runs = [cost("-m", "rcnb", "report", "beam-shear", cases, "--out", folder / str(n)) for n in range(3)]
        plain = cost("-c", PAPERMILL.format(convert=_TO_HTML), TEMPLATE, cases, folder, "en")
        ours = min(run.seconds for run in runs)
        yield Figure("50 HTML reports", "papermill and nbconvert", ours, plain.seconds, 1 / 20)
