"""The pages of a site: the contents, and for each model an explorer, its problems, and its lesson if it has one."""

import base64
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote

from markupsafe import Markup

from rcnb import catalogue, live, models
from rcnb.core.errors import InputError
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.exercises import form
from rcnb.explorer.display import narrowed
from rcnb.export import html
from rcnb.graphics.chart import Chart
from rcnb.job import page as job
from rcnb.lessons import course
from rcnb.lessons.parts import ExplorerPart, Mechanism, Part, ProblemPart
from rcnb.site import assets, portable
from rcnb.site.explorers import PageExplorer
from rcnb.system import shipped

_FIRST_PROBLEM = "1"
_FORMULA = re.compile(r'<div class="math block">.*?</div>', re.DOTALL)
_SAME_NAME = Text(
    "Two pages of the site would be {page}. Give the model {model} another name.",
    "{page} というページが2つになります。モデル {model} の名前を変えてください。",
)
_NO_PROBLEMS = Text("{model} has no page of problems. {why}", "{model} の演習問題のページは作りません。{why}")


class PageLink(NamedTuple):
    kind: str  # as the page's template names it
    label: str
    address: str  # from the top of the site


def _explorer(paper: Paper, say: Locale, buttons: list[str]) -> dict[str, Any]:
    """What site.js shows at once, and the keywords with which it starts the same explorer in the browser."""
    start = {"paper": paper.code, "lang": say.lang, "units": say.units, "buttons": buttons}
    return {"page": PageExplorer(paper, say, buttons).shown(), "start": start}


def _lesson_name(paper: Paper) -> str | None:
    """A user's model may have the name of a paper, and the paper's lesson is not about it."""
    name = shipped.stem(paper.definition)
    if name in course.NAMES and name in models.names() and models.load(name) is paper:
        return name
    return None


def all_papers() -> list[Paper]:
    """In the order of the course; those with no lesson come last."""
    taught = [name for name in course.NAMES if name in models.names()]
    others = [name for name in models.names() if name not in taught]
    return [models.load(name) for name in taught + others]


def _lesson_part(part: Part, say: Locale) -> Markup | dict[str, Any]:
    if isinstance(part, Chart):
        return html.plot(part.json)
    if isinstance(part, Mechanism):
        data = {"key": part.key, "lang": say.lang, "units": say.units}
        scene = html.from_markdown(part.markdown)
        return {"data": data, "sliders": part.sliders, "scene": scene, "withdrawn": say(live.WITHDRAWN["site"])}
    if isinstance(part, ExplorerPart):
        return _explorer(catalogue.find(part.model), say, [])
    if isinstance(part, ProblemPart):
        paper = catalogue.find(part.model)
        in_si = Locale(say.lang)  # as the lesson states and solves it
        return form.problem_form(paper, paper.member(part.inputs), in_si, part.find)
    return _for_both_widths(part)


def _for_both_widths(markdown: str) -> Markup:
    """Beside each long formula stands the same in shorter lines, which site.css shows on a phone."""
    narrow_forms = iter(_FORMULA.findall(html.from_markdown(narrowed(markdown))))

    def both(wide: re.Match[str]) -> str:
        narrow = next(narrow_forms)
        if narrow == wide[0]:
            return wide[0]
        return wide[0].replace("block", "block site-wide", 1) + str(narrow).replace("block", "block site-narrow", 1)

    return Markup(_FORMULA.sub(both, html.from_markdown(markdown)))


def _check_names(papers: Sequence[Paper]) -> None:
    taken = {"index"}
    for paper in papers:
        name = paper.definition.name
        if name.casefold() in taken:
            raise InputError(_SAME_NAME.fill(page=f"{name}.html", model=name))
        taken.add(name.casefold())


