"""Write again all that is made from the models: reference pages, case tables, templates and stored outputs.

    python -m scripts.refresh [NOTEBOOK ...]

The notebooks in notebooks/ are their own source: only their outputs are replaced. With notebooks named, nothing else is
done. Read the diff before you commit it: a changed number here is a changed result.
"""

import base64
import sys
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

from rcnb import models
from rcnb.batch.template import make_template
from rcnb.cases.writer import csv_text
from rcnb.export.redraw.pictures import small_picture
from rcnb.graphics.chart import MIME
from rcnb.reading.starter import example_table
from rcnb.system import shipped
from rcnb.views.reference import codes_page, page
from scripts import doubts, editor_types

ROOT = Path(__file__).parents[1]
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def made_files() -> dict[Path, str]:
    """The text files that are made from the models, with what each should hold."""
    files = {ROOT / "docs" / "codes.md": codes_page(models.papers()), editor_types.PATH: editor_types.text()}
    files[ROOT / "docs" / "reference" / "doubts.md"] = doubts.page()
    for paper in models.papers():
        definition = paper.definition
        files[ROOT / "docs" / "models" / f"{definition.name}.md"] = page(paper)
        table = csv_text(example_table(definition, paper.examples, as_printed=True))
        files[shipped.cases(definition)] = table.replace("\r\n", "\n")
    beam = models.load("beam-shear")
    tests = example_table(beam.definition, beam.examples, as_printed=True)
    tests["V_exp [kN]"] = [str(example.measured) for example in beam.examples]
    filled = {header: cells for header, cells in tests.items() if any(cells)}
    files[shipped.NOTEBOOKS / "cases" / "beam_shear_tests.csv"] = csv_text(filled).replace("\r\n", "\n")
    return files


def add_pictures(notebook: nbformat.NotebookNode) -> None:
    """A PNG beside each plot, for nbconvert and GitHub, which do not run plotly. nbval compares the plot's data."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", ()):
            data = output.get("data", {})
            if MIME in data:
                data["image/png"] = base64.b64encode(small_picture(data[MIME])).decode("ascii")


def store_outputs(path: Path) -> None:
    """Run a notebook on this environment's Python, and keep nothing that depends on the machine or the time."""
    before = path.read_text(encoding="utf-8")
    notebook = nbformat.reads(before, as_version=4)
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), kernel_name="python3")
    client = NotebookClient(
        notebook,
        km=manager,
        record_timing=False,
        store_widget_state=False,
        resources={"metadata": {"path": path.parent}},
    )
    client.execute(cleanup_kc=True)
    add_pictures(notebook)
    notebook.metadata = nbformat.from_dict(METADATA)
    if path.read_text(encoding="utf-8") != before:
        sys.exit(f"{path} was saved while it ran, and is left as it was saved. Run this again.")
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def main() -> None:
    notebooks = [Path(argument) for argument in sys.argv[1:]]
    if not notebooks:
        for path, text in made_files().items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8", newline="\n")
        for paper in models.papers():
            nbformat.write(nbformat.from_dict(make_template(paper)), shipped.template(paper.definition))
        notebooks = sorted([*shipped.TEMPLATES.glob("*.ipynb"), *shipped.NOTEBOOKS.glob("*.ipynb")])
    for path in notebooks:
        store_outputs(path)


if __name__ == "__main__":
    main()
