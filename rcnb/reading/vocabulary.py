"""The words of a table that are no input of any model. Those of inputs are in `core.glossary` and with each model."""

from rcnb.core.headers import HeaderWords


def listed(words: str) -> tuple[str, ...]:
    return tuple(words.split(", "))


# Units. Products and ratios of a force and a length follow from the first two lists.
FORCE_UNITS = listed("N, kN, MN, daN, kgf, tf, tonf, kip, kips, lbf")
LENGTH_UNITS = listed("mm, cm, m, in, inch, inches, ft")
OTHER_UNITS = listed("Pa, kPa, MPa, GPa, psi, ksi, deg, degree, degrees, rad, percent, pct, %, ‰, °")
NO_UNIT = listed("-, --, ー, 1, ratio, 比, 無次元, 本, 組, nos")
# Other ways to write a unit, which count in brackets and in a row of units. Older tables write kg and t for kgf and tf.
UNIT_SPELLINGS = {
    "t": "tf", "トン": "tf", "t*m": "tf*m", "tm": "tf*m", "t/m2": "tf/m2", "t/cm2": "tf/cm2", "kg/cm2": "kgf/cm2",
    "kg/mm2": "kgf/mm2", "lb/in2": "psi", "k*ft": "kip*ft", "k*in": "kip*in", "lb*ft": "lbf*ft", "lb*in": "lbf*in",
    "in.": "in", '"': "in", "ミリ": "mm", "センチ": "cm", "メートル": "m",
}  # fmt: skip
# In any letter case, these name an end, an axis or a load, and are no units. k may be kips, and t tons.
SHORT_WORDS = listed(
    "i, j, ij, l, r, c, x, y, z, xx, yy, zz, xy, xz, yz, d, e, g, q, s, u, w, dl, ll, el, eq, ex, ey, wl, ed, sd, max, min"
)
UNIT_SYSTEMS = listed("SI, metric, SI単位, SI単位系")
UNIT_COLUMN = listed("unit, units, 単位, einheit")
# What advice lists where a unit cannot be told, by the documented one.
LIKELY_UNITS = {
    "kN": listed("N, kN, tf, kip"),
    "kN*m": listed("N*mm, kN*m, tf*m, kip*ft"),
    "mm": listed("mm, cm, m, in"),
    "mm2": listed("mm2, cm2, in2"),
    "N/mm2": listed("N/mm2, kgf/cm2, psi, ksi"),
    "deg": listed("deg, rad"),
    "": listed("-, %"),
}

# The likely ones in order of preference. They also pass through, as a report's title block wants `member`.
CASE = HeaderWords(
    sure=listed("case name, case id, case no, ケース, ケース名, ケース番号, 検討ケース"),
    likely=listed(
        "member, member name, member id, 部材名, 部材, 部材番号, 部材記号, specimen, 試験体, 試験体名, 供試体, 供試体名, "
        "name, 名称, 名前, 符号, column, column id, column no, 柱, 柱名, 柱番号, 柱符号, pier, 橋脚, "
        "beam, 梁, 梁名, slab, joint, mark, label, id, no, nr, 番号, "
        "部材符号, 梁符号, 断面名, 床版, 床版名, 接合部, 接合部名, 施設名, deck, tank, 水槽, 水槽名, タンク, タンク名, 池名"
    ),
)

# Headers that are a letter away from an input, and mean something else.
HARMLESS = listed(
    "no, nr, num, id, note, notes, date, data, lab, low, raw, site, stop, steel, est, test, exp, location"
)
TOTALS = listed("total, totals, sum, subtotal, grand total, summe, gesamt, 合計, 小計, 総計, 計, average, 平均, 平均値")
BOTH_FACES = listed("両面, ダブル, double, both faces, each face, EF")  # over the bars of a wall
# Over the tension bars of a beam, these say that the other face is counted too.
SUMMED_FACES = (
    *BOTH_FACES[:4],
    *listed("上下, 合計, 総数, 全数, 全鉄筋, 全主筋, total, sum, top and bottom, top bottom"),
)
NO_STEEL = listed("none, no, nil, なし, 無し, 無")
DITTO = listed("〃, 同上, ditto")
SAME_AS_LEFT = "同左"
GRADE_NUMBERS = listed("235, 295, 295A, 295B, 345, 390, 490, 685, 785, 1275")  # of the steels in use in Japan

