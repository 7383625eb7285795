"""How a batch is to be run, and what it is to write."""

import base64
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from rcnb.batch.edition import Edition
from rcnb.core.errors import FileError, InputError, unknown
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.system import extras
from rcnb.views.title_block import GIVEN_FIELDS

PER_CASE = ("html", "pdf", "docx")
FORMATS = (*PER_CASE, "xlsx")
BOOK_FORMATS = ("pdf", "docx")
FORMS = ("full", "short")
TIMEOUT = 300.0  # seconds for one case

_LARGEST_LOGO = 1_000_000  # bytes; it is in every member's files

_UNREADABLE_LOGO = Text("Cannot read the logo {path}: {why}.", "ロゴ {path} を読み込めません（{why}）。")
_BAD_LOGO = Text(
    "The logo {path} must be a PNG, JPEG or SVG picture of at most 1 MB.",
    "ロゴ {path} は 1 MB 以下の PNG、JPEG、SVG のいずれかにしてください。",
)
_NO_NOTEBOOKS = Text(
    "The short form runs no notebook, so it has no work for a scheduler. Leave that out.",
    "簡略様式ではノートブックを実行しないため、スケジューラは使えません。指定を外してください。",
)
_BAD_JOBS = Text(
    "jobs = {jobs!r} is impossible. Allowed: 1 or more.", "jobs = {jobs!r} は指定できません。1 以上にしてください。"
)
_BAD_TIMEOUT = Text(
    "timeout = {timeout!r} is impossible. Allowed: seconds, over 0 and under 1,000,000.",
    "timeout = {timeout!r} は指定できません。0 より大きく 1,000,000 未満の秒数にしてください。",
)
_BAD_SCHEME = Text(
    "The scheduler's address {address!r} has the unknown scheme {scheme!r}. Write it as tcp://HOST:PORT.",
    "スケジューラのアドレス {address!r} の {scheme!r} は不明なスキームです。tcp://HOST:PORT の形で指定してください。",
)
_BAD_ADDRESS = Text(
    "{address!r} is no scheduler's address. Write it as tcp://HOST:PORT.",
    "{address!r} はスケジューラのアドレスではありません。tcp://HOST:PORT の形で指定してください。",
)


def parse_formats(formats: str | Iterable[str], allowed: tuple[str, ...] = FORMATS) -> tuple[str, ...]:
    """From `html,pdf`, or a list of such."""
    typed = formats if isinstance(formats, str) else ",".join(formats)
    names = [name.strip().lower() for name in typed.split(",")]
    for name in names:
        if name not in allowed:
            raise InputError(unknown(Text("format", "形式"), name, allowed))
    return tuple(name for name in allowed if name in names)


def read_logo(path: Path) -> str:
    """As a data address, which every page and document can hold. Its kind is told by its content."""
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST_LOGO + 1)
    except OSError as error:
        raise FileError(_UNREADABLE_LOGO.fill(path=path, why=error.strerror)) from None
    kinds = {
        "png": content.startswith(b"\x89PNG"),
        "jpeg": content.startswith(b"\xff\xd8"),
        "svg+xml": b"<svg" in content,
    }
    for kind, is_it in kinds.items():
        if is_it and len(content) <= _LARGEST_LOGO:
            return f"data:image/{kind};base64,{base64.b64encode(content).decode('ascii')}"
    raise FileError(_BAD_LOGO.fill(path=path))


def require_tools(formats: Iterable[str]) -> None:
    if {"pdf", "docx"} & set(formats):
        extras.require("export", Text("Writing PDF or Word", "PDF や Word の出力"), "pypdf", "typst", "matplotlib")
        from rcnb.export.tools import find_pandoc

        find_pandoc()


def _check_address(address: str) -> None:
    """Dask itself would try a mistyped address until its time is up."""
    from distributed.comm import addressing, registry

    scheme, place = addressing.parse_address(address)
    try:
        registry.get_backend(scheme)
    except ValueError:
        raise InputError(_BAD_SCHEME.fill(address=address, scheme=scheme)) from None
    if scheme in ("tcp", "tls"):
        try:
            host, port = addressing.parse_host_port(place)
        except ValueError:
            host, port = "", 0
        if "/" in host or not 0 < port < 65536:
            raise InputError(_BAD_ADDRESS.fill(address=address))


@dataclass(frozen=True)
class Options:
    say: Locale = field(default_factory=Locale)
    formats: tuple[str, ...] = ("html",)
    template: Path | None = None
    title_block: Mapping[str, str | None] = field(default_factory=dict)
    logo: str | None = None  # as a data address
    form: str = "full"
    books: tuple[str, ...] = ()  # the formats that the book is bound in
    edition: Edition | None = None  # of a job; a plain report has none
    self_contained: bool = False
    jobs: int | None = None  # None uses the cores where that pays
    fresh_kernel: bool = False
    timeout: float = TIMEOUT
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and (not isinstance(self.jobs, int) or self.jobs < 1):
            raise InputError(_BAD_JOBS.fill(jobs=self.jobs))
        if not 0 < self.timeout < 1e6:
            raise InputError(_BAD_TIMEOUT.fill(timeout=self.timeout))
        for key in self.title_block:
            if key not in GIVEN_FIELDS:
                raise InputError(unknown(Text("field of the title block", "表題欄の項目"), key, GIVEN_FIELDS))
        if self.form not in FORMS:
            raise InputError(unknown(Text("form", "様式"), self.form, FORMS))
        require_tools([*self.formats, *self.books])
        if self.scheduler is not None:
            if not self.runs_notebooks:
                raise InputError(_NO_NOTEBOOKS)
            extras.require("cluster", Text("Running on a Dask cluster", "Dask クラスタでの実行"), "distributed")
            _check_address(self.scheduler)

    @property
    def runs_notebooks(self) -> bool:
        """The short form is made from the whole table at once. It needs a kernel only for a template's own cells."""
        return self.form == "full" or self.template is not None

    @property
    def needs_typesetting(self) -> bool:
        """Whether each case has a PDF or Word file, which take far longer than a page."""
        return self.form == "full" and ("pdf" in self.formats or "docx" in self.formats)
