"""What engineers call the usual quantities of reinforced concrete. An input gets these words by its declared meaning."""

import re
from typing import NamedTuple

from rcnb.core.definition import ModelSpec
from rcnb.core.expr import Symbol
from rcnb.core.headers import SENTENCES, HeaderWords
from rcnb.core.units import UnitError, factor


class Quantity(NamedTuple):
    meaning: str  # a pattern for the first clause of an input's meaning, in either language
    unit: str  # any unit of its kind
    symbol: str  # the customary name, which alone is only a reason to ask
    words: HeaderWords


def _words(**fields: str) -> HeaderWords:
    return HeaderWords(**{field: tuple(words.split(", ")) for field, words in fields.items()})


def _pairs(firsts: str, seconds: str) -> str:
    """Each first word before each second one."""
    pairs = []
    for first in firsts.split(", "):
        pairs += [f"{first} {second}" for second in seconds.split(", ")]
    return ", ".join(pairs)


_FILLER = re.compile(r"\b(?:the|a|an|of|for|in|specified|characteristic|nominal|mean)\b|の")
_STEEL_AREA = "A_s, A_st, a_t, steel area, tension steel area, 鉄筋量, 引張鉄筋量, 主鉄筋量, 鉄筋断面積, 引張鉄筋断面積"
_MAIN_BARS = (
    "main bars, tension bars, bars, rebar, tension steel, main steel, 主鉄筋, 主筋, 引張鉄筋, 引張主筋, 引張鋼材"
)
_STIRRUPS = (
    "stirrups, stirrup, shear reinforcement, スターラップ, せん断補強鉄筋, せん断補強筋, 帯鉄筋, 帯筋, あばら筋, STP"
)
_FACES = (
    "上端筋, 下端筋, 上筋, 下筋, 上端主筋, 下端主筋, 上側鉄筋, 下側鉄筋, top, bottom, top bars, bottom bars, top steel, bottom steel, "
    + _pairs("主筋, 主鉄筋, 軸方向鉄筋, main bars", "上端, 下端, 上端筋, 下端筋, 上側, 下側, 上, 下, top, bottom")
)
_GRADE = "種別, 種類, 材質, 材種, 鋼種, 規格, grade"
_YIELD = "f_y, f_sy, f_yk, f_syk, sigma_y, sigma_sy, yield strength, 降伏強度, 降伏点"
_ANY_STEEL = f"鉄筋, 使用鉄筋, SD, steel, rebar, {_YIELD}, {_GRADE}, " + _pairs("鉄筋, steel, rebar, bar", _GRADE)

_DESIGN_MOMENT = (
    "Md, M_Ed, M_Sd, 設計曲げモーメント, 設計用曲げモーメント, 設計モーメント, 設計用モーメント, 作用曲げモーメント, "
    "作用モーメント, design moment, factored moment, applied moment"
)

