"""A model as users call it."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Mapping, Sequence
from importlib import import_module
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from rcnb.core import entry
from rcnb.core.checks import checks_parameter
from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation
from rcnb.core.filling import evaluate_member
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.notebook.parameters import read_parameters
from rcnb.notebook.scraps import record_results
from rcnb.result import Result, checked, index_of, is_one_member

if TYPE_CHECKING:
    from pandas import DataFrame

    from rcnb.exercises.problem import Problem
    from rcnb.explorer import Explorer
    from rcnb.views.blocks import Document


class Model:
    """One paper's model. Call it with its inputs as keywords, and get a Result.

    The call, `example`, `solve` and `widget` also take `checks`, the names of the checks that the verdict rests on.
    """

    _paper: Paper

    def __call__(self, *positional: object, case: object = None, **inputs: Any) -> Result:
        return self._run(positional, case, inputs)

    def _run(self, positional: tuple[object, ...], case: object, inputs: Mapping[str, Any]) -> Result:
        if positional:
            raise TypeError(f"{self.name} takes its inputs as keywords: {', '.join(self._paper.definition.inputs)}.")
        paper, inputs = self._with_checks(inputs)
        for name in inputs.keys() - paper.definition.inputs.keys():
            # `read_cases` notes which of its columns are no inputs, and a Series keeps its frame's notes.
            if name in getattr(inputs[name], "attrs", {}).get("other columns", ()):
                del inputs[name]
        members = None
        if hasattr(type(case), "iloc"):  # a table's column of names, and not the name for one sheet
            members, case = _members_named(case) if paper.definition.segmented else None, None
        return self._result(Evaluation(paper.definition, inputs, members), case)

    def _with_checks(self, keywords: Mapping[str, Any]) -> tuple[Paper, dict[str, Any]]:
        """The paper with the checks that the keyword `checks` chooses, and the other keywords.

        That keyword is in no signature, as a user's model may have an input of the same name.
        """
        rest = dict(keywords)
        names = rest.pop(checks_parameter(self._paper.definition), None)
        return self._paper.with_checks(names, [name for name, value in rest.items() if value is not None]), rest

    def _result(self, evaluation: Evaluation, case: object, index: Any = None) -> Result:
        """Raises InputError for one member without a result. Arrays go on, with one Python warning."""
        definition, name = evaluation.definition, None if case is None else str(case)
        if is_one_member(evaluation):
            return checked(self._paper, evaluation, name)
        for key in definition.lacking(evaluation.inputs):  # a wrong call, and not a bad case
            raise InputError(entry.missing(definition.inputs[key], definition.alternatives(key)))
        if evaluation.failed.any():
            failed = np.flatnonzero(np.broadcast_to(evaluation.failed, evaluation.shape))
            first = " ".join(evaluation.messages(int(failed[0]), "error", Locale())) if failed.size else ""
            message = f"{failed.size} of {evaluation.size} cases have no result; see .errors. The first: {first}"
            warnings.warn(message, stacklevel=4)
        return Result(self._paper, evaluation, name, index)

    @property
    def name(self) -> str:
        """The model's name on the command line."""
        return self._paper.definition.name

    @property
    def examples(self) -> list[str]:
        """The names of the paper's worked examples."""
        return [example.name for example in self._paper.examples]

    def example(self, name: str | None = None, **changes: Any) -> Result:
        """A worked example (the main one by default), with any inputs changed.

        The example's value for an input gives way to what that input is computed from: x_m to p_m, T_b to A_s.
        """
        example = self._paper.showcase if name is None else self._paper.example(name)
        if example is None:
            raise InputError(unknown(Text("example", "計算例"), name, self.examples))
        paper, changes = self._with_checks(changes)
        member = paper.member(changes, example)
        return self._as_member(member, member.case_name)

    def _as_member(self, member: Evaluation, case: object) -> Result:
        """As `_result`, but lists are the segments of one member, and must be a flat list."""
        if member.members is not None:
            return Result(self._paper, member, None if case is None else str(case)).total()
        return self._result(member, case)

    def from_parameters(self, namespace: Mapping[str, Any]) -> Result:
        """Run the model on a notebook's parameters: `model.from_parameters(globals())`.

        If papermill passes every required input, the member is the user's own, and nothing comes from the worked example
        in the parameters cell. Raises InputError for a parameter that papermill passed and the notebook does not declare.
        A template, and any notebook that papermill passes parameters to, records the results for `rcnb.collect`.
        """
        member, case, is_a_report = read_parameters(self._paper, namespace)
        result = self._as_member(member, case)
        if is_a_report and result._is_one_member:
            record_results(result._evaluation)
        return result

    def table(
        self,
        cases: str | PathLike[str] | DataFrame,
        *,
        sheet: str | int | None = None,
        map: Mapping[str, str] | None = None,
        set: Mapping[str, object] | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
        forces: str | PathLike[str] | DataFrame | Sequence[str | PathLike[str] | DataFrame] | None = None,
        checks: str | Sequence[str] | None = None,
        combine: Mapping[str, str] | str | None = None,
        leave_out: str | Sequence[str] = (),
        codes: bool = False,
        lang: str = "en",
        units: str = "si",
    ) -> DataFrame:
        """The result table of `rcnb calc`, from a DataFrame or a file. The keywords are that command's options.

        A DataFrame keeps its index, its order and its columns, and NaN in it is an empty cell. A case without a result
        has `error` as its status, and the reason as its message. Raises FileError for a table that cannot be read.
        """
        from rcnb.reading.frames import result_frame
        from rcnb.reading.options import ReadOptions

        say = Locale(lang, units)
        reading = ReadOptions(
            sheet=sheet, map=map or {}, set=set or {}, encoding=encoding, decimal=decimal, combine=combine,
            leave_out=(leave_out,) if isinstance(leave_out, str) else tuple(leave_out),
        )  # fmt: skip
        frame, remarks = result_frame(cases, self._paper.with_checks(checks).definition, reading, forces, say, codes)
        for remark in remarks:
            warnings.warn(say(remark), stacklevel=2)
        return frame

    def solve(
        self, name: str, /, *, between: tuple[Any, Any] | None = None, case: object = None, **inputs: Any
    ) -> Result:
        """The result at the limiting value of the input `name`, such as `solve("p_w", V_y=500, b_w=300, ...)`.

        One keyword is a result with its target: a strength must be at least that, and a deformation or a
        utilisation at most. It finds the least value that will do if more of the input helps, and otherwise
        the greatest, within the allowed range or `between`. Raises InputError, with the best that can be
        reached, if no value will do.

        Inputs and the target may be arrays. The result is then a design curve, which `.plot()` draws, and a member for
        which no value will do has NaN and an error. `notes` says if a limit set the value, and if safer values fail.
        """
        from rcnb.studies.solve import solve

        paper = self._paper
        if "checks" not in paper.definition.steps or isinstance(
            inputs.get("checks"), list | tuple
        ):  # else it is the target
            paper, inputs = self._with_checks(inputs)
        found = solve(paper.definition, name, inputs, between)
        return self._result(found.case, case, index_of(found.case.shape, inputs))

    def widget(self, *, lang: str = "en", units: str = "si", **inputs: Any) -> Explorer:
        """An explorer with a slider for each input. Unless `inputs` lack nothing, the rest is the main worked example's."""
        from rcnb.explorer import Explorer

        paper, inputs = self._with_checks(inputs)
        return Explorer(paper, Locale(lang, units), inputs)

    def problem(self, *, lang: str = "en", units: str = "si", **inputs: Any) -> Problem:
        """A problem to work by hand for these inputs, with a self-check and a worked solution."""
        from rcnb.exercises.problem import Problem

        result = self._as_member(evaluate_member(self._paper.definition, inputs), None)
        return Problem(result._member(), Locale(lang, units))

    def verify(self, *, lang: str = "en") -> Document:
        """Each worked example's printed numbers beside the computed ones, with the known differences."""
        from rcnb.views import comparison
        from rcnb.views.blocks import Document

        say = Locale(lang)
        return Document("printed beside computed", comparison.blocks(comparison.compare(self._paper, say), say))

    def limits(self, *, lang: str = "en") -> Document:
        """The model's assumptions and limits, and the errata of its paper."""
        from rcnb.views.blocks import Document
        from rcnb.views.reference import limits

        return Document("limits and errata", limits(self._paper.definition, Locale(lang)))

    def __repr__(self) -> str:
        return f"<rcnb model {self.name}: {self._paper.definition.title.en}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _again, (self._paper.code,)


