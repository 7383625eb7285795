"""nbval can pass in silence. These show that here it fails when it should, and that papermill is safe to use."""

import json
import os
import shutil
import subprocess
import sys

import nbformat
import pytest

from rcnb.batch.template import make_template, read_template
from scripts.refresh import made_files
from tests.support.helpers import MODELS, ROOT

CONSTANTS = {
    "beam_shear": ("- 35 * p_w", "- 36 * p_w"),
    "slab_punching": ("2.214 * f_cd", "2.224 * f_cd"),
    "joint_moment": ("+ D_c / 4 +", "+ D_c / 3 +"),
    "shell_stiffness": ("1 - 0.7 * (", "1 - 0.71 * ("),
    "column_bulging": ("0.5 * tan(theta)", "0.51 * tan(theta)"),
}


def nbval(notebook, package=ROOT):
    """Runs the project's notebook check on a copy, with rcnb taken from `package`."""
    shutil.copy(ROOT / "conftest.py", notebook.parent)
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-xq", "--tb=line", notebook.name]
    environment = {**os.environ, "PYTHONPATH": str(package), "PYTHONUTF8": "1"}
    return subprocess.run(command, cwd=notebook.parent, env=environment, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("name", CONSTANTS)
def test_a_changed_constant_fails_the_models_notebook(name, tmp_path):
    for folder in ("rcnb", "notebooks/twins"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    path, (old, new) = tmp_path / "rcnb" / "models" / name / "equations.py", CONSTANTS[name]
    source = path.read_text(encoding="utf-8")
    assert old in source
    path.write_text(source.replace(old, new, 1), encoding="utf-8")
    shutil.copy(ROOT / "notebooks" / f"{name}.ipynb", tmp_path)
    done = nbval(tmp_path / f"{name}.ipynb", tmp_path)
    assert done.returncode == 1 and "Cell outputs differ" in done.stdout


def test_a_notebook_stripped_of_its_outputs_fails(tmp_path):
    (tmp_path / "bare.ipynb").write_text(json.dumps(read_template(ROOT / "notebooks" / "beam_shear.ipynb")), "utf-8")
    done = nbval(tmp_path / "bare.ipynb")
    assert done.returncode == 1 and "no stored output" in done.stdout


def papermill(notebook, folder, *parameters):
    command = [sys.executable, "-m", "papermill", ROOT / notebook, "out.ipynb", "-p", *parameters]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")


@pytest.mark.parametrize("kind", ["templates", "notebooks"])
def test_plain_papermill_changes_an_input_and_refuses_a_misspelt_one(kind, tmp_path):
    assert papermill(f"{kind}/beam_shear.ipynb", tmp_path, "fc", "30").returncode == 0
    # V_c of No. 6 goes with the cube root of fc: 225.80 x (30/27.8)^(1/3) + 195.34
    assert "426.9" in (tmp_path / "out.ipynb").read_text(encoding="utf-8")
    done = papermill(f"{kind}/beam_shear.ipynb", tmp_path, "f_c", "30")
    assert done.returncode == 1 and "Did you mean fc" in done.stderr


NOTEBOOKS = sorted([*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("templates/*.ipynb")])


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_every_notebook_is_small_and_guards_its_parameters(path):
    notebook = nbformat.read(path, 4)
    code = "".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    assert sum("parameters" in cell.metadata.get("tags", ()) for cell in notebook.cells) == 1
    assert "_parameters(globals())" in code
    assert path.stat().st_size < 500_000 and "widgets" not in notebook.metadata


def test_what_is_made_from_the_models_has_not_drifted():
    assert [path.name for path, text in made_files().items() if path.read_text(encoding="utf-8") != text] == []
    for model in MODELS:
        stored = read_template(ROOT / "templates" / f"{model.name.replace('-', '_')}.ipynb")
        assert stored["cells"] == make_template(model._paper)["cells"]
