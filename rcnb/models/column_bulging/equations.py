"""The largest shear deformation that a column went through, from its bulging: eqs. 3.33 to 3.54."""

from rcnb.core.definition import DERIVED, FORCE, SIZE, ModelSpec
from rcnb.core.expr import cases, given, otherwise, tan, total, when
from rcnb.core.text import Text

m = ModelSpec(
    "column-bulging",
    title=Text("Shear deformation of a damaged column, from its bulging", "横はらみによるRC柱の最大経験せん断変形の推定"),
    source=Text(
        'Chapter 3, "せん断変形による破壊と復元力特性の関係", of a work whose author and title are not in our copy',
        "第3章「せん断変形による破壊と復元力特性の関係」（著者名と書名は手元の写しに記載なし）",
    ),
    purpose=Text(
        "After an earthquake, a surveyor measures how far a shear-damaged column has bulged, and the angle of its "
        "cracks. From that come the largest shear deformation that it experienced, and the energy that it absorbed.",
        "地震後に測定した柱の横はらみとひびわれの角度から、柱が経験した最大のせん断変形と、吸収したエネルギーを推定します。",
    ),
)
BETA_STEPS = (0.01, 0.07)

m.group("Survey", "測定値")
h = m.input("h", "mm", ("segment height", "測定区間の長さ"), SIZE)
eps_x0 = m.input("eps_x0", "", ("residual bulging strain", "残留横はらみ率"), (0, 1))
delta_w0 = m.input("delta_w0", "mm", ("residual widening, both faces together", "残留横はらみ量（両面の合計）"), (0, SIZE[1]),
                   needed=~given(eps_x0))
B = m.input("B", "mm", ("width before the damage", "損傷前の柱幅"), SIZE, needed=~given(eps_x0))
theta = m.input("theta", "deg", ("angle between cracks and column axis", "ひびわれと材軸の交差角"), (5, 85), tested=(34, 45))

m.group("Loading and column", "加力と柱")
beta = m.input("beta", "", ("residual share of the bulging", "横はらみの残留率"), (0.1, 1), tested=(0.8, 1.0))
loading = m.choice("loading", ("kind of loading", "加力の種類"),
                   {"cyclic": ("both ways, eq. 3.34", "正負繰り返し、式(3.34)"), "monotonic": ("one way, eq. 3.52", "単調、式(3.52)")},
                   default="cyclic")
Q_u = m.input("Q_u", "kN", ("shear yield strength, for the energy", "せん断降伏耐力（エネルギーの算定用）"), FORCE, needed=False)
clear_height = m.input("clear_height", "mm", ("clear height of the column, for the drift", "柱の内法高さ（部材角の算定用）"), SIZE,
                       needed=False, shared=True, latex="H_{0}")

m.section("One segment", "測定区間")
m.unless_given(eps_x0, delta_w0 / B, DERIVED)
m.unless_given(beta, cases(when(eps_x0 <= BETA_STEPS[0], 0.8), when(eps_x0 <= BETA_STEPS[1], 0.9), otherwise(1.0)),
               Text("section 3.4.7", "3.4.7節"))
eps_x = m.step("eps_x", eps_x0 / beta, "", ("largest bulging strain", "最大経験横はらみ率"), "3.33")
gamma_max = m.step(
    "gamma_max",
    cases(when(loading.is_("cyclic"), 0.5 * tan(theta) * eps_x, "3.34"), otherwise(tan(theta) * eps_x, "3.52")),
    "", ("largest shear strain", "最大経験せん断ひずみ"),
)
delta_s = m.step("delta_s", h * gamma_max, "mm", ("shear deformation of the segment", "測定区間の最大経験せん断変形"), "3.36")
E_sp = m.step("E_sp", Q_u * h * tan(theta) * eps_x, "kN*m", ("energy absorbed in shear", "せん断塑性エネルギー吸収量"), "3.45",
              only=given(Q_u))

m.warn(loading.is_("monotonic"),
       "loading = monotonic: the chapter found eq. 3.52 a poor match to its test.",
       "loading = monotonic: 式(3.52)は実験値とあまりよく対応しないと報告されています。")
