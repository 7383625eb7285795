"""The largest shear deformation that a column went through, from its bulging: eqs. 3.33 to 3.54."""

from rcnb.define import DERIVED, cases, given, otherwise, tan, total, when
from rcnb.models.column_bulging.inputs import B, Q_u, beta, clear_height, delta_w0, eps_x0, h, loading, m, theta

BETA_STEPS = (0.01, 0.07)
no_crack = ~given(theta)  # which only a segment without a bulge may have

m.section(("One segment", "測定区間"))
m.unless_given(eps_x0, delta_w0 / B, eq=DERIVED)
m.unless_given(
    beta,
    cases(when(eps_x0 <= BETA_STEPS[0], 0.8), when(eps_x0 <= BETA_STEPS[1], 0.9), otherwise(1.0)),
    eq=("section 3.4.7", "3.4.7節"),
)
eps_x = m.step(
    "eps_x", eps_x0 / beta, "", ("largest bulging strain", "最大経験横はらみ率"), eq="3.33", less_is_better=True
)
gamma_max = m.step(
    "gamma_max",
    cases(
        when(no_crack, 0),
        when(loading.is_("cyclic"), 0.5 * tan(theta) * eps_x, "3.34"),
        otherwise(tan(theta) * eps_x, "3.52"),
    ),
    "",
    ("largest shear strain", "最大経験せん断ひずみ"),
    less_is_better=True,
)
delta_s = m.step(
    "delta_s", h * gamma_max, "mm", ("shear deformation of the segment", "測定区間の最大経験せん断変形"), eq="3.36"
)
E_sp = m.step(
    "E_sp",
    cases(when(no_crack, 0), otherwise(Q_u * h * tan(theta) * eps_x)),
    "kN*m",
    ("energy absorbed in shear", "せん断塑性エネルギー吸収量"),
    eq="3.45",
    only=given(Q_u),
)

m.section(("The whole column", "柱全体"))
h_total = m.working("h_total", total(h), "mm", ("height surveyed", "測定区間の合計"))
delta_s_total = m.step(
    "delta_s_total", total(delta_s), "mm", ("shear deformation of the column", "柱の最大経験せん断変形"), eq="3.36"
)
delta_s_upper = m.step(
    "delta_s_upper",
    2 * delta_s_total,
    "mm",
    ("upper estimate, as the tests gave 1 to 2 times", "上限の目安（実測値は推定値の1～2倍）"),
    eq=("section 3.4.5", "3.4.5節"),
)
drift = m.step(
    "drift",
    delta_s_total / clear_height,
    "",
    ("shear drift", "せん断変形による部材角"),
    eq=DERIVED,
    only=given(clear_height),
    less_is_better=True,
    one_in=True,
    latex="R_{s}",
)
E_sp_total = m.step(
    "E_sp_total", total(E_sp), "kN*m", ("energy absorbed by the column", "柱のせん断塑性エネルギー吸収量"), eq="3.45"
)
m.answer(delta_s_total, delta_s_upper, drift, E_sp_total)

# Where the method ends.

m.refuse(
    h_total > clear_height,
    (
        "clear_height = {clear_height} must be at least the {h_total} that the segments add up to.",
        "内法高さ {clear_height} は測定区間の合計 {h_total} 以上でなければならない。",
    ),
)
m.warn(
    loading.is_("monotonic"),
    (
        "loading = monotonic: the chapter found eq. 3.52 a poor match to its test.",
        "単調加力の式(3.52)は、実験値とあまりよく対応しないと報告されている。",
    ),
)
# The printed 34 degrees is tan(theta) = 20/30, or 33.7.
m.warn(
    (theta < 33.5) | (theta > 45),
    ("theta = {theta} is outside the tested 34° to 45°.", "theta = {theta} は実験の範囲 34°～45° の外である。"),
)
m.warn(
    eps_x0 > 0.2,
    (
        "eps_x0 = {eps_x0} makes the column over a fifth wider, and the theory is for small strains. Is it in per cent?",
        "eps_x0 = {eps_x0} では柱幅が2割以上増えることになり、微小ひずみの仮定を外れる。% で入力していないか確認すること。",
    ),
)
m.warn(
    abs(eps_x0 - delta_w0 / B) > 0.05 * eps_x0,
    (
        "eps_x0 = {eps_x0} is used, and differs by over 5% from delta_w0 = {delta_w0} over B = {B}.",
        "eps_x0 = {eps_x0} を用いるが、delta_w0 = {delta_w0} と B = {B} の比と5%を超えて異なる。",
    ),
)

m.evidence(
    (
        "The estimate is a lower bound. In the chapter's four tests the measured shear deformation was 1 to 2 times the "
        "estimate, and the strain of one segment 2/3 to 2 times. There are no outside tests.",
        "推定値は下限である。4体の実験では、せん断変形の実測値は推定値の1～2倍、各区間のひずみは2/3～2倍であった。"
        "それ以外の実験との比較はない。",
    )
)
m.limit(
    (
        "It is the shear deformation of the surveyed segments alone. Bending adds to the drift of the storey.",
        "測定区間のせん断変形のみの値である。層間変形には曲げ変形が加わる。",
    )
)
m.limit(
    (
        "It assumes slip-type loops, equal in both directions, and an axial load that keeps the column from lengthening.",
        "正負対称のスリップ型の履歴と、軸力により軸方向ひずみが拘束されることを仮定している。",
    )
)
m.limit(
    (
        "beta rises in steps, so the estimate dips where eps_x0 passes 0.01 and 0.07.",
        "beta が階段状に変わるため、eps_x0 が 0.01 と 0.07 を超えるところで推定値が小さくなる。",
    )
)
m.erratum(
    (
        "The chapter prints no calculation, and its measurements are in lost figures. Every survey in the examples "
        "is made up, and is marked illustrative. The author and the title of the work are not in our copy.",
        "この章には計算例がなく、測定値は欠落した図の中にある。計算例の測定値はすべて架空の例示用の値である。"
        "著者名と書名は手元の写しに記載がない。",
    )
)
m.erratum(
    (
        "B is the thickness in eq. 3.5, and the width in the plane of loading in eq. 3.38. Here it is the latter.",
        "B は式(3.5)では部材厚、式(3.38)では加力面内の幅である。ここでは後者である。",
    )
)
m.erratum(
    (
        'In section 3.2.3 our copy has lost a "not": the compression stress does not exceed sigma_tu cot²(theta).',
        "手元の写しの3.2.3節では否定が欠落している。圧縮主応力は sigma_tu cot²(theta) を超えない。",
    )
)
