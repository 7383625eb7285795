"""A worked example as its author writes it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from rcnb.core.definition import ModelSpec
from rcnb.core.errors import InputError, unknown
from rcnb.core.examples import Example, Known
from rcnb.core.expr import Expr, Symbol
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.define import _arguments
from rcnb.define._arguments import Words

_INPUT_ORIGINS = ("printed", "illustrative", "back-calculated", "assumed")
_NOT_IN_QUOTES = Text(
    'Write the expected {name} as a number in quotes, as in "98.50": its digits set the tolerance.',
    '{name} の期待値は "98.50" のように引用符で囲んで書いてください。その桁数が許容差になります。',
)
_NO_REASON = Text(
    "Give the reason why {name} is {instead}, and not {value}.",
    "{name} が {value} ではなく {instead} となる理由を reason に書いてください。",
)
_NO_RESULT = Text("The example {name!r} has no result. {why}", "計算例 {name!r} は計算できません。{why}")
_ONE_VALUE = Text("Give one value for each input.", "入力ごとに値を1つ指定してください。")


@dataclass(frozen=True)
class Expected:
    """A number that an example must give, where its digits alone do not say enough.

    `of` is a formula, if the number is no result by itself, and `unit` the unit that the number is in.
    `origin` is "printed" or "recomputed" (worked out apart from rcnb). `roundings` is how many rounded numbers it is
    made of, and with `at_most` it is a bound. Where the model does not give it, `instead` pins what the model does give,
    and `reason` says why.
    """

    value: str
    _: KW_ONLY
    of: Expr | None = None
    unit: str | None = None
    origin: str | None = None
    roundings: int = 1
    at_most: bool = False
    instead: str = ""
    reason: Words | None = None


Expectations = Mapping[str, str | Expected | Sequence[Expected]]


def _known(spec: ModelSpec, key: str, expected: Expected, origin: str) -> Known:
    if expected.of is None and key not in spec.steps:
        raise InputError(unknown(Text("result in expect", " expect の結果"), key, spec.steps))
    for value in (expected.value, expected.instead or "0"):
        if not (isinstance(value, str) and re.fullmatch(r"-?\d+\.?\d*(e-?\d+)?", value)):
            raise InputError(_NOT_IN_QUOTES.fill(name=key))
    if expected.instead and expected.reason is None:
        raise InputError(_NO_REASON.fill(name=key, instead=expected.instead, value=expected.value))
    quantity = spec.symbols[key] if expected.of is None else expected.of
    usual = "printed" if origin == "printed" else "recomputed"
    return Known(
        quantity,
        expected.value,
        origin=_arguments.one_of(expected.origin or usual, ("printed", "recomputed"), "origin"),
        label=key,
        documented="" if isinstance(quantity, Symbol) else expected.unit or "",
        unit=expected.unit,
        roundings=expected.roundings,
        at_most=expected.at_most,
        instead=expected.instead,
        reason=None if expected.reason is None else _arguments.text(expected.reason, "reason"),
    )


def make_example(
    spec: ModelSpec,
    name: Words,
    inputs: Mapping[str, Any],
    expect: Expectations,
    origin: str,
    origins: Mapping[str, str],
    measured: float | None,
) -> Example:
    for word in (origin, *origins.values()):
        _arguments.one_of(word, _INPUT_ORIGINS, "origin")
    for key in origins:
        _arguments.one_of(key, inputs, Text("input in origins", " origins の入力"))
    known = []
    for key, numbers in expect.items():
        listed: Any = numbers if isinstance(numbers, list | tuple) else [numbers]
        for one in listed:
            known.append(_known(spec, key, one if isinstance(one, Expected) else Expected(one), origin))
    title = _arguments.text(name, "name")
    example = Example(title.en, dict(inputs), known, origin, dict(origins), measured, title.ja)
    case = example.evaluate(spec)
    if case.shape and not (spec.segmented and case.members is not None):
        raise InputError(_NO_RESULT.fill(name=title.en, why=_ONE_VALUE))
    if case.failed.any():
        halves = []
        for say in (Locale("en"), Locale("ja")):
            reasons = (reason for index in range(case.size) for reason in case.messages(index, "error", say))
            halves.append(" ".join(dict.fromkeys(reasons)))
        raise InputError(_NO_RESULT.fill(name=title.en, why=Text(*halves)))
    return example
