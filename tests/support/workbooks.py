"""Making, editing and reading workbooks as a user does, and cases that reach every branch of a model."""

import csv
import io
import subprocess

import numpy as np
import openpyxl

from rcnb.core.definition import Step
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Cases
from rcnb.reading.read import read_table
from rcnb.workbook.book import workbook
from tests.support.helpers import program

# Changes to a model's first worked example, which give it as a drawing does.
FROM_A_DRAWING = {
    "beam-shear": {"d": None, "a": None, "h": 500, "L_0": 1200, "cover": 30, "p_c": "3/2-D22", "p_w": "2-D10@100",
                   "f_wy": "SD345", "fc": "Fc27"},
    "slab-punching": {"d_m": None, "d_d": None, "x_m": None, "x_d": None, "h": 200, "cover": 30, "p_m": "D16@125",
                      "p_d": "D13@125"},
}  # fmt: skip


def table_of(folder, definition, cases):
    """Cases, each a dict of cells, by way of a user's CSV file."""
    headers = list(dict.fromkeys(header for case in cases for header in case))
    with (folder / "cases.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, headers)
        writer.writeheader()
        writer.writerows(cases)
    return read_table(folder / "cases.csv", definition)


class Book:
    """The first sheet of a workbook, by the names of its columns without their units."""

    def __init__(self, content, values=False):
        self.book = openpyxl.load_workbook(io.BytesIO(content), data_only=values, rich_text=not values)
        self.sheet = self.book.worksheets[0]
        self.header = next(cell.row for cell in self.sheet["A"] if cell.value == "case")
        self.places = {str(cell.value).split(" [")[0]: cell.column for cell in reversed(self.sheet[self.header])}
        self.size = self.sheet.max_row - self.header

    @classmethod
    def of(cls, table, say, values=False, **title_block):
        return cls(workbook(table, say, title_block), values)

    @property
    def unfolded(self):
        spans = [range(one.min, one.max + 1) for one in self.sheet.column_dimensions.values() if one.hidden]
        return {name for name, place in self.places.items() if not any(place in span for span in spans)}

    def cell(self, name, index):
        return self.sheet.cell(self.header + 1 + index, self.places[name])

    def __getitem__(self, name):
        return [self.cell(name, index).value for index in range(self.size)]

    def step(self, name):
        return self[f"{name}_used" if f"{name}_used" in self.places else name]

    def type(self, index, **cells):
        for name, value in cells.items():
            self.cell(name, index).value = value

    def content(self):
        """openpyxl stores no value with a formula, so whatever opens this must work them all out."""
        content = io.BytesIO()
        self.book.save(content)
        return content.getvalue()


def recalculate(folder, contents):
    """Each file as LibreOffice saves it, by the same key."""
    office = program("soffice", "libreoffice")
    paths = {key: folder / f"{number}.xlsx" for number, key in enumerate(contents)}
    for key, path in paths.items():
        path.write_bytes(contents[key])
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out", *paths.values()]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return {key: Book((folder / "out" / path.name).read_bytes(), values=True) for key, path in paths.items()}


def evaluate(definition, cases):
    names = [case["case"] for case in cases]
    members = np.array([names.index(name) for name in names]) if definition.segmented else None
    return Evaluation(definition, {name: [case.get(name) for case in cases] for name in definition.inputs}, members)


def sides(ev):
    """For each side of each branch, min, max and `only`, the cases with a result that take it."""
    found = {}
    for name, step in ev.definition.steps.items():
        conditions = [] if step.only is None else [step.only]
        for node in step.expr.walk():
            if isinstance(node, Cases):
                conditions += [condition for condition, _, _ in node.branches[:-1]]
            elif node.op in ("min", "max"):
                conditions.append(node.args[0] < node.args[1])
        with np.errstate(all="ignore"):
            tests = [ev.compute(condition, step.system) for condition in conditions]
        counts = ~ev.failed & ~ev.given.get(name, np.False_)
        for number, holds in enumerate(tests):
            shown = counts if number == 0 and step.only is not None else counts & np.isfinite(ev.values[name])
            found[name, number, True], found[name, number, False] = holds & shown, ~holds & shown
        if step.only is not None and not step.result:  # it may be there only for the message of a refusal
            found[name, 0, True] = tests[0]
        if name in ev.given:
            found[name, "given"], found[name, "computed"] = ev.given[name] & ~ev.failed, counts
    return found


def checks(definition):
    return [item for item in definition.program if not isinstance(item, Step)]


def examples(paper):
    """Each segment of each worked example, as its given inputs in their documented units."""
    rows = (row for example in paper.examples for row in example.evaluate(paper.definition).rows())
    return [{name: row[name] for name in paper.definition.inputs if row.entries[name].given} for row in rows]


def _changed(random, spec, value):
    luck, (low, high) = random.random(), spec.limits
    if spec.symbol.choices:
        return [None, *spec.symbol.choices][random.integers(len(spec.symbol.choices) + 1)]
    if luck < 0.15:
        return None if luck < 0.12 else 0
    if isinstance(value, str):
        return value if luck < 0.5 else value.replace("3/2-", "5-").replace("D13", "D51").replace("@1", "@")
    if luck > 0.96:
        return high * random.uniform(0.5, 1)
    if luck > 0.94 and low > 0:
        return low * random.uniform(1, 3)
    if not value:
        return max(low, 0) + (high - max(low, 0)) * 10 ** random.uniform(-4, 0) * (1 if low >= 0 or luck < 0.7 else -1)
    return value * 10 ** random.uniform(-1, 1)


def varied(paper):
    """Seeded changes to the worked examples: one for each side of a branch and each message."""
    definition, random, known = paper.definition, np.random.default_rng(5), examples(paper)
    if definition.name in FROM_A_DRAWING:
        known += [{**known[0], **FROM_A_DRAWING[definition.name]}] * (len(known) // 2 + 1)
    pool = []
    for number in range(6000):
        case, share = dict(known[number % len(known)]), random.uniform(0.1, 0.6)
        for name, spec in definition.inputs.items():
            if random.random() < (share if name in case or spec.extra else 0.7):
                case[name] = _changed(random, spec, case.get(name))
        pool.append({**case, "case": f"varied {number}"})
    ev = evaluate(definition, pool)
    wanted = [*sides(ev).values(), *(one.where & ((one.severity == "error") | ~ev.failed) for one in ev.findings)]
    picked = {int(index) for where in wanted for index in np.flatnonzero(np.broadcast_to(where, len(pool)))[:1]}
    return [pool[index] for index in sorted(picked)]


def with_each_input_wrong(paper):
    """The first worked example, with each input in turn unreadable, empty, zero, at its limits and beyond."""
    first = examples(paper)[0]
    return [
        {**first, name: value, "case": f"{name} {value}"}
        for name, spec in paper.definition.inputs.items()
        for value in ("abc", None, *(() if spec.symbol.choices else (0, *spec.limits, spec.limits[1] * 1.001)))
    ]
