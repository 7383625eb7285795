"""What a model gives back."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from rcnb.catalogue.pickling import from_state, state_of
from rcnb.core.definition import Severity
from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale, UnitError, factor

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

    from rcnb.studies.scatter import Scatter
    from rcnb.studies.sensitivity import Sensitivity
    from rcnb.views.blocks import Document

_QUANTITY = Text("input or result of {model}", " {model} の入力または結果")
_NO_UNIT = Text("{name} is a word, and has no unit.", "{name} は語句であり、単位がありません。")
_WRONG_UNIT = Text("Asking for {name} in {unit!r} {reason}.", "{name} に指定した単位 {unit!r} {reason}。")
_NO_SEGMENTS = Text("{model} has no segments to add up.", "{model} には合計する区間がありません。")
_NOT_FLAT = Text(
    "The segments of one member are a flat list of one or more, not an array of shape {shape}.",
    "1つの部材の区間は、要素が1つ以上の1次元のリストで指定します。形状 {shape} の配列は使えません。",
)
_MANY = Text(
    "This needs one case, and there are {count}. Use .to_frame().{total}",
    "これには1つのケースが必要ですが、{count} ケースあります。.to_frame() を使ってください。{total}",
)
_OR_TOTAL = Text(
    " Or call .total() if they are the segments of one.", "1つの部材の区間であれば .total() を呼び出してください。"
)
_BAD_DETAILS = Text(
    'details must be a mapping such as {{"Pier": "P3"}}, not {details!r}.',
    'details は {{"橋脚": "P3"}} のような辞書で指定してください: {details!r}',
)
_NO_DRAWING = Text("{model} has no drawing.", "{model} には図がありません。")
_NO_MODEL = Text(
    "beside takes a model or a list of models, such as rcnb.load_model() gives, and not {other!r}.",
    "beside には、rcnb.load_model() などで得たモデル、またはそのリストを指定してください: {other!r}",
)


class Result:
    """A model's results for one case, or for arrays of cases.

    Each input and result is an attribute, in its documented unit: a float, or an array where the inputs
    were arrays. A result that has no value is NaN. In a notebook, a Result shows as its calculation sheet.

    `conditions` lists why an OK is conditional. It is empty for a plain tick, for NG, and with no demand. `notes` lists
    the remarks that change no status, such as those of `solve`. For arrays, each of either opens with its index.
    """

    _paper: Paper
    _evaluation: Evaluation
    _case: str | None
    _index: Any = None  # of the pandas Series that were given, if the cases are their rows

    def __init__(self, paper: Paper, evaluation: Evaluation, case: str | None = None, index: Any = None) -> None:
        if evaluation.definition is not paper.definition and evaluation.definition.chosen:
            paper = dataclasses.replace(paper, definition=evaluation.definition)
        index = index_of(evaluation.shape, evaluation.inputs) if index is None else index
        self.__dict__.update(_paper=paper, _evaluation=evaluation, _case=case, _index=index)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(
            f"A Result is read-only, so {name} cannot be set. Call the model again with the new value."
        )

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"A Result is read-only, so {name} cannot be deleted.")

    def __getstate__(self) -> dict[str, Any]:
        """What it was computed from. It is computed again when it is copied or unpickled."""
        state = state_of(self._paper, self._evaluation, self._case)
        return state if self._index is None else {**state, "index": self._index}

    def __setstate__(self, state: dict[str, Any]) -> None:
        paper, evaluation, case = from_state(state)
        self.__dict__.update(_paper=paper, _evaluation=evaluation, _case=case, _index=state.get("index"))

    def _names(self) -> list[str]:
        definition = self._paper.definition
        return list(dict.fromkeys([*definition.inputs, *(symbol.name for symbol in definition.all_results)]))

    def __dir__(self) -> list[str]:
        return list({*super().__dir__(), *self._names(), "conditions", "notes"})

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        # These two are no properties, as a user's model may have an input or a step of the same name.
        if name == "conditions" and name not in self._names():
            return self._conditions()
        if name == "notes" and name not in self._names():
            return self._messages("note")
        try:
            return self.value(name)
        except InputError as error:
            raise AttributeError(str(error)) from None

    def value(self, name: str, unit: str | None = None) -> Any:
        """An input or result in any unit of its kind, such as `r.value("V_y", "tf")`."""
        evaluation, definition = self._evaluation, self._paper.definition
        if name not in self._names():
            raise InputError(unknown(_QUANTITY.fill(model=definition.name), name, self._names()))
        whole = self._is_one_member and name in definition.steps and definition.steps[name].summed
        value = evaluation.row(0)[name] if whole else evaluation[name]
        if unit is None:
            return value
        if definition.symbols[name].choices:
            raise InputError(_NO_UNIT.fill(name=name))
        try:
            return value / factor(unit, definition.symbols[name].unit)
        except UnitError as error:
            raise InputError(_WRONG_UNIT.fill(name=name, unit=unit, reason=error.reason)) from None

    @property
    def _is_one_member(self) -> bool:
        return is_one_member(self._evaluation)

    def _place(self, index: int) -> list[int]:
        return list(map(int, np.unravel_index(index, self._evaluation.shape)))

    def _messages(self, severity: Severity) -> list[str]:
        evaluation, say = self._evaluation, Locale()
        if self._is_one_member:
            from rcnb.views.answer import messages

            return messages(evaluation, severity, say)
        has_any = np.zeros(evaluation.shape, dtype=bool)
        for finding in evaluation.findings:
            if finding.severity == severity:
                has_any |= finding.where
        found = []
        for index in np.flatnonzero(has_any).tolist():
            found += [f"{self._place(index)} {message}" for message in evaluation.messages(index, severity, say)]
        return found

    @property
    def warnings(self) -> list[str]:
        """Empty when the model is within its range. For arrays, each message opens with its index."""
        return self._messages("warning")

    @property
    def errors(self) -> list[str]:
        """For arrays, why cases have no result. One case raises InputError instead."""
        return self._messages("error")

    def _conditions(self) -> list[str]:
        from rcnb.core.assessment import assess, ticks
        from rcnb.views.verdict import reasons

        evaluation, say = self._evaluation, Locale()
        if self._is_one_member:
            assessment = assess(evaluation)
            return reasons(assessment, say) if assessment.tick == "conditional" else []
        found = []
        for index in np.flatnonzero(ticks(evaluation) == "conditional").tolist():
            found += [f"{self._place(index)} {reason}" for reason in reasons(assess(evaluation, index), say)]
        return found

    @property
    def status(self) -> Any:
        """`ok`, `warning` or `error`; for arrays, an array of them."""
        return self._evaluation.status()

    def total(self) -> Result:
        """Treat the arrays as the segments of one member, so that the totals are those of the member."""
        definition, shape = self._paper.definition, self._evaluation.shape
        if not definition.segmented:
            raise InputError(_NO_SEGMENTS.fill(model=definition.name))
        if len(shape) > 1 or shape == (0,):
            raise InputError(_NOT_FLAT.fill(shape=shape))
        member = self._evaluation.as_one_member() if self._is_one_member else self._evaluation.changed({}, 0)
        return checked(self._paper, member, self._case, self._index)

    def _member(self) -> Evaluation:
        if not self._is_one_member:
            total = _OR_TOTAL if self._paper.definition.segmented else ""
            raise InputError(_MANY.fill(count=self._evaluation.size, total=total))
        return self._evaluation

    def sheet(self, *, lang: str = "en", units: str = "si", details: Mapping[str, Any] | None = None) -> Document:
        """The calculation sheet. `lang` is en or ja, `units` si or kgf; `details` are listed under the title."""
        from rcnb.views.sheet import sheet

        if details is not None and not isinstance(details, Mapping):
            raise InputError(_BAD_DETAILS.fill(details=details))
        return sheet(self._paper, self._member(), self._case, Locale(lang, units), details or {})

    def working(self, *names: str, lang: str = "en", units: str = "si") -> Document:
        """The named steps of the sheet, or all of them: formula, numbers put in, result."""
        from rcnb.views.blocks import Document
        from rcnb.views.steps import working

        steps = self._paper.definition.steps
        for name in names:
            if name not in steps:
                raise InputError(unknown(Text("step", "計算ステップ"), name, steps))
        return Document("working", working(self._member(), Locale(lang, units), names or None))

    def drawing(self, *, lang: str = "en", units: str = "si") -> Document:
        """The member, drawn to scale."""
        from rcnb.views.blocks import Document

        if self._paper.drawing is None:
            raise InputError(_NO_DRAWING.fill(model=self._paper.definition.name))
        return Document("drawing", [self._paper.drawing(self._member(), Locale(lang, units)).markdown])

    def plot(self, *, beside: object | Sequence[object] = (), lang: str = "en", units: str = "si") -> Figure:
        """The model's main plot, with this case marked.

        For arrays, the answer against the input that varies; a grid over two inputs gives a curve for each value of the
        second. `beside` has other models, to draw for the same members.
        """
        say, others = Locale(lang, units), []
        for other in beside if isinstance(beside, list | tuple) else [beside]:
            if isinstance(other, Result) or not hasattr(other, "_paper"):
                raise InputError(_NO_MODEL.fill(other=other))
            others.append(other._paper.definition)
        if others:
            from rcnb.views.beside import beside as side_by_side

            return side_by_side(self._evaluation, others, say).figure()
        if self._is_one_member:
            return self._paper.plot(self._evaluation, say).figure()
        from rcnb.views.sweep import sweep

        return sweep(self._evaluation, say).figure()

    def code(self, name: str) -> Result:
        """A design-code formula for the same member, with a sheet of its own. `rcnb models` lists the names.

        For one case it raises InputError if the formula does not apply.
        """
        from rcnb.catalogue import code_of
        from rcnb.core.codes import evaluate

        paper = code_of(self._paper, name)
        evaluation = evaluate(paper.definition, self._evaluation)
        if evaluation.shape:
            return Result(paper, evaluation, self._case, self._index)
        return checked(paper, evaluation, self._case)

    def codes(self, *, lang: str = "en", units: str = "si") -> Document:
        """The design-code formulas beside this result, and why one does not apply."""
        from rcnb.views.blocks import Document
        from rcnb.views.codes import code_blocks

        blocks = code_blocks(self._member().row(0), Locale(lang, units))[1:]
        return Document(
            "design codes", blocks or [Locale(lang)("No code formula is known.", "対応する規準式はありません。")]
        )

    def sensitivity(self, change: float = 0.1, *, lang: str = "en") -> Sensitivity:
        """The inputs, ranked by how far the answer moves when each is lower and higher by the fraction `change`."""
        from rcnb.studies.sensitivity import Sensitivity

        return Sensitivity(self._member(), change, Locale(lang))

    def scatter(
        self,
        cov: Mapping[str, float],
        *,
        model_mean: float = 1.0,
        model_cov: float = 0.0,
        samples: int = 10_000,
        seed: int = 0,
        lang: str = "en",
        units: str = "si",
    ) -> Scatter:
        """A Monte Carlo run. `cov` has the coefficients of variation of inputs, such as {"fc": 0.15}.

        `model_mean` and `model_cov` are those of test/predicted, as `rcnb.validate` gives them.
        """
        from rcnb.studies.scatter import Scatter

        return Scatter(self._member(), cov, (model_mean, model_cov), samples, seed, Locale(lang, units))

    def save(
        self,
        path: str | PathLike[str],
        *,
        lang: str = "en",
        units: str = "si",
        details: Mapping[str, Any] | None = None,
        replace: bool = False,
    ) -> Path:
        """Write the sheet as one file: .html, .pdf, .docx, or .xlsx with live formulas (which takes arrays too).

        `details` named project, member, author, checker or date fill the title block. Raises FileError
        if the file exists, unless `replace` is true.
        """
        from rcnb.batch import single
        from rcnb.system.files import write_new
        from rcnb.views.title_block import split

        path, say = Path(path), Locale(lang, units)
        suffix = single.format_of(path)
        block, rest = split({str(key): str(value) for key, value in (details or {}).items()}, {})
        if suffix == "xlsx":
            content = single.workbook_bytes(self._evaluation, self._case, say, block)
        else:
            sheet, title = self.sheet(lang=lang, units=units, details=rest), self._case or self._paper.definition.name
            content = single.sheet_bytes(sheet, suffix, title, say, block)
        write_new(path, content, replace)
        return path

    def to_frame(self, *, lang: str = "en", units: str = "si") -> DataFrame:
        """A row per case: the given inputs and the results, headed `name [unit]`, then status and message.

        Where inputs were pandas Series, it has their index.
        """
        from pandas import DataFrame

        from rcnb.views.columns import input_columns, result_columns

        say = Locale(lang, units)
        columns = {**input_columns(self._evaluation, say), **result_columns(self._evaluation, say)}
        return DataFrame(columns, index=self._index)

    def __repr__(self) -> str:
        from rcnb.views.answer import answer_text

        definition = self._paper.definition
        if not self._is_one_member:
            return f"<{definition.name}: {self._evaluation.size} cases>"
        answer = answer_text(self._evaluation.row(0), definition.answer, Locale()) or "no value"
        return f"<{definition.name}: {definition.answer.name} = {answer}{', with warnings' if self.warnings else ''}>"

    def _document(self) -> Document:
        from rcnb.views.sweep import overview

        return self.sheet() if self._is_one_member else overview(self._evaluation, Locale())

    def _repr_markdown_(self) -> str:
        return self._document().markdown

    def _ipython_display_(self) -> None:
        self._document()._ipython_display_()


def is_one_member(evaluation: Evaluation) -> bool:
    """One case, or the segments of one member. In a table's columns, `members` has a number for each row."""
    return not evaluation.shape or (evaluation.members is not None and np.ndim(evaluation.members) == 0)


def index_of(shape: tuple[int, ...], inputs: Mapping[str, Any]) -> Any:
    """That of the Series among `inputs`, which all have the same. In a grid, a label stands for each of its cases."""
    for value in inputs.values():
        if hasattr(type(value), "iloc") and value.ndim == 1 and shape[-1:] == (len(value),):
            return value.index[np.tile(np.arange(len(value)), math.prod(shape[:-1]))] if shape[:-1] else value.index
    return None


def checked(paper: Paper, evaluation: Evaluation, case: str | None, index: Any = None) -> Result:
    """The result of one member, or InputError with every reason that it has none."""
    result = Result(paper, evaluation, case, index)
    if evaluation.failed.any():
        from rcnb.views.answer import messages

        english, japanese = (messages(evaluation, "error", Locale(lang)) for lang in ("en", "ja"))
        raise InputError(Text(" ".join(english), "".join(japanese)))
    return result
