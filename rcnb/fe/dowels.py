"""The slab paper's dowel model: a bar pushed towards its cover, in an elastic strip of slab."""

from typing import Any

import numpy as np
from scipy.integrate import cumulative_trapezoid
from skfem import Basis, BilinearForm, ElementQuad2, ElementVector, FacetBasis, LinearForm, MeshQuad, condense, solve

from rcnb.core.definition import ASSUMED, SIZE
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import replaced
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.fe import picture
from rcnb.fe.analysis import Analysis, AnalysisSheet, AnalysisValue, to_five_figures
from rcnb.fe.inputs import detail, element_size, extend, one_member
from rcnb.fe.plane import NEAR, lines
from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing
from rcnb.graphics.style import BLUE, GREEN, INK, MUTED, ORANGE, RED
from rcnb.models import load
from rcnb.models.common import concrete_modulus
from rcnb.models.slab_punching import inputs as model

PAPER = load("slab_punching").definition
_SHARED: dict[str, dict[str, Any]] = {
    "h": {"default": 180, "assumed": True},
    "d_d": {},
    "fc": {"default": 598 * model.KGF_CM2, "assumed": True},
    "sigma_pd": {"default": 30 * model.KGF_CM2, "tested": None, "assumed": True},
    "E_c": {"needed": True},
    "E_s": {"needed": True},
}
m = extend(PAPER, Text("Splitting stress along a dowel bar", "ダウエル力による剥離応力"), _SHARED)
m.unless_given(model.d_d, model.h - 25, eq=ASSUMED)
m.unless_given(PAPER.symbols["E_c"], concrete_modulus(model.fc), eq=ASSUMED)
phi = detail(m, "phi", "mm", ("diameter of the bar", "鉄筋の直径"), (4, 60), 13)
spacing = detail(m, "s", "mm", ("spacing of the bars", "鉄筋の間隔"), SIZE, 100)
detail(m, "nu", "", ("Poisson's ratio", "ポアソン比"), (0, 0.45), 0.2)
_splitting = PAPER.steps["sigma_t"]
_formula = replaced(_splitting.expr, lambda _: model.fc)  # at the strength as given
m.step("sigma_t", _formula, "N/mm2", _splitting.symbol.meaning, eq=_splitting.eq, system=_splitting.system)
m.refuse(
    (model.h - model.d_d <= phi / 2) | (model.d_d <= model.h / 2) | (model.d_d <= phi),
    (
        "d_d = {d_d} must put the whole bar of phi = {phi} inside the slab of h = {h}, in its lower half.",
        "d_d = {d_d} は、直径 phi = {phi} の鉄筋が厚さ h = {h} の床版の下半分に収まる値とします。",
    ),
)
m.refuse(
    spacing <= phi, ("s = {s} must be more than phi = {phi}.", "s = {s} は phi = {phi} より大きくなければなりません。")
)
_USED = {*_SHARED, "phi", "s", "nu"}
_ASSUMPTIONS = [
    Text(
        "The paper gives a cover of 25 mm and a prestress of 0, 15 and 30 kgf/cm2, and its drawing is lost. Assumed: an "
        "elastic strip in plane stress, twice as long as deep and held along its top; the cover is to the bar's centre; the "
        "bars are a bonded layer, as stiff along its length as they and the concrete between them.",
        "論文の記載はかぶり 25 mm とプレストレス 0、15、30 kgf/cm2 だけで、図は欠落しているため、次を仮定しています。長さが厚さの"
        "2倍で上面を支持した平面応力の弾性体。かぶりは鉄筋中心まで。鉄筋は、間のコンクリートと合わせた軸剛性をもつ完全付着の層。",
    ),
    Text(
        "The bar's end is pushed down with the force of the paper's triangle: sigma_t at the crack, falling to zero at twice "
        "the cover. The splitting stress is the vertical stress just above the bar.",
        "鉄筋の端部に、論文の三角形分布（ひび割れ面で sigma_t、かぶりの2倍の位置で0）の合力を下向きに加えます。剥離応力は"
        "鉄筋直上の鉛直応力です。",
    ),
    Text(
        "In an elastic strip, prestress along the bar can add little stress across it. So this agrees with the paper, but it "
        "does not show that prestress leaves the splitting of real concrete unchanged.",
        "弾性体では、鉄筋方向のプレストレスは直交方向の応力をほとんど生じません。結果は論文と一致しますが、実際のコンクリートの"
        "剥離にプレストレスが影響しないことを示すものではありません。",
    ),
]


