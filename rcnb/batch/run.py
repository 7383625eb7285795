"""From a case table to a folder of reports."""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rcnb.batch.folder import Folder, file_stems
from rcnb.batch.index import Outcome, index_page, summary_markdown, worst_first
from rcnb.batch.options import PER_CASE, Options
from rcnb.batch.task import CasePage, Product, Task, key_of
from rcnb.batch.template import template_for
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.export import html
from rcnb.tables.cases import CaseTable
from rcnb.tables.writer import csv_bytes
from rcnb.views import title_block
from rcnb.views.columns import result_heading
from rcnb.views.comparison import unprinted

_SUFFIXES = (*PER_CASE, "ipynb")


@contextmanager
def progress_bar(total: int) -> Iterator[Callable[[], None]]:
    """Gives the function to call after each case. The bar shows only on a terminal, on standard error."""
    if not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = ("Reports", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=total)
        yield lambda: bar.advance(task)


class Batch:
    """The reports of one table, in `subfolder` of a report folder. Its members are known by their position."""

    def __init__(self, paper: Paper, table: CaseTable, options: Options, subfolder: str = "") -> None:
        self.paper, self.table, self.options = paper, table, options
        self.results = table.results(options.say)
        self.outcomes: list[Outcome] = []
        self._template = template_for(paper, options.template)
        self._template_key = key_of(self._template, paper.code)
        self._prefix = f"{subfolder}/" if subfolder else ""
        self._up = None if options.self_contained else "../" * bool(subfolder)
        self._stems = file_stems(table.names[rows[0]] for rows in table.members)
        self._formats = tuple(suffix for suffix in PER_CASE if suffix in options.formats)
        self._block = title_block.split({}, options.title_block)[0]
        self._keys = {
            member: self._key(member) for member, rows in enumerate(table.members) if "error" not in self._status(rows)
        }
        self._wanted = {"results.xlsx": "xlsx" in options.formats, "book.pdf": options.book}

    def _status(self, rows: list[int]) -> list[str]:
        return [self.results["status"][row] for row in rows]

    def _file(self, member: int, suffix: str) -> str:
        return f"{self._prefix}{self._stems[member]}.{suffix}"

    def task(self, member: int) -> Task:
        options, parameters = self.options, self.table.parameters(self.table.members[member])
        block, parameters["details"] = title_block.split(parameters["details"], options.title_block)
        parameters.update(lang=options.say.lang, units=options.say.units)
        layout = CasePage(parameters["case"], self._stems[member], options.say, block, self._up)
        return Task(self._template, parameters, layout, self._formats, options.timeout, options.fresh_kernel)

    def _key(self, member: int) -> str:
        task = self.task(member)
        return key_of(self._template_key, task.parameters, task.page.title_block, self._up, task.fresh_kernel)

    def _whole_key(self) -> str:
        """Of the files that hold every case."""
        return key_of(list(self._keys.values()), self._block, csv_bytes(self.results).decode("utf-8"))

    def files(self) -> list[str]:
        shared = ["index.html", "results.csv", *(name for name, wanted in self._wanted.items() if wanted)]
        per_case = (self._file(member, suffix) for member in self._keys for suffix in ("ipynb", *self._formats))
        return [*(self._prefix + name for name in shared), *per_case]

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
        if not isinstance(product, Text):
            for suffix, content in product.items():
                folder.write(self._file(member, suffix), content, self._keys[member])
            return
        # A case whose report failed keeps no file, and no number in the result table.
        del self._keys[member]
        folder.discard([*(self._file(member, s) for s in _SUFFIXES), *(self._prefix + name for name in self._wanted)])
        definition, rows = self.paper.definition, self.table.members[member]
        blanks = {
            result_heading(definition, s, self.options.say): "" if s.choices else math.nan for s in definition.results
        }
        for header, value in {**blanks, "status": "error", "message": self.options.say(product)}.items():
            self.results[header] = column = self.results[header].copy()
            for row in rows:
                column[row] = value

    def _outcomes(self, folder: Folder) -> Iterator[Outcome]:
        ev, definition = self.table.evaluation, self.paper.definition
        answers = ev[definition.answer.name]
        checks = list(zip(ev["utilisation"].tolist(), ev["verdict"], strict=True)) if definition.has_check else []
        for member, rows in enumerate(self.table.members):
            name, statuses = self.table.names[rows[0]], self._status(rows)
            worst = next(level for level in ("error", "warning", "ok") if level in statuses)
            messages = {self.results["message"][r]: None for r, s in zip(rows, statuses, strict=True) if s == worst}
            suffixes = [suffix for suffix in _SUFFIXES if folder.has(self._file(member, suffix))]
            example = self.paper.example(name)
            remarks = unprinted([example], self.options.say) if example else []
            answer = math.nan if worst == "error" else float(answers[rows[0]])
            check = checks[rows[0]] if checks and worst != "error" else ()
            yield Outcome(name, self._stems[member], suffixes, answer, worst, list(messages), remarks, *check)

    def _workbook(self, _: Folder) -> bytes:
        from rcnb.export.workbook import workbook

        return workbook(self.table, self.options.say, self._block)

    def _book(self, folder: Folder) -> bytes:
        from nbformat.v4 import reads

        from rcnb.export.pdf import book

        definition, say = self.paper.definition, self.options.say
        chapters = (
            (layout.name, reads((folder.root / self._file(member, "ipynb")).read_text("utf-8")), layout.title_block)
            for member in self._keys
            for layout in [self.task(member).page]
        )
        return book(say(definition.title), summary_markdown(definition, self.outcomes, say), chapters, say, self._block)

    def conclude(self, folder: Folder) -> None:
        """Write what covers every case. The index comes last: a folder that has one is complete."""
        self.outcomes = worst_first(list(self._outcomes(folder)))
        folder.write(f"{self._prefix}results.csv", csv_bytes(self.results))
        for name, make in (("results.xlsx", self._workbook), ("book.pdf", self._book)):
            if self._wanted[name] and not folder.has(self._prefix + name):
                folder.write(self._prefix + name, make(folder), self._whole_key())
        downloads = ["results.csv", *(name for name in self._wanted if folder.has(self._prefix + name))]
        page = index_page(self.paper.definition, self.outcomes, self.options.say, self._up, downloads)
        folder.write(f"{self._prefix}index.html", page)