def _members_named(names: Any) -> Any:
    """A number for each row of a Series. Rows of one name are the segments of one member, and a row with none is alone."""
    numbers = names.mask(names.isin([""])).factorize()[0]
    return np.where(numbers < 0, len(numbers) + np.arange(len(numbers)), numbers)


class _Unit(str):
    """Shows in a signature without quotes."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


def make_model(paper: Paper) -> Model:
    """A Model whose signature and help name this paper's inputs.

    Each gets a class of its own, because help() and completion look at the class and its __call__.
    """
    from rcnb.views.reference import docstring

    definition, Parameter = paper.definition, inspect.Parameter
    parameters = [Parameter("self", Parameter.POSITIONAL_ONLY)]
    for name, spec in definition.inputs.items():
        words = list(spec.symbol.choices)
        default: object = words[int(spec.default or 0)] if words else spec.default
        if definition.is_required(name):
            default = Parameter.empty
        unit = _Unit(spec.symbol.unit or ("str" if words else "ratio"))
        parameters.append(Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=unit))
    if definition.has_check and "checks" not in definition.inputs:
        parameters.append(Parameter("checks", Parameter.KEYWORD_ONLY, default=None, annotation=list))
    parameters.append(Parameter("case", Parameter.KEYWORD_ONLY, default=None, annotation=str))

    def call(self: Model, /, *positional: object, case: object = None, **inputs: Any) -> Result:
        return self._run(positional, case, inputs)

    call.__signature__ = inspect.Signature(parameters, return_annotation=Result)  # type: ignore[attr-defined]
    members = {"__call__": call, "__doc__": docstring(definition), "__module__": "rcnb", "_paper": paper}
    model: Model = type(definition.name.replace("-", "_"), (Model,), members)()
    return model


def load_model(model: str | PathLike[str] | None = None, *, source: str | None = None) -> Model:
    """A model by the name that the command line takes: a paper's, a code formula's, or the path of your own file.

    `source` is the text of such a file, in place of its path; `model` may then name one of its code formulas.
    A model file is Python, and is run.
    """
    from rcnb.catalogue import find

    if model is None and source is None:
        raise TypeError("load_model takes a name or a path, or else source.")
    return make_model(find(model, source=source))


def _again(code: str) -> Model:
    """Pickles name this."""
    from rcnb.catalogue import from_code

    if code.startswith("rcnb.load_model("):
        return make_model(from_code(code))
    model: Model = getattr(import_module("rcnb"), code.removeprefix("rcnb."))
    return model
