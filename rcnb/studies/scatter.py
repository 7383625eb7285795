"""How sure the answer is: a Monte Carlo run over the scatter that the user states."""

import math
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation
from rcnb.core.units import Locale, computed_text
from rcnb.graphics.chart import Chart
from rcnb.graphics.style import RED
from rcnb.studies.study import Study, answers, scaled
from rcnb.views import markdown as md

_MOST_SAMPLES = 1_000_000


def _factors(what: str, cov: object, samples: int, seed: int) -> Any:
    """Lognormal with a mean of 1, so never negative. Each input has a stream of its own, whatever the others are."""
    if not (isinstance(cov, int | float) and 0 <= cov <= 1):
        raise InputError(f"The CoV of {what} = {cov!r} is impossible. Allowed: a fraction from 0 to 1, such as 0.15.")
    sigma = math.sqrt(math.log1p(cov**2))
    return np.random.default_rng([seed, *what.encode()]).lognormal(-(sigma**2) / 2, sigma, samples)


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
    return [say(f"{n:,}, as in: ", f"{n:,} 件。例: ") + md.prose(message) for message, n in counts.most_common()]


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
        numeric = [name for name, spec in definition.inputs.items() if not spec.symbol.choices]
        if not isinstance(cov, Mapping):
            raise InputError(f'The scatter must be a mapping such as {{"fc": 0.15}}, not {cov!r}.')
        for name in cov:
            if name not in numeric:
                raise InputError(unknown(f"input of {definition.name}", name, numeric))
            if not np.any(np.abs(member[name]) > 0):
                raise InputError(f"{name} is zero or has no value in this case, so a CoV gives it no scatter.")
        if not (isinstance(samples, int) and 100 <= samples <= _MOST_SAMPLES):
            raise InputError(f"samples = {samples!r} is impossible. Allowed: a whole number, 100 to {_MOST_SAMPLES:,}.")
        if not (isinstance(seed, int) and seed >= 0):
            raise InputError(f"seed = {seed!r} is impossible. Allowed: a whole number, 0 or more.")
        if not (isinstance(model[0], int | float) and 0.1 <= model[0] <= 10):
            raise InputError(f"model_mean = {model[0]!r} is impossible. Allowed: 0.1 to 10.")

        factors = {name: _factors(name, one, samples, seed) for name, one in cov.items()}
        copies = scaled(member, factors or {numeric[0]: np.ones(samples)})
        self.values = answers(copies) * model[0] * _factors("the model", model[1], samples, seed)
        lost = np.isnan(self.values)
        good, self.failed = self.values[~lost], int(lost.sum())
        reasons = _reasons(copies, lost, say)
        if good.size < 2 or not good.any():
            raise InputError(f"{self.failed:,} of {samples:,} samples have no result, and the rest no scatter.")
        self.mean, self.cov = float(good.mean()), float(good.std(ddof=1) / good.mean())
        self.fractile, self.upper_fractile = np.quantile(good, [0.05, 0.95]).tolist()
        warned = int(((copies.status() == "warning").any(axis=1) & ~lost).sum())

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
        method = say(
            f"CoV of the inputs: {stated}. Test/predicted of the model: mean {model[0]:g}, CoV {100 * model[1]:g}%. "
            f"All are as you stated, lognormal and independent. Seed {seed}.",
            f"入力の変動係数: {stated}。モデルの実験値/計算値: 平均 {model[0]:g}、変動係数 {100 * model[1]:g}%。"
            f"いずれも利用者の指定値で、互いに独立な対数正規分布とします。シード {seed}。",
        )
        blocks: list[str | Chart] = [md.table(["", md.label(answer.name)], "lr", rows), md.prose(method), chart]
        if self.failed:
            blocks.append(
                say(
                    f"> ⚠ **{self.failed:,} samples had no result.** The statistics leave them out, and they may be the worst.",
                    f"> ⚠ **{self.failed:,} 件の標本には結果がありません**。統計量はそれらを除いた値で、危険側のおそれがあります。",
                )
            )
            blocks.append(md.bullets(reasons))
        super().__init__("scatter", blocks)
