"""What a model gives back."""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from rcnb.catalogue.pickling import from_state, state_of
from rcnb.core.definition import Severity
from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation
from rcnb.core.paper import Paper
from rcnb.core.units import Locale, UnitError, factor

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

    from rcnb.studies.scatter import Scatter
    from rcnb.studies.sensitivity import Sensitivity
    from rcnb.views.blocks import Document


class Result:
    """A model's results for one case, or for arrays of cases.

    Each input and result is an attribute, in its documented unit: a float, or an array where the inputs
    were arrays. A result that has no value is NaN. In a notebook, a Result shows as its calculation sheet.
    """

    _paper: Paper
    _evaluation: Evaluation
    _case: str | None
    _index: Any = None  # of the pandas Series that were given, if the cases are their rows

    def __init__(self, paper: Paper, evaluation: Evaluation, case: str | None = None, index: Any = None) -> None:
        index = _index_of(evaluation) if index is None else index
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
        return [*super().__dir__(), *self._names()]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self.value(name)
        except InputError as error:
            raise AttributeError(str(error)) from None

    def value(self, name: str, unit: str | None = None) -> Any:
        """An input or result in any unit of its kind, such as `r.value("V_y", "tf")`."""
        evaluation, definition = self._evaluation, self._paper.definition
        if name not in self._names():
            raise InputError(unknown(f"input or result of {definition.name}", name, self._names()))
        whole = evaluation.members is not None and name in definition.steps and definition.steps[name].summed
        value = evaluation.row(0)[name] if whole else evaluation[name]
        if unit is None:
            return value
        if definition.symbols[name].choices:
            raise InputError(f"{name} is a word, and has no unit.")
        try:
            return value / factor(unit, definition.symbols[name].unit)
        except UnitError as error:
            raise InputError(f"Asking for {name} in {unit!r} {error.reason.en}.") from None

    @property
    def _is_one_member(self) -> bool:
        return not self._evaluation.shape or self._evaluation.members is not None

    def _messages(self, severity: Severity) -> list[str]:
        evaluation, say = self._evaluation, Locale()
        if self._is_one_member:
            from rcnb.views.answer import messages

            return messages(evaluation, severity, say)
        return [
            f"{list(map(int, np.unravel_index(index, evaluation.shape)))} {message}"
            for index in np.flatnonzero(evaluation.status() == severity).tolist()
            for message in evaluation.messages(index, severity, say)
        ]

    @property
    def warnings(self) -> list[str]:
        """Empty when the model is within its range. For arrays, each message opens with its index."""
        return self._messages("warning")

    @property
    def errors(self) -> list[str]:
        """For arrays, why cases have no result. One case raises InputError instead."""
        return self._messages("error")

    @property
    def status(self) -> Any:
        """`ok`, `warning` or `error`; for arrays, an array of them."""
        return self._evaluation.status()

    def total(self) -> Result:
        """Treat the arrays as the segments of one member, so that the totals are those of the member."""
        definition, shape = self._paper.definition, self._evaluation.shape
        if not definition.segmented:
            raise InputError(f"{definition.name} has no segments to add up.")
        if len(shape) > 1 or shape == (0,):
            raise InputError(
                f"The segments of one member are a flat list of one or more, not an array of shape {shape}."
            )
        return checked(self._paper, self._evaluation.as_one_member(), self._case, self._index)

    def _member(self) -> Evaluation:
        if not self._is_one_member:
            total = " Or call .total() if they are the segments of one." if self._paper.definition.segmented else ""
            raise InputError(f"This needs one case, and there are {self._evaluation.size}. Use .to_frame().{total}")
        return self._evaluation

    def sheet(self, *, lang: str = "en", units: str = "si", details: Mapping[str, Any] | None = None) -> Document:
        """The calculation sheet. `lang` is en or ja, `units` si or kgf; `details` are listed under the title."""
        from rcnb.views.sheet import sheet

        if details is not None and not isinstance(details, Mapping):
            raise InputError(f'details must be a mapping such as {{"Pier": "P3"}}, not {details!r}.')
        return sheet(self._paper, self._member(), self._case, Locale(lang, units), details or {})

    def working(self, *names: str, lang: str = "en", units: str = "si") -> Document:
        """The named steps of the sheet, or all of them: formula, numbers put in, result."""
        from rcnb.views.blocks import Document
        from rcnb.views.steps import working

        steps = self._paper.definition.steps
        for name in names:
            if name not in steps:
                raise InputError(unknown("step", name, steps))
        return Document("working", working(self._member(), Locale(lang, units), names or None))

    def drawing(self, *, lang: str = "en", units: str = "si") -> Document:
        """The member, drawn to scale."""
        from rcnb.views.blocks import Document

        if self._paper.drawing is None:
            raise InputError(f"{self._paper.definition.name} has no drawing.")
        return Document("drawing", [self._paper.drawing(self._member(), Locale(lang, units)).markdown])

    def plot(self, *, lang: str = "en", units: str = "si") -> Figure:
        """The model's main plot, with this case marked. For arrays, the answer against the input that varies."""
        say = Locale(lang, units)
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


def _index_of(evaluation: Evaluation) -> Any:
    """An Evaluation refuses Series whose indexes differ. Beside a grid, each label stands for all its cases."""
    for value in evaluation.inputs.values():
        if hasattr(type(value), "iloc") and value.ndim == 1 and evaluation.shape[-1] == len(value):
            return (
                value.index if evaluation.size == len(value) else value.index[np.arange(evaluation.size) % len(value)]
            )
    return None


def checked(paper: Paper, evaluation: Evaluation, case: str | None, index: Any = None) -> Result:
    """The result of one member, or InputError with every reason that it has none."""
    result = Result(paper, evaluation, case, index)
    if evaluation.failed.any():
        raise InputError(" ".join(result.errors))
    return result
