"""All that is asked of one run: what to read, what to check, and what to write.

The command line, Python, a job file and the job page each make a Request, and do nothing else with their options.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rcnb.batch.options import BOOK_FORMATS, TIMEOUT, Options, parse_formats, read_logo
from rcnb.core.errors import InputError
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale

if TYPE_CHECKING:
    from rcnb.batch.house_template import Template
    from rcnb.cases.table import CaseTable

_NO_BOOK = Text(
    "book_formats asks for a book, and book = false for none. Remove one.",
    "book_formats と book = false は同時に指定できません。一方を削除してください。",
)


class _Unsaid(str):
    """A default, as against the same word from the user. It gives way to a template's."""

    __slots__ = ()


LANG: str = _Unsaid("en")
UNITS: str = _Unsaid("si")


@dataclass(frozen=True, eq=False)
class Request:
    """Each field but `folder` is a key of the job file. A table is a path or a DataFrame."""

    model: str | Paper
    members: Any
    sheet: str | int | None = None
    forces: Sequence[Any] | None = None
    encoding: str | None = None
    decimal: str | None = None
    checks: str | Sequence[str] | None = None
    leave_out: Sequence[str] = ()
    lang: str = LANG
    units: str = UNITS
    form: str = "full"
    formats: str | Sequence[str] = "html"
    book: bool | None = None  # None leaves it to the command: a job has a book, and a plain report has none
    book_formats: str | Sequence[str] = ()
    self_contained: bool = False
    template: str | PathLike[str] | None = None
    logo: str | PathLike[str] | None = None
    jobs: int | None = None
    fresh_kernel: bool = False
    timeout: float = TIMEOUT
    scheduler: str | None = None
    title: Mapping[str, str] = field(default_factory=dict)
    map: Mapping[str, str] = field(default_factory=dict)
    set: Mapping[str, object] = field(default_factory=dict)
    combinations: Mapping[str, str] | str | None = None  # "none" states that each row is a design force
    folder: Path | None = None  # that the paths start from, if it is not the current one

    @property
    def say(self) -> Locale:
        said = {"lang": self.lang, "units": self.units}
        for name, word in said.items():
            if isinstance(word, _Unsaid):
                said[name] = (self.template and self._template.setting(name, self.set)) or str(word)
        return Locale(**said)

    @property
    def has_model_file(self) -> bool:
        return isinstance(self.model, str) and self.model.lower().endswith(".py")

    def located(self, source: Any) -> Any:
        """A path as this process can open it."""
        if self.folder is None or not isinstance(source, str | PathLike):
            return source
        return str(self.folder / fspath(source))

    @cached_property
    def _model(self) -> Paper:
        from rcnb.catalogue import find

        paper = self.model
        if isinstance(paper, str):
            paper = find(self.located(paper) if self.has_model_file else paper)
        return paper

    @cached_property
    def _template(self) -> Template:
        from rcnb.batch.house_template import Template

        return Template(self._model, Path(self.located(self.template)))

    @cached_property
    def paper(self) -> Paper:
        """The model, with the chosen checks."""
        if self.checks is None and self.template is not None:
            return self._model.with_checks(self._template.setting("checks", self.set))
        return self._model.with_checks(self.checks)

    def read(self, optional: tuple[str, ...] = ()) -> CaseTable:
        """Raises FileError for a table that cannot be read, and its DoubtsError where the user must choose.

        The inputs in `optional` need no column, as their bars are yet to be chosen.
        """
        from rcnb.reading.options import ReadOptions
        from rcnb.reading.read import read_members

        reading = ReadOptions(
            sheet=self.sheet,
            map=self.map,
            set=self.set,
            encoding=self.encoding,
            decimal=self.decimal,
            combine=self.combinations,
            leave_out=tuple(self.leave_out),
            defaults=optional,
        )
        forces = None if self.forces is None else [self.located(source) for source in self.forces]
        members, definition = self.located(self.members), self.paper.definition
        if self.template is None:
            return read_members(members, definition, reading, forces)
        table = read_members(members, definition, self._template.reading(definition, reading), forces)
        return self._template.filled(table, reading)

    def options(self) -> Options:
        """How the reports are written. Raises InputError if a program that they need is missing."""
        formats, books = parse_formats(self.formats), tuple[str, ...]()
        if self.book_formats and self.book is False:
            raise InputError(_NO_BOOK)
        if self.book_formats:
            books = parse_formats(self.book_formats, BOOK_FORMATS)
        elif self.book:
            books = BOOK_FORMATS if "docx" in formats else ("pdf",)
        return Options(
            say=self.say,
            formats=formats,
            template=None if self.template is None else Path(self.located(self.template)),
            title_block=self.title,
            logo=None if self.logo is None else read_logo(Path(self.located(self.logo))),
            form=self.form,
            books=books,
            self_contained=self.self_contained,
            jobs=self.jobs,
            fresh_kernel=self.fresh_kernel,
            timeout=self.timeout,
            scheduler=self.scheduler,
        )
