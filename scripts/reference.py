"""Write the reference pages of the commands and the Python interface from the code. A test says when they are old."""

import inspect
import re
from functools import cached_property
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name
from textwrap import dedent

import typer

import rcnb
from rcnb import define, fe, lessons
from rcnb.cli import app

FOLDER = Path(__file__).parents[1] / "docs" / "reference"
GENERATED = "<!-- scripts/reference.py writes this page from the code. -->"

# What public functions return, under a name that such an object has in the manual's examples.
RETURNED = {
    "document": "rcnb.views.blocks:Document",
    "sensitivity": "rcnb.studies.sensitivity:Sensitivity",
    "scatter": "rcnb.studies.scatter:Scatter",
    "validation": "rcnb.studies.validation:Validation",
    "explorer": "rcnb.explorer:Explorer",
    "problem": "rcnb.exercises.problem:Problem",
    "verdict": "rcnb.exercises.problem:Verdict",
    "record": "rcnb.records.reduced:Record",
}
# A model gets these, and does not make them.
HANDED_OVER = {"Case", "Cases", "Dice", "Expr", "Locale", "Number", "Symbol", "View"}
LONGEST_LINE = 90  # of a signature


def escaped(text):
    """Prose as Markdown: outside backticks, the star of kN*m and a < are no markup."""
    parts = re.split(r"(`[^`]*`)", text)
    for index in range(0, len(parts), 2):
        parts[index] = parts[index].replace("*", r"\*").replace("<", "&lt;")
    return "".join(parts)


def prose(docstring):
    """Its paragraphs. One that is indented or laid out in columns stays as it is."""
    blocks = []
    for paragraph in (docstring or "").split("\n\n"):
        if "  " in paragraph:
            blocks.append(f"```text\n{dedent(paragraph)}\n```")
        elif paragraph:
            blocks.append(escaped(paragraph))
    return blocks


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def cell(text):
    return escaped(" ".join((text or "").split())).replace("|", r"\|")


# The commands


def placeholder(parameter):
    return (parameter.metavar or parameter.name.strip("_").upper()).replace(" | ", " or ").replace("|", "/")


def option_row(option):
    written = ", ".join(option.opts)
    if not option.is_flag:
        written += f" {placeholder(option)}"
    remarks = []
    if option.required:
        remarks.append("Required.")
    elif option.default is not None and not option.is_flag:
        remarks.append(f"Default: `{option.default}`.")
    return [f"`{written}`", " ".join([cell(option.help), *remarks])]


def command_blocks(name, command):
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    options = [one for one in command.params if one.param_type_name == "option" and not one.hidden]
    call = ["rcnb", name]
    for argument in arguments:
        word = placeholder(argument)
        call.append(word if argument.required or word.startswith("[") else f"[{word}]")
    call += [f"{option.opts[0]} {placeholder(option)}" for option in options if option.required]
    rows = [[f"`{placeholder(argument)}`", cell(argument.help)] for argument in arguments if argument.help]
    rows += [option_row(option) for option in options]
    return [
        f"## rcnb {name}",
        f"```text\n{' '.join(call)}\n```",
        *prose(command.help),
        table(["Argument or option", "Meaning"], rows),
    ]


def commands_page():
    group = typer.main.get_command(app)
    commands = dict(sorted(group.commands.items()))
    summary = [[f"[{name}](#rcnb-{name})", cell(one.help.split("\n\n")[0])] for name, one in commands.items()]
    blocks = [
        "# Commands",
        GENERATED,
        "`rcnb COMMAND --help` prints the same, and `rcnb --version` the version. "
        "[Calculating](../usage.md#on-the-command-line) has what all commands share.",
        table(["Command", "Does"], summary),
    ]
    for name, command in commands.items():
        blocks += command_blocks(name, command)
    return "\n\n".join(blocks) + "\n"


# The Python interface


def call_text(name, function):
    """Its signature, without `self` and the annotations, which name private classes."""
    signature = inspect.signature(function)
    parameters = [one.replace(annotation=one.empty) for one in signature.parameters.values() if one.name != "self"]
    text = name + str(inspect.Signature(parameters))
    if len(text) <= LONGEST_LINE:
        return text
    lines = ["   "]
    for word in text[len(name) + 1 : -1].split(", "):
        if len(lines[-1]) + len(word) > LONGEST_LINE:
            lines.append("   ")
        lines[-1] += f" {word},"
    return "\n".join([f"{name}(", *lines, ")"])


