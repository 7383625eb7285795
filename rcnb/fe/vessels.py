"""The shell paper's vessel (base, cylinder and dome), elastic and axisymmetric. x is the radius."""

from typing import Any, NamedTuple

import numpy as np
from skfem import Basis, BilinearForm, ElementQuad2, ElementVector, FacetBasis, LinearForm, MeshQuad, condense, solve

from rcnb.core.definition import SIZE, STEEL_RATIO
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.fe import picture
from rcnb.fe.analysis import Analysis, AnalysisSheet, AnalysisValue, to_five_figures
from rcnb.fe.inputs import detail, element_size, extend, formula, one_member
from rcnb.fe.plane import NEAR, lines
from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing, View
from rcnb.graphics.style import BLUE, GREEN, INK, MUTED, RED
from rcnb.models import load
from rcnb.models.shell_stiffness import inputs as model
from rcnb.models.shell_stiffness.examples import SHOWCASE

PAPER = load("shell_stiffness").definition
_PRINTED = {name: SHOWCASE.inputs[name] for name in ("r_i", "h", "p_theta", "E_c", "f_t", "f_y")} | {"P_i": 0.4}
_SHARED: dict[str, dict[str, Any]] = {"nu": {"limits": (0, 0.45)}, "E_s": {}}
_SHARED |= {name: {"default": value, "assumed": True} for name, value in _PRINTED.items()}
_SHARED["P_i"]["limits"] = (0.0001, 100)
m = extend(PAPER, Text("Elastic forces in a vessel under pressure", "内圧を受けるRC容器の弾性応力"), _SHARED)
H = detail(m, "H", "mm", ("height of the cylinder", "円筒部の高さ"), SIZE, model.r_i * 15 / 7, tested=1500)
detail(m, "t_base", "mm", ("thickness of the base", "底盤の厚さ"), SIZE, 3 * model.h, tested=300)
detail(m, "p_z", "", ("vertical steel ratio", "縦方向の鉄筋比"), (0, STEEL_RATIO[1]), 0.0127, tested=0.0127)
z = detail(
    m, "z", "mm", ("height of the gauges above the base", "底盤から測定位置までの高さ"), (0, SIZE[1]), H / 3, tested=500
)
m.refuse(z > H, ("z = {z} must not be above H = {H}.", "z = {z} は H = {H} 以下とします。"))
m.refuse(model.h > model.r_i, ("h = {h} must not be over r_i = {r_i}.", "h = {h} は r_i = {r_i} 以下とします。"))
m.refuse(3 * model.h > H, ("H = {H} must be at least three times h = {h}.", "H = {H} は h = {h} の3倍以上とします。"))
_HAUNCH = 1.5  # its height, over h; it widens the wall by h/2
_USED = {*_SHARED, "H", "t_base", "p_z", "z"} - {"f_y"}
_ASSUMPTIONS = [
    Text(
        "Elastic and uncracked, as in the paper's design analysis. The defaults are the paper's vessel, whose base, manhole "
        "and haunch keep their proportions when the wall changes.",
        "論文の設計時の解析と同じく、ひび割れのない弾性解析です。既定値は論文の模型で、壁の寸法を変えると底盤、マンホール、"
        "ハンチも比例して変わります。",
    ),
    Text(
        "The paper's drawing is lost. Assumed: the haunch is outside; the base is free to bend, and its steel is left out; "
        "the manhole's lid bears on the rim of the hole; the dome has the wall's steel; there is no self-weight.",
        "論文の図が欠落しているため、次を仮定しています。ハンチは外側。底盤は自由に曲がり、その鉄筋は無視。マンホールの蓋は孔の縁で"
        "支持。ドームの鉄筋比は円筒部と同じ。自重は無視。",
    ),
    Text(
        "Forces and moments are shown as stresses in a wall of thickness h: N/h and 6M/h². A positive moment stretches the inner face.",
        "断面力は厚さ h の壁の応力度（N/h、6M/h²）で示します。曲げは内面が引張となる向きを正とします。",
    ),
]


class _Shape(NamedTuple):
    """The mesh, whose first elements are the wall's, row by row from the base to the crown."""

    mesh: MeshQuad
    wall: Any  # its nodes, by row and from the inner face out
    hole: float


