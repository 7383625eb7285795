"""Made second_interface.json and second_stored.tar.xz. Run it with the rcnb of commit 3aaed84 only, as make.py shows.

Never run it to make a test pass. Its argument is a folder with an office's schedule-short.csv and forces.csv, which
the archive also holds. Left out, as their results are to be corrected: a negative demand on a joint, beams whose faces
differ, and the formulas jsce-bar, jsce-deep-beam and en1992-punching.
"""

import contextlib
import copyreg
import csv
import json
import pickle
import shutil
import sys
import tempfile
import warnings
from pathlib import Path

import observe
from make import HERE, command, write, write_archive, write_interface

import rcnb

LEFT_OUT = ["assets/*.woff*", "assets/*.[ot]tf", "assets/plotly*", "__pycache__/*", "marks-mistakes.html"]

# It uses most of rcnb.define, and its inputs and steps bear names that later releases use for themselves.
OWN_MEMBER = """from rcnb.define import (
    ASSUMED, Definition, Drawing, Expected, Steel, cases, given, maximum, minimum, otherwise, root, sqrt, when,
)
from rcnb.define.colours import CONCRETE
from rcnb.define.limits import CONCRETE_STRENGTH, SIZE, STEEL_RATIO

m = Definition("own-member", title=("Own member", "独自の部材"), source="Illustrative", purpose="A made-up check")
m.group("Section")
b = m.input("b", "mm", "width", limits=SIZE)
d = m.input("d", "mm", "effective depth", limits=SIZE)
rho = m.input("rho", "", "steel ratio", limits=STEEL_RATIO, bars=Steel(b * d))
fc = m.input("fc", "N/mm2", "concrete strength", limits=CONCRETE_STRENGTH, tested=(20, 60), grade="concrete")
z = m.input("z", "mm", "lever arm", limits=SIZE, needed=False)
moment = m.input("moment", "kN*m", "moment at the section", limits=(0, 10000), default=0)
checks = m.input("checks", "", "a factor for inspection", limits=(0.5, 2), default=1)
table = m.input("table", "", "a tabulated factor", limits=(0.5, 2), default=1)
direction = m.choice("direction", "direction of the load", {"along": "along", "across": "across"}, default="along")
gamma_m = m.factor("gamma_m", "material factor")
m.headers(b, sure=["stem width"])
m.headers(d, likely=["working depth"])

m.section("Strength")
m.unless_given(z, 0.8 * d, eq=ASSUMED)
f_d = m.design_strength("f_d", fc, gamma_m, "design strength of the concrete")
conditions = m.step("conditions", cases(when(direction.is_("across"), 0.75), otherwise(1.0)), "", "factor for direction")
v = m.working("v", root(rho, 3) * minimum(sqrt(f_d), 8), "N/mm2", "shear stress")
combine = m.step("combine", checks * table * conditions, "", "all factors", eq="1")
V_0 = m.step("V_0", combine * v * b * z, "kN", "strength without a moment", eq="2")
V = m.step("V", maximum(V_0 - 0.1 * moment / z, 0.5 * V_0), "kN", "shear strength", eq="3")
m.classify("governs", "what governs", {"floor": ("下限", V <= 0.5 * V_0), "formula": ("式", None)})
m.repeat("V_plain", V, {table: 1}, "strength without the tabulated factor", label="table = 1")
m.balance(V_0 - combine * v * b * z, "kN", "the strength less its parts")
m.answer(V, V_0, check=False)
m.check(V, covers="Checked: shear alone.", beside=[V_0])

m.refuse(z > d, "z = {z} is over d = {d}.")
m.warn(d > 2000, "d = {d} is over {2000 mm}.")
m.note(given(moment), "The moment lowers the strength.")
m.limit("No stirrups.")
m.evidence("None: it is made up.")
m.erratum("None is known.")

# By hand: 0.2 x 5 x 300 x 400 = 120,000 N
m.example("Round numbers", inputs={"b": 300, "d": 500, "rho": 0.008, "fc": 25},
          expect={"V": "120.0", "V_0": Expected("0.1200", unit="MN")}, origin="illustrative")

simple = m.code("own-simple", title="Simple", source="Illustrative")
simple.answer(simple.step("V_simple", 0.17 * conditions * sqrt(fc) * b * d, "kN", "shear strength"))


@m.drawing
def section(c, say):
    sheet = Drawing(say("The section", "断面図"), height=220)
    view = sheet.view(frame=(280, 15, 480, 180), world=(0, 0, c.b, c.d))
    view.box((0, 0, c.b, c.d), CONCRETE)
    view.dimension((0, 0), (c.b, 0), f"{c.table * c.checks * c.combine * c.conditions + c.moment:g}", 12)
    return sheet
"""
OWN_TABLES = {
    "my_model": "case,b,d,p,fc,demand,gamma_b\nA,300,1000,0.01,27,100,1.3\nB,300,140,0.02,30,100,\n",
    "own_member": (
        "case,stem width,working depth,rho,fc,moment,checks,table,direction,gamma_m,demand,gamma_b\n"
        "A,300,500,0.008,25,,,,,,100,\n"
        "B,400,700,4-D25,Fc30,150,1.1,0.9,across,1.3,120,1.2\n"
        "C,300,500,0.01,27,900,1,1.2,along,,50,\n"
    ),
}
OWN_INPUTS = {"moment": 80, "checks": 1.1, "table": 0.9, "direction": "across", "gamma_m": 1.3, "demand": 50}

