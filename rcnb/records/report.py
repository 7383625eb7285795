"""A record's report: templates/record.ipynb through papermill, with the numbers beside it."""

import json
from pathlib import Path
from typing import Any

from rcnb.cases.writer import csv_bytes
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.records.reduced import Record
from rcnb.records.view import RecordView
from rcnb.system import shipped


def as_json(record: Record, say: Locale) -> str:
    return json.dumps(record.to_dict(lang=say.lang), indent=1, ensure_ascii=False, allow_nan=False)


def write_report(
    record: Record, source: Path, options: dict[str, Any], out: Path, say: Locale, template: Path | None
) -> list[Text]:
    """`record` is what `source` and `options` reduce to. The page stands alone, so that it can be sent on.

    Returns what the user must be told.
    """
    from rcnb.batch.one_notebook import run_into_folder

    columns = RecordView(record, say).columns()
    for key in ("cycle", "first_row", "last_row", "complete"):
        columns[key] = list(map(str, columns[key]))
    return run_into_folder(
        out,
        "a test record",
        template=template or shipped.TEMPLATES / "record.ipynb",
        parameters={"source": str(source.resolve()), "options": options, "lang": say.lang, "units": say.units},
        stem="record",
        title=source.name,
        say=say,
        beside={"record.json": as_json(record, say).encode("utf-8"), "cycles.csv": csv_bytes(columns)},
        self_contained=True,
    )
