"""Reads a user's own model file, and tells of its mistakes by line."""

import ast
import traceback
from collections.abc import Iterator, Mapping
from importlib.util import decode_source

from rcnb import models
from rcnb.core.errors import FileError, InputError, UserError
from rcnb.core.expr import FOR_A_TABLE, Expr
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.define._paper import make_paper, only_definition
from rcnb.define._slips import always_warn, say_slips

# By the words of Python's own message.
_HINTS = {
    "for ^": Text("For a power write **, as in fc**0.5.", "べき乗は fc**0.5 のように ** で書いてください。"),
    "must be real number, not": Text(
        "Use sqrt, ln, exp, sin, cos and tan from rcnb.define, and not those of math.",
        "math ではなく、rcnb.define の sqrt、ln、exp、sin、cos、tan を使ってください。",
    ),
    "is not defined": Text(
        "Declare a name before you use it, and import functions from rcnb.define.",
        "名前は使う前に宣言し、関数は rcnb.define から import してください。",
    ),
    "object is not callable": Text("Is a * missing before a bracket?", "括弧の前の * が抜けていませんか。"),
    "indices must be integers": FOR_A_TABLE,
}
_NEVER_FOUND = Text(
    "Line {line} of the model looks for {name} among plain values. Python never finds a formula there, so the value of {name} "
    "has no effect. Write lookup(...) or cases(...).",
    "モデルの {line} 行目は {name} を通常の値と照合している。式は値と一致することがないため、{name} の値は反映されない。"
    "lookup(...) または cases(...) で書くこと。",
)
_AT_LINE = Text("{name}, line {line}: {reason}\n    {text}", "{name} の {line} 行目: {reason}\n    {text}")


def _reason(error: BaseException) -> Text:
    if isinstance(error, UserError):
        return error.text
    if isinstance(error, KeyError) and error.args and isinstance(error.args[0], Expr):
        words = Text("A dict cannot be read with a formula. {hint}", "辞書を式で引くことはできません。{hint}")
        return words.fill(hint=FOR_A_TABLE)
    cause = f"{type(error).__name__}: {error}".rstrip(".") + "."
    for sign, hint in _HINTS.items():
        if sign in cause:
            return Text("{cause} {hint}", "{cause} {hint}").fill(cause=cause, hint=hint)
    return Text(cause, cause)


def _run(source: str, name: str) -> dict[str, object]:
    namespace: dict[str, object] = {"__name__": "rcnb_model"}
    try:
        exec(compile(source, name, "exec"), namespace)
    except SyntaxError as error:
        reason = Text("{cause}.", "Python の文法の誤りです（{cause}）。").fill(cause=error.msg)
        text = (error.text or "").strip()
        raise FileError(_AT_LINE.fill(name=name, line=error.lineno, reason=reason, text=text)) from None
    except (Exception, SystemExit) as error:  # it is the user's program, and may raise anything
        lines = [frame.lineno or 1 for frame in traceback.extract_tb(error.__traceback__) if frame.filename == name]
        if not lines:
            raise FileError(
                Text("{name}: {reason}", "{name}: {reason}").fill(name=name, reason=_reason(error))
            ) from None
        text = source.splitlines()[lines[-1] - 1].strip()
        raise FileError(_AT_LINE.fill(name=name, line=lines[-1], reason=_reason(error), text=text)) from None
    return namespace


def _never_found(source: str, variables: Mapping[str, object]) -> Iterator[Text]:
    """`table.get(n, 1.0)`, `n == 2` and `n in (1, 2)` raise nothing for a formula, and give a wrong number."""

    def is_formula(node: ast.expr) -> bool:
        return isinstance(node, ast.Name) and isinstance(variables.get(node.id), Expr)

    def is_plain(node: ast.expr) -> bool:
        """Whether it is a number or a word, or holds nothing else."""
        if isinstance(node, ast.Dict):
            return bool(node.keys) and all(isinstance(key, ast.Constant) for key in node.keys)
        if isinstance(node, ast.Tuple | ast.List | ast.Set):
            return all(isinstance(item, ast.Constant) for item in node.elts)
        if isinstance(node, ast.Name):
            table = variables.get(node.id)
            return isinstance(table, dict) and bool(table) and all(isinstance(key, int | float | str) for key in table)
        return isinstance(node, ast.Constant) and node.value is not None

    for statement in ast.parse(source).body:
        if not isinstance(
            statement, ast.Assign | ast.Expr | ast.If
        ):  # in a function or a loop, a name may be another's
            continue
        nodes = list(ast.walk(statement))
        if any(isinstance(node, ast.comprehension | ast.Lambda) for node in nodes):
            continue
        for node in nodes:
            if (
                isinstance(node, ast.Call)
                and isinstance(node.func, ast.Attribute)
                and node.func.attr == "get"
                and node.args
            ):
                sought, among = node.args[0], node.func.value
            elif isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.Eq | ast.NotEq | ast.In | ast.NotIn):
                sought, among = node.left, node.comparators[0]
            else:
                continue
            if is_formula(sought) and is_plain(among):
                yield _NEVER_FOUND.fill(line=node.lineno, name=ast.unparse(sought))


def read_model(content: bytes | str, name: str) -> Paper:
    """The file is Python, and is run."""
    try:
        source = content if isinstance(content, str) else decode_source(content)
    except (SyntaxError, UnicodeDecodeError):
        message = Text(
            "{name} is not UTF-8 text. Save it as UTF-8.",
            "{name} は UTF-8 のテキストではありません。UTF-8 で保存してください。",
        )
        raise FileError(message.fill(name=name)) from None
    variables = _run(source, name)
    # Notebooks carry the model's text, so that they run without the file and on other machines.
    code = f"rcnb.load_model(source={source!r})"
    try:
        m = only_definition(variables.values())
        paper = make_paper(m, code, lambda formula: f"rcnb.load_model({formula!r}, source={source!r})")
    except InputError as error:
        raise FileError(Text("{name} {reason}", "{name} {reason}").fill(name=name, reason=error.text)) from None
    if paper.definition.varies:
        from rcnb.catalogue.variation import mark_changes

        mark_changes(paper.definition, models.load(paper.definition.varies).definition)
    say_slips(paper.definition, paper.examples)
    for words in _never_found(source, variables):
        always_warn(paper.definition, words)
    return paper
