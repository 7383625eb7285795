"""What a user's program can see of rcnb, as JSON. make.py stores it for the release, and the tests look again.

It runs on both, so it uses public names only, but for `open_link`.
"""

import ast
import contextlib
import inspect
import json
from importlib import import_module
from pathlib import Path

import numpy as np
import typer

import rcnb
from rcnb.cli import app

MODELS = ["beam_shear", "slab_punching", "joint_moment", "shell_stiffness", "column_bulging"]
LESSONS = ["beam", "slab", "joint", "shell", "column"]
MODULES = ["rcnb", "rcnb.define", "rcnb.fe", "rcnb.lessons", *(f"rcnb.lessons.{name}" for name in LESSONS)]


def public_names(thing):
    return [name for name in dir(thing) if not name.startswith("_")]


def signature(function):
    """A line for each parameter: its kind, its name, and its default if it has one. None for what is no function."""
    if not callable(function) or (inspect.isclass(function) and function.__name__ != "Definition"):
        return None
    lines = []
    for parameter in inspect.signature(function).parameters.values():
        default = "" if parameter.default is parameter.empty else f" {parameter.default!r}"
        lines.append(f"{parameter.kind.name.lower()} {parameter.name}{default}")
    return lines


def module_interface(name):
    module = import_module(name)
    return {member: signature(getattr(module, member)) for member in module.__all__}


def object_interface(thing):
    found = {}
    for name in public_names(thing):
        is_method = inspect.isfunction(inspect.getattr_static(thing, name, None))
        found[name] = signature(getattr(thing, name)) if is_method else None
    return found


def returned_objects():
    """One of each kind of object that a public function returns."""
    from rcnb import define, fe

    beam = {"b_w": 300, "d": 400, "a": 400, "p_c": 0.0214, "fc": 28.9}
    result, problem = rcnb.beam_shear(**beam), rcnb.beam_shear.problem(**beam)
    record = rcnb.record(([0, 2, 6, 2, 0, -3, -6, -2, 0, 3, 6], [0, 80, 100, -30, -55, -85, -100, 30, 55, 80, 90]))
    explorer, flow = rcnb.beam_shear.widget(), fe.beam(**beam, mesh=4)
    tests = result.to_frame().iloc[[0, 0], :5].assign(V_exp=[380, 400])
    return {
        "Definition": define.Definition("name", title="Title", source="Source"),
        "Model": rcnb.beam_shear,
        **{f"Result of {name}": getattr(rcnb, name).example() for name in MODELS},
        "Document": result.sheet(),
        "Sensitivity": result.sensitivity(),
        "Scatter": result.scatter({"fc": 0.1}, samples=100),
        "Validation": rcnb.validate(rcnb.beam_shear, tests, "V_exp"),
        "Problem": problem,
        "Verdict": problem.check(V_y=1),
        "Explorer": explorer,
        "Explorer's input": explorer.inputs["d"],
        "Record": record,
        "Record's widget": record.widget(),
        "Flow": flow,
        "Flow's slider": flow.slider(),
    }


def commands():
    """For each command its arguments in order, and its flags."""
    found = {}
    for name, command in typer.main.get_command(app).commands.items():
        arguments, flags = [], {}
        for parameter in command.params:
            facts = {"required": parameter.required, "values": parameter.nargs}
            if parameter.param_type_name == "argument":
                arguments.append(facts)
                continue
            if parameter.is_flag:
                facts["values"] = 0
            for flag in parameter.opts:
                flags[flag] = {**facts, "repeats": parameter.multiple}
        found[name] = {"arguments": arguments, "flags": flags}
    return found


def interface():
    return {
        "modules": {name: module_interface(name) for name in MODULES},
        "objects": {name: object_interface(thing) for name, thing in returned_objects().items()},
        "commands": commands(),
    }


def second_interface():
    """From the second release on, also what a model file's figures and exercises use."""
    from rcnb import define

    found = interface()
    for name in ["rcnb.define.colours", "rcnb.define.limits"]:
        found["modules"][name] = module_interface(name)
    for name in ["Case", "Chart", "Dice", "Drawing", "View"]:
        found["objects"][name] = object_interface(getattr(define, name))
    return found


def plain(value):
    """As JSON holds it, with None for NaN."""
    text = json.dumps(value, default=lambda array: np.asarray(array).tolist())
    return json.loads(text, parse_constant=lambda _: None)


def numbers(thing):
    """The values that an object holds. Its wording may change, and is left out."""
    kind = type(thing).__name__
    if isinstance(thing, rcnb.Model):
        return {"name": thing.name, "examples": thing.examples, "example": numbers(thing.example())}
    if isinstance(thing, rcnb.Result):
        values = {}
        for name in public_names(thing):  # a model's own quantity may bear the name of a method
            with contextlib.suppress(rcnb.InputError):
                values[name] = thing.value(name)
        return plain(values)
    if kind == "Explorer":
        return numbers(thing.result)
    if kind == "Sensitivity":
        return plain(thing.to_frame().select_dtypes("number").to_dict("list"))
    if kind == "Problem":
        return {"first_wrong": thing.check(V_y=1).first_wrong}
    attributes = {
        "Scatter": ["values", "failed", "mean", "cov", "fractile"],
        "Validation": ["n", "mean", "cov", "fractile", "below_one"],
        "Record": ["displacement", "load", "energy", "tolerance", "cycles", "peak", "envelope"],
        "Verdict": ["first_wrong"],
        "Document": ["markdown"],
        "Analysis": ["markdown"],
        "InputError": ["args"],
        "FileError": ["args"],
    }
    return plain({name: getattr(thing, name) for name in attributes[kind]})


def variables_of(path, history=False):
    """Run a notebook's code here, and show what each cell ends with. `history` keeps the cells, as IPython does."""
    namespace = {}
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] != "code":
            continue
        if history:
            namespace.setdefault("_ih", []).append("".join(cell["source"]))
        for statement in ast.parse("".join(cell["source"])).body:
            if not isinstance(statement, ast.Expr):
                exec(ast.unparse(statement), namespace)
                continue
            shown = eval(ast.unparse(statement), namespace)
            if hasattr(shown, "_repr_markdown_"):
                shown._repr_markdown_()
    return namespace


def run_cells(path, history=False):
    """The numbers of the Results that a notebook makes."""
    namespace = variables_of(path, history)
    return {name: numbers(value) for name, value in namespace.items() if isinstance(value, rcnb.Result)}


def open_link(model, link):
    """What a page of `rcnb site` makes of a link.

    The public way needs a browser. So this takes the class that a page runs, from whichever module holds it.
    """
    from rcnb.define import Locale

    package = Path(rcnb.__file__).parent
    (file,) = (path for path in package.rglob("*.py") if b"\nclass PageExplorer" in path.read_bytes())
    module = import_module(".".join(file.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__"))
    paper = rcnb.load_model(model)._paper
    page = module.PageExplorer(paper, Locale(), [], link)
    assert page._refusal is None, page._refusal
    state = page._state
    return {
        "link": page.shown()["link"],
        "view": {"lang": state.say.lang, "units": state.say.units, "plot": state.sweep, "segments": state.segments},
        "result": numbers(rcnb.Result(paper, state.member)),
    }
