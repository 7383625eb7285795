"""Case tables as people save them."""

import csv
import io

import openpyxl
import xlwt

import rcnb
from rcnb.reading.options import ReadOptions
from rcnb.reading.read import read_members, read_table
from tests.support.helpers import ROOT

FAULTS = ROOT / "tests" / "inputs" / "faults"
HEADER = "case,b_w,d,a,p_c,fc,p_w,f_wy"
B1, B2 = "B1,300,400,600,0.0214,27.8,0.0048,390", "B2,300,400,400,0.0214,28.6,,"
V_Y = [421.1, 386.5]  # of B1 and B2: Nos. 6 and 1 of the beam paper


def cells(*lines):
    return list(csv.reader(lines))


def shipped_rows(model):
    """The model's shipped cases, without the remarks on their origin."""
    path = ROOT / "notebooks" / "cases" / f"{model.name.replace('-', '_')}.csv"
    rows = cells(*path.read_text(encoding="utf-8").splitlines())
    return [row[:-1] for row in rows] if rows[0][-1] == "origin" else rows


def as_text(rows, separator=",", end="\r\n", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=end, **options).writerows(rows)
    return text.getvalue()


def typed(cell):
    """What a spreadsheet makes of a cell that is typed in."""
    try:
        return float(cell)
    except ValueError:
        return cell or None


def as_xlsx(*sheets, convert=typed, edit=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet(f"Sheet{len(book.sheetnames) + 1}")
        for row in rows:
            sheet.append([convert(cell) for cell in row])
    if edit:
        edit(book.worksheets[-1])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def as_xls(rows):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet1")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, typed(cell))
    book.save(content)
    return content.getvalue()


def saved(folder, content, name="cases.dat"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode("utf-8"))
    return path


def read(folder, *lines, model=rcnb.beam_shear, **options):
    return rcnb.read_cases(saved(folder, "\n".join(lines)), model, **options)


def strengths(frame):
    inputs = {
        name: [None if value != value else value for value in frame[name]]
        for name in HEADER.split(",")[1:]
        if name in frame
    }
    return [round(float(value), 1) for value in rcnb.beam_shear(**inputs).V_y]


def table_of(path, model=rcnb.beam_shear, **options):
    return read_table(path, model._paper.definition, ReadOptions(**options))


def typed_table(folder, *lines, model=rcnb.beam_shear, **options):
    return table_of(saved(folder, "\n".join(lines), "beams.csv"), model, **options)


def answers(table):
    return table.evaluation[table.definition.answer.name].tolist()


def members_of(path, forces=None, model=rcnb.beam_shear, checks=None, **options):
    return read_members(path, model._paper.with_checks(checks).definition, ReadOptions(**options), forces)
