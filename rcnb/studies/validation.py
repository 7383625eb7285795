"""What `rcnb.validate` returns."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from rcnb.core.definition import ModelSpec
from rcnb.core.errors import InputError
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.studies import fitting
from rcnb.studies import validation_sheet as sheet
from rcnb.studies.fitting import Fit, Fitted
from rcnb.studies.model_factors import Factors, factors_of
from rcnb.studies.study import Study, less_is_better
from rcnb.studies.validation_trials import MEASURED, Tests, Trial, statistics
from rcnb.views.columns import heading

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

__all__ = ["Tests", "Trial", "Validation", "statistics"]  # pickles name the classes here


def _as_json(numbers: Factors) -> dict[str, float | None]:
    return {name: None if math.isnan(value) else value for name, value in numbers._asdict().items()}


def _names_to_fit(fit: object, tests: Tests) -> list[str]:
    listed = fit.split(",") if isinstance(fit, str) else fit
    if not isinstance(listed, Sequence) or not all(isinstance(name, str) for name in listed):
        raise InputError(
            Text('fit takes names, such as fit=["k", "c"].', 'fit は fit=["k", "c"] のように名前で指定します。')
        )
    if tests.folds_by and not listed:
        raise InputError(Text("--folds-by needs --fit.", "--folds-by は --fit とともに指定してください。"))
    return list(dict.fromkeys(name.strip() for name in listed))


def _check_is_a_strength(definition: ModelSpec) -> None:
    if less_is_better(definition, definition.answer):
        message = Text(
            "The factors are for a strength, of which too high a prediction is unsafe. Of {answer}, less is better.",
            "係数は、過大評価が危険側となる耐力のためのものです。{answer} は小さいほどよい量のため、求められません。",
        )
        raise InputError(message.fill(answer=definition.answer.name))


class Validation(Study):
    """`n`, `mean`, `cov`, `fractile` (5%), `below_one` and `lowest` are of test/predicted for the first model, unfitted.

    `fit` has the fitted `values`, their `mean` and `cov`, and the statistics of the tests that were `held_out`.
    `factors` has `b`, `V_delta`, `characteristic` and `design`, and so has `fit.factors`.
    Each is None unless it was asked for.
    """

    fit: Fit | None = None
    factors: Factors | None = None
    _fitted: Fitted | None = None

    def __init__(self, tests: Tests, say: Locale, fit: str | Sequence[str] = (), factors: bool = False) -> None:
        self._tests, self._say = tests, say
        self.n, self.mean, self.cov, self.fractile, self.below_one, _ = statistics(tests.trials[0].ratios)
        if factors:
            _check_is_a_strength(tests.evaluation.definition)
            self.factors = factors_of(tests.measured, tests.trials[0].ratios)
        if names := _names_to_fit(fit, tests):
            self._fitted = fitting.fit(tests, names)
            self.fit = self._fitted.fit
            if factors:
                self.fit = self.fit._replace(factors=factors_of(tests.measured, self._fitted.held_out))
        super().__init__("validation", sheet.blocks(tests, self._fitted, factors, say))

    def plot(self, *, log: bool = False) -> Figure:
        """Test against predicted for every formula, on logarithmic axes if `log`. `rcnb.save_figure` writes it."""
        return self._parity(log).figure()

    def _parity(self, log: bool) -> Chart:
        chart = sheet.parity(self._tests, self._fitted, log, self._say)
        if chart is None:
            raise InputError(Text("No test has a result to plot.", "結果のある実験がないため、図を描けません。"))
        return chart

    def _tables(self) -> list[sheet.StatisticsTable]:
        return sheet.tables(self._tests, self._fitted, self.factors is not None, self._say)

    def _cautions(self) -> list[Text]:
        return sheet.cautions(self._tests, self._fitted, self.factors is not None, self._say)

    def to_latex(self) -> str:
        """The tables, each as a LaTeX tabular. Captions and cautions are comments."""
        cautions = [f"% {' '.join(self._say(caution).split())}" for caution in self._cautions()]
        return "\n\n".join([*(table.latex() for table in self._tables()), *cautions])

    @property
    def lowest(self) -> float:
        return statistics(self._tests.trials[0].ratios).lowest

    def _of_formula(self, trial: Trial) -> dict[str, Any]:
        tests = self._tests
        ranges = {name: found.as_dict() for name, found in trial.ranges().items()}
        left_out = []
        for test, reason in trial.reasons.items():
            left_out.append({"row": tests.row_numbers[test], "case": tests.names[test], "reason": reason})
        reasons = []
        for alike in trial.gathered:
            rows = [tests.row_numbers[test] for test in alike]
            reasons.append({"n": len(alike), "rows": rows, "reason": trial.reasons[alike[0]]})
        outliers = []
        for test in trial.outliers:
            outliers.append(
                {"row": tests.row_numbers[test], "case": tests.names[test], "ratio": float(trial.ratios[test])}
            )
        found = {
            **ranges.pop("all"),
            **ranges,
            "left_out": left_out,
            "reasons": reasons,
            "common": statistics(trial.ratios[tests.common]).as_dict(),
            "groups": {label: statistics(trial.ratios[among]).as_dict() for label, among in tests.groups},
            "defaults": dict(trial.defaults),
            "outliers": outliers,
        }
        if self.factors:
            found["factors"] = _as_json(factors_of(tests.measured, trial.ratios))
        return found

    def _of_fit(self, fitted: Fitted) -> dict[str, Any]:
        found = fitted.fit._asdict() | {"held_out": fitted.fit.held_out.as_dict(), "folds_by": self._tests.folds_by}
        found["remarks"] = [self._say(remark) for remark in fitted.remarks]
        found["factors"] = self.fit and self.fit.factors and _as_json(self.fit.factors)
        return found

    def to_dict(self) -> dict[str, Any]:
        """The statistics; those `inside` and `outside` the range, on the tests `common` to all formulas, and of the
        `groups`; and the rows `left_out`, with their `reasons` gathered. The same for each of the other `models` and
        of the `codes`; and the `fit`."""
        tests = self._tests
        model, *others = tests.trials
        hint = tests.units_hint()
        found = {
            "model": model.name,
            **self._of_formula(model),
            "models": {trial.name: self._of_formula(trial) for trial in others if trial.role == "model"},
            "codes": {trial.name: self._of_formula(trial) for trial in others if trial.role == "code"},
            "in_table": tests.in_table,
            "chosen": len(tests.names),
            "where": [choice.condition for choice in tests.choices],
            "by": tests.by,
            "doubts": [self._say(doubt) for doubt in tests.doubts],
            "hint": hint and self._say(hint),
        }
        if self._fitted:
            found["fit"] = self._of_fit(self._fitted)
        return found

    def _columns(self) -> dict[str, Any]:
        tests, say = self._tests, self._say
        documented = tests.evaluation.definition.answer.unit
        unit = say.unit(documented).name
        columns: dict[str, Any] = {"case": tests.names, "row": [str(number) for number in tests.row_numbers]}
        if tests.by:
            columns["group"] = np.empty(len(tests.names), object)
            for label, among in tests.groups:
                columns["group"][among] = label
        columns[heading(MEASURED, unit)] = say.convert(tests.measured, documented)
        for trial in tests.trials:
            name = trial.name
            columns[heading(name, unit)] = say.convert(trial.predicted, documented)
            columns[f"{name} ratio"] = trial.ratios
            ranges = ("inside" if inside else "outside" for inside in trial.inside)
            columns[f"{name} range"] = [trial.reasons.get(test, word) for test, word in enumerate(ranges)]
        if self._fitted:
            columns["fitted ratio"], columns["held-out ratio"] = self._fitted.trial.ratios, self._fitted.held_out
        return columns

    def to_frame(self) -> DataFrame:
        """A row per test: for each formula its prediction, the ratio, and inside, outside or why it is left out."""
        from pandas import DataFrame

        return DataFrame(self._columns())
