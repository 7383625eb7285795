"""Where the notebooks and templates are: inside the package in a wheel, and beside it in a checkout."""

from pathlib import Path

from rcnb.core.definition import ModelSpec

PACKAGE = Path(__file__).parents[1]
_ROOT = PACKAGE / "data" if (PACKAGE / "data" / "templates").is_dir() else PACKAGE.parent

NOTEBOOKS = _ROOT / "notebooks"
TEMPLATES = _ROOT / "templates"
PAGES = TEMPLATES / "pages"


def stem(definition: ModelSpec) -> str:
    return definition.name.replace("-", "_")


def template(definition: ModelSpec) -> Path:
    return TEMPLATES / f"{stem(definition)}.ipynb"


def cases(definition: ModelSpec) -> Path:
    return NOTEBOOKS / "cases" / f"{stem(definition)}.csv"
