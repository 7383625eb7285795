"""Reads a handout's notebook as text. Nothing in it is run."""

import ast
import html
import json
import operator
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.exercises.handout import FOR_STUDENT
from rcnb.reading.cells.grid import cannot_read
from rcnb.reading.cells.limits import LARGEST_FILE

_NAME_LINE = re.compile(
    "|".join(f"^{re.escape(words).replace(re.escape('{name}'), '(.+)')}$" for words in FOR_STUDENT), re.MULTILINE
)
_MAGIC = re.compile(r"^\s*[%!].*$", re.MULTILINE)
_OPENS_ANSWERS = re.compile(r"\.check\(|\banswers\s*=\s*dict\(")
_ANSWER_LINE = re.compile(r"^[ \t\u3000]+(\w+)[ \t]*=([^#\n]*)", re.MULTILINE)
_ARITHMETIC: dict[type, Any] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


@dataclass
class HandoutNotebook:
    student: str = ""
    model: str = ""  # as `Paper.code`
    inputs: dict[str, Any] = field(default_factory=dict)
    lang: str | None = None
    units: str | None = None
    answers: dict[str, Any] = field(default_factory=dict)


def _number(node: ast.expr) -> float:
    """Of numbers and + - * / ** alone. Raises ValueError for anything else."""
    if isinstance(node, ast.Constant) and isinstance(node.value, int | float) and not isinstance(node.value, bool):
        return float(node.value)
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub | ast.UAdd):
        return -_number(node.operand) if isinstance(node.op, ast.USub) else _number(node.operand)
    if isinstance(node, ast.BinOp) and type(node.op) in _ARITHMETIC:
        return float(_ARITHMETIC[type(node.op)](_number(node.left), _number(node.right)))
    raise ValueError


def _value(node: ast.expr) -> Any:
    if isinstance(node, ast.Constant) and (node.value in (None, Ellipsis) or isinstance(node.value, str)):
        return node.value if isinstance(node.value, str) else None
    if isinstance(node, ast.List | ast.Tuple):
        return [_value(item) for item in node.elts]
    try:
        return _number(node)
    except (ValueError, ArithmeticError, TypeError):  # such as a variable, 1/0, or the root of a negative number
        return ast.unparse(node)


def _keywords(call: ast.Call) -> dict[str, Any]:
    return {keyword.arg or "**": _value(keyword.value) for keyword in call.keywords}


def _add_answers(found: HandoutNotebook, answers: dict[str, Any]) -> None:
    """Of several checks of one step, the last that has an answer counts."""
    for name, answer in answers.items():
        if answer is not None or name not in found.answers:
            found.answers[name] = answer


def _read_statement(found: HandoutNotebook, statement: ast.stmt) -> None:
    target = ""
    if isinstance(statement, ast.Assign) and isinstance(statement.targets[0], ast.Name):
        target = statement.targets[0].id
        if target == "model" and not found.model:
            found.model = ast.unparse(statement.value)
    for call in ast.walk(statement):
        if not isinstance(call, ast.Call):
            continue
        called = ast.unparse(call.func)
        if (called == "model.problem" or (target, called) == ("given", "dict")) and not found.inputs:
            found.inputs = _keywords(call)
            found.lang, found.units = found.inputs.pop("lang", None), found.inputs.pop("units", None)
        elif called == "problem.check" or (target, called) == ("answers", "dict"):
            _add_answers(found, _keywords(call))


def _read_code(found: HandoutNotebook, source: str) -> None:
    try:
        for statement in ast.parse(_MAGIC.sub("", source)).body:
            _read_statement(found, statement)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        # A unit without its quotes, or a comma left out, must not cost the student every answer.
        opening = _OPENS_ANSWERS.search(source)
        for name, written in _ANSWER_LINE.findall(source[opening.end() :] if opening else ""):
            text = written.strip().rstrip(",，、").strip()
            try:
                answer = _value(ast.parse(text, mode="eval").body)
            except (SyntaxError, ValueError, RecursionError, MemoryError):
                answer = text
            _add_answers(found, {name: text if isinstance(answer, list) else answer})


def read_json(path: Path) -> Any:
    """None for a file that is no JSON."""
    try:
        if path.stat().st_size > LARGEST_FILE:
            raise FileError(Text("it is too large.", "大きすぎます。"))
        content = path.read_bytes()
    except OSError as error:
        raise cannot_read(error) from None
    try:
        return json.loads(content)
    except (ValueError, RecursionError):
        return None


def read_handout(path: Path) -> HandoutNotebook:
    notebook = read_json(path)
    try:
        cells = [(cell["cell_type"], "".join(cell["source"])) for cell in notebook["cells"]]
    except (TypeError, KeyError):
        raise FileError(Text("it is no notebook, or is damaged.", "ノートブックではないか、壊れています。")) from None
    found = HandoutNotebook()
    for kind, source in cells:
        if kind == "code":
            _read_code(found, source)
        elif not found.student and (line := _NAME_LINE.search(source)):
            found.student = html.unescape(re.sub("</?span>", "", line[line.lastindex or 0]))
    return found
