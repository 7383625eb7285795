"""The models as editors and type checkers see them. `python -m scripts.editor_types` writes this file."""
# ruff: noqa
# fmt: off
# mypy: disable-error-code="override, assignment, misc"

from collections.abc import Mapping, Sequence
from typing import Any, Self, TypedDict, Unpack

from rcnb.exercises.problem import Problem
from rcnb.explorer import Explorer
from rcnb.model import Model
from rcnb.result import Result

# Each value is a number in the documented unit, a text with a unit, a pint quantity or an array.

class BeamShearResult(Result):
    __getattr__: None  # so that a name that is not listed is an error
    conditions: list[str]
    """why an OK is conditional"""
    notes: list[str]
    """remarks that change no status"""
    b_w: Any
    """web width [mm]"""
    d: Any
    """effective depth [mm]"""
    a: Any
    """shear span: half the clear span [mm]"""
    p_c: Any
    """tension steel ratio"""
    fc: Any
    """concrete strength [N/mm2]"""
    p_w: Any
    """stirrup ratio"""
    f_wy: Any
    """stirrup yield strength [N/mm2]"""
    L_0: Any
    """clear span [mm]"""
    h: Any
    """overall depth [mm]"""
    d_t: Any
    """face to the centroid of the tension bars [mm]"""
    cover: Any
    """clear cover to the stirrups [mm]"""
    s_l: Any
    """distance between layers of bars, centre to centre [mm]"""
    f_y: Any
    """yield strength of the main bars [N/mm2]"""
    gamma_c: Any
    """material factor of the concrete"""
    gamma_s: Any
    """material factor of the steel"""
    demand: Any
    """demand on the member [kN]"""
    gamma_b: Any
    """member factor"""
    gamma_bc: Any
    """member factor of the concrete's share"""
    gamma_bs: Any
    """member factor of the stirrups' share"""
    gamma_bm: Any
    """member factor in bending"""
    rho_m: Any
    """overstrength of the main bars"""
    axial: Any
    """axial force [kN]"""
    gamma_i: Any
    """structure factor"""
    p_c_other: Any
    """tension steel ratio, on the other face"""
    moment: Any
    """bending moment [kN*m]"""
    beta_d: Any
    """factor for depth"""
    beta_p: Any
    """factor for tension steel"""
    f_vc: Any
    """shear strength of the concrete [N/mm2]"""
    V_c0: Any
    """concrete's share in simple bending, for comparison [kN]"""
    V_c: Any
    """concrete's share [kN]"""
    z: Any
    """lever arm [mm]"""
    cot_theta: Any
    """slope of the struts"""
    theta: Any
    """strut angle [deg]"""
    V_s: Any
    """stirrups' share [kN]"""
    V_y: Any
    """shear strength [kN]"""
    V_yd: Any
    """design shear strength [kN]"""
    V_wcd: Any
    """design web-crushing strength [kN]"""
    V_mu: Any
    """shear at the bending strength [kN]"""
    mode: Any
    """failure mode: one of flexure, shear"""
    utilisation: Any
    """utilisation"""
    verdict: Any
    """verdict: one of OK, NG"""
    utilisation_beam_shear: Any
    """utilisation, beam-shear"""
    utilisation_jsce_deep_beam: Any
    """utilisation, jsce-deep-beam"""
    utilisation_jsce_bar: Any
    """utilisation, jsce-bar"""
    utilisation_en1992_beam: Any
    """utilisation, en1992-beam"""
    utilisation_railway_2023: Any
    """utilisation, railway-2023"""
    utilisation_jsce_bending: Any
    """utilisation, jsce-bending"""
    governs: Any
    """check that governs: one of beam-shear, jsce-deep-beam, jsce-bar, en1992-beam, railway-2023, jsce-bending"""
    def total(self) -> Self: ...

class _BeamShearInputs(TypedDict, total=False):
    b_w: Any; d: Any; a: Any; p_c: Any; fc: Any; p_w: Any; f_wy: Any; L_0: Any; h: Any; d_t: Any; cover: Any
    s_l: Any; f_y: Any; gamma_c: Any; gamma_s: Any; demand: Any; gamma_b: Any; gamma_bc: Any; gamma_bs: Any
    gamma_bm: Any; rho_m: Any; axial: Any; gamma_i: Any; p_c_other: Any; moment: Any
    checks: str | Sequence[str] | None

