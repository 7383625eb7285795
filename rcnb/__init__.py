"""Published reinforced-concrete models as calculations that someone else can check.

    >>> import rcnb
    >>> r = rcnb.beam_shear(b_w=300, d=400, a=600, p_c=0.0214, fc=27.8, p_w=0.0048, f_wy=390)
    >>> round(r.V_y, 1)
    421.1

The public interface is the `rcnb` command, and what `__all__` lists here and in `rcnb.define`, `rcnb.fe` and
the modules of `rcnb.lessons`. All else is private.
"""

import typing as _typing

from rcnb import models as _models
from rcnb._version import __version__
from rcnb.api.cases import read_cases
from rcnb.api.figures import save_figure
from rcnb.api.reports import report
from rcnb.api.validation import validate
from rcnb.core.errors import FileError, InputError
from rcnb.job import Job
from rcnb.model import Model, load_model
from rcnb.model import make_model as _make_model
from rcnb.notebook.collecting import collect
from rcnb.notebook.parameters import check_parameters
from rcnb.notebook.scraps import glue
from rcnb.records import record
from rcnb.result import Result

__all__ = [
    "FileError",
    "InputError",
    "Job",
    "Model",
    "Result",
    "__version__",
    "check_parameters",
    "collect",
    "glue",
    "load_model",
    "read_cases",
    "record",
    "report",
    "save_figure",
    "validate",
]
__all__ += _models.names()


def _model(name: str) -> Model:
    """Each model is built when it is first asked for."""
    if name not in _models.names():
        raise AttributeError(f"rcnb has no {name!r}. Its models are {', '.join(_models.names())}.")
    globals()[name] = model = _make_model(_models.load(name))
    return model


if _typing.TYPE_CHECKING:
    from rcnb._editor_types import beam_shear as beam_shear
    from rcnb._editor_types import column_bulging as column_bulging
    from rcnb._editor_types import joint_moment as joint_moment
    from rcnb._editor_types import shell_stiffness as shell_stiffness
    from rcnb._editor_types import slab_punching as slab_punching
else:
    __getattr__ = _model


def __dir__() -> list[str]:
    return sorted(__all__)
