"""A model as plain data: its inputs, steps and checks, in reading order. `rcnb.define` fills it in."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from string import Formatter
from typing import Any, Literal, NamedTuple

from rcnb.core.bars import Steel
from rcnb.core.expr import Cases, Expr, Symbol
from rcnb.core.headers import HeaderWords
from rcnb.core.text import Text
from rcnb.core.units import Locale

Severity = Literal["error", "warning", "note"]

# Hard limits. They are wide, so that real tests pass and slips of units do not.
SIZE = (10, 100_000)
CONCRETE_STRENGTH = (5, 200)
CONCRETE_MODULUS = (5_000, 70_000)
STEEL_RATIO = (0.0001, 0.15)
STEEL_STRENGTH = (50, 2_000)
STEEL_MODULUS = (20_000, 400_000)
FORCE = (0.01, 100_000)

# What a step rests on where the paper has no equation for it.
ASSUMED = Text("assumed", "仮定")
DERIVED = Text("derived", "誘導")

DISCLAIMER = Text(
    "These are research formulas for mean strength and deformation, with no safety factor. They are not a code check.",
    "平均的な耐力と変形を与える研究上の算定式であり、式自体は安全係数を含まない。規準による照査ではない。",
)

CONSTANT = re.compile(r"\{(\d[\d.]*) ([^{} ]+)\}")  # {500 N/mm2} in a message


class Input(NamedTuple):
    symbol: Symbol
    group: Text
    limits: tuple[float, float]  # outside these the input is impossible
    default: float | None = None  # for a choice, the position of its word
    needed: Expr | bool = True  # where it is not needed it may be 0 or empty
    tested: tuple[float, float] | Text | None = None
    assumed: bool = False  # the default is ours, and not the paper's
    shared: bool = False  # one value for all the segments of a member
    bars: Steel | None = None  # it may be written as bars
    grade: str = ""  # it may be written as a grade of "concrete" or of "steel"
    extra: bool = False  # it is no part of the source's formula, and stays out of sight until it is given
    envelope: bool = False  # of a member's load cases, the value of largest size counts
    either_face: bool = False  # the bars of one face, where either face may be in tension


class Repeat(NamedTuple):
    """A step that is another one over again, with some inputs changed."""

    original: Symbol
    changes: dict[Symbol, Expr]
    worked: Expr | bool  # where the sheet shows the working, and not only the value


class Step(NamedTuple):
    symbol: Symbol
    expr: Expr
    eq: str | Text = ""
    system: str = "si"  # the units that the formula's constants hold for: "si" is N and mm, "kgf" kgf and cm
    only: Expr | None = None  # elsewhere the step has no value
    result: bool = True  # a result, as against working
    summed: bool = False  # it belongs to the whole member, and not to one segment
    extra: bool = False  # a table has this result only where an extra input is given
    repeats: Repeat | None = None


class Check(NamedTuple):
    severity: Severity
    condition: Expr
    message: Text  # {name} stands for that quantity with its unit, and {500 N/mm2} for that amount
    owner: str = ""  # the member check that it belongs to; empty where it bears on them all
    unless: tuple[str, ...] = ()  # the member checks of which any makes it needless

    def words(self, say: Locale) -> str:
        """The message with its constants in the reader's units, and only {name} fields left."""
        return CONSTANT.sub(lambda match: say.amount(float(match[1]), match[2]), say(self.message))

    @property
    def fields(self) -> list[str]:
        """The quantities that its message prints."""
        return [name for _, name, _, _ in Formatter().parse(CONSTANT.sub("", self.message.en)) if name]

    @property
    def names(self) -> list[str]:
        """All the quantities that it reads."""
        return list(dict.fromkeys([*self.fields, *(symbol.name for symbol in self.condition.symbols())]))