# The parts into which a schedule may split one set of bars.
BAR_PARTS = {
    "bars": listed("径・本数, 本数・径, 本数-径, 径×本数, 本数×径, 配筋, 径・間隔, 径・ピッチ, 径@間隔, 径@ピッチ"),
    "size": listed("径, 呼び名, 呼び径, 鉄筋径, size, bar size, diameter, dia"),
    "count": listed("本数, 脚数, number, count, legs"),
    "hoops": listed("組数"),
    "spacing": listed("間隔, ピッチ, 配置間隔, spacing, pitch, s, sw, sv, ss"),
}

# A heading that says whose dimensions stand under it.
MEMBERS = (listed("柱, column"), listed("梁, はり, beam"))
SECTION_WORDS = listed(
    "断面, 寸法, 断面寸法, 部材寸法, 部材断面, 梁断面, 柱断面, section, size, dimensions"
)  # before b×D
ACCESSORIES = listed(
    "フランジ, ハンチ, 開口, 圧縮鉄筋, 圧縮側, 舗装, 底版, 頂版, 屋根, "
    "圧縮主筋, ひび割れ, ひびわれ, crack, flange, haunch, opening, compression"
)

# Where a member stands. Each list is one thing, which two files may call by different words.
STOREYS = listed("storey, story, floor, level, 階, 層, 階名, 層名")
BUILDINGS = listed("棟, 棟名, 建物, 建物名, building, block")
GRID_LINES = listed("通り, 通り芯, 構面, フレーム, フレーム名, grid, gridline")
PLACES = (
    *STOREYS,
    *BUILDINGS,
    *GRID_LINES,
    *listed("x通り, y通り, 面, 測定面, 調査面, 方向, 測定方向, face, direction"),
)
DOUBTFUL_PLACES = listed("位置, 場所, 柱位置, 箇所, location, position, side")
# The parts of one beam, which may have bars of their own.
ZONES = listed(
    "端部, 両端, 中央, 中央部, 左端, 右端, 外端, 内端, 始端, 終端, i端, j端, end, ends, mid, middle, midspan, left, right"
)

# A survey: what tells the segments of a column apart.
HEIGHTS = listed(
    "上, 中, 下, 上部, 中部, 下部, 中央, 中央部, 上端, 下端, 柱頭, 柱脚, top, middle, mid, bottom, head, foot"
)
SEGMENT_NUMBERS = listed("測点, 測点番号, 測点no, 測定点, 区間, 区間番号, 区間no, segment, segment no, point, station")
SEGMENT_HEIGHTS = listed("測定高さ, 測定高, 測定位置, z")

# How each kind of sectional force is written, by its unit. Axial force and torsion are no model's demand by default.
ACTIONS = {
    "kN": r"せん断|[Ss]hear|^[VQS](?![a-z]{3})",
    "kN*m": r"曲げ|モーメント|[Mm]oment|^M(?![a-z]{3})",
    "": r"軸(方向)?力|ねじり|[Aa]xial|[Tt]orsion|^[NT](?![a-z]{3})",
}
# Within a header, these say that a force is a strength or a test result, or no force at all.
NOT_A_FORCE = listed(
    "耐力, 強度, 許容, 実験, 試験, 破壊, 計算値, ひび割れ, 降伏, 最大荷重, 終局荷重, 比, 係数, 率, ケース, 番号, 二次, 2次, 応力度, "
    "capacity, strength, resistance, allowable, test, exp, measured, failure, peak, cracking, yield, predicted, calculated, "
    "ratio, factor, case, combination, combo, no, id, inertia, plate, area, type, rate, stress, strain, span, deformation, "
    "stiffness"
)
NOT_A_DEMAND = (*NOT_A_FORCE, *listed("軸, ねじり, axial, torsion, point"))
FACTORS = listed("FS, Fs, FoS, FOS, SF, phi, PHI, Phi, 1+i, DAF, DLF, DLA, IM")
FACTOR_WORDS = listed("係数, 安全率, 割増, 割り増, 低減率, 衝撃, 増幅, factor, safety, impact, amplification")
IMPACT_WORDS = listed("割増, 割り増, 衝撃, 増幅, 動的, impact, dynamic, amplification, i, DAF, DLF, DLA, IM")
PHYSICAL_FACTORS = listed(
    "ヤング, 弾性, クリープ, 膨張, 断面係数, 摩擦, 変動, 形状, 等価, 補正, 地域, 土圧, 透水, creep, shape, size, friction, scale"
)

