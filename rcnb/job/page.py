"""The job page, for a notebook, `rcnb app` and a site. It also runs in a browser, on Pyodide.

page.js sends a draft and what was done to it since. It gets back the new draft, and all that is shown for that draft.
"""

import base64
import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import Markup

from rcnb import catalogue, live
from rcnb.batch.edition import DRAFT
from rcnb.batch.summary import Summary, member_names, outcomes_of
from rcnb.cases.table import CaseTable
from rcnb.cases.writer import csv_bytes
from rcnb.core.doubts import Doubt, DoubtsError
from rcnb.core.errors import InputError, UserError
from rcnb.core.filling import evaluate_member
from rcnb.core.paper import Paper
from rcnb.core.source import PARAMETER, read_source
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.export import html
from rcnb.job import file
from rcnb.job.draft import Draft, field_for, name_of
from rcnb.job.request import Request
from rcnb.job.uploads import Uploads
from rcnb.reading.cells.grid import column_letter, read_grids
from rcnb.system import shipped
from rcnb.views import markdown as md
from rcnb.views import title_block
from rcnb.views.answer import STATUS
from rcnb.views.columns import heading
from rcnb.views.inputs import value_text
from rcnb.views.sheet import sheet
from rcnb.views.verdict import MARKS

_HERE = Path(__file__).parent
_PARTS = ("top", "files", "reading", "settings", "combinations", "loads", "results")
_ROWS, _COLUMNS = 30, 60  # of a file, that are shown; a row with a doubt always is
_CELL = re.compile(r"(?:(.*)!)?([A-Z]+)(\d+)")

TITLE = Text("Check a job", "ジョブの照査")
_OTHER_MODEL = Text(
    "This page does not have the model {model}. Choose one of its own, or run the job with: rcnb job run {job}",
    "このページにはモデル {model} がありません。ほかのモデルを選ぶか、rcnb job run {job} で実行してください。",
)
_TEMPLATE = Text(
    "This job has a template, which may set inputs, and this page cannot run one. Run the job with: rcnb job run {job}",
    "このジョブのテンプレートは入力値を定めている場合がありますが、このページでは実行できません。"
    "rcnb job run {job} で実行してください。",
)
_NO_SCHEDULE = Text("Choose which file is the schedule of members.", "どのファイルが部材リストかを選んでください。")
_NOT_HERE = Text(
    "A browser cannot read one of these files, as it has no {module}. Save the file as .xlsx or .csv, and give that.",
    "ブラウザーには {module} がないため、読めないファイルがあります。.xlsx か .csv で保存し直して指定してください。",
)
_WORDS = {
    "reading": Text("Reading the tables…", "表を読み込んでいます…"),
    "printing": Text("Print this sheet", "この計算書を印刷"),
    "tooLarge": Text(
        "{name} is over {limit} MB, which is too much for this page. Use the command rcnb job new.",
        "{name} は {limit} MB を超えており、このページでは扱えません。コマンド rcnb job new を使ってください。",
    ),
    "unread": Text("{name} cannot be opened. Give it again.", "{name} を開けません。もう一度指定してください。"),
}
_CHECKING = Text("Checking {count} members…", "{count} 部材を照査しています…")


def script() -> str:
    """A classic script that defines `mountJob`. It needs keep.js and wait.js of `live`."""
    return (_HERE / "page.js").read_text(encoding="utf-8")


def style() -> str:
    return (_HERE / "page.css").read_text(encoding="utf-8")


class _Cells(NamedTuple):
    """One sheet of a file, as far as it is shown."""

    title: str
    letters: list[str]
    rows: dict[int, list[str]]  # by number
    doubts: dict[tuple[int, str], list[Doubt]]  # by the row's number and the column's letter
    is_whole: bool


@dataclass
class _Reading:
    """What came of a draft. It has a table or a fault, unless there is nothing to read yet."""

    request: Request | None = None
    table: CaseTable | None = None
    fault: str = ""
    doubts: list[Doubt] = field(default_factory=list)
    sheets: list[_Cells] = field(default_factory=list)

    @property
    def unplaced(self) -> list[Doubt]:
        placed = [doubt for cells in self.sheets for doubts in cells.doubts.values() for doubt in doubts]
        return [doubt for doubt in self.doubts if not any(doubt is other for other in placed)]


def _cells(path: Path, request: Request, doubts: Sequence[Doubt]) -> list[_Cells]:
    try:
        grids = read_grids(path, encoding=request.encoding)
    except (UserError, ImportError):  # the reader has said so
        return []
    shown = []
    for grid in grids:
        width = min(max(map(len, grid.rows)), _COLUMNS)
        letters = [column_letter(column) for column in range(width)]
        placed: dict[tuple[int, str], list[Doubt]] = {}
        for doubt in doubts:
            cell = _CELL.fullmatch(doubt.cell)
            if not cell or name_of(doubt.file) != path.name or cell[2] not in letters or int(cell[3]) > len(grid.rows):
                continue
            if len(grids) == 1 or (cell[1] or "").strip("'") == grid.sheet:
                placed.setdefault((int(cell[3]), cell[2]), []).append(doubt)
        numbers = sorted({*range(1, min(len(grid.rows), _ROWS) + 1), *(number for number, _ in placed)})
        rows = {number: [*grid.rows[number - 1], *[""] * width][:width] for number in numbers}
        title = f"{path.name} ({grid.sheet})" if grid.sheet else path.name
        is_whole = len(rows) == len(grid.rows) and max(map(len, grid.rows)) == width
        shown.append(_Cells(title, letters, rows, placed, is_whole))
    return shown