class MemberCheck(NamedTuple):
    """A demand against a strength."""

    design_strength: Expr  # with the member factor in it
    covers: Text  # what the verdict checks, and what it does not
    beside: tuple[Symbol, ...]  # results that stand with the verdict
    name: str = ""  # as in --check
    title: Text = Text("", "")
    demand: Symbol | None = None  # what the strength must carry, before the structure factor; the input, if None
    utilisation: str = "utilisation"  # the name of its step
    force: str = "demand"  # the input whose load case governs, if that input is given


@dataclass(eq=False)
class ModelSpec:
    """Formulas work in N, mm and degrees; a symbol's `unit` is what users see."""

    name: str
    title: Text
    source: Text
    purpose: Text
    disclaimer: Text = DISCLAIMER
    evidence: Text | None = None  # what it was fitted to, and what it was tried on
    evidence_line: Text | None = None  # the gist of that, beside a verdict
    varies: str = ""  # the name of the paper's model, if this is a user's variation on it
    drifted: Text | None = None  # that it fails its own example, of which every result also warns
    inputs: dict[str, Input] = field(default_factory=dict)
    steps: dict[str, Step] = field(default_factory=dict)
    program: list[Step | Check] = field(default_factory=list)
    symbols: dict[str, Symbol] = field(default_factory=dict)
    headline: list[Symbol] = field(default_factory=list)
    sections: dict[str, Text] = field(default_factory=dict)  # by the step that opens each
    balances: list[Step] = field(default_factory=list)  # sums that must come to zero, which close the sheet
    replaceable: set[str] = field(default_factory=set)  # required inputs that optional ones can stand in for
    at_most: set[str] = field(default_factory=set)  # results, other than lengths, of which less is better
    one_in: set[str] = field(default_factory=set)  # results that are read as 1/266
    checks: list[MemberCheck] = field(default_factory=list)  # those that the verdict rests on
    chosen: tuple[str, ...] = ()  # their names, if the user chose them
    governs: str = ""  # then, the step that names the one with the highest utilisation
    unchosen: ModelSpec | None = None  # and the model as it was declared
    code_checks: dict[str, ModelSpec] = field(default_factory=dict)  # the code formulas that can be chosen
    in_check: ModelSpec | None = None  # of a code formula: what it has only as a check
    factored: dict[str, Expr] = field(default_factory=dict)  # of a code formula: its steps with the partial factors in
    design_strengths: dict[str, Symbol] = field(default_factory=dict)  # by the strength that each comes from
    check_inputs: set[str] = field(default_factory=set)  # the demand and the factors, which are no part of the member
    material_factors: set[str] = field(default_factory=set)
    headers: dict[str, HeaderWords] = field(default_factory=dict)  # by input, and for "case"
    codes: list[ModelSpec] = field(default_factory=list)
    limits: list[Text] = field(default_factory=list)
    errata: list[Text] = field(default_factory=list)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickles of earlier releases have fewer fields, and at most one check."""
        blank = ModelSpec(state["name"], state["title"], state["source"], state["purpose"])
        check = state.pop("member_check", None)
        if check:
            blank.checks = [check._replace(name=blank.name, title=blank.title)]
        self.__dict__.update(vars(blank) | state)

    @property
    def answer(self) -> Symbol:
        return self.headline[0]

    @property
    def results(self) -> list[Symbol]:
        """Those that every result table has."""
        return [step.symbol for step in self.steps.values() if step.result and not step.extra]

    @property
    def all_results(self) -> list[Symbol]:
        return [step.symbol for step in self.steps.values() if step.result]

    @property
    def segmented(self) -> bool:
        """Whether a member is the sum of several rows."""
        return any(step.summed for step in self.steps.values())

    @property
    def has_check(self) -> bool:
        return bool(self.checks)

    @property
    def member_check(self) -> MemberCheck | None:
        return self.checks[0] if self.checks else None

    @property
    def formulas(self) -> list[ModelSpec]:
        """Its code formulas, whether they are for comparison, for a check or for both."""
        return list(dict.fromkeys([*self.codes, *self.code_checks.values()]))

    @property
    def check_names(self) -> list[str]:
        """The checks that a user can choose."""
        return [self.name, *self.code_checks] if self.checks else []

    @property
    def factors(self) -> list[str]:
        """The partial factors that the verdict reads."""
        read = self.read_by("utilisation") if self.checks else set()
        return [name for name in self.inputs if name != "demand" and name in self.check_inputs and name in read]

    @property
    def sign_matters(self) -> bool:
        """Whether a strength depends on the demand, so that the largest load case may not be the worst."""
        for check in self.checks:
            for symbol in check.design_strength.symbols():
                if "demand" in self.read_by(symbol.name):
                    return True
        return False

    def demand_of(self, check: MemberCheck) -> Symbol:
        return self.symbols["demand"] if check.demand is None else check.demand

    def read_by(self, name: str) -> set[str]:
        """A quantity, and all that its value is computed from."""
        found, todo = set(), [name]
        while todo:
            one = todo.pop()
            if one in self.steps and one not in found:
                todo += [symbol.name for symbol in self.steps[one].expr.symbols()]
            found.add(one)
        return found

    def is_required(self, name: str) -> bool:
        """Whether every case must give this very input."""
        spec = self.inputs[name]
        return spec.needed is True and spec.default is None and name not in self.steps

    def is_summed(self, expr: Expr) -> bool:
        for node in expr.walk():
            if node.op == "total":
                return True
            if isinstance(node, Symbol) and node.name in self.steps and self.steps[node.name].summed:
                return True
        return False

    def sources(self, name: str, given: Collection[str] = ()) -> list[str]:
        """The inputs that a step is computed from, however indirectly, when those in `given` are not computed."""
        found: dict[str, None] = {}
        for symbol in self.steps[name].expr.symbols():
            if symbol.name in self.inputs:
                found[symbol.name] = None
            if symbol.name in self.steps and symbol.name not in given:
                found.update(dict.fromkeys(self.sources(symbol.name, given)))
        return list(found)

    def alternatives(self, name: str) -> list[str]:
        """The optional inputs that may be given in place of this one, as h and cover for d."""
        if name not in self.steps:
            return []
        assumed = [key for key, step in self.steps.items() if step.eq == ASSUMED]
        return [key for key in self.sources(name) if self.inputs[key].needed is False and key not in assumed]

    def follows(self, name: str, names: Collection[str]) -> bool:
        """Whether a quantity has a value when the inputs `names` are given."""
        if name in names or (name in self.inputs and self.inputs[name].default is not None):
            return True
        if name not in self.steps:
            return False
        formula = self.steps[name].expr
        ways = [formula]
        if isinstance(formula, Cases) and all(test is None or test.op == "given" for test, _, _ in formula.branches):
            ways = [value for _, value, _ in formula.branches]  # any one of them will do
        return any(all(self.follows(one.name, names) for one in way.symbols()) for way in ways)

    def lacking(self, names: Iterable[str]) -> list[str]:
        """The required inputs that are not among `names`, and do not follow from them."""
        given = set(names)
        required = [name for name in self.inputs if self.is_required(name) or name in self.replaceable]
        return [name for name in required if not self.follows(name, given)]

    def wanted(self, step: Step) -> Expr | None:
        """Where a step is worked out; None for everywhere. That of an input is used only where it is not given."""
        spec = self.inputs.get(step.symbol.name)
        if spec and isinstance(spec.needed, Expr):
            return spec.needed
        return step.only

    def bars_wait_for(self, spec: Input) -> str | None:
        """The step after which bars become this input's value, if their section is itself worked out."""
        if spec.bars is None or spec.bars.section is None:
            return None
        section = {symbol.name for symbol in spec.bars.section.symbols()}
        return next((name for name in reversed(self.steps) if name in section), None)


Definition = ModelSpec  # pickles of format 1 name it so
