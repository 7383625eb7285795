"""`rcnb report` in every format at once, with a user's own template, model and names."""

import json
import re

import pytest

from rcnb.batch.template import make_template
from rcnb.catalogue import find
from tests.support.documents import markdown, pages_of, pictures_in, squeezed, text_of
from tests.support.helpers import run
from tests.support.workbooks import Book

NAME, NOTE = "<b>G1</b>", "$5 | *x* #1"
ADDED = [
    'print("Twice that is", round(2 * result.V))',
    'import plotly.graph_objects as go\ngo.Figure(go.Scatter(y=[1, 2]), {"title": "My own plot"})',
    "import matplotlib.pyplot as plt\nplt.plot([1, 2]);",
    'import pandas as pd\npd.DataFrame({"crack": [0.35]})',
]


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    run("scaffold", "mine.py", cwd=folder)
    template = make_template(find(folder / "mine.py"))
    template["cells"] += [{**markdown("Surveyed on site."), "metadata": {}}]
    template["cells"] += [{"cell_type": "code", "source": source, "metadata": {}} for source in ADDED]
    (folder / "mine.ipynb").write_text(json.dumps(template), encoding="utf-8")
    rows = f"case,b,d,fc,demand,checker,note\n{NAME},300,1000,27,90,照査班,{NOTE}\nslip,300,1,27,,,\n"
    (folder / "cases.csv").write_text(rows, encoding="utf-8")
    options = "--format", "pdf,docx,xlsx", "--book", "--template", "mine.ipynb", "--project", "Viaduct #3"
    done = run("report", "mine.py", "cases.csv", "--out", "out", *options, cwd=folder)
    assert done.returncode == 1, done.stderr  # for the slip
    return folder / "out"


@pytest.mark.parametrize(
    ("pattern", "pictures"), [("*G1*.pdf", 1), ("book.pdf", 1), ("*G1*.docx", 3), ("book.docx", 3)]
)
def test_each_document_has_the_sheet_and_all_that_the_user_added(out, pattern, pictures):
    (content,) = (path.read_bytes() for path in out.glob(pattern))
    text = squeezed(text_of(content))
    wanted = [
        "Viaduct #3",
        "照査班",
        f"Case: {NAME}",
        NOTE,
        "V = 180",
        "Verdict: △ Conditional OK",
        "Surveyed on site.",
    ]
    wanted += ["Twice that is 360", "crack 0 0.35", *["My own plot"] * pattern.endswith(".pdf")]
    assert [words for words in wanted if squeezed(words) not in text] == []
    assert len(pictures_in(content)) == pictures


def test_the_failed_case_is_in_the_summary_and_the_workbook_without_a_number(out):
    assert re.search("slip–––noresult.*d=1.*impossible", squeezed(pages_of((out / "book.pdf").read_bytes())[1]))
    book = Book((out / "results.xlsx").read_bytes(), values=True)
    assert (book["case"], book["V"], book["check"]) == (
        [NAME, "slip"],
        [pytest.approx(180), None],
        ["conditional OK", None],
    )