class SitePages:
    """Raises InputError or FileError for a model that cannot have a page. `remarks` are for the user."""

    def __init__(self, papers: Sequence[Paper], say: Locale) -> None:
        _check_names(papers)
        self._papers, self._say = papers, say
        is_taken = any(paper.definition.name.casefold() == "job" for paper in papers)
        self._job_file = "job.page.html" if is_taken else "job.html"
        self._lessons: dict[str, Paper] = {}
        self._forms: dict[Paper, Markup] = {}
        self.remarks: list[Text] = []
        for paper in papers:
            portable.check(paper)
            if name := _lesson_name(paper):
                self._lessons[name] = paper
            try:
                self._forms[paper] = Markup(form.drawn(paper, _FIRST_PROBLEM, say.lang, say.units))
            except InputError as error:
                self.remarks.append(_NO_PROBLEMS.fill(model=paper.definition.name, why=error.text))

    def _links(self, paper: Paper) -> list[PageLink]:
        say, file = self._say, f"{paper.definition.name}.html"
        links = []
        if paper in self._lessons.values():
            links.append(PageLink("lesson", say("Lesson", "レッスン"), f"lessons/{file}"))
        links.append(PageLink("explore", say("Explorer", "エクスプローラー"), file))
        if paper in self._forms:
            links.append(PageLink("practise", say("Problems", "演習問題"), f"problems/{file}"))
        return links

    def _page(self, template: str, paper: Paper, up: str, **fields: Any) -> bytes:
        usual = {"title": self._say(paper.definition.title), "links": self._links(paper), "carried": None}
        return html.page(f"site/{template}.html", self._say, up, **{**usual, **fields})

    def _explorer_page(self, paper: Paper, carried: assets.Carried | None) -> bytes:
        explorer = _explorer(paper, self._say, ["copy"] if carried is None else ["save"])
        return self._page(
            "explorer", paper, "", explorer=explorer, file=f"{paper.definition.name}.html", carried=carried
        )

    def _lesson_address(self, name: str) -> str | None:
        if name in self._lessons:
            return quote(f"{self._lessons[name].definition.name}.html")
        return "../index.html" if name == course.NAMES[0] else None

    def _lesson_page(self, name: str, paper: Paper) -> bytes:
        lesson = course.page(name, self._say, self._lesson_address)
        body = [_lesson_part(part, self._say) for part in lesson.parts]
        return self._page("lesson", paper, "../", title=lesson.title, body=body)

    def _problems_page(self, paper: Paper) -> bytes:
        data = {"paper": paper.code, "seed": _FIRST_PROBLEM, "lang": self._say.lang, "units": self._say.units}
        return self._page("problems", paper, "../", data=data, form=self._forms[paper])

    def _job_page(self) -> bytes:
        first = job.Page(job.offered(self._papers), "site").first(self._say)
        data = {"papers": [paper.code for paper in self._papers], "first": first}
        return html.page("site/job.html", self._say, "", title=self._say(job.TITLE), data=data, links=[], carried=None)

    def _card(self, paper: Paper) -> dict[str, Any]:
        say, definition, drawing = self._say, paper.definition, None
        if paper.drawing is not None:
            svg = paper.drawing(paper.member({}), say).svg
            drawing = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode('ascii')}"
        words = {"title": say(definition.title), "source": say(definition.source)}
        return {**words, "drawing": drawing, "links": self._links(paper)}

    def _contents(self) -> bytes:
        title = self._say("Reinforced concrete, step by step", "動かして学ぶ鉄筋コンクリート")
        cards = [self._card(paper) for paper in self._papers]
        return html.page("site/index.html", self._say, "", title=title, cards=cards, job=self._job_file, carried=None)

    def files(self, runtime_files: Mapping[str, bytes], self_contained: bool = False) -> dict[str, bytes]:
        """The whole site, by name. With `self_contained`, each explorer carries all that it needs."""
        files = assets.shared(runtime_files)
        carried = assets.carried(files) if self_contained else None
        for paper in self._papers:
            files[f"{paper.definition.name}.html"] = self._explorer_page(paper, carried)
        for paper in self._forms:
            files[f"problems/{paper.definition.name}.html"] = self._problems_page(paper)
        for name, paper in self._lessons.items():
            files[f"lessons/{paper.definition.name}.html"] = self._lesson_page(name, paper)
        files[self._job_file] = self._job_page()
        files["index.html"] = self._contents()
        return files
