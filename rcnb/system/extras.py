"""Optional packages, and the message for one that is missing."""

from importlib.util import find_spec

from rcnb.core.errors import InputError
from rcnb.core.text import Text

_MISSING = Text(
    '{purpose} needs the {extra} extra. In a clone of rcnb, run: pip install ".[{extra}]"',
    '{purpose}には追加パッケージ {extra} が必要です。rcnb のフォルダで次を実行してください: pip install ".[{extra}]"',
)


def require(extra: str, purpose: Text | str, *modules: str) -> None:
    """Raise InputError, with the command that installs `extra`, unless all the modules are there."""
    if not all(map(find_spec, modules)):
        raise InputError(_MISSING.fill(purpose=purpose, extra=extra))