def _as_read(table: CaseTable, say: Locale) -> list[list[str]]:
    """A row of headings, and then the inputs that the first cases were given."""
    symbols = [table.definition.symbols[name] for name in table.entries]
    rows = [[say("Member", "部材"), *(heading(say(one.meaning), say.unit(one.unit).label) for one in symbols)]]
    for row, name in enumerate(table.names[:_ROWS]):
        case = table.evaluation.row(row)
        rows.append([name, *(value_text(case, symbol, say) for symbol in symbols)])
    return rows


def _outcome(reading: _Reading) -> dict[str, Any]:
    """What the page shows of a table: its values, its load cases, and the summary that a report's index has."""
    request, table = reading.request, reading.table
    if request is None or table is None:
        return {"summary": None, "names": [], "loads": []}
    say, loads = request.say, list[str]()
    outcomes = outcomes_of(request.paper, table, table.results(say), say)
    for forces in table.forces.files if table.forces else ():
        loads += forces.load_cases
    return {
        "summary": Summary(table.definition, say, outcomes, [say(omission) for omission in table.omissions]),
        "names": [one.in_full for one in member_names(table, say)],
        "loads": list(dict.fromkeys(loads)),
        "as_read": _as_read(table, say),
    }


def _sheet(reading: _Reading, member: int) -> str:
    """A whole page, from the parameters that a report's notebook would be given."""
    request, table = reading.request, reading.table
    assert request and table
    say, parameters = request.say, table.parameters(table.members[member])
    boxes, details = title_block.split(parameters["details"], {"member": parameters["case"], **request.title})
    name, definition = parameters["case"], table.definition
    case = evaluate_member(definition, {key: value for key, value in parameters.items() if key in definition.inputs})
    case.take_source(read_source(parameters[PARAMETER]))
    body = html.from_document(sheet(replace(request.paper, definition=definition), case, name, say, details))
    css = re.sub(r"@font-face \{[^}]*\}", "", (shipped.PAGES / "rcnb.css").read_text(encoding="utf-8"))
    draft = html.title_boxes({**boxes, "revision": say(DRAFT)}, say)
    return html.page("job.html", say, "", part="sheet", name=name, css=Markup(css), boxes=draft, body=body).decode()