_QUANTITIES = (
    Quantity(
        "(web|beam) width|width (web|beam)|腹部幅|ウェブ幅|梁幅",
        "mm",
        "b_w",
        _words(
            sure="腹部幅, ウェブ幅, 腹板幅, web thickness",
            likely="b, width, beam width, 幅, 梁幅, はり幅, 部材幅, 断面幅, 桁幅, 梁 b, beam b",
        ),
    ),
    Quantity(
        "(section |member )?width( section| member)?|(部材|断面)?幅",
        "mm",
        "B",
        _words(likely="width, 幅, 部材幅, 断面幅"),
    ),
    Quantity(
        "effective depth( beam| section| slab)?|有効(高さ|せい)",
        "mm",
        "d",
        _words(
            sure="d_eff, eff depth, effective depth, 有効高, 有効高さ, 有効せい, 有効丈, 有効深さ", doubtful="depth"
        ),
    ),
    Quantity(
        "(overall|total) (depth|height)( beam| section| member)?|(部材|断面|全)(高さ?|せい)",
        "mm",
        "h",
        _words(
            likely="D, h, overall depth, total depth, beam depth, height, 高さ, せい, 成, 梁せい, はりせい, 梁成, 梁高, 梁高さ, "
            "桁高, 全高, 全せい, 部材高, 部材高さ, 部材せい, 断面高, 断面高さ, 梁 D, 梁 h, beam h",
            doubtful="depth",
        ),
    ),
    Quantity(
        "((slab|wall|plate|deck|shell|member) )?thickness( slab| wall| plate| deck)?|(overall )?depth slab"
        "|(床版|壁|版|板|スラブ|部材)?厚さ?",
        "mm",
        "h",
        _words(likely="thickness, t, 厚さ, 厚, 版厚, 板厚, 部材厚, スラブ厚", doubtful="D, height, 高さ"),
    ),
    Quantity(
        "(clear )?cover( to .*)?|純?かぶり",
        "mm",
        "cover",
        _words(
            likely="cover, clear cover, concrete cover, c_nom, かぶり, 純かぶり, 被り, かぶり厚, かぶり厚さ, 設計かぶり"
        ),
    ),
    Quantity(
        "shear span|せん断スパン", "mm", "a", _words(sure="shear span, せん断スパン, せん断スパン長", likely="a_v")
    ),
    Quantity(
        "clear span|内法スパン",
        "mm",
        "L_0",
        _words(
            likely="clear span, L_o, L_n, 内法スパン, 内法長さ, 内法スパン長, 内法, うちのりスパン, 純スパン, 純支間"
        ),
    ),
    Quantity(
        "clear height( column)?|柱?内法高さ", "mm", "clear_height", _words(sure="内法高さ, 内法高", likely="h_0, h_o")
    ),
    Quantity("column depth|柱せい", "mm", "D_c", _words(sure="柱成", likely="h_c")),
    Quantity("beam depth|梁せい", "mm", "D_b", _words(sure="梁成, はりせい", likely="h_b")),
    Quantity(
        "(inner|inside|internal) radius|内半径",
        "mm",
        "r_i",
        _words(sure="r_in, r_inner, inside radius", doubtful="r, R, radius, 半径"),
    ),
    Quantity(
        "(inner|inside|internal) diameter|内径",
        "mm",
        "D_i",
        _words(likely="内径, 内直径, inside diameter, internal diameter", doubtful="D, diameter, 直径, 径"),
    ),
    Quantity(
        "(tension|tensile|main|longitudinal) (steel|reinforcement|bar) ratio|(steel|reinforcement) ratio"
        "|(引張|主)?(鉄筋|鋼材)比",
        "",
        "p_c",
        _words(
            sure="p_t, rho_t, rho_l, 引張鉄筋比, 主鉄筋比, 主筋比, 軸方向鉄筋比, tension reinforcement ratio",
            likely="p, rho, p_s, rho_s, p_l, 鉄筋比, steel ratio, reinforcement ratio",
            doubtful="pc, rho_w",  # pc is also the compression steel, and ACI 318 writes rho_w for the tension steel
            area=_STEEL_AREA,
            bars=_MAIN_BARS,
            either_face=_FACES,
        ),
    ),
    Quantity(
        "(tension |main )?(steel|bar) area|area( one face's| tension| main)? (bars|steel|reinforcement)"
        "|(引張|主)?鉄筋(量|断面積)",
        "mm2",
        "A_s",
        _words(likely=f"{_STEEL_AREA}, {_MAIN_BARS}", either_face=_FACES),
    ),
    Quantity(
        "(stirrup|shear reinforcement|web reinforcement|web steel) ratio|(せん断補強鉄?筋|帯鉄?筋|あばら筋)比",
        "",
        "p_w",
        _words(
            sure="rho_w, rho_v, rho_sv, せん断補強筋比, 帯鉄筋比, 帯筋比, あばら筋比, スターラップ比, "
            "shear reinforcement ratio, web steel ratio",
            likely="p_v, rho_sw, 横補強筋比",
            doubtful="r_w, p_s, rho_s, web reinforcement, transverse reinforcement, links, hoops, ties, 横補強筋, 補強筋比",
            area="A_w, A_sw, A_v, A_sv, せん断補強鉄筋量",
            bars=_STIRRUPS,
            telling="stirrup, stirrups, link, links, hoop, hoops, shear reinf, web reinf, transverse, Asw, フープ, 肋筋, "
            "あばら, 補強筋",
        ),
    ),
    Quantity(
        "(concrete )?(compressive |cylinder ){1,2}strength( concrete)?|concrete strength|strength concrete"
        "|(コンクリート)?(圧縮|設計基準)強度|コンクリート強度",
        "N/mm2",
        "fc",
        _words(
            sure="f_c, sigma_ck, sigma_B, f_ck, 圧縮強度, コンクリート強度, コンクリート設計基準強度, 設計基準強度, "
            "concrete strength, compressive strength, concrete compressive strength, cylinder strength",
            likely="f_cm, f_c cyl",
            doubtful="f_cu, f_cd, sigma_c, strength, 強度, 呼び強度, コンクリート",
            grade="コンクリート, 使用コンクリート, concrete, 強度, " + _pairs("コンクリート, concrete", _GRADE),
        ),
    ),
    Quantity(
        "(concrete )?(splitting )?tensile strength( concrete)?|(コンクリート)?(割裂)?引張強度",
        "N/mm2",
        "f_t",
        _words(
            sure="f_ct, f_sp, tensile strength, 割裂引張強度, 割裂強度, コンクリート引張強度",
            likely="sigma_t, f_tk, 引張強度",
        ),
    ),
    Quantity(
        "stirrup (yield )?strength|yield strength (stirrups?|shear reinforcement)|(せん断補強鉄?筋|帯鉄?筋|あばら筋)降伏強度",
        "N/mm2",
        "f_wy",
        _words(
            sure="f_yw, f_yv, f_yt, f_wyk, f_ywk, sigma_wy, w_sigma_y, stirrup strength, せん断補強筋降伏強度, "
            "帯鉄筋降伏強度, スターラップ降伏強度",
            likely=_pairs(_STIRRUPS, _YIELD),
            doubtful=_YIELD,
            grade=f"{_ANY_STEEL}, {_STIRRUPS}, " + _pairs(_STIRRUPS, _GRADE),
        ),
    ),
    Quantity(
        "(steel |bar )?yield (strength|stress)( steel|( main)? bars| reinforcement)?|(主?鉄筋|主筋)?降伏(強度|点)",
        "N/mm2",
        "f_y",
        _words(
            sure=f"{_YIELD}, steel yield strength, 鉄筋降伏強度",
            likely=_pairs("主筋, 主鉄筋, 引張鉄筋, main bars", _YIELD),
            grade=f"{_ANY_STEEL}, {_MAIN_BARS}, " + _pairs(_MAIN_BARS, _GRADE),
        ),
    ),
    Quantity(
        "concrete('s)? (elastic )?modulus|(elastic |young's )?modulus( elasticity)? concrete|コンクリート(ヤング|弾性)係数",
        "N/mm2",
        "E_c",
        _words(
            sure="E_cm, concrete modulus, コンクリート弾性係数, コンクリートヤング係数",
            doubtful="E",
            telling="modulus, ヤング, 弾性係数",
        ),
    ),
    Quantity(
        "steel('s)? (elastic )?modulus|(elastic |young's )?modulus( elasticity)? steel|鉄筋(ヤング|弾性)係数",
        "N/mm2",
        "E_s",
        _words(sure="steel modulus, 鉄筋弾性係数, 鉄筋ヤング係数"),
    ),
    Quantity(
        "poisson('s)? ratio|ポアソン比", "", "nu", _words(sure="poisson, poisson ratio, ポアソン比", doubtful="v, mu")
    ),
    Quantity("(internal |inner )?pressure|内圧", "N/mm2", "P_i", _words(sure="p_int, 内圧", likely="pressure, 圧力")),
    Quantity(
        "crack angle|angle (between )?cracks?( .*)?|ひび[割わ]れ角度?",
        "deg",
        "theta",
        _words(sure="crack angle, ひび割れ角度, ひびわれ角度, ひび割れ角", likely="angle, 角度"),
    ),
    Quantity(
        "bending moment|曲げモーメント",
        "kN*m",
        "",
        _words(likely=_DESIGN_MOMENT + ", moment, 曲げ", doubtful="M, M_u, M_y, M_z, M_max"),
    ),
    Quantity("material factor( .*)?|.*材料係数", "", "", _words(doubtful="材料係数, material factor, gamma_m")),
    Quantity("member factor|部材係数", "", "", _words(sure="部材係数")),
    Quantity("structur(e|al) factor|構造物係数", "", "", _words(sure="構造物係数")),
)

