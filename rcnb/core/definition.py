"""A model as its paper states it: inputs, steps and checks, in reading order."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from string import Formatter
from typing import Any, Literal, NamedTuple

from rcnb.core.bars import Steel
from rcnb.core.errors import unknown
from rcnb.core.expr import Branch, Cases, Expr, Symbol, Term, given, term
from rcnb.core.text import Text
from rcnb.core.units import DOCUMENTED

Severity = Literal["error", "warning", "note"]
Words = tuple[str, str]  # English, Japanese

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
    "平均的な耐力と変形を与える研究上の算定式であり、安全係数を含みません。規準による照査ではありません。",
)

_GREEK = frozenset(
    {"alpha", "beta", "gamma", "delta", "eta", "theta", "lambda", "mu", "nu", "rho", "sigma", "tau", "phi"}
    | {"zeta", "kappa", "xi", "psi", "omega"}
)


def _latex(name: str) -> str:
    """`tau_cr_m` becomes \\tau_{cr,m}."""
    name = "f_c" if name == "fc" else name
    head, *rest = (
        "\\varepsilon" if part == "eps" else f"\\{part}" if part in _GREEK else part for part in name.split("_")
    )
    parts = [rf"\mathrm{{{part}}}" if len(part) > 2 and part.isalpha() else part for part in rest]
    return f"{head}_{{{','.join(parts)}}}" if parts else head


class Input(NamedTuple):
    symbol: Symbol
    group: Text
    limits: tuple[float, float]  # outside these the input is impossible
    default: float | None  # for a choice, the position of its word
    needed: Expr | bool  # where it is not needed it may be 0 or empty
    tested: tuple[float, float] | Text | None
    assumed: bool  # the default is ours, and not the paper's
    shared: bool  # one value for all the segments of a member
    bars: Steel | None = None  # it may be written as bars


class Step(NamedTuple):
    symbol: Symbol
    expr: Expr
    eq: str | Text
    system: str  # the units that the formula's constants hold for: "si" is N and mm, "kgf" kgf and cm
    only: Expr | None  # elsewhere the step has no value
    result: bool  # a result, as against working
    summed: bool  # it belongs to the whole member, and not to one segment


class Check(NamedTuple):
    severity: Severity
    condition: Expr
    message: Text  # {name} stands for that quantity, with its unit

    @property
    def fields(self) -> list[str]:
        """The quantities that its message prints."""
        return [name for _, name, _, _ in Formatter().parse(self.message.en) if name]

    @property
    def names(self) -> list[str]:
        """All the quantities that it reads."""
        return list(dict.fromkeys([*self.fields, *(symbol.name for symbol in self.condition.symbols())]))


@dataclass(eq=False)
class ModelSpec:
    """Collects a model's declarations. Formulas work in N, mm and degrees; `unit` is what users see."""

    name: str
    title: Text
    source: Text
    purpose: Text
    disclaimer: Text = DISCLAIMER
    evidence: Text | None = None  # one line: what it was fitted to, and what it was tried on
    lender: ModelSpec | None = None  # the model that it borrows from
    at_most: set[str] = field(default_factory=set)  # results, other than lengths, of which less is better
    inputs: dict[str, Input] = field(default_factory=dict)
    steps: dict[str, Step] = field(default_factory=dict)
    program: list[Step | Check] = field(default_factory=list)
    symbols: dict[str, Symbol] = field(default_factory=dict)
    headline: list[Symbol] = field(default_factory=list)
    sections: dict[str, Text] = field(default_factory=dict)  # by the step that opens each
    limits: list[Text] = field(default_factory=list)
    errata: list[Text] = field(default_factory=list)
    _group: Text = field(default=Text("Inputs", "入力"))
    _section: Text | None = None

    @property
    def answer(self) -> Symbol:
        return self.headline[0]

    @property
    def results(self) -> list[Symbol]:
        return [step.symbol for step in self.steps.values() if step.result]

    @property
    def segmented(self) -> bool:
        """Whether a member is the sum of several rows."""
        return any(step.summed for step in self.steps.values())

    @property
    def has_check(self) -> bool:
        return "utilisation" in self.at_most

    @property
    def check_inputs(self) -> set[str]:
        """The inputs of the check, which are no part of the member."""
        return {"demand", "gamma_b"} if self.has_check else set()

    def is_required(self, name: str) -> bool:
        """Whether every case must give this input."""
        spec = self.inputs[name]
        return spec.needed is True and spec.default is None and name not in self.steps

    def is_summed(self, expr: Expr) -> bool:
        return any(
            node.op == "total"
            or (isinstance(node, Symbol) and node.name in self.steps and self.steps[node.name].summed)
            for node in expr.walk()
        )

    def _declare(
        self, name: str, unit: str, meaning: Words, latex: str = "", choices: Mapping[str, Text] | None = None
    ) -> Symbol:
        if name in self.symbols:
            raise ValueError(f"{self.name} declares {name} twice.")
        if unit not in DOCUMENTED:
            raise ValueError(unknown(f"unit for {name}", unit, DOCUMENTED))
        self.symbols[name] = Symbol(name, unit, Text(*meaning), latex or _latex(name), choices)
        return self.symbols[name]

    def group(self, en: str, ja: str) -> None:
        """A heading for the inputs that follow."""
        self._group = Text(en, ja)

    def section(self, en: str, ja: str) -> None:
        """A heading for the steps that follow."""
        self._section = Text(en, ja)

    def input(
        self,
        name: str,
        unit: str,
        meaning: Words,
        limits: tuple[float, float],
        *,
        default: float | None = None,
        needed: Expr | bool = True,
        tested: float | tuple[float, float] | Text | None = None,
        assumed: bool = False,
        shared: bool = False,
        bars: Steel | None = None,
        latex: str = "",
    ) -> Symbol:
        symbol = self._declare(name, unit, meaning, latex)
        span = (tested, tested) if isinstance(tested, int | float) else tested
        self.inputs[name] = Input(symbol, self._group, limits, default, needed, span, assumed, shared, bars)
        return symbol

    def choice(self, name: str, meaning: Words, choices: Mapping[str, Words], *, default: str) -> Symbol:
        """An input that is one of a few words."""
        symbol = self._declare(name, "", meaning, choices={word: Text(*c) for word, c in choices.items()})
        position = list(choices).index(default)
        self.inputs[name] = Input(symbol, self._group, (0, len(choices) - 1), position, True, None, False, False)
        return symbol

    def step(
        self,
        name: str,
        expr: Term,
        unit: str,
        meaning: Words,
        eq: str | Text = "",
        *,
        system: str = "si",
        only: Expr | None = None,
        result: bool = True,
        latex: str = "",
    ) -> Symbol:
        symbol = self._declare(name, unit, meaning, latex)
        return self._add(symbol, term(expr), eq, system, only, result)

    def working(self, name: str, expr: Term, unit: str, meaning: Words, eq: str | Text = "", **more: Any) -> Symbol:
        """A step that sheets show where it is used, and that result tables leave out."""
        return self.step(name, expr, unit, meaning, eq, result=False, **more)

    def unless_given(self, symbol: Symbol, expr: Term, eq: str | Text) -> None:
        """The formula for an input that the user leaves out."""
        self._add(symbol, term(expr), eq, "si", None, True)

    def classify(
        self, name: str, meaning: Words, states: Mapping[str, tuple[str, Expr | None]], only: Expr | None = None
    ) -> Symbol:
        """A result that is a word: the first of `{word: (Japanese, condition)}` that holds."""
        symbol = self._declare(name, "", meaning, choices={w: Text(w, ja) for w, (ja, _) in states.items()})
        branches = (Branch(condition, position) for position, (_, condition) in enumerate(states.values()))
        return self._add(symbol, Cases(*branches), "", "si", only, True)

    def borrow(self, lender: ModelSpec, *symbols: Symbol, required: bool = False) -> None:
        """Take inputs and steps of another definition as they are, so that they are still written once."""
        self.lender, source = lender, Text(f"as in {lender.name}", f"{lender.name} と同じ")
        for symbol in symbols:
            self.symbols[symbol.name] = symbol
            if spec := lender.inputs.get(symbol.name):
                self.inputs[symbol.name] = spec._replace(tested=None, needed=required or spec.needed)
            else:
                self.steps[symbol.name] = step = lender.steps[symbol.name]._replace(result=False, eq=source)
                self.program.append(step)

    def check(self, capacity: Symbol) -> None:
        """Let the user set a demand against this strength."""
        self.group("Check", "照査")
        meaning = ("demand on the member", "作用する断面力")
        demand = self.input("demand", capacity.unit, meaning, (0, 10_000_000), needed=False, latex="S_{d}")
        gamma_b = self.input("gamma_b", "", ("member factor", "部材係数"), (0.5, 5), default=1.0, needed=given(demand))
        self.section("Check", "照査")
        utilisation = self.step(
            "utilisation", demand * gamma_b / capacity, "", ("utilisation", "照査値"), only=given(demand), latex="U"
        )
        states = {"OK": ("OK", utilisation <= 1), "NG": ("NG", None)}
        self.classify("verdict", ("verdict", "判定"), states, only=given(demand))
        self.at_most.add("utilisation")
        of_a_paper = self.disclaimer is DISCLAIMER
        self.note(
            given(demand),
            "The member factor gamma_b = {gamma_b} is the user's choice."
            + " The formula gives a mean strength, and the paper proposes no factor." * of_a_paper,
            "部材係数 gamma_b = {gamma_b} は利用者の判断によるものです。"
            + "算定式は平均的な耐力を与えるもので、論文は係数を提案していません。" * of_a_paper,
        )

    def _add(self, symbol: Symbol, expr: Expr, eq: str | Text, system: str, only: Expr | None, result: bool) -> Symbol:
        step = Step(symbol, expr, eq, system, only, result, self.is_summed(expr))
        self.steps[symbol.name] = step
        self.program.append(step)
        if self._section:
            self.sections[symbol.name], self._section = self._section, None
        return symbol

    def refuse(self, condition: Expr, en: str, ja: str) -> None:
        """No result where `condition` holds."""
        self.program.append(Check("error", condition, Text(en, ja)))

    def warn(self, condition: Expr, en: str, ja: str) -> None:
        """A result with a warning where `condition` holds."""
        self.program.append(Check("warning", condition, Text(en, ja)))

    def note(self, condition: Expr, en: str, ja: str) -> None:
        """A limit that the sheet states where `condition` holds. It leaves the status as it is."""
        self.program.append(Check("note", condition, Text(en, ja)))

    def limit(self, en: str, ja: str) -> None:
        """An assumption or limit that every sheet states."""
        self.limits.append(Text(en, ja))

    def erratum(self, en: str, ja: str) -> None:
        self.errata.append(Text(en, ja))

    def answers(self, *symbols: Symbol) -> None:
        """The model's answer, then whatever else belongs at the top of the sheet."""
        self.headline = list(symbols)


Definition = ModelSpec  # pickles of format 1 name it so