# The printed 34 degrees is tan(theta) = 20/30, or 33.7.
m.warn((theta < 33.5) | (theta > 45),
       "theta = {theta} is outside the tested 34° to 45°.", "theta = {theta} は実験の範囲 34°～45° の外です。")
m.warn(eps_x0 > 0.2,
       "eps_x0 = {eps_x0} makes the column over a fifth wider, and the theory is for small strains. Is it in per cent?",
       "eps_x0 = {eps_x0} では柱幅が2割以上増えることになり、微小ひずみの仮定を外れます。% で入力していませんか。")
m.warn(abs(eps_x0 - delta_w0 / B) > 0.05 * eps_x0,
       "eps_x0 = {eps_x0} is used, and differs by over 5% from delta_w0 = {delta_w0} over B = {B}.",
       "eps_x0 = {eps_x0} を用いますが、delta_w0 = {delta_w0} と B = {B} の比と5%を超えて異なります。")

m.section("The whole column", "柱全体")
h_total = m.working("h_total", total(h), "mm", ("height surveyed", "測定区間の合計"))
m.refuse(h_total > clear_height,
         "clear_height = {clear_height} must be at least the {h_total} that the segments add up to.",
         "clear_height = {clear_height} は測定区間の合計 {h_total} 以上でなければなりません。")
delta_s_total = m.step("delta_s_total", total(delta_s), "mm", ("shear deformation of the column", "柱の最大経験せん断変形"), "3.36")
delta_s_upper = m.step("delta_s_upper", 2 * delta_s_total, "mm",
                       ("upper estimate, as the tests gave 1 to 2 times", "上限の目安（実測値は推定値の1～2倍）"),
                       Text("section 3.4.5", "3.4.5節"))
drift = m.step("drift", delta_s_total / clear_height, "", ("shear drift", "せん断変形による部材角"), DERIVED,
               only=given(clear_height), latex="R_{s}")
E_sp_total = m.step("E_sp_total", total(E_sp), "kN*m", ("energy absorbed by the column", "柱のせん断塑性エネルギー吸収量"), "3.45")
m.answers(delta_s_total, delta_s_upper, drift, E_sp_total)
m.at_most |= {"eps_x", "gamma_max", "drift"}

m.evidence = Text(
    "The estimate is a lower bound. In the chapter's four tests the measured shear deformation was 1 to 2 times the "
    "estimate, and the strain of one segment 2/3 to 2 times. We have no outside tests.",
    "推定値は下限です。4体の実験では、せん断変形の実測値は推定値の1～2倍、各区間のひずみは2/3～2倍でした。"
    "それ以外の実験との比較はありません。",
)
m.limit("It is the shear deformation of the surveyed segments alone. Bending adds to the drift of the storey.",
        "測定区間のせん断変形のみの値です。層間変形には曲げ変形が加わります。")
m.limit("It assumes slip-type loops, equal in both directions, and an axial load that keeps the column from lengthening.",
        "正負対称のスリップ型の履歴と、軸力により軸方向ひずみが拘束されることを仮定しています。")
m.limit("beta rises in steps, so the estimate dips where eps_x0 passes 0.01 and 0.07.",
        "beta が階段状に変わるため、eps_x0 が 0.01 と 0.07 を超えるところで推定値が小さくなります。")
m.erratum("The chapter prints no calculation, and its measurements are in lost figures. Every survey in the examples "
          "is made up, and is marked illustrative.",
          "この章には計算例がなく、測定値は欠落した図の中にあります。計算例の測定値はすべて架空の例示用の値です。")
m.erratum("B is the thickness in eq. 3.5, and the width in the plane of loading in eq. 3.38. Here it is the latter.",
          "B は式(3.5)では部材厚、式(3.38)では加力面内の幅です。ここでは後者です。")
m.erratum('In section 3.2.3 our copy has lost a "not": the compression stress does not exceed sigma_tu cot²(theta).',
          "手元の写しの3.2.3節では否定が欠落しています。圧縮主応力は sigma_tu cot²(theta) を超えません。")