class _BeamShearTargets(_BeamShearInputs, total=False):
    beta_d: Any; beta_p: Any; f_vc: Any; V_c0: Any; V_c: Any; z: Any; cot_theta: Any; theta: Any; V_s: Any; V_y: Any
    V_yd: Any; V_wcd: Any; V_mu: Any; mode: Any; utilisation: Any; verdict: Any; utilisation_beam_shear: Any
    utilisation_jsce_deep_beam: Any; utilisation_jsce_bar: Any; utilisation_en1992_beam: Any
    utilisation_railway_2023: Any; utilisation_jsce_bending: Any; governs: Any

class BeamShear(Model):
    def __call__(
        self, *,
        b_w: Any, d: Any = ..., a: Any = ..., p_c: Any, fc: Any, p_w: Any = ..., f_wy: Any = ..., L_0: Any = ...,
        h: Any = ..., d_t: Any = ..., cover: Any = ..., s_l: Any = ..., f_y: Any = ..., gamma_c: Any = ...,
        gamma_s: Any = ..., demand: Any = ..., gamma_b: Any = ..., gamma_bc: Any = ..., gamma_bs: Any = ...,
        gamma_bm: Any = ..., rho_m: Any = ..., axial: Any = ..., gamma_i: Any = ..., p_c_other: Any = ...,
        moment: Any = ..., checks: str | Sequence[str] | None = None, case: object = None
    ) -> BeamShearResult:
        """Shear strength of a short beam under antisymmetric moment.

        Args:
            b_w: web width [mm]; needed
            d: effective depth [mm]; needed, or follows from h, d_t, cover
            a: shear span: half the clear span [mm]; needed, or follows from L_0
            p_c: tension steel ratio; needed
            fc: concrete strength [N/mm2]; needed
            p_w: stirrup ratio; 0
            f_wy: stirrup yield strength [N/mm2]; needed if p_w > 0
            L_0: clear span [mm]; optional
            h: overall depth [mm]; optional
            d_t: face to the centroid of the tension bars [mm]; computed
            cover: clear cover to the stirrups [mm]; optional
            s_l: distance between layers of bars, centre to centre [mm]; computed
            f_y: yield strength of the main bars [N/mm2]; optional
            gamma_c: material factor of the concrete; 1
            gamma_s: material factor of the steel; 1
            demand: demand on the member [kN]; optional
            gamma_b: member factor; 1
            gamma_bc: member factor of the concrete's share; computed
            gamma_bs: member factor of the stirrups' share; computed
            gamma_bm: member factor in bending; optional
            rho_m: overstrength of the main bars; 1
            axial: axial force [kN]; optional
            gamma_i: structure factor; 1
            p_c_other: tension steel ratio, on the other face; optional
            moment: bending moment [kN*m]; optional
            checks: those that the verdict rests on, of beam-shear, jsce-deep-beam, jsce-bar, en1992-beam, railway-2023, jsce-bending
            case: a name for the sheet
        """
    def example(self, name: str | None = None, **changes: Unpack[_BeamShearInputs]) -> BeamShearResult: ...
    def from_parameters(self, namespace: Mapping[str, Any]) -> BeamShearResult: ...
    def solve(
        self, name: str, /, *, between: tuple[Any, Any] | None = None, case: object = None, **inputs: Unpack[_BeamShearTargets]
    ) -> BeamShearResult: ...
    def widget(self, *, lang: str = "en", units: str = "si", **inputs: Unpack[_BeamShearInputs]) -> Explorer: ...
    def problem(self, *, lang: str = "en", units: str = "si", **inputs: Unpack[_BeamShearInputs]) -> Problem: ...

beam_shear: BeamShear
"""Shear strength of a short beam under antisymmetric moment."""

class ColumnBulgingResult(Result):
    __getattr__: None  # so that a name that is not listed is an error
    conditions: list[str]
    """why an OK is conditional"""
    notes: list[str]
    """remarks that change no status"""
    h: Any
    """segment height [mm]"""
    eps_x0: Any
    """residual bulging strain"""
    delta_w0: Any
    """residual widening, both faces together [mm]"""
    B: Any
    """width before the damage [mm]"""
    theta: Any
    """angle between cracks and column axis [deg]"""
    beta: Any
    """residual share of the bulging"""
    loading: Any
    """kind of loading: one of cyclic, monotonic"""
    Q_u: Any
    """shear yield strength, for the energy [kN]"""
    clear_height: Any
    """clear height of the column, for the drift [mm]"""
    z: Any
    """height of the segment's middle above the foot [mm]"""
    eps_x: Any
    """largest bulging strain"""
    gamma_max: Any
    """largest shear strain"""
    delta_s: Any
    """shear deformation of the segment [mm]"""
    E_sp: Any
    """energy absorbed in shear [kN*m]"""
    delta_s_total: Any
    """shear deformation of the column [mm]"""
    delta_s_upper: Any
    """upper estimate, as the tests gave 1 to 2 times [mm]"""
    drift: Any
    """shear drift"""
    E_sp_total: Any
    """energy absorbed by the column [kN*m]"""
    def total(self) -> Self: ...

