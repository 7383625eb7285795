"""From a case table to a folder of reports."""

import json
import math
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rcnb.batch.book import summary_markdown
from rcnb.batch.folder import INDEX, Folder, file_stems
from rcnb.batch.index import IndexLinks, index_page
from rcnb.batch.options import PER_CASE, Options
from rcnb.batch.summary import Summary, member_names, summarise
from rcnb.batch.task import CasePage, Product, Task, key_of
from rcnb.batch.template import template_for
from rcnb.cases.writer import csv_bytes
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.export import html
from rcnb.export.notebook import Notebook
from rcnb.reading.tables.cases import CaseTable
from rcnb.views import title_block
from rcnb.views.columns import result_heading

_SUFFIXES = (*PER_CASE, "ipynb")
_RESULTS, _WORKBOOK, _BOOK = "results.csv", "results.xlsx", "book.pdf"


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
        self._template = template_for(paper, options.template)
        self._prefix = f"{subfolder}/" if subfolder else ""
        self._up: str | None = "../" if subfolder else ""
        if options.self_contained:
            self._up = None
        self._names = member_names(table, self.results, options.say)
        self._stems = file_stems(table.names[rows[0]] for rows in table.members)
        self._formats = tuple(suffix for suffix in PER_CASE if suffix in options.formats)
        self._block = title_block.split({}, options.title_block)[0]
        self._keys = self._member_keys()
        self._wanted = {_WORKBOOK: "xlsx" in options.formats, _BOOK: options.book}

    def _file(self, member: int, suffix: str) -> str:
        return f"{self._prefix}{self._stems[member]}.{suffix}"

    def task(self, member: int) -> Task:
        options, parameters = self.options, self.table.parameters(self.table.members[member])
        block, parameters["details"] = title_block.split(parameters["details"], options.title_block)
        parameters.update(lang=options.say.lang, units=options.say.units)
        name = self._names[member]
        if name.load_case and "member" not in block:  # then the case's name is surely a member's
            block["member"] = parameters["case"]
        page = CasePage(name.in_full, self._stems[member], options.say, block, self._up)
        return Task(self._template, parameters, page, self._formats, options.timeout, options.fresh_kernel)

    def _member_keys(self) -> dict[int, str]:
        """Of each member that has a result. Its numbers count too, as a model may read a coefficient from a file."""
        ev, template_key = self.table.evaluation, key_of(self._template, self.paper.code)
        numbers = np.column_stack([np.broadcast_to(values, ev.shape) for values in ev.values.values()])
        keys = {}
        for member, rows in enumerate(self.table.members):
            if all(self.results["status"][row] != "error" for row in rows):
                task, messages = self.task(member), [self.results["message"][row] for row in rows]
                computed = [f"{number:.12g}" for number in numbers[rows].ravel().tolist()]
                shown = (task.page.name, task.page.title_block, self._up)
                keys[member] = key_of(template_key, task.parameters, computed, messages, shown, task.fresh_kernel)
        return keys

    def _whole_key(self) -> str:
        """Of the files that hold every case."""
        return key_of(list(self._keys.values()), self._block, csv_bytes(self.results).decode("utf-8"))

    def whole_files(self) -> list[str]:
        return [name for name, is_wanted in self._wanted.items() if is_wanted]

    def files(self) -> list[str]:
        names = [self._prefix + name for name in (INDEX, _RESULTS, *self.whole_files())]
        for member in self._keys:
            names += [self._file(member, suffix) for suffix in ("ipynb", *self._formats)]
        return names

    def plan(self, folder: Folder) -> list[int]:
        """Keep every file that is still right, in whatever format. Returns the members to run."""
        whole = self._whole_key()
        for name in self._wanted:
            folder.keep(self._prefix + name, whole)
        todo = []
        for member, key in self._keys.items():
            kept = {suffix for suffix in _SUFFIXES if folder.keep(self._file(member, suffix), key)}
            if not kept >= {"ipynb", *self._formats}:
                todo.append(member)
        return todo

    def take(self, folder: Folder, member: int, product: Product) -> None:
        if isinstance(product, Text):
            self._fail(folder, member, self.options.say(product))
            return
        for suffix, content in product.items():
            folder.write(self._file(member, suffix), content, self._keys[member])

    def _fail(self, folder: Folder, member: int, reason: str) -> None:
        """A case whose report failed keeps no file, and no number in the result table."""
        del self._keys[member]
        its_own = [self._file(member, suffix) for suffix in _SUFFIXES]
        folder.discard([*its_own, *(self._prefix + name for name in self._wanted)])
        definition, rows = self.paper.definition, self.table.members[member]
        self._failed.update(dict.fromkeys(rows, reason))
        cells: dict[str, Any] = {"status": "error", "message": reason}
        for symbol in self.table.evaluation.results():
            cells[result_heading(definition, symbol, self.options.say)] = "" if symbol.choices else math.nan
        for header, cell in cells.items():
            self.results[header] = column = self.results[header].copy()
            for row in rows:
                column[row] = cell

    def _workbook(self) -> bytes:
        from rcnb.workbook.book import workbook

        examples = {example.name: example for example in self.paper.examples}
        return workbook(self.table, self.options.say, self._block, self._failed, examples)

    def _book(self, folder: Folder, summary: Summary) -> bytes:
        from rcnb.export.pdf import book

        say = self.options.say

        def chapters() -> Iterator[tuple[str, Notebook, Mapping[str, str]]]:
            for member in self._keys:
                page, notebook = self.task(member).page, (folder.root / self._file(member, "ipynb")).read_bytes()
                yield page.name, json.loads(notebook), page.title_block
                advance()

        with progress_bar(say("Book", "製本"), len(self._keys)) as advance:
            return book(say(self.paper.definition.title), summary_markdown(summary), chapters(), say, self._block)

    def reports(self, folder: Folder) -> dict[int, list[str]]:
        """The files of each member that has some, as its index names them."""
        found = {}
        for member in self._keys:
            suffixes = [suffix for suffix in _SUFFIXES if folder.has(self._file(member, suffix))]
            found[member] = [f"{self._stems[member]}.{suffix}" for suffix in suffixes]
        return found

    def conclude(self, folder: Folder, beside: Mapping[str, bytes] | None = None) -> Summary:
        """Write what covers every case, and the files `beside`. The index comes last."""
        summary, prefix = summarise(self.paper, self.table, self.results, self.options.say), self._prefix
        files = {**(beside or {}), _RESULTS: csv_bytes(self.results)}
        for name, content in files.items():
            folder.write(prefix + name, content)
        for name in self.whole_files():
            if not folder.has(prefix + name):
                content = self._book(folder, summary) if name == _BOOK else self._workbook()
                folder.write(prefix + name, content, self._whole_key())
        downloads = [*files, *(name for name in self._wanted if folder.has(prefix + name))]
        edited = [name.removeprefix(prefix) for name in folder.out_of_date() if name.startswith(prefix)]
        links = IndexLinks(self._up, self.reports(folder), downloads, edited)
        folder.write(prefix + INDEX, index_page(summary, [name.in_full for name in self._names], links))
        return summary


def _run(folder: Folder, todo: list[tuple[Batch, int]], assets: Mapping[str, bytes], options: Options) -> None:
    from rcnb.batch.cluster import on_cluster
    from rcnb.batch.workers import as_finished, crew_for, on_this_machine

    where = on_cluster(options.scheduler) if options.scheduler else on_this_machine(crew_for(len(todo), options))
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
    if todo:
        _run(folder, todo, missing, options)
    else:
        folder.write_all(missing)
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
