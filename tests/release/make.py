"""Made interface.json and stored.tar.xz. Run it with the rcnb of commit 7c8dc23 only, and never to make a test pass.

git worktree add ../release 7c8dc23 && python3 -m venv ../release/.venv
../release/.venv/bin/pip install "../release[export,fe]" && ../release/.venv/bin/python tests/release/make.py
"""

import contextlib
import io
import json
import pickle
import shutil
import subprocess
import sys
import tarfile
import tempfile
import warnings
from pathlib import Path

import observe

import rcnb
from rcnb import fe

HERE = Path(__file__).resolve().parent
# They are large, or name the folder that they were made in. A folder's record allows for files that are gone.
LEFT_OUT = ["assets/*.woff*", "assets/*.[ot]tf", "assets/plotly*", "record-report/index.html", "record-report/*.ipynb"]

BEAMS = """case,b_w [mm],d [mm],a [mm],p_c,fc [N/mm2],p_w,f_wy [N/mm2],demand [kN],gamma_b,project
B1,300,400,600,0.0214,27.8,0.0048,390,300,1.2,Viaduct
上層梁,600,1100,1650,0.012,27,0.004,345,1900,1.3,Viaduct
007,300,400,1000,0.0214,27.8,,,,,Viaduct
"""

# Its inputs and steps bear names that rcnb came to use for itself.
OWN_NAMES = """from rcnb.define import Definition, sqrt

m = Definition("own-names", title=("Own names", "独自の名前"), source="Illustrative")
b = m.input("b", "mm", "width", limits=(10, 5000))
h = m.input("h", "mm", "depth", limits=(10, 5000))
cover = m.input("cover", "mm", "to the centre of the bars", limits=(0, 200), default=50)
fc = m.input("fc", "N/mm2", "concrete strength", limits=(5, 200), tested=(20, 60))
gamma_i = m.input("gamma_i", "", "a factor on the strength", limits=(0.1, 5), default=2)
gamma_c = m.input("gamma_c", "", "a second factor", limits=(0.1, 5), default=1.25)
load_case = m.input("load_case", "", "a third factor", limits=(1, 9), default=1)
axial = m.input("axial", "kN", "added to the strength", limits=(0, 1000), default=0)
example = m.input("example", "", "a fourth factor", limits=(1, 9), default=1)
z = m.step("z", h - cover, "mm", "lever arm")
mode = m.step("mode", gamma_i * load_case * example / gamma_c, "", "all factors")
source = m.step("source", 0.1 * sqrt(fc), "N/mm2", "shear stress")
V_yd = m.step("V_yd", mode * source * b * z + axial, "kN", "shear strength")
m.answer(V_yd)
m.example("Round numbers", inputs={"b": 200, "h": 550, "fc": 25}, expect={"V_yd": "80.0"}, origin="illustrative")
"""
OWN_TABLES = {
    "my_model": "case,b,d,p,fc,demand,gamma_b\nA,300,1000,0.01,27,100,1.3\nB,300,140,0.02,30,100,\n",
    "own_names": "case,b,h,cover,fc,gamma_i,load_case,axial,demand\nA,200,550,,25,,,,60\nB,300,600,60,70,1.5,2,10,400\n",
}

# Added by a user to the parameters cell of a template, for a paragraph of their own.
OWN_VARIABLES = '\nH = 3600  # storey height\nL0 = "see the plan"\ncover = "as the general notes"\n'

JSON_CALLS = [
    "solve beam-shear p_w V_y=500 b_w=300 d=400 a=600 p_c=0.0214 fc=27.8 f_wy=390 --json",
    "validate beam-shear lab/cases/beam_shear_tests.csv --measured V_exp --json",
    "record lab/records/illustrative.csv --json",
    "flow slab-punching --json",
]


def command(line):
    done = subprocess.run([sys.executable, "-m", "rcnb", *line.split()], capture_output=True, check=False)
    assert done.returncode == 0, (line, done.stderr.decode())
    return done.stdout


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")


def write_tables():
    tables = {name.replace("_", "-"): f"lab/cases/{name}.csv" for name in observe.MODELS}
    for name, text in OWN_TABLES.items():
        write(f"{name}.csv", text)
        tables[f"{name}.py"] = f"{name}.csv"
    for model, table in tables.items():
        folder = f"tables/{model}"
        command(f"calc {model} {table} --out {folder}/results.csv")
        command(f"calc {model} {table} --out {folder}/results.xlsx")
        command(f"calc {model} {table} --out {folder}/results-ja-kgf.csv --lang ja --units kgf --codes")
        command(f"new {model} {folder}/starter.csv")
        command(f"new {model} {folder}/starter-ja.xlsx --lang ja")
        command(f"calc {model} {folder}/starter.csv --out {folder}/starter-results.csv")
        shutil.copy(table, f"{folder}/cases.csv")