def _quads(nodes: Any) -> Any:
    return np.array([nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]]).reshape(4, -1)


def _shape(v: Evaluation, across: int) -> _Shape:
    size, haunch, hole = v.h / across, _HAUNCH * v.h, 3 * v.r_i / 7
    heights = np.r_[lines([0, haunch], size)[:-1], lines([haunch, v.H], 2 * size)]
    turns = np.linspace(0, np.pi / 2, max(60, round(v.r_i / size)) + 1)[1:, None]
    through = np.linspace(0, v.h, across + 1)
    radii = v.r_i + through * (1 + np.maximum(1 - heights / haunch, 0)[:, None] / 2)
    dome = v.r_i + through
    x = np.vstack([radii, dome * np.cos(turns)])
    y = np.vstack([heights[:, None] + 0 * through, v.H + dome * np.sin(turns)])
    wall = np.arange(x.size).reshape(x.shape)

    inner, outer = lines([hole, v.r_i], 2 * size)[:-1], lines([x[0, -1], v.r_i + 5 * v.h], 2 * size)[1:]
    base_x, base_y = np.meshgrid(np.r_[inner, x[0], outer], lines([-v.t_base, 0], min(2 * size, v.t_base / 3)))
    own = np.ones(base_x.shape, bool)
    own[-1, inner.size : inner.size + across + 1] = False  # these are the wall's first row
    base = np.zeros(own.shape, int)
    base[own], base[~own] = x.size + np.arange(own.sum()), wall[0]
    points = np.array([np.r_[x.ravel(), base_x[own]], np.r_[y.ravel(), base_y[own]]])
    return _Shape(MeshQuad(points, np.hstack([_quads(wall), _quads(base)])), wall, hole)


def _strains(u: Any, at: Any, H: float) -> Any:
    """Along the meridian, round the hoop, through the wall, and the shear."""
    turn = np.arctan2(np.maximum(at[1] - H, 0), at[0])
    normal, along = np.array([np.cos(turn), np.sin(turn)]), np.array([-np.sin(turn), np.cos(turn)])

    def part(first: Any, second: Any) -> Any:
        return np.einsum("i...,ij...,j...->...", first, u.grad, second)

    return np.array([part(along, along), u[0] / at[0], part(normal, normal), part(along, normal) + part(normal, along)])


def _stresses(strain: Any, at: Any, v: Evaluation) -> Any:
    """Of concrete and smeared steel together."""
    shear = v.E_c / (2 * (1 + v.nu))
    stress = 2 * shear * (strain + v.nu / (1 - 2 * v.nu) * strain[:3].sum(axis=0))
    stress[3] = shear * strain[3]
    for row, ratio in enumerate((v.p_z, v.p_theta)):
        stress[row] += (v.E_s - v.E_c) * ratio * strain[row] * (at[1] > 0)
    return stress


def _solve(v: Evaluation, shape: _Shape) -> tuple[Any, Any]:
    """The basis and the displacements."""
    mesh, element = shape.mesh, ElementVector(ElementQuad2())
    basis = Basis(mesh, element, intorder=4)

    def energy(u: Any, w: Any, p: Any) -> Any:
        return (_stresses(_strains(u, p.x, v.H), p.x, v) * _strains(w, p.x, v.H)).sum(axis=0) * p.x[0]

    x, y = mesh.p
    wet = (y == 0) & (x < v.r_i + NEAR)
    wet[shape.wall[:, 0]] = True
    rim = (y <= 0) & (x < shape.hole + NEAR)
    wet_faces = FacetBasis(mesh, element, facets=np.flatnonzero(wet[mesh.facets].all(axis=0)))
    rim_faces = FacetBasis(mesh, element, facets=np.flatnonzero(rim[mesh.facets].all(axis=0)))
    pressure = LinearForm(lambda w, p: -v.P_i * (p.n[0] * w[0] + p.n[1] * w[1]) * p.x[0])
    lid = LinearForm(lambda w, p: -v.P_i * shape.hole / (2 * v.t_base) * w[1] * p.x[0])
    load = pressure.assemble(wet_faces) + lid.assemble(rim_faces)
    # The loads balance, so one node is enough to hold the vessel.
    fixed = np.r_[basis.get_dofs(lambda at: at[0] < NEAR).all("u^1"), basis.nodal_dofs[1, shape.wall[0, 0]]]
    return basis, solve(*condense(BilinearForm(energy).assemble(basis), load, D=fixed))


