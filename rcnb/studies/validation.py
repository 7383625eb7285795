"""What `rcnb.validate` returns."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from rcnb.core.units import Locale
from rcnb.studies.study import Study
from rcnb.studies.validation_sheet import blocks
from rcnb.studies.validation_trials import MEASURED, Tests, Trial, statistics
from rcnb.views.columns import heading

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["Tests", "Trial", "Validation", "statistics"]  # pickles name the classes here


class Validation(Study):
    """`n`, `mean`, `cov`, `fractile` (5%), `below_one` and `lowest` are of test/predicted for the model."""

    def __init__(self, tests: Tests, say: Locale) -> None:
        self._tests, self._say = tests, say
        self.n, self.mean, self.cov, self.fractile, self.below_one, _ = statistics(tests.trials[0].ratios)
        super().__init__("validation", blocks(tests, say))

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
        return {
            **ranges.pop("all"),
            **ranges,
            "left_out": left_out,
            "reasons": reasons,
            "common": statistics(trial.ratios[tests.common]).as_dict(),
            "groups": {label: statistics(trial.ratios[among]).as_dict() for label, among in tests.groups},
        }

    def to_dict(self) -> dict[str, Any]:
        """The statistics; those `inside` and `outside` the range, on the tests `common` to all formulas, and of the
        `groups`; and the rows `left_out`, with their `reasons` gathered. The same for each of the `codes`."""
        tests = self._tests
        model, *others = tests.trials
        hint = tests.units_hint()
        return {
            "model": model.definition.name,
            **self._of_formula(model),
            "codes": {trial.definition.name: self._of_formula(trial) for trial in others},
            "in_table": tests.in_table,
            "chosen": len(tests.names),
            "where": [choice.condition for choice in tests.choices],
            "by": tests.by,
            "hint": hint and self._say(hint),
        }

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