class Page:
    """`papers` are the models that it offers, by their name in a job file. It never runs a model file that it is given."""

    def __init__(self, papers: Mapping[str, Paper], home: str) -> None:
        self._papers, self._home = papers, home
        self.contents: dict[str, bytes] = {}  # of the files, by their labels

    def first(self, say: Locale) -> dict[str, Any]:
        """The page with no files."""
        keys = {"model": next(iter(self._papers)), "lang": say.lang, "units": say.units}
        return self.answer({"draft": asdict(Draft(keys)), "actions": []})

    def _model(self, draft: Draft) -> str | None:
        """Its key among the papers."""
        wanted = name_of(draft.keys["model"]).replace("_", "-")
        return next((key for key in self._papers if name_of(key).replace("_", "-") == wanted), None)

    def _paper(self, draft: Draft) -> Paper:
        model = self._model(draft)
        if model is None:
            raise InputError(_OTHER_MODEL.fill(model=draft.keys["model"], job=draft.name))
        return self._papers[model]

    def _read(self, draft: Draft) -> _Reading:
        """By way of the job file that the page saves, so that the command reads the same job."""
        reading, say = _Reading(), draft.say
        if not draft.files and "members" not in draft.keys:
            return reading
        tables = {name: self.contents[label] for name, label in draft.files.items() if label in self.contents}
        try:
            if "members" not in draft.keys:
                raise InputError(_NO_SCHEDULE)
            if "template" in draft.keys:
                raise InputError(_TEMPLATE.fill(job=draft.name))
            paper = self._paper(draft)
            job = file.as_toml(replace(draft.request(), model=paper.definition.name), draft.name)
            uploads = Uploads({**tables, draft.name: job})
            reading.request = replace(uploads.request(), model=paper)
            reading.table = reading.request.read()
            reading.doubts = list(reading.table.doubts)
        except DoubtsError as error:
            reading.doubts = list(error.doubts)
        except UserError as error:
            reading.fault = say(error.text)
        except ModuleNotFoundError as error:
            reading.fault = say(_NOT_HERE.fill(module=error.name))
        if reading.request:
            for name in filter(draft.role, tables):
                reading.sheets += _cells(uploads.folder / name, reading.request, reading.doubts)
        return reading

    def _settings(self, draft: Draft) -> dict[str, Any]:
        """What the page offers to be typed or ticked."""
        found: dict[str, Any] = {"papers": self._papers, "definition": None, "checks": [], "factors": []}
        if model := self._model(draft):
            definition = self._papers[model].definition
            found["titles"] = {
                name: one.title for name, one in {definition.name: definition, **definition.code_checks}.items()
            }
            checks = [name for name in draft.keys.get("checks", []) if name in definition.check_names]
            found["checks"] = checks or definition.check_names[:1]
            definition = self._papers[model].with_checks(checks or None).definition
            found |= {"definition": definition, "factors": definition.factors}
        return found

    def _shown(self, draft: Draft, reading: _Reading, notice: Text | None, saves: list[str]) -> dict[str, Any]:
        say, settings = draft.say, self._settings(draft)
        facts: dict[str, Any] = {
            "draft": draft,
            "reading": reading,
            "notice": notice,
            "label": _label,
            **settings,
            **_outcome(reading),
        }
        facts |= {"marks": MARKS, "statuses": STATUS, "boxes": title_block.FIELDS, "field_for": field_for}
        parts = {part: html.page("job.html", say, "", part=part, **facts).decode() for part in _PARTS}
        if reading.request:  # the user never saw the folder that the files were read in
            parts = {part: text.replace(f"{reading.request.folder}{os.sep}", "") for part, text in parts.items()}

        files = {}
        if "results" in saves and reading.table:
            files["results.csv"] = csv_bytes(reading.table.results(say))
        if "job" in saves and reading.request:
            files[draft.name] = file.as_toml(draft.request(), draft.name, doubts=reading.doubts)
        member = facts["names"].index(draft.member) if draft.member in facts["names"] else None
        has_sheet = member is not None and facts["summary"].outcomes[member].status != "error"
        return {
            "draft": asdict(draft),
            "lang": say.lang,
            "parts": parts,
            "fields": draft.fields() | {"model": self._model(draft) or "", "checks": settings["checks"]},
            "sheet": _sheet(reading, member) if member is not None and has_sheet else "",
            "downloads": [[name, base64.b64encode(content).decode()] for name, content in files.items()],
            "words": {key: say(text) for key, text in {**_WORDS, "withdrawn": live.WITHDRAWN[self._home]}.items()},
        }

    def answer(self, message: Mapping[str, Any], progress: Callable[[str], None] = lambda _: None) -> dict[str, Any]:
        """Either all that is shown; or `needs`, the label of a file whose content must come with the same message."""
        for label, content in message.get("contents", {}).items():
            self.contents[label] = base64.b64decode(content)
        draft, actions = Draft(**message["draft"]), message["actions"]
        labels = [*draft.files.values(), *(draft.before or {}).get("files", {}).values()]
        for action in actions:
            labels += action.get("files", {}).values()
        lost = message.get("lost", [])  # the browser could not keep these
        for label in labels:
            if label not in self.contents and label not in lost:
                return {"needs": label}

        notice, saves = None, []
        for action in actions:
            try:
                if "files" in action:
                    draft.add({name: one for name, one in action["files"].items() if one not in lost}, self.contents)
                elif action["name"] == "model" and self._model(draft) is None:  # it may be the same by another name
                    draft.keys["model"] = action["value"]
                elif "value" in action:
                    draft.type(action["name"], action["value"])
                elif action["name"].startswith("save."):
                    saves.append(action["name"].removeprefix("save."))
                else:
                    draft.click(action["name"])
            except UserError as error:
                notice = error.text
        try:
            progress(draft.say(_WORDS["reading"]))
            reading = self._read(draft)
            if reading.table:
                progress(draft.say(_CHECKING.fill(count=len(reading.table.members))))
            return self._shown(draft, reading, notice, saves)
        except Exception as error:  # the page must say that it has no answer, whatever the cause
            return self._shown(draft, _Reading(fault=f"{type(error).__name__}: {error}"), notice, [])


def _label(text: str) -> Markup:
    return Markup(md.label(text))


def offered(papers: Sequence[Paper]) -> dict[str, Paper]:
    """By their name in a job file. A user's own model is taken to be in a file of its own name."""
    found = {}
    for paper in papers:
        is_own = "source=" in paper.code
        found[f"{shipped.stem(paper.definition)}.py" if is_own else paper.definition.name] = paper
    return found


@cache
def _in_a_site(codes: tuple[str, ...]) -> Page:
    return Page(offered([catalogue.from_code(code) for code in codes]), "site")


def answer(
    papers: list[str], message: Mapping[str, Any], progress: Callable[[str], None] = lambda _: None
) -> dict[str, Any]:
    """What job.html of a site calls. `papers` has each model's `Paper.code`."""
    return _in_a_site(tuple(papers)).answer(message, progress)
