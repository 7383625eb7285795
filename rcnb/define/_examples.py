"""A worked example as its author writes it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from rcnb.core.definition import ModelSpec
from rcnb.core.errors import InputError, unknown
from rcnb.core.examples import Example, Known
from rcnb.core.expr import Expr, Symbol
from rcnb.core.units import Locale
from rcnb.define import _arguments
from rcnb.define._arguments import Words

_INPUT_ORIGINS = ("printed", "illustrative", "back-calculated", "assumed")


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
        raise InputError(unknown("result in expect", key, spec.steps))
    for value in (expected.value, expected.instead or "0"):
        if not (isinstance(value, str) and re.fullmatch(r"-?\d+\.?\d*(e-?\d+)?", value)):
            raise InputError(
                f'Write the expected {key} as a number in quotes, as in "98.50": its digits set the tolerance.'
            )
    if expected.instead and expected.reason is None:
        raise InputError(f"Give the reason why {key} is {expected.instead}, and not {expected.value}.")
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
    name: str,
    inputs: Mapping[str, Any],
    expect: Expectations,
    origin: str,
    origins: Mapping[str, str],
    measured: float | None,
) -> Example:
    for word in (origin, *origins.values()):
        _arguments.one_of(word, _INPUT_ORIGINS, "origin")
    for key in origins:
        _arguments.one_of(key, inputs, "input in origins")
    known = []
    for key, numbers in expect.items():
        listed: Any = numbers if isinstance(numbers, list | tuple) else [numbers]
        for one in listed:
            known.append(_known(spec, key, one if isinstance(one, Expected) else Expected(one), origin))
    example = Example(_arguments.text(name, "The name").en, dict(inputs), known, origin, dict(origins), measured)
    case = example.evaluate(spec)
    if case.shape and not (spec.segmented and case.members is not None):
        raise InputError(f"The example {name!r} has no result. Give one value for each input.")
    if case.failed.any():
        reasons = (reason for index in range(case.size) for reason in case.messages(index, "error", Locale()))
        raise InputError(f"The example {name!r} has no result. {' '.join(dict.fromkeys(reasons))}")
    return example
