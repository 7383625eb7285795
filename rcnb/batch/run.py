"""From a case table to a folder of reports."""

import json
import math
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rcnb.batch.book import summary_markdown
from rcnb.batch.edition import CHANGE_SIGN
from rcnb.batch.folder import INDEX, Folder, file_stems
from rcnb.batch.house_template import Template
from rcnb.batch.index import IndexLinks, index_page
from rcnb.batch.options import BOOK_FORMATS, PER_CASE, Options
from rcnb.batch.summary import Summary, member_names, outcomes_of
from rcnb.batch.task import CasePage, Product, Task, document, key_of, typeset
from rcnb.cases.table import CaseTable
from rcnb.cases.writer import csv_bytes
from rcnb.core.filling import evaluate_member
from rcnb.core.paper import Paper
from rcnb.core.source import PARAMETER, read_source
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.export import html
from rcnb.export.notebook import Notebook, as_notebook
from rcnb.views import title_block
from rcnb.views.columns import result_heading
from rcnb.views.short import ShortForm, short_form

_SUFFIXES = (*PER_CASE, "ipynb")
_RESULTS, _WORKBOOK = "results.csv", "results.xlsx"
_GENERAL = "general"  # the stem of what the short sheets have in common
_IS_THE_SHEET = " calculation sheet>"  # ends the plain text of a full sheet's outputs


