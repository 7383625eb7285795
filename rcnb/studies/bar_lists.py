"""The bars that `rcnb choose` may take: the user's list, or a usual one."""

import re
from typing import Any, NamedTuple

import numpy as np

from rcnb.core import entry
from rcnb.core.arithmetic import over, under
from rcnb.core.bars import Bars
from rcnb.core.definition import Input
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text

_SIZES = (10, 13, 16, 19, 22, 25)
_SPACINGS = (100, 125, 150, 200, 250, 300)
_LEAST_STIRRUPS = 0.0015

_STIRRUPS = Text(
    "The list: 2, 4 or 6 legs of D10 to D25, at 100, 125, 150, 200, 250 or 300 mm.",
    "候補: D10～D25 の2本、4本、6本、間隔 100、125、150、200、250、300 mm。",
)
_STIRRUP_RULES = Text(
    "{words} Their ratio is at least 0.0015, and their spacing at most d/2. Those two limits are the JSCE's, from memory.",
    "{words}鉄筋比は 0.0015 以上、間隔は d/2 以下とした。この2つの制限は土木学会によるが、記憶に基づく。",
)
_ONE_FACE = Text(
    "The list: D10 to D25 at 100, 125, 150, 200, 250 or 300 mm. No rule of detailing is applied.",
    "候補: D10～D25、間隔 100、125、150、200、250、300 mm。構造細目は考慮していない。",
)
_BOTH_FACES = Text(
    "The list: D10 to D25 on both faces, at 100, 125, 150, 200, 250 or 300 mm. No rule of detailing is applied.",
    "候補: D10～D25 の両面配筋、間隔 100、125、150、200、250、300 mm。構造細目は考慮していない。",
)
_YOURS = Text(
    "The list is yours, of {count} bars. No rule of detailing is applied.",
    "候補は指定された {count} 通り。構造細目は考慮していない。",
)
_NO_USUAL_LIST = Text(
    'There is no usual list for {name}, as the bars must fit the section. Give yours, as in --among "4-D25,4-D29,6-D29".',
    '{name} は断面に収まる配筋が部材ごとに異なるため、既定の候補がありません。--among "4-D25,4-D29,6-D29" のように指定してください。',
)
_NO_BARS = Text(
    "--among takes bars with commas between, such as {example}. {word!r} is none.",
    "--among には {example} のような配筋をカンマ区切りで指定します。{word!r} は配筋ではありません。",
)


class BarList(NamedTuple):
    bars: list[Bars]  # the least steel first; of equal amounts, the wider spacing
    words: Text  # what the list is
    has_stirrup_rules: bool = False

    def allowed(self, cases: Evaluation, name: str) -> Any:
        """`cases` has a row for each member, and a column for each of the bars."""
        if not self.has_stirrup_rules:
            return np.True_
        spacings = np.array([one.spacing for one in self.bars])
        return ~under(cases.values[name], _LEAST_STIRRUPS) & ~over(spacings, cases.values["d"] / 2)


def _lightness(bars: Bars) -> tuple[float, float]:
    spacing = bars.spacing or 1
    return round(bars.area / spacing, 9), -spacing


def _read(spec: Input, words: list[str]) -> list[Bars]:
    found = []
    for word in dict.fromkeys(words):
        read = entry.read(spec, word)
        if read.problems is not None:
            raise InputError(read.problems.item())
        if read.bars is None:
            example = '"2-D13@150,2-D16@200"' if spec.bars and spec.bars.spaced else '"4-D25,4-D29"'
            raise InputError(_NO_BARS.fill(example=example, word=word))
        found.append(read.bars.item())
    return sorted(found, key=_lightness)


def bar_list(spec: Input, among: str | None, has_depth: bool) -> BarList:
    """`among` has commas between. `has_depth` says that the model has an effective depth d."""
    assert spec.bars
    if among is not None:
        bars = _read(spec, [word.strip() for word in re.split("[,，、]", among) if word.strip()] or [among])
        return BarList(bars, _YOURS.fill(count=len(bars)))
    if not spec.bars.spaced:
        raise InputError(_NO_USUAL_LIST.fill(name=spec.symbol.name))
    counts, words = [""], _ONE_FACE
    if spec.bars.legs:
        counts, words = ["2-", "4-", "6-"], _STIRRUPS
    elif spec.bars.faces:
        counts, words = ["2-"], _BOTH_FACES
    bars = _read(spec, [f"{count}D{size}@{spacing}" for count in counts for size in _SIZES for spacing in _SPACINGS])
    if spec.bars.legs and has_depth and not spec.symbol.unit:
        return BarList(bars, _STIRRUP_RULES.fill(words=words), has_stirrup_rules=True)
    return BarList(bars, words)