def _run(folder: Folder, todo: list[tuple[Batch, int]], options: Options) -> None:
    from rcnb.batch.cluster import on_cluster
    from rcnb.batch.workers import as_finished, crew_for, on_this_machine

    where = (
        on_this_machine(crew_for(len(todo), options)) if options.scheduler is None else on_cluster(options.scheduler)
    )
    with where as (submit, width), progress_bar(len(todo)) as advance:
        tasks = (((batch, member), batch.task(member)) for batch, member in todo)
        for (batch, member), future in as_finished(tasks, submit, width):
            batch.take(folder, member, future.result())
            advance()


def write_batches(folder: Folder, batches: list[Batch], options: Options) -> int:
    """Bring the folder up to date. Returns how many members had to be run."""
    assets = {} if options.self_contained else html.assets()
    folder.claim([*assets, *(name for batch in batches for name in batch.files())])
    todo = [(batch, member) for batch in batches for member in batch.plan(folder)]
    folder.write_all(assets)
    if todo:
        folder.begin()
        _run(folder, todo, options)
    for batch in batches:
        batch.conclude(folder)
    return len(todo)


def write_reports(paper: Paper, table: CaseTable, out: Path, options: Options) -> tuple[dict[str, Any], int]:
    """Returns the result table by column, and how many members had to be run."""
    batch = Batch(paper, table, options)
    with Folder(out, paper.definition.name) as folder:
        count = write_batches(folder, [batch], options)
        folder.finish()
    return batch.results, count