class _ColumnBulgingInputs(TypedDict, total=False):
    h: Any; eps_x0: Any; delta_w0: Any; B: Any; theta: Any; beta: Any; loading: Any; Q_u: Any; clear_height: Any
    z: Any

class _ColumnBulgingTargets(_ColumnBulgingInputs, total=False):
    eps_x: Any; gamma_max: Any; delta_s: Any; E_sp: Any; delta_s_total: Any; delta_s_upper: Any; drift: Any
    E_sp_total: Any

class ColumnBulging(Model):
    def __call__(
        self, *,
        h: Any, eps_x0: Any = ..., delta_w0: Any = ..., B: Any = ..., theta: Any = ..., beta: Any = ...,
        loading: Any = ..., Q_u: Any = ..., clear_height: Any = ..., z: Any = ..., case: object = None
    ) -> ColumnBulgingResult:
        """Shear deformation of a damaged column, from its bulging.

        Args:
            h: segment height [mm]; needed
            eps_x0: residual bulging strain; computed
            delta_w0: residual widening, both faces together [mm]; needed if no eps_x0
            B: width before the damage [mm]; needed if no eps_x0
            theta: angle between cracks and column axis [deg]; needed if not (eps_x0 <= 0 or no eps_x0 and delta_w0 <= 0)
            beta: residual share of the bulging; computed
            loading: kind of loading: one of cyclic, monotonic; cyclic
            Q_u: shear yield strength, for the energy [kN]; optional
            clear_height: clear height of the column, for the drift [mm]; optional
            z: height of the segment's middle above the foot [mm]; optional
            case: a name for the sheet
        """
    def example(self, name: str | None = None, **changes: Unpack[_ColumnBulgingInputs]) -> ColumnBulgingResult: ...
    def from_parameters(self, namespace: Mapping[str, Any]) -> ColumnBulgingResult: ...
    def solve(
        self, name: str, /, *, between: tuple[Any, Any] | None = None, case: object = None, **inputs: Unpack[_ColumnBulgingTargets]
    ) -> ColumnBulgingResult: ...
    def widget(self, *, lang: str = "en", units: str = "si", **inputs: Unpack[_ColumnBulgingInputs]) -> Explorer: ...
    def problem(self, *, lang: str = "en", units: str = "si", **inputs: Unpack[_ColumnBulgingInputs]) -> Problem: ...

column_bulging: ColumnBulging
"""Shear deformation of a damaged column, from its bulging."""

