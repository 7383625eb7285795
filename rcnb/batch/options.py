"""How a batch is to be run, and what it is to write."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.system import extras
from rcnb.views.title_block import FIELDS

PER_CASE = ("html", "pdf", "docx")
FORMATS = (*PER_CASE, "xlsx")
TIMEOUT = 300.0  # seconds for one case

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


def parse_formats(formats: str | Iterable[str]) -> tuple[str, ...]:
    """From `html,pdf`, or a list of such."""
    typed = formats if isinstance(formats, str) else ",".join(formats)
    names = [name.strip().lower() for name in typed.split(",")]
    for name in names:
        if name not in FORMATS:
            raise InputError(unknown("format", name, FORMATS))
    return tuple(name for name in FORMATS if name in names)


def require_tools(formats: Iterable[str]) -> None:
    if {"pdf", "docx"} & set(formats):
        extras.require("export", "Writing PDF or Word", "pypdf", "typst", "matplotlib")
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
    book: bool = False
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
        for key in self.title_block.keys() - FIELDS.keys():
            raise InputError(unknown("field of the title block", key, FIELDS))
        require_tools(["pdf"] if self.book else self.formats)
        if self.scheduler is not None:
            extras.require("cluster", "Running on a Dask cluster", "distributed")
            _check_address(self.scheduler)

    @property
    def needs_typesetting(self) -> bool:
        """Whether each case has a PDF or Word file, which take far longer than a page."""
        return "pdf" in self.formats or "docx" in self.formats
