"""The manual's links lead somewhere, its examples run, and its reference is current."""

import re
import runpy
import shlex
import subprocess
import sys

import pytest

from tests.support.helpers import ROOT, call

DOCS = ROOT / "docs"
PAGES = sorted(DOCS.rglob("*.md"))


def text_of(path):
    return path.read_text(encoding="utf-8")


def without_fences(text):
    return re.sub(r"```.*?```", "", text, flags=re.DOTALL)


def anchors(path):
    """As GitHub names them."""
    headings = re.findall(r"^#+ (.*)", without_fences(text_of(path)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def links(page):
    text = re.sub(r"`.*?`", "", without_fences(text_of(page)), flags=re.DOTALL)
    for file, anchor in re.findall(r'(?:\]\(|src=")(?!https://)([^)"#]*)#?([^)"]*)', text):
        yield (page.parent / file if file else page).resolve(), anchor


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_leads_somewhere(page):
    for target, anchor in links(page):
        assert target.exists() and (not anchor or anchor in anchors(target)), (target, anchor)


def test_the_front_page_leads_to_every_page():
    linked = {target for target, _ in links(DOCS / "index.md")}
    assert [page.name for page in PAGES if page.resolve() not in linked] == ["index.md"]


def test_the_built_manual_lists_every_page():
    listed = re.findall(r"(\S+\.md)$", text_of(ROOT / "mkdocs.yml"), re.MULTILINE)
    assert sorted(listed) == sorted(page.relative_to(DOCS).as_posix() for page in PAGES)


def test_the_reference_is_current():
    for path, text in runpy.run_path(str(ROOT / "scripts" / "reference.py"))["pages"]().items():
        assert text_of(path) == text, "Run python scripts/reference.py."


def run_python(code):
    """A line that ends in a comment with two decimals or a quoted word must give that value."""
    namespace = {}
    exec(code, namespace)
    assert "rcnb" in namespace
    for expression, stated in re.findall(r"^(.*?)  # (\d+\.\d\d\b|'\w+')", code, re.MULTILINE):
        value = eval(expression, namespace)
        assert (repr(str(value)) if isinstance(value, str) else f"{value:.2f}") == stated


@pytest.mark.parametrize(
    "name",
    ["README.md", "docs/ja/index.md", "docs/usage.md", "docs/decisions.md", "docs/formats.md"],
)
def test_the_python_on_a_page_runs_and_gives_the_values_that_it_states(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_python("".join(re.findall(r"```python\n(.*?)```", text_of(ROOT / name), re.DOTALL)))


@pytest.mark.slow
@pytest.mark.parametrize("tutorial", ["tutorial.md", "ja/tutorial.md"])
def test_the_tutorial_works_word_for_word(tutorial, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = ""
    for before, language, block in re.findall(r"(.*?)```(\w+)\n(.*?)```", text_of(DOCS / tutorial), re.DOTALL):
        if language in ("csv", "toml"):
            name = re.findall(rf"`(\w+\.{language})`", before)[-1]
            (tmp_path / name).write_text(block, encoding="utf-8")
        elif language == "python":
            run_python(block)
        elif language == "text":
            for line in block.splitlines():
                assert line.removesuffix("...") in printed, printed
        else:
            done = call(*shlex.split(block)[1:])
            assert done.returncode == 0, done.stderr
            printed = done.stdout + done.stderr
    assert (tmp_path / "issued" / "B" / "book.pdf").exists()


@pytest.mark.slow
def test_the_built_manual_shows_maths_and_searches_with_no_server_and_no_network(page, tmp_path):
    pytest.importorskip("material", reason="it needs the docs extra")
    command = [sys.executable, "-m", "mkdocs", "build", "--no-strict", "--site-dir", tmp_path]
    subprocess.run(command, cwd=ROOT, capture_output=True, check=True)
    page.goto((tmp_path / "models" / "beam-shear.html").as_uri())
    assert page.locator("math mfrac").count() and not page.get_by_text("\\frac").count()
    page.locator(".md-search__input").click()
    page.keyboard.type("Hordijk")
    page.locator(".md-search-result__item", has_text="Finite elements").first.wait_for(timeout=60_000)
    assert (page.blocked, page.errors) == ([], [])