def _sections(v: Evaluation, shape: _Shape, basis: Any, stress: Any) -> Any:
    """For each row of the wall: the distance along it, N_z/h, N_theta/h and 6M/h^2."""
    rows, count = len(shape.wall) - 1, _quads(shape.wall).shape[1]
    x, y, area, along, hoop = (
        values[:count].reshape(rows, -1) for values in (*basis.global_coordinates(), basis.dx, *stress[:2])
    )
    middle = shape.mesh.p[:, shape.wall].mean(axis=2)
    length = np.where(middle[1, 1:] > v.H + NEAR, np.hypot(*np.diff(middle)), np.diff(middle[1]))
    depth = np.hypot(x, np.maximum(y - v.H, 0))

    def mean(values: Any) -> Any:
        return (values * area).sum(axis=1, keepdims=True) / area.sum(axis=1, keepdims=True)

    per_stress = area.sum(axis=1) / (length * v.h)
    weighted = along * x / mean(x)
    bending = 6 * weighted * (mean(depth) - depth) / v.h
    forces = [mean(values)[:, 0] * per_stress for values in (weighted, hoop, bending)]
    return np.array([np.cumsum(length) - length / 2, *forces])


def _foot_moment(v: Evaluation, at: Any, area: Any, stress: Any) -> float:
    """Per unit length. By virtual work over the haunch, as the stress in the corner itself has no bound."""
    middle, height = v.r_i + 0.75 * v.h, _HAUNCH * v.h
    work = stress[3] * (1 - at[1] / height) - stress[0] * (at[0] - middle) / height
    return float((work * at[0] * area)[(at[1] > 0) & (at[1] < height)].sum() / middle)


def _drawing(v: Evaluation, shape: _Shape, moved: Any, stress: Any, say: Locale) -> Drawing:
    drawing, mesh = Drawing(say("Stresses in the vessel", "容器の応力度"), 450), shape.mesh
    world = (0, -v.t_base, 1.05 * mesh.p[0].max(), 1.03 * mesh.p[1].max())
    corners, means = mesh.p[:, mesh.t], stress.mean(axis=2)
    most = float(means[:2].max())
    gain = float(f"{0.15 * v.r_i / abs(moved).max():.1g}")

    def panel(place: int, title: str) -> View:
        view = drawing.view((20 + 245 * place, 34, 245 + 245 * place, 385), world)
        drawing.text((132 + 245 * place, 16), title)
        view.line([(0, world[1]), (0, world[3])], MUTED, dash=True)
        return view

    along, hoop = means[:2]
    for place, title, field in ((0, say("hoop", "円周方向"), hoop), (1, say("along the wall", "縦方向"), along)):
        view = panel(place, title)
        picture.shade(view, corners, field / most, picture.REDS)
        picture.outline(view, corners, INK)
    view = panel(2, say(Text("shape, × {gain:.0f}", "変形（{gain:.0f}倍）").fill(gain=gain)))
    picture.outline(view, corners, MUTED)
    picture.outline(view, (mesh.p + gain * moved)[:, mesh.t], BLUE)
    view.dot((v.r_i + v.h, v.z), RED, 4)
    view.label((v.r_i + v.h, v.z), say("gauges", "測定位置"), 14, anchor="start")
    picture.scale(drawing, 40, 402, say("tension", "引張応力度"), most, picture.REDS, say)
    return drawing


