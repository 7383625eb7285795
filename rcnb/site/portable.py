"""A page carries a model file's text and nothing beside it. A model that needs more is refused when the site is built."""

import ast
import sys
import tempfile
import warnings
from contextlib import chdir

from rcnb import catalogue
from rcnb.core.errors import FileError
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.site import runtime
from rcnb.site.explorers import PageExplorer

_NO_MODULE = Text(
    "{model} imports {module}, which a page does not have. A model for a site may import rcnb, NumPy and the standard library.",
    "{model} は {module} を import していますが、ページでは使えません。使えるのは rcnb、NumPy、標準ライブラリです。",
)
_NEEDS_FILES = Text(
    "{model} needs files beside it, which a page does not have. Write their numbers into the model file. {why}",
    "{model} は別のファイルを必要としますが、ページからは読めません。数値をモデルのファイルに直接書いてください。{why}",
)


def _source(paper: Paper) -> str | None:
    for node in ast.walk(ast.parse(paper.code)):
        if isinstance(node, ast.keyword) and node.arg == "source":
            return str(ast.literal_eval(node.value))
    return None


def _imports(source: str) -> list[str]:
    """What the file imports whenever it is run."""
    modules = []
    for statement in ast.parse(source).body:
        if isinstance(statement, ast.Import):
            modules += [alias.name for alias in statement.names]
        elif isinstance(statement, ast.ImportFrom) and statement.module == "numpy":
            modules += [f"numpy.{alias.name}" for alias in statement.names]
        elif isinstance(statement, ast.ImportFrom) and statement.module:
            modules.append(statement.module)
    return modules


def _is_in_browser(module: str) -> bool:
    top, _, rest = module.partition(".")
    if top == "numpy":
        return rest.partition(".")[0] not in runtime.NUMPY_LEFT_OUT
    if top in sys.stdlib_module_names:
        return top not in runtime.STDLIB_LEFT_OUT
    return top == "rcnb" or top in runtime.PACKAGES.values()


def check(paper: Paper) -> None:
    """Raises FileError for a model file that would fail in a page, or give another answer there."""
    source, name = _source(paper), paper.definition.name
    if source is None:
        return
    for module in _imports(source):
        if not _is_in_browser(module):
            raise FileError(_NO_MODULE.fill(model=name, module=module))
    here = PageExplorer(paper, Locale(), []).shown()
    with tempfile.TemporaryDirectory() as empty, chdir(empty), warnings.catch_warnings(action="ignore"):
        try:
            away = PageExplorer(catalogue.from_code(paper.code), Locale(), []).shown()
        except FileError as error:
            raise FileError(_NEEDS_FILES.fill(model=name, why=error.text)) from None
    if away != here:
        why = Text("In an empty folder it gives another result.", "空のフォルダーで実行すると結果が変わります。")
        raise FileError(_NEEDS_FILES.fill(model=name, why=why))