FACTORS = "--set gamma_c=1.3 --set gamma_bc=1.3 --set gamma_bs=1.1 --set gamma_i=1.2"
COMMANDS = {
    "report": f"report beam-shear schedule-short.csv --forces forces.csv --out report {FACTORS}",
    "exercises": "exercises beam-shear --students roster.csv --seed 2027 --graded --out exercises",
}

LINKS = [
    ("beam-shear", ""),
    ("beam-shear", "b_w=300&d=40+cm&a=600&p_c=2.14%25&fc=30&p_w=0.0048&f_wy=390"),
    ("beam-shear", "d=450&p_w=2-D13@100&fc=Fc27&demand=25+tf&_plot=fc&_units=kgf&_lang=ja"),
    ("beam-shear", "_v=1&p_w=&_example=Maeda+No.+2"),
    ("slab-punching", "fc=40&demand=500"),
    ("joint-moment", "fc=35&_example=Dong+No.+2"),
    ("shell-stiffness", "P_i=0.5&law=silo"),
    ("column-bulging", "h=200&h=120&h=200&h=150&h=200"),
    ("column-bulging", "_example=Illustrative+segment+at+0.03&_segments=3"),
    ("own_member.py", "moment=80&checks=1.1&table=0.9&direction=across&demand=50"),
]


def write_notebooks():
    from rcnb.explorer.copies import copy_to  # what `rcnb lab` does before it starts JupyterLab

    copy_to(Path("lab"))
    shutil.copy("lab/beam_shear.ipynb", "lesson.ipynb")
    shutil.copy("lab/templates/beam_shear.ipynb", "template.ipynb")


def write_class():
    """One student hands in the file that a page saves, with a slip of units and a wrong step. One fills in a notebook."""
    write("roster.csv", "name\nStudent A\nStudent B\n")
    command(COMMANDS["exercises"])
    key = json.loads(Path("exercises/class.json").read_text(encoding="utf-8"))
    first, second = (rcnb.beam_shear(**student["inputs"]) for student in key["students"])
    Path("handed-in").mkdir()

    answers = {step: f"{first.value(step):.4g}" for step in key["steps"]}
    answers |= {"z": f"{first.z / 10:.4g}", "V_c": f"{2 * first.V_c:.4g}", "V_y": f"{2 * first.V_c + first.V_s:.4g}"}
    heading = {"format": "rcnb-answers", "version": 1, "student": "Student A", "model": "beam-shear"}
    saved = {**heading, "inputs": key["students"][0]["inputs"], "units": "si", "answers": answers}
    write("handed-in/Student A.answers.json", json.dumps(saved, indent=1))

    notebook = sorted(Path("exercises/handouts").glob("*.ipynb"))[1].read_text(encoding="utf-8")
    for step in key["steps"]:
        notebook = notebook.replace(f" {step}=None", f" {step}={second.value(step):.4g}")
    write("handed-in/Student B.ipynb", notebook)
    command("mark exercises handed-in --out marks.csv")
    with Path("marks.csv").open(encoding="utf-8-sig") as file:
        assert [row["status"] for row in csv.DictReader(file)] == ["marked", "marked"]


