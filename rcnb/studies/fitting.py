"""Coefficients that fit tests, by least squares of ln(test/predicted), and their error on tests that were held out."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.studies.model_factors import Factors
from rcnb.studies.validation_trials import Statistics, Tests, Trial, statistics

FOLDS = 10
_MOST_STEPS = 200
_NUDGE = 1e-7  # of a coefficient, for its slope
_DISTINCT = 1e-5  # slopes that are nearer to parallel than this cannot be told apart

_NOT_ONE_VALUE = Text(
    "{name} cannot be fitted, as it has no one value for all the tests. Fit a coefficient: an input with a default, or "
    "one that --set starts from.",
    "{name} はすべての実験に共通の値をもたないため、同定できません。既定値のある入力か、--set で初期値を与えた入力を指定してください。",
)
_TOO_FEW = Text(
    "A fit of {names} needs at least {least} tests with a result, and there are {n}.",
    "{names} の同定には結果のある実験が {least} 件以上必要ですが、{n} 件しかありません。",
)
_NO_EFFECT = Text(
    "{name} cannot be fitted, as a small change of it moves no prediction. If it acts only at other values, start "
    "from one with --set.",
    "{name} をわずかに変えても計算値が変わらないため、同定できません。別の値で影響する場合は、--set で初期値を与えてください。",
)
_NOT_DISTINCT = Text(
    "These tests cannot tell {names} apart: a change of one is undone by the others. Fit fewer.",
    "これらの実験では {names} を区別できません（一方の変化を他方で打ち消せます）。同定する係数を減らしてください。",
)
_TOO_FEW_FOLDS = Text(
    "Holding out by {by} leaves too few tests to fit to: {n} without {group}.",
    "{by} ごとに除くと、同定に使える実験が足りません（{group} を除くと {n} 件）。",
)
_AT_A_LIMIT = Text(
    "{name} stopped at the end of its allowed range, so the tests do not set it.",
    "{name} は許容範囲の端で止まっており、実験から決まった値ではない。",
)
_STOPPED = Text(
    "The fit stopped short of a best value: further on the formula jumps, or gives no result for some test.",
    "同定は最適値に達する前に止まった。その先では算定式が不連続になるか、結果の得られない実験がある。",
)


class Fit(NamedTuple):
    """`values` are the coefficients, in their documented units. The statistics are of test/predicted."""

    values: dict[str, float]
    standard_errors: dict[str, float]
    start: dict[str, float]
    n: int
    mean: float
    cov: float
    held_out: Statistics  # each test is predicted by a fit that did not see it
    folds: int
    factors: Factors | None = None  # of the fitted model, from the held-out tests


class Fitted(NamedTuple):
    fit: Fit
    trial: Trial  # the model with the fitted values, on the tests that they were fitted to
    held_out: Any  # the ratio of each test
    remarks: list[Text]


_Errors = Callable[[Any], Any]  # from the coefficients to ln(test/predicted)


class _Problem(NamedTuple):
    errors: _Errors
    start: Any
    low: Any
    high: Any

    @property
    def sizes(self) -> Any:
        """What counts as a large change of each coefficient."""
        return np.where(self.start == 0, np.minimum(self.high - self.low, 1), abs(self.start))

    def slopes(self, values: Any, errors: Any) -> Any:
        """A column for each coefficient, over its size."""
        columns = []
        for change in np.diag(_NUDGE * self.sizes):
            slope = (self.errors(values + change) - errors) / _NUDGE
            if np.isnan(slope).any():  # at a limit
                slope = (errors - self.errors(values - change)) / _NUDGE
            columns.append(np.nan_to_num(slope))
        return np.stack(columns, axis=1)

    def free_slopes(self, values: Any, errors: Any) -> Any:
        """Zero for a coefficient that presses against its limit."""
        slopes = self.slopes(values, errors)
        uphill = slopes.T @ errors
        return np.where(((values <= self.low) & (uphill > 0)) | ((values >= self.high) & (uphill < 0)), 0, slopes)

    def among(self, tests: Any) -> "_Problem":
        return self._replace(errors=lambda values: self.errors(values)[tests])


def _least_squares(problem: _Problem) -> Any:
    """By Levenberg and Marquardt. No step is taken that would leave a test without a result."""
    values, damping = problem.start, 1e-6
    errors = problem.errors(values)
    for _ in range(_MOST_STEPS):
        slopes = problem.free_slopes(values, errors)
        normal, uphill = slopes.T @ slopes, slopes.T @ errors
        while True:
            step = np.linalg.lstsq(normal + damping * np.diag(normal.diagonal()), -uphill, rcond=None)[0]
            if abs(step).max() < 1e-8:
                return values
            tried = np.clip(values + step * problem.sizes, problem.low, problem.high)
            tried_errors = problem.errors(tried)
            if tried_errors @ tried_errors < errors @ errors:
                break
            damping *= 10
        values, errors, damping = tried, tried_errors, damping / 10
    return values


def _start(tests: Tests, name: str, used: Any) -> float:
    definition = tests.evaluation.definition
    numeric = [key for key, spec in definition.inputs.items() if not spec.symbol.choices]
    if name not in numeric:
        raise InputError(
            unknown(Text("input of {model}", " {model} の入力").fill(model=definition.name), name, numeric)
        )
    values = tests.each(tests.evaluation[name])[used]
    if not (values == values[0]).all():
        raise InputError(_NOT_ONE_VALUE.fill(name=name))
    return float(values[0])


def _check_distinct(names: Sequence[str], slopes: Any) -> None:
    lengths = np.linalg.norm(slopes, axis=0)
    for name, length in zip(names, lengths, strict=True):
        if length < 1e-7:
            raise InputError(_NO_EFFECT.fill(name=name))
    if np.linalg.svd(slopes / lengths, compute_uv=False)[-1] < _DISTINCT:
        raise InputError(_NOT_DISTINCT.fill(names=", ".join(names)))


def _folds(tests: Tests, used: Any, least: int) -> list[Any]:
    """The tests that are held out together: each series, or else a tenth, drawn with a fixed seed."""
    if not tests.folds_by:
        order = np.random.RandomState(0).permutation(np.flatnonzero(used))  # its stream never changes
        return [np.isin(np.arange(used.size), order[fold::FOLDS]) for fold in range(min(FOLDS, order.size))]
    for group, among in tests.series:
        left = int((used & ~among).sum())
        if left < least:
            raise InputError(_TOO_FEW_FOLDS.fill(by=tests.folds_by, group=group, n=left))
    return [among & used for _, among in tests.series if (among & used).any()]


def _remarks(names: Sequence[str], problem: _Problem, values: Any) -> list[Text]:
    at_a_limit = (values <= problem.low) | (values >= problem.high)
    remarks = [_AT_A_LIMIT.fill(name=name) for name, stopped in zip(names, at_a_limit, strict=True) if stopped]
    errors = problem.errors(values)
    slopes = problem.free_slopes(values, errors)
    gain = slopes @ np.linalg.lstsq(slopes, errors, rcond=None)[0]  # what a straight step could still take off
    if gain @ gain > 0.01 * errors @ errors + 1e-10 * errors.size:
        remarks.append(_STOPPED)
    return remarks


def fit(tests: Tests, names: Sequence[str]) -> Fitted:
    """Fits inputs of the first model, from their present values, on the tests for which it has a result there."""
    model, definition = tests.trials[0], tests.evaluation.definition
    used = np.isfinite(model.ratios)
    if used.sum() < len(names) + 2:
        raise InputError(_TOO_FEW.fill(names=", ".join(names), least=len(names) + 2, n=used.sum()))
    start = np.array([_start(tests, name, used) for name in names])

    def evaluated(values: Any) -> Evaluation:
        return tests.evaluation.vary(**dict(zip(names, values, strict=True)))

    def errors(values: Any) -> Any:
        predicted = tests.each(evaluated(values)[definition.answer.name])
        return np.log(tests.measured / np.where(predicted > 0, predicted, np.nan))

    everyone = _Problem(errors, start, *np.array([definition.inputs[name].limits for name in names], float).T)
    problem, folds = everyone.among(used), _folds(tests, used, len(names) + 1)
    values = _least_squares(problem)
    left = problem.errors(values)
    slopes = problem.slopes(values, left)
    _check_distinct(names, slopes)
    variances = np.linalg.inv(slopes.T @ slopes).diagonal() * (left @ left) / (left.size - len(names))

    held_out = np.full(used.size, np.nan)
    for fold in folds:
        held_out[fold] = np.exp(errors(_least_squares(everyone.among(used & ~fold))))[fold]
    trial = tests.trial(evaluated(values), model.name, "model")
    trial = trial._replace(ratios=np.where(used, trial.ratios, np.nan))
    own = statistics(trial.ratios)
    found = Fit(
        values=dict(zip(names, values.tolist(), strict=True)),
        standard_errors=dict(zip(names, (np.sqrt(variances) * problem.sizes).tolist(), strict=True)),
        start=dict(zip(names, start.tolist(), strict=True)),
        n=own.n,
        mean=own.mean,
        cov=own.cov,
        held_out=statistics(held_out),
        folds=len(folds),
    )
    return Fitted(found, trial, held_out, _remarks(names, problem, values))
