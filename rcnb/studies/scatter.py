"""How sure the answer is: a Monte Carlo run over the scatter that the user states."""

import math
from collections import Counter
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale, computed_text
from rcnb.graphics.chart import Chart
from rcnb.graphics.style import RED
from rcnb.studies.study import Study, answers, scaled
from rcnb.views import markdown as md

_MOST_SAMPLES = 1_000_000


_IMPOSSIBLE = Text(
    "{name} = {value!r} is impossible. Allowed: {allowed}.",
    "{name} = {value!r} は指定できません。許容範囲: {allowed}。",
)
_METHOD = Text(
    "CoV of the inputs: {stated}. Test/predicted of the model: mean {mean:g}, CoV {cov:g}%. "
    "All are as you stated, lognormal and independent. Seed {seed}.",
    "入力の変動係数: {stated}。モデルの実験値/計算値: 平均 {mean:g}、変動係数 {cov:g}%。"
    "いずれも利用者の指定値で、互いに独立な対数正規分布とします。シード {seed}。",
)
_ON_TOP = Text(
    "Worked out from other inputs, so that their own scatter comes on top of what those give them: {names}.",
    "他の入力から計算される次の入力には、元の入力によるばらつきに加えて、指定のばらつきを与えています: {names}。",
)
_NO_EFFECT = Text(
    "The scatter of {names} has no effect on {answer} in this case.",
    "このケースでは、{names} のばらつきは {answer} に影響しません。",
)
_LOST = Text(
    "> ⚠ **{count:,} samples had no result.** The statistics leave them out, and they may be the worst.",
    "> ⚠ **{count:,} 件の標本には結果がありません**。統計量はそれらを除いた値で、危険側のおそれがあります。",
)


def _check(member: Evaluation, cov: Any, model: tuple[Any, Any], samples: Any, seed: Any) -> None:
    definition = member.definition
    numeric = [name for name, spec in definition.inputs.items() if not spec.symbol.choices]
    if not isinstance(cov, Mapping):
        message = Text(
            'The scatter must be a mapping such as {{"fc": 0.15}}, not {typed!r}.',
            'ばらつきは {{"fc": 0.15}} のような辞書で指定してください: {typed!r}',
        )
        raise InputError(message.fill(typed=cov))
    for name in cov:
        if name not in numeric:
            raise InputError(
                unknown(Text("input of {model}", " {model} の入力").fill(model=definition.name), name, numeric)
            )
        if not np.any(np.abs(member[name]) > 0):
            message = Text(
                "{name} is zero or has no value in this case, so a CoV gives it no scatter.",
                "このケースでは {name} が0か値なしのため、変動係数ではばらつきを与えられません。",
            )
            raise InputError(message.fill(name=name))
    for name, value in [*cov.items(), ("the model", model[1])]:
        if not (isinstance(value, Real) and 0 <= float(value) <= 1):
            what = Text("The CoV of {name}", "{name} の変動係数").fill(name=name)
            allowed = Text("a fraction from 0 to 1, such as 0.15", "0～1 の比（例: 0.15）")
            raise InputError(_IMPOSSIBLE.fill(name=what, value=value, allowed=allowed))
    if not (isinstance(samples, Integral) and 100 <= int(samples) <= _MOST_SAMPLES):
        allowed = Text("a whole number, 100 to {most:,}", "100～{most:,} の整数").fill(most=_MOST_SAMPLES)
        raise InputError(_IMPOSSIBLE.fill(name="samples", value=samples, allowed=allowed))
    if not (isinstance(seed, Integral) and int(seed) >= 0):
        raise InputError(
            _IMPOSSIBLE.fill(name="seed", value=seed, allowed=Text("a whole number, 0 or more", "0以上の整数"))
        )
    if not (isinstance(model[0], Real) and 0.1 <= float(model[0]) <= 10):
        raise InputError(_IMPOSSIBLE.fill(name="model_mean", value=model[0], allowed=Text("0.1 to 10", "0.1～10")))


def _without_effect(member: Evaluation, factors: Mapping[str, Any], found: Any) -> list[str]:
    """The inputs without whose scatter every sample is the same."""
    idle = []
    for name, own in factors.items():
        without = answers(scaled(member, {**factors, name: np.ones(len(own))}))
        if (own != 1).any() and np.allclose(without, found, rtol=1e-12, atol=0, equal_nan=True):
            idle.append(name)
    return idle


def _warned(copies: Evaluation, worked_out: list[str]) -> Any:
    """The samples with a warning. That a scattered input differs from its own formula is intended, and is none."""
    formulas = {f"{name}_calc" for name in worked_out}
    warned = np.zeros(copies.shape, bool)
    for found in copies.findings:
        if found.severity == "warning" and formulas.isdisjoint(found.names):
            warned |= found.where
    return warned.any(axis=1)


