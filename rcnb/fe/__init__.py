"""The papers' finite-element analyses, done again to show how the force flows. Needs the `fe` extra.

    from rcnb import fe

    flow = fe.beam(b_w=300, d=400, a=400, p_c=0.0214, fc=28.9, p_w=0.0084, f_wy=369)
    flow.peak, flow.strut_angle
    flow.slider()

The public interface is what `__all__` lists. Every submodule is private.
"""

from rcnb.core.text import Text as _Text
from rcnb.system.extras import require as _require

_require("fe", _Text("A finite-element analysis", "FEM 解析"), "skfem", "scipy")

from rcnb.fe.analysis import Analysis  # noqa: E402
from rcnb.fe.beams import beam  # noqa: E402
from rcnb.fe.dowels import dowel  # noqa: E402
from rcnb.fe.flow import Flow  # noqa: E402
from rcnb.fe.joints import joint, joint_steps  # noqa: E402
from rcnb.fe.vessels import vessel  # noqa: E402

__all__ = ["Analysis", "Flow", "beam", "dowel", "joint", "joint_steps", "vessel"]
