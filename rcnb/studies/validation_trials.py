"""Test over predicted, for models and each code beside them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from rcnb.cases.table import CaseTable
from rcnb.core import codes
from rcnb.core.definition import ASSUMED, ModelSpec, Severity
from rcnb.core.errors import FileError, InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text, rounded
from rcnb.core.units import Locale, UnitError, factor
from rcnb.define import Definition
from rcnb.reading.headers import size_of, split_bracket
from rcnb.reading.options import ReadOptions
from rcnb.reading.read import read_table
from rcnb.studies.validation_rows import Variables, choose, grouped

MEASURED = "measured"
_BELIEVABLE = (0.4, 3.0)  # the means that a poor formula may have. A wrong unit is out by 4.4 times or more
_LIKELY = (0.5, 2.0)
_FAR, _LEAST_SPREAD, _FEWEST_FOR_OUTLIERS = 3.5, 0.05, 5
_USUAL_UNITS = (
    *("N", "kN", "MN", "kgf", "tf", "lbf", "kip"),
    *("N*mm", "N*m", "kN*m", "kgf*cm", "tf*m", "kip*in", "kip*ft"),
    *("mm", "cm", "m", "in", "N/mm2", "kgf/cm2", "psi", "ksi", "%"),
)


class Statistics(NamedTuple):
    """Of test/predicted. `cov` is the sample standard deviation over the mean; `fractile` is the empirical 5%."""

    n: int
    mean: float
    cov: float
    fractile: float
    below_one: float
    lowest: float

    def as_dict(self) -> dict[str, float | None]:
        return {name: None if math.isnan(value) else value for name, value in self._asdict().items()}


def statistics(ratios: Any) -> Statistics:
    ratios = ratios[np.isfinite(ratios)]
    if not ratios.size:
        return Statistics(0, math.nan, math.nan, math.nan, math.nan, math.nan)
    mean = float(ratios.mean())
    return Statistics(
        n=ratios.size,
        mean=mean,
        cov=float(ratios.std(ddof=1)) / mean if ratios.size > 1 else math.nan,
        fractile=float(np.quantile(ratios, 0.05)),
        below_one=float((ratios < 1).mean()),
        lowest=float(ratios.min()),
    )


class Trial(NamedTuple):
    """One formula on the tests. The arrays have an element for each test."""

    definition: ModelSpec
    predicted: Any
    ratios: Any  # NaN for a test that is left out
    inside: Any  # of the formula's range: no warning
    reasons: dict[int, str]  # why each test that is left out is
    gathered: Sequence[list[int]] = ()  # those tests by cause, commonest first. The numbers in a reason may differ
    label: str = ""  # where two formulas have one name
    role: str = "code"  # or "model", for one that the user named
    defaults: Mapping[str, int] = {}  # for each input, how many of the tests with a ratio were not given it

    @property
    def name(self) -> str:
        return self.label or self.definition.name

    @property
    def outliers(self) -> list[int]:
        """The tests whose ratio is far from the others, the farthest first. The median sets the scale, so that they do not."""
        used = np.flatnonzero(np.isfinite(self.ratios))
        if used.size < _FEWEST_FOR_OUTLIERS:
            return []
        errors = np.log(self.ratios[used])
        distances = abs(errors - np.median(errors))
        spread = max(1.4826 * np.median(distances), _LEAST_SPREAD)  # a standard deviation, were they normal
        order = np.argsort(-distances, kind="stable")
        return [int(used[place]) for place in order if distances[place] > _FAR * spread]

    def ranges(self) -> dict[str, Statistics]:
        return {
            "all": statistics(self.ratios),
            "inside": statistics(self.ratios[self.inside]),
            "outside": statistics(self.ratios[~self.inside]),
        }


def _with_measured(definition: ModelSpec) -> tuple[ModelSpec, ModelSpec]:
    """The model with the measured value as one more input, so that the one reader reads it; and that input alone."""
    m = Definition(definition.name, title=definition.title, source=definition.source)
    m.input(
        MEASURED, definition.answer.unit, ("measured value", "実験値"), limits=(1e-9, 1e9), needed=False, shared=True
    )
    alone = m._spec
    both = replace(definition, inputs=definition.inputs | alone.inputs, symbols=definition.symbols | alone.symbols)
    return both, alone


def _read(
    source: Any, definition: ModelSpec, measured: str, options: ReadOptions
) -> tuple[CaseTable, Evaluation, Evaluation]:
    """The table, the model on its rows, and the measured values."""
    if not measured.strip():
        raise FileError(Text("Name the column of measured values.", "実験値の列を指定してください。"))
    both, alone = _with_measured(definition)
    mapped, flags = {**options.map, MEASURED: measured}, {MEASURED: "--measured"}
    table = read_table(source, both, replace(options, map=mapped, flags=flags, with_check=False))
    members, entries = table.evaluation.members, dict(table.entries)
    results = Evaluation(alone, {MEASURED: entries.pop(MEASURED)}, members)
    return table, Evaluation(definition, entries, members), results


def _options_of(definition: ModelSpec, models: Sequence[ModelSpec], options: ReadOptions) -> ReadOptions:
    """Without what is said of inputs that only the other models have."""
    foreign = {name for model in models for name in model.inputs} - set(definition.inputs)
    return replace(
        options,
        map={name: value for name, value in options.map.items() if name not in foreign},
        set={name: value for name, value in options.set.items() if name not in foreign},
    )


def _check_comparable(first: ModelSpec, other: ModelSpec) -> None:
    try:
        factor(other.answer.unit, first.answer.unit)
    except UnitError:
        message = Text(
            "{first} and {other} cannot meet the same tests, as their answers are in {units}.",
            "{first} と {other} は結果の単位が異なるため（{units}）、同じ実験とは比較できません。",
        )
        units = f"[{first.answer.unit}], [{other.answer.unit}]"
        raise InputError(message.fill(first=first.name, other=other.name, units=units)) from None


class Tests:
    """A table of tests, read, chosen and evaluated. A member of several segments is one test.

    The first model gives the names of conditions their meaning, and the unit of all predictions.
    """

    folds_by: str | None = None  # what makes the `series`, which a fit holds out in turn
    doubts: Sequence[Text] = ()  # of the reading

    def __init__(
        self,
        models: Sequence[ModelSpec],
        source: Any,
        measured: str,
        options: ReadOptions,
        say: Locale,
        where: str | Sequence[str] = (),
        by: str | None = None,
        folds_by: str | None = None,
    ) -> None:
        conditions = [where] if isinstance(where, str) else where
        if not isinstance(conditions, Sequence) or not all(
            isinstance(one, str) for one in [*conditions, by or "", folds_by or ""]
        ):
            raise InputError(
                Text(
                    'where, by and folds_by take text, such as where=["1 <= a/d <= 2", "fc < 60"], by="series".',
                    'where、by、folds_by は文字列で指定します。例: where=["1 <= a/d <= 2", "fc < 60"], by="series"',
                )
            )
        first, *others = models
        table, self.evaluation, self._measured = _read(source, first, measured, _options_of(first, models, options))
        self._say, self._column = say, measured
        self.notes, self.not_read = list(table.notes), table.left_out
        doubts = list(table.doubts)
        evaluations = [self.evaluation]
        for other in others:
            _check_comparable(first, other)
            again, evaluation, _ = _read(source, other, measured, _options_of(other, models, options))
            if list(again.row_numbers) != list(table.row_numbers) or again.members != table.members:
                message = Text(
                    "{first} and {other} do not read the same rows as tests. Validate each by itself.",
                    "{first} と {other} とでは、実験として読む行が異なります。別々に実行してください。",
                )
                raise InputError(message.fill(first=first.name, other=other.name))
            self.notes += [note for note in again.notes if note not in self.notes]
            doubts += again.doubts
            evaluations.append(evaluation)
        self.doubts = list(dict.fromkeys(doubt.with_advice for doubt in doubts))

        variables = Variables(table, table.evaluation, options.mark)
        self.in_table = len(table.members)
        self.choices = [choose(variables, condition) for condition in conditions]
        chosen = np.ones(self.in_table, bool)
        for choice in self.choices:
            chosen &= choice.holds

        def groups(name: str | None) -> list[tuple[str, Any]]:
            found = grouped(variables, name) if name else []
            return [(say(label), among[chosen]) for label, among in found if among[chosen].any()]

        self.by, self.groups = by or None, groups(by)
        self.folds_by, self.series = folds_by or None, groups(folds_by)

        self._members = [table.members[test] for test in np.flatnonzero(chosen)]
        self.firsts = np.array([rows[0] for rows in self._members], int)
        self.names = [table.names[row] for row in self.firsts]
        self.row_numbers = [int(table.row_numbers[row]) for row in self.firsts]
        self.measured = np.where(self._any(self._measured.failed), np.nan, self.each(self._measured[MEASURED]))
        self.trials = self._trials(evaluations)

    def _trials(self, evaluations: list[Evaluation]) -> list[Trial]:
        """The models, and then each of their codes once."""
        trials: list[Trial] = []
        for number, ev in enumerate(evaluations, 1):
            name = ev.definition.name
            is_taken = any(trial.name == name for trial in trials)
            trials.append(self.trial(ev, f"{name} ({number})" if is_taken else name, "model"))
        for ev in evaluations:
            for code in ev.definition.codes:
                if all(trial.name != code.name for trial in trials):
                    trials.append(self.trial(codes.evaluate(code, ev), code.name, "code"))
        return trials

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of the first release knows no conditions, groups or causes."""
        self.__dict__.update(state)
        if "choices" not in state:
            self.in_table, self.choices, self.by, self.groups, self._column = len(self.names), [], None, [], "COL"
            self.trials = [trial._replace(gathered=[[test] for test in trial.reasons]) for trial in self.trials]

    @cached_property
    def common(self) -> Any:
        """The tests for which every formula has a result, but for a formula that has none at all."""
        common = np.ones(len(self.names), bool)
        for trial in self.trials:
            if np.isfinite(trial.ratios).any():
                common &= np.isfinite(trial.ratios)
        return common

    def each(self, by_row: Any) -> Any:
        return np.broadcast_to(by_row, self.evaluation.shape)[self.firsts]

    def _any(self, by_row: Any) -> Any:
        flags = np.broadcast_to(by_row, self.evaluation.shape)
        return np.array([flags[rows].any() for rows in self._members], bool)

    @property
    def models(self) -> list[Trial]:
        """Those that the user named."""
        return [self.trials[0], *(trial for trial in self.trials[1:] if trial.role == "model")]

    def _defaults(self, ev: Evaluation, used: Any) -> dict[str, int]:
        definition, counts = ev.definition, {}
        for name, spec in definition.inputs.items():
            is_assumed = name in definition.steps and definition.steps[name].eq == ASSUMED
            if (spec.default is not None or is_assumed) and not spec.extra and name not in definition.check_inputs:
                needed = spec.needed if isinstance(spec.needed, bool) else ev.compute(spec.needed)
                counts[name] = int((self._any(~ev.given[name] & needed) & used).sum())
        return {name: count for name, count in counts.items() if count}

    def trial(self, ev: Evaluation, name: str, role: str) -> Trial:
        answer = ev.definition.answer
        predicted = self.each(ev[answer.name]) * factor(answer.unit, self.evaluation.definition.answer.unit)
        with np.errstate(all="ignore"):
            ratios = np.where(predicted > 0, self.measured / predicted, np.nan)
        reasons = {}
        causes: dict[frozenset[int] | str, list[int]] = {}
        for test in np.flatnonzero(np.isnan(ratios)).tolist():
            cause, reasons[test] = self._reason(ev, test)
            causes.setdefault(cause, []).append(test)
        gathered = sorted(causes.values(), key=len, reverse=True)
        inside, defaults = ~self._any(ev.status() != "ok"), self._defaults(ev, np.isfinite(ratios))
        return Trial(ev.definition, predicted, ratios, inside, reasons, gathered, name, role, defaults)

    def _messages(self, ev: Evaluation, test: int, severity: Severity) -> list[tuple[int, str]]:
        """Each with the identity of the check that gave it."""
        messages = []
        for row in self._members[test]:
            messages += [(id(found), found.say(ev, row, self._say)) for found in ev.findings_at(row, severity)]
        return messages

    def _reason(self, ev: Evaluation, test: int) -> tuple[frozenset[int] | str, str]:
        """What a test shares with others that are left out for the same cause, and the reason in words."""
        messages = self._messages(self._measured, test, "error") + self._messages(ev, test, "error")
        if not messages and math.isnan(self.measured[test]):
            return "not measured", self._say("It has no measured value.", "実験値がありません。")
        messages = messages or self._messages(ev, test, "warning")
        if not messages:
            return "zero", self._say("The prediction is zero.", "計算値が0です。")
        return frozenset(check for check, _ in messages), " ".join(dict.fromkeys(text for _, text in messages))

    def units_hint(self) -> Text | None:
        """Where the model's mean is absurd, the units of the measured values that would explain it."""
        model = self.trials[0]
        mean, documented = statistics(model.ratios).mean, model.definition.answer.unit
        if math.isnan(mean) or _BELIEVABLE[0] <= mean <= _BELIEVABLE[1]:
            return None
        written = self._measured.entries[MEASURED].units
        read_in = next(filter(None, [] if written is None else written.flat), documented)
        means = {}
        for unit in _USUAL_UNITS:
            other = mean * (size_of(unit, documented) or math.nan) / (size_of(read_in, documented) or 1)
            if _LIKELY[0] <= other <= _LIKELY[1]:
                means[unit] = other
        opening = Text(
            "The mean of test/predicted is {mean}, which is hard to believe. The measured values were read in {unit}.",
            "実験値/計算値の平均が {mean} で、不自然です。実験値の単位は {unit} として読みました。",
        ).fill(mean=rounded(mean, 3), unit=read_in or Text("no unit", "無次元"))
        if not means:
            advice = Text(
                "Check that it is the right column, and the units of it and of the inputs.",
                "列の指定と、実験値および入力の単位を確認してください。",
            )
        else:
            unit = min(means, key=lambda unit: abs(math.log(means[unit])))
            advice = Text(
                'In {unit} the mean would be {mean:.2f}. If that is their unit, give --measured "{column} [{unit}]".',
                '{unit} であれば平均は {mean:.2f} です。その場合は --measured "{column} [{unit}]" と指定します。',
            ).fill(unit=unit, mean=means[unit], column=split_bracket(self._column)[0])
        return Text("{opening} {advice}", "{opening}{advice}").fill(opening=opening, advice=advice)