class JointMomentResult(Result):
    __getattr__: None  # so that a name that is not listed is an error
    conditions: list[str]
    """why an OK is conditional"""
    notes: list[str]
    """remarks that change no status"""
    b_c: Any
    """column width [mm]"""
    D_c: Any
    """column depth [mm]"""
    j_c: Any
    """distance between the column's outer bars [mm]"""
    H: Any
    """distance between the column's pins [mm]"""
    b_b: Any
    """beam width [mm]"""
    D_b: Any
    """beam depth [mm]"""
    j_b: Any
    """distance between a beam's outer bars [mm]"""
    L: Any
    """distance between the beams' load points [mm]"""
    step: Any
    """offset of the two beams [mm]"""
    fc: Any
    """concrete strength [N/mm2]"""
    beta_3: Any
    """stress-block factor"""
    T_b: Any
    """force in a beam's tension bars [kN]"""
    t: Any
    """tension on the compression side, as a share of T_b"""
    A_s: Any
    """area of one face's bars [mm2]"""
    f_y: Any
    """yield strength of the bars [N/mm2]"""
    E_c: Any
    """modulus of the concrete [N/mm2]"""
    E_s: Any
    """modulus of the steel [N/mm2]"""
    gamma_c: Any
    """material factor of the concrete"""
    demand: Any
    """demand on the member [kN*m]"""
    gamma_b: Any
    """member factor"""
    direction: Any
    """direction of the moment: one of signed, both"""
    gamma_i: Any
    """structure factor"""
    kappa: Any
    """factor for shape: 1.0 for a cruciform joint"""
    phi: Any
    """0.85 without transverse beams on both sides, else 1.0"""
    Q: Any
    """beam shear [kN]"""
    R: Any
    """column shear [kN]"""
    C_1x: Any
    """compression at the centre, level [kN]"""
    C_1y: Any
    """compression at the centre, upright [kN]"""
    C_2x: Any
    """compression at the corner, level [kN]"""
    C_2y: Any
    """compression at the corner, upright [kN]"""
    T_c: Any
    """force in the column's tension bars [kN]"""
    M_j: Any
    """joint moment [kN*m]"""
    M_j_t0: Any
    """joint moment (t = 0) [kN*m]"""
    M_j_t1: Any
    """joint moment (t = 1) [kN*m]"""
    M_j_level: Any
    """joint moment without the step [kN*m]"""
    M_j_rev_t0: Any
    """loaded the other way (t = 0) [kN*m]"""
    M_j_rev_t1: Any
    """loaded the other way (t = 1) [kN*m]"""
    M_j_rev: Any
    """loaded the other way, at the given t [kN*m]"""
    utilisation: Any
    """utilisation"""
    verdict: Any
    """verdict: one of OK, NG"""
    utilisation_joint_moment: Any
    """utilisation, joint-moment"""
    utilisation_aij_joint: Any
    """utilisation, aij-joint"""
    governs: Any
    """check that governs: one of joint-moment, aij-joint"""
    def total(self) -> Self: ...

class _JointMomentInputs(TypedDict, total=False):
    b_c: Any; D_c: Any; j_c: Any; H: Any; b_b: Any; D_b: Any; j_b: Any; L: Any; step: Any; fc: Any; beta_3: Any
    T_b: Any; t: Any; A_s: Any; f_y: Any; E_c: Any; E_s: Any; gamma_c: Any; demand: Any; gamma_b: Any; direction: Any
    gamma_i: Any; kappa: Any; phi: Any; checks: str | Sequence[str] | None

class _JointMomentTargets(_JointMomentInputs, total=False):
    Q: Any; R: Any; C_1x: Any; C_1y: Any; C_2x: Any; C_2y: Any; T_c: Any; M_j: Any; M_j_t0: Any; M_j_t1: Any
    M_j_level: Any; M_j_rev_t0: Any; M_j_rev_t1: Any; M_j_rev: Any; utilisation: Any; verdict: Any
    utilisation_joint_moment: Any; utilisation_aij_joint: Any; governs: Any

class JointMoment(Model):
    def __call__(
        self, *,
        b_c: Any, D_c: Any, j_c: Any, H: Any, b_b: Any, D_b: Any, j_b: Any, L: Any, step: Any = ..., fc: Any,
        beta_3: Any = ..., T_b: Any = ..., t: Any = ..., A_s: Any = ..., f_y: Any = ..., E_c: Any = ...,
        E_s: Any = ..., gamma_c: Any = ..., demand: Any = ..., gamma_b: Any = ..., direction: Any = ...,
        gamma_i: Any = ..., kappa: Any = ..., phi: Any = ..., checks: str | Sequence[str] | None = None,
        case: object = None
    ) -> JointMomentResult:
        """Moment carried by a level or stepped beam-column joint.

        Args:
            b_c: column width [mm]; needed
            D_c: column depth [mm]; needed
            j_c: distance between the column's outer bars [mm]; needed
            H: distance between the column's pins [mm]; needed
            b_b: beam width [mm]; needed
            D_b: beam depth [mm]; needed
            j_b: distance between a beam's outer bars [mm]; needed
            L: distance between the beams' load points [mm]; needed
            step: offset of the two beams [mm]; 0
            fc: concrete strength [N/mm2]; needed
            beta_3: stress-block factor; 0.85
            T_b: force in a beam's tension bars [kN]; computed
            t: tension on the compression side, as a share of T_b; 0
            A_s: area of one face's bars [mm2]; needed if no T_b
            f_y: yield strength of the bars [N/mm2]; needed if no T_b
            E_c: modulus of the concrete [N/mm2]; computed
            E_s: modulus of the steel [N/mm2]; 200000
            gamma_c: material factor of the concrete; 1
            demand: demand on the member [kN*m]; optional
            gamma_b: member factor; 1
            direction: direction of the moment: one of signed, both; signed
            gamma_i: structure factor; 1
            kappa: factor for shape: 1.0 for a cruciform joint; 1
            phi: 0.85 without transverse beams on both sides, else 1.0; 0.85
            checks: those that the verdict rests on, of joint-moment, aij-joint
            case: a name for the sheet
        """
    def example(self, name: str | None = None, **changes: Unpack[_JointMomentInputs]) -> JointMomentResult: ...
    def from_parameters(self, namespace: Mapping[str, Any]) -> JointMomentResult: ...
    def solve(
        self, name: str, /, *, between: tuple[Any, Any] | None = None, case: object = None, **inputs: Unpack[_JointMomentTargets]
    ) -> JointMomentResult: ...
    def widget(self, *, lang: str = "en", units: str = "si", **inputs: Unpack[_JointMomentInputs]) -> Explorer: ...
    def problem(self, *, lang: str = "en", units: str = "si", **inputs: Unpack[_JointMomentInputs]) -> Problem: ...

