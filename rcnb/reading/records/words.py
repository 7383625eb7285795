"""The words of a test record's headers, and the doubts that its reading can raise."""

from typing import NamedTuple

from rcnb.core.text import Text
from rcnb.reading.rules import QUALIFIES, STOPS, Rule
from rcnb.reading.vocabulary import listed


class Signal(NamedTuple):
    option: str
    word: Text
    unit: str
    likely_units: tuple[str, ...]
    stems: tuple[str, ...]  # anywhere in a header
    words: tuple[str, ...]  # as a whole word
    letters: str  # as the whole header, perhaps with a digit


DISPLACEMENT = Signal(
    "x", Text("displacement", "変位"), "mm", listed("mm, cm, in, 0.01 mm"),
    listed("disp, defl, deform, stroke, extension, elongation, lvdt, delta, δ, weg, verschiebung, verformung, "
           "déplacement, deplacement, 変位, 変形, たわみ, ストローク"),
    (), "xdu",
)  # fmt: skip
LOAD = Signal(
    "y", Text("load", "荷重"), "kN", listed("kN, tf, kgf, lbf, 10 kN"),
    listed("load, force, shear, kraft, 荷重, せん断力, 剪断力, 断力, 水平力, 反力"), ("last",), "ypfqv",
)  # fmt: skip

# Beyond those of every table. Most are of other kinds, and are here so that they are not taken for mm or kN.
UNITS = listed(
    "μm, um, s, sec, ms, min, hz, 秒, μ, με, ue, μm/m, um/m, mrad, v, mv, mv/v, t, ton, tons, kg, lb, lbs, °c, "
    "mm/s, mm/min, kn/s, n/s, m/s2"
)
# These say where a gauge is or what it is, and nothing of its scale.
PLAIN_WORDS = listed(
    "top, tip, mid, midspan, span, centre, center, base, end, left, right, east, west, north, south, lateral, horizontal, "
    "vertical, applied, standard, measured, total, at, of, the, beam, column, wall, actuator, jack, ram, crosshead, position, "
    "cell, gauge, gage, sensor, transducer, ch, channel, kanal, no, "
    "水平, 鉛直, 頂部, 先端, 中央, 柱頭, 載荷点, 載荷, 加力点, 加力, 層間, 層, 柱, 梁, 左, 右, 東, 西, 南, 北, 計, 量, 値, "
    "ロードセル, ジャッキ"
)
SUMMARIES = listed(
    "max, maximum, min, minimum, mean, av, ave, avg, average, total, sum, 最大, 最大値, 最小, 最小値, 平均, 平均値, 合計"
)

UNCLEAR_COLUMN = Rule(
    "record-column", STOPS, "No column, or more than one, can be a record's displacement or its load.",
    Text(
        "it is not clear which column is the {word}. Give --x COLUMN --y COLUMN, by heading or number{twice}.{columns}",
        "{word}の列を判別できません。--x 列 --y 列 を見出しか列番号で{twice}指定してください。{columns}",
    ),
)  # fmt: skip
UNKNOWN_UNIT = Rule(
    "record-unit", STOPS, "A record's column has a unit of another kind, two units, a multiplier, or only an unknown one.",
    Text(
        "{place} is in {unit}, which is not one plain unit of {word}.",
        "{place}の単位 {unit} は、{word}の単位として一意に換算できません。",
    ),
)  # fmt: skip
NO_UNIT = Rule(
    "record-no-unit", QUALIFIES, "A record's column names no unit. It is read in mm or kN.",
    Text("The {place} names no unit, and is taken to be in {unit}.", "{place}に単位がないため {unit} とみなした。"),
)  # fmt: skip
UNKNOWN_WORD = Rule(
    "record-word", QUALIFIES, "A record's column has an unknown word beside a known unit.",
    Text(
        "In the heading of {place}, {words} is not understood. The column is read as the {word} in {unit}.",
        "{place}の見出しの {words} は解釈できないため、{unit} 単位の{word}として読んだ。",
    ),
)  # fmt: skip
UNIT_IN_TITLE = Rule(
    "record-title", QUALIFIES, "A line above a record's headings has a multiplier, or states another unit.",
    Text(
        "Row {row} says {words}, which is not applied: {place} is read in {unit}.",
        "{row} 行目の {words} は適用せず、{place}は {unit} 単位として読んだ。",
    ),
)  # fmt: skip
ANOTHER_RECORD = Rule(
    "two-records", STOPS, "Other headings stand among a record's readings.",
    Text(
        "{place} starts another table, headed {headings}. Keep one record to a file or sheet.",
        "{place}から別の表（見出し {headings}）が始まっています。1つのファイルまたはシートには記録を1つにしてください。",
    ),
)  # fmt: skip