def vessel(*, mesh: int = 4, case: object = None, lang: str = "en", units: str = "si", **inputs: Any) -> Analysis:
    """Membrane forces, bending at the base, and the swelling at height `z` beside eq. 3.

    It takes the inputs of `rcnb.shell_stiffness`, and `H`, `t_base`, `p_z` and `z`. With none, it is the paper's
    vessel at 0.4 N/mm2. `mesh` is the number of elements through the wall. Raises InputError.
    """
    say = Locale(lang, units)
    v = one_member(PAPER, m, inputs)
    paper = formula(PAPER, {name: v[name] for name in _SHARED})
    element_size(mesh, v.h, v.h * (v.H / 2 + v.r_i) + v.t_base * (v.r_i + 5 * v.h) / 4)
    shape = _shape(v, mesh)
    basis, u = _solve(v, shape)
    at = np.asarray(basis.global_coordinates())
    stress, moved = _stresses(_strains(basis.interpolate(u), at, v.H), at, v), u[basis.nodal_dofs]
    s, axial, hoop, bending = _sections(v, shape, basis, stress)
    face = shape.wall[:, -1][shape.mesh.p[1, shape.wall[:, -1]] < v.H + NEAR]
    heights, swelling = shape.mesh.p[1, face], moved[0, face]
    delta = float(np.interp(v.z, heights, swelling))
    moment = _foot_moment(v, at, basis.dx, stress) / 1e3

    def stress_number(name: str, value: float, en: str, ja: str) -> AnalysisValue:
        return AnalysisValue(name, float(value), "N/mm2", Text(en, ja))

    numbers = [
        AnalysisValue("delta_r", delta, "mm", Text("swelling of the outer face at z", "高さ z の外面のふくらみ変形")),
        AnalysisValue("delta_uncracked", paper.delta_uncracked, "mm", Text("swelling by eq. 3", "式(3)によるふくらみ変形")),
        AnalysisValue("ratio", delta / paper.delta_uncracked, "", Text("the first over the second", "両者の比")),
        stress_number("hoop", np.interp(v.z, s, hoop), "hoop force over h, at z", "高さ z の円周方向力/h"),
        stress_number("sigma_theta", paper.sigma_theta, "by eq. 1", "式(1)の値"),
        stress_number("axial", np.interp(v.z, s, axial), "vertical force over h, at z", "高さ z の縦方向力/h"),
        stress_number("sigma_z", paper.sigma_z, "by eq. 2", "式(2)の値"),
        stress_number("dome", np.interp((v.H + s[-1]) / 2, s, axial), "force over h, halfway up the dome", "ドーム中間の膜力/h"),
        AnalysisValue("M_base", moment, "kN*m", Text("moment in 1 m of wall, at its foot", "基部の曲げモーメント（1 m あたり）")),
    ]  # fmt: skip
    forces = Chart(
        say,
        (say("along the wall, from base to crown", "基部から頂部への距離"), "mm"),
        (say("stress", "応力度"), "N/mm2"),
    )
    forces.line(s, to_five_figures(hoop), say("hoop force", "円周方向力"))
    forces.line(s, to_five_figures(axial), say("force along the wall", "縦方向力"), GREEN)
    forces.line(s, to_five_figures(bending), say("bending", "曲げ"), RED)
    forces.line([0, v.H], paper.sigma_theta, say("eq. 1", "式(1)"), BLUE, "dash")
    forces.line([0, v.H], paper.sigma_z, say("eq. 2", "式(2)"), GREEN, "dash")
    swell = Chart(say, (say("height above the base", "底盤からの高さ"), "mm"), (say("swelling", "ふくらみ変形"), "mm"))
    swell.line(heights, to_five_figures(swelling), say("finite elements", "FEM"))
    swell.line([0, v.H], paper.delta_uncracked, say("eq. 3", "式(3)"), MUTED, "dash")
    swell.points(v.z, delta, say("gauges", "測定位置"), colour=RED)
    cracked = Text(
        "P_i is over the cracking pressure of {P_cr}. The real wall is cracked, and swells more than this elastic one.",
        "P_i はひび割れ発生内圧 {P_cr} を超えています。実際の壁はひび割れており、この弾性解より大きくふくらみます。",
    )
    warnings = [say(cracked.fill(P_cr=say.amount(paper.P_cr, "N/mm2")))] if v.P_i > paper.P_cr else []
    drawing = _drawing(v, shape, moved, stress, say)
    sheet = AnalysisSheet(
        member=v,
        used=_USED,
        numbers=numbers,
        warnings=warnings,
        drawing=drawing,
        charts=[forces, swell],
        assumptions=_ASSUMPTIONS,
    )
    return Analysis(sheet, say, case)