joint_moment: JointMoment
"""Moment carried by a level or stepped beam-column joint."""

class ShellStiffnessResult(Result):
    __getattr__: None  # so that a name that is not listed is an error
    conditions: list[str]
    """why an OK is conditional"""
    notes: list[str]
    """remarks that change no status"""
    r_i: Any
    """inner radius [mm]"""
    h: Any
    """wall thickness [mm]"""
    p_theta: Any
    """hoop steel ratio"""
    E_c: Any
    """modulus of the concrete [N/mm2]"""
    f_t: Any
    """splitting tensile strength [N/mm2]"""
    nu: Any
    """Poisson's ratio"""
    E_s: Any
    """modulus of the steel [N/mm2]"""
    f_y: Any
    """yield strength of the steel [N/mm2]"""
    P_i: Any
    """internal pressure [N/mm2]"""
    law: Any
    """law of tension stiffening: one of ceb, silo"""
    K: Any
    """1.0 for first loading, 0.5 for sustained or repeated"""
    D_i: Any
    """inner diameter [mm]"""
    head: Any
    """depth of water [mm]"""
    N_theta: Any
    """hoop tension from an analysis [kN/m]"""
    fc: Any
    """concrete strength [N/mm2]"""
    sigma_theta: Any
    """hoop stress [N/mm2]"""
    sigma_z: Any
    """axial stress [N/mm2]"""
    P_cr: Any
    """cracking pressure [N/mm2]"""
    P_y: Any
    """yield pressure [N/mm2]"""
    state: Any
    """state of the wall: one of uncracked, cracked, yielded"""
    delta_uncracked: Any
    """swelling if the wall stays uncracked [mm]"""
    delta_bare: Any
    """swelling of the bare bars, if elastic [mm]"""
    sigma_s: Any
    """steel stress at a crack, if cracked and elastic [N/mm2]"""
    sigma_sr: Any
    """steel stress just after cracking [N/mm2]"""
    eps_sm: Any
    """mean strain of the bars"""
    delta_r: Any
    """radial swelling [mm]"""
    stiffness_ratio: Any
    """secant stiffness, as a share of the uncracked"""
    E_eq: Any
    """secant modulus, for an analysis model [N/mm2]"""
    EA: Any
    """hoop stiffness, for an analysis model [kN/m]"""
    def total(self) -> Self: ...

class _ShellStiffnessInputs(TypedDict, total=False):
    r_i: Any; h: Any; p_theta: Any; E_c: Any; f_t: Any; nu: Any; E_s: Any; f_y: Any; P_i: Any; law: Any; K: Any
    D_i: Any; head: Any; N_theta: Any; fc: Any

class _ShellStiffnessTargets(_ShellStiffnessInputs, total=False):
    sigma_theta: Any; sigma_z: Any; P_cr: Any; P_y: Any; state: Any; delta_uncracked: Any; delta_bare: Any
    sigma_s: Any; sigma_sr: Any; eps_sm: Any; delta_r: Any; stiffness_ratio: Any; E_eq: Any; EA: Any