@contextmanager
def progress_bar(label: str, total: int) -> Iterator[Callable[[], None]]:
    """Gives the function to call after each case. The bar shows only on a terminal, on standard error."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = (label, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=total)
        yield lambda: bar.advance(task)


class Batch:
    """The reports of one table, in `subfolder` of a report folder. Its members are known by their position."""

    def __init__(self, paper: Paper, table: CaseTable, options: Options, subfolder: str = "") -> None:
        self.paper, self.table, self.options = paper, table, options
        self.results = table.results(options.say)
        self._failed: dict[int, str] = {}  # by row: why its notebook gave no report
        self._summary: Summary | None = None
        self._template = Template(paper, options.template)
        self._prefix = f"{subfolder}/" if subfolder else ""
        self._up: str | None = "../" if subfolder else ""
        if options.self_contained:
            self._up = None
        self._names = member_names(table, options.say)
        names = [table.names[rows[0]] for rows in table.members]
        self._stems = file_stems([_GENERAL, *names])[1:] if options.form == "short" else file_stems(names)
        self._formats = tuple(suffix for suffix in PER_CASE if suffix in options.formats)
        self._suffixes = ("ipynb", *self._formats) if options.runs_notebooks else self._formats
        revision = options.say(options.edition.name) if options.edition else None
        self._block = title_block.split({}, {**options.title_block, "revision": revision, "logo": options.logo})[0]
        self._keys = self._member_keys()
        self._short = self._short_form() if options.form == "short" else None
        self._wanted = {_WORKBOOK: "xlsx" in options.formats}
        self._wanted |= {f"book.{suffix}": suffix in options.books for suffix in BOOK_FORMATS}
        if self._short:
            self._wanted |= {f"{_GENERAL}.{suffix}": suffix in self._formats for suffix in PER_CASE}
            for member, key in self._keys.items():
                self._keys[member] = key_of(key, self._short.sheets[member].markdown)

    def _file(self, member: int, suffix: str) -> str:
        return f"{self._prefix}{self._stems[member]}.{suffix}"

    def task(self, member: int) -> Task:
        options = self.options
        parameters = self._template.parameters(self.table, self.table.members[member], options.say)
        block, parameters["details"] = title_block.split(parameters["details"], self._block)
        say = Locale(parameters["lang"], parameters["units"])  # a column may set them
        name = self._names[member]
        if (name.load_case or options.form == "short") and "member" not in block:
            block["member"] = parameters["case"]
        if options.edition and member in options.edition.marks:
            block["revision"] += f" {CHANGE_SIGN}\u00a0{options.say(options.edition.marks[member])}"
        stem = self._stems[member] if options.runs_notebooks else ""
        page = CasePage(name.in_full, stem, say, block, self._up, is_short=options.form == "short")
        formats = () if page.is_short else self._formats
        return Task(self._template.notebook, parameters, page, formats, options.timeout, options.fresh_kernel)

    def _member_keys(self) -> dict[int, str]:
        """Of each member that has a result. Its numbers count too, as a model may read a coefficient from a file."""
        ev, template_key = self.table.evaluation, key_of(self._template.notebook, self.paper.code, self.options.logo)
        numbers = np.column_stack([np.broadcast_to(values, ev.shape) for values in ev.values.values()])
        keys = {}
        for member, rows in enumerate(self.table.members):
            if all(self.results["status"][row] != "error" for row in rows):
                task, messages = self.task(member), [self.results["message"][row] for row in rows]
                computed = [f"{number:.12g}" for number in numbers[rows].ravel().tolist()]
                shown = (task.page.name, {**task.page.title_block, "logo": ""}, self._up)
                keys[member] = key_of(template_key, task.parameters, computed, messages, shown, task.fresh_kernel)
        return keys

    def _short_form(self) -> ShortForm:
        """Each member is read from its parameters, as its notebook would read it."""
        definition, members = self.table.definition, {}
        for member in self._keys:
            parameters = self.task(member).parameters
            inputs = {name: value for name, value in parameters.items() if name in definition.inputs}
            evaluation = evaluate_member(definition, inputs)
            if PARAMETER in parameters:
                evaluation.take_source(read_source(parameters[PARAMETER]))
            details = {header: text for header, text in parameters["details"].items() if text != parameters["case"]}
            members[member] = (evaluation, details)
        return short_form(definition, members, self.options.say)

    @property
    def summary(self) -> Summary:
        if self._summary is None:
            table, say, edition = self.table, self.options.say, self.options.edition
            outcomes = outcomes_of(self.paper, table, self.results, say)
            combinations = table.forces.combine if table.forces else {}
            omissions, statements = list(map(say, table.omissions)), list(map(say, table.statements))
            self._summary = Summary(table.definition, say, outcomes, omissions, combinations, statements, edition)
        return self._summary

    def _whole_key(self) -> str:
        """Of the files that hold every case: of all that any of them says."""
        results, summary = csv_bytes(self.results).decode("utf-8"), summary_markdown(self.summary)
        general = self._short.general.markdown if self._short else ""
        return key_of(list(self._keys.values()), self._block, results, summary, general, self._up)

    def whole_files(self) -> list[str]:
        return [name for name, is_wanted in self._wanted.items() if is_wanted]

    def files(self) -> list[str]:
        names = [self._prefix + name for name in (INDEX, _RESULTS, *self.whole_files())]
        for member in self._keys:
            names += [self._file(member, suffix) for suffix in self._suffixes]
        return names

    def plan(self, folder: Folder) -> list[int]:
        """Keep every file that is still right, in whatever format. Returns the members to run."""
        written = [self._prefix + name for name in self._wanted if (folder.root / self._prefix / name).exists()]
        whole = self._whole_key() if written else ""
        for name in written:
            folder.keep(name, whole)
        todo = []
        for member, key in self._keys.items():
            kept = {suffix for suffix in _SUFFIXES if folder.keep(self._file(member, suffix), key)}
            if not kept.issuperset(self._suffixes):
                todo.append(member)
        return todo

    def take(self, folder: Folder, member: int, product: Product) -> None:
        """Write what a member's notebook gave; in the short form, with the documents of its short sheet."""
        if self._short and not isinstance(product, Text):
            notebook = self._notebook(member, product.get("ipynb"))
            made = typeset(self.task(member)._replace(formats=self._formats), json.dumps(notebook).encode("ascii"))
            product = made if isinstance(made, Text) else {suffix: made[suffix] for suffix in self._formats} | product
        if isinstance(product, Text):
            self._fail(folder, member, self.options.say(product))
            return
        for suffix, content in product.items():
            folder.write(self._file(member, suffix), content, self._keys[member])

    def _notebook(self, member: int, executed: bytes | None) -> Notebook:
        """What its documents show. A short sheet stands in place of the full one, among a template's own cells."""
        notebook = json.loads(executed) if executed else {"cells": []}
        if self._short is None:
            return notebook
        short, cells = as_notebook(self._short.sheets[member])["cells"], list[Any]()
        for cell in notebook["cells"]:
            if any(
                _IS_THE_SHEET in "".join(one.get("data", {}).get("text/plain", "")) for one in cell.get("outputs", ())
            ):
                cells, short = cells + short, []
            else:
                cells.append(cell)
        return {"cells": short + cells}

    def _fail(self, folder: Folder, member: int, reason: str) -> None:
        """A case whose report failed keeps no file, and no number in the result table."""
        del self._keys[member]
        self._summary = None
        its_own = [self._file(member, suffix) for suffix in _SUFFIXES]
        folder.discard([*its_own, *(self._prefix + name for name in self._wanted)])
        self._failed.update(dict.fromkeys(self.table.members[member], reason))
        self._blank(self.table.members[member], reason)

    def _blank(self, rows: list[int], reason: str) -> None:
        definition = self.table.definition
        cells: dict[str, Any] = {"status": "error", "message": reason}
        for symbol in self.table.evaluation.results():
            cells[result_heading(definition, symbol, self.options.say)] = "" if symbol.choices else math.nan
        for header, cell in cells.items():
            self.results[header] = column = self.results[header].copy()
            for row in rows:
                column[row] = cell

    def _follow_the_notebooks(self, folder: Folder) -> None:
        """A user's template may have changed an input, or recorded values of its own."""
        notebooks = {member: folder.root / self._file(member, "ipynb") for member in self._keys}
        ran = self._template.as_run(self.table, notebooks, can_follow=self._short is None)
        self.table, self.results, self._summary = ran.table, ran.results(self.options.say), None
        for row, reason in self._failed.items():
            self._blank([row], reason)
        for member, why in ran.failed.items():
            self._fail(folder, member, self.options.say(why))

    def _workbook(self) -> bytes:
        from rcnb.workbook.book import workbook

        examples = {example.name: example for example in self.paper.examples}
        return workbook(self.table, self.options.say, self._block, self._failed, examples)

    def _general(self) -> tuple[CasePage, Notebook]:
        assert self._short
        say = self.options.say
        return CasePage(say("General", "共通事項"), "", say, self._block, self._up), as_notebook(self._short.general)

    def _book(self, folder: Folder, suffix: str) -> bytes:
        say, bind = self.options.say, import_module("rcnb.export.pdf" if suffix == "pdf" else "rcnb.export.word").book

        def chapters() -> Iterator[tuple[str, Notebook, Mapping[str, str]]]:
            if self._short and self._keys:
                page, notebook = self._general()
                yield page.name, notebook, page.title_block
            for member in self._keys:
                page, path = self.task(member).page, folder.root / self._file(member, "ipynb")
                executed = path.read_bytes() if self.options.runs_notebooks else None
                yield page.name, self._notebook(member, executed), page.title_block
                advance()

        with progress_bar(say("Book", "製本"), len(self._keys)) as advance:
            title = say(self.paper.definition.title)
            content: bytes = bind(title, summary_markdown(self.summary), chapters(), say, self._block)
        return content

    def _whole_file(self, folder: Folder, name: str) -> bytes:
        stem, _, suffix = name.partition(".")
        if stem == _GENERAL:
            page, notebook = self._general()
            return document(notebook, suffix, page)
        return self._workbook() if name == _WORKBOOK else self._book(folder, suffix)

    def reports(self, folder: Folder) -> dict[int, list[str]]:
        """The files of each member that has some, as its index names them."""
        found = {}
        for member in self._keys:
            suffixes = [suffix for suffix in _SUFFIXES if folder.has(self._file(member, suffix))]
            found[member] = [f"{self._stems[member]}.{suffix}" for suffix in suffixes]
        return found

    def conclude(self, folder: Folder, beside: Mapping[str, bytes] | None = None) -> Summary:
        """Write what covers every case, and the files `beside`. The index comes last."""
        if self._template.is_the_users:
            self._follow_the_notebooks(folder)
        summary, prefix = self.summary, self._prefix
        files = {**(beside or {}), _RESULTS: csv_bytes(self.results)}
        for name, content in files.items():
            folder.write(prefix + name, content)
        lacking = [name for name in self.whole_files() if not folder.has(prefix + name)]
        whole = self._whole_key() if lacking else ""
        for name in lacking:
            folder.write(prefix + name, self._whole_file(folder, name), whole)
        downloads = [*files, *(name for name in self._wanted if folder.has(prefix + name))]
        edited = [name.removeprefix(prefix) for name in folder.out_of_date() if name.startswith(prefix)]
        links = IndexLinks(self._up, self.reports(folder), downloads, edited)
        folder.write(prefix + INDEX, index_page(summary, [name.in_full for name in self._names], links, self._block))
        return summary