def write_folders():
    write("beams.csv", BEAMS)
    command("report beam-shear beams.csv --out report --format html,xlsx")
    command("report own_names.py own_names.csv --out own-report")
    command("record lab/records/illustrative.csv --out record-report")
    for model in [*(name.replace("_", "-") for name in observe.MODELS), "my_model.py"]:
        command(f"exercises {model} --students 2 --seed 2026 --out exercises/{model}")
    template = json.loads(Path("lab/templates/beam_shear.ipynb").read_text(encoding="utf-8"))
    for cell in template["cells"]:
        if "parameters" in cell["metadata"].get("tags", []):
            cell["source"] = "".join(cell["source"]) + OWN_VARIABLES
    write("own_template.ipynb", json.dumps(template))


def things_to_pickle():
    own, own_names = rcnb.load_model("my_model.py"), rcnb.load_model("own_names.py")
    beam = {"b_w": 300, "d": 400, "a": 600, "p_c": "4-D29", "fc": 27.8}
    result, problem = rcnb.beam_shear(**beam, case="B1"), rcnb.beam_shear.problem(**beam)
    with warnings.catch_warnings(action="ignore"):
        array = rcnb.beam_shear(**{**beam, "d": [400, 500, 0.4]})
    try:
        rcnb.beam_shear(**{**beam, "d": 0.4})
    except rcnb.InputError as error:
        refusal = error
    return {
        "model": rcnb.beam_shear,
        "own-model": own,
        "code-model": rcnb.load_model("jsce-deep-beam"),
        **{f"result-{name}": getattr(rcnb, name).example() for name in observe.MODELS},
        "result-with-warning": rcnb.beam_shear(**{**beam, "a": 1000}, demand=100, gamma_b=1.3),
        "result-of-arrays": array,
        "result-of-own-model": own(b=300, d=140, demand=20),
        "result-of-own-names": own_names.example(demand=60),
        "result-of-code": result.code("jsce-deep-beam"),
        "sheet": result.sheet(lang="ja"),
        "sensitivity": result.sensitivity(),
        "scatter": result.scatter({"fc": 0.15}, samples=100),
        "validation": rcnb.validate(rcnb.beam_shear, "lab/cases/beam_shear_tests.csv", "V_exp"),
        "record": rcnb.record("lab/records/illustrative.csv"),
        "problem": problem,
        "verdict": problem.check(V_y=1),
        "explorer": rcnb.beam_shear.widget(d=450),
        "analysis": fe.dowel(),
        "error": refusal,
    }


def write_numbers():
    """What the release found in what it had stored."""
    Path("pickles").mkdir()
    found = {"pickles": {}, "notebooks": {}, "json": {}}
    for name, thing in things_to_pickle().items():
        Path(f"pickles/{name}.pickle").write_bytes(pickle.dumps(thing))
        found["pickles"][name] = observe.numbers(thing)
    for path in sorted(Path().rglob("*.ipynb")):
        if any(path.match(pattern) for pattern in LEFT_OUT):
            continue
        with contextlib.chdir(path.parent):
            found["notebooks"][path.as_posix()] = observe.run_cells(Path(path.name))
    for line in JSON_CALLS:
        found["json"][line] = json.loads(command(line))
    write("numbers.json", json.dumps(found, ensure_ascii=False))


def write_interface(target, interface):
    lines = []
    for part, owners in interface.items():
        for owner, members in owners.items():
            for member, facts in members.items():
                lines.append(json.dumps([part, owner, member, facts], ensure_ascii=False))
    write(target, "[\n" + ",\n".join(lines) + "\n]\n")


def write_archive(target, left_out, local_paths):
    """The working folder, in which no file may name one of `local_paths`."""
    with tarfile.open(target, "w:xz") as archive:
        for path in sorted(Path().rglob("*")):
            if path.is_dir() or any(path.match(pattern) for pattern in left_out):
                continue
            content = path.read_bytes()
            assert not any(local.encode() in content for local in local_paths), path
            entry = tarfile.TarInfo(path.as_posix())  # with no owner and no date
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))


def main():
    from rcnb.explorer.copies import copy_to  # what `rcnb lab` does before it starts JupyterLab

    write_interface(HERE / "interface.json", observe.interface())
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        copy_to(Path("lab"))
        command("scaffold my_model.py")
        write("own_names.py", OWN_NAMES)
        write_tables()
        write_folders()
        write_numbers()
        write_archive(HERE / "stored.tar.xz", LEFT_OUT, [scratch, sys.prefix])


if __name__ == "__main__":
    main()