class ShellStiffness(Model):
    def __call__(
        self, *,
        r_i: Any = ..., h: Any, p_theta: Any, E_c: Any = ..., f_t: Any = ..., nu: Any = ..., E_s: Any = ..., f_y: Any,
        P_i: Any = ..., law: Any = ..., K: Any = ..., D_i: Any = ..., head: Any = ..., N_theta: Any = ...,
        fc: Any = ..., case: object = None
    ) -> ShellStiffnessResult:
        """Swelling and stiffness of a thin cylinder under pressure.

        Args:
            r_i: inner radius [mm]; needed, or follows from D_i
            h: wall thickness [mm]; needed
            p_theta: hoop steel ratio; needed
            E_c: modulus of the concrete [N/mm2]; needed, or follows from fc
            f_t: splitting tensile strength [N/mm2]; needed, or follows from fc
            nu: Poisson's ratio; 0.2 (assumed)
            E_s: modulus of the steel [N/mm2]; 200000
            f_y: yield strength of the steel [N/mm2]; needed
            P_i: internal pressure [N/mm2]; needed, or follows from N_theta, r_i, head, D_i
            law: law of tension stiffening: one of ceb, silo; ceb
            K: 1.0 for first loading, 0.5 for sustained or repeated; 1
            D_i: inner diameter [mm]; optional
            head: depth of water [mm]; optional
            N_theta: hoop tension from an analysis [kN/m]; optional
            fc: concrete strength [N/mm2]; optional
            case: a name for the sheet
        """
    def example(self, name: str | None = None, **changes: Unpack[_ShellStiffnessInputs]) -> ShellStiffnessResult: ...
    def from_parameters(self, namespace: Mapping[str, Any]) -> ShellStiffnessResult: ...
    def solve(
        self, name: str, /, *, between: tuple[Any, Any] | None = None, case: object = None, **inputs: Unpack[_ShellStiffnessTargets]
    ) -> ShellStiffnessResult: ...
    def widget(self, *, lang: str = "en", units: str = "si", **inputs: Unpack[_ShellStiffnessInputs]) -> Explorer: ...
    def problem(self, *, lang: str = "en", units: str = "si", **inputs: Unpack[_ShellStiffnessInputs]) -> Problem: ...

shell_stiffness: ShellStiffness
"""Swelling and stiffness of a thin cylinder under pressure."""

class SlabPunchingResult(Result):
    __getattr__: None  # so that a name that is not listed is an error
    conditions: list[str]
    """why an OK is conditional"""
    notes: list[str]
    """remarks that change no status"""
    a: Any
    """loaded plate, along the main bars [mm]"""
    b: Any
    """loaded plate, along the distribution bars [mm]"""
    h: Any
    """slab thickness [mm]"""
    d_m: Any
    """effective depth, main bars [mm]"""
    d_d: Any
    """effective depth, distribution bars [mm]"""
    fc: Any
    """concrete strength [N/mm2]"""
    sigma_pm: Any
    """mean prestress along the main bars [N/mm2]"""
    sigma_pd: Any
    """mean prestress along the distribution bars [N/mm2]"""
    tau_formula: Any
    """formula for the shear strength: one of normal, high-strength, unified"""
    x_m: Any
    """neutral-axis depth, main bars [mm]"""
    x_d: Any
    """neutral-axis depth, distribution bars [mm]"""
    p_m: Any
    """tension steel ratio, main bars"""
    p_d: Any
    """tension steel ratio, distribution bars"""
    E_c: Any
    """modulus of the concrete [N/mm2]"""
    E_s: Any
    """modulus of the steel [N/mm2]"""
    cover: Any
    """clear cover to the main bars [mm]"""
    gamma_c: Any
    """material factor of the concrete"""
    demand: Any
    """demand on the member [kN]"""
    gamma_b: Any
    """member factor"""
    impact: Any
    """impact factor"""
    gamma_i: Any
    """structure factor"""
    tau_max: Any
    """greatest shear strength [N/mm2]"""
    sigma_t: Any
    """tensile strength [N/mm2]"""
    tau_cr_m: Any
    """shear stress at cracking, along the main bars [N/mm2]"""
    theta_m: Any
    """angle of the cone, along the main bars [deg]"""
    tau_cr_d: Any
    """shear stress at cracking, along the distribution bars [N/mm2]"""
    theta_d: Any
    """angle of the cone, along the distribution bars [deg]"""
    P_shear: Any
    """shear in the compression zone [kN]"""
    P_dowel: Any
    """splitting of the cover [kN]"""
    P: Any
    """punching load [kN]"""
    P_rc: Any
    """without prestress [kN]"""
    utilisation: Any
    """utilisation"""
    verdict: Any
    """verdict: one of OK, NG"""
    utilisation_slab_punching: Any
    """utilisation, slab-punching"""
    utilisation_en1992_punching: Any
    """utilisation, en1992-punching"""
    utilisation_jsce_punching: Any
    """utilisation, jsce-punching"""
    governs: Any
    """check that governs: one of slab-punching, en1992-punching, jsce-punching"""
    def total(self) -> Self: ...

