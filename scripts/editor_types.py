"""Write the file from which editors, mypy and pyright know each model's keywords and results.

python -m scripts.editor_types
"""

import keyword
import textwrap
from collections.abc import Iterator
from pathlib import Path

from rcnb import models
from rcnb.core.checks import OTHER_FACE
from rcnb.core.definition import Input, ModelSpec
from rcnb.core.expr import Symbol
from rcnb.core.paper import Paper
from rcnb.core.units import Locale
from rcnb.views.reference import default_text

PATH = Path(__file__).parents[1] / "rcnb" / "_editor_types.pyi"

_OPENING = '''\
"""The models as editors and type checkers see them. `python -m scripts.editor_types` writes this file."""
# ruff: noqa
# fmt: off
# mypy: disable-error-code="override, assignment, misc"

from collections.abc import Mapping, Sequence
from typing import Any, Self, TypedDict, Unpack

from rcnb.exercises.problem import Problem
from rcnb.explorer import Explorer
from rcnb.model import Model
from rcnb.result import Result

# Each value is a number in the documented unit, a text with a unit, a pint quantity or an array.
'''
_MODEL = '''
class {Name}Result(Result):
    __getattr__: None  # so that a name that is not listed is an error
    conditions: list[str]
    """why an OK is conditional"""
    notes: list[str]
    """remarks that change no status"""
{attributes}
    def total(self) -> Self: ...

class _{Name}Inputs(TypedDict, total=False):
{inputs}

class _{Name}Targets(_{Name}Inputs, total=False):
{targets}

class {Name}(Model):
    def __call__(
        self, *,
{keywords}
    ) -> {Name}Result:
        """{title}.

        Args:
{arguments}
        """
    def example(self, name: str | None = None, **changes: Unpack[_{Name}Inputs]) -> {Name}Result: ...
    def from_parameters(self, namespace: Mapping[str, Any]) -> {Name}Result: ...
    def solve(
        self, name: str, /, *, between: tuple[Any, Any] | None = None, case: object = None, **inputs: Unpack[_{Name}Targets]
    ) -> {Name}Result: ...
    def widget(self, *, lang: str = "en", units: str = "si", **inputs: Unpack[_{Name}Inputs]) -> Explorer: ...
    def problem(self, *, lang: str = "en", units: str = "si", **inputs: Unpack[_{Name}Inputs]) -> Problem: ...

{name}: {Name}
"""{title}."""
'''


def _meaning(symbol: Symbol) -> str:
    words = symbol.meaning.en
    if symbol.choices:
        words += f": one of {', '.join(symbol.choices)}"
    elif symbol.unit:
        words += f" [{symbol.unit}]"
    return words.replace("\\", "\\\\").replace('"', "'")


def _argument(definition: ModelSpec, spec: Input) -> str:
    return f"{spec.symbol.name}: {_meaning(spec.symbol)}; {default_text(definition, spec, Locale())}"


def _with_every_check(paper: Paper) -> ModelSpec:
    """A check may bring inputs and results of its own."""
    definition = paper.definition
    if not definition.has_check:
        return definition
    return paper.with_checks(definition.check_names, [name + OTHER_FACE for name in definition.inputs]).definition


def _wrapped(items: list[str], indent: int, between: str) -> str:
    text = between.join(item.replace(" ", "\0") for item in items)
    lines = textwrap.wrap(
        text, 118, initial_indent=" " * indent, subsequent_indent=" " * indent, break_long_words=False
    )
    return "\n".join(line.removesuffix(";") for line in lines).replace("\0", " ")


def _attributes(symbols: list[Symbol]) -> Iterator[str]:
    for symbol in symbols:
        if not keyword.iskeyword(symbol.name):
            yield f'    {symbol.name}: Any\n    """{_meaning(symbol)}"""'


def _model(name: str) -> str:
    paper = models.load(name)
    own, whole = paper.definition, _with_every_check(paper)
    results = {
        symbol.name: symbol for symbol in (*own.all_results, *whole.all_results) if symbol.name not in whole.inputs
    }
    keywords = [
        f"{one}: Any" if own.inputs.get(one) and own.is_required(one) else f"{one}: Any = ..." for one in whole.inputs
    ]
    arguments = [_argument(whole, spec) for spec in whole.inputs.values()]
    inputs = [f"{one}: Any" for one in whole.inputs]
    if own.has_check:
        keywords.append("checks: str | Sequence[str] | None = None")
        inputs.append("checks: str | Sequence[str] | None")
        arguments.append(f"checks: those that the verdict rests on, of {', '.join(own.check_names)}")
    return _MODEL.format(
        name=name,
        Name=name.title().replace("_", ""),
        title=own.title.en,
        attributes="\n".join(_attributes([*(spec.symbol for spec in whole.inputs.values()), *results.values()])),
        inputs=_wrapped(inputs, 4, "; "),
        targets=_wrapped([f"{one}: Any" for one in results], 4, "; "),
        keywords=_wrapped([*keywords, "case: object = None"], 8, ", "),
        arguments=textwrap.indent("\n".join([*arguments, "case: a name for the sheet"]), " " * 12),
    )


def text() -> str:
    return _OPENING + "".join(map(_model, models.names()))


if __name__ == "__main__":
    PATH.write_text(text(), encoding="utf-8", newline="\n")
