"""`rcnb site` as files, with a stand-in for the runtime. test_site_browser.py runs the pages."""

import json
from html.parser import HTMLParser
from urllib.parse import unquote

import pytest

from rcnb import models
from rcnb.cli.site import site as site_command
from rcnb.core.units import Locale
from rcnb.site import runtime
from rcnb.site.explorers import PageExplorer
from tests.support.faults import check_every_fault, visible
from tests.support.helpers import call
from tests.support.sites import MARKUP, OWN_MODEL

STAND_IN = {name: f"// {name}".encode() for name in ("start.js", "pyodide.js", "library.js", runtime.LICENCES)}


@pytest.fixture(scope="module", autouse=True)
def no_runtime():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(runtime, "files", lambda *_, **__: STAND_IN)
        patch.setattr(runtime, "pack", lambda name, _: f"// {name}".encode())
        yield


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.elements, self.texts, self.data = [], [], []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.elements.append({"tag": tag, **dict(attributes)})

    def handle_data(self, text):
        if self.elements and self.elements[-1].get("type") == "application/json" and text.strip():
            self.data.append(json.loads(text))
        else:
            self.texts.append(text)

    def addresses(self):
        found = [element.get("href") or element.get("src") for element in self.elements]
        return [address for address in found if address and not address.startswith("data:")]

    def count(self, css_class):
        return sum(css_class in element.get("class", "").split() for element in self.elements)


def build(folder, *arguments, model=OWN_MODEL):
    (folder / "span.py").write_text(model, "utf-8")
    return call("site", *arguments, "--out", "site", cwd=folder)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    done = build(folder, *models.names(), "span.py", "--lang", "ja", "--units", "kgf")
    assert (done.returncode, done.stdout) == (0, "") and "を開くか" in done.stderr
    return folder / "site"


def test_each_paper_has_a_lesson_an_explorer_and_problems_and_the_runtime_lies_once(whole):
    papers = [f"{name.replace('_', '-')}.html" for name in models.names()]
    assert set(visible(whole)) == {
        *(
            "index.html",
            "job.html",
            "licences.txt",
            "assets/site.css",
            "assets/site.js",
            "span.html",
            "problems/span.html",
        ),
        *(f"runtime/{name}.js" for name in ("start", "pyodide", "library", "figures")),
        *(folder + page for page in papers for folder in ("", "lessons/", "problems/")),
    }


def test_every_page_is_reached_from_the_contents_and_refers_to_nothing_outside(whole):
    reached = set()
    for path in whole.rglob("*.html"):
        for address in Page(path).addresses():
            target = (path.parent / unquote(address)).resolve()
            assert target.is_file() and target.is_relative_to(whole), (path, address)
            if path.name == "index.html":
                reached.add(target)
    assert reached >= set(whole.rglob("*.html")) - {whole / "index.html"}


def test_a_page_holds_its_worked_example_in_the_language_and_units_asked_for(whole):
    (explorer,) = Page(whole / "slab-punching.html").data
    assert "101.5 tf" in explorer["page"]["answer"]  # Table 2 of the paper
    assert explorer["page"]["lang"] == "ja" and explorer["page"]["working"]


@pytest.mark.parametrize("name", models.names())
def test_a_lesson_has_its_mechanism_hidden_answers_problems_and_explorer(whole, name):
    page = Page(whole / "lessons" / f"{name.replace('_', '-')}.html")
    for part in ("site-mechanism", "rcnb-predict", "rcnb-problem", "site-explorer"):
        assert page.count(part), part
    assert not any("open" in element for element in page.elements if element["tag"] == "details")
    assert "$" not in "".join(page.texts)  # every formula was typeset


def test_a_models_words_stay_text(whole):
    for name in ("index.html", "span.html", "problems/span.html"):
        page = Page(whole / name)
        assert not any("onerror" in element for element in page.elements)
        assert any(MARKUP in text for text in page.texts)


def test_a_users_model_with_a_papers_name_does_not_get_that_papers_lesson(tmp_path):
    assert build(tmp_path, "span.py", model=OWN_MODEL.replace('"span", title', '"beam-shear", title')).returncode == 0
    assert (tmp_path / "site" / "beam-shear.html").exists() and not (tmp_path / "site" / "lessons").exists()


def test_a_self_contained_explorer_refers_to_no_file_and_has_the_licences(tmp_path):
    build(tmp_path, "span.py", "--self-contained")
    page = Page(tmp_path / "site" / "span.html")
    assert page.addresses() == []
    for words in ("// pyodide.js", "// figures", "// licences.txt", "Plotly, Inc.", "OPEN FONT LICENSE"):
        assert words in "".join(page.texts)


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (OWN_MODEL.replace('"span", title', '"index", title'), "another name"),
        ("import pandas\n" + OWN_MODEL, "imports pandas"),
        ("from numpy import random\n" + OWN_MODEL, "imports numpy.random"),
        (OWN_MODEL.replace("/ 8", "/ len(open('span.py').read(8))"), "needs files beside it"),
        ("import os\n" + OWN_MODEL.replace("/ 8", "/ (8 if os.listdir() else 9)"), "gives another result"),
    ],
    ids=["name", "package", "part of NumPy", "file", "file that may be absent"],
)
def test_a_model_that_cannot_work_in_a_page_is_refused_with_the_cause(tmp_path, model, words):
    done = build(tmp_path, "span.py", model=model)
    assert done.returncode == 2 and words in done.stderr
    assert not (tmp_path / "site").exists()