def _run(folder: Folder, todo: list[tuple[Batch, int]], assets: Mapping[str, bytes], options: Options) -> None:
    from rcnb.batch.cluster import on_cluster
    from rcnb.batch.workers import as_finished, crew_for, on_this_machine

    where = (
        on_cluster(options.scheduler, options.say, options.timeout)
        if options.scheduler
        else on_this_machine(crew_for(len(todo), options))
    )
    with where as (submit, width), progress_bar(options.say("Reports", "計算書"), len(todo)) as advance:
        folder.begin()  # only now, so that a cluster that does not answer leaves the folder whole
        folder.write_all(assets)
        tasks = (((batch, member), batch.task(member)) for batch, member in todo)
        for (batch, member), future in as_finished(tasks, submit, width):
            batch.take(folder, member, future.result())
            advance()


def write_cases(folder: Folder, batches: list[Batch], options: Options) -> int:
    """Bring each member's files up to date, before the batches conclude. Returns how many had to be run."""
    assets = {} if options.self_contained else {name: path.read_bytes() for name, path in html.assets().items()}
    folder.claim(assets)
    missing = {name: content for name, content in assets.items() if not folder.keep_if_same(name, content)}
    todo = []
    for batch in batches:
        folder.claim(batch.files())
        todo += [(batch, member) for member in batch.plan(folder)]
    with_notebooks = [(batch, member) for batch, member in todo if batch.options.runs_notebooks]
    if with_notebooks:
        _run(folder, with_notebooks, missing, options)
    else:
        folder.write_all(missing)
    with progress_bar(options.say("Reports", "計算書"), len(todo) - len(with_notebooks)) as advance:
        for batch, member in todo:
            if not batch.options.runs_notebooks:
                batch.take(folder, member, {})
                advance()
    return len(todo)


class WrittenReports(NamedTuple):
    results: dict[str, Any]  # the result table, by column
    ran: int  # members whose reports were not there already
    notices: list[Text]  # what the user must be told


def write_reports(paper: Paper, table: CaseTable, out: Path, options: Options) -> WrittenReports:
    batch = Batch(paper, table, options)
    with Folder(out, paper.definition.name) as folder:
        ran = write_cases(folder, [batch], options)
        batch.conclude(folder)
        return WrittenReports(batch.results, ran, folder.finish())
