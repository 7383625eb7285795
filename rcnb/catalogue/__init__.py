"""From what a user names as MODEL to its Paper: one of the papers, a code formula, or their own file."""

import ast
from os import PathLike
from pathlib import Path

from rcnb import models
from rcnb.catalogue.model_file import read_model
from rcnb.core.errors import FileError, InputError, unknown
from rcnb.core.paper import Paper
from rcnb.core.text import Text


def code_of(paper: Paper, name: str) -> Paper:
    """One of the code formulas that stand beside a paper."""
    known = {code.definition.name: code for code in paper.codes}
    if name not in known:
        kind = Text("code for {model}", " {model} の規準式").fill(model=paper.definition.name)
        raise InputError(unknown(kind, name, known))
    return known[name]


def find(model: str | PathLike[str] | None = None, *, source: str | None = None) -> Paper:
    """By its name or its path; or by the `source` of a model file, and then `model` may name a code formula in it."""
    if source is not None:
        paper = read_model(source, "the model's source")
        return paper if model is None else code_of(paper, str(model))
    name = str(model)
    if name.replace("-", "_") in models.names():
        return models.load(name)
    if name.lower().endswith(".py"):
        try:
            return read_model(Path(name).read_bytes(), Path(name).name)
        except OSError as error:
            message = Text("Cannot read {name}: {reason}.", "{name} を読めません（{reason}）。")
            raise FileError(message.fill(name=name, reason=error.strerror)) from None
    codes = {code.definition.name: code for paper in models.papers() for code in paper.codes}
    if name.replace("_", "-") in codes:
        return codes[name.replace("_", "-")]
    known = [*(known.replace("_", "-") for known in models.names()), *codes]
    message = Text(
        "{unknown} Or give the path of your own model file, ending in .py.",
        "{unknown}独自のモデルは、.py で終わるファイルのパスで指定してください。",
    )
    raise InputError(message.fill(unknown=unknown(Text("model", "モデル"), name, known)))


def from_code(code: str) -> Paper:
    """The Paper whose `code` this is: `rcnb.NAME`, or a call of `rcnb.load_model`."""
    node = ast.parse(code, mode="eval").body
    if not isinstance(node, ast.Call):
        return models.load(code.removeprefix("rcnb."))
    keywords = {str(keyword.arg): ast.literal_eval(keyword.value) for keyword in node.keywords}
    return find(*map(ast.literal_eval, node.args), **keywords)