def _factors(what: str, cov: float, samples: int, seed: int) -> Any:
    """Lognormal with a mean of 1, so never negative. Each input has a stream of its own, whatever the others are."""
    sigma = math.sqrt(math.log1p(float(cov) ** 2))
    return np.random.default_rng([int(seed), *what.encode()]).lognormal(-(sigma**2) / 2, sigma, samples)


def _reasons(copies: Evaluation, lost: Any, say: Locale) -> list[str]:
    """Each cause of a lost sample with its count, in the words of the first sample that it struck."""
    counts: Counter[str] = Counter()
    left = lost.copy()
    for severity in ("error", "warning"):
        for found in (one for one in copies.findings if one.severity == severity):
            where = np.broadcast_to(found.where, copies.shape) & left[:, None]
            if where.any():
                struck = where.any(axis=1)
                counts[found.say(copies, int(where.argmax()), say)] = int(struck.sum())
                left &= ~struck
    line = Text("{n:,}, as in: {message}", "{n:,} 件。例: {message}")
    return [md.sentence(say(line.fill(n=n, message=text)), copies.definition, say) for text, n in counts.most_common()]


class Scatter(Study):
    """`mean`, `cov`, `fractile` (5%) and `upper_fractile` (95%) are of the samples that had a result.

    `failed` counts the others, which are NaN in `values`.
    """

    def __init__(
        self,
        member: Evaluation,
        cov: Mapping[str, float],
        model: tuple[float, float],
        samples: int,
        seed: int,
        say: Locale,
    ) -> None:
        definition, answer = member.definition, member.definition.answer
        _check(member, cov, model, samples, seed)
        factors = {name: _factors(name, one, samples, seed) for name, one in cov.items()}
        copies = scaled(member, factors) if factors else member.changed({}, np.arange(samples)[:, None])
        self.values = answers(copies) * model[0] * _factors("the model", model[1], samples, seed)
        lost = np.isnan(self.values)
        good, self.failed = self.values[~lost], int(lost.sum())
        reasons = _reasons(copies, lost, say)
        if good.size < 2 or not good.any():
            message = Text(
                "{failed:,} of {samples:,} samples have no result, and the rest no scatter.",
                "{samples:,} 件の標本のうち {failed:,} 件には結果がなく、残りにはばらつきがありません。",
            )
            raise InputError(message.fill(failed=self.failed, samples=samples))
        self.mean, self.cov = float(good.mean()), float(good.std(ddof=1) / good.mean())
        self.fractile, self.upper_fractile = np.quantile(good, [0.05, 0.95]).tolist()
        worked_out = [name for name in cov if name in definition.steps and not member.given[name].all()]
        warned = int((_warned(copies, worked_out) & ~lost).sum())

        def amount(value: float) -> str:
            return computed_text(value, answer.unit, say)

        chart = Chart(say, (f"{say(answer.meaning)} {answer.name}", answer.unit), (say("samples", "標本数"), ""))
        tallest = chart.histogram(good, say("with a result", "結果のある標本"))
        chart.line(self.fractile, [0, tallest], say("5% fractile", "5%値"), RED, "dash")
        chart.mark(member.row(0)[answer.name], 0)
        rows = [
            [say("Samples", "標本数"), f"{samples:,}"],
            [say("With no result", "結果のない標本"), f"{self.failed:,}"],
            [say("With a warning", "警告のある標本"), f"{warned:,}"],
            [say("Mean", "平均"), amount(self.mean)],
            [say("CoV", "変動係数"), f"{self.cov:.1%}"],
            [say("**5% fractile**", "**5%値**"), f"**{amount(self.fractile)}**"],
            [say("95% fractile", "95%値"), amount(self.upper_fractile)],
        ]
        stated = ", ".join(f"{name} {100 * one:g}%" for name, one in cov.items()) or "–"
        method = [_METHOD.fill(stated=stated, mean=model[0], cov=100 * model[1], seed=seed)]
        if worked_out:
            method.append(_ON_TOP.fill(names=", ".join(worked_out)))
        blocks: list[str | Chart] = [md.table(["", md.label(answer.name)], "lr", rows)]
        blocks += [md.label(say(text)) for text in method]
        if idle := _without_effect(member, factors, answers(copies)):
            blocks.append("> ⚠ " + md.label(say(_NO_EFFECT.fill(names=", ".join(idle), answer=answer.name))))
        blocks.append(chart)
        if self.failed:
            blocks += [say(_LOST.fill(count=self.failed)), md.bullets(reasons)]
        super().__init__("scatter", blocks)
