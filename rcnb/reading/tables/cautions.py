"""Rows that are read as the manual says, and may yet mean a weaker member. Each is told on the terminal, its sheet and
the summary."""

import numpy as np

from rcnb.core.entry import Entry, Grade
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.reading.tables.trail import Trail, lines_of

_NO_FACTOR = Text(
    "The {meaning} is empty for this case, though others have one, and was not applied.",
    "{meaning}は他のケースには入力があるが、このケースでは空欄であり、適用していない。",
)
_NO_FACTOR_LINES = Text(
    "{name} is empty, and so is not applied, in {lines}. Other cases have one.",
    "{name} は{lines}で空欄のため適用していません。他のケースには入力があります。",
)
_ROUND_BARS = Text(
    "The bars {bars} are round, and the grade {grade} is one of deformed bars. Round bars may be weaker.",
    "{bars} は丸鋼であるが、種別 {grade} は異形鉄筋のものである。丸鋼の強度はこれより低いおそれがある。",
)
_ROUND_BARS_LINES = Text(
    "Round bars have the grade of deformed ones in {lines}. If they are weaker, give them a column of their own.",
    "{lines}では丸鋼に異形鉄筋の種別を適用しています。強度が異なる場合は別の列で指定してください。",
)


def _empty_factors(trail: Trail, ev: Evaluation) -> list[Text]:
    """A factor that was merged over the rows stands in the first alone, once the table is saved as text."""
    definition, said = trail.definition, []
    for name in trail.columns:
        if name == "demand" or name not in definition.check_inputs:
            continue
        found = ev.entries[name]
        rows = np.flatnonzero(~found.given).tolist()
        if rows and (found.values > 1).any():
            for row in rows:
                trail.cautions.setdefault(row, []).append(_NO_FACTOR.fill(meaning=definition.symbols[name].meaning))
            said.append(_NO_FACTOR_LINES.fill(name=name, lines=lines_of(trail.layout, rows)))
    return said


def _shared_grades(trail: Trail, ev: Evaluation) -> Entry | None:
    """The grades of a column that holds for all the bars, if there is one."""
    steels = [name for name in trail.columns if trail.definition.inputs[name].grade == "steel"]
    if len(steels) < 2 or len({trail.columns[name][0] for name in steels}) > 1:
        return None
    return ev.entries[steels[0]]


def _round_bars(trail: Trail, ev: Evaluation) -> list[Text]:
    grades, rows = _shared_grades(trail, ev), set()
    if grades is None or grades.units is None:
        return []
    for found in ev.entries.values():
        if found.bars is None:
            continue
        for row, (bars, grade) in enumerate(zip(found.bars, np.broadcast_to(grades.units, ev.shape), strict=True)):
            is_deformed = isinstance(grade, Grade) and not grade.upper().startswith("SR")
            if is_deformed and bars and any(group.is_round for group in bars.groups):
                trail.cautions.setdefault(row, []).append(_ROUND_BARS.fill(bars=bars.text, grade=grade))
                rows.add(row)
    return [_ROUND_BARS_LINES.fill(lines=lines_of(trail.layout, sorted(rows)))] if rows else []


def note_cautions(trail: Trail, ev: Evaluation) -> list[Text]:
    """Add each row's cautions to the trail. Gives the lines for the terminal."""
    return _empty_factors(trail, ev) + _round_bars(trail, ev)
