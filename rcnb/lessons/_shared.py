"""What every lesson needs: a checked case, checked numbers, and the answer in a few lines."""

from collections.abc import Mapping
from typing import Any

from rcnb.core.definition import ModelSpec
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text, figures
from rcnb.core.units import Locale
from rcnb.result import Result
from rcnb.views import markdown as md
from rcnb.views.blocks import Document
from rcnb.views.sheet import _answer, messages


def case_of(result: object, definition: ModelSpec | None = None) -> Evaluation:
    """The one member behind a result, which must be of `definition` if that is given."""
    if not isinstance(result, Result) or definition not in (None, result._paper.definition):
        wanted = f"rcnb.{definition.name.replace('-', '_')}" if definition else "a model"
        raise InputError(f"This needs a result of {wanted}, and was given {result!r}.")
    return result._member()


def declare(name: str) -> ModelSpec:
    """A few equations or inputs of a lesson's own. They get the models' checks, units and working."""
    return ModelSpec(name, Text(name, name), Text("", ""), Text("", ""))


def evaluate(definition: ModelSpec, inputs: Mapping[str, Any], lists: tuple[str, ...] = ()) -> Evaluation:
    """Raises InputError unless all is well. Only `lists` may be lists, and then the result is one flat list."""
    found = Evaluation(definition, inputs)
    for name, entry in found.entries.items():
        if entry.values.ndim > (name in lists) or not entry.values.size:
            raise InputError(
                f"{name} must be {'a flat list of one or more numbers' if name in lists else 'one number'}."
            )
    if found.failed.any():
        reasons = (reason for index in range(found.size) for reason in found.messages(index, "error", Locale()))
        raise InputError(" ".join(dict.fromkeys(reasons)))
    return found


def heading(label: str, documented: str, say: Locale) -> str:
    """The head of a table's column, with its unit."""
    unit = say.unit(documented).label
    return md.label(label) + (f" [{unit}]" if unit else "")


def cell(value: float, documented: str, say: Locale) -> str:
    return figures(say.convert(float(value), documented))


def answer(result: Result, *, lang: str = "en", units: str = "si") -> Document:
    """The head of a case's calculation sheet: its answer, then its warnings and notes."""
    say, member = Locale(lang, units), case_of(result)
    warnings = (f"> ⚠ {md.prose(warning)}" for warning in messages(member, "warning", say))
    notes = map(md.prose, messages(member, "note", say))
    return Document("answer", [_answer(member.row(0), say, 0), *warnings, *notes])