# The demand's words go by what the model's answer is.
_DEMAND = _words(likely="設計断面力, 作用断面力, 設計応答値, design force, design action")
_SHEAR = _words(  # not V_sd, which in Japan is the stirrups' share of the strength
    likely="Vd, V_Ed, Vu, QD, 設計せん断力, 設計用せん断力, 作用せん断力, 短期設計用せん断力, せん断力, "
    "design shear, design shear force, factored shear, applied shear, shear force, shear demand",
)
_MOMENT = _words(likely=_DESIGN_MOMENT)
_DOUBTFUL_FORCE = _words(
    doubtful="V, Q, P, S, F, SD, V_x, V_y, V_z, Q_x, Q_y, Q_z, S_y, S_z, F_y, F_z, V_max, Q_max, S_max, V_f, V_L, V_E, "
    "Q_L, Q_E, Q_S, Q_m, Q_DS, Q_DL, Q_Ed, Q_ud, V_ud, V_hd, P_d, P_u, P_Ed, F_d, F_Ed, shear, せん断",
    telling="せん断力, 荷重, 断面力, 作用力, 外力, demand, load, shear force, design shear, factored, applied, ULS",
)
_DOUBTFUL_MOMENT = _words(
    doubtful="M, SD, M_x, M_y, M_z, M_u, M_max, M_L, M_E, M_S, 曲げ",
    telling="モーメント, 断面力, demand, moment, factored, applied, ULS",
)


