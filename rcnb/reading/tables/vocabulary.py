"""The words of a table that are no input of any model. Those of inputs are in `core.glossary` and with each model."""

from rcnb.core.headers import HeaderWords


def _listed(words: str) -> tuple[str, ...]:
    return tuple(words.split(", "))


# The likely ones in order of preference. They also pass through, as a report's title block wants `member`.
CASE = HeaderWords(
    sure=_listed("case name, case id, case no, ケース, ケース名, ケース番号, 検討ケース"),
    likely=_listed(
        "member, member name, member id, 部材名, 部材, 部材番号, 部材記号, specimen, 試験体, 試験体名, 供試体, 供試体名, "
        "name, 名称, 名前, 符号, column, column id, column no, 柱, 柱名, 柱番号, 柱符号, pier, 橋脚, "
        "beam, 梁, 梁名, slab, joint, mark, label, id, no, nr, 番号, "
        "部材符号, 梁符号, 断面名, 床版, 床版名, 接合部, 接合部名, 施設名, deck, tank, 水槽, 水槽名, タンク, タンク名, 池名"
    ),
)

# Headers that are a letter away from an input, and mean something else.
HARMLESS = _listed(
    "no, nr, num, id, note, notes, date, data, lab, low, raw, site, stop, steel, est, test, exp, location"
)
UNIT_COLUMN = _listed("unit, units, 単位, einheit")
TOTALS = _listed(
    "total, totals, sum, subtotal, grand total, summe, gesamt, 合計, 小計, 総計, 計, average, 平均, 平均値"
)
NO_STEEL = _listed("none, no, nil, なし, 無し, 無")
DITTO = _listed("〃, 同上, ditto")
SAME_AS_LEFT = "同左"
GRADE_NUMBERS = _listed("235, 295, 295A, 295B, 345, 390, 490, 685, 785, 1275")  # of the steels in use in Japan

# The parts into which a schedule may split one set of bars.
BAR_PARTS = {
    "bars": _listed("径・本数, 本数・径, 本数-径, 径×本数, 本数×径, 配筋, 径・間隔, 径・ピッチ, 径@間隔, 径@ピッチ"),
    "size": _listed("径, 呼び名, 呼び径, 鉄筋径, size, bar size, diameter, dia"),
    "count": _listed("本数, 脚数, number, count, legs"),
    "hoops": _listed("組数"),
    "spacing": _listed("間隔, ピッチ, 配置間隔, spacing, pitch, s, sw, sv, ss"),
}

# A heading that says whose dimensions stand under it.
MEMBERS = (_listed("柱, column"), _listed("梁, はり, beam"))
ACCESSORIES = _listed(
    "フランジ, ハンチ, 開口, 圧縮鉄筋, 圧縮側, 舗装, 底版, 頂版, 屋根, "
    "圧縮主筋, ひび割れ, ひびわれ, crack, flange, haunch, opening, compression"
)

# A survey: where a member stands, what may say so, and what tells its segments apart.
PLACES = _listed(
    "storey, story, floor, level, 階, 層, 棟, 棟名, 建物, 建物名, 通り, 通り芯, x通り, y通り, 構面, 面, 測定面, 調査面, 方向, "
    "測定方向, building, block, grid, gridline, face, direction"
)
DOUBTFUL_PLACES = _listed("位置, 場所, 柱位置, 箇所, location, position, side")
HEIGHTS = _listed(
    "上, 中, 下, 上部, 中部, 下部, 中央, 中央部, 上端, 下端, 柱頭, 柱脚, top, middle, mid, bottom, head, foot"
)
SEGMENT_NUMBERS = _listed("測点, 測点番号, 測点no, 測定点, 区間, 区間番号, 区間no, segment, segment no, point, station")
SEGMENT_HEIGHTS = _listed("測定高さ, 測定高, 測定位置, z")

# How each kind of sectional force is written, by its unit. Axial force and torsion are no model's demand by default.
ACTIONS = {
    "kN": r"せん断|[Ss]hear|^[VQS](?![a-z]{3})",
    "kN*m": r"曲げ|モーメント|[Mm]oment|^M(?![a-z]{3})",
    "": r"軸(方向)?力|ねじり|[Aa]xial|[Tt]orsion|^[NT](?![a-z]{3})",
}
# Within a header, these say that a force is a strength or a test result, or no force at all.
NOT_A_DEMAND = _listed(
    "耐力, 強度, 許容, 実験, 試験, 破壊, 計算値, ひび割れ, 降伏, 最大荷重, 終局荷重, 軸, ねじり, 比, 係数, 率, ケース, 番号, "
    "二次, 2次, capacity, strength, resistance, allowable, test, exp, measured, failure, peak, cracking, yield, predicted, "
    "calculated, axial, torsion, ratio, factor, case, combination, no, id, inertia, plate, area, point, type, rate"
)
FACTORS = _listed("FS, Fs, FoS, FOS, SF, phi, PHI, Phi, 1+i")
FACTOR_WORDS = _listed("係数, 安全率, 割増, 割り増, 低減率, 衝撃, factor, safety, impact")
PHYSICAL_FACTORS = _listed(
    "ヤング, 弾性, クリープ, 膨張, 断面係数, 摩擦, 変動, 形状, 等価, 補正, 地域, 土圧, 透水, creep, shape, size, friction, scale"
)
