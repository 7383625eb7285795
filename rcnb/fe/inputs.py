"""An analysis takes its model's inputs, and adds the details that a formula can do without."""

import math
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from rcnb.core.definition import ASSUMED, ModelSpec
from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation, Finding
from rcnb.core.expr import Expr, Symbol, root
from rcnb.core.text import Text
from rcnb.core.units import LANGUAGES, Locale
from rcnb.define import Definition

MOST_ELEMENTS = 12_000

_NO_ARRAYS = Text("An analysis takes one member, and no arrays.", "解析できるのは1部材です。配列は使えません。")
_OF_THE_CHECK = Text(
    "{name} belongs to the check of a member. An analysis uses the strengths as given, and takes no design force and no "
    "safety factor. Leave it out.",
    "{name} は部材の照査のための入力です。解析は入力された強度をそのまま用い、設計断面力や安全係数は使いません。省いてください。",
)
_NO_USE = Text(
    "{name} would have no effect: it only leads to {names}, which is given or needs more inputs.",
    "{name} は結果に影響しません。{names} を求めるための入力ですが、その値が入力済みか、他の入力が不足しています。",
)
_FOLLOWS = Text("{name} follows from {sources}.", "{name} は {sources} から求めた値です。")


def extend(model: ModelSpec, title: Text, used: Mapping[str, Mapping[str, Any]]) -> Definition:
    """A definition with the inputs of the model's formula and none of its steps. `used` has changes to those that matter."""
    definition = Definition(
        model.name,
        title=title,
        source=model.source,
        purpose=model.purpose,
        disclaimer=model.disclaimer,
        warn_untested=False,
    )
    for name, spec in model.inputs.items():
        if not spec.extra:
            definition._spec.inputs[name] = spec._replace(**used.get(name, {"needed": False}))
            definition._spec.symbols[name] = spec.symbol
    return definition


def detail(
    definition: Definition, name: str, unit: str, meaning: tuple[str, str], limits: tuple[float, float],
    assumed: Expr | float, **more: Any,
) -> Symbol:  # fmt: skip
    """An input that is assumed unless it is given."""
    if not isinstance(assumed, Expr):
        return definition.input(name, unit, meaning, limits=limits, default=assumed, assumed=True, **more)
    symbol = definition.input(name, unit, meaning, limits=limits, **more)
    definition.unless_given(symbol, assumed, eq=ASSUMED)
    return symbol


def tensile_strength(definition: Definition, fc: Symbol) -> None:
    meaning = ("tensile strength of the concrete", "コンクリートの引張強度")
    detail(definition, "f_t", "N/mm2", meaning, (0.2, 15), 0.23 * root(fc, 3) ** 2)


def _error(member: Evaluation, findings: Sequence[Finding]) -> InputError:
    return InputError(Text(*(" ".join(found.say(member, 0, Locale(lang)) for found in findings) for lang in LANGUAGES)))


def _from_the_drawing(model: ModelSpec, analysis: ModelSpec, inputs: Mapping[str, Any]) -> dict[str, float]:
    """The inputs of an analysis that the model works out from inputs that the analysis lacks, as a from L_0."""
    drawn = {name for name in inputs if name not in analysis.inputs}
    wanted = [name for name in analysis.inputs if drawn.intersection(model.alternatives(name))]
    for name in drawn:
        if name in model.inputs and not any(name in model.alternatives(one) for one in wanted):
            raise InputError(_OF_THE_CHECK.fill(name=name))
        if name not in model.inputs:
            kind = Text("input of {model}", " {model} の入力").fill(model=model.name)
            raise InputError(unknown(kind, name, analysis.inputs))
    if not drawn:
        return {}
    assumed = {name: spec.default for name, spec in analysis.inputs.items() if spec.assumed and name not in wanted}
    member = Evaluation(model, {name: value for name, value in {**assumed, **inputs}.items() if name in model.inputs})
    if member.shape:
        raise InputError(_NO_ARRAYS)
    errors = [found for found in member.findings_at(0, "error") if drawn.union(wanted).intersection(found.names)]
    if errors:
        raise _error(member, errors)
    values = {name: float(member.documented(name)) for name in wanted if not member.given[name]}
    for name in drawn:
        if not any(name in model.alternatives(one) and not math.isnan(value) for one, value in values.items()):
            raise InputError(
                _NO_USE.fill(name=name, names=", ".join(n for n in wanted if name in model.alternatives(n)))
            )
    return {name: value for name, value in values.items() if not math.isnan(value)}


def one_member(model: ModelSpec, definition: Definition, inputs: Mapping[str, Any]) -> Evaluation:
    """The checked inputs of one member, with a note of each that follows from a drawing's. Raises InputError."""
    analysis = definition._spec
    worked_out = _from_the_drawing(model, analysis, inputs)
    own = {name: value for name, value in inputs.items() if name in analysis.inputs}
    member = Evaluation(analysis, own | worked_out)
    if member.shape:
        raise InputError(_NO_ARRAYS)
    if member.failed:
        raise _error(member, member.findings_at(0, "error"))
    for name in worked_out:
        sources = ", ".join(f"{one} = {inputs[one]}" for one in model.alternatives(name) if one in inputs)
        note = _FOLLOWS.fill(name=name, sources=sources)
        member.findings.append(Finding("note", np.True_, lambda _, __, say, note=note: say(note), (name,)))  # type: ignore[misc]
    return member


def formula(model: ModelSpec, inputs: Mapping[str, Any]) -> Evaluation:
    """The paper's formula for the same member. It may have no result."""
    names = [name for name, spec in model.inputs.items() if not spec.extra and name not in model.check_inputs]
    return Evaluation(model, {name: inputs[name] for name in names if name in inputs})


def element_size(mesh: object, depth: float, area: float) -> float:
    """The side of an element, with `mesh` of them through `depth`, in a member of this `area`."""
    if not isinstance(mesh, Integral) or not 4 <= int(mesh) <= 60:
        message = Text(
            "mesh = {mesh} is impossible. It is the number of elements through the depth. Allowed: 4 to 60.",
            "mesh = {mesh} は指定できません。せい方向の要素数です。許容範囲: 4～60。",
        )
        raise InputError(message.fill(mesh=repr(mesh)))
    size = depth / int(mesh)
    if area / size**2 > MOST_ELEMENTS:
        message = Text(
            "mesh = {mesh} would give this member {count:,.0f} elements. Allowed: {most:,}. Check its lengths, or lower mesh.",
            "mesh = {mesh} では要素数が {count:,.0f} になります（上限 {most:,}）。寸法を確認するか、mesh を小さくしてください。",
        )
        raise InputError(message.fill(mesh=mesh, count=area / size**2, most=MOST_ELEMENTS))
    return size