class _SlabPunchingInputs(TypedDict, total=False):
    a: Any; b: Any; h: Any; d_m: Any; d_d: Any; fc: Any; sigma_pm: Any; sigma_pd: Any; tau_formula: Any; x_m: Any
    x_d: Any; p_m: Any; p_d: Any; E_c: Any; E_s: Any; cover: Any; gamma_c: Any; demand: Any; gamma_b: Any
    impact: Any; gamma_i: Any; checks: str | Sequence[str] | None

class _SlabPunchingTargets(_SlabPunchingInputs, total=False):
    tau_max: Any; sigma_t: Any; tau_cr_m: Any; theta_m: Any; tau_cr_d: Any; theta_d: Any; P_shear: Any; P_dowel: Any
    P: Any; P_rc: Any; utilisation: Any; verdict: Any; utilisation_slab_punching: Any
    utilisation_en1992_punching: Any; utilisation_jsce_punching: Any; governs: Any

class SlabPunching(Model):
    def __call__(
        self, *,
        a: Any, b: Any, h: Any, d_m: Any = ..., d_d: Any = ..., fc: Any, sigma_pm: Any = ..., sigma_pd: Any = ...,
        tau_formula: Any = ..., x_m: Any = ..., x_d: Any = ..., p_m: Any = ..., p_d: Any = ..., E_c: Any = ...,
        E_s: Any = ..., cover: Any = ..., gamma_c: Any = ..., demand: Any = ..., gamma_b: Any = ...,
        impact: Any = ..., gamma_i: Any = ..., checks: str | Sequence[str] | None = None, case: object = None
    ) -> SlabPunchingResult:
        """Punching load of an RC or prestressed deck slab.

        Args:
            a: loaded plate, along the main bars [mm]; needed
            b: loaded plate, along the distribution bars [mm]; needed
            h: slab thickness [mm]; needed
            d_m: effective depth, main bars [mm]; needed, or follows from h, cover
            d_d: effective depth, distribution bars [mm]; needed, or follows from h, cover
            fc: concrete strength [N/mm2]; needed
            sigma_pm: mean prestress along the main bars [N/mm2]; 0
            sigma_pd: mean prestress along the distribution bars [N/mm2]; 0
            tau_formula: formula for the shear strength: one of normal, high-strength, unified; unified
            x_m: neutral-axis depth, main bars [mm]; computed
            x_d: neutral-axis depth, distribution bars [mm]; computed
            p_m: tension steel ratio, main bars; needed if no x_m
            p_d: tension steel ratio, distribution bars; needed if no x_d
            E_c: modulus of the concrete [N/mm2]; computed
            E_s: modulus of the steel [N/mm2]; 200000
            cover: clear cover to the main bars [mm]; optional
            gamma_c: material factor of the concrete; 1
            demand: demand on the member [kN]; optional
            gamma_b: member factor; 1
            impact: impact factor; optional
            gamma_i: structure factor; 1
            checks: those that the verdict rests on, of slab-punching, en1992-punching, jsce-punching
            case: a name for the sheet
        """
    def example(self, name: str | None = None, **changes: Unpack[_SlabPunchingInputs]) -> SlabPunchingResult: ...
    def from_parameters(self, namespace: Mapping[str, Any]) -> SlabPunchingResult: ...
    def solve(
        self, name: str, /, *, between: tuple[Any, Any] | None = None, case: object = None, **inputs: Unpack[_SlabPunchingTargets]
    ) -> SlabPunchingResult: ...
    def widget(self, *, lang: str = "en", units: str = "si", **inputs: Unpack[_SlabPunchingInputs]) -> Explorer: ...
    def problem(self, *, lang: str = "en", units: str = "si", **inputs: Unpack[_SlabPunchingInputs]) -> Problem: ...

slab_punching: SlabPunching
"""Punching load of an RC or prestressed deck slab."""