def _solve(v: Evaluation, size: float) -> tuple[Any, Any, Any, Any]:
    """The mesh and its vertical stress under the dowel force; then x along the bar, and the splitting stress
    there from the dowel force and from a unit prestress."""
    cover = v.h - v.d_d
    under, over = cover - v.phi / 2, cover + v.phi / 2
    # The elements grow away from the bar's end.
    xs = 2 * v.h * np.linspace(0, 1, 8 * round(cover / size) + 1) ** 2.2
    above = over + (v.h - over) * np.linspace(0, 1, 3 * round(cover / size) + 1)[1:] ** 2.2
    mesh = MeshQuad.init_tensor(xs, np.r_[lines([0, under, cover, over], size / 2, snap=0), above])
    element = ElementVector(ElementQuad2())
    basis = Basis(mesh, element, intorder=4)
    E = v.E_c / (1 - v.nu**2)

    def upright(u: Any) -> Any:
        return E * (u.grad[1, 1] + v.nu * u.grad[0, 0])

    def energy(u: Any, w: Any, p: Any) -> Any:
        steel = (v.E_s - v.E_c) * np.pi * v.phi / (4 * v.s) * (abs(p.x[1] - cover) < v.phi / 2)
        along = (E + steel) * u.grad[0, 0] + E * v.nu * u.grad[1, 1]
        shear = E * (1 - v.nu) / 2 * (u.grad[0, 1] + u.grad[1, 0])
        return along * w.grad[0, 0] + upright(u) * w.grad[1, 1] + shear * (w.grad[0, 1] + w.grad[1, 0])

    def dowel_force(w: Any, p: Any) -> Any:
        """Spread as a parabola over the bar's end."""
        return -1.5 * v.sigma_t * cover / v.phi * np.maximum(1 - (2 * (p.x[1] - cover) / v.phi) ** 2, 0) * w[1]

    def unit_prestress(w: Any, _: Any) -> Any:
        return w[0]

    crack = FacetBasis(mesh, element, facets=mesh.facets_satisfying(lambda at: at[0] < NEAR))
    top = basis.get_dofs(lambda at: at[1] > v.h - NEAR)
    far = basis.get_dofs(lambda at: at[0] > xs[-1] - NEAR)
    stiffness, fixed = BilinearForm(energy).assemble(basis), np.r_[top.all("u^2"), far.all("u^1")]
    loads = [LinearForm(dowel_force).assemble(crack), LinearForm(unit_prestress).assemble(crack)]
    moved = [solve(*condense(stiffness, load, D=fixed)) for load in loads]

    # Read in the elements above the bar, whose side is clear of the load.
    facets = mesh.facets_satisfying(lambda at: abs(at[1] - over) < NEAR)
    side = int(mesh.p[1, mesh.t[:, mesh.f2t[0, facets[0]]]].mean() < over)
    line = FacetBasis(mesh, element, facets=facets, side=side, intorder=3)
    x = np.asarray(line.global_coordinates())[0].ravel()
    splitting = np.array([upright(line.interpolate(u)).ravel() for u in moved])
    return mesh, upright(basis.interpolate(moved[0])).mean(axis=1), np.sort(x), splitting[:, np.argsort(x)]


