"""An analysis takes its model's inputs, and adds the details that a formula can do without."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

from rcnb.core.definition import ASSUMED, ModelSpec
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Expr, Symbol, root
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.define import Definition

MOST_ELEMENTS = 12_000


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


def one_member(definition: Definition, inputs: Mapping[str, Any], say: Locale) -> Evaluation:
    """The checked inputs of one member. Raises InputError."""
    member = Evaluation(definition._spec, inputs)
    if member.shape:
        raise InputError(
            say("An analysis takes one member, and no arrays.", "解析できるのは1部材です。配列は使えません。")
        )
    if member.failed:
        raise InputError(" ".join(member.messages(0, "error", say)))
    return member


def formula(model: ModelSpec, inputs: Mapping[str, Any]) -> Evaluation:
    """The paper's formula for the same member. It may have no result."""
    names = [name for name, spec in model.inputs.items() if not spec.extra and name not in model.check_inputs]
    return Evaluation(model, {name: inputs[name] for name in names if name in inputs})


def element_size(mesh: object, depth: float, area: float, say: Locale) -> float:
    """The side of an element, with `mesh` of them through `depth`, in a member of this `area`."""
    if not isinstance(mesh, Integral) or not 4 <= int(mesh) <= 60:
        message = Text(
            "mesh = {mesh} is impossible. It is the number of elements through the depth. Allowed: 4 to 60.",
            "mesh = {mesh} は指定できません。せい方向の要素数です。許容範囲: 4～60。",
        )
        raise InputError(say(message.fill(mesh=repr(mesh))))
    size = depth / int(mesh)
    if area / size**2 > MOST_ELEMENTS:
        message = Text(
            "mesh = {mesh} would give this member {count:,.0f} elements. Allowed: {most:,}. Check its lengths, or lower mesh.",
            "mesh = {mesh} では要素数が {count:,.0f} になります（上限 {most:,}）。寸法を確認するか、mesh を小さくしてください。",
        )
        raise InputError(say(message.fill(mesh=mesh, count=area / size**2, most=MOST_ELEMENTS)))
    return size
