"""One record of how a member stands. The tick is decided here, and every output only prints it."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any, Literal, NamedTuple

import numpy as np

from rcnb.core.checks import passes
from rcnb.core.definition import MemberCheck, ModelSpec
from rcnb.core.evaluation import Evaluation, Finding
from rcnb.core.text import Text
from rcnb.core.units import Locale, shown

Tick = Literal["ok", "conditional", "ng", "unchecked"]

NO_FACTOR = Text("No safety factor was given, so each is taken as 1.", "安全係数の入力がなく、すべて1としている。")
BORROWED = Text(
    "Not given, and taken from the worked example {example}: {names}.",
    "入力がなく、計算例「{example}」の値を用いたもの: {names}。",
)


class Qualifier(NamedTuple):
    """Why an OK is no plain one. `words` gives it in a language and a system of units."""

    kind: Literal["warning", "doubt", "borrowed", "no factor"]
    words: Callable[[Locale], str]

    @property
    def text(self) -> Text:
        return Text(self.words(Locale("en")), self.words(Locale("ja")))


class CheckResult(NamedTuple):
    """factor × |demand| / strength = utilisation. What has no value is NaN."""

    name: str
    title: Text
    demand: float
    factor: float
    strength: float
    unit: str  # of the demand and the strength
    utilisation: float
    verdict: str  # OK, NG, or empty
    load_case: str
    covers: Text


class Assessment(NamedTuple):
    checks: tuple[CheckResult, ...] = ()
    governing: CheckResult | None = None  # None where there is no verdict
    verdict: str = ""
    qualifiers: tuple[Qualifier, ...] = ()

    @property
    def tick(self) -> Tick:
        tick: Tick = _tick(self.verdict, bool(self.qualifiers)).item()
        return tick


def _tick(verdict: Any, is_qualified: Any) -> Any:
    ok = np.where(is_qualified, "conditional", "ok")
    return np.where(verdict == "OK", ok, np.where(verdict == "NG", "ng", "unchecked"))


@lru_cache(maxsize=64)
def _factors(definition: ModelSpec) -> list[str]:
    return definition.factors


def _say(message: Text, _: Evaluation, __: int, say: Locale) -> str:
    return say(message)


def conditions(ev: Evaluation) -> list[tuple[Text, Any]]:
    """What qualifies an OK and is no warning, each with a flat array of where it holds."""
    return [(message, np.broadcast_to(where, ev.shape).ravel()) for _, message, where in _conditions(ev)]


def _conditions(ev: Evaluation) -> list[tuple[str, Text, Any]]:
    found: list[tuple[str, Text, Any]] = []
    if ev.borrowed:
        found.append(("borrowed", BORROWED.fill(example=ev.example.title, names=", ".join(ev.borrowed)), np.True_))
    has_none: Any = np.True_
    for name in _factors(ev.definition):
        has_none = has_none & ~ev.given[name]
    return [*found, ("no factor", NO_FACTOR, has_none)]


def _qualifying(ev: Evaluation) -> list[tuple[Any, Finding]]:
    """Each thing that qualifies an OK, with its kind. A Finding says where it holds."""
    found = [(one.outside or "warning", one) for one in ev.findings if one.severity == "warning"]
    for kind, message, where in _conditions(ev):
        found.append((kind, Finding("note", where, partial(_say, message), ())))
    return found


def ticks(ev: Evaluation) -> Any:
    """The tick of each case, as a flat array: what `assess` gives, for many cases at once."""
    if not ev.definition.has_check:
        return np.full(ev.size, "unchecked")
    is_qualified = np.zeros(ev.shape, dtype=bool)
    for _, found in _qualifying(ev):
        is_qualified |= found.where
    return _tick(np.asarray(ev["verdict"]), is_qualified).ravel()


def _result(case: Evaluation, check: MemberCheck, load_cases: Mapping[str, str]) -> CheckResult:
    definition = case.definition
    demand, ratio = definition.demand_of(check), definition.symbols[check.utilisation]
    with np.errstate(all="ignore"):
        strength = math.nan if case.failed else float(case.compute(check.design_strength)) / shown(demand.unit).size
    utilisation, verdict = case[ratio.name], ""
    if not math.isnan(utilisation):
        verdict = "OK" if case.compute(passes(ratio)) else "NG"
    return CheckResult(
        name=check.name,
        title=check.title,
        demand=case[demand.name],
        factor=case["gamma_i"] if "gamma_i" in definition.check_inputs else 1.0,
        strength=strength,
        unit=demand.unit,
        utilisation=utilisation,
        verdict=verdict,
        load_case=load_cases.get(check.force) or load_cases.get("demand", ""),
        covers=check.covers,
    )


def assess(
    ev: Evaluation, index: int | Sequence[int] | None = None, load_cases: Mapping[str, str] | None = None
) -> Assessment:
    """The member at a flat index, or whose segments are at several; by default, all of `ev` is one member.

    `load_cases` names the load case of each force, if the evaluation's source does not.
    """
    definition = ev.definition
    if not definition.has_check:
        return Assessment()
    if index is None:
        index = range(ev.size)
    rows = list(index) if isinstance(index, Sequence) else [int(index)]
    if load_cases is None:
        load_cases = ev.source.load_case_names() if ev.source else {}
    worst = max(rows, key=lambda row: np.nan_to_num(ev.at(ev.values["utilisation"], row), nan=-1))
    case = ev.row(worst)
    checks = tuple(_result(case, check, load_cases) for check in definition.checks)
    if not case["verdict"] or any(ev.at(ev.failed, row) for row in rows):
        return Assessment(checks)
    qualifiers = []
    for kind, found in _qualifying(ev):
        for row in rows:
            if ev.at(found.where, row):
                qualifiers.append(Qualifier(kind, partial(found.say, ev, row)))
    governing = checks[definition.chosen.index(case[definition.governs])] if definition.chosen else checks[0]
    return Assessment(checks, governing, case["verdict"], tuple(qualifiers))


def assess_load_cases(member: Evaluation) -> list[Assessment]:
    """Each load case of the member's source, with its own demand and the force of each check.

    Any other force, such as the axial one, stays the member's greatest. What qualifies the member qualifies each.
    """
    if member.source is None or not member.source.load_cases or not member.definition.has_check:
        return []
    load_cases = member.source.load_cases
    forces: dict[str, Any] = {"demand": np.array([one.demand for one in load_cases])}
    for check in member.definition.checks:
        if any(check.force in one.forces for one in load_cases):
            forces[check.force] = [one.forces.get(check.force) for one in load_cases]
    each, qualifiers = member.row(0).vary(**forces), assess(member).qualifiers
    found = []
    for index, one in enumerate(load_cases):
        own = assess(each, index, {"demand": one.name})
        found.append(own._replace(qualifiers=qualifiers or own.qualifiers))
    return found
