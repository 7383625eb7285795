"""Every package that is imported is declared, so that none is there only by another's favour."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest

from tests.support.helpers import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
FOR_USERS = [*PROJECT["dependencies"], *(line for name in ("app", "cluster", "export", "fe") for line in EXTRAS[name])]
OURS = {"rcnb", "tests", "scripts", "benchmarks"}
NOT_DECLARED = {
    "js", "pyodide", "pyodide_js",  # a browser's runtime has them
    "scrapbook", "pyarrow", "mento", "concreteproperties",  # peers, without which their comparisons skip
}  # fmt: skip


def plain(requirement):
    return re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", requirement)[0]).lower()


def imported(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def undeclared(folder, requirements):
    """Each such module, with a file that imports it."""
    declared, providers, found = set(map(plain, requirements)), packages_distributions(), {}
    for path in folder.rglob("*.py"):
        beside = {other.stem for other in path.parent.glob("*.py")} if folder.name != "rcnb" else set()
        for module in (
            set(imported(path.read_text(encoding="utf-8"))) - sys.stdlib_module_names - OURS - NOT_DECLARED - beside
        ):
            if declared.isdisjoint(map(plain, providers.get(module, [module]))):
                found[module] = path.name
    return found


def test_the_package_imports_only_what_a_user_installs():
    assert undeclared(ROOT / "rcnb", FOR_USERS) == {}


@pytest.mark.parametrize("folder", ["tests", "scripts", "benchmarks"])
def test_the_projects_tools_import_only_what_some_extra_has(folder):
    assert undeclared(ROOT / folder, [*FOR_USERS, *(line for lines in EXTRAS.values() for line in lines)]) == {}


def test_all_that_a_user_installs_has_a_lowest_version_for_ci_to_try():
    assert [line for line in FOR_USERS if not re.match(r"[\w.-]+(>=|==)\d", line)] == []


def test_an_import_inside_a_function_is_found_under_its_packages_name(tmp_path):
    (tmp_path / "late.py").write_text("def f():\n    from markdown_it.token import Token\n", encoding="utf-8")
    assert undeclared(tmp_path, ["numpy>=1"]) == {"markdown_it": "late.py"}
    assert undeclared(tmp_path, ["markdown-it-py>=3"]) == {}
