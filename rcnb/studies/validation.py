"""Test over predicted, for a model and each code beside it."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from rcnb import codes
from rcnb.core.definition import ModelSpec
from rcnb.core.errors import FileError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.studies.study import Study
from rcnb.tables.options import ReadOptions
from rcnb.tables.reader import read_table
from rcnb.views.columns import heading

if TYPE_CHECKING:
    from pandas import DataFrame

_MEASURED = "measured"


class Statistics(NamedTuple):
    """Of test/predicted. `cov` is the sample standard deviation over the mean; `fractile` is the empirical 5%."""

    n: int
    mean: float
    cov: float
    fractile: float
    below_one: float

    def as_dict(self) -> dict[str, float | None]:
        return {name: None if math.isnan(value) else value for name, value in self._asdict().items()}


def statistics(ratios: Any) -> Statistics:
    ratios = ratios[np.isfinite(ratios)]
    if not ratios.size:
        return Statistics(0, math.nan, math.nan, math.nan, math.nan)
    mean = float(ratios.mean())
    cov = float(ratios.std(ddof=1)) / mean if ratios.size > 1 else math.nan
    return Statistics(ratios.size, mean, cov, float(np.quantile(ratios, 0.05)), float((ratios < 1).mean()))


class Trial(NamedTuple):
    """One formula on the tests. The arrays have an element for each test."""

    definition: ModelSpec
    predicted: Any
    ratios: Any  # NaN for a test that is left out
    inside: Any  # of the formula's range: no warning
    reasons: dict[int, str]  # why each test that is left out is

    def groups(self) -> dict[str, Statistics]:
        return {
            "all": statistics(self.ratios),
            "inside": statistics(self.ratios[self.inside]),
            "outside": statistics(self.ratios[~self.inside]),
        }


def _with_measured(definition: ModelSpec) -> tuple[ModelSpec, ModelSpec]:
    """The model with the measured value as one more input, so that the one reader reads it; and that input alone."""
    alone = ModelSpec(definition.name, definition.title, definition.source, definition.purpose)
    alone.input(_MEASURED, definition.answer.unit, ("measured value", "実験値"), (1e-9, 1e9), needed=False, shared=True)
    both = replace(definition, inputs=definition.inputs | alone.inputs, symbols=definition.symbols | alone.symbols)
    return both, alone


class Tests:
    """A table of tests, read and evaluated. A member of several segments is one test."""

    def __init__(self, definition: ModelSpec, source: Any, measured: str, options: ReadOptions, say: Locale) -> None:
        if not measured.strip():
            raise FileError("Name the column of measured values.")
        both, alone = _with_measured(definition)
        try:
            table = read_table(source, both, replace(options, map={**options.map, _MEASURED: measured}))
        except FileError as error:
            raise FileError(
                re.sub(r'--map (?:(")measured=|measured\b)', r"--measured \1", str(error)).replace(" :", ":")
            ) from None
        members = table.evaluation.members
        entries = dict(table.entries)
        self._measured = Evaluation(alone, {_MEASURED: entries.pop(_MEASURED)}, members)
        self.evaluation = Evaluation(definition, entries, members)
        self._members, self._say = table.members, say
        self.notes, self.not_read = table.notes, table.left_out
        self.firsts = np.array([rows[0] for rows in table.members])
        self.names = [table.names[row] for row in self.firsts]
        self.row_numbers = [int(table.row_numbers[row]) for row in self.firsts]
        self.measured = np.where(self._any(self._measured.failed), np.nan, self.each(self._measured[_MEASURED]))
        self.trials = [self._trial(self.evaluation)]
        self.trials += [self._trial(codes.evaluate(code, self.evaluation)) for code in codes.beside(definition)]

    def each(self, by_row: Any) -> Any:
        return np.broadcast_to(by_row, self.evaluation.shape)[self.firsts]

    def _any(self, by_row: Any) -> Any:
        flags = np.broadcast_to(by_row, self.evaluation.shape)
        return np.array([flags[rows].any() for rows in self._members])

    def _trial(self, ev: Evaluation) -> Trial:
        predicted = self.each(ev[ev.definition.answer.name])
        with np.errstate(all="ignore"):
            ratios = np.where(predicted > 0, self.measured / predicted, np.nan)
        reasons = {test: self._reason(ev, test) for test in np.flatnonzero(np.isnan(ratios)).tolist()}
        return Trial(ev.definition, predicted, ratios, ~self._any(ev.status() != "ok"), reasons)

    def _reason(self, ev: Evaluation, test: int) -> str:
        def found(source: Evaluation, severity: Any) -> list[str]:
            messages = (m for row in self._members[test] for m in source.messages(row, severity, self._say))
            return list(dict.fromkeys(messages))

        reasons = found(self._measured, "error") + found(ev, "error")
        if not reasons and math.isnan(self.measured[test]):
            reasons = [self._say(Text("It has no measured value.", "実験値がありません。"))]
        return " ".join(reasons or found(ev, "warning")) or self._say("The prediction is zero.", "計算値が0です。")


class Validation(Study):
    """`n`, `mean`, `cov`, `fractile` (5%) and `below_one` are of test/predicted for the model, over all its tests."""

    def __init__(self, tests: Tests, say: Locale) -> None:
        from rcnb.studies.validation_sheet import blocks

        self._tests, self._say = tests, say
        self.n, self.mean, self.cov, self.fractile, self.below_one = statistics(tests.trials[0].ratios)
        super().__init__("validation", blocks(tests, say))

    def to_dict(self) -> dict[str, Any]:
        """The statistics, `inside` and `outside` the range too, and the rows `left_out`; the same under `codes`."""
        tests = self._tests

        def of(trial: Trial) -> dict[str, Any]:
            groups = {name: found.as_dict() for name, found in trial.groups().items()}
            left_out = [
                {"row": tests.row_numbers[test], "case": tests.names[test], "reason": reason}
                for test, reason in trial.reasons.items()
            ]
            return {**groups.pop("all"), **groups, "left_out": left_out}

        model, *others = tests.trials
        return {"model": model.definition.name, **of(model), "codes": {t.definition.name: of(t) for t in others}}

    def _columns(self) -> dict[str, Any]:
        tests, say = self._tests, self._say
        documented = tests.evaluation.definition.answer.unit
        unit = say.unit(documented).name
        columns = {
            "case": tests.names,
            "row": [str(number) for number in tests.row_numbers],
            heading(_MEASURED, unit): say.convert(tests.measured, documented),
        }
        for trial in tests.trials:
            name = trial.definition.name
            columns[heading(name, unit)] = say.convert(trial.predicted, documented)
            columns[f"{name} ratio"] = trial.ratios
            ranges = ("inside" if inside else "outside" for inside in trial.inside)
            columns[f"{name} range"] = [trial.reasons.get(test, word) for test, word in enumerate(ranges)]
        return columns

    def to_frame(self) -> DataFrame:
        """A row per test: for each formula its prediction, the ratio, and inside, outside or why it is left out."""
        from pandas import DataFrame

        return DataFrame(self._columns())