# A file of forces. Each list of headers is in order of preference.
FORCE_MEMBERS = listed(
    "elem, element, element no, element id, frame, member no, member label, unique name, beam id, bar, stab, panel, "
    "要素, 要素番号, 要素名, 部材No, 部材ID, 部材名称, パネル"
)
NODES = listed("node, node no, joint, 節点, 節点番号")  # which name a member only where nothing else does
COUNTERS = listed("no, nr, id, 番号, case, case no, case id, case name, ケース, ケース名, ケース番号, 検討ケース")
LOAD_CASES = listed(
    "load case, load case name, 荷重ケース, 荷重ケース名, load combination, 荷重組合せ, 荷重の組合わせ, 荷重組み合わせ, "
    "combination, combo, 組合せ, 組合わせ, 組み合わせ, 組合せケース, OutputCase, LC, L/C, 荷重名, 荷重名称, 荷重種別, 荷重条件, "
    "荷重状態, 検討ケース, 照査ケース, 加力方向, load case no, 荷重ケース番号, 荷重番号, Lastfall, Lastkombination"
)
LOAD_CASE_WORDS = listed("load, case, combo, combination, 荷重, ケース, 組合")  # anywhere in its header
STATIONS = listed("位置, 箇所, 端, 材端, 着目点, 距離, location, position, station, part, end, sec, distance, x, dx")
# What the header of a force may say besides its kind, its axis and its end.
FORCE_WORDS = listed(
    "せん断, 剪断, 曲げ, モーメント, 軸, 力, 方向, 断面, 応力, 荷重, 設計, 用, 作用, 値, 絶対, 節点, 接合部, 部材, 周り, 回り, "
    "面内, 鉛直, 水平, の, 常時, 地震時, 長期, 短期, 終局, 包絡, 照査, shear, bending, moment, axial, "
    "normal, force, forces, load, design, factored, applied, ultimate, demand, value, abs, maximum, minimum, "
    "envelope, env, member, beam, local, major, minor, vertical, axis, about, at, ULS"
)
# Loads that are checked only in a combination. Each list is one kind.
GRAVITY_LOADS = (
    listed(
        "死荷重, 固定荷重, 固定, 自重, 鉛直, 鉛直荷重, 固定死荷重, 付加死荷重, dead, dead load, self weight, own weight, "
        "superimposed dead, permanent, permanent load, D, DL, G, Gk, SW, SDL"
    ),
    listed(
        "活荷重, 積載荷重, 積載, 衝撃, 衝撃荷重, 群集荷重, 列車, 列車荷重, 自動車荷重, live, live load, imposed, imposed load, "
        "variable, variable load, traffic, traffic load, train, vehicle, impact, L, LL, P, Q, Qk"
    ),
)
OTHER_LOADS = (
    listed(
        "地震, 地震荷重, 地震力, 慣性力, 水平, 水平力, 水平荷重, seismic, seismic load, earthquake, quake, lateral, E, EQ, EL, K"
    ),
    listed("制動, 制動荷重, 始動荷重, 遠心荷重, braking, traction, centrifugal"),
    listed("風, 風荷重, wind, wind load, W, WL, Wk"),
    listed("雪, 積雪, 雪荷重, 積雪荷重, snow, snow load"),
    listed(
        "温度, 温度荷重, 温度変化, 土圧, 水圧, 乾燥収縮, プレストレス, temperature, thermal, earth pressure, prestress"
    ),
)
UNSURE_LOADS = listed("L, P, seismic, earthquake, 地震")  # which alone may be a combination, as L for 長期 is
DESIGN_LOADS = listed("設計, 照査, 最大, design, factored, ultimate, service, total")  # before 荷重 or load
# What a frame program writes beside a load case, to say what it is.
SINGLE_TYPES = listed("LinStatic, linear static, LinRespSpec, response spectrum, LinMoving, primary, 基本ケース, 単独")
COMBINED_TYPES = listed("combination, combo, envelope, 組合せ, 組合せケース")
GRAVITY_COMBINATIONS = listed("常時, 長期, 永続")
