"""The one way to declare a model."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from rcnb.core.checks import only_checked, verdict_step
from rcnb.core.codes import CAUTION
from rcnb.core.definition import MemberCheck, ModelSpec, Step
from rcnb.core.dice import Dice
from rcnb.core.errors import InputError
from rcnb.core.examples import Example
from rcnb.core.expr import Cases, Expr, Symbol, given, otherwise, when
from rcnb.core.text import Text
from rcnb.core.units import Locale, coherent
from rcnb.define import _arguments, _program
from rcnb.define._arguments import Words
from rcnb.define._case import Case
from rcnb.define._declarations import Declarations
from rcnb.define._examples import Expectations, make_example
from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing

_OWN_MODEL = Text(
    "This is a user's own model. rcnb has not checked it against its source, and has added no safety factor to it.",
    "利用者が定義したモデルである。rcnb は出典との照合を行っておらず、安全係数も加えていない。",
)
_CODE_PURPOSE = Text(
    "A design-code formula, to set beside a paper's model.", "論文のモデルと比較するための規準式である。"
)
_HAS_A_CHECK = Text(
    "This model has a check already. To declare your own, give answer(..., check=False).",
    "このモデルには既に照査があります。独自の照査を定義するには answer(..., check=False) としてください。",
)
_NO_CHECK_TO_JOIN = Text(
    "in_check() is called once, on what code(...) gave back, for a model that has a check.",
    "in_check() は、照査のあるモデルの code(...) の戻り値に対して1回だけ呼び出します。",
)
_VARIATION_TITLE = Text("{title}: the user's variation", "{title}（利用者による変更版）")
_VARIATION_SOURCE = Text(
    "The user's variation, whose formulas need not be those of: {source}",
    "利用者による変更版であり、次の文献の式と同じとは限らない: {source}",
)
_VARIATION = Text(
    "This is the user's variation on rcnb's {model}. The paper's authors do not answer for it, and the evidence for "
    "the paper's formula is no evidence for this one. rcnb has added no safety factor to it.",
    "rcnb の {model} を利用者が変更したモデルである。論文の著者によるものではなく、論文の式に対する検証結果はこのモデルには"
    "当てはまらない。rcnb は安全係数を加えていない。",
)
_ONE_ANSWER = Text(
    "answer(...) is called once, with what step(...) gave back, and without quotes.",
    "answer(...) は、step(...) の戻り値を引用符なしで渡して、1回だけ呼び出します。",
)
_ANSWER_FIRST = Text(
    "Call answer(...) before demand() or check(...).",
    "demand() や check(...) より前に answer(...) を呼び出してください。",
)
_NOT_OVER_ZERO = Text("{name} = {value} is not over zero.", "{name} = {value} は正の値ではない。")
_UNDER_1 = Text(
    "{name} = {value} is under 1, and so makes the check kinder. For a reduction factor, give its inverse.",
    "{name} = {value} は1未満であり、照査が危険側になる。低減係数であれば逆数を入力すること。",
)
_STRENGTHS = ("N", "N*mm", "N/mm")  # an answer in such a unit can take a demand
_CHECK = ("Check", "照査")
_FACTOR = (0.5, 5)


class Definition(Declarations):
    """A model, declared in the order of its paper: inputs, steps, the answer, warnings, worked examples.

    `purpose` says what it is for. With `warn_untested=False`, an input's tested range is shown and not warned of.
    `varies` names the paper's model that this one was made from: its sheets then say that it is the user's variation.
    """

    def __init__(
        self,
        name: str,
        *,
        title: Words,
        source: Words,
        purpose: Words | None = None,
        disclaimer: Words | None = None,
        warn_untested: bool = True,
        varies: str = "",
    ) -> None:
        spec = ModelSpec(
            name=_arguments.model_name(name),
            title=_arguments.text(title, "title"),
            source=_arguments.text(source, "source"),
            purpose=_arguments.text(purpose or title, "purpose"),
            disclaimer=_arguments.text(disclaimer or _OWN_MODEL, "disclaimer"),
        )
        if varies:
            spec.varies = _arguments.model_name(varies)
            spec.title = _VARIATION_TITLE.fill(title=spec.title)
            spec.source = _VARIATION_SOURCE.fill(source=spec.source)
            own = Text("{variation} {more}", "{variation}{more}") if disclaimer else Text("{variation}", "{variation}")
            spec.disclaimer = own.fill(variation=_VARIATION.fill(model=varies), more=spec.disclaimer)
        super().__init__(spec, warn_untested)
        self._codes: list[Definition] = []
        self._examples: list[Example] = []
        self._main: Example | None = None
        self._drawing: Callable[[Case, Locale], Drawing] | None = None
        self._plot: Callable[[Case, Locale], Chart] | None = None
        self._draw: Callable[[Dice], Mapping[str, Any]] | None = None
        self._suits: Callable[[Case], bool] | None = None
        self._plain_ratio: Expr | None = None  # the utilisation without gamma_i, if that input is of our adding

    def answer(self, step: Symbol, *beside: Symbol, check: bool = True) -> None:
        """The step that is the model's answer, then any others for the top of the sheet.

        A force or a moment must be over zero, and can take a `demand`; with `check=False`, only if you call `check`.
        """
        are_steps = all(isinstance(one, Symbol) and one.name in self._spec.steps for one in (step, *beside))
        if not are_steps or self._spec.headline:
            raise InputError(_ONE_ANSWER)
        self._spec.headline = [step, *beside]
        if check and not self._lender and coherent(step.unit, "si").name in _STRENGTHS:
            self.refuse(step <= 0, _NOT_OVER_ZERO.fill(name=step.name, value=f"{{{step.name}}}"))
            self.check(step)

    # The check of a member

    def demand(self) -> tuple[Symbol, Symbol]:
        """The inputs `demand` and `gamma_b`, for steps and warnings that come before `check`. Call `answer` first."""
        spec = self._spec
        if not spec.headline:
            raise InputError(_ANSWER_FIRST)
        if "demand" not in spec.check_inputs:
            group, extra = self._group, self._extra
            self.group(_CHECK)
            meaning, unit = ("demand on the member", "作用する断面力"), spec.answer.unit
            demand = self.input("demand", unit, meaning, limits=(-(10**7), 10**7), needed=False, latex="S_{d}")
            self.input("gamma_b", "", ("member factor", "部材係数"), limits=_FACTOR, default=1.0, needed=given(demand))
            spec.check_inputs |= {"demand", "gamma_b"}
            self._warn_if_under_1(spec.symbols["gamma_b"])
            self._group, self._extra = group, extra
        return spec.symbols["demand"], spec.symbols["gamma_b"]

    def factor(self, name: str, meaning: Words, *, default: float | None = 1.0) -> Symbol:
        """A partial factor, which is the user's choice. With `default=None`, say by `unless_given` what it then is."""
        group, extra = self._group, self._extra
        self.group(("Partial factors", "安全係数"), extra=True)
        symbol = self.input(name, "", meaning, limits=_FACTOR, default=default, needed=default is not None)
        self._group, self._extra = group, extra
        self._spec.check_inputs.add(name)
        self._warn_if_under_1(symbol)
        return symbol

    def _warn_if_under_1(self, factor: Symbol) -> None:
        """A strength reduction factor such as 0.85 would work the wrong way."""
        message = _UNDER_1.fill(name=factor.name, value=f"{{{factor.name}}}")
        self.warn(given(factor) & (factor < 1), message, always=True)

    def design_strength(
        self, name: str, strength: Symbol, factor: Symbol, meaning: Words, *, latex: str = ""
    ) -> Symbol:
        """A strength over its material factor. Where that is not given, the sheet shows the strength itself."""
        self._spec.material_factors.add(factor.name)
        formula = Cases(when(given(factor), strength / factor), otherwise(strength))
        design = self.working(name, formula, strength.unit, meaning, latex=latex)
        self._spec.design_strengths[strength.name] = design
        return design

    def check(
        self,
        strength: Symbol,
        *,
        covers: Words | None = None,
        factored: bool = False,
        beside: Sequence[Symbol] = (),
        demand: Symbol | None = None,
    ) -> Symbol:
        """Set the demand against a strength, for `verdict` and `utilisation`, which it returns.

        `covers` says what the verdict checks, and what not. With `factored`, the strength has its member factor in it.
        `demand` is a step that stands in for the input of that name, such as the load with its impact.
        In `in_check()`, it declares how that code formula is checked, and returns the strength.
        """
        self._formula(strength)
        spec = self._spec
        if spec.checks:
            raise InputError(_HAS_A_CHECK)
        words = only_checked(strength) if covers is None else _arguments.text(covers, "covers")
        if self._code and self._lender:
            design = strength if factored else strength / self._lender.symbols["gamma_b"]
            force = next((name for name, one in spec.inputs.items() if one.envelope), "demand")
            spec.checks = [MemberCheck(design, words, (), spec.name, spec.title, demand, force=force)]
            return strength
        given_demand, gamma_b = self.demand()
        design = strength if factored else strength / gamma_b
        spec.checks = [MemberCheck(design, words, tuple(beside), spec.name, spec.title, demand)]
        size = abs(given_demand if demand is None else self._formula(demand))
        if "gamma_i" not in spec.symbols:
            self.factor("gamma_i", ("structure factor", "構造物係数"))
            self._plain_ratio = size / strength if factored else size * gamma_b / strength
        load = size if self._plain_ratio is None else spec.symbols["gamma_i"] * size
        formula = load / strength if factored else load * gamma_b / strength
        checked = given(given_demand) & (strength > 0)
        if _CHECK not in spec.sections.values():
            self.section(_CHECK)
        meaning = ("utilisation", "照査値")
        ratio = self.step("utilisation", formula, "", meaning, only=checked, less_is_better=True, latex="U")
        self._claim("verdict")
        verdict = verdict_step(ratio, checked)
        spec.symbols["verdict"] = self._add(verdict)
        self.note(
            given(given_demand),
            (
                "The partial factors are the user's choice, and 1 where none is given.",
                "安全係数は利用者の判断によるもので、入力がないものは1としている。",
            ),
        )
        return ratio

    def _claim(self, name: str) -> None:
        """A model that has a gamma_i of its own keeps it. Its check then has no structure factor."""
        spec, ratio = self._spec, self._plain_ratio
        if name == "gamma_i" and ratio is not None:
            del spec.inputs[name], spec.symbols[name]
            spec.check_inputs.remove(name)
            spec.program[:] = [item for item in spec.program if isinstance(item, Step) or name not in item.names]
            _program.replace_step(spec, spec.steps["utilisation"]._replace(expr=ratio))
            self._plain_ratio = None
        super()._claim(name)

    # What comes with a model

    def example(
        self,
        name: Words,
        *,
        inputs: Mapping[str, Any],
        expect: Expectations,
        origin: str,
        origins: Mapping[str, str] | None = None,
        measured: float | None = None,
        main: bool = False,
    ) -> Example:
        """A worked example for `rcnb verify`. Lists as inputs are the segments of one member.

        `expect` has results as text, such as {"V": "98.5"}, where half of the last digit is the tolerance; or as
        Expected. `origin` is "printed" if the numbers are the source's, or "illustrative" if they are your own;
        `origins` names the inputs that are otherwise, or "back-calculated" or "assumed". `measured` is a test's value
        of the answer. Explorers and templates start from the `main` example, or else the first.
        """
        self._refuse_open_unknown()
        example = make_example(self._spec, name, inputs, expect, origin, origins or {}, measured)
        self._examples.append(example)
        if main:
            self._main = example
        return example

    def code(
        self,
        name: str,
        *,
        title: Words,
        source: Words,
        factored: bool = False,
        compare: bool = True,
        check: bool = True,
    ) -> Definition:
        """A design-code formula to set beside the answer, in the same unit. It may use this model's inputs and steps.

        Unless `check` is false, a user can choose it as a check, and it is then worked at the design strengths. If it is
        `factored`, write the design strengths and the partial factors into its steps yourself; a comparison leaves them out.
        One that is only a check, with `compare` false, may have another unit.
        """
        code = Definition(name, title=title, source=source, purpose=_CODE_PURPOSE, disclaimer=CAUTION)
        code._lender, code._is_factored = self._spec, factored
        self._codes.append(code)
        if compare:
            self._spec.codes.append(code._spec)
        if check:
            self._spec.code_checks[name] = code._spec
        return code

    def in_check(self) -> Definition:
        """Of a code formula: a Definition for the inputs, steps, warnings and `check` that it has only as a check."""
        spec = self._spec
        if self._lender is None or not self._lender.has_check or spec.in_check or self._code:
            raise InputError(_NO_CHECK_TO_JOIN)
        part = Definition(spec.name, title=spec.title, source=spec.source)
        part._lender, part._code, spec.in_check = self._lender, spec, part._spec
        return part

    def drawing(self, draw: Callable[[Case, Locale], Drawing]) -> Callable[[Case, Locale], Drawing]:
        """Put `@m.drawing` over a function of a Case and a Locale that gives a Drawing."""
        self._drawing = draw
        return draw

    def plot(self, draw: Callable[[Case, Locale], Chart]) -> Callable[[Case, Locale], Chart]:
        """Put `@m.plot` over one that gives a Chart. Without it, the answer is plotted against the input that matters most."""
        self._plot = draw
        return draw

    def practice(
        self, draw: Callable[[Dice], Mapping[str, Any]], *, suits: Callable[[Case], bool] | None = None
    ) -> None:
        """`draw(dice)` gives the inputs of one exercise, and `suits(case)` may turn down a poor one.

        Never change them once sheets are handed out, as that changes each student's numbers.
        """
        self._draw, self._suits = draw, suits