def raised(function, *arguments, **keywords):
    try:
        function(*arguments, **keywords)
    except (rcnb.InputError, rcnb.FileError) as error:
        return error
    raise AssertionError("It was not refused.")


def things_to_pickle():
    own, member = rcnb.load_model("my_model.py"), rcnb.load_model("own_member.py")
    beam = {"b_w": 300, "d": 400, "a": 600, "p_c": "4-D29", "fc": 27.8, "p_w": "2-D13@150", "f_wy": "SD345"}
    result, problem = rcnb.beam_shear(**beam, case="B1", demand=200), rcnb.beam_shear.problem(**beam)
    with warnings.catch_warnings(action="ignore"):
        array = rcnb.beam_shear(**{**beam, "d": [400, 500, 0.4]})
    return {
        "model": rcnb.beam_shear,
        "own-model": member,
        "code-model": rcnb.load_model("aij-arakawa"),
        **{f"result-{name}": getattr(rcnb, name).example() for name in observe.MODELS},
        "result-with-bars": result,
        "result-of-arrays": array,
        "result-of-code": result.code("aij-arakawa"),
        "result-of-own-model": own(b=300, d=140, demand=20),
        "result-of-own-member": member.example(**OWN_INPUTS),
        "result-of-own-code": member.example(**OWN_INPUTS).code("own-simple"),
        "result-with-source": observe.variables_of(Path("report/UB1.ipynb"), history=True)["result"],
        "sheet": result.sheet(lang="ja"),
        "sensitivity": result.sensitivity(),
        "scatter": result.scatter({"fc": 0.15}, samples=100),
        "validation": rcnb.validate(rcnb.beam_shear, "lab/cases/beam_shear_tests.csv", "V_exp"),
        "record": rcnb.record("lab/records/illustrative.csv"),
        "problem": problem,
        "verdict": problem.check(V_y=1),
        "explorer": rcnb.beam_shear.widget(d=450),
        "input-error": raised(rcnb.beam_shear, **{**beam, "d": 0.4}),
        "file-error": raised(result.save, "report/UB1.html"),
    }


def write_numbers():
    """What the release found in what it had stored."""
    Path("pickles").mkdir()
    found = {"commands": COMMANDS, "own_inputs": OWN_INPUTS, "pickles": {}, "notebooks": {}}
    for name, thing in things_to_pickle().items():
        if isinstance(thing, Exception):  # once Dask is imported, tblib adds the traceback, with this machine's paths
            copyreg.dispatch_table.pop(type(thing), None)
        Path(f"pickles/{name}.pickle").write_bytes(pickle.dumps(thing))
        found["pickles"][name] = observe.numbers(thing)
    for path in [Path("lesson.ipynb"), Path("template.ipynb"), *sorted(Path("report").glob("*.ipynb"))]:
        found["notebooks"][path.as_posix()] = observe.run_cells(path, history=True)
        assert found["notebooks"][path.as_posix()], path
    found["links"] = []
    for model, link in LINKS:  # as it was typed, and as the page wrote it back
        opened = observe.open_link(model, link)
        found["links"].append({"model": model, "links": sorted({link, opened.pop("link")}), "opened": opened})
    write("numbers.json", json.dumps(found, ensure_ascii=False))


def main(office):
    write_interface(HERE / "second_interface.json", observe.second_interface())
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for name in ("schedule-short.csv", "forces.csv"):
            shutil.copyfile(office / name, name)
        command(COMMANDS["report"])
        command("scaffold my_model.py")
        write("own_member.py", OWN_MEMBER)
        for name, text in OWN_TABLES.items():
            write(f"{name}.csv", text)
            command(f"calc {name}.py {name}.csv --codes --out {name}-results.csv")
        write_notebooks()
        write_class()
        write_numbers()
        shutil.rmtree("lab")
        local_paths = [scratch, sys.prefix, str(HERE.parents[1]), str(office), f"{Path.home()}/"]
        write_archive(HERE / "second_stored.tar.xz", LEFT_OUT, local_paths)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