def test_a_model_with_no_numbers_for_a_problem_still_gets_its_explorer(tmp_path):
    done = build(tmp_path, "span.py", model=OWN_MODEL.replace("L > 9000", "L > 0"))
    assert done.returncode == 0 and "span has no page of problems" in done.stderr
    assert "problems/span.html" not in Page(tmp_path / "site" / "index.html").addresses()


def test_each_failing_write_leaves_a_site_that_is_whole_or_plainly_unfinished(tmp_path):
    (tmp_path / "a.py").write_text(OWN_MODEL, "utf-8")
    (tmp_path / "b.py").write_text(OWN_MODEL.replace('"span", title', '"other", title'), "utf-8")
    check_every_fault(
        tmp_path,
        lambda out: site_command(out, [str(tmp_path / "a.py")]),
        lambda out: site_command(out, [str(tmp_path / "b.py")], lang="ja"),
    )


def explorer_at(name, link=""):
    return PageExplorer(models.load(name), Locale(), ["copy"], link)


def borrowed(page):
    return [row["borrowed"] for group in page["groups"] for one in group["inputs"] for row in one["rows"]]


def typed(name, value, **more):
    return {"do": "type", "name": name, "value": value, **more}


@pytest.mark.parametrize(
    ("name", "actions"),
    [
        ("beam_shear", [typed("d", "450.123456789"), typed("p_w", "2-D13@100"), typed("fc", "Fc27")]),
        ("beam_shear", [{"do": "units", "value": "kgf"}, typed("demand", "-25"), {"do": "lang", "value": "ja"}]),
        ("beam_shear", [typed("p_w", ""), typed("d", "a&b=#c+ 100%"), {"do": "sweep", "value": "fc"}]),
        (
            "beam_shear",
            [{"do": "check", "name": "jsce-bending", "value": True}, typed("moment", "90"), typed("demand", "9")],
        ),
        ("beam_shear", [typed("d", "500"), {"do": "specimen", "value": ""}]),
        ("joint_moment", [{"do": "specimen", "value": models.load("joint_moment").examples[-1].name}]),
        ("column_bulging", [{"do": "add"}, typed("h", "120", segment=1)]),
        ("column_bulging", [{"do": "remove"}] * 4),
        ("column_bulging", [{"do": "remove"}] * 4 + [{"do": "add"}] * 2),
        *(
            ("column_bulging", [{"do": "specimen", "value": example.name}, {"do": "add"}])
            for example in models.load("column_bulging").examples
        ),
    ],
)
def test_a_link_opens_just_what_its_sender_saw(name, actions):
    explorer = explorer_at(name)
    for action in actions:
        explorer.act(action)
    sent = explorer.shown()
    opened = explorer_at(name, sent["link"]).shown()
    for part in ("link", "answer", "plot", "working", "bar", "segments"):
        assert opened[part] == sent[part], part
    assert borrowed(opened) == borrowed(sent)


def test_a_link_that_is_cut_anywhere_is_refused():
    explorer = explorer_at("beam_shear")
    for action in (typed("fc", "Fc30"), typed("demand", "1150")):
        explorer.act(action)
    link = explorer.shown()["link"]
    assert "× NG" in explorer_at("beam_shear", link).shown()["answer"]
    for end in range(1, len(link)):
        assert "cannot be opened" in explorer_at("beam_shear", link[:end]).shown()["answer"], link[:end]


def test_a_link_can_be_written_by_hand():
    link = "b_w=300&d=40+cm&a=600&p_c=2.14%25&fc=27.8&p_w=0.0048&f_wy=390"
    assert "421.1 kN" in explorer_at("beam_shear", link).shown()["answer"]
    assert explorer_at("beam_shear").shown()["link"] == ""


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ("dd=900", "dd = 900 is not known"),
        ("d=900&f", "cut short"),
        ("d=900&_v=3&new=1", "later version"),
        ("_example=none", "none"),
        ("_units=feet", "feet"),
        ("_plot=V_y", "_plot = V_y"),
        ("_segments=3", "_segments = 3"),
        ("d=900&_lent=d-11&_lender=Maeda+No.+6", "_lent = d-11"),
        ("d=900&d=800", "one value"),
        (f"{MARKUP}=1", "&lt;img"),
    ],
)
def test_a_link_that_is_not_understood_gives_no_answer_until_the_reader_acts(link, words):
    explorer = explorer_at("beam_shear", link)
    answer = explorer.shown()["answer"]
    assert "No result" in answer and words in answer and "<img" not in answer
    explorer.act({"do": "lang", "value": "ja"})
    assert "結果なし" in explorer.shown()["answer"] and explorer.shown()["plot"] is None
    explorer.act(typed("d", "400"))
    assert "421.1 kN" in explorer.shown()["answer"]