def _is_of_kind(symbol: Symbol, unit: str) -> bool:
    if symbol.choices or bool(symbol.unit) != bool(unit):
        return False
    try:
        return symbol.unit == unit or factor(symbol.unit, unit) > 0
    except UnitError:
        return False


def _quantity(symbol: Symbol) -> Quantity | None:
    labels = []
    for meaning in symbol.meaning:
        clause = re.split(r"[,:;(（、]", meaning.lower().replace("’", "'"))[0]
        labels.append(" ".join(_FILLER.sub("", clause).split()))
    for quantity in _QUANTITIES:
        if any(re.fullmatch(quantity.meaning, label) for label in labels) and _is_of_kind(symbol, quantity.unit):
            return quantity
    return None


def _as_doubtful(words: HeaderWords) -> HeaderWords:
    return HeaderWords(doubtful=words.sure + words.likely + words.doubtful, telling=words.telling)


def _joined(own: HeaderWords, general: HeaderWords) -> HeaderWords:
    """A word that the model places itself is left where it put it."""
    placed: set[str] = set()
    for field in HeaderWords._fields:
        placed.update(getattr(own, field))
    fields = {}
    for field in HeaderWords._fields:
        if field in SENTENCES or field == "telling":
            fields[field] = getattr(own, field) + getattr(general, field)
        else:
            fields[field] = getattr(own, field) + tuple(word for word in getattr(general, field) if word not in placed)
    return HeaderWords(**fields)


def _demand_words(definition: ModelSpec) -> HeaderWords:
    demand, meaning = definition.symbols["demand"], " ".join(definition.answer.meaning).lower()
    if _is_of_kind(demand, "kN"):
        usual, doubtful, is_usual = _SHEAR, _DOUBTFUL_FORCE, re.search("shear|せん断", meaning)
    elif _is_of_kind(demand, "kN*m"):
        usual, doubtful, is_usual = _MOMENT, _DOUBTFUL_MOMENT, re.search("bending|flexur|曲げ", meaning)
    else:
        return _DEMAND._replace(telling=("demand", "load", "applied", "荷重", "作用", "断面力"))
    return _joined(_joined(_DEMAND, usual if is_usual else _as_doubtful(usual)), doubtful)


def header_words(definition: ModelSpec) -> dict[str, HeaderWords]:
    """For each input, the words that the model declares and then the general ones."""
    quantities = {name: _quantity(spec.symbol) for name, spec in definition.inputs.items()}
    words = {}
    for name, quantity in quantities.items():
        general = HeaderWords()
        if name == "demand" and definition.has_check:
            general = _demand_words(definition)
        elif quantity is None:
            for usual in _QUANTITIES:
                if name == usual.symbol and name not in definition.headers:
                    general = _joined(general, _as_doubtful(usual.words))
        elif list(quantities.values()).count(quantity) > 1:  # as the effective depths of a slab's two directions
            general = _as_doubtful(quantity.words)
        else:
            general = quantity.words
        words[name] = _joined(definition.headers.get(name, HeaderWords()), general)
    return words