def function_blocks(name, function):
    return [f"### {name}", f"```python\n{call_text(name, function)}\n```", *prose(inspect.getdoc(function))]


def member_blocks(owner, kind):
    """The public methods and properties that rcnb gives a class, with those that it inherits."""
    members = {}
    for base in kind.__mro__:
        if base.__module__.startswith("rcnb"):
            members = {**vars(base), **members}
    blocks = []
    for name, member in sorted(members.items()):
        if name.startswith("_"):
            continue
        if inspect.isfunction(member):
            blocks += function_blocks(f"{owner}.{name}", member)
        elif isinstance(member, property | cached_property):
            blocks += [f"### {owner}.{name}", *prose(inspect.getdoc(member))]
    return blocks


def class_blocks(owner, kind):
    return [f"## {kind.__name__}", *prose(inspect.getdoc(kind)), *member_blocks(owner, kind)]


def module_blocks(name, introduction=None):
    """The functions in its `__all__`. Those with no docstring are only listed."""
    module = import_module(name)
    opening = [f"## {name}", *prose(introduction or inspect.getdoc(module))]
    blocks, listed = [], []
    for member in sorted(module.__all__):
        value = getattr(module, member)
        if inspect.isfunction(value) and value.__doc__:
            blocks += function_blocks(f"{name.rpartition('.')[2]}.{member}", value)
        elif inspect.isfunction(value):
            listed.append(f"`{call_text(member, value)}`")
    if listed:
        opening.append(f"Functions: {', '.join(listed)}.")
    return opening + blocks


def define_blocks():
    blocks = [*module_blocks("rcnb.define"), *constants_blocks("limits"), *constants_blocks("colours")]
    for name in ["Definition", *sorted(set(define.__all__) - {"Definition"})]:
        kind = getattr(define, name)
        if not inspect.isclass(kind):
            continue
        heading, *rest = class_blocks("m" if name == "Definition" else name.lower(), kind)
        blocks.append(heading)
        if name not in HANDED_OVER:
            blocks.append(f"```python\n{call_text(f'define.{name}', kind)}\n```")
        blocks += rest
    return blocks


def constants_blocks(name):
    module = import_module(f"rcnb.define.{name}")
    rows = [[f"`{key}`", f"`{value!r}`"] for key, value in sorted(vars(module).items()) if re.match(r"[A-Z_]+$", key)]
    return [f"### define.{name}", *prose(inspect.getdoc(module)), table(["Name", "Value"], rows)]


def models_table():
    rows = []
    for name in rcnb.__all__:
        model = getattr(rcnb, name)
        if isinstance(model, rcnb.Model):
            inputs = ", ".join(f"`{key}`" for key in inspect.signature(model).parameters)
            rows.append([f"[`rcnb.{name}`](../models/{model.name}.md)", inputs])
    return table(["Model", "Keywords"], rows)


def python_page():
    blocks = [
        "# Python interface",
        GENERATED,
        "All that is on this page is public, and every other name is private. "
        "[Calculating](../usage.md#in-python) shows it in use.",
        *module_blocks("rcnb", "These come with `import rcnb`."),
        *class_blocks("model", rcnb.Model),
        "### The papers' models",
        models_table(),
        *class_blocks("result", rcnb.Result),
    ]
    for owner, path in RETURNED.items():
        blocks += class_blocks(owner, resolve_name(path))
    blocks.append("## Errors")
    for error in (rcnb.InputError, rcnb.FileError):
        blocks += [f"### rcnb.{error.__name__}", f"A `ValueError`. {inspect.getdoc(error)}"]
    blocks += define_blocks()
    blocks += [*module_blocks("rcnb.fe"), *class_blocks("analysis", fe.Analysis), *class_blocks("flow", fe.Flow)]
    blocks += module_blocks("rcnb.lessons")
    for name in lessons.__all__:
        if inspect.ismodule(getattr(lessons, name)):
            blocks += module_blocks(f"rcnb.lessons.{name}")
    return "\n\n".join(blocks) + "\n"


def pages():
    return {FOLDER / "commands.md": commands_page(), FOLDER / "python.md": python_page()}


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