def _drawing(v: Evaluation, mesh: Any, stress: Any, say: Locale) -> Drawing:
    cover, corners = v.h - v.d_d, mesh.p[:, mesh.t]
    seen = (corners[0].min(axis=0) < 6 * cover) & (corners[1].min(axis=0) < 3 * cover)
    right, top = corners[:, :, seen].max(axis=(1, 2))
    drawing = Drawing(say("Vertical tension round the end of the bar", "鉄筋端部の鉛直引張応力"), 360)
    view = drawing.view((90, 14, 700, 262), (0, 0, right, top))
    picture.shade(view, corners[:, :, seen], stress[seen] / v.sigma_t, picture.REDS)
    view.line([(0, top), (0, 0), (right, 0)])
    view.box((0, cover - v.phi / 2, right, cover + v.phi / 2), MUTED, INK, opacity=0.15)
    drawing.arrow(view.pixel((0, cover), -10, -50), view.pixel((0, cover), -10, 0), BLUE)
    view.label((0, cover), say("dowel force", "ダウエル力"), -18, -30, "end")
    view.dimension((0, 0), (2 * cover, 0), f"2C = {say.amount(2 * cover, 'mm')}", 10)
    picture.scale(
        drawing,
        480,
        304,
        say("vertical tension, up to sigma_t", "鉛直引張応力（sigma_t まで）"),
        v.sigma_t,
        picture.REDS,
        say,
    )
    return drawing


def dowel(*, mesh: int = 4, case: object = None, lang: str = "en", units: str = "si", **inputs: Any) -> Analysis:
    """The splitting stress along a distribution bar, at no prestress, half of `sigma_pd` and all of it.

    Of the inputs of `rcnb.slab_punching` it uses `h`, `d_d`, `fc`, `sigma_pd`, `E_c` and `E_s`, and adds the bar's
    diameter `phi`, its spacing `s` and `nu`. With none, it has the paper's cover of 25 mm and 30 kgf/cm2. `mesh` is
    about the number of elements in the cover. Raises InputError.
    """
    say = Locale(lang, units)
    v = one_member(PAPER, m, inputs)
    cover = v.h - v.d_d
    grid, field, x, (pushed, pressed) = _solve(v, element_size(mesh, cover, 48 * cover**2))

    def share(stress: Any) -> float:
        force = cumulative_trapezoid(np.r_[stress[0], stress], np.r_[0, x])
        return float(np.interp(2 * cover, x, force) / (v.sigma_t * cover))

    numbers = [
        AnalysisValue(
            "share",
            share(pushed),
            "",
            Text("share of the force within twice the cover", "かぶりの2倍の範囲が負担する割合"),
        ),
        AnalysisValue(
            "share_prestressed",
            share(pushed + v.sigma_pd * pressed),
            "",
            Text("the same, with prestress", "同、プレストレスあり"),
        ),
        AnalysisValue(
            "largest",
            float(pushed.max()),
            "N/mm2",
            Text("elastic peak, without prestress", "弾性の最大値（プレストレスなし）"),
        ),
        AnalysisValue(
            "sigma_t",
            v.sigma_t,
            "N/mm2",
            Text("peak of the paper's triangle, by eq. 3", "論文の三角形分布の最大値、式(3)"),
        ),
    ]
    chart = Chart(
        say,
        (say("along the bar, from the crack", "ひび割れ面からの距離"), "mm"),
        (say("splitting stress", "剥離応力"), "N/mm2"),
    )
    near = x < 6 * cover
    curves = [(0.0, BLUE, "solid")]
    if v.sigma_pd:
        curves += [(0.5, GREEN, "dash"), (1.0, RED, "dot")]
    for part, colour, dash in curves:
        name = say("prestress ", "プレストレス ") + say.amount(part * v.sigma_pd, "N/mm2")
        chart.line(x[near], to_five_figures(pushed + part * v.sigma_pd * pressed)[near], name, colour, dash)
    chart.line([0, 2 * cover], [v.sigma_t, 0], say("the paper's triangle", "論文の三角形分布"), ORANGE)
    drawing = _drawing(v, grid, field, say)
    sheet = AnalysisSheet(
        member=v, used=_USED, numbers=numbers, warnings=[], drawing=drawing, charts=[chart], assumptions=_ASSUMPTIONS
    )
    return Analysis(sheet, say, case)
